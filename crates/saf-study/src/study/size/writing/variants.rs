//! A scenario's variants, as what they share and how each differs from that.

use toml::{Table, Value};

use crate::scenario::site;

/// Each of the `variants` has all of the `base`'s keys, but in its lists. Returns a base that holds what
/// they agree on, and each one's changes.
pub fn factor(mut base: Table, variants: &[Table]) -> (Table, Vec<Table>) {
    for (key, value) in variants.first().into_iter().flatten() {
        if variants.iter().all(|it| it.get(key) == Some(value)) {
            base.insert(key.clone(), value.clone());
        }
    }
    let changes = variants.iter().map(|it| changes(&base, it, true)).collect();
    (base, changes)
}

fn changes(base: &Table, own: &Table, is_top: bool) -> Table {
    let change = |(key, value): (&String, &Value)| {
        let change = match (base.get(key), value) {
            (Some(old), _) if old == value => return None,
            (Some(Value::Table(old)), Value::Table(new)) => changes(old, new, false).into(),
            (Some(Value::Array(old)), Value::Array(new))
                if is_top && site::lists().any(|it| it == key) =>
            {
                by_entry(old, new).map_or(value.clone(), Value::Table)
            }
            _ => value.clone(),
        };
        Some((key.clone(), change))
    };
    let mut table = Table::from_iter(own.iter().filter_map(change));
    let emptied = base
        .iter()
        .filter(|(key, value)| value.is_array() && !own.contains_key(*key));
    table.extend(emptied.map(|it| (it.0.clone(), Value::Array(Vec::new()))));
    table
}

/// `None` if the list loses an entry or a key, and so must be given whole.
fn by_entry(old: &[Value], new: &[Value]) -> Option<Table> {
    let (mut entries, none) = (Table::new(), Table::new());
    (old.len() <= new.len()).then_some(())?;
    for (place, own) in new.iter().enumerate() {
        let (before, own) = (
            old.get(place).map_or(Some(&none), Value::as_table)?,
            own.as_table()?,
        );
        before.keys().all(|it| own.contains_key(it)).then_some(())?;
        match changes(before, own, false) {
            changed if new.len() == 1 => return Some(changed),
            changed if changed.is_empty() => {}
            changed => drop(entries.insert((place + 1).to_string(), changed.into())),
        }
    }
    Some(entries)
}

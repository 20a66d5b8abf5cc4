//! Lists of entries, each a first word and then `key=value` words.

use super::key::Key;

/// With the space before it.
pub fn word_for(key: &Key, value: f64) -> String {
    match key.step {
        0.0 => format!(" {}={value:e}", key.name),
        _ => format!(" {}={value}", key.name),
    }
}

/// Those of a text, which are separated by `;` or line breaks, once `parse` has taken them all.
pub fn entries<T>(
    text: &str,
    parse: fn(&str) -> Result<T, String>,
) -> Result<impl Iterator<Item = T> + Clone, String> {
    let entries = text.split([';', '\n', '\r']).map(str::trim);
    let entries = entries.filter(|entry| !entry.is_empty());
    for (number, entry) in (1..).zip(entries.clone()) {
        parse(entry).map_err(|cause| format!("in entry {number}, {cause}"))?;
    }
    Ok(entries.filter_map(move |entry| parse(entry).ok()))
}

/// The `key=value` words that follow an entry's `first`.
pub fn read_words<'w>(
    first: &str,
    words: impl Iterator<Item = &'w str>,
    keys: impl Iterator<Item = &'static Key> + Clone,
    mut set: impl FnMut(&Key, f64),
) -> Result<(), String> {
    for word in words {
        let (name, value) = word.split_once('=').unwrap_or((word, ""));
        let Some(key) = keys.clone().find(|key| key.name == name) else {
            let names = Vec::from_iter(keys.map(|key| key.name)).join(", ");
            return Err(format!(
                "a {first} has no \"{name:.40}\"; write key=value for any of {names}"
            ));
        };
        let value = value.parse().ok().filter(|value| key.admits(*value));
        let value = value.ok_or_else(|| match (key.range, key.step) {
            _ if key.is_switch() => format!("write {name}=0 or {name}=1"),
            ((min, max), 0.0) => format!(
                "write {name}= and a number of {} from {min:e} to {max:e}, with no space or unit",
                if key.unit.is_empty() {
                    "times"
                } else {
                    key.unit
                }
            ),
            ((min, max), step) => {
                format!("write {name}= and a number from {min} to {max}, in steps of {step}")
            }
        })?;
        set(key, value);
    }
    Ok(())
}

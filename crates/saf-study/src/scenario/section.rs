//! Typed access to one table of a scenario. Every refusal names the line.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use toml::{Table, Value};

use super::error::{Places, Result, ScenarioError};
use super::quantity::Quantity;

static EMPTY: LazyLock<Table> = LazyLock::new(Table::new);

pub struct Section<'d> {
    places: &'d Places,
    pub path: String,
    pub table: &'d Table,
}

impl<'d> Section<'d> {
    pub fn root(table: &'d Table, places: &'d Places) -> Self {
        Self {
            places,
            path: String::new(),
            table,
        }
    }

    /// With an empty `key`, the fault is the table's own.
    pub fn fault(&self, key: &str, cause: impl Display) -> ScenarioError {
        self.places.fault(&join(&self.path, key), cause)
    }

    pub fn has(&self, key: &str) -> bool {
        self.table.contains_key(key)
    }

    /// Refuses any other key, and names the nearest of these.
    pub fn allow_only(&self, valid: &[&str]) -> Result<()> {
        let Some(key) = self.table.keys().find(|key| !valid.contains(&key.as_str())) else {
            return Ok(());
        };
        let names = self
            .path
            .split('.')
            .filter(|part| part.parse::<usize>().is_err());
        let section = match names.collect::<Vec<_>>().join(".").as_str() {
            "" => "at the top".to_owned(),
            name => format!("in [{name}]"),
        };
        Err(ScenarioError::UnknownKey {
            place: self.places.of(&join(&self.path, key)),
            key: key.clone(),
            section,
            nearest: nearest(key, valid).to_owned(),
        })
    }

    /// The table under `key`; an empty one if there is none.
    pub fn section(&self, key: &str) -> Result<Self> {
        match self.table.get(key) {
            None => Ok(self.inner(key, &EMPTY)),
            Some(Value::Table(table)) => Ok(self.inner(key, table)),
            Some(_) => Err(self.fault(key, format!("`{key}` must be one table, as in [{key}]"))),
        }
    }

    /// The tables `[[key]]`. A lone `[key]` is a list of one.
    pub fn list(&self, key: &str, most: usize) -> Result<Vec<Self>> {
        let no_list = || self.fault(key, format!("`{key}` must be tables, as in [[{key}]]"));
        match self.table.get(key) {
            None => Ok(Vec::new()),
            Some(Value::Table(table)) => Ok(vec![self.inner(key, table)]),
            Some(Value::Array(list)) if list.len() > most => {
                Err(self.fault(key, format!("a scenario takes at most {most} of [[{key}]]")))
            }
            Some(Value::Array(list)) => (list.iter().zip(1..))
                .map(|(value, number): (_, usize)| {
                    let table = value.as_table().ok_or_else(no_list)?;
                    Ok(self.inner(&format!("{key}.{number}"), table))
                })
                .collect(),
            Some(_) => Err(no_list()),
        }
    }

    fn inner(&self, key: &str, table: &'d Table) -> Self {
        Self {
            places: self.places,
            path: join(&self.path, key),
            table,
        }
    }

    pub fn text(&self, key: &str) -> Result<Option<&'d str>> {
        match self.table.get(key) {
            None => Ok(None),
            Some(Value::String(text)) => Ok(Some(text)),
            Some(_) => Err(self.fault(key, format!("`{key}` must be text in quotes"))),
        }
    }

    /// Text for one line of a table.
    pub fn label(&self, key: &str) -> Result<Option<String>> {
        Ok(self
            .text(key)?
            .map(|text| text.trim().replace(char::is_control, " ")))
    }

    /// One of `choices`, in any letter case.
    pub fn choice(&self, key: &str, choices: &[&'static str]) -> Result<Option<&'static str>> {
        let Some(text) = self.text(key)? else {
            return Ok(None);
        };
        match choices
            .iter()
            .find(|choice| choice.eq_ignore_ascii_case(text.trim()))
        {
            Some(choice) => Ok(Some(choice)),
            None => Err(self.fault(
                key,
                format!("`{key}` is {text:?}, but must be one of {choices:?}"),
            )),
        }
    }

    pub fn number(&self, key: &str, unit: &str, range: RangeInclusive<f64>) -> Result<Option<f64>> {
        self.quantity(key, &Quantity::new(unit).within(range))
    }

    pub fn quantity(&self, key: &str, quantity: &Quantity) -> Result<Option<f64>> {
        let value = self.table.get(key);
        value
            .map(|value| self.to_number(key, value, quantity))
            .transpose()
    }

    pub fn whole_number(&self, key: &str, range: RangeInclusive<f64>) -> Result<Option<i32>> {
        let number = match self.table.get(key) {
            Some(&Value::Boolean(on)) if range == (0.0..=1.0) => Some(f64::from(on)),
            _ => self.number(key, "", range)?,
        };
        match number {
            Some(number) if number.fract() != 0.0 => {
                Err(self.fault(key, format!("`{key}` must be a whole number")))
            }
            _ => Ok(number.map(|number| number as i32)),
        }
    }

    /// A list of numbers. A lone number is a list of one.
    pub fn numbers(&self, key: &str, range: RangeInclusive<f64>) -> Result<Vec<f64>> {
        let values = match self.table.get(key) {
            None => &[],
            Some(Value::Array(list)) => list.as_slice(),
            Some(value) => std::slice::from_ref(value),
        };
        let quantity = Quantity::new("").within(range);
        values
            .iter()
            .map(|value| self.to_number(key, value, &quantity))
            .collect()
    }

    fn to_number(&self, key: &str, value: &Value, quantity: &Quantity) -> Result<f64> {
        let number = quantity.of_value(value);
        let number = number.map_err(|cause| self.fault(key, format!("`{key}`: {cause}")))?;
        let checked = quantity.check(number, value.as_str());
        checked.map_err(|cause| self.fault(key, format!("`{key}` {cause}")))
    }
}

pub(super) fn join(path: &str, key: &str) -> String {
    match path {
        "" => key.to_owned(),
        _ => format!("{path}.{key}"),
    }
}

/// Each value under `path` that is no table, with its own path.
pub(super) fn leaves<'v>(path: &str, value: &'v Value) -> Vec<(String, &'v Value)> {
    match value {
        Value::Table(table) => (table.iter())
            .flat_map(|(key, value)| leaves(&join(path, key), value))
            .collect(),
        _ => vec![(path.to_owned(), value)],
    }
}

pub fn nearest<'v>(word: &str, valid: &[&'v str]) -> &'v str {
    // A shortened name, such as `frequency` for `mains_frequency`, counts as near.
    let likeness = |known: &str| {
        let contains = word.len() > 2 && known.contains(word);
        let is_tail = contains && known.ends_with(word);
        let bonus = 0.3 * f64::from(contains) + 0.1 * f64::from(is_tail);
        strsim::normalized_damerau_levenshtein(word, known) + bonus
    };
    let best = valid
        .iter()
        .rev()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    best.copied().unwrap_or("")
}

//! A scenario's TOML, with the place that each key came from, before it is given a meaning.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use saf_measure::standard::Statistic;
use saf_records::text;
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::error::{Places, Result, ScenarioError};
use super::scan::Scan;
use super::section::{Section, join, leaves};
use super::{site, syntax};

const MAX_FILE_BYTES: usize = 1 << 20;
const MAX_VARIANTS: usize = 200;

#[derive(Clone)]
pub struct Document {
    /// Paths in the scenario are relative to this.
    pub(super) folder: PathBuf,
    pub(super) table: Table,
    /// From reading its record.
    pub(super) warnings: Vec<String>,
    /// The canonical paths of its records and its scan, once those are read.
    pub record_files: Vec<PathBuf>,
    pub scan: Option<Arc<Scan>>,
    /// Of a `[record]` that is a log: the load's `spectrum` at each statistic, and the demand in A rms.
    pub envelopes: Vec<(Statistic, String)>,
    pub logged_demand: Option<f64>,
    places: Places,
}

/// A value that replaces the document's own.
#[derive(Clone)]
pub struct Override {
    /// Dotted, such as `hardware.inductance`.
    pub path: String,
    pub value: Value,
    /// What messages call it.
    pub place: String,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        let origin = path.display().to_string();
        let text =
            text::read_to_string(path, MAX_FILE_BYTES).map_err(|cause| ScenarioError::Invalid {
                place: origin.clone(),
                cause: cause.to_string(),
            })?;
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let mut document = Self::parse(&text, &origin, &name)?;
        document.folder = path.parent().unwrap_or(Path::new("")).to_owned();
        Ok(document)
    }

    pub fn parse(text: &str, origin: &str, default_name: &str) -> Result<Self> {
        let (text, table) = syntax::parse(text).map_err(|slip| ScenarioError::Invalid {
            place: format!("{origin}, line {}", slip.line),
            cause: slip.cause,
        })?;
        let mut document = Self {
            folder: PathBuf::new(),
            table: in_lower_case(table),
            warnings: Vec::new(),
            record_files: Vec::new(),
            scan: None,
            envelopes: Vec::new(),
            logged_demand: None,
            places: Places {
                origin: origin.to_owned(),
                by_path: BTreeMap::new(),
            },
        };
        let line_ends: Vec<_> = text.match_indices('\n').map(|(at, _)| at).collect();
        let spanned = DeTable::parse(&text).map_err(|error| document.places.fault("", error))?;
        document.note_places("", &DeValue::Table(spanned.into_inner()), &line_ends)?;
        document.table.entry("name").or_insert(default_name.into());
        site::lists().for_each(|list| document.make_list(list));
        Ok(document)
    }

    /// Makes a lone `[list]` the first of `[[list]]`.
    fn make_list(&mut self, list: &str) {
        let Some(lone @ Value::Table(_)) = self.table.get_mut(list) else {
            return;
        };
        *lone = Value::Array(vec![lone.clone()]);
        let places = &mut self.places.by_path;
        for (path, place) in places.clone() {
            if let Some(key) = path.strip_prefix(&format!("{list}.")) {
                places.insert(format!("{list}.1.{key}"), place);
            }
        }
    }

    /// A path into a site's list with the entry's number, where it has the entry's `name`, or
    /// leaves out the only entry.
    fn numbered(&self, path: &str) -> String {
        let Some((list, rest)) = path.split_once('.').filter(|it| is_site_list(it.0)) else {
            return path.to_owned();
        };
        let entries = self.table.get(list).and_then(Value::as_array);
        let entries = entries.map_or(&[][..], Vec::as_slice);
        let named = |name: &str| {
            let mut names = entries.iter().map(|it| it.get("name")?.as_str());
            names.position(|it| it.is_some_and(|it| it.trim().to_lowercase() == name))
        };
        let found = match rest.rsplit_once('.') {
            Some((entry, key)) => list_index(entry).or_else(|| named(entry)).zip(Some(key)),
            None => (entries.len() <= 1 && list_index(rest).is_none()).then_some((0, rest)),
        };
        found.map_or(path.to_owned(), |(index, key)| {
            format!("{list}.{}.{key}", index + 1)
        })
    }

    fn note_places(&mut self, path: &str, value: &DeValue, ends: &[usize]) -> Result<()> {
        let children: Vec<_> = match value {
            DeValue::Table(table) => (table.iter())
                .map(|(key, value)| (key.get_ref().to_lowercase(), key.span(), value))
                .collect(),
            DeValue::Array(array) => (array.iter().zip(1_usize..))
                .map(|(value, number)| (number.to_string(), value.span(), value))
                .collect(),
            _ => Vec::new(),
        };
        for (key, span, value) in children {
            let path = join(path, &key);
            let line = 1 + ends.partition_point(|&end| end < span.start);
            if let Some(first) = self
                .places
                .by_path
                .insert(path.clone(), format!("line {line}"))
            {
                return Err(self
                    .places
                    .fault(&path, format!("`{key}` is also given on {first}")));
            }
            self.note_places(&path, value.get_ref(), ends)?;
        }
        Ok(())
    }

    pub(super) fn root(&self) -> Section<'_> {
        Section::root(&self.table, &self.places)
    }

    /// Names the place of the key at a dotted path.
    pub fn fault(&self, path: &str, cause: impl std::fmt::Display) -> ScenarioError {
        self.places.fault(path, cause)
    }

    pub fn name(&self) -> &str {
        self.table.get("name").and_then(Value::as_str).unwrap_or("")
    }

    /// The value at a dotted path, such as `hardware.inductance` or `event.1.time`.
    pub fn get(&self, path: &str) -> Option<&Value> {
        let path = self.numbered(path);
        let mut keys = path.split('.');
        let section = self.table.get(keys.next()?)?;
        keys.try_fold(section, |value, key| match value {
            Value::Array(list) => list.get(list_index(key)?),
            _ => value.get(key),
        })
    }

    /// Sets the value at a dotted path. Messages about it will name `place`.
    pub fn set(&mut self, path: &str, new: Value, place: &str) -> Result<()> {
        let path = self.numbered(&path.trim().to_lowercase());
        let empty = || Value::Table(Table::new());
        // The number after a site's last entry adds one.
        if let [list, entry, _] = path.split('.').collect::<Vec<_>>()[..]
            && is_site_list(list)
            && let Value::Array(entries) = self.table.entry(list).or_insert(Value::Array(vec![]))
            && list_index(entry) == Some(entries.len())
        {
            entries.push(empty());
            (self.places.by_path).insert(format!("{list}.{entry}"), place.to_owned());
        }
        let mut keys = path.split('.');
        let mut slot = (self.table.entry(keys.next().unwrap_or(""))).or_insert_with(empty);
        for key in keys {
            let found = match slot {
                Value::Table(table) => Some(table.entry(key).or_insert_with(empty)),
                Value::Array(list) => list_index(key).and_then(|index| list.get_mut(index)),
                _ => None,
            };
            slot = found.ok_or_else(|| ScenarioError::NoSuchPath {
                place: place.to_owned(),
                path: path.clone(),
            })?;
        }
        *slot = match new {
            // On a command line, a lone order needs no quotes.
            Value::Integer(order) if path == "control.harmonics" => order.to_string().into(),
            other => other,
        };
        self.places.by_path.insert(path, place.to_owned());
        Ok(())
    }

    /// Takes out the key at a dotted path, if it is there.
    pub fn remove(&mut self, path: &str) {
        let path = self.numbered(path);
        let Some((owner, key)) = path.rsplit_once('.') else {
            return self.table.retain(|own, _| *own != path);
        };
        if let Some(Value::Table(mut table)) = self.get(owner).cloned() {
            table.retain(|own, _| own != key);
            let place = self.places.by_path.get(owner).cloned().unwrap_or_default();
            self.set(owner, table.into(), &place).ok();
        }
    }

    pub fn table(&self) -> &Table {
        &self.table
    }

    /// One document for each `[[variant]]`, or just this one.
    pub fn variants(&self) -> Result<Vec<Self>> {
        let variants = self.root().list("variant", MAX_VARIANTS)?;
        let mut base = self.clone();
        base.table.retain(|key, _| key != "variant");
        base.places
            .by_path
            .retain(|path, _| !path.starts_with("variant."));
        if variants.is_empty() {
            return Ok(vec![base]);
        }
        let derive = |variant: &Section| {
            let name = variant.text("name")?;
            let name = name.ok_or_else(|| variant.fault("name", "a variant needs a `name`"))?;
            let mut document = base.clone();
            let (by_entry, others): (Table, Table) = (variant.table.clone().into_iter())
                .partition(|(key, value)| is_site_list(key) && value.is_table());
            merge(&mut document.table, &others);
            document.table["name"] = format!("{}-{name}", self.name()).into();
            let prefix = format!("{}.", variant.path);
            for (path, place) in &self.places.by_path {
                if let Some(path) = path.strip_prefix(&prefix)
                    && others.contains_key(path.split('.').next().unwrap_or(path))
                {
                    document
                        .places
                        .by_path
                        .insert(path.to_owned(), place.clone());
                }
            }
            for (path, value) in by_entry.iter().flat_map(|(key, value)| leaves(key, value)) {
                let place = self.places.by_path.get(&join(&variant.path, &path));
                let place = place.map_or("[[variant]]", String::as_str);
                document.set(&path, value.clone(), place).map_err(|_| {
                    let cause = format!("the scenario has no `{path}`; give an entry's number or `name`, as in drive.1.power");
                    variant.fault(&path, cause)
                })?;
            }
            Ok(document)
        };
        variants.iter().map(derive).collect()
    }

    /// The document as a scenario file. Its comments are gone.
    pub fn to_toml(&self) -> String {
        toml_text(&self.table)
    }
}

/// With a heading for each table and each entry of a list.
pub fn toml_text(table: &Table) -> String {
    let entries = |table: &Table| -> String {
        let lines = table
            .iter()
            .map(|(key, value)| format!("{key} = {value}\n"));
        lines.collect()
    };
    let (mut top, mut sections) = (String::new(), String::new());
    for (key, value) in table {
        match value {
            Value::Table(table) => sections += &format!("\n[{key}]\n{}", entries(table)),
            Value::Array(list) => {
                for table in list.iter().filter_map(Value::as_table) {
                    sections += &format!("\n[[{key}]]\n{}", entries(table));
                }
            }
            _ => top += &format!("{key} = {value}\n"),
        }
    }
    top + &sections
}

/// A value as typed on the command line: TOML, or else plain text.
pub fn typed_value(text: &str) -> Value {
    let text = text.trim();
    // In `harmonics=+7` the sign is the sequence, and must not be lost in a number.
    let parsed = text.parse().ok().filter(|_| !text.starts_with('+'));
    parsed.unwrap_or_else(|| text.into())
}

fn is_site_list(key: &str) -> bool {
    site::lists().any(|list| list == key)
}

fn list_index(key: &str) -> Option<usize> {
    key.parse::<usize>().ok()?.checked_sub(1)
}

fn in_lower_case(table: Table) -> Table {
    fn lowered(value: Value) -> Value {
        match value {
            Value::Table(table) => Value::Table(in_lower_case(table)),
            Value::Array(list) => Value::Array(list.into_iter().map(lowered).collect()),
            other => other,
        }
    }
    let entries = table.into_iter();
    entries
        .map(|(key, value)| (key.to_lowercase(), lowered(value)))
        .collect()
}

/// Tables are merged key by key; any other value, a list too, is replaced.
fn merge(table: &mut Table, changes: &Table) {
    for (key, change) in changes {
        match (table.get_mut(key), change) {
            (Some(Value::Table(inner)), Value::Table(changes)) => merge(inner, changes),
            _ => drop(table.insert(key.clone(), change.clone())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "version = 1\n[Load]\nscale = 2\nspectrum = '5 1'\n[[event]]\ntime = 1\n\
        load.scale = 3\n[[variant]]\nname = 'half'\nload.scale = 0.5\n";

    #[test]
    fn a_variant_changes_only_its_own_values_and_keeps_their_lines() {
        let document = Document::parse(TEXT, "a.toml", "a").unwrap();
        let variant = &document.variants().unwrap()[0];
        assert_eq!(variant.name(), "a-half");
        assert_eq!(variant.get("load.scale"), Some(&0.5.into()));
        assert_eq!(variant.get("load.spectrum"), Some(&"5 1".into()));
        assert_eq!(variant.places.of("load.scale"), "a.toml, line 10");
        assert_eq!(variant.places.of("event.1.other"), "a.toml, line 5");
    }

    #[test]
    fn a_changed_document_reads_back_from_its_own_text() {
        let mut document = Document::parse(TEXT, "a.toml", "a \"b\"").unwrap();
        document
            .set("event.1.load.scale", (0.1 + 0.2).into(), "")
            .unwrap();
        document
            .set("control.harmonics", typed_value("+7"), "")
            .unwrap();
        assert!(document.set("event.2.time", 1.into(), "").is_err());
        let again = Document::parse(&document.to_toml(), "b.toml", "b").unwrap();
        assert_eq!(again.table, document.table);
        assert_eq!(again.get("control.harmonics"), Some(&"+7".into()));
    }

    #[test]
    fn a_key_in_two_letter_cases_is_refused() {
        let refusal = Document::parse("a = 1\nA = 2\n", "a.toml", "a").err();
        assert_eq!(
            refusal.unwrap().to_string(),
            "a.toml, line 2: `a` is also given on line 1"
        );
    }
}

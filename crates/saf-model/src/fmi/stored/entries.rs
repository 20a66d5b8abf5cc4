//! The contents of a stored state: numbers and words under dotted names.

use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    /// None at all stands for a value that is absent.
    Numbers(Vec<f64>),
    Text(String),
}

#[derive(Clone, Debug, Default)]
pub struct Entries(pub BTreeMap<String, Entry>);

impl Entries {
    pub fn numbers(&self, name: &str) -> Option<&[f64]> {
        match self.0.get(name)? {
            Entry::Numbers(numbers) => Some(numbers),
            Entry::Text(_) => None,
        }
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        match self.0.get(name)? {
            Entry::Text(text) => Some(text),
            Entry::Numbers(_) => None,
        }
    }

    pub fn set_numbers(&mut self, name: impl Into<String>, numbers: &[f64]) {
        self.0.insert(name.into(), Entry::Numbers(numbers.into()));
    }

    pub fn set_text(&mut self, name: impl Into<String>, text: &str) {
        self.0.insert(name.into(), Entry::Text(text.into()));
    }

    /// Copies the entry `from` of `source`, if it has one, to the name `to`.
    pub fn copy(&mut self, source: &Self, from: &str, to: &str) {
        if let Some(entry) = source.0.get(from) {
            self.0.insert(to.into(), entry.clone());
        }
    }
}

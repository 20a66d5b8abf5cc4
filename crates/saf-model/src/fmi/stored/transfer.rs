//! Saves and loads a state through one list of its names.
//!
//! Loading starts from what the parameters give, so a value that an earlier release did not store
//! keeps its start value.

use saf_signal::space_vector::Complex;

use super::entries::{Entries, Entry};

/// A model's dynamic state. What follows from its parameters is left out.
pub trait Stored {
    fn transfer(&mut self, state: &mut Transfer);
}

/// A value that consists of a fixed count of numbers.
pub trait Numbers {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut f64));
}

pub struct Transfer {
    /// Saving adds to them, and loading takes from them.
    entries: Entries,
    is_loading: bool,
    prefix: String,
    /// The first entry that did not fit its value.
    misfit: Option<String>,
}

impl Transfer {
    pub fn saving() -> Self {
        Self {
            is_loading: false,
            ..Self::loading(Entries::default())
        }
    }

    pub fn loading(entries: Entries) -> Self {
        Self {
            entries,
            is_loading: true,
            prefix: String::new(),
            misfit: None,
        }
    }

    pub fn is_loading(&self) -> bool {
        self.is_loading
    }

    /// What was saved, or what loading has left over.
    pub fn finish(self) -> Result<Entries, String> {
        match self.misfit {
            Some(name) => Err(format!("its entry {name} has the wrong form")),
            None => Ok(self.entries),
        }
    }

    /// Puts `name` and a dot before all the names in `parts`.
    pub fn group(&mut self, name: &str, parts: impl FnOnce(&mut Self)) {
        let length = self.prefix.len();
        self.prefix.extend([name, "."]);
        parts(self);
        self.prefix.truncate(length);
    }

    pub fn part(&mut self, name: &str, part: &mut dyn Stored) {
        self.group(name, |state| part.transfer(state));
    }

    /// As `name_1`, `name_2` and so on.
    pub fn numbered(&mut self, name: &str, parts: &mut [impl Stored]) {
        for (number, part) in (1..).zip(parts) {
            self.part(&format!("{name}_{number}"), part);
        }
    }

    pub fn numbers(&mut self, name: &str, value: &mut dyn Numbers) {
        let own = listed(value);
        if let Some(stored) = self.exchange(name, Entry::Numbers(own)) {
            self.fill(name, value, stored);
        }
    }

    pub fn optional<T: Numbers + Default>(&mut self, name: &str, value: &mut Option<T>) {
        let own = value.as_mut().map_or(Vec::new(), |value| listed(value));
        match self.exchange(name, Entry::Numbers(own)) {
            Some(Entry::Numbers(stored)) if stored.is_empty() => *value = None,
            Some(stored) => self.fill(name, value.insert(T::default()), stored),
            None => {}
        }
    }

    pub fn text(&mut self, name: &str, text: &mut String) {
        match self.exchange(name, Entry::Text(text.clone())) {
            Some(Entry::Text(stored)) => *text = stored,
            Some(Entry::Numbers(_)) => self.refuse(name),
            None => {}
        }
    }

    /// One of several `choices`, each stored as its word.
    pub fn word<T: Copy + PartialEq>(&mut self, name: &str, value: &mut T, choices: &[(T, &str)]) {
        let own = choices.iter().find(|(choice, _)| choice == value);
        let mut text = own.map_or("", |(_, word)| word).to_owned();
        self.text(name, &mut text);
        match choices.iter().find(|(_, word)| *word == text) {
            Some((choice, _)) => *value = *choice,
            None => self.refuse(name),
        }
    }

    /// An entry that an earlier release stored, and that no model needs any more.
    pub fn retired(&mut self, name: &str) {
        self.entries.0.remove(&[&self.prefix, name].concat());
    }

    /// Saves `own`, or returns the entry to load.
    fn exchange(&mut self, name: &str, own: Entry) -> Option<Entry> {
        let name = [&self.prefix, name].concat();
        if self.is_loading {
            return self.entries.0.remove(&name);
        }
        self.entries.0.insert(name, own);
        None
    }

    fn fill(&mut self, name: &str, value: &mut dyn Numbers, stored: Entry) {
        match stored {
            Entry::Numbers(stored) if stored.len() == listed(value).len() => {
                let mut stored = stored.into_iter();
                value.visit(&mut |number| *number = stored.next().unwrap_or(*number));
            }
            _ => self.refuse(name),
        }
    }

    fn refuse(&mut self, name: &str) {
        self.misfit.get_or_insert([&self.prefix, name].concat());
    }
}

fn listed(value: &mut dyn Numbers) -> Vec<f64> {
    let mut numbers = Vec::new();
    value.visit(&mut |number| numbers.push(*number));
    numbers
}

impl Numbers for f64 {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut f64)) {
        visit(self);
    }
}

impl Numbers for Complex {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut f64)) {
        visit(&mut self.re);
        visit(&mut self.im);
    }
}

impl Numbers for bool {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut f64)) {
        *self = visited(u8::from(*self).into(), visit) != 0.0;
    }
}

impl Numbers for u32 {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut f64)) {
        *self = visited((*self).into(), visit) as Self;
    }
}

impl Numbers for usize {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut f64)) {
        *self = visited(*self as f64, visit) as Self;
    }
}

fn visited(mut number: f64, visit: &mut dyn FnMut(&mut f64)) -> f64 {
    visit(&mut number);
    number
}

impl<T: Numbers, const N: usize> Numbers for [T; N] {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut f64)) {
        self.iter_mut().for_each(|element| element.visit(visit));
    }
}

impl<A: Numbers, B: Numbers> Numbers for (A, B) {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut f64)) {
        self.0.visit(visit);
        self.1.visit(visit);
    }
}

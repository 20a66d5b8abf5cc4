//! A site's elements as text, such as `drive dc_resistance=2.83; bank capacitance=8e-4`.
//!
//! An entry is a kind and `key=value` words, in SI units. A key that is left out has its default.

use std::fmt;

use super::element::{Circuit, DiodeBridge, Element};
use super::entry_text::{entries, read_words, word_for};
use super::key::{BUS, Key};
use super::kinds;
use super::layout::{Layout, MOST_BANKS, MOST_ELEMENTS};

/// They end the word of a bridge on one phase.
const PHASES: [&str; 3] = ["_a", "_b", "_c"];

/// Each kind with its defaults, on each phase that it can have.
fn defaults() -> impl Iterator<Item = Element> {
    kinds::ALL.iter().flat_map(|kind| {
        let element = Element::new(kind);
        (0..3).filter_map(move |index| match element.circuit {
            Circuit::Bridge(bridge) if bridge.phase.is_some() => {
                let phase = Some(index);
                let circuit = Circuit::Bridge(DiodeBridge { phase, ..bridge });
                Some(Element { circuit, ..element })
            }
            _ => (index == 0).then_some(element),
        })
    })
}

/// The two parts of its entry's first word.
fn word(element: &Element) -> [&'static str; 2] {
    let phase = element.bridge().and_then(|it| it.phase);
    [element.kind.name, phase.map_or("", |phase| PHASES[phase])]
}

/// The entry, with the values that are not its kind's defaults.
impl fmt::Display for Element {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&word(self).concat())?;
        if self.bus > 0 {
            formatter.write_str(&word_for(&BUS, self.bus as f64 + 1.0))?;
        }
        let is_given = |key: &&Key| self.get(key) != Self::new(self.kind).get(key);
        let mut given = self.kind.keys.iter().filter(is_given);
        given.try_for_each(|key| formatter.write_str(&word_for(key, self.get(key))))
    }
}

/// The text that [`read`] reads back exactly.
pub fn print(layout: &Layout) -> String {
    let entries = layout.members.iter().map(|it| it.element.to_string());
    entries.collect::<Vec<_>>().join("; ")
}

/// Without allocating.
pub fn read(text: &str) -> Result<impl Iterator<Item = Element> + Clone, String> {
    let elements = entries(text, parse_entry)?;
    let banks = elements.clone().filter_map(|it| it.bank()).count();
    if elements.clone().count() > MOST_ELEMENTS || banks > MOST_BANKS {
        return Err(format!(
            "a site has at most {MOST_ELEMENTS} elements, and {MOST_BANKS} banks among them; \
             merge those that are alike"
        ));
    }
    Ok(elements)
}

fn parse_entry(entry: &str) -> Result<Element, String> {
    let mut words = entry.split_whitespace();
    let first = words.next().unwrap_or_default();
    let is_meant = |[name, ending]: [&str; 2]| first.strip_prefix(name) == Some(ending);
    let Some(mut element) = defaults().find(|it| is_meant(word(it))) else {
        let kinds = Vec::from_iter(defaults().map(|it| word(&it).concat())).join(", ");
        return Err(format!(
            "\"{first:.40}\" is no kind of element; write one of {kinds}"
        ));
    };
    let keys = element.kind.keys.iter().chain([&BUS]);
    read_words(first, words, keys, |key, value| match key.name {
        "bus" => element.bus = value as usize - 1,
        _ => element.set(key, value),
    })?;
    match element.key_out_of_range() {
        Some(key) => Err(format!("a {first} needs a {}", key.name)),
        None if element.is_short_circuit() => Err(format!(
            "the {first} load is a short circuit; give it a resistance or an inductance"
        )),
        None => Ok(element),
    }
}

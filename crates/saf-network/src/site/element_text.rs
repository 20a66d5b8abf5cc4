//! A site's elements as text, such as `drive dc_resistance=2.83; bank capacitance=8e-4`.
//!
//! An entry is a kind and `key=value` words, in SI units. A key that is left out has its default.

use std::fmt;

use super::element::{Element, Kind, MOST_BANKS, MOST_ELEMENTS};

const KINDS: [(&str, Kind); 6] = [
    ("drive", Kind::Drive),
    ("single_phase_a", Kind::SinglePhase(0)),
    ("single_phase_b", Kind::SinglePhase(1)),
    ("single_phase_c", Kind::SinglePhase(2)),
    ("linear", Kind::Linear),
    ("bank", Kind::Bank),
];

/// A key, with its least and greatest value.
pub struct Key {
    pub name: &'static str,
    pub unit: &'static str,
    pub range: (f64, f64),
    place: Place,
}

enum Place {
    Number(fn(&mut Element) -> &mut f64),
    Switch(fn(&mut Element) -> &mut bool),
}

const fn number(
    name: &'static str,
    unit: &'static str,
    range: (f64, f64),
    place: fn(&mut Element) -> &mut f64,
) -> Key {
    let place = Place::Number(place);
    Key {
        name,
        unit,
        range,
        place,
    }
}

const fn switch(name: &'static str, place: fn(&mut Element) -> &mut bool) -> Key {
    let (unit, range, place) = ("1", (0.0, 1.0), Place::Switch(place));
    Key {
        name,
        unit,
        range,
        place,
    }
}

#[rustfmt::skip]
static RECTIFIER: [Key; 8] = [
    number("dc_resistance", "Ohm", (1e-3, 1e12), |it| &mut it.rectifier.dc_resistance),
    number("dc_capacitance", "F", (0.0, 1e3), |it| &mut it.rectifier.dc_capacitance),
    number("dc_inductance", "H", (0.0, 1e3), |it| &mut it.rectifier.dc_inductance),
    number("line_inductance", "H", (0.0, 1.0), |it| &mut it.rectifier.line_inductance),
    number("line_resistance", "Ohm", (0.0, 1e6), |it| &mut it.rectifier.line_resistance),
    switch("precharged", |it| &mut it.precharged),
    switch("sensed", |it| &mut it.sensed),
    switch("connected", |it| &mut it.connected),
];
/// A linear load has all but the first.
#[rustfmt::skip]
static BANK: [Key; 6] = [
    number("capacitance", "F", (1e-9, 10.0), |it| &mut it.impedance.capacitance),
    number("resistance", "Ohm", (0.0, 1e12), |it| &mut it.impedance.resistance),
    number("inductance", "H", (0.0, 1e6), |it| &mut it.impedance.inductance),
    switch("neutral", |it| &mut it.neutral),
    switch("sensed", |it| &mut it.sensed),
    switch("connected", |it| &mut it.connected),
];

pub fn keys(kind: Kind) -> &'static [Key] {
    match kind {
        Kind::Drive | Kind::SinglePhase(_) => &RECTIFIER,
        Kind::Linear => &BANK[1..],
        Kind::Bank => &BANK,
    }
}

impl Key {
    pub fn is_switch(&self) -> bool {
        matches!(self.place, Place::Switch(_))
    }

    pub fn get(&self, element: &Element) -> f64 {
        match self.place {
            Place::Number(place) => *place(&mut { *element }),
            Place::Switch(place) => u8::from(*place(&mut { *element })).into(),
        }
    }

    pub fn set(&self, element: &mut Element, value: f64) {
        match self.place {
            Place::Number(place) => *place(element) = value,
            Place::Switch(place) => *place(element) = value != 0.0,
        }
    }

    fn admits(&self, value: f64) -> bool {
        (self.range.0..=self.range.1).contains(&value)
            && !(self.is_switch() && value.fract() != 0.0)
    }
}

/// The entry, with the values that are not its kind's defaults.
impl fmt::Display for Element {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = KINDS.iter().find(|(_, kind)| *kind == self.kind);
        formatter.write_str(name.map_or("", |(name, _)| name))?;
        let defaults = Self::new(self.kind);
        for key in keys(self.kind) {
            match key.get(self) {
                value if value == key.get(&defaults) => {}
                value if key.is_switch() => write!(formatter, " {}={value}", key.name)?,
                value => write!(formatter, " {}={value:e}", key.name)?,
            }
        }
        Ok(())
    }
}

/// The text that [`read`] reads back exactly.
pub fn print(elements: &[Element]) -> String {
    let entries: Vec<_> = elements.iter().map(Element::to_string).collect();
    entries.join("; ")
}

/// Reads entries separated by `;` or line breaks, without allocating.
pub fn read(text: &str) -> Result<impl Iterator<Item = Element> + Clone, String> {
    let entries = text.split([';', '\n', '\r']).map(str::trim);
    let entries = entries.filter(|entry| !entry.is_empty());
    for (number, entry) in (1..).zip(entries.clone()) {
        parse_entry(entry).map_err(|cause| format!("in entry {number}, {cause}"))?;
    }
    let elements = entries.flat_map(parse_entry);
    let banks = elements.clone().filter(|it| it.kind == Kind::Bank).count();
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
    let Some(&(_, kind)) = KINDS.iter().find(|(name, _)| *name == first) else {
        let kinds = KINDS.map(|(name, _)| name).join(", ");
        return Err(format!(
            "\"{first:.40}\" is no kind of element; write one of {kinds}"
        ));
    };
    let mut element = Element::new(kind);
    for word in words {
        let (name, value) = word.split_once('=').unwrap_or((word, ""));
        let Some(key) = keys(kind).iter().find(|key| key.name == name) else {
            let names: Vec<_> = keys(kind).iter().map(|key| key.name).collect();
            let names = names.join(", ");
            return Err(format!(
                "a {first} has no \"{name:.40}\"; write key=value for any of {names}"
            ));
        };
        let value = value.parse().ok().filter(|value| key.admits(*value));
        let value = value.ok_or_else(|| match key.range {
            _ if key.is_switch() => format!("write {name}=0 or {name}=1"),
            (min, max) => format!(
                "write {name}= and a number of {} from {min:e} to {max:e}, with no space or unit",
                key.unit
            ),
        })?;
        key.set(&mut element, value);
    }
    match kind {
        Kind::Bank if element.impedance.capacitance == 0.0 => {
            Err("a bank needs a capacitance".into())
        }
        _ if element.is_short_circuit() => {
            Err("the linear load is a short circuit; give it a resistance or an inductance".into())
        }
        _ => Ok(element),
    }
}

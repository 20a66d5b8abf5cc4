//! A passive network that stands for a grid whose impedance is known from a scan.
//!
//! As text it is such as `series inductance=3e-5; parallel resistance=0.002 inductance=1e-5`, with
//! words as in [`element_text`](super::element_text). An entry that starts with `zero_` is of the zero
//! sequence.

use std::fmt;

use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::entry_text::{entries, read_words, word_for};
use super::key::Key;

/// In parallel, in one sequence.
pub const MOST_PATHS: usize = 12;
const KEYS: &[Key] = &[
    Key::new("resistance", "Ohm", (0.0, 1e18)),
    Key::new("inductance", "H", (0.0, 1e18)),
    Key::new("capacitance", "F", (0.0, 1e18)),
];
const KINDS: [&str; 4] = ["series", "parallel", "zero_series", "zero_parallel"];

/// An R and an L, in series with several paths in parallel.
#[derive(Clone, Debug, Default)]
pub struct OnePort {
    pub series: Impedance,
    pub paths: Vec<Impedance>,
}

/// The default has no impedance.
#[derive(Clone, Debug, Default)]
pub struct Equivalent {
    /// Also of the negative sequence, and of the zero sequence if that has none of its own.
    pub positive: OnePort,
    pub zero: Option<OnePort>,
}

impl OnePort {
    /// At the complex frequency `s`.
    pub fn at(&self, s: Complex) -> Complex {
        self.series.at(s) + self.of_paths(s)
    }

    pub fn of_paths(&self, s: Complex) -> Complex {
        let admittances = self.paths.iter().map(|it| it.at(s).inv());
        admittances
            .reduce(|sum, it| sum + it)
            .map_or(Complex::ZERO, |it| it.inv())
    }

    pub fn is_zero(&self) -> bool {
        self.series.is_zero() && self.paths.is_empty()
    }

    pub fn scale(&mut self, times: f64) {
        let parts = self.paths.iter_mut().chain([&mut self.series]);
        parts.for_each(|it| *it = *it * times);
    }
}

impl Equivalent {
    pub fn of(&self, sequence: Sequence) -> &OnePort {
        let own = self.zero.as_ref().filter(|_| sequence == Sequence::Zero);
        own.unwrap_or(&self.positive)
    }

    pub fn is_zero(&self) -> bool {
        self.positive.is_zero() && self.zero.is_none()
    }

    pub fn can_resonate(&self) -> bool {
        self.positive.paths.iter().any(|it| it.capacitance > 0.0)
    }

    pub fn scale(&mut self, times: f64) {
        let ports = self.zero.iter_mut().chain([&mut self.positive]);
        ports.for_each(|it| it.scale(times));
    }

    /// Whether a text is meant as one, and not as the name of a file.
    pub fn is_meant(text: &str) -> bool {
        let mut words = text.split_whitespace();
        words.next().is_some_and(|it| KINDS.contains(&it)) && words.any(|it| it.contains('='))
    }

    pub fn read(text: &str) -> Result<Self, String> {
        let mut equivalent = Self::default();
        for (kind, part) in entries(text, parse_entry)? {
            let port = match kind.starts_with("zero") {
                true => equivalent.zero.get_or_insert_default(),
                false => &mut equivalent.positive,
            };
            if kind.ends_with("parallel") {
                port.paths.push(part);
            } else {
                port.series.resistance += part.resistance;
                port.series.inductance += part.inductance;
            }
            if port.paths.len() > MOST_PATHS {
                return Err(format!("give at most {MOST_PATHS} entries of {kind}"));
            }
        }
        Ok(equivalent)
    }
}

fn parse_entry(entry: &str) -> Result<(&'static str, Impedance), String> {
    let (mut words, mut part) = (entry.split_whitespace(), Impedance::ZERO);
    let first = words.next().unwrap_or_default();
    let Some(kind) = KINDS.into_iter().find(|it| *it == first) else {
        return Err(format!("\"{first:.40}\" is none of {}", KINDS.join(", ")));
    };
    let keys = &KEYS[..if kind.ends_with("series") { 2 } else { 3 }];
    read_words(kind, words, keys.iter(), |key, value| match key.name {
        "resistance" => part.resistance = value,
        "inductance" => part.inductance = value,
        _ => part.capacitance = value,
    })?;
    match part.resistance + part.inductance > 0.0 {
        true => Ok((kind, part)),
        false => Err(format!("give the {kind} a resistance or an inductance")),
    }
}

/// The text that [`Equivalent::read`] reads back exactly. `{:#}` puts each entry on a line of its own.
impl fmt::Display for Equivalent {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let ports = [&self.positive].into_iter().chain(&self.zero);
        let parts = ports.zip(KINDS.chunks(2)).flat_map(|(port, kinds)| {
            let paths = port.paths.iter().map(|it| (kinds[1], it));
            [(kinds[0], &port.series)].into_iter().chain(paths)
        });
        let entries = parts.filter(|it| !it.1.is_zero()).map(|(kind, it)| {
            let values = KEYS
                .iter()
                .zip([it.resistance, it.inductance, it.capacitance]);
            let given = values.filter(|it| it.1 > 0.0);
            given.fold(kind.to_owned(), |text, (key, value)| {
                text + &word_for(key, value)
            })
        });
        let separator = if formatter.alternate() { "\n" } else { "; " };
        formatter.write_str(&Vec::from_iter(entries).join(separator))
    }
}

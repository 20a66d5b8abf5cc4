//! A record's channels, and what their names and units say of them.

use std::fmt;

use super::spelling::OptionName;
use super::text::quote;
use super::units::{Quantity, Unit, to_ascii};
use super::vocabulary::{self, PHASE_LABELS, mentions, words};

pub const MOST_LISTED: usize = 40;
/// What may follow the symbol I, U or V in a name such as `IL1` or `vgrid_a`.
const QUALIFIERS: [&str; 16] = [
    "", "l", "n", "ln", "s", "g", "p", "ph", "phase", "line", "load", "mains", "grid", "source",
    "pcc", "abc",
];

/// What a record's channels are searched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChannelKind {
    Current,
    Voltage,
}

#[derive(Clone, Debug)]
pub struct Channel {
    /// Position in the file, from 0.
    pub index: usize,
    pub name: String,
    /// The unit as it is written apart from the name, and its meaning.
    pub unit_text: String,
    pub unit: Option<Unit>,
    /// COMTRADE's fields of these names.
    pub phase_field: String,
    pub circuit: String,
    /// False for a column that is empty, or holds an instrument's settings.
    pub has_data: bool,
}

impl ChannelKind {
    pub fn quantity(self) -> Quantity {
        match self {
            Self::Current => Quantity::Current,
            Self::Voltage => Quantity::Voltage,
        }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Current => "A",
            Self::Voltage => "V",
        }
    }

    pub fn channels_option(self) -> OptionName {
        match self {
            Self::Current => OptionName::Currents,
            Self::Voltage => OptionName::Voltages,
        }
    }

    pub fn scale_option(self) -> OptionName {
        match self {
            Self::Current => OptionName::CurrentScale,
            Self::Voltage => OptionName::VoltageScale,
        }
    }
}

impl fmt::Display for ChannelKind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Current => "current",
            Self::Voltage => "voltage",
        })
    }
}

impl Channel {
    pub fn new(index: usize, name: &str, unit: &str) -> Self {
        let plain = |text: &str| -> String {
            let printable = text.chars().filter(|letter| !letter.is_control());
            printable.map(to_ascii).take(200).collect()
        };
        let (name, unit) = (plain(name), plain(unit));
        Self {
            index,
            unit: Unit::parse(&unit).or_else(|| Unit::in_name(&name)),
            name,
            unit_text: unit,
            phase_field: String::new(),
            circuit: String::new(),
            has_data: true,
        }
    }

    /// The channel as messages show it, with its unit where the name lacks that.
    pub fn with_unit(&self) -> String {
        match self.unit_text.is_empty() {
            true => self.to_string(),
            false => format!(
                "{self} in {}",
                quote(self.unit_text.trim_matches(['(', ')', '[', ']']))
            ),
        }
    }

    pub fn is_named(&self) -> bool {
        !self.name.is_empty()
    }

    /// The size of the channel's unit, if that measures `quantity`.
    pub fn factor_as(&self, quantity: Quantity) -> Option<f64> {
        let unit = self.unit.filter(|unit| unit.quantity == quantity);
        unit.map(|unit| unit.factor)
    }

    /// The unit, unless it is only the phase label of a name such as `V_A` or `I(a)`.
    pub fn sure_unit(&self, stem: &str) -> Option<Unit> {
        let last = words(&self.name).pop().unwrap_or_default();
        let label_only = last.chars().count() == 1 && words(stem).last() != Some(&last);
        self.unit
            .filter(|_| !label_only || Unit::parse(&self.unit_text).is_some())
    }

    /// What the channel measures, by its unit or else by the `stem` of its name.
    pub fn quantity(&self, stem: &str) -> Option<Quantity> {
        let by_symbol = |word: &String| match word.split_at_checked(1)? {
            ("i", rest) if QUALIFIERS.contains(&rest) && word != "in" => Some(Quantity::Current),
            ("u" | "v", rest) if QUALIFIERS.contains(&rest) => Some(Quantity::Voltage),
            ("a", "") => Some(Quantity::Current),
            _ => None,
        };
        match self.sure_unit(stem).map(|unit| unit.quantity) {
            Some(Quantity::Ratio) | None if mentions(stem, vocabulary::CURRENT) => {
                Some(Quantity::Current)
            }
            Some(Quantity::Ratio) | None if mentions(stem, vocabulary::VOLTAGE) => {
                Some(Quantity::Voltage)
            }
            Some(Quantity::Ratio) | None => words(stem).iter().find_map(by_symbol),
            other => other,
        }
    }

    /// The name without the phase label that it ends in or holds as a word, and that phase.
    pub fn without_label(&self) -> (String, Option<usize>) {
        let mut words = words(&self.name);
        for index in 0..words.len() {
            let word = words[index].trim_end_matches('n');
            let Some((stem, label)) = word.split_at_checked(word.len().saturating_sub(1)) else {
                continue;
            };
            let symbol = stem.strip_prefix(['i', 'u', 'v']).unwrap_or(stem);
            let phase = PHASE_LABELS[..3]
                .iter()
                .find_map(|set| set.iter().position(|l| *l == label));
            if phase.is_some() && QUALIFIERS.contains(&symbol) {
                words[index] = stem.to_owned();
                return (words.join(" "), phase);
            }
        }
        (words.join(" "), None)
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.is_named() {
            true => formatter.write_str(&quote(&self.name)),
            false => write!(formatter, "column {}", self.index + 1),
        }
    }
}

/// The channels with their numbers, for a message.
pub fn list(channels: &[Channel]) -> String {
    let entry = |channel: &Channel| match channel.is_named() {
        true => format!("{} {channel}", channel.index + 1),
        false => channel.to_string(),
    };
    let mut with_data = channels.iter().filter(|channel| channel.has_data);
    let entries: Vec<_> = with_data.by_ref().take(MOST_LISTED).map(entry).collect();
    match with_data.count() {
        0 => entries.join(", "),
        more => format!("{} and {more} more", entries.join(", ")),
    }
}

/// The channels by name, or else by number.
pub fn names<'a>(channels: impl IntoIterator<Item = &'a Channel>) -> String {
    let names: Vec<_> = channels.into_iter().map(Channel::to_string).collect();
    names.join(", ")
}

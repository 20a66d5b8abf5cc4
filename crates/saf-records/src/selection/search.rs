//! Finding the channels of one quantity: those that the user names, or else by their names.

use crate::channels::{Channel, ChannelKind};
use crate::fault::OptionFault;
use crate::sets::Set;
use crate::spelling::OptionName;
use crate::units::{Quantity, Unit};
use crate::vocabulary::{mentions, words};

/// Channels that are computed from a waveform, and are none themselves.
const DERIVED: [&str; 11] = [
    "rms", "thd*", "avg", "mean", "min", "max", "ang*", "mag*", "freq*", "der", "ripple",
];
/// Channels that belong to no phase.
const NO_PHASE: [&str; 17] = [
    "in", "n", "neutral", "i0", "3i0", "3io", "ig", "ie", "vn", "un", "v0", "vo", "u0", "uo",
    "3u0", "3uo", "*dc*",
];

/// A search for currents or for voltages.
pub struct Wanted<'a> {
    pub kind: ChannelKind,
    pub names: &'a [String],
    pub scale: &'a [f64],
    /// Whether the user says that they are line to line.
    pub line_to_line: bool,
    pub channels: &'a [Channel],
    pub sets: &'a [Set],
}

impl Wanted<'_> {
    pub fn find(&self, taken: &[usize]) -> Result<Vec<usize>, OptionFault> {
        match self.names {
            [] => self.detect(taken),
            _ => self.named(taken),
        }
    }

    pub fn set_of(&self, chosen: &[usize]) -> Option<&Set> {
        let holds_all = |set: &&Set| chosen.iter().all(|channel| set.member(*channel).is_some());
        self.sets.iter().find(holds_all)
    }

    pub fn none_found(&self) -> OptionFault {
        let is_in_volts = |channel: &Channel| channel.factor_as(Quantity::Voltage).is_some();
        let has_unit = |channel: &Channel| channel.unit.is_some() || !channel.is_named();
        let all = self.channels;
        let only_volts = all.iter().any(is_in_volts)
            && (all.iter().filter(|it| it.has_data).skip(1)).all(has_unit);
        OptionFault::NoCurrents {
            all: all.to_vec(),
            needs_scale: only_volts && self.scale.is_empty(),
        }
    }

    fn named(&self, taken: &[usize]) -> Result<Vec<usize>, OptionFault> {
        let option = self.kind.channels_option();
        if self.names.len() > 3 {
            return Err(OptionFault::TooManyChannels(option));
        }
        let mut members = Vec::new();
        for name in self.names {
            let channel = find_channel(self.channels, name, option)?;
            if members.contains(&channel.index) || taken.contains(&channel.index) {
                let channel = channel.to_string();
                return Err(OptionFault::ChannelInUse { option, channel });
            }
            members.push(channel.index);
        }
        Ok(members)
    }

    fn detect(&self, taken: &[usize]) -> Result<Vec<usize>, OptionFault> {
        let kind = self.kind;
        let sets = match self.likeliest_sets(taken)[..] {
            [] => return self.detect_singly(taken),
            [set] => return Ok(set.channels().collect()),
            ref sets => sets.to_vec(),
        };
        let members = |set: &&Set| set.channels().map(|it| self.channels[it].clone()).collect();
        let several = OptionFault::SeveralSets {
            kind,
            sets: sets.iter().map(members).collect(),
        };
        let unit = |set: &&Set| self.unit_of(&self.channels[set.members[0].channel], &set.stem());
        match sets.iter().map(unit).find_map(Result::err) {
            Some(foreign) if sets.iter().all(|set| unit(set).is_err()) => Err(several.and(foreign)),
            _ => Err(several),
        }
    }

    fn likeliest_sets(&self, taken: &[usize]) -> Vec<&Set> {
        let is_voltage = self.kind == ChannelKind::Voltage;
        let first = |set: &Set| &self.channels[set.members[0].channel];
        let is_emf = |set: &Set| set.stem().trim() == "e";
        let fits = |set: &&Set| match first(set).quantity(&set.stem()) {
            Some(quantity) => quantity == self.kind.quantity() && (is_voltage || !set.line_to_line),
            None => is_voltage && is_emf(set),
        };
        let is_free = |set: &&Set| !set.channels().any(|channel| taken.contains(&channel));
        let mut sets: Vec<_> = self.sets.iter().filter(fits).filter(is_free).collect();
        let is_marked = |set: &Set| {
            let fields: Vec<_> = set
                .channels()
                .map(|it| &self.channels[it].phase_field)
                .collect();
            fields.len() > 1 && fields.windows(2).all(|pair| pair[0] != pair[1])
        };
        let preferences: [&dyn Fn(&Set) -> bool; 8] = [
            &|set| !mentions(&first(set).name, &DERIVED),
            &|set| !set.stem().contains("dc"),
            &is_marked,
            &|set| set.members.len() > 1,
            &|set| !is_emf(set),
            &|set| !set.line_to_line,
            &|set| set.stem().contains("load"),
            &|set| set.stem().contains("pcc"),
        ];
        for preferred in preferences {
            if sets.iter().any(|set| preferred(set)) {
                sets.retain(|set| preferred(set));
            }
        }
        // Beside V1, V2 and V3, some makers call the line voltages U1, U2 and U3.
        if sets.iter().any(|set| set.stem().trim() == "v") {
            sets.retain(|set| set.stem().trim() != "u");
        }
        sets
    }

    /// Among channels that form no set.
    fn detect_singly(&self, taken: &[usize]) -> Result<Vec<usize>, OptionFault> {
        let is_labelled = |channel: &Channel| channel.without_label().1.is_some();
        let found: Vec<_> = (self.channels.iter())
            .filter(|c| c.quantity(&c.without_label().0) == Some(self.kind.quantity()))
            .filter(|c| c.has_data && !taken.contains(&c.index) && !mentions(&c.name, &DERIVED))
            .filter(|c| is_labelled(c) || !mentions(&c.name, &NO_PHASE))
            .cloned()
            .collect();
        let kind = self.kind;
        match found.len() {
            0 | 1 => {}
            2 | 3 if self.line_to_line => {}
            // A simulation's result has many voltages that are not the mains.
            _ if kind == ChannelKind::Voltage
                && found.iter().filter(|it| is_labelled(it)).count() < 2 =>
            {
                return Ok(Vec::new());
            }
            2 => return Err(OptionFault::TwoChannels { kind, found }),
            _ => return Err(OptionFault::UnclearPhases { kind, found }),
        }
        Ok(found.iter().map(|channel| channel.index).collect())
    }

    /// `None` if the file states none. Another quantity's unit needs a scale.
    pub fn unit_of(&self, channel: &Channel, stem: &str) -> Result<Option<Unit>, OptionFault> {
        let blank = ["", "-", "none", "value"].contains(&channel.unit_text.to_lowercase().as_str());
        match channel.sure_unit(stem) {
            Some(unit) if unit.quantity == self.kind.quantity() => Ok(Some(unit)),
            None if blank => Ok(None),
            foreign if !self.scale.is_empty() => Ok(foreign),
            _ => Err(OptionFault::ForeignUnit {
                kind: self.kind,
                channel: channel.with_unit(),
            }),
        }
    }
}

/// The channel that an option names, by its name in any spelling or by its number.
pub fn find_channel<'a>(
    channels: &'a [Channel],
    wanted: &str,
    option: OptionName,
) -> Result<&'a Channel, OptionFault> {
    let bare = |name: &str| words(name.split(['(', '[']).next().unwrap_or(name)).concat();
    let matching = |same: &dyn Fn(&str) -> bool| -> Vec<&Channel> {
        channels
            .iter()
            .filter(|c| c.is_named() && same(&c.name))
            .collect()
    };
    let mut found = matching(&|name| words(name) == words(wanted));
    if found.is_empty() {
        found = matching(&|name| bare(name) == words(wanted).concat());
    }
    let number = wanted.trim().parse::<usize>().ok();
    match (
        number.and_then(|n| channels.get(n.checked_sub(1)?)),
        &found[..],
    ) {
        (Some(channel), _) | (None, &[channel]) => Ok(channel),
        (None, []) => Err(OptionFault::NoSuchChannel {
            option,
            wanted: wanted.to_owned(),
            all: channels.to_vec(),
        }),
        (None, _) => Err(OptionFault::RepeatedName {
            option,
            wanted: wanted.to_owned(),
            all: channels.to_vec(),
        }),
    }
}

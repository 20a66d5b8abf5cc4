//! What a log's column holds, from names such as `A1 H5` or `Current Harmonics5 L1 Avg`.
//!
//! A name alone is often ambiguous: `A` is a phase, a unit or the symbol of a current. So names
//! are compared: the order is the number that runs through a family of like names, and the phase
//! is the label for which the other phases' names exist.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::pieces::{
    Statistic, cut_percent, is_known, is_of_power, marks_order, pieces, statistic_of, symbol,
    with_pairs_joined,
};
use crate::channels::{Channel, ChannelKind};
use crate::units::{Quantity, Unit};
use crate::vocabulary::{self, PHASE_LABELS, is_among};

const LINE_LABELS: [[&str; 3]; 2] = [["ab", "bc", "ca"], ["12", "23", "31"]];
const NEUTRAL_CURRENT: &[&str] = &["in", "an", "inh", "anh"];

/// Those from `Cosine` on are of neither a current nor a voltage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Orders,
    Angles,
    Fundamental,
    Rms,
    Thd,
    /// The displacement power factor.
    Cosine,
    ActivePower,
    ReactivePower,
    Frequency,
    /// Marks an interval with a dip, a swell or an interruption (IEC 61000-4-30).
    Flag,
}

impl Role {
    pub fn is_power(self) -> bool {
        matches!(self, Self::ActivePower | Self::ReactivePower)
    }
}

/// The one to prefer comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scale {
    /// In A or V.
    Absolute,
    PercentOfFundamental,
    PercentOfRms,
    Unstated,
}

/// What the columns of one series have in common.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label {
    pub role: Role,
    pub kind: Option<ChannelKind>,
    pub statistic: Statistic,
    pub scale: Scale,
    pub line_to_line: bool,
    pub is_neutral: bool,
    /// Some makers write U for line voltages, and V for those to neutral.
    pub has_symbol_u: bool,
    /// The words that mean nothing here, such as a feeder's name.
    pub others: BTreeSet<String>,
}

pub struct Meaning {
    pub label: Label,
    /// 1 for what has none.
    pub order: usize,
    pub phase: Option<usize>,
}

/// A name in pieces: runs of letters, and numbers.
struct Name {
    pieces: Vec<String>,
    /// What follows a percent sign, such as `f` or `of rms`.
    percent_of: Option<String>,
}

/// `None` for a column that is of no use.
pub fn meanings(columns: &[Channel]) -> Vec<Option<Meaning>> {
    let names: Vec<_> = columns.iter().map(Name::of).collect();
    let all: HashSet<_> = names.iter().map(|name| &name.pieces[..]).collect();
    let mut families: HashMap<_, BTreeSet<usize>> = HashMap::new();
    for name in &names {
        for (at, number) in name.numbers() {
            families.entry(name.around(at)).or_default().insert(number);
        }
    }
    let meaning = |(name, column): (&Name, &Channel)| {
        let order = name.order(&families);
        let phase = name.phase(order.map(|(at, _)| at), &all);
        name.meaning(column, order, phase)
    };
    names.iter().zip(columns).map(meaning).collect()
}

/// The place of a phase's label among a name's pieces.
struct Phase {
    at: usize,
    phase: usize,
    /// What the piece has before the label, as the `i` of `ia`.
    prefix: String,
    line_to_line: bool,
}

type Families<'a> = HashMap<(&'a [String], &'a [String]), BTreeSet<usize>>;

impl Name {
    fn of(column: &Channel) -> Self {
        let (name, percent_of) = cut_percent(&column.name);
        let in_unit = cut_percent(&column.unit_text).1;
        let is_percent = column.factor_as(Quantity::Ratio).is_some()
            || vocabulary::mentions(&name, vocabulary::PERCENT);
        Self {
            pieces: pieces(&with_pairs_joined(&name)),
            percent_of: in_unit.or(percent_of).or(is_percent.then(String::new)),
        }
    }

    fn numbers(&self) -> impl Iterator<Item = (usize, usize)> {
        let pieces = self.pieces.iter().enumerate();
        pieces.filter_map(|(at, piece)| Some((at, piece.parse().ok()?)))
    }

    fn around(&self, at: usize) -> (&[String], &[String]) {
        (&self.pieces[..at], &self.pieces[at + 1..])
    }

    fn before(&self, at: usize) -> &str {
        self.pieces[..at].last().map_or("", String::as_str)
    }

    /// The order's place among the pieces, and its value.
    fn order<'a>(&'a self, families: &Families<'a>) -> Option<(usize, usize)> {
        let is_marked = self.pieces.iter().any(|piece| marks_order(piece));
        let size = |&(at, _): &(usize, usize)| {
            let family = &families[&self.around(at)];
            let is_phases = family.iter().all(|it| matches!(it, 0..=4 | 12 | 23 | 31));
            let is_plain = family.last() >= Some(&11) || family.iter().all(|it| it % 2 == 1);
            if !is_phases && family.len() > 1 && (is_marked || is_plain) {
                family.len()
            } else {
                0
            }
        };
        let running = self.numbers().filter(|it| size(it) > 0).max_by_key(size);
        running.or_else(|| self.numbers().find(|&(at, _)| marks_order(self.before(at))))
    }

    fn phase(&self, order_at: Option<usize>, all: &HashSet<&[String]>) -> Option<Phase> {
        let sets = LINE_LABELS
            .iter()
            .map(|it| (it, true))
            .chain(PHASE_LABELS.iter().map(|it| (it, false)));
        let mut best: Option<(usize, Phase)> = None;
        for (labels, line_to_line) in sets {
            for at in (0..self.pieces.len()).filter(|at| Some(*at) != order_at) {
                let Some((phase, prefix, suffix)) = self.label_at(at, labels) else {
                    continue;
                };
                let exists = |label: &&&str| {
                    let mut sibling = self.pieces.clone();
                    sibling[at] = format!("{prefix}{label}{suffix}");
                    all.contains(&sibling[..])
                };
                // Two of U, V and W are more likely symbols than phases.
                let fewest = if ["a", "1"].contains(&labels[0]) {
                    2
                } else {
                    3
                };
                let count = labels.iter().filter(exists).count();
                if count >= fewest && best.as_ref().is_none_or(|(most, _)| count > *most) {
                    let prefix = prefix.to_owned();
                    best = Some((
                        count,
                        Phase {
                            at,
                            phase,
                            prefix,
                            line_to_line,
                        },
                    ));
                }
            }
        }
        best.map(|(_, phase)| phase)
    }

    /// The phase that a piece may name, and what it has before and after the label.
    fn label_at(&self, at: usize, labels: &[&str; 3]) -> Option<(usize, &str, &str)> {
        let piece = &self.pieces[at];
        let (phase, (prefix, suffix)) = (0..3).find_map(|phase| {
            let parts = piece.rsplit_once(labels[phase])?;
            ["", "n", "h", "rms"]
                .contains(&parts.1)
                .then_some((phase, parts))
        })?;
        let is_understood = |piece| is_known(piece) || is_of_power(piece);
        let fits = match piece.starts_with(|it: char| it.is_ascii_digit()) {
            // "Feeder 1" is no phase.
            true => prefix.is_empty() && (at == 0 || is_understood(self.before(at))),
            false => prefix.is_empty() || is_understood(prefix),
        };
        fits.then_some((phase, prefix, suffix))
    }

    fn meaning(
        &self,
        column: &Channel,
        order: Option<(usize, usize)>,
        phase: Option<Phase>,
    ) -> Option<Meaning> {
        let mut rest = self.pieces.clone();
        if let Some(phase) = &phase {
            rest[phase.at] = phase.prefix.clone();
        }
        if let Some((at, _)) = order {
            rest[at].clear();
        }
        let has = |wanted: &[&str]| rest.iter().any(|piece| is_among(piece, wanted));
        // A, S and the Cyrillic В are units too, but not as the label of a phase.
        let label = phase.as_ref().map(|it| self.pieces[it.at].as_str());
        let is_label = label.is_some_and(|it| Unit::parse(it) == column.unit && !has(&[it]));
        let unit = Unit::parse(&column.unit_text).or(column.unit.filter(|_| !is_label));
        let quantity = unit.map(|unit| unit.quantity);

        let is_angle = quantity == Some(Quantity::Angle)
            || has(vocabulary::ANGLE)
            || self.ends_in_phase_word(&phase);
        let in_unit = |wanted| vocabulary::mentions(&column.unit_text, wanted);
        let may_be_power = matches!(quantity, None | Some(Quantity::Other))
            && !has(vocabulary::CURRENT)
            && !has(vocabulary::VOLTAGE)
            && !has(&["i", "u", "v"])
            && !in_unit(&["*wh", "*varh"]);
        let is_power = |words| may_be_power && (has(words) || in_unit(words));
        let role = match order {
            _ if has(vocabulary::INTERHARMONIC) => return None,
            None if has(vocabulary::FLAG) => Role::Flag,
            None if has(&["cos*", "dpf"]) => Role::Cosine,
            _ if is_angle => Role::Angles,
            _ if has(&["thd*", "ithd", "vthd", "uthd"]) => Role::Thd,
            Some(_) => Role::Orders,
            None if is_power(vocabulary::REACTIVE) => Role::ReactivePower,
            None if is_power(vocabulary::ACTIVE) => Role::ActivePower,
            None if has(vocabulary::FUNDAMENTAL) => Role::Fundamental,
            None if quantity == Some(Quantity::Frequency)
                || has(&["freq*", "fréq*", "frek*", "frec*", "f"]) =>
            {
                Role::Frequency
            }
            None => Role::Rms,
        };
        let scale = match (
            self.percent_of.as_deref().map(|it| it.chars().next()),
            quantity,
        ) {
            _ if role.is_power() => Scale::Absolute,
            _ if has(&["thdr"]) => Scale::PercentOfRms,
            (_, Some(Quantity::Other | Quantity::Time)) => return None,
            (Some(None | Some('f' | 'h' | 'g')), _) => Scale::PercentOfFundamental,
            (Some(Some('r')), _) => Scale::PercentOfRms,
            // Of a rated or a demand current, which the log does not give.
            (Some(_), _) => return None,
            (None, Some(Quantity::Current | Quantity::Voltage)) => Scale::Absolute,
            (None, _) => Scale::Unstated,
        };
        let kind = match quantity {
            _ if role >= Role::Cosine => None,
            Some(Quantity::Current) => Some(ChannelKind::Current),
            Some(Quantity::Voltage) => Some(ChannelKind::Voltage),
            _ if has(vocabulary::VOLTAGE) => Some(ChannelKind::Voltage),
            _ if has(vocabulary::CURRENT) => Some(ChannelKind::Current),
            // A lone A may as well be a part of a meter's name.
            _ => rest
                .iter()
                .filter(|it| symbol(it).is_some())
                .min_by_key(|it| *it == "a")
                .and_then(|it| symbol(it)),
        };
        // "IN" and "AN" are words too, and "L1N" is a phase.
        let is_joined = kind.is_none() && role < Role::Cosine && has(NEUTRAL_CURRENT);
        let kind = kind.or(is_joined.then_some(ChannelKind::Current));
        let names_neutral = |at: usize| {
            is_among(&rest[at], vocabulary::NEUTRAL)
                && !["1", "2", "3", "l"].contains(&self.before(at))
        };
        let starts_joined = rest.first().is_some_and(|it| is_among(it, NEUTRAL_CURRENT));
        let is_neutral = kind == Some(ChannelKind::Current)
            && phase.is_none()
            && (is_joined || starts_joined || (0..rest.len()).any(names_neutral));
        // In "Max current L1 Avg", the first is a part of the quantity's name.
        let statistic = rest.iter().rposition(|piece| statistic_of(piece).is_some());
        let is_other = |(at, piece): &(usize, &String)| {
            let is_own = role.is_power() && is_of_power(piece)
                || is_neutral
                    && (is_among(piece, vocabulary::NEUTRAL) || is_among(piece, NEUTRAL_CURRENT));
            Some(*at) != statistic && !piece.is_empty() && !is_known(piece) && !is_own
        };
        let others: BTreeSet<_> = rest
            .iter()
            .enumerate()
            .filter(is_other)
            .map(|it| it.1.clone())
            .collect();
        let is_marked = self.pieces.iter().any(|piece| marks_order(piece)) || has(&["inh", "anh"]);
        if role == Role::Orders && !is_marked && (phase.is_none() || !others.is_empty()) {
            return None;
        }
        let label = Label {
            role,
            kind,
            statistic: statistic
                .and_then(|at| statistic_of(&rest[at]))
                .unwrap_or(Statistic::Average),
            scale,
            line_to_line: phase.as_ref().is_some_and(|it| it.line_to_line),
            is_neutral,
            has_symbol_u: has(&["u", "uh", "urms"]),
            others,
        };
        let (order, phase) = (
            order.map_or(1, |(_, order)| order),
            phase.map(|it| it.phase),
        );
        Some(Meaning {
            label,
            order,
            phase,
        })
    }

    /// Whether "phase" stands for an angle, and not for the conductor that follows it.
    fn ends_in_phase_word(&self, phase: &Option<Phase>) -> bool {
        let word = self
            .pieces
            .iter()
            .rposition(|piece| is_among(piece, &["phase", "fase", "faza"]));
        word.is_some_and(|word| match phase {
            _ if word + 1 == self.pieces.len() => true,
            Some(Phase { at, .. }) => {
                at.abs_diff(word) > 1 && self.before(*at) != "l" || at.abs_diff(word) > 2
            }
            None => false,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `#` stands for the order, and `@` for each of the labels.
    fn columns(pattern: &str, labels: [&str; 3]) -> Vec<Channel> {
        let orders = (1..=13).flat_map(|order| labels.map(|label| (order, label)));
        let names = orders
            .map(|(order, label)| pattern.replace('#', &order.to_string()).replace('@', label));
        names
            .enumerate()
            .map(|(index, name)| Channel::new(index, &name, ""))
            .collect()
    }

    #[test]
    fn makers_and_languages_give_the_order_and_the_phase() {
        use Scale::*;
        let (digits, letters) = (["1", "2", "3"], ["A", "B", "C"]);
        for (pattern, labels, scale) in [
            ("A@ H#", digits, Unstated),
            ("A@h#", digits, Unstated),
            ("Current Harmonics# L@ Avg", digits, Unstated),
            ("Current Harmonics# @ Avg", letters, Unstated),
            ("Harmonic # Current @", letters, Unstated),
            ("Phase @ Current H# (A)", letters, Absolute),
            ("I@_H0#_A", letters, Absolute),
            ("I@H#", ["a", "b", "c"], Unstated),
            ("I(@) H#", letters, Unstated),
            ("I@(#)", digits, Unstated),
            ("Harmonic I# @", letters, Unstated),
            ("har0#I@Avg [A]", digits, Absolute),
            ("AveI@H#", digits, Unstated),
            ("Ih#_L@ [%]", digits, PercentOfFundamental),
            ("IL@ h# (% of fundamental)", digits, PercentOfFundamental),
            ("I@ H# %r", digits, PercentOfRms),
            ("I H # L@ avg [kA]", digits, Absolute),
            ("#. Oberschwingung Strom L@ Mittelwert", digits, Unstated),
            (
                "Courant harmonique rang # phase @ (%)",
                digits,
                PercentOfFundamental,
            ),
            ("Armónico # de corriente fase @", ["R", "S", "T"], Unstated),
            ("Harmonické kmity prúdu# L@ Priem", digits, Unstated),
            ("Гармоника # тока, фаза @, А", ["А", "В", "С"], Absolute),
            ("@相#次谐波电流含有率", letters, PercentOfFundamental),
        ] {
            for (meaning, place) in meanings(&columns(pattern, labels)).into_iter().zip(0..) {
                let Meaning {
                    label,
                    order,
                    phase,
                } = meaning.expect(pattern);
                assert_eq!(
                    (order, phase),
                    (1 + place / 3, Some(place % 3)),
                    "{pattern}"
                );
                assert_eq!(
                    (label.role, label.kind, label.scale),
                    (Role::Orders, Some(ChannelKind::Current), scale),
                    "{pattern}"
                );
            }
        }
    }

    #[test]
    fn angles_voltages_and_other_numbers_are_not_the_currents_orders() {
        for pattern in [
            "I@ H# phase",
            "Current harmonics phase angle# L@",
            "I@ H# [°]",
            "V@ H#",
            "Voltage Harmonics# L@N",
            "Interharmonic current # L@",
            "P@ H# [W]",
            "Feeder # I@",
            "I@ H# (% of demand)",
        ] {
            for Meaning { label, .. } in meanings(&columns(pattern, ["1", "2", "3"]))
                .into_iter()
                .flatten()
            {
                assert_ne!(
                    (label.role, label.kind),
                    (Role::Orders, Some(ChannelKind::Current)),
                    "{pattern}"
                );
            }
        }
    }
}

//! A log's columns in series, each of one quantity by order and phase, and those that are read.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use saf_measure::spectrum::HIGHEST_ORDER;

use super::names::{self, Label, Role, Scale};
use crate::channels::{Channel, ChannelKind};
use crate::fault::{Fault, OptionFault};
use crate::selection::find_channel;
use crate::table::Row;
use crate::units::Quantity;
use crate::vocabulary::{UNFLAGGED, is_among, words};

/// Meters mark what they could not measure with values such as 9.9e37.
const OVERRANGE: f64 = 1e9;

/// One row's values of a series, by order from 0 and by phase. NaN where there is none.
pub type Values = Vec<[f32; 3]>;

#[derive(Clone)]
pub struct Series {
    pub label: Label,
    /// By order, phase and the place of its part in the log.
    pub columns: BTreeMap<(usize, usize, usize), Channel>,
    /// How many phases have a label.
    pub phases: usize,
}

impl Series {
    /// From the columns of each part, and whether its name says that it is in percent. The names of all
    /// parts are compared, so that one series may have a phase or a week in each.
    pub fn all_of(parts: &[(&[Channel], bool)]) -> Vec<Self> {
        let places = parts
            .iter()
            .enumerate()
            .flat_map(|(place, it)| it.0.iter().map(move |_| place));
        let columns = Vec::from_iter(parts.iter().flat_map(|it| it.0).cloned());
        let mut found: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
        for ((meaning, column), part) in names::meanings(&columns)
            .into_iter()
            .zip(columns)
            .zip(places)
        {
            if let Some(mut it) = meaning.filter(|it| (1..=HIGHEST_ORDER).contains(&it.order)) {
                if parts[part].1
                    && (it.label.role, it.label.scale) == (Role::Orders, Scale::Unstated)
                {
                    it.label.scale = Scale::PercentOfFundamental;
                }
                let series = found.entry((it.label, it.phase.is_some())).or_default();
                series
                    .entry((it.order, it.phase.unwrap_or(0), part))
                    .or_insert(column);
            }
        }
        let mut all = Vec::new();
        for ((label, is_labelled), columns) in found {
            let mut series = Self {
                label,
                columns,
                phases: 0,
            };
            series.phases = (0..3)
                .filter(|it| is_labelled && series.has_phase(*it))
                .count();
            all.push(series);
        }
        all
    }

    pub fn first(&self) -> &Channel {
        let mut columns = self.columns.values();
        columns.next().expect("a series is made from a column")
    }

    pub fn highest_order(&self) -> usize {
        self.columns.keys().next_back().map_or(1, |it| it.0)
    }

    pub fn has_order(&self, order: usize) -> bool {
        self.columns
            .range((order, 0, 0)..(order + 1, 0, 0))
            .next()
            .is_some()
    }

    pub fn has_phase(&self, phase: usize) -> bool {
        self.columns.keys().any(|it| it.1 == phase)
    }

    /// The first order that one of its phases has, and another lacks.
    pub fn uneven_order(&self) -> Option<usize> {
        let has = |order, phase| {
            self.columns
                .range((order, phase, 0)..(order, phase + 1, 0))
                .next()
                .is_some()
        };
        (2..=self.highest_order()).find(|&order| {
            self.has_order(order) && (0..3).any(|it| self.has_phase(it) && !has(order, it))
        })
    }

    /// The places of the parts that have some of it.
    pub fn parts(&self) -> BTreeSet<usize> {
        self.columns.keys().map(|it| it.2).collect()
    }

    /// Each with its order and its phase.
    pub fn columns_in(&self, part: usize) -> impl Iterator<Item = (usize, usize, &Channel)> {
        self.columns
            .iter()
            .filter(move |it| it.0.2 == part)
            .map(|(key, it)| (key.0, key.1, it))
    }

    pub fn may_be_current(&self) -> bool {
        self.label.kind != Some(ChannelKind::Voltage)
    }

    pub fn is_harmonics(&self) -> bool {
        self.label.role == Role::Orders && self.highest_order() > 1
    }

    pub fn is_thd(&self) -> bool {
        self.label.role == Role::Thd && self.label.scale != Scale::Absolute
    }

    /// Whether it gives the rms or the fundamental in A or V.
    pub fn is_base(&self) -> bool {
        match (self.label.role, self.label.scale) {
            (Role::Orders, Scale::Absolute) => self.has_order(1),
            (Role::Orders, Scale::Unstated) => !self.is_harmonics(),
            (Role::Fundamental | Role::Rms, Scale::Absolute | Scale::Unstated) => true,
            _ => false,
        }
    }

    /// The first and the last column, for a note.
    pub fn extent(&self) -> String {
        match self.columns.values().skip(1).last() {
            Some(last) => format!("{} to {last}", self.first()),
            None => self.first().to_string(),
        }
    }

    /// In A, V, W, var, Hz, radians or percent. A flag is 1 where it is set.
    pub fn read(&self, row: &Row, part: usize) -> Result<Values, Fault> {
        let (role, mut values) = (
            self.label.role,
            vec![[f32::NAN; 3]; self.highest_order() + 1],
        );
        for (order, phase, column) in self.columns_in(part) {
            let cell = row.text(column.index);
            if role == Role::Flag {
                let is_set = cell.contains(['*', '!'])
                    || words(cell).iter().take_while(|it| *it != "not").any(|it| {
                        !is_among(it, UNFLAGGED)
                            && !it.trim_start_matches("0x").bytes().all(|it| it == b'0')
                    });
                values[order][phase] = f32::from(u8::from(is_set));
                continue;
            }
            // Meters write "- - -", "n/a" and the like where they have no value.
            if cell.starts_with('#') || !cell.contains(char::is_numeric) {
                continue;
            }
            let factor = match (role, column.unit) {
                (Role::Angles, _) => column
                    .factor_as(Quantity::Angle)
                    .unwrap_or(1_f64.to_radians()),
                (_, Some(unit)) if unit.quantity == Quantity::Ratio => 100.0 * unit.factor,
                // Units are read in any letter case, and no site is logged in mW.
                (_, Some(unit)) if role.is_power() && unit.factor == 1e-3 => 1e6,
                (_, unit) => unit.map_or(1.0, |unit| unit.factor),
            };
            let value = match row.number(column) {
                // These only check the other columns.
                Err(_) if role.is_power() || self.label.is_neutral => continue,
                number => factor * number?,
            };
            let is_signed = matches!(role, Role::Angles | Role::Cosine) || role.is_power();
            if value.abs() < OVERRANGE && (is_signed || value >= 0.0) {
                values[order][phase] = value as f32;
            }
        }
        Ok(values)
    }
}

/// The likeliest of these series to be the load's, or those that are equally likely and differ by name.
pub fn likeliest<'a>(among: impl Iterator<Item = &'a Series> + Clone) -> Vec<&'a Series> {
    let rank = |it: &Series| {
        let label = &it.label;
        (
            label.kind.is_none(),
            label.is_neutral,
            Reverse(it.phases),
            label.statistic,
            !label.others.is_empty(),
        )
    };
    let best = among.clone().map(rank).min();
    let mut likeliest: Vec<_> = among.filter(|it| Some(rank(it)) == best).collect();
    likeliest.sort_by_key(|it| {
        (
            &it.label.others,
            it.label.line_to_line,
            Reverse(it.highest_order()),
            it.label.scale,
        )
    });
    likeliest.dedup_by_key(|it| &it.label.others);
    likeliest
}

/// The one among `all` that has the column of this name or number, in the first of the `parts` with such a column.
pub fn named<'a>(
    mut all: impl Iterator<Item = &'a Series>,
    parts: &[&[Channel]],
    name: &str,
    kind: ChannelKind,
) -> Result<&'a Series, OptionFault> {
    let option = kind.channels_option();
    let part = parts
        .iter()
        .position(|it| find_channel(it, name, option).is_ok())
        .unwrap_or(0);
    let column = find_channel(parts[part], name, option)?;
    let found = all.find(|it| it.columns_in(part).any(|own| own.2.index == column.index));
    found.ok_or_else(|| OptionFault::NoOrderColumn {
        option,
        column: column.to_string(),
    })
}

/// The series that `fits` and goes best with the `main` one.
///
/// It has no word that the main one lacks, so a peak, a crest factor or another feeder's current
/// is never taken for the rms.
pub fn companion<'a>(
    all: &'a [Series],
    main: &Series,
    fits: impl Fn(&Series) -> bool,
) -> Option<&'a Series> {
    let own = &main.label;
    let belongs = |it: &&Series| {
        // Without phases, a current is the neutral's or a total.
        let is_whole =
            it.phases > 0 || main.phases == 0 || it.label.kind.is_none() || it.label.is_neutral;
        // One phase's label is only an unknown word, and the voltage's is not the current's.
        let is_label = |word: &String| main.phases == 0 && word.len() == 1;
        is_whole
            && it
                .label
                .others
                .iter()
                .all(|word| own.others.contains(word) || is_label(word))
    };
    let rank = |it: &&Series| {
        let label = &it.label;
        let statistic = (label.statistic != own.statistic, label.statistic);
        let wiring = (label.line_to_line, label.has_symbol_u);
        let shared = Reverse(label.others.intersection(&own.others).count());
        (
            shared,
            Reverse(it.phases),
            statistic,
            wiring,
            label.role,
            label.scale,
            it.parts(),
            Reverse(it.columns.len()),
        )
    };
    all.iter()
        .filter(|it| fits(it))
        .filter(belongs)
        .min_by_key(rank)
}

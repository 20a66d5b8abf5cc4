//! A log's columns in series, each of one quantity by order and phase, and those that are read.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use saf_measure::spectrum::HIGHEST_ORDER;

use super::names::{self, Label, Role, Scale};
use crate::channels::{Channel, ChannelKind};
use crate::fault::{Fault, OptionFault};
use crate::selection::find_channel;
use crate::table::Row;
use crate::units::Quantity;

/// Meters mark what they could not measure with values such as 9.9e37.
const OVERRANGE: f64 = 1e9;

/// One row's values of a series, by order from 0 and by phase. NaN where there is none.
pub type Values = Vec<[f32; 3]>;

#[derive(Clone)]
pub struct Series {
    pub label: Label,
    /// Which of the log's tables has it.
    pub table: usize,
    /// By order and phase.
    pub columns: BTreeMap<(usize, usize), Channel>,
    /// How many phases have a label.
    phases: usize,
}

impl Series {
    pub fn all_of(columns: &[Channel], table: usize) -> Vec<Self> {
        let mut found: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
        for (meaning, column) in names::meanings(columns).into_iter().zip(columns) {
            if let Some(it) = meaning.filter(|it| (1..=HIGHEST_ORDER).contains(&it.order)) {
                let series = found.entry((it.label, it.phase.is_some())).or_default();
                series
                    .entry((it.order, it.phase.unwrap_or(0)))
                    .or_insert_with(|| column.clone());
            }
        }
        let series = |((label, is_labelled), columns): (
            (Label, bool),
            BTreeMap<(usize, usize), Channel>,
        )| {
            let has = |phase: &usize| is_labelled && columns.keys().any(|it| it.1 == *phase);
            Self {
                label,
                table,
                phases: (0..3).filter(has).count(),
                columns,
            }
        };
        found.into_iter().map(series).collect()
    }

    pub fn first(&self) -> &Channel {
        let mut columns = self.columns.values();
        columns.next().expect("a series is made from a column")
    }

    pub fn highest_order(&self) -> usize {
        self.columns
            .keys()
            .next_back()
            .map_or(1, |(order, _)| *order)
    }

    pub fn has_order(&self, order: usize) -> bool {
        self.columns
            .range((order, 0)..(order + 1, 0))
            .next()
            .is_some()
    }

    pub fn has_phase(&self, phase: usize) -> bool {
        self.columns.keys().any(|(_, own)| *own == phase)
    }

    pub fn is_harmonics(&self) -> bool {
        self.label.role == Role::Orders && self.highest_order() > 1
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

    /// In A, V, Hz, radians or percent.
    pub fn read(&self, row: &Row) -> Result<Values, Fault> {
        let mut values = vec![[f32::NAN; 3]; self.highest_order() + 1];
        for (&(order, phase), column) in &self.columns {
            // Meters write "- - -", "n/a" and the like where they have no value.
            let cell = row.text(column.index);
            if cell.starts_with('#') || !cell.contains(char::is_numeric) {
                continue;
            }
            let factor = match (self.label.role, column.unit) {
                (Role::Angles, _) => column
                    .factor_as(Quantity::Angle)
                    .unwrap_or(1_f64.to_radians()),
                (_, Some(unit)) if unit.quantity == Quantity::Ratio => 100.0 * unit.factor,
                (_, unit) => unit.map_or(1.0, |unit| unit.factor),
            };
            let value = factor * row.number(column)?;
            let is_signed = matches!(self.label.role, Role::Angles | Role::Cosine);
            if value.abs() < OVERRANGE && (is_signed || value >= 0.0) {
                values[order][phase] = value as f32;
            }
        }
        Ok(values)
    }
}

/// The series of the load's harmonic currents: the one that the user names, or else the likeliest.
pub fn current_orders<'a>(
    all: &'a [Series],
    columns: &[Channel],
    names: &[String],
) -> Result<&'a Series, OptionFault> {
    let harmonics = || {
        all.iter()
            .filter(|it| it.is_harmonics() && it.label.kind != Some(ChannelKind::Voltage))
    };
    if let Some(name) = names.first() {
        return named(harmonics(), columns, name, ChannelKind::Current);
    }
    let rank = |it: &Series| {
        (
            it.label.kind.is_none(),
            Reverse(it.phases),
            it.label.statistic,
            !it.label.others.is_empty(),
        )
    };
    let best = harmonics().map(rank).min();
    let mut likeliest: Vec<_> = harmonics().filter(|it| Some(rank(it)) == best).collect();
    likeliest.sort_by_key(|it| (&it.label.others, it.label.scale));
    likeliest.dedup_by_key(|it| &it.label.others);
    match likeliest[..] {
        [only] if only.label.kind.is_some() => Ok(only),
        _ => Err(OptionFault::UnclearOrders(
            likeliest.iter().map(|it| it.first().clone()).collect(),
        )),
    }
}

/// The one among `all` that has the column of this name or number.
pub fn named<'a>(
    mut all: impl Iterator<Item = &'a Series>,
    columns: &[Channel],
    name: &str,
    kind: ChannelKind,
) -> Result<&'a Series, OptionFault> {
    let option = kind.channels_option();
    let column = find_channel(columns, name, option)?;
    let found =
        all.find(|it| it.table == 0 && it.columns.values().any(|own| own.index == column.index));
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
        let is_whole = it.phases > 0 || main.phases == 0 || it.label.kind.is_none();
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
            it.table,
            Reverse(it.columns.len()),
        )
    };
    all.iter()
        .filter(|it| fits(it))
        .filter(belongs)
        .min_by_key(rank)
}

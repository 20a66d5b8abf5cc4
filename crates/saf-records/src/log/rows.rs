//! Reading the chosen series from the log's tables, and matching their rows by time.

use std::collections::{BTreeMap, HashMap};

use super::calendar::{Stamp, usual_step};
use super::header::Header;
use super::series::{Series, Values};
use crate::fault::{Fault, FileFault};
use crate::limits::MOST_INTERVALS;
use crate::notes::Notes;
use crate::table::Table;

const HOUR: i64 = 3_600_000;
/// Rows of two tables match if they are less than this share of an interval apart.
const NEARNESS: f64 = 0.4;
/// Two tables contradict each other if the second share of their values differ by more than the first.
const AGREEMENT: (f32, f64) = (0.05, 0.1);

/// How often the time has occurred before in its table, and the time in ms.
type Key = (u32, i64);

#[derive(Default)]
pub struct Rows<'a> {
    /// As the log has them.
    pub stamps: Vec<String>,
    keys: Vec<Key>,
    places: BTreeMap<Key, usize>,
    /// The usual time from one row to the next, in ms.
    step: Option<f64>,
    values: Vec<(&'a Series, Vec<Values>)>,
}

/// One table, whose stamps are not yet times.
pub struct Unplaced<'a> {
    pub stamps: Vec<Stamp>,
    values: Vec<(&'a Series, Vec<Values>)>,
}

/// How a table went with the rows before it.
pub struct Fit<'a> {
    pub has_rows_in_common: bool,
    /// Whether its rows are shorter, so that only some of them are used.
    pub is_finer: bool,
    /// Those for which it has other values. The earlier ones stay.
    pub contested: Vec<&'a Series>,
}

impl<'a> Unplaced<'a> {
    /// `part` is the table's place in the log.
    pub fn read(
        table: Table,
        header: &Header,
        part: usize,
        series: &[&'a Series],
        notes: &mut Notes,
    ) -> Result<Self, Fault> {
        let mut stamps = Vec::new();
        let mut values = Vec::from_iter(series.iter().map(|it| (*it, Vec::new())));
        table.read_rows(&header.columns, notes, |row| {
            if row.is_summary() {
                return Err(FileFault::SummaryRow.into());
            }
            if stamps.len() == MOST_INTERVALS {
                return Err(FileFault::TooManyIntervals.into());
            }
            let stamp = header.calendar.read(row)?;
            let read = series.iter().map(|it| it.read(row, part));
            let read = read.collect::<Result<Vec<_>, _>>()?;
            stamps.push(stamp);
            values
                .iter_mut()
                .zip(read)
                .for_each(|((_, rows), row)| rows.push(row));
            Ok(())
        })?;
        Ok(Self { stamps, values })
    }

    /// At these times, in seconds.
    pub fn at(self, times: &[f64]) -> Rows<'a> {
        let mut counts = HashMap::new();
        let key = |time: &f64| {
            let time = (time * 1e3).round() as i64;
            (
                *counts.entry(time).and_modify(|it| *it += 1).or_insert(0),
                time,
            )
        };
        Rows {
            stamps: self.stamps.into_iter().map(|it| it.text).collect(),
            keys: times.iter().map(key).collect(),
            places: BTreeMap::new(),
            step: usual_step(times).map(|it| 1e3 * it),
            values: self.values,
        }
    }
}

impl<'a> Rows<'a> {
    /// Takes in another table's values. Its rows at new times are added if it `extends` the log.
    pub fn join(&mut self, other: Self, extends: bool) -> Result<Fit<'a>, FileFault> {
        let reach = NEARNESS
            * self
                .step
                .into_iter()
                .chain(other.step)
                .reduce(f64::min)
                .unwrap_or(0.0);
        let near = |&(count, time): &Key| {
            let around = self.places.range(
                (count, time.saturating_sub(reach as i64))
                    ..=(count, time.saturating_add(reach as i64)),
            );
            around
                .min_by_key(|it| it.0.1.abs_diff(time))
                .map(|it| *it.1)
        };
        let mut places = Vec::from_iter(other.keys.iter().map(near));
        let mut fit = Fit {
            has_rows_in_common: places.iter().any(Option::is_some),
            is_finer: self
                .step
                .zip(other.step)
                .is_some_and(|(own, other)| 1.5 * other < own),
            contested: Vec::new(),
        };
        let new = places
            .iter_mut()
            .zip(other.keys)
            .zip(other.stamps)
            .filter(|it| extends && it.0.0.is_none());
        for ((place, key), stamp) in new {
            self.places.insert(key, *place.insert(self.keys.len()));
            self.keys.push(key);
            self.stamps.push(stamp);
        }
        if self.keys.len() > MOST_INTERVALS {
            return Err(FileFault::TooManyIntervals);
        }
        self.step = self.step.or(other.step);
        for (series, rows) in other.values {
            let known = self.values.iter().position(|it| std::ptr::eq(it.0, series));
            let at = known.unwrap_or_else(|| {
                self.values.push((series, Vec::new()));
                self.values.len() - 1
            });
            self.values[at].1.resize(self.keys.len(), Vec::new());
            if !merge(&mut self.values[at].1, places.iter().copied().zip(rows)) {
                fit.contested.push(series);
            }
        }
        self.values
            .iter_mut()
            .for_each(|it| it.1.resize(self.keys.len(), Vec::new()));
        Ok(fit)
    }

    /// Empty in a row that the series' tables lack.
    pub fn of(&self, series: &Series) -> &[Values] {
        let found = self
            .values
            .iter()
            .find(|(own, _)| std::ptr::eq(*own, series));
        found.map_or(&[], |(_, rows)| rows)
    }

    /// In seconds. Where the times of one hour occur twice, the clock was put back.
    pub fn times(&self, notes: &mut Notes) -> Vec<f64> {
        let again = Vec::from_iter(
            self.places
                .range((1, i64::MIN)..)
                .map(|(key, row)| (key.1, *row)),
        );
        let step = self.step.unwrap_or(0.0);
        let runs = again.chunk_by(|a, b| a.0.abs_diff(b.0) < HOUR as u64);
        let is_hour = |run: &&[(i64, usize)]| {
            (run[0].0.abs_diff(run[run.len() - 1].0) as f64 + step - HOUR as f64).abs()
                <= step / 2.0
        };
        let hours = Vec::from_iter(runs.filter(is_hour));
        for run in &hours {
            notes.choose(format!(
                "Clock: put back by an hour to {}",
                self.stamps[run[0].1]
            ));
        }
        if let count @ 1.. = again.len() - hours.iter().map(|it| it.len()).sum::<usize>() {
            notes.warn(format!(
                "{count} of {} rows have the time of another, and count all the same.",
                self.keys.len()
            ));
        }
        let time = |&(count, time): &Key| {
            let is_after = |run: &&&[(i64, usize)]| {
                time > run[run.len() - 1].0 || count > 0 && time >= run[0].0
            };
            (time as f64 + (HOUR * hours.iter().filter(is_after).count() as i64) as f64) / 1e3
        };
        self.keys.iter().map(time).collect()
    }
}

/// Fills the gaps in `own` from the `others`, each with its place. Returns whether the two agree where both have values.
fn merge(own: &mut [Values], others: impl Iterator<Item = (Option<usize>, Values)>) -> bool {
    let (mut both, mut differing) = (0.0, 0.0);
    for (place, values) in others {
        match place.map(|it| &mut own[it]) {
            None => {}
            Some(row) if row.is_empty() => *row = values,
            Some(row) => {
                for (own, other) in row.as_flattened_mut().iter_mut().zip(values.as_flattened()) {
                    if own.is_nan() {
                        *own = *other;
                    } else if !other.is_nan() {
                        both += 1.0;
                        differing += f64::from((*own - other).abs() > AGREEMENT.0 * own.abs());
                    }
                }
            }
        }
    }
    differing <= AGREEMENT.1 * both
}

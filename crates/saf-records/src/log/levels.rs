//! From a row's values to the rms of each order, in A or V.

use super::names::{Role, Scale};
use super::rows::Rows;
use super::series::{Series, Values};
use crate::survey::Levels;

/// A THD column confirms a reading of the orders if it agrees with them within this ratio.
const THD_AGREEMENT: f32 = 1.25;
/// Orders that make this share of the THD fall short of it only by rounding.
const WHOLE: f32 = 0.99;

/// The series of a current or of a voltage, each with its values in every row.
#[derive(Default)]
pub struct Logged<'a> {
    pub orders: Option<Column<'a>>,
    /// The fundamental or the rms.
    pub base: Option<Column<'a>>,
    pub thd: Option<Column<'a>>,
    pub angles: Option<Column<'a>>,
}

pub struct Column<'a> {
    pub series: &'a Series,
    /// Empty in a row that the series' table lacks.
    rows: &'a [Values],
    /// For each phase itself or, if the log lacks it, the first that it has.
    stand_ins: [usize; 3],
}

impl<'a> Column<'a> {
    pub fn new(series: &'a Series, rows: &'a Rows) -> Self {
        let stand_in = |phase| {
            [phase, 0, 1, 2]
                .into_iter()
                .find(|it| series.has_phase(*it))
        };
        let stand_ins = [0, 1, 2].map(|phase| stand_in(phase).unwrap_or(0));
        Self {
            series,
            rows: rows.of(series),
            stand_ins,
        }
    }

    /// How many of these rows have fewer values than the fullest.
    pub fn count_incomplete(&self, rows: &[usize]) -> usize {
        let filled = |row: &usize| {
            self.rows[*row]
                .as_flattened()
                .iter()
                .filter(|it| !it.is_nan())
                .count()
        };
        let counts: Vec<_> = rows.iter().map(filled).collect();
        let fullest = counts.iter().max();
        counts.iter().filter(|count| Some(*count) < fullest).count()
    }

    pub fn at(&self, row: usize, order: usize, phase: usize) -> Option<f32> {
        let value = self.rows[row].get(order)?[self.stand_ins[phase]];
        (!value.is_nan()).then_some(value)
    }
}

impl Logged<'_> {
    /// What the orders are in. Without a unit, the values tell if they can.
    pub fn scale(&self) -> Option<Scale> {
        let Some(orders) = &self.orders else {
            return Some(Scale::PercentOfFundamental);
        };
        if orders.series.label.scale != Scale::Unstated {
            return Some(orders.series.label.scale);
        }
        let rows = || 0..orders.rows.len();
        let firsts = || {
            rows()
                .filter_map(|row| orders.at(row, 1, 0))
                .filter(|it| *it > 0.0)
        };
        if firsts().count() > 0 && firsts().all(|first| first == 100.0) {
            return Some(Scale::PercentOfFundamental);
        }
        let is_absolute = firsts().count() > 0;
        let by_thd = [Scale::PercentOfFundamental, Scale::Absolute]
            .into_iter()
            .filter(|scale| {
                let agrees = |row| {
                    let (fundamental, factor) = self.basis(row, 0, *scale, Some(1.0))?;
                    let ratio = 100.0 * factor * self.distortion(row, 0)?
                        / fundamental
                        / (100.0 * self.thd(row, 0)?);
                    Some(ratio.max(1.0 / ratio) < THD_AGREEMENT)
                };
                2 * rows().filter(|row| agrees(*row) == Some(true)).count() > rows().len()
            });
        // Near 100 A, both readings agree with the THD.
        match by_thd.collect::<Vec<_>>()[..] {
            [only] => Some(only),
            _ => is_absolute.then_some(Scale::Absolute),
        }
    }

    /// Orders without a unit stand in as their own base, until they turn out to be in percent.
    pub fn has_base(&self, scale: Scale) -> bool {
        self.base
            .as_ref()
            .is_some_and(|base| scale == Scale::Absolute || base.series.is_base())
    }

    /// `None` if the row lacks what that takes.
    ///
    /// `given` is the fundamental for a log in percent that has none.
    pub fn levels(&self, row: usize, scale: Scale, given: Option<f32>) -> Option<Levels> {
        let highest = self
            .orders
            .as_ref()
            .map_or(1, |orders| orders.series.highest_order());
        let statistic = |it: &Option<Column>| it.as_ref().map(|it| it.series.label.statistic);
        let is_alike = self.orders.is_none() || statistic(&self.orders) == statistic(&self.thd);
        let mut levels = Levels {
            orders: vec![[0.0; 3]; highest + 1],
            unlisted: [0.0; 3],
        };
        for phase in 0..3 {
            let (fundamental, factor) = self.basis(row, phase, scale, given)?;
            levels.orders[1][phase] = fundamental;
            for (order, level) in levels.orders.iter_mut().enumerate().skip(2) {
                level[phase] = factor * self.orders.as_ref()?.at(row, order, phase).unwrap_or(0.0);
            }
            let Some(thd) = self.thd(row, phase).filter(|_| is_alike) else {
                continue;
            };
            let listed = levels.harmonics(2..=highest)[phase];
            if listed < WHOLE * thd * fundamental {
                levels.unlisted[phase] = ((fundamental * thd).powi(2) - listed.powi(2))
                    .max(0.0)
                    .sqrt();
            }
        }
        Some(levels)
    }

    /// As a share of the fundamental.
    pub fn thd(&self, row: usize, phase: usize) -> Option<f32> {
        let column = self.thd.as_ref()?;
        let share = column.at(row, 1, phase)? / 100.0;
        match column.series.label.scale {
            Scale::PercentOfRms => (share < 1.0).then(|| share / (1.0 - share * share).sqrt()),
            _ => Some(share),
        }
    }

    /// The root of the sum of the harmonics' squares, as they are logged. Without orders, the THD in percent.
    fn distortion(&self, row: usize, phase: usize) -> Option<f32> {
        let Some(orders) = &self.orders else {
            return Some(100.0 * self.thd(row, phase).unwrap_or(0.0));
        };
        let harmonics =
            (2..orders.rows[row].len()).filter_map(|order| orders.at(row, order, phase));
        harmonics
            .map(|it| it * it)
            .reduce(|sum, it| sum + it)
            .map(f32::sqrt)
    }

    /// The fundamental, and the factor that gives a logged order in its unit.
    fn basis(
        &self,
        row: usize,
        phase: usize,
        scale: Scale,
        given: Option<f32>,
    ) -> Option<(f32, f32)> {
        let distortion = self.distortion(row, phase)?;
        let own = self.orders.as_ref().filter(|it| it.series.has_order(1));
        let own = own.map(|orders| orders.at(row, 1, phase));
        let base = self
            .base
            .as_ref()
            .map(|it| (it.series.label.role == Role::Rms, it.at(row, 1, phase)));
        if scale == Scale::Absolute {
            let fundamental = match (own, base?) {
                (_, (false, fundamental)) | (Some(fundamental), _) => fundamental?,
                (None, (true, rms)) => (rms?.powi(2) - distortion.powi(2)).sqrt(),
            };
            return Some((fundamental, 1.0));
        }
        // What stands for the fundamental: 100, or less in percent of the rms.
        let whole = match (own.flatten().filter(|it| (0.5..=100.0).contains(it)), scale) {
            (Some(1.0), _) => 1.0,
            (Some(logged), Scale::PercentOfRms) => logged,
            (None, Scale::PercentOfRms) => (1e4 - distortion.powi(2)).sqrt(),
            _ => 100.0,
        };
        let fundamental = match base {
            Some((true, rms)) => rms? * whole / whole.hypot(distortion),
            Some((false, fundamental)) => fundamental?,
            None => given?,
        };
        Some((fundamental, fundamental / whole))
    }
}

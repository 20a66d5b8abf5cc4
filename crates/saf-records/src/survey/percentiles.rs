//! The statistics that the standards take of each week and each day.

use std::ops::Range;

use saf_measure::standard::Statistic;

/// IEEE 519 judges each week's short-time values, and each day's very-short-time values.
pub const SHORT_TIME: f64 = 600.0;
pub const VERY_SHORT_TIME: f64 = 3.0;
pub const DAY: f64 = 86_400.0;
pub const WEEK: f64 = 7.0 * DAY;

#[derive(Clone, Debug)]
pub struct Percentiles {
    /// `None` for all harmonics together.
    pub order: Option<usize>,
    /// Of each phase, for each statistic that the log is fine enough for.
    phases: [Option<[f64; 3]>; Statistic::ALL.len()],
    /// Of the rows.
    pub highest: f64,
}

/// The rows of each window, for each week and for each day. Rows longer than 10 minutes are a window each.
pub struct Periods {
    weeks: Vec<Vec<Range<usize>>>,
    days: Option<Vec<Vec<Range<usize>>>>,
}

impl Percentiles {
    /// In the highest phase.
    pub fn of(&self, statistic: Statistic) -> Option<f64> {
        self.phases(statistic)
            .map(|it| it.into_iter().fold(0.0, f64::max))
    }

    pub(super) fn phases(&self, statistic: Statistic) -> Option<[f64; 3]> {
        self.phases[statistic as usize]
    }
}

impl Periods {
    /// From the times of at least one row, in their order.
    pub fn new(times: &[f64], step: Option<f64>) -> Self {
        let is_fine = step.is_some_and(|step| step <= 1.01 * VERY_SHORT_TIME);
        Self {
            weeks: windows(times, step, SHORT_TIME, WEEK),
            days: is_fine.then(|| windows(times, step, VERY_SHORT_TIME, DAY)),
        }
    }

    fn of(&self, statistic: Statistic) -> Option<&Vec<Vec<Range<usize>>>> {
        if statistic == Statistic::DailyP99 {
            self.days.as_ref()
        } else {
            Some(&self.weeks)
        }
    }

    /// In any of the statistic's weeks or days.
    pub fn fewest_rows(&self, statistic: Statistic) -> usize {
        let periods = self.of(statistic).into_iter().flatten();
        periods
            .map(|it| it.iter().map(Range::len).sum())
            .min()
            .unwrap_or(0)
    }

    /// Of one order's `values` in each row.
    pub fn percentiles(&self, order: Option<usize>, values: &[[f32; 3]]) -> Percentiles {
        let of = |statistic: Statistic| {
            let periods = self.of(statistic)?;
            Some([0, 1, 2].map(|phase| {
                let all = periods
                    .iter()
                    .map(|it| percentile(values, phase, it, statistic.percent()));
                all.fold(0.0, f64::max)
            }))
        };
        let highest = values
            .as_flattened()
            .iter()
            .copied()
            .fold(0.0, f32::max)
            .into();
        Percentiles {
            order,
            phases: Statistic::ALL.map(of),
            highest,
        }
    }
}

/// The place of the lowest value that so many percent of the values do not exceed.
pub fn place_at(values: &[f64], percent: f64) -> usize {
    let rank = (percent * values.len() as f64 / 100.0 - 1e-9).ceil() as usize;
    let mut sorted = values.to_vec();
    let (_, value, _) =
        sorted.select_nth_unstable_by(rank.clamp(1, values.len()) - 1, f64::total_cmp);
    values.iter().position(|it| it == value).unwrap_or(0)
}

/// The rows of each window of `length` seconds, for each `period`. What is left over after the
/// last whole period is judged in one that ends with the log.
fn windows(times: &[f64], step: Option<f64>, length: f64, period: f64) -> Vec<Vec<Range<usize>>> {
    let Some(step) = step else {
        return vec![(0..times.len()).map(|row| row..row + 1).collect()];
    };
    let middle = |row: usize| times[row] - times[0] + step / 2.0;
    let count = |row: usize, size: f64| (middle(row) / size).floor();
    let end = middle(times.len() - 1);
    // A period that lacks a hundredth is whole, and takes as much that is left over.
    let whole = (end / period + 0.01).floor().max(1.0);
    let rows = Vec::from_iter(0..times.len());
    let has_rest = end / period > whole + 0.01;
    let in_whole = &rows[..rows.partition_point(|it| !has_rest || count(*it, period) < whole)];
    let last = has_rest
        .then(|| &rows[rows.partition_point(|it| middle(*it) < end + step / 2.0 - period)..]);
    let period_of = |row: &usize| count(*row, period).min(whole - 1.0);
    let same_period = |a: &usize, b: &usize| period_of(a) == period_of(b);
    let same_window = |a: &usize, b: &usize| count(*a, length) == count(*b, length);
    let of_period = |rows: &[usize]| {
        rows.chunk_by(same_window)
            .map(|it| it[0]..it[0] + it.len())
            .collect()
    };
    in_whole
        .chunk_by(same_period)
        .chain(last)
        .filter(|it| !it.is_empty())
        .map(of_period)
        .collect()
}

/// Each window's value is the rms of its rows, as IEC 61000-4-30 aggregates them.
fn percentile(values: &[[f32; 3]], phase: usize, windows: &[Range<usize>], percent: f64) -> f64 {
    let rms = |rows: &Range<usize>| {
        let squares = values[rows.clone()]
            .iter()
            .map(|it| f64::from(it[phase]).powi(2));
        (squares.sum::<f64>() / rows.len() as f64).sqrt()
    };
    let aggregated: Vec<_> = windows.iter().map(rms).collect();
    aggregated[place_at(&aggregated, percent)]
}

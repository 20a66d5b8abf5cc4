//! What a log shows as a whole: the demand current, and the percentiles that IEEE 519 judges.

use std::ops::Range;

use saf_measure::rounding::significant;

use super::notes::{Note, Notes};

/// IEEE 519 judges each week's short-time values, and each day's very-short-time values.
const SHORT_TIME: f64 = 600.0;
const VERY_SHORT_TIME: f64 = 3.0;
const DAY: f64 = 86_400.0;
const WEEK: f64 = 7.0 * DAY;
const DEMAND_TIME: f64 = 900.0;

/// One row of a log.
pub struct Interval {
    pub stamp: String,
    /// In seconds.
    pub time: f64,
    /// Rms values by order from 0 and by phase, in A.
    pub current: Vec<[f32; 3]>,
    /// The same in V. Empty if the row has none.
    pub voltage: Vec<[f32; 3]>,
}

#[derive(Clone, Debug)]
pub struct Survey {
    pub moments: Vec<Moment>,
    /// The usual time between rows, in seconds. A log without times has none.
    pub step: Option<f64>,
    /// The moment with the highest harmonic current, and the one that the spectra are of.
    pub worst: usize,
    pub chosen: usize,
    /// The highest mean fundamental over `demand_rows` rows, A rms.
    pub demand_current: f64,
    pub demand_rows: usize,
    /// All harmonics together, and then each order. In A rms.
    pub current: Vec<Percentiles>,
    /// The same in % of the fundamental.
    pub voltage: Vec<Percentiles>,
}

/// An interval in brief.
#[derive(Clone, Debug)]
pub struct Moment {
    pub stamp: String,
    /// In seconds after the first.
    pub time: f64,
    /// The mean of the phases, A rms.
    pub fundamental: f64,
    /// Orders 2 to 50 in the highest phase, A rms.
    pub harmonic_current: f64,
    pub voltage_thd_percent: Option<f64>,
}

/// Each is that of the highest phase, in the highest week or day.
#[derive(Clone, Debug)]
pub struct Percentiles {
    /// `None` for all harmonics together.
    pub order: Option<usize>,
    /// Of the 10-minute values, or of the rows if those are longer.
    pub weekly_95th: f64,
    pub weekly_99th: f64,
    /// Of the 3 s values, if the log is that fine.
    pub daily_99th: Option<f64>,
    /// Of the rows.
    pub highest: f64,
}

impl Survey {
    /// `intervals` are in the order of time, and there is at least one.
    pub(super) fn of(intervals: &[Interval], step: Option<f64>, percentile: Option<f64>) -> Self {
        let moments: Vec<_> = intervals
            .iter()
            .map(|it| Moment::of(it, intervals[0].time))
            .collect();
        let harmonic_currents: Vec<_> = moments.iter().map(|it| it.harmonic_current).collect();
        let demand_rows = step
            .map_or(1, |step| (1.001 * DEMAND_TIME / step) as usize)
            .clamp(1, moments.len());
        let voltages: Vec<_> = intervals
            .iter()
            .filter(|it| it.voltage.len() > 2 && !it.voltage[1].contains(&0.0))
            .collect();
        Self {
            step,
            worst: place_at(&harmonic_currents, 100.0),
            chosen: place_at(&harmonic_currents, percentile.unwrap_or(100.0)),
            demand_current: highest_mean(&moments, demand_rows),
            demand_rows,
            current: percentiles(
                &Vec::from_iter(intervals),
                step,
                |it| &it.current,
                |_| [1.0; 3],
            ),
            voltage: percentiles(
                &voltages,
                step,
                |it| &it.voltage,
                |it| it[1].map(|volts| 100.0 / volts),
            ),
            moments,
        }
    }

    /// In seconds, with the last interval's own length.
    pub fn duration(&self) -> Option<f64> {
        Some(self.moments.last()?.time + self.step?)
    }

    /// The seconds that each value of the weekly percentiles stands for.
    pub fn short_time(&self) -> Option<f64> {
        self.step.map(|step| step.max(SHORT_TIME))
    }

    pub(super) fn describe(&self, percentile: Option<f64>, notes: &mut Notes) {
        let (chosen, count) = (&self.moments[self.chosen], self.moments.len());
        let over = self.step.map_or(String::new(), |step| {
            format!(" over {}", span(self.demand_rows as f64 * step))
        });
        notes.choose(format!(
            "Demand current: {} A rms, the log's highest fundamental{over}",
            significant(self.demand_current, 4)
        ));
        notes.choose(choice(
            &format!("the interval at {}", chosen.stamp),
            count,
            percentile,
        ));
        if let Some(duration) = self.duration().filter(|duration| *duration < 0.99 * WEEK) {
            notes.warn(format!(
                "The log covers {}. IEEE 519 judges a week, against the mean of twelve months' highest demands.",
                span(duration)
            ));
        }
        if let Some(step) = self.step.filter(|step| *step > 1.01 * SHORT_TIME) {
            notes.warn(format!(
                "Intervals of {} hide peaks that the 10-minute values of IEEE 519 would show.",
                span(step)
            ));
        }
    }
}

impl Moment {
    fn of(interval: &Interval, origin: f64) -> Self {
        let highest = |of: &dyn Fn(usize) -> f32| f64::from((0..3).map(of).fold(0.0, f32::max));
        let (current, voltage) = (&interval.current, &interval.voltage);
        let thd = || highest(&|phase| 100.0 * size(voltage, None, phase) / voltage[1][phase]);
        Self {
            stamp: interval.stamp.clone(),
            time: interval.time - origin,
            fundamental: f64::from(current[1].iter().sum::<f32>()) / 3.0,
            harmonic_current: highest(&|phase| size(current, None, phase)),
            voltage_thd_percent: (voltage.len() > 2).then(thd).filter(|thd| thd.is_finite()),
        }
    }
}

/// Says which of `count` spectra was taken, and why.
pub(super) fn choice(which: &str, count: usize, percentile: Option<f64>) -> Note {
    let start = format!("Spectrum: {which}, whose harmonic current is");
    match percentile {
        None => Note::Worst(format!("{start} the highest of {count}")),
        Some(percent) => format!("{start} not exceeded in {percent} % of {count}").into(),
    }
}

/// The place of the lowest value that so many percent of the values do not exceed.
pub(super) fn place_at(values: &[f64], percent: f64) -> usize {
    let rank = (percent * values.len() as f64 / 100.0 - 1e-9).ceil() as usize;
    let mut sorted = values.to_vec();
    let (_, value, _) =
        sorted.select_nth_unstable_by(rank.clamp(1, values.len()) - 1, f64::total_cmp);
    values.iter().position(|it| it == value).unwrap_or(0)
}

/// A length of time in its usual unit.
pub fn span(seconds: f64) -> String {
    let (size, unit) = match seconds {
        ..60.0 => (1.0, "s"),
        ..7200.0 => (60.0, "min"),
        ..172_800.0 => (3600.0, "h"),
        _ => (DAY, "days"),
    };
    format!("{} {unit}", significant(seconds / size, 3))
}

/// The rms of one order, or of all from 2.
fn size(levels: &[[f32; 3]], order: Option<usize>, phase: usize) -> f32 {
    match order {
        Some(order) => levels[order][phase],
        None => levels[2..]
            .iter()
            .map(|it| it[phase].powi(2))
            .sum::<f32>()
            .sqrt(),
    }
}

fn highest_mean(moments: &[Moment], rows: usize) -> f64 {
    let mut sum: f64 = moments[..rows].iter().map(|it| it.fundamental).sum();
    let mut highest = sum;
    for (leaving, entering) in moments.iter().zip(&moments[rows..]) {
        sum += entering.fundamental - leaving.fundamental;
        highest = highest.max(sum);
    }
    highest / rows as f64
}

/// Of the total and of each order, in the `levels` of each interval times their `factors`.
fn percentiles(
    intervals: &[&Interval],
    step: Option<f64>,
    levels: impl Fn(&Interval) -> &[[f32; 3]],
    factors: impl Fn(&[[f32; 3]]) -> [f32; 3],
) -> Vec<Percentiles> {
    let Some(first) = intervals.first() else {
        return Vec::new();
    };
    let weeks = windows(intervals, step, SHORT_TIME, WEEK);
    let is_fine = step.is_some_and(|step| step <= 1.01 * VERY_SHORT_TIME);
    let days = is_fine.then(|| windows(intervals, step, VERY_SHORT_TIME, DAY));
    let of_order = |order: Option<usize>| {
        let phases = |it: &&Interval| {
            let (levels, factors) = (levels(it), factors(levels(it)));
            [0, 1, 2].map(|phase| size(levels, order, phase) * factors[phase])
        };
        let values: Vec<_> = intervals.iter().map(phases).collect();
        Percentiles {
            order,
            weekly_95th: highest_percentile(&values, &weeks, 95.0),
            weekly_99th: highest_percentile(&values, &weeks, 99.0),
            daily_99th: days
                .as_ref()
                .map(|days| highest_percentile(&values, days, 99.0)),
            highest: values
                .as_flattened()
                .iter()
                .copied()
                .fold(0.0, f32::max)
                .into(),
        }
    };
    let orders = (2..levels(first).len()).map(Some);
    [None].into_iter().chain(orders).map(of_order).collect()
}

/// The rows of each window of `length` seconds, for each `period`. What is left over after the
/// last whole period belongs to that.
fn windows(
    intervals: &[&Interval],
    step: Option<f64>,
    length: f64,
    period: f64,
) -> Vec<Vec<Range<usize>>> {
    let Some(step) = step else {
        return vec![(0..intervals.len()).map(|row| row..row + 1).collect()];
    };
    let middle = |row: usize| intervals[row].time - intervals[0].time + step / 2.0;
    let count = |row: usize, size: f64| (middle(row) / size).floor();
    // A period that lacks a hundredth is whole.
    let whole_periods = (middle(intervals.len() - 1) / period + 0.01).floor();
    let period_of = |row: &usize| count(*row, period).min(whole_periods - 1.0);
    let same_period = |a: &usize, b: &usize| period_of(a) == period_of(b);
    let rows = Vec::from_iter(0..intervals.len());
    let same_window = |a: &usize, b: &usize| count(*a, length) == count(*b, length);
    let of_period = |rows: &[usize]| {
        rows.chunk_by(same_window)
            .map(|it| it[0]..it[0] + it.len())
            .collect()
    };
    rows.chunk_by(same_period).map(of_period).collect()
}

/// Each window's value is the rms of its rows, as IEC 61000-4-30 aggregates them.
fn highest_percentile(values: &[[f32; 3]], periods: &[Vec<Range<usize>>], percent: f64) -> f64 {
    let of = |windows: &Vec<Range<usize>>, phase: usize| {
        let rms = |rows: &Range<usize>| {
            let squares = values[rows.clone()]
                .iter()
                .map(|it| f64::from(it[phase]).powi(2));
            (squares.sum::<f64>() / rows.len() as f64).sqrt()
        };
        let aggregated: Vec<_> = windows.iter().map(rms).collect();
        aggregated[place_at(&aggregated, percent)]
    };
    let all = periods
        .iter()
        .flat_map(|windows| [0, 1, 2].map(|phase| of(windows, phase)));
    all.fold(0.0, f64::max)
}

//! What a log shows as a whole: the demand current, and the percentiles that the standards judge.

mod intervals;
mod percentiles;

use saf_measure::rounding::significant;
use saf_measure::standard::Statistic;

use super::notes::{Note, Notes};
use super::spelling::OptionName;
pub use intervals::{Cause, Interval, LeftOut, Levels};
use percentiles::{DAY, Periods, SHORT_TIME, VERY_SHORT_TIME, WEEK};
pub use percentiles::{Percentiles, place_at};

const DEMAND_TIME: f64 = 900.0;
/// A week or a day is covered if sound rows fill this share of it.
const LEAST_COVERED: f64 = 0.9;

#[derive(Clone, Debug)]
pub struct Survey {
    pub(crate) intervals: Vec<Interval>,
    /// Those with harmonics, each with its time.
    voltages: Vec<(f64, Levels)>,
    pub moments: Vec<Moment>,
    pub left_out: Vec<LeftOut>,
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

impl Survey {
    /// `intervals` are in the order of time, and there is at least one.
    pub(super) fn of(
        intervals: Vec<Interval>,
        mut voltages: Vec<(f64, Levels)>,
        mut left_out: Vec<LeftOut>,
        step: Option<f64>,
        percentile: Option<f64>,
    ) -> Self {
        let origin = intervals[0].time;
        voltages.retain(|it| it.1.has_harmonics());
        left_out.iter_mut().for_each(|it| it.time -= origin);
        let moments = Vec::from_iter(intervals.iter().map(|it| Moment::of(it, origin)));
        let harmonic_currents: Vec<_> = moments.iter().map(|it| it.harmonic_current).collect();
        let demand_rows = step
            .map_or(1, |step| (1.001 * DEMAND_TIME / step) as usize)
            .clamp(1, moments.len());
        Self {
            step,
            worst: place_at(&harmonic_currents, 100.0),
            chosen: place_at(&harmonic_currents, percentile.unwrap_or(100.0)),
            demand_current: highest_mean(&moments, demand_rows),
            demand_rows,
            current: percentiles(&currents(&intervals), step, |_, it| it),
            voltage: percentiles(&borrowed(&voltages), step, Levels::percent),
            moments,
            left_out,
            intervals,
            voltages,
        }
    }

    /// In %, of the orders up to the `highest`.
    pub fn voltage_thd(&self, highest: usize) -> Option<Percentiles> {
        let rows = borrowed(&self.voltages);
        let values = Vec::from_iter(
            rows.iter()
                .map(|(_, it)| it.percent(it.harmonics(2..=highest))),
        );
        Some(periods(&rows, self.step)?.percentiles(None, &values))
    }

    /// The usual fundamental, in V rms between the lines.
    pub fn line_voltage(&self) -> Option<f64> {
        let rows = self.intervals.iter().filter_map(|it| it.voltage.as_ref());
        let values = Vec::from_iter(
            rows.map(|it| f64::from(it.orders[1].iter().sum::<f32>()) / 3_f64.sqrt()),
        );
        (!values.is_empty()).then(|| values[place_at(&values, 50.0)])
    }

    /// For each statistic, the current that has it in every order. Where the orders' peaks come at
    /// different times, all are raised so that the total has it too. The fundamental is the chosen interval's.
    pub(super) fn envelopes(&self) -> impl Iterator<Item = (Statistic, Levels)> {
        Statistic::ALL.into_iter().filter_map(|statistic| {
            let phases = |it: &Percentiles| Some(it.phases(statistic)?.map(|it| it as f32));
            let mut levels = self.intervals[self.chosen].current.clone();
            levels.unlisted = phases(&self.current[0])?;
            if levels.has_orders() {
                let total = std::mem::take(&mut levels.unlisted);
                levels
                    .orders
                    .splice(2.., self.current[1..].iter().filter_map(phases));
                let listed = levels.total();
                for sizes in &mut levels.orders[2..] {
                    *sizes = [0, 1, 2].map(|k| {
                        sizes[k]
                            * if listed[k] > 0.0 {
                                (total[k] / listed[k]).max(1.0)
                            } else {
                                0.0
                            }
                    });
                }
            }
            Some((statistic, levels))
        })
    }

    /// In seconds, with the last interval's own length.
    pub fn duration(&self) -> Option<f64> {
        Some(self.moments.last()?.time + self.step?)
    }

    /// The seconds that each value of the weekly percentiles stands for.
    pub fn short_time(&self) -> Option<f64> {
        self.step.map(|step| step.max(SHORT_TIME))
    }

    /// Why a statistic of the voltage or the current is not the one that the standards mean, if it is not.
    pub fn shortcoming(&self, statistic: Statistic, is_voltage: bool) -> Option<String> {
        let Some(step) = self.step else {
            return Some("the log does not show how long its rows are".into());
        };
        let (window, period, name) = match statistic {
            Statistic::DailyP99 => (VERY_SHORT_TIME, DAY, "a day"),
            _ => (SHORT_TIME, WEEK, "a week"),
        };
        let rows = if is_voltage {
            borrowed(&self.voltages)
        } else {
            currents(&self.intervals)
        };
        let covered =
            periods(&rows, self.step).map_or(0, |it| it.fewest_rows(statistic)) as f64 * step;
        if step > 1.01 * window {
            return Some(format!(
                "rows of {} are too coarse for values of {}",
                span(step),
                span(window)
            ));
        }
        (covered < LEAST_COVERED * period || self.duration() < Some(0.99 * period))
            .then(|| format!("{} of sound rows are too short for {name}", span(covered)))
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
        let highest = |phases: [f32; 3]| f64::from(phases.into_iter().fold(0.0, f32::max));
        Self {
            stamp: interval.stamp.clone(),
            time: interval.time - origin,
            fundamental: f64::from(interval.current.orders[1].iter().sum::<f32>()) / 3.0,
            harmonic_current: highest(interval.current.total()),
            voltage_thd_percent: (interval.voltage.as_ref().filter(|it| it.has_harmonics()))
                .map(|it| highest(it.percent(it.total()))),
        }
    }
}

/// Says which of `count` spectra was taken, and why.
pub(super) fn choice(which: &str, count: usize, percentile: Option<f64>) -> Note {
    let start = format!("Spectrum: {which}, whose harmonic current is");
    match percentile {
        None => Note::Unless(
            format!("{start} the highest of {count}"),
            OptionName::Percentile,
            "",
        ),
        Some(percent) => format!("{start} not exceeded in {percent} % of {count}").into(),
    }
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

fn highest_mean(moments: &[Moment], rows: usize) -> f64 {
    let mut sum: f64 = moments[..rows].iter().map(|it| it.fundamental).sum();
    let mut highest = sum;
    for (leaving, entering) in moments.iter().zip(&moments[rows..]) {
        sum += entering.fundamental - leaving.fundamental;
        highest = highest.max(sum);
    }
    highest / rows as f64
}

/// Each with its time.
fn currents(intervals: &[Interval]) -> Vec<(f64, &Levels)> {
    intervals.iter().map(|it| (it.time, &it.current)).collect()
}

fn borrowed(rows: &[(f64, Levels)]) -> Vec<(f64, &Levels)> {
    rows.iter().map(|it| (it.0, &it.1)).collect()
}

fn periods(rows: &[(f64, &Levels)], step: Option<f64>) -> Option<Periods> {
    (!rows.is_empty()).then(|| Periods::new(&Vec::from_iter(rows.iter().map(|it| it.0)), step))
}

/// Of the total and of each order, with each row's sizes `in_unit`.
fn percentiles(
    rows: &[(f64, &Levels)],
    step: Option<f64>,
    in_unit: fn(&Levels, [f32; 3]) -> [f32; 3],
) -> Vec<Percentiles> {
    let Some(periods) = periods(rows, step) else {
        return Vec::new();
    };
    let of_order = |order: Option<usize>| {
        let sizes = |it: &Levels| {
            in_unit(
                it,
                order.map_or_else(|| it.total(), |order| it.orders[order]),
            )
        };
        periods.percentiles(order, &Vec::from_iter(rows.iter().map(|it| sizes(it.1))))
    };
    let orders = (2..rows[0].1.orders.len()).map(Some);
    [None].into_iter().chain(orders).map(of_order).collect()
}

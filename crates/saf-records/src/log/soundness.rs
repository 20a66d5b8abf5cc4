//! Which of a log's rows count, and which stand out.

use saf_measure::rounding::significant;

use super::levels::Column;
use super::signal::Signal;
use crate::fault::FileFault;
use crate::notes::{Note, Notes};
use crate::spelling::OptionName;
use crate::survey::{Cause, Interval, LeftOut, Levels, place_at};

/// A voltage is out in a row where a phase is below this share of its usual level.
const LOW_VOLTAGE: f32 = 0.75;
/// The supply was off if a phase's current is then below the first share of its own. Without voltages, all must be below the second.
const LOW_CURRENT: (f32, f32) = (0.05, 0.002);
/// The orders are incomplete in a row where they make less than this share of the THD.
const LEAST_LISTED: f32 = 0.9;
/// The usual level is this percentile, since a log may be dead for most of its time.
const USUAL: f64 = 95.0;
/// A value is an outlier if it is this many times that of all but a hundredth of the rows, of at least so many.
const OUTLIER: (f64, usize) = (1.3, 10);

/// The rows that count, in the order of time.
pub struct Sound {
    /// Each one's place among all rows.
    pub rows: Vec<usize>,
    pub intervals: Vec<Interval>,
    pub left_out: Vec<LeftOut>,
    /// Each with its time, also of the rows that lack only the current.
    pub voltages: Vec<(f64, Levels)>,
}

impl Sound {
    pub fn of(
        (stamps, times): (&[String], &[f64]),
        [current, voltage]: [&Signal; 2],
        flags: &[Column],
        notes: &mut Notes,
    ) -> Result<Self, FileFault> {
        let mut order = Vec::from_iter(0..times.len());
        order.sort_by(|a, b| times[*a].total_cmp(&times[*b]));
        let currents = Vec::from_iter(
            order
                .iter()
                .map(|&row| current.levels(row).filter(|_| current.has_harmonics(row))),
        );
        let voltages = Vec::from_iter(order.iter().map(|&row| voltage.levels(row)));
        let (usual_current, usual_voltage) = (usual(&currents), usual(&voltages));
        let mut own = Self {
            rows: Vec::new(),
            intervals: Vec::new(),
            left_out: Vec::new(),
            voltages: Vec::new(),
        };
        let (usual_voltage, mut without_voltage) =
            (usual_voltage.into_iter().fold(0.0, f32::max), 0);
        for ((row, current), mut voltage) in order.into_iter().zip(currents).zip(voltages) {
            let is_out = voltage
                .take_if(|it| {
                    it.orders[1]
                        .iter()
                        .any(|it| *it <= LOW_VOLTAGE * usual_voltage)
                })
                .is_some();
            let is_below = |k: usize, share: f32| {
                current
                    .as_ref()
                    .map(|it| it.orders[1][k] < share * usual_current[k])
            };
            let is_off = match is_out {
                true => (0..3).any(|k| is_below(k, LOW_CURRENT.0) != Some(false)),
                false => {
                    voltage.is_none() && (0..3).all(|k| is_below(k, LOW_CURRENT.1) == Some(true))
                }
            };
            let is_flagged = flags
                .iter()
                .any(|it| (0..3).any(|phase| it.at(row, 1, phase) == Some(1.0)));
            let (stamp, time) = (stamps[row].clone(), times[row]);
            own.voltages
                .extend(voltage.clone().filter(|_| !is_flagged).map(|it| (time, it)));
            let cause = match current {
                _ if is_off => Cause::Outage,
                _ if is_flagged => Cause::Flagged,
                None => Cause::NoValues,
                Some(current) => {
                    without_voltage += usize::from(is_out);
                    own.rows.push(row);
                    own.intervals.push(Interval {
                        stamp,
                        time,
                        current,
                        voltage,
                    });
                    continue;
                }
            };
            own.left_out.push(LeftOut { stamp, time, cause });
        }
        if own.rows.is_empty() {
            return Err(FileFault::NoIntervals);
        }
        if without_voltage > 0 && usual_voltage > 0.0 {
            notes.warn(format!("In {without_voltage} of {} rows a voltage is low while the currents flow, as with a loose lead. They count only for the current.", times.len()));
        }
        own.describe(current, notes);
        Ok(own)
    }

    fn describe(&self, current: &Signal, notes: &mut Notes) {
        let all = self.rows.len() + self.left_out.len();
        for cause in Cause::ALL {
            let mut rows = self.left_out.iter().filter(|it| it.cause == cause);
            if let Some(first) = rows.next() {
                notes.warn(format!(
                    "{} of {all} rows {}, and are left out. The first is at {}.",
                    1 + rows.count(),
                    cause.words(),
                    first.stamp
                ));
            }
        }
        let is_short = |it: &Levels| {
            it.has_orders()
                && (0..3).any(|k| {
                    it.unlisted[k].powi(2) > (1.0 - LEAST_LISTED.powi(2)) * it.total()[k].powi(2)
                })
        };
        for (noun, count) in [
            (
                "current",
                self.intervals
                    .iter()
                    .filter(|it| is_short(&it.current))
                    .count(),
            ),
            (
                "voltage",
                self.voltages.iter().filter(|it| is_short(&it.1)).count(),
            ),
        ] {
            if count > 0 {
                notes.warn(format!("In {count} of {all} rows the orders of the {noun} fall short of its logged THD by more than a tenth. The percentiles of the total follow that THD, but a spectrum lacks the rest."));
            }
        }
        if let Some(incomplete @ 1..) = current
            .logged
            .orders
            .as_ref()
            .map(|it| it.count_incomplete(&self.rows))
        {
            notes.warn(format!("{incomplete} of {all} rows lack some of the current's orders, which count as 0 there."));
        }
    }
}

/// Of the fundamental in each phase.
fn usual(rows: &[Option<Levels>]) -> [f32; 3] {
    [0, 1, 2].map(|phase| {
        let values = Vec::from_iter(
            rows.iter()
                .flatten()
                .map(|it| f64::from(it.orders[1][phase])),
        );
        if values.is_empty() {
            0.0
        } else {
            values[place_at(&values, USUAL)] as f32
        }
    })
}

/// What the rest of the `values` stay within, if the one at this place stands out from them.
pub fn usual_beside(values: &[f64], place: usize) -> Option<f64> {
    let percent = 99_f64.min(100.0 * (1.0 - 1.0 / values.len() as f64));
    let rest = values[place_at(values, percent)];
    (values.len() >= OUTLIER.1 && values[place] > OUTLIER.0 * rest).then_some(rest)
}

/// Warns if the interval of the spectrum, at this place, is an outlier in `what` these currents are.
pub fn warn_of_outlier(what: &str, currents: &[f64], place: usize, notes: &mut Notes) {
    if let Some(rest) = usual_beside(currents, place) {
        let [own, rest] = [currents[place], rest].map(|it| significant(it, 3));
        let sentence = format!(
            "The spectrum is that of an outlier, with {own} A rms of {what} where nearly all other rows stay within {rest} A. It sets a filter's rating"
        );
        notes.warn(Note::Unless(sentence, OptionName::Percentile, "99"));
    }
}

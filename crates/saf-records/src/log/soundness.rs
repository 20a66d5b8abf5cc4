//! Which of a log's rows count, and which stand out.

use saf_measure::rounding::significant;

use super::levels::Column;
use super::signal::Signal;
use crate::fault::FileFault;
use crate::notes::{Note, Notes};
use crate::spelling::OptionName;
use crate::survey::{Cause, Interval, LeftOut, Levels, place_at};

/// The supply was off in a row whose voltage is below this share of the usual one, in any phase.
const OUTAGE_VOLTAGE: f32 = 0.75;
/// Without voltages, the same for the current in all phases.
const OUTAGE_CURRENT: f32 = 0.01;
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
        };
        for ((row, current), voltage) in order.into_iter().zip(currents).zip(voltages) {
            let is_off = match (&voltage, &current) {
                (Some(it), _) => {
                    (0..3).any(|k| it.orders[1][k] < OUTAGE_VOLTAGE * usual_voltage[k])
                }
                (None, Some(it)) => {
                    (0..3).all(|k| it.orders[1][k] < OUTAGE_CURRENT * usual_current[k])
                }
                (None, None) => false,
            };
            let is_flagged = flags
                .iter()
                .any(|it| (0..3).any(|phase| it.at(row, 1, phase) == Some(1.0)));
            let (stamp, time) = (stamps[row].clone(), times[row]);
            let cause = match current {
                _ if is_off => Cause::Outage,
                _ if is_flagged => Cause::Flagged,
                None => Cause::NoValues,
                Some(current) => {
                    own.rows.push(row);
                    own.intervals.push(Interval {
                        stamp,
                        time,
                        current,
                        voltage: voltage.filter(|it| !it.orders[1].contains(&0.0)),
                    });
                    continue;
                }
            };
            own.left_out.push(LeftOut { stamp, time, cause });
        }
        if own.rows.is_empty() {
            return Err(FileFault::NoIntervals);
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

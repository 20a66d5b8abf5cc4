//! A bound on the noise in the phasors, read off the spectrometer's quiet lines in each period.
//!
//! Noise fills all lines alike, while the site answers in only some.

use super::spectrometer::{Axes, MOST_LINES, difference, square};
use crate::settings::Ratings;

/// The bound over the lines' lower quartile, in power. For white noise that is four times the mean,
/// which a fit over several periods all but never reaches.
const MARGIN: f64 = 8.0;
/// In shares of the rating: a change of this size is always evidence, since a start or a clipped
/// oscillation fills all lines too. It is three times the bound that typical sensors give.
const CEILING: f64 = 1e-3;
/// In shares of the rating: the step of an 18-bit converter. What ideal sensors show below it is
/// mostly leakage from the fundamental.
const FLOOR: f64 = 5e-6;

/// The largest square that noise gives a phasor's change.
#[derive(Clone, Copy, Debug)]
pub struct NoiseBound {
    /// In A².
    pub current: f64,
    /// In V².
    pub voltage: f64,
    /// Whether the current's has reached its ceiling.
    pub fills_all_lines: bool,
}

impl NoiseBound {
    /// Takes each line's sensed current, voltage and filter current in two periods.
    pub fn of(lines: impl Iterator<Item = [[Axes; 3]; 2]>, ratings: &Ratings) -> Self {
        let (mut currents, mut voltages, mut count) = ([0.0; MOST_LINES], [0.0; MOST_LINES], 0);
        for [before, now] in lines {
            currents[count] = square(difference(now[0], before[0]));
            voltages[count] = square(difference(now[1], before[1]));
            count += 1;
        }
        let current = bound(&mut currents[..count], ratings.current_limit);
        Self {
            current,
            fills_all_lines: current >= (CEILING * ratings.current_limit).powi(2),
            voltage: bound(&mut voltages[..count], ratings.mains_amplitude),
        }
    }
}

fn bound(squares: &mut [f64], rating: f64) -> f64 {
    let (_, quartile, _) = squares.select_nth_unstable_by(squares.len() / 4, f64::total_cmp);
    (MARGIN * *quartile).min((CEILING * rating).powi(2)) + (FLOOR * rating).powi(2)
}

//! The last line of defence: finds an oscillation that the filter itself feeds.
//!
//! A load's distortion can be as large and grow as fast. What tells them apart is the source: in an
//! oscillation the filter gives out the power, and both the grid and the loads take it.

use std::f64::consts::TAU;

use super::spectrometer::{Axes, difference, product, square};
use crate::settings::Ratings;

/// A line has the level 1, and matters, from this share of the current limit or of the mains' voltage.
const NOTABLE_CURRENT: f64 = 0.02;
const NOTABLE_VOLTAGE: f64 = 0.01;
/// A line that rises by this factor is growing, and it is followed from this far below the level 1.
const GROWTH: f64 = 2.0;
/// A period adds at most this factor, since a load's step is no growth.
const MOST_GROWTH_PER_PERIOD: f64 = 1.15;
/// In periods: growth must outlast the few that the estimates need to cure it.
const GROWING_PERIODS: usize = 8;
/// A line that keeps this share of itself is not dying away.
const SUSTAINED: f64 = 0.95;
/// A limit cycle cannot grow. It counts from this level, in so many periods more than not.
const LIMIT_CYCLE_LEVEL: f64 = 3.0;
const LIMIT_CYCLE_PERIODS: usize = 10;
/// A line whose voltage changes by this share in a period holds a tone beside its order.
const OFF_ORDER: f64 = 0.3;
/// Power below this share of the apparent power has no certain direction.
const UNCERTAIN_POWER: f64 = 0.05;
/// Below this share of the rated impedance there is no voltage to judge by.
const STIFF: f64 = 0.01;
/// The filter is then the source if the mains carry this many times the load's current.
const STIFF_AMPLIFICATION: f64 = 2.0;
/// Beside an order and at a limit, this many times is proof enough.
const OFF_ORDER_AMPLIFICATION: f64 = 1.3;
/// It is not if the filter takes in this share of the apparent power, as from the mains' interharmonic.
const ABSORBED_POWER: f64 = 0.3;
/// A limit makes harmonics of its own. They are no oscillation while the linear loop's error has less
/// than this share of their power: half their amplitude.
const LEAST_LINEAR_ERROR: f64 = 0.25;

/// Watches one line of the spectrometer.
#[derive(Clone, Debug, Default)]
pub struct OscillationDetector {
    /// The periods for which the filter has fed the line.
    pub fed_periods: usize,
    /// The factor by which the level has grown in them.
    pub growth: f64,
    /// The sensed current at their start, over the current limit.
    pub first_current: f64,
    pub level: f64,
    pub mean_level: f64,
    pub limit_cycle_periods: usize,
}

impl OscillationDetector {
    /// Takes the sensed current, the voltage and the filter's current of two periods. Returns whether
    /// they prove an oscillation. At a limit, `unlimited_power` is the mean square of the linear
    /// loop's own error.
    pub fn detects(
        &mut self,
        [before, now]: [[Axes; 3]; 2],
        unlimited_power: Option<f64>,
        ratings: &Ratings,
    ) -> bool {
        let [sensed, voltage, _] = now;
        let current = square(sensed).sqrt() / ratings.current_limit;
        let volts = square(voltage).sqrt() / ratings.mains_amplitude;
        let level = (current / NOTABLE_CURRENT).max(volts / NOTABLE_VOLTAGE);
        let is_stiff = volts < STIFF * current;
        // The load's own harmonic can hide an oscillation beside it, but drops out of the changes.
        let changes = [0, 1, 2].map(|k| difference(now[k], before[k]));
        let is_off_order = square(changes[1]) > OFF_ORDER.powi(2) * square(voltage);
        let is_clipping =
            unlimited_power.is_some_and(|it| it < LEAST_LINEAR_ERROR * square(sensed));
        let is_fed = match (is_stiff, is_off_order) {
            (true, _) => outweighs_load(now, STIFF_AMPLIFICATION) && !is_clipping,
            (false, false) => is_fed_by_filter(now) && !is_clipping,
            (false, true) => is_fed_by_filter(now) || is_fed_by_filter(changes),
        };
        let change = level / std::mem::replace(&mut self.level, level).max(f64::MIN_POSITIVE);
        let grows = self.follow_growth(is_fed && level > 1.0 / GROWTH, change, current);
        let is_limit_cycle = self.follow_limit_cycle(match is_stiff {
            true => is_fed && level > 1.0,
            false => {
                (unlimited_power.is_some() && level > LIMIT_CYCLE_LEVEL)
                    && (is_fed || is_off_order && is_amplified(changes))
            }
        });
        grows && level > 1.0 || is_limit_cycle
    }

    /// Whether it has grown for long enough. `change` is the level's factor since the last period.
    fn follow_growth(&mut self, is_fed: bool, change: f64, current: f64) -> bool {
        if self.fed_periods == 0 {
            (self.growth, self.first_current) = (1.0, current);
        }
        self.growth = (self.growth * change.min(MOST_GROWTH_PER_PERIOD)).min(2.0 * GROWTH);
        let goes_on = is_fed && change > SUSTAINED;
        self.fed_periods = match goes_on {
            true => (self.fed_periods + 1).min(2 * GROWING_PERIODS),
            false => self.fed_periods.saturating_sub(2),
        };
        // A voltage that rises while the current falls is the mains' own distortion, laid bare.
        let has_grown = self.growth > GROWTH && current > self.first_current;
        goes_on && self.fed_periods >= GROWING_PERIODS && has_grown
    }

    /// Whether a limit has held it for long enough. Such an oscillation comes and goes.
    fn follow_limit_cycle(&mut self, is_fed: bool) -> bool {
        self.mean_level += (self.level - self.mean_level) / LIMIT_CYCLE_PERIODS as f64;
        self.limit_cycle_periods = match is_fed {
            true => (self.limit_cycle_periods + 1).min(LIMIT_CYCLE_PERIODS),
            false => self.limit_cycle_periods.saturating_sub(1),
        };
        self.limit_cycle_periods == LIMIT_CYCLE_PERIODS && self.level > SUSTAINED * self.mean_level
    }
}

fn is_fed_by_filter([sensed, voltage, filter]: [Axes; 3]) -> bool {
    let taken = |current: Axes| product(voltage, current).re;
    let uncertain = UNCERTAIN_POWER * (square(voltage) * square(sensed)).sqrt();
    taken(filter) < 0.0
        && taken(sensed) < uncertain
        && taken(difference(sensed, filter)) > -uncertain
}

fn outweighs_load([sensed, _, filter]: [Axes; 3], factor: f64) -> bool {
    square(sensed) > factor.powi(2) * square(difference(sensed, filter))
}

/// Several tones in one line blur the direction of the power, and so does a drive that turns one
/// frequency into another.
fn is_amplified(signals @ [_, voltage, filter]: [Axes; 3]) -> bool {
    let apparent = (square(voltage) * square(filter)).sqrt();
    outweighs_load(signals, OFF_ORDER_AMPLIFICATION)
        && product(voltage, filter).re < ABSORBED_POWER * apparent
}

/// How far an oscillation lies from its line, in orders, by how its phasors turn in a period.
pub fn offset(before: [Axes; 3], now: [Axes; 3]) -> f64 {
    let [.., filter_before] = before;
    let [.., filter] = now;
    product(filter, filter_before).arg() / TAU
}

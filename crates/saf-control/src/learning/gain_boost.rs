//! When the resonators' gains are boosted: after a change of the load, for as long as that pays.
//!
//! Fast resonators amplify what lies between the orders, so in steady state they are slow.

use crate::settings::CurrentSettings;
use saf_signal::period_window::{PeriodMean, SECTORS};
use saf_signal::space_vector::Complex;

/// The load has changed if the error differs from that of a period before by this many times as
/// much as it did in the last few periods, which noise and a flickering load do not reach.
const JUMP: f64 = 3.0;
const REMEMBERED_PERIODS: usize = 2;
/// In shares of the current limit: a smaller change is not worth a boost.
const LEAST_CHANGE: f64 = 0.005;
/// In periods: by then even the slowest orders have settled. Even orders halve the rates, and so
/// double this.
const MOST_PERIODS: usize = 6;
/// In periods: how long a boost that was not allowed stays due. After that the steady gains are there.
const WAITING_PERIODS: usize = 8;

#[derive(Clone, Debug, Default)]
pub struct BoostState {
    pub error: PeriodMean<Complex>,
    /// The square of the error's largest change in each period, from the open one back.
    pub changes: [f64; 1 + REMEMBERED_PERIODS],
    /// The square of the largest error in the open period.
    pub largest_error: f64,
    /// Of the open period. A boost starts a new one.
    pub sectors: usize,
    /// The periods that the boost has lasted, with the open one; 0 without one.
    pub periods: usize,
    /// 1 in a boost. It falls to 0 over a period, since a step in the gains would jolt the resonators.
    pub level: f64,
    /// The sectors for which a boost that was not allowed is still due.
    pub waiting: usize,
}

impl BoostState {
    /// With a boost due, however small the load is.
    pub fn at_start() -> Self {
        Self {
            waiting: WAITING_PERIODS * SECTORS,
            ..Self::default()
        }
    }

    /// Eases off after a boost, by a tick of so many `turns` of the mains.
    pub fn ease_off(&mut self, turns: impl FnOnce() -> f64) {
        if self.level > 0.0 && self.periods == 0 {
            self.level = (self.level - turns()).max(0.0);
        }
    }

    /// Takes the error's change since a period ago. Returns whether a boost starts. One that is not
    /// allowed waits, since a sag soon passes.
    pub fn close_sector(
        &mut self,
        change: Complex,
        settings: &CurrentSettings,
        is_allowed: bool,
    ) -> bool {
        let usual = self.changes[1..].iter().copied().fold(0.0, f64::max);
        let threshold =
            JUMP * JUMP * usual + (LEAST_CHANGE * settings.ratings.current_limit).powi(2);
        let has_jumped = self.periods == 0 && change.norm_sqr() > threshold;
        let starts = is_allowed && (has_jumped || self.waiting > 0);
        self.waiting = self.waiting.saturating_sub(1);
        if starts {
            (self.periods, self.level, self.sectors, self.waiting) = (1, 1.0, 0, 0);
        } else if !is_allowed && (has_jumped || self.periods > 0) {
            (self.periods, self.level, self.waiting) = (0, 0.0, WAITING_PERIODS * SECTORS);
        }
        self.changes[0] = self.changes[0].max(change.norm_sqr());
        self.largest_error = self.largest_error.max(self.error.newest().norm_sqr());
        self.sectors += 1;
        if self.sectors >= SECTORS {
            self.close_period(MOST_PERIODS << u8::from(settings.orders.has_even()));
        }
        starts
    }

    fn close_period(&mut self, most_periods: usize) {
        let [newest, before, ..] = self.changes;
        let pays = match self.periods {
            periods if periods == 0 || periods >= most_periods => false,
            1 => true,
            // The second period shows the first one's error going away.
            2 => newest < 2.0 * before,
            _ => newest < 0.5 * before,
        };
        if self.periods > 0 && !pays {
            // Slowing down changes what was not chosen, which must not start the next boost.
            self.changes[0] = newest.max(self.largest_error / (JUMP * JUMP));
        }
        self.periods = if pays { self.periods + 1 } else { 0 };
        self.changes.rotate_right(1);
        (self.changes[0], self.largest_error, self.sectors) = (0.0, 0.0, 0);
    }
}

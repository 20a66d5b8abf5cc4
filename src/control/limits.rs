//! Shares out the current and the voltage when they do not suffice for all that is wanted.
//!
//! The DC link comes first. The other two demands are each scaled by one factor, held over a
//! period, since cutting peaks would make new harmonics.

use crate::signal::period_window::{PeriodMinimum, SectorStep};
use crate::signal::space_vector::{Complex, Phases, peak, phases_with_zero, to_phases};

/// What limits the filter at one tick.
#[derive(Clone, Copy, Debug, Default)]
pub struct Saturation {
    pub voltage: bool,
    pub current: bool,
    pub link: bool,
    /// The gates must be off at once, for this sample period.
    pub surge: bool,
}

impl Saturation {
    /// The value of the `saturation` output.
    pub fn code(self) -> u8 {
        u8::from(self.voltage) + 2 * u8::from(self.current) + 4 * u8::from(self.link)
    }
}

/// The parts of the wanted filter current.
#[derive(Clone, Copy, Debug)]
pub struct CurrentComponents {
    pub active: Complex,
    pub reactive: Complex,
    /// Harmonics and unbalance.
    pub distortion: Complex,
    /// What a fourth leg has already put into each phase.
    pub zero: f64,
}

#[derive(Clone, Debug)]
pub struct Limiter {
    current_limit: f64,
    reactive_priority: bool,
}

/// How much is served of the demand with priority, and of the other.
#[derive(Clone, Debug, Default)]
pub struct Shares {
    pub first: PeriodMinimum,
    pub second: PeriodMinimum,
}

impl Limiter {
    pub fn new(current_limit: f64, reactive_priority: bool) -> Self {
        Self {
            current_limit,
            reactive_priority,
        }
    }

    pub fn has_reactive_priority(&self) -> bool {
        self.reactive_priority
    }

    /// How much of the harmonics and the unbalance is served.
    #[inline]
    pub fn distortion_share(&self, shares: &Shares) -> f64 {
        match self.reactive_priority {
            true => shares.second.least(),
            false => shares.first.least(),
        }
    }

    /// The current to aim at, and whether a demand was cut.
    #[inline(always)]
    pub fn apportion(
        &self,
        shares: &mut Shares,
        wanted: CurrentComponents,
        advance: SectorStep,
    ) -> (Complex, bool) {
        let CurrentComponents {
            active,
            reactive,
            distortion,
            zero,
        } = wanted;
        let (first, second) = if self.reactive_priority {
            (reactive, distortion)
        } else {
            (distortion, reactive)
        };
        // If all fits, the first demand is served even where it alone would not fit.
        let all_fits = self.admits(active + first + second, zero);
        let limit = self.current_limit;
        let fit = |base, extra| {
            if all_fits {
                1.0
            } else {
                share_that_fits(phases_with_zero(base, zero), to_phases(extra), limit)
            }
        };
        let first_share = shares.first.add(fit(active, first), advance);
        let base = active + first * first_share;
        let second_share = shares.second.add(fit(base, second), advance);
        (
            base + second * second_share,
            first_share < 1.0 || second_share < 1.0,
        )
    }

    #[inline]
    fn admits(&self, current: Complex, zero: f64) -> bool {
        let room = self.current_limit - zero.abs();
        current.norm_sqr() <= room * room.abs()
            || peak(phases_with_zero(current, zero)) <= self.current_limit
    }

    /// `current` scaled down to the limit, if with `zero` it exceeds it in any phase.
    #[inline]
    pub fn cut(&self, current: Complex, zero: f64) -> Option<Complex> {
        let share = || share_that_fits([zero; 3], to_phases(current), self.current_limit);
        (!self.admits(current, zero)).then(|| current * share())
    }
}

/// The largest share of `extra`, from 0 to 1, that pushes no element of `base` past ±`bound`.
#[inline]
pub fn share_that_fits(base: Phases, extra: Phases, bound: f64) -> f64 {
    let mut share = 1.0;
    for (base, extra) in base.into_iter().zip(extra) {
        let room = (bound - base * extra.signum()).max(0.0);
        if room < share * extra.abs() {
            share = room / extra.abs();
        }
    }
    share
}

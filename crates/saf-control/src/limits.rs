//! Shares out the current and the voltage when they do not suffice for all that is wanted.
//!
//! The DC link comes first. The other demands are each scaled by one factor, held over a
//! period, since cutting peaks would make new harmonics.

use saf_signal::period_window::{PeriodMinimum, SectorStep};
use saf_signal::space_vector::{Complex, Phases, peak, phases_with_zero, sum, to_phases};

use super::priority::Priority;
use super::settings::CurrentSettings;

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

/// The zero-sequence current that a fourth leg adds to each phase, in A.
#[derive(Clone, Copy, Debug, Default)]
pub struct ZeroCurrent {
    pub all: f64,
    /// With a [`Priority`]: the harmonics and the unbalance in it, which are yet to be ranked.
    pub ranked: [f64; 2],
}

/// The parts of the wanted filter current.
#[derive(Clone, Copy, Debug)]
pub struct CurrentComponents {
    pub active: Complex,
    pub reactive: Complex,
    /// Harmonics and unbalance.
    pub distortion: Complex,
    /// The unbalance in it.
    pub unbalance: Complex,
    pub zero: ZeroCurrent,
}

#[derive(Clone, Debug)]
pub struct Limiter {
    current_limit: f64,
    /// Whether reactive current comes before the harmonics.
    reactive_priority: bool,
    /// `None` scales harmonics and unbalance by one factor.
    priority: Option<Priority>,
}

/// How much is served of the harmonics, the unbalance and the reactive current.
pub type RankedShares = [PeriodMinimum; 3];

/// How much is served of the demand with priority, and of the other.
#[derive(Clone, Debug, Default)]
pub struct Shares {
    pub first: PeriodMinimum,
    pub second: PeriodMinimum,
    /// With a [`Priority`], these take their place.
    pub ranked: RankedShares,
}

impl Limiter {
    pub fn new(settings: &CurrentSettings) -> Self {
        let priority = settings.targets.priority;
        Self {
            current_limit: settings.ratings.current_limit,
            reactive_priority: priority.map_or(
                settings.reactive_priority,
                Priority::has_reactive_before_harmonics,
            ),
            priority,
        }
    }

    pub fn is_ranked(&self) -> bool {
        self.priority.is_some()
    }

    pub fn has_reactive_priority(&self) -> bool {
        self.reactive_priority
    }

    /// What is served of `distortion`, of which `unbalance` is a part.
    pub fn served(&self, shares: &Shares, distortion: Complex, unbalance: Complex) -> Complex {
        let [of_harmonics, of_unbalance, _] = &shares.ranked;
        match (self.priority, self.reactive_priority) {
            (Some(_), _) => {
                (distortion - unbalance) * of_harmonics.least() + unbalance * of_unbalance.least()
            }
            (None, true) => distortion * shares.second.least(),
            (None, false) => distortion * shares.first.least(),
        }
    }

    /// The current to aim at, its zero sequence, and whether a demand was cut.
    pub fn apportion(
        &self,
        shares: &mut Shares,
        wanted: CurrentComponents,
        advance: SectorStep,
    ) -> (Complex, f64, bool) {
        let CurrentComponents {
            active,
            reactive,
            distortion,
            unbalance,
            zero: ZeroCurrent { all: zero, ranked },
        } = wanted;
        if let Some(priority) = self.priority {
            let fixed_zero = zero - ranked[0] - ranked[1];
            let demands = [
                phases_with_zero(distortion - unbalance, ranked[0]),
                phases_with_zero(unbalance, ranked[1]),
                to_phases(reactive),
            ];
            let (base, limit) = (phases_with_zero(active, fixed_zero), self.current_limit);
            let parts = serve_in_turn(priority, &mut shares.ranked, base, demands, limit, advance);
            return (
                active + self.served(shares, distortion, unbalance) + reactive * parts[2],
                fixed_zero + ranked[0] * parts[0] + ranked[1] * parts[1],
                parts != [1.0; 3],
            );
        }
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
            zero,
            first_share < 1.0 || second_share < 1.0,
        )
    }

    fn admits(&self, current: Complex, zero: f64) -> bool {
        let room = self.current_limit - zero.abs();
        current.norm_sqr() <= room * room.abs()
            || peak(phases_with_zero(current, zero)) <= self.current_limit
    }

    /// `current` scaled down to the limit, if with `zero` it exceeds it in any phase.
    pub fn cut(&self, current: Complex, zero: f64) -> Option<Complex> {
        let share = || share_that_fits([zero; 3], to_phases(current), self.current_limit);
        (!self.admits(current, zero)).then(|| current * share())
    }
}

/// Adds as much of each demand to `base` as keeps every phase within ±`bound`, and returns the
/// shares. Each is held for a period.
pub fn serve_in_turn(
    priority: Priority,
    shares: &mut RankedShares,
    mut base: Phases,
    demands: [Phases; 3],
    bound: f64,
    advance: SectorStep,
) -> [f64; 3] {
    // If all fits, the first demand is served even where it alone would not fit.
    let all_fits = peak(demands.into_iter().fold(base, sum)) <= bound;
    for demand in priority.0 {
        let fits = match all_fits {
            true => 1.0,
            false => share_that_fits(base, demands[demand], bound),
        };
        let share = shares[demand].add(fits, advance);
        base = sum(base, demands[demand].map(|it| it * share));
    }
    shares.each_ref().map(PeriodMinimum::least)
}

/// The largest share of `extra`, from 0 to 1, that pushes no element of `base` past ±`bound`.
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

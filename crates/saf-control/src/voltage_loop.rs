//! The averaging voltage controller of the chapter's section 4.1.
//!
//! With z = v_dc² − V*² and z_a its mean over the period T:
//! η(t) = −K_P·(z(t) − z(t − T)) − ε·T·K_I·z_a + η_a(t − T/2).
//! Ripple that repeats each period cancels, so it never reaches the current reference.

use saf_signal::period_window::{PeriodMean, SECTORS, SectorStep};
use saf_signal::space_vector::{greater, lesser};

use super::error::DesignError;
use super::settings::{Design, Ratings};

/// η is kept for one and a half periods.
const MEMORY: usize = SECTORS * 3 / 2;
/// The share of the current limit that charging may ask for.
const CHARGING_SHARE: f64 = 0.9;
/// Anti-windup: the integral sees no more error than asks for this share of the current limit.
const INTEGRATED_SHARE: f64 = 0.03;

/// In the chapter's scaling, where η is 2/3 of the power in watts.
#[derive(Clone, Copy, Debug)]
pub struct VoltageGains {
    pub proportional: f64,
    pub integral: f64,
}

impl VoltageGains {
    /// Fills in the design's own gains, and refuses those that make the loop unstable.
    pub fn design(
        ratings: &Ratings,
        design: Design,
        proportional: Option<f64>,
        integral: Option<f64>,
    ) -> Result<Self, DesignError> {
        // dz/dt = 3·η/C, so K_P gives the loop a rate of 3·K_P/C, and K_I a corner of ε·K_I/K_P.
        let (frequency, per_rate) = (ratings.mains_frequency, ratings.capacitance / 3.0);
        let proportional = proportional.unwrap_or(match design {
            Design::Chapter => 0.3,
            // At a rate of 1/T the window's echo is weakest; faster gains ring for longer.
            Design::Discrete => frequency * per_rate,
        });
        let per_corner = proportional / epsilon(ratings);
        let integral = integral.unwrap_or(match design {
            Design::Chapter => 3.7,
            Design::Discrete => 0.1 * frequency * per_corner,
        });
        let highest = 5.0 * frequency * per_rate;
        if proportional > highest {
            return Err(DesignError::VoltageGain {
                given: proportional,
                highest,
            });
        }
        let highest = 0.5 * frequency * per_corner;
        if integral > highest {
            return Err(DesignError::VoltageIntegralGain {
                given: integral,
                highest,
            });
        }
        Ok(Self {
            proportional,
            integral,
        })
    }
}

/// The chapter's ε = 3/(C·V²).
fn epsilon(ratings: &Ratings) -> f64 {
    3.0 / (ratings.capacitance * ratings.mains_amplitude.powi(2))
}

#[derive(Clone, Debug)]
pub struct VoltageLoop {
    reference: f64,
    proportional: f64,
    /// ε·T·K_I
    integral: f64,
    largest_error: f64,
    largest_eta: f64,
}

#[derive(Clone, Debug)]
pub struct VoltageState {
    /// z
    pub error: PeriodMean<f64>,
    /// η in each sector, newest last. It is kept unlimited: the formula has no other memory of the
    /// proportional part, and would lose it at the limit.
    pub history: [f64; MEMORY],
}

impl Default for VoltageState {
    fn default() -> Self {
        Self {
            error: PeriodMean::default(),
            history: [0.0; MEMORY],
        }
    }
}

impl VoltageLoop {
    pub fn new(ratings: &Ratings, gains: VoltageGains) -> Self {
        let rated_eta = ratings.mains_amplitude * ratings.current_limit;
        Self {
            reference: ratings.v_dc_squared(),
            proportional: gains.proportional,
            integral: epsilon(ratings) * gains.integral / ratings.mains_frequency,
            largest_error: INTEGRATED_SHARE * rated_eta / gains.proportional,
            largest_eta: CHARGING_SHARE * rated_eta,
        }
    }

    /// The power to draw from the mains, in watts.
    pub fn power(&self, state: &VoltageState) -> f64 {
        let eta = state.history[MEMORY - 1];
        1.5 * lesser(greater(eta, -self.largest_eta), self.largest_eta)
    }

    /// Takes a sample of the link voltage. The integral rests unless the bridge is `acting`.
    ///
    /// Returns by how much the integral has asked v_dc² to move in this tick.
    pub fn tick(
        &self,
        state: &mut VoltageState,
        v_dc: f64,
        advance: SectorStep,
        acting: bool,
    ) -> f64 {
        let change = state.error.add(v_dc * v_dc - self.reference, advance);
        match change {
            Some(change) => self.renew(state, change, acting),
            None => 0.0,
        }
    }

    fn renew(&self, state: &mut VoltageState, change: f64, acting: bool) -> f64 {
        // The trapezoidal rule centres η_a(t − T/2) exactly one period back.
        let window = &state.history[..=SECTORS];
        let sum = window.iter().sum::<f64>() - 0.5 * (window[0] + window[SECTORS]);
        let eta = sum / SECTORS as f64 - self.proportional * change;
        let error = (state.error.mean()).clamp(-self.largest_error, self.largest_error);
        let step = -self.integral * error;
        let winds_up = eta.abs() >= self.largest_eta && step * eta > 0.0;
        let step = if acting && !winds_up { step } else { 0.0 };
        state.history.copy_within(1.., 0);
        state.history[MEMORY - 1] = eta + step;
        // A step in one sector is spread over the period's sectors by the mean above.
        step / (SECTORS as f64 * self.proportional)
    }
}

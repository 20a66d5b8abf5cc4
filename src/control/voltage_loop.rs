//! The averaging voltage controller (eq:etaok).
//!
//! With z = v_dc² − V*² and z_a its mean over the period T:
//! η(t) = −K_P·(z(t) − z(t − T)) − ε·T·K_I·z_a + η_a(t − T/2).
//! Ripple that repeats each period cancels, so it never reaches the current reference.

use serde::{Deserialize, Serialize};

use super::{Design, Ratings};
use crate::signal::period_window::{PeriodMean, SECTORS, Stride};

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
    ) -> Result<Self, String> {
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
            return Err(format!(
                "The voltage loop would ring or be unstable with K_P = {proportional} and this capacitance. Set voltage_gain to at most {highest:.3e}, or raise capacitance."
            ));
        }
        let highest = 0.5 * frequency * per_corner;
        if integral > highest {
            return Err(format!(
                "The voltage loop would ring or be unstable with K_I = {integral}. Set voltage_integral_gain to at most {highest:.3e}."
            ));
        }
        Ok(Self {
            proportional,
            integral,
        })
    }
}

/// The chapter's ε (eq:definitions).
fn epsilon(ratings: &Ratings) -> f64 {
    3.0 / (ratings.capacitance * ratings.mains_amplitude.powi(2))
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct VoltageLoop {
    reference: f64,
    proportional: f64,
    /// ε·T·K_I
    integral: f64,
    largest_error: f64,
    largest_eta: f64,
    error: PeriodMean<f64>,
    /// η in each sector, newest last. It is kept unlimited: the formula has no other memory of the
    /// proportional part, and would lose it at the limit.
    history: Vec<f64>,
    power: f64,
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
            error: PeriodMean::default(),
            history: vec![0.0; MEMORY],
            power: 0.0,
        }
    }

    /// The power to draw from the mains, in watts.
    #[inline]
    pub fn power(&self) -> f64 {
        self.power
    }

    /// Takes a sample of the link voltage. The integral rests unless the bridge is `acting`.
    #[inline]
    pub fn tick(&mut self, v_dc: f64, stride: Stride, acting: bool) {
        if let Some(change) = self.error.add(v_dc * v_dc - self.reference, stride) {
            self.renew(change, acting);
        }
    }

    fn renew(&mut self, change: f64, acting: bool) {
        // The trapezoidal rule centres η_a(t − T/2) exactly one period back.
        let window = &self.history[..=SECTORS];
        let sum = window.iter().sum::<f64>() - 0.5 * (window[0] + window[SECTORS]);
        let mut eta = sum / SECTORS as f64 - self.proportional * change;
        let step = -self.integral
            * self
                .error
                .mean()
                .clamp(-self.largest_error, self.largest_error);
        let winds_up = eta.abs() >= self.largest_eta && step * eta > 0.0;
        if acting && !winds_up {
            eta += step;
        }
        self.history.copy_within(1.., 0);
        self.history[MEMORY - 1] = eta;
        self.power = 1.5 * eta.clamp(-self.largest_eta, self.largest_eta);
    }
}

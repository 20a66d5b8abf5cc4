//! The two numbers that tune a current controller of either design.

use std::f64::consts::FRAC_1_PI;

use super::settings::{CurrentSettings, Design};

// Decay rates σ over ω. With a resonator at every odd order, each half period takes σ·T/2 of the
// error away, and what lies between the orders grows by up to 1/(1 − σ·T/4).
const FIXED: f64 = 0.4;
const STEADY: f64 = 0.088;
/// All of the error in half a period.
const BOOSTED: f64 = FRAC_1_PI;

#[derive(Clone, Copy, Debug)]
pub struct CurrentGains {
    /// K, in Ω.
    pub gain: f64,
    /// How fast the error in a low order dies away, in 1/s.
    pub decay_rate: f64,
}

impl CurrentGains {
    /// The user's values, or else the design's own.
    pub fn design(settings: &CurrentSettings) -> Self {
        let ratings = &settings.ratings;
        let own = match settings.design {
            // With F = Ω − 200·I these give the published Q.
            Design::Chapter => Self {
                gain: 200.0,
                decay_rate: 200.0,
            },
            Design::Discrete => Self {
                // K/L is the crossover of the proportional loop, where the delay costs
                // 0.2·LOOP_DELAY rad = 29°. That loop alone so keeps 61° of phase margin.
                gain: 0.2 * settings.inductance * ratings.sample_rate,
                decay_rate: match settings.learn_gains {
                    true => rate(settings, STEADY),
                    false => rate(settings, FIXED),
                },
            },
        };
        Self {
            gain: settings.gain.unwrap_or(own.gain),
            decay_rate: settings.decay_rate.unwrap_or(own.decay_rate),
        }
    }

    /// The decay rate after a change of the load, where the gains are learnt.
    pub fn boosted_rate(&self, settings: &CurrentSettings) -> f64 {
        rate(settings, BOOSTED).max(self.decay_rate)
    }
}

/// The loop's delay also bounds a rate, and even orders bring the resonators twice as close.
fn rate(settings: &CurrentSettings, per_omega: f64) -> f64 {
    let ratings = &settings.ratings;
    let rate = (0.006 * ratings.sample_rate).min(per_omega * ratings.angular_frequency());
    if settings.orders.has_even() {
        0.5 * rate
    } else {
        rate
    }
}

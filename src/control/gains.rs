//! The two numbers that tune a current controller of either design.

use super::{CurrentSettings, Design};

#[derive(Clone, Copy, Debug)]
pub struct CurrentGains {
    /// K, in Ω.
    pub gain: f64,
    /// How fast each order's error dies away, in 1/s.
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
                // K·Ts/L = 1/4 leaves 54° of phase margin with the loop's 2.5 ticks of delay.
                gain: 0.25 * settings.inductance * ratings.sample_rate,
                // Faster resonators amplify the other orders, in proportion to rate times delay.
                decay_rate: (0.006 * ratings.sample_rate).min(0.4 * ratings.angular_frequency()),
            },
        };
        Self {
            gain: settings.gain.unwrap_or(own.gain),
            decay_rate: settings.decay_rate.unwrap_or(own.decay_rate),
        }
    }
}

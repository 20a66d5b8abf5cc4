//! The gain of each of the discrete design's resonators. `docs/theory.md` derives it.

use saf_signal::space_vector::Complex;

use super::delay::HORIZON;
use super::gains::CurrentGains;
use super::ripple_filter::RippleResponse;
use super::settings::CurrentSettings;

// Fitted, not derived: "The resonators' gains" in docs/theory.md gives the method and the trade.
/// How much slower an order learns, per θ² and per unit of all the resonators' σ·Ts.
const ROLL_OFF: f64 = 10.0;
/// In rad²: the θ² above which the tracker's own gain falls, and no order slows further.
const ROLL_OFF_END: f64 = 0.6;
/// The share of the roll-off that a boost keeps.
const BOOSTED_ROLL_OFF: f64 = 0.15;

#[derive(Clone, Copy, Debug)]
pub struct HarmonicGain {
    /// σ·Ts
    decay: f64,
    /// ROLL_OFF·n·σ·Ts, for n resonators.
    roll_off: f64,
    ripple_filter: Option<RippleResponse>,
}

impl HarmonicGain {
    /// For a law with so many resonators.
    pub fn steady(settings: &CurrentSettings, gains: CurrentGains, resonators: usize) -> Self {
        let decay = gains.decay_rate / settings.ratings.sample_rate;
        Self {
            decay,
            roll_off: ROLL_OFF * decay * resonators as f64,
            ripple_filter: RippleResponse::new(settings, gains.gain),
        }
    }

    /// A boost is brief, so a wrong L has little time to act, and the high orders slow down less.
    pub fn boosted(settings: &CurrentSettings, gains: CurrentGains, resonators: usize) -> Self {
        let decay_rate = gains.boosted_rate(settings);
        let mut gain = Self::steady(
            settings,
            CurrentGains {
                decay_rate,
                ..gains
            },
            resonators,
        );
        gain.roll_off *= BOOSTED_ROLL_OFF;
        gain
    }

    /// From `steady` at a `level` of 0 to this gain at 1.
    pub fn blended(&self, steady: Complex, pole: Complex, level: f64) -> Complex {
        match level > 0.0 {
            true => steady + (self.at(pole) - steady) * level,
            false => steady,
        }
    }

    /// For the resonator with the pole e^(jθ): −σ_h·Ts over the loop's response there, which is the
    /// horizon's delay times the window's droop, (2 + cos θ)/3.
    pub fn at(&self, pole: Complex) -> Complex {
        // Near the tracker's bandwidth a wrong L raises the loop gain most, so the more resonators
        // there are, the slower the high ones learn. 2 − 2·cos θ ≈ θ².
        let slowing = 1.0 + self.roll_off * (2.0 - 2.0 * pole.re).min(ROLL_OFF_END);
        let gain = lead(pole) * (-3.0 * self.decay / ((2.0 + pole.re) * slowing));
        (self.ripple_filter.as_ref()).map_or(gain, |filter| gain * filter.inverse(pole))
    }
}

/// The turn over the horizon of a vector that turns by `rotation` a tick.
pub fn lead(rotation: Complex) -> Complex {
    (1..HORIZON).fold(rotation, |turn, _| turn * rotation)
}

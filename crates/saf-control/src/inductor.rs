//! The filter's inductor as the controller models it.

use super::settings::CurrentSettings;
/// L and R over one sample period: i ← `pole`·i + `input_gain`·(voltage across them).
#[derive(Clone, Copy, Debug)]
pub struct SampledInductor {
    pub pole: f64,
    pub input_gain: f64,
}

impl SampledInductor {
    pub fn new(inductance: f64, resistance: f64, sample_rate: f64) -> Self {
        let lossless = (inductance * sample_rate).recip();
        let loss = resistance * lossless;
        let share = if loss > 0.0 {
            -(-loss).exp_m1() / loss
        } else {
            1.0
        };
        Self {
            pole: (-loss).exp(),
            input_gain: lossless * share,
        }
    }

    /// The one that the controller is tuned for.
    pub fn nominal(settings: &CurrentSettings) -> Self {
        let sample_rate = settings.ratings.sample_rate;
        Self::new(settings.inductance, settings.resistance, sample_rate)
    }
}

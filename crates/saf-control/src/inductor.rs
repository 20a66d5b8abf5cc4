//! The filter's inductor as the controller models it.

use saf_signal::space_vector::Complex;

use super::delay::Trajectory;
use super::settings::CurrentSettings;
use super::stability::{Feedback, LinearPlant};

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

    /// On stiff mains, with the loop's delays.
    pub fn in_loop(self) -> impl LinearPlant {
        DelayedInductor {
            inductor: self,
            current: Trajectory::default(),
        }
    }
}

struct DelayedInductor {
    inductor: SampledInductor,
    current: Trajectory,
}

impl LinearPlant for DelayedInductor {
    fn visit_states(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        self.current.0.iter_mut().for_each(visit);
    }

    fn measured(&self) -> Feedback {
        Feedback::on_stiff_mains(self.current.as_measured())
    }

    fn advance(&mut self, voltage: Complex) {
        let SampledInductor { pole, input_gain } = self.inductor;
        self.current
            .push(self.current.newest() * pole - voltage * input_gain);
    }
}

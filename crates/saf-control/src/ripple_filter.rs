//! An LCL filter as the controller allows for it.
//!
//! The loop feeds back the current at the terminals, and is tuned for both inductors in series.
//! Against that one inductor, the capacitor multiplies the current by
//! F(s) = (1 + s·R_d·C)/(1 + s·R_d·C + s²·L_p·C), where L_p is the two in parallel.

use saf_signal::space_vector::Complex;

use super::delay::{COMPUTING, MEASURING};
use super::inductor::SampledInductor;
use super::linear_site::SampledSite;
use super::settings::CurrentSettings;
use super::stability::{Feedback, LinearLaw, spectral_radius};

/// The grids on which the resonance must stay damped, as multiples of the filter's own inductance.
const GRIDS: [f64; 4] = [0.25, 1.0, 4.0, 16.0];

/// What an LCL filter on stiff mains does to the real current, against the tracker's plan.
#[derive(Clone, Copy, Debug)]
pub struct RippleResponse {
    /// R_d·C/Ts and L_p·C/Ts²
    damping: f64,
    inertia: f64,
    inductor: SampledInductor,
    /// K, in Ω.
    gain: f64,
}

impl RippleResponse {
    /// `None` without an LCL filter.
    pub fn new(settings: &CurrentSettings, gain: f64) -> Option<Self> {
        let (filter, rate) = (settings.ripple_filter?, settings.ratings.sample_rate);
        let parallel = filter.parallel_inductance(settings.bridge_inductance());
        Some(Self {
            damping: filter.damping_resistance * filter.capacitance * rate,
            inertia: parallel * filter.capacitance * rate * rate,
            inductor: SampledInductor::nominal(settings),
            gain,
        })
    }

    /// The plan over the real current at `pole`: (1/F + G)/(1 + G), where G is the proportional
    /// loop's gain with one inductor.
    pub fn inverse(&self, pole: Complex) -> Complex {
        let angle = pole.arg();
        let undone = 1.0 - self.inertia * angle * angle / Complex::new(1.0, self.damping * angle);
        let measured = pole.conj().powu((MEASURING + COMPUTING) as u32) * ((2.0 + pole.re) / 3.0);
        let loop_gain =
            measured * (self.gain * self.inductor.input_gain) / (pole - self.inductor.pole);
        (undone + loop_gain) / (1.0 + loop_gain)
    }
}

/// The proportional loop alone, with its gain K.
struct Proportional(f64);

impl LinearLaw for Proportional {
    fn visit_states(&mut self, _: &mut dyn FnMut(&mut Complex)) {}

    fn respond(&mut self, measured: Feedback) -> Complex {
        measured.filter * self.0
    }
}

/// Whether the proportional loop stays stable as a grid's inductance lowers the resonance.
pub fn bears_weak_grids(settings: &CurrentSettings, gain: f64) -> bool {
    GRIDS.iter().all(|multiple| {
        let mut plant = SampledSite::filter_alone(settings, multiple * settings.inductance);
        spectral_radius(&mut Proportional(gain), &mut plant) < 1.0
    })
}

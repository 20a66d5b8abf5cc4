//! A rotating machine: an EMF of positive sequence behind R and L.

use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;

/// Below this share of its voltage, a load that holds its power becomes an impedance.
pub const LOWEST_HELD_VOLTAGE: f64 = 0.7;
/// The range of a generator's EMF, over its rated voltage.
const EXCITATION: (f64, f64) = (0.5, 1.5);

#[derive(Clone, Copy, Debug)]
pub struct Machine {
    pub impedance: Impedance,
    /// V rms, between the lines.
    pub rated_voltage: f64,
    /// P + jQ of a motor. A generator has none, and holds its bus's voltage.
    pub power: Option<Complex>,
}

/// The positive sequence of a bus's fundamental, as peak phasors.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fundamental {
    pub voltage: Complex,
    /// The direction that the mains give it at no load.
    pub in_step: Complex,
    pub omega: f64,
}

impl Machine {
    pub const fn drawing(power: Option<Complex>) -> Self {
        Self {
            impedance: Impedance::ZERO,
            rated_voltage: 1.0,
            power,
        }
    }

    pub fn is_generator(&self) -> bool {
        self.power.is_none()
    }

    /// Peak, phase to neutral.
    pub fn amplitude(&self) -> f64 {
        self.rated_voltage / 1.5_f64.sqrt()
    }

    /// One step towards its steady state. A generator corrects the EMF that it had `before`, and
    /// without one starts at its rated voltage.
    pub fn emf(&self, before: Option<Complex>, bus: &Fundamental) -> Complex {
        let (rated, found) = (self.amplitude(), bus.voltage.norm());
        let Some(power) = self.power else {
            let size = before.map_or(rated, |emf| emf.norm() + rated - found);
            return bus.in_step * size.clamp(EXCITATION.0 * rated, EXCITATION.1 * rated);
        };
        let admittance = power.conj() / (1.5 * found.max(LOWEST_HELD_VOLTAGE * rated).powi(2));
        bus.voltage * (1.0 - self.impedance.at(Complex::I * bus.omega) * admittance)
    }
}

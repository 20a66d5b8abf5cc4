//! R and L in each phase between two buses: a cable, or a reactor. The neutral is solid.

use saf_signal::impedance::Impedance;
use saf_signal::space_vector::{Complex, Phases};

use crate::network::norton::Phasors;
use crate::network::radau;

#[derive(Clone, Copy, Debug)]
pub struct Line {
    /// Its current counts from the first to the second. The main bus is 0.
    pub buses: [usize; 2],
    impedance: Impedance,
    pub currents: Phases,
}

impl Line {
    /// At least one of the two values must be above zero.
    pub fn new(buses: [usize; 2], resistance: f64, inductance: f64) -> Self {
        let impedance = Impedance {
            resistance,
            inductance,
            capacitance: 0.0,
        };
        Self {
            buses,
            impedance,
            currents: [0.0; 3],
        }
    }

    pub fn admittance(&self, s: Complex) -> Complex {
        self.impedance.at(s).inv()
    }

    /// (R + s·L)·i = v + s·L·i₀, with v `across` it.
    pub fn currents_at(&self, s: Complex, across: Phasors) -> Phasors {
        let before = Phasors::from(self.currents.map(Complex::from));
        (across + before * (s * self.impedance.inductance)) * self.admittance(s)
    }

    pub fn commit(&mut self, s: Complex, across: Phasors) {
        self.currents = self
            .currents_at(s, across)
            .map(|it| radau::last(radau::stages(it)))
            .into();
    }
}

//! A motor or a generator in time steps. Its EMF is set anew once in a period.

use saf_signal::space_vector::{Complex, Phases};

use super::branch::Branch;
use crate::network::follower::{Follower, Instant};
use crate::network::norton::{Admittance, Vector};
use crate::network::part::{Margins, Part, Switch};
use crate::site::{Breaker, Fundamental, Machine, Star};

#[derive(Clone, Debug)]
pub struct Rotor {
    pub machine: Machine,
    pub stator: Branch,
    /// As a peak phasor, and in the trial step.
    pub emf: Complex,
    wave: Vector,
}

impl Rotor {
    pub fn new(machine: Machine, breaker: Breaker) -> Self {
        Self {
            machine,
            stator: Branch::new(Star::of_machine(&machine), breaker),
            emf: Complex::ZERO,
            wave: Vector::default(),
        }
    }

    pub fn retune(&mut self, machine: Machine, breaker: Breaker) {
        self.machine = machine;
        self.stator.retune(Star::of_machine(&machine), breaker);
    }

    pub fn take_state(&mut self, other: &Self) {
        self.stator.take_state(&other.stator);
        self.emf = other.emf;
    }

    /// Closes its breaker, with no EMF.
    pub fn stall(&mut self) {
        self.stator.close();
        self.emf = Complex::ZERO;
    }
}

impl Follower for Rotor {
    fn set_instant(&mut self, instant: &Instant) {
        self.wave = instant.wave(self.emf);
    }

    fn follow(&mut self, fundamental: &Fundamental, is_measured: bool) {
        let before = (is_measured && self.stator.is_connected()).then_some(self.emf);
        self.emf = self.machine.emf(before, fundamental);
    }
}

impl Part for Rotor {
    fn prepare(&mut self, s: Complex) {
        self.stator.prepare(s);
    }

    fn admittance(&self) -> Option<&Admittance> {
        self.stator.admittance()
    }

    fn free_currents(&mut self) -> Vector {
        self.stator.free_currents_against(&self.wave)
    }

    fn respond(&mut self, voltage: &Vector) -> Vector {
        self.stator.respond(voltage)
    }

    fn is_sensed(&self) -> bool {
        self.stator.is_sensed()
    }

    fn precharge(&mut self, _: Phases) {}
}

impl Switch for Rotor {
    fn margins(&self) -> Option<Margins> {
        self.stator.margins()
    }

    fn switch(&mut self) -> bool {
        self.stator.switch()
    }

    fn commit(&mut self) {
        self.stator.commit();
    }
}

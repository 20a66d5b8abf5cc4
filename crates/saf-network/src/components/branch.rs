//! A star of three equal impedances behind a breaker: a linear load or a bank.

use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, Phases};

use crate::network::norton::{
    ALL_PHASES, Admittance, Matrix, Vector, each, inverse, product, projection,
};
use crate::network::part::{Margins, Part, Switch, opening_margins, still_closed};
use crate::network::radau::{self, Gain, Stages};
use crate::site::{Breaker, Star};

#[derive(Clone, Debug)]
pub struct Branch {
    star: Star,
    breaker: Breaker,
    closed: [bool; 3],
    paths: Matrix,
    centre: Centre,
    pub currents: Phases,
    pub capacitor_voltages: Phases,
    prepared: Prepared,
    on_bus: Option<Admittance>,
    trial: Trial,
}

/// Whole stars need no matrix.
#[derive(Clone, Copy, Debug)]
enum Centre {
    Earthed,
    Floating,
    /// With a pole open.
    Broken,
}

/// At one frequency.
#[derive(Clone, Debug, Default)]
struct Prepared {
    admittance: Gain,
    capacitor: Gain,
    inductor: Stages,
}

#[derive(Clone, Debug, Default)]
struct Trial {
    emf: Vector,
    currents: Vector,
}

impl Branch {
    pub fn new(star: Star, breaker: Breaker) -> Self {
        let mut branch = Self {
            star,
            breaker,
            closed: [false; 3],
            paths: Matrix::default(),
            centre: Centre::Broken,
            currents: [0.0; 3],
            capacitor_voltages: [0.0; 3],
            prepared: Prepared::default(),
            on_bus: None,
            trial: Trial::default(),
        };
        branch.retune(star, breaker);
        branch
    }

    pub fn retune(&mut self, star: Star, breaker: Breaker) {
        // A bank's further steps come in discharged, and share the charge.
        let kept = (self.star.impedance.capacitance / star.impedance.capacitance).min(1.0);
        self.capacitor_voltages = self.capacitor_voltages.map(|it| it * kept);
        (self.star, self.breaker) = (star, breaker);
        if self.breaker.connected && self.closed == [false; 3] {
            // A bank is discharged before it is switched in again.
            self.capacitor_voltages = [0.0; 3];
        }
        self.set_poles(self.closed.map(|closed| closed || self.breaker.connected));
    }

    pub fn take_state(&mut self, other: &Self) {
        (self.currents, self.capacitor_voltages) = (other.currents, other.capacitor_voltages);
        if self.closed != other.closed {
            self.set_poles(other.closed);
        }
    }

    pub fn close(&mut self) {
        self.breaker.connected = true;
        self.set_poles([true; 3]);
    }

    pub fn is_connected(&self) -> bool {
        self.breaker.connected
    }

    pub fn is_bank(&self) -> bool {
        self.star.is_bank()
    }

    pub fn poles(&self) -> [bool; 3] {
        self.closed
    }

    pub fn set_poles(&mut self, closed: [bool; 3]) {
        let has_path = self.star.neutral || closed.iter().filter(|&&it| it).count() > 1;
        self.closed = closed.map(|closed| closed && has_path);
        self.paths = projection(self.closed, self.star.neutral);
        self.centre = match (self.closed == [true; 3], self.star.neutral) {
            (true, true) => Centre::Earthed,
            (true, false) => Centre::Floating,
            (false, _) => Centre::Broken,
        };
        self.on_bus = None;
    }

    /// [`Part::free_currents`], with an EMF in each phase.
    #[inline(always)]
    pub fn free_currents_against(&mut self, emf: &Vector) -> Vector {
        self.trial.emf = each(|k| self.prepared.inductor * self.currents[k] - emf[k]);
        self.currents_at(&self.trial.emf)
    }

    /// With `across` from each phase to the star's centre.
    #[inline(always)]
    fn currents_at(&self, across: &Vector) -> Vector {
        let driving = match self.centre {
            Centre::Earthed => *across,
            Centre::Floating => {
                let centre = (across[0] + across[1] + across[2]) * (1.0 / 3.0);
                each(|k| across[k] - centre)
            }
            Centre::Broken => product(&self.paths, across),
        };
        each(|k| self.prepared.admittance * driving[k])
    }
}

impl Part for Branch {
    fn prepare(&mut self, s: Complex) {
        let impedance = self.star.impedance;
        let admittance = inverse(impedance.at(s));
        self.prepared = Prepared {
            admittance: Gain::new(admittance),
            capacitor: Gain::new(impedance.capacitor_at(s)),
            inductor: radau::stages(s * impedance.inductance),
        };
        self.on_bus = Some(Admittance::new(&self.paths, admittance, &ALL_PHASES));
    }

    fn admittance(&self) -> Option<&Admittance> {
        self.on_bus.as_ref()
    }

    #[inline(always)]
    fn free_currents(&mut self) -> Vector {
        self.free_currents_against(&self.capacitor_voltages.map(Pair::both))
    }

    #[inline(always)]
    fn respond(&mut self, voltage: &Vector) -> Vector {
        self.trial.currents = self.currents_at(&each(|k| voltage[k] + self.trial.emf[k]));
        self.trial.currents
    }

    fn is_sensed(&self) -> bool {
        self.breaker.sensed
    }

    fn precharge(&mut self, voltage: Phases) {
        if self.is_bank() {
            let across = product(&self.paths, &voltage.map(Pair::both));
            self.capacitor_voltages = across.map(radau::last);
        }
    }
}

impl Switch for Branch {
    #[inline(always)]
    fn margins(&self) -> Option<Margins> {
        if self.breaker.connected {
            return None;
        }
        opening_margins(self.closed, self.currents, &self.trial.currents)
    }

    fn switch(&mut self) -> bool {
        let before = self.closed;
        if let Some(margins) = self.margins() {
            self.set_poles(still_closed(before, &margins));
        }
        self.closed != before
    }

    #[inline(always)]
    fn commit(&mut self) {
        for (k, &current) in self.trial.currents.iter().enumerate() {
            self.currents[k] = radau::last(current);
            self.capacitor_voltages[k] += radau::last(self.prepared.capacitor * current);
        }
    }
}

//! A cable or a transformer in time steps.
//!
//! Its currents i flow through the impedance towards the second bus. The voltage that drives them is
//! Σ W·v over both ends, and each end draws Wᵀ·i.

use std::array::from_fn;

use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, Phases};
use saf_signal::spectrum_text::Sequence;

use crate::network::norton::{
    Matrix, Vector, each, inverse, plus, product, projection, turning, weighted,
};
use crate::network::part::{Margins, Switch, opening_margins, still_closed};
use crate::network::radau::{self, Gain, Stages};
use crate::site::Link;

#[derive(Clone, Debug)]
pub struct Line {
    pub link: Link,
    closed: [bool; 3],
    /// Wᵀ of each end, and W without the currents that the breaker or the windings block.
    outwards: [Matrix; 2],
    inwards: [Matrix; 2],
    pub currents: Phases,
    /// Less those of the eddy currents' path.
    pub coil_currents: Phases,
    /// On its capacitance at each end.
    pub end_voltages: [Phases; 2],
    prepared: Prepared,
    is_prepared: bool,
    trial: Trial,
}

#[derive(Clone, Debug, Default)]
struct Prepared {
    admittance: Complex,
    shunt: Complex,
    coil: Gain,
    /// What 1 A in a coil adds to the voltage.
    inductor: Stages,
    paths: Matrix,
}

#[derive(Clone, Debug, Default)]
struct Trial {
    voltages: [Vector; 2],
    currents: Vector,
}

impl Line {
    pub fn new(link: Link) -> Self {
        let mut line = Self {
            link,
            closed: [false; 3],
            outwards: Default::default(),
            inwards: Default::default(),
            currents: [0.0; 3],
            coil_currents: [0.0; 3],
            end_voltages: Default::default(),
            prepared: Prepared::default(),
            is_prepared: false,
            trial: Trial::default(),
        };
        line.retune(link);
        line
    }

    pub fn retune(&mut self, link: Link) {
        self.link = link;
        self.set_poles(self.closed.map(|closed| closed || link.breaker.connected));
    }

    pub fn poles(&self) -> [bool; 3] {
        self.closed
    }

    pub fn set_poles(&mut self, closed: [bool; 3]) {
        let [turns, zeros] = [Sequence::Positive, Sequence::Zero].map(|it| self.link.weights(it));
        let has_return = zeros != [Complex::ZERO; 2];
        let has_path = has_return || closed.iter().filter(|&&it| it).count() > 1;
        self.closed = closed.map(|closed| closed && has_path);
        let paths = projection(self.closed, has_return);
        self.outwards = from_fn(|end| turning(turns[end].conj(), zeros[end].re));
        self.inwards = (self.outwards).map(|columns| paths.map(|row| product(&columns, &row)));
        (self.prepared.paths, self.is_prepared) = (paths, false);
    }

    pub fn is_prepared(&self) -> bool {
        self.is_prepared
    }

    pub fn prepare(&mut self, s: Complex) {
        let (coil, is_live) = (self.link.coil(s), self.closed.contains(&true));
        self.prepared = Prepared {
            admittance: inverse(self.link.impedance(s)),
            shunt: s * (0.5 * self.link.capacitance * f64::from(is_live)),
            coil: Gain::new(coil),
            inductor: radau::stages(coil),
            paths: self.prepared.paths,
        };
        self.is_prepared = true;
    }

    /// What it draws in one phase of one end, for 1 V in a phase of an end.
    pub fn admittance(&self, drawn: (usize, usize), given: (usize, usize)) -> Complex {
        let driven = each(|k| self.inwards[given.0][k][given.1]);
        let share = weighted(&self.outwards[drawn.0][drawn.1], &driven).first();
        self.prepared.admittance * share + self.prepared.shunt * f64::from(drawn == given)
    }

    /// Takes the voltages at both ends, and returns what it draws at each.
    pub fn respond(&mut self, voltages: [Vector; 2]) -> [Vector; 2] {
        let prepared = &self.prepared;
        let emf = each(|k| prepared.inductor * self.coil_currents[k]);
        let [first, second] = [0, 1].map(|end| product(&self.inwards[end], &voltages[end]));
        let across = plus(product(&prepared.paths, &emf), plus(first, second));
        let (admittance, shunt) = (Gain::new(prepared.admittance), Gain::new(prepared.shunt));
        let currents = each(|k| admittance * across[k]);
        self.trial = Trial { voltages, currents };
        from_fn(|end| {
            let rise = |k: usize| voltages[end][k] - Pair::both(self.end_voltages[end][k]);
            plus(
                product(&self.outwards[end], &currents),
                each(|k| shunt * rise(k)),
            )
        })
    }
}

impl Switch for Line {
    fn margins(&self) -> Option<Margins> {
        match self.link.breaker.connected {
            true => None,
            false => opening_margins(self.closed, self.currents, &self.trial.currents),
        }
    }

    fn switch(&mut self) -> bool {
        let before = self.closed;
        if let Some(margins) = self.margins() {
            self.set_poles(still_closed(before, &margins));
        }
        self.closed != before
    }

    fn commit(&mut self) {
        let Prepared { coil, inductor, .. } = self.prepared;
        for (k, &current) in self.trial.currents.iter().enumerate() {
            let on_coil = coil * current - inductor * self.coil_currents[k];
            self.coil_currents[k] = radau::last(current - on_coil * self.link.eddy_conductance);
            self.currents[k] = radau::last(current);
        }
        self.end_voltages = self.trial.voltages.map(|end| end.map(radau::last));
    }
}

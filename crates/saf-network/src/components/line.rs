//! A cable or a transformer in time steps.
//!
//! Its currents i flow through the impedance towards the second bus. The voltage that drives them is
//! Σ W·v over both ends, and each end draws Wᵀ·i.

use std::array::from_fn;

use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, Phases};
use saf_signal::spectrum_text::Sequence;

use crate::network::norton::{
    Admittance, Block, Matrix, NONE, Vector, each, inverse, minus, plus, product, projection,
    turning, weighted,
};
use crate::network::part::{Margins, Switch, opening_margins, still_closed};
use crate::network::radau::{self, Gain, Stages};
use crate::site::Link;

#[derive(Clone, Debug)]
pub struct Line {
    pub link: Link,
    closed: [bool; 3],
    /// Whether W is 1 at the first end and −1 at the second, as in a cable with all poles closed.
    is_straight: bool,
    windings: Windings,
    pub currents: Phases,
    /// Less those of the eddy currents' path.
    pub coil_currents: Phases,
    /// On its capacitance at each end. The network keeps them.
    pub end_voltages: [Phases; 2],
    prepared: Prepared,
    is_prepared: bool,
    trial: Vector,
}

#[derive(Clone, Debug, Default)]
struct Windings {
    /// The projection on the currents that neither the breaker nor the windings block.
    paths: Matrix,
    /// Wᵀ of each end, and W with that projection.
    outwards: [Matrix; 2],
    inwards: [Matrix; 2],
}

#[derive(Clone, Debug, Default)]
struct Prepared {
    admittance: Gain,
    shunt: Gain,
    coil: Gain,
    /// What 1 A in a coil adds to the voltage.
    inductor: Stages,
}

impl Line {
    pub fn new(link: Link) -> Self {
        let mut line = Self {
            link,
            closed: [false; 3],
            is_straight: false,
            windings: Windings::default(),
            currents: [0.0; 3],
            coil_currents: [0.0; 3],
            end_voltages: Default::default(),
            prepared: Prepared::default(),
            is_prepared: false,
            trial: NONE,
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
        let straight = [Complex::ONE, -Complex::ONE];
        self.is_straight = self.closed == [true; 3] && [turns, zeros] == [straight; 2];
        let paths = projection(self.closed, has_return);
        let outwards: [Matrix; 2] = from_fn(|end| turning(turns[end].conj(), zeros[end].re));
        self.windings = Windings {
            paths,
            outwards,
            inwards: outwards.map(|columns| paths.map(|row| product(&columns, &row))),
        };
        self.is_prepared = false;
    }

    pub fn take_state(&mut self, other: &Self) {
        (self.currents, self.coil_currents) = (other.currents, other.coil_currents);
        self.end_voltages = other.end_voltages;
        if self.closed != other.closed {
            self.set_poles(other.closed);
        }
    }

    pub fn is_prepared(&self) -> bool {
        self.is_prepared
    }

    /// Returns what it adds to each end's bus, and what it draws at the second for a voltage at the first.
    pub fn prepare(&mut self, s: Complex) -> ([Admittance; 2], Block) {
        let (coil, is_live) = (self.link.coil(s), self.closed.contains(&true));
        let admittance = inverse(self.link.impedance(s));
        let shunt = s * (0.5 * self.link.capacitance * f64::from(is_live));
        self.prepared = Prepared {
            admittance: Gain::new(admittance),
            shunt: Gain::new(shunt),
            coil: Gain::new(coil),
            inductor: radau::stages(coil),
        };
        self.is_prepared = true;
        let entry = |[drawn, given]: [usize; 2], row: usize, column: usize| {
            admittance * self.share([drawn, given], row, column)
        };
        let own = |end: usize| {
            Admittance::of(|row, column| entry([end; 2], row, column))
                .beside(&Admittance::to_earth([shunt; 3]))
        };
        let across = from_fn(|row| from_fn(|column| entry([1, 0], row, column)));
        ([own(0), own(1)], across)
    }

    /// An entry of Wᵀ·W, for the end that draws and the one whose voltage is given.
    #[inline(always)]
    fn share(&self, [drawn, given]: [usize; 2], row: usize, column: usize) -> f64 {
        if self.is_straight {
            return f64::from(row == column) * if drawn == given { 1.0 } else { -1.0 };
        }
        let driven = each(|k| self.windings.inwards[given][k][column]);
        weighted(&self.windings.outwards[drawn][row], &driven).first()
    }

    /// What it would draw at each end from buses with no voltage.
    #[inline(always)]
    pub fn free_currents(&mut self) -> [Vector; 2] {
        self.drive(NONE, [&NONE; 2])
    }

    /// Takes the voltages at both ends, and returns what it draws at each.
    #[inline(always)]
    pub fn respond(&mut self, voltages @ [first, second]: [&Vector; 2]) -> [Vector; 2] {
        let inwards = &self.windings.inwards;
        let across = match self.is_straight {
            true => minus(*first, *second),
            false => plus(product(&inwards[0], first), product(&inwards[1], second)),
        };
        self.drive(across, voltages)
    }

    /// `across` is Σ W·v for these `voltages`.
    #[inline(always)]
    fn drive(&mut self, across: Vector, voltages: [&Vector; 2]) -> [Vector; 2] {
        let (prepared, windings) = (&self.prepared, &self.windings);
        let mut emf = each(|k| prepared.inductor * self.coil_currents[k]);
        if !self.is_straight {
            emf = product(&windings.paths, &emf);
        }
        let currents = each(|k| prepared.admittance * (emf[k] + across[k]));
        self.trial = currents;
        let [first, second] = &windings.outwards;
        let mut drawn = match self.is_straight {
            true => [currents, minus(NONE, currents)],
            false => [product(first, &currents), product(second, &currents)],
        };
        if self.link.capacitance > 0.0 {
            for (end, own) in drawn.iter_mut().enumerate() {
                let rise = |k: usize| voltages[end][k] - Pair::both(self.end_voltages[end][k]);
                *own = each(|k| own[k] + prepared.shunt * rise(k));
            }
        }
        drawn
    }
}

impl Switch for Line {
    #[inline(always)]
    fn margins(&self) -> Option<Margins> {
        match self.link.breaker.connected {
            true => None,
            false => opening_margins(self.closed, self.currents, &self.trial),
        }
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
        let Prepared { coil, inductor, .. } = self.prepared;
        for (k, &current) in self.trial.iter().enumerate() {
            let on_coil = coil * current - inductor * self.coil_currents[k];
            self.coil_currents[k] = radau::last(current - on_coil * self.link.eddy_conductance);
            self.currents[k] = radau::last(current);
        }
    }
}

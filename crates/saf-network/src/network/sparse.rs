//! The nodal equations of several buses, solved as L·D·Lᵀ with a block of three phases for each.
//!
//! The buses are eliminated from the last to the first, so a radial network that is numbered outwards
//! gains no new blocks. A change at one bus leaves the factors of all but those on its way to the first.

use std::array::from_fn;
use std::collections::BTreeSet;
use std::ops::Range;

use saf_signal::simd::Pair;
use saf_signal::space_vector::Complex;

use super::norton::{Admittance, Block, Factors, NONE, Vector, each, minus};
use super::radau::{self, Gain};
use crate::site::topology::Buses;

/// Each node has this share of its own admittance to earth, and as many siemens. That gives a dead
/// bus a voltage, and is well above rounding.
const LEAK: f64 = 1e-12;

#[derive(Clone, Debug)]
pub struct Equations {
    rows: Vec<Row>,
    joins: Vec<Join>,
    earthed: Buses,
    /// Those whose factors are out of date.
    stale: Buses,
}

#[derive(Clone, Debug, Default)]
struct Row {
    factors: Factors,
    /// Its joins to earlier buses, and those from later ones.
    to_earlier: Range<usize>,
    from_later: Vec<usize>,
    of_parts: Admittance,
    of_lines: Admittance,
}

/// A block below the diagonal.
#[derive(Clone, Debug, Default)]
struct Join {
    later: usize,
    earlier: usize,
    transfer: Transfer,
    of_lines: Block,
    /// The joins of each eliminated bus to these two.
    detours: Vec<[usize; 2]>,
    /// What eliminating the later bus adds to the earlier one.
    beyond: Admittance,
}

/// A block, as it acts on signals.
#[derive(Clone, Debug, Default)]
struct Transfer {
    /// Whether each phase meets only itself, and all alike, as along a cable.
    is_straight: bool,
    gains: [[Gain; 3]; 3],
}

impl Transfer {
    fn new(block: &Block) -> Self {
        let straight = |row, column| block[0][0] * f64::from(row == column);
        Self {
            is_straight: *block == from_fn(|row| from_fn(|column| straight(row, column))),
            gains: block.map(|row| row.map(Gain::new)),
        }
    }

    /// What the later bus draws for a voltage on the earlier.
    #[inline(always)]
    fn outwards(&self, voltage: &Vector) -> Vector {
        self.apply(voltage, |row, column| self.gains[row][column])
    }

    #[inline(always)]
    fn inwards(&self, voltage: &Vector) -> Vector {
        self.apply(voltage, |row, column| self.gains[column][row])
    }

    #[inline(always)]
    fn apply(&self, [a, b, c]: &Vector, gain: impl Fn(usize, usize) -> Gain) -> Vector {
        match self.is_straight {
            true => [gain(0, 0) * *a, gain(0, 0) * *b, gain(0, 0) * *c],
            false => each(|k| gain(k, 0) * *a + gain(k, 1) * *b + gain(k, 2) * *c),
        }
    }
}

impl Equations {
    pub fn new(buses: usize, links: impl Iterator<Item = [usize; 2]>, earthed: Buses) -> Self {
        let mut joined = vec![BTreeSet::new(); buses];
        for [a, b] in links {
            joined[a.max(b)].insert(a.min(b));
        }
        // Eliminating a bus joins all its earlier neighbours to each other.
        for bus in (0..buses).rev() {
            let mut others = joined[bus].clone();
            if let Some(next) = others.pop_last() {
                joined[next].extend(others);
            }
        }
        let (mut rows, mut joins) = (vec![Row::default(); buses], Vec::new());
        for (later, neighbours) in joined.iter().enumerate() {
            rows[later].to_earlier = joins.len()..joins.len() + neighbours.len();
            for &earlier in neighbours {
                rows[earlier].from_later.push(joins.len());
                joins.push(Join {
                    later,
                    earlier,
                    ..Join::default()
                });
            }
        }
        let mut equations = Self {
            rows,
            joins,
            earthed,
            stale: Buses::default(),
        };
        equations.find_detours();
        equations
    }

    fn find_detours(&mut self) {
        for bus in 0..self.rows.len() {
            let own = self.rows[bus].to_earlier.clone();
            for second in own.clone() {
                for first in own.start..second {
                    let place = self.place([first, second].map(|it| self.joins[it].earlier));
                    self.joins[place].detours.push([first, second]);
                }
            }
        }
    }

    /// Of the join between two buses, the earlier first.
    fn place(&self, [earlier, later]: [usize; 2]) -> usize {
        let own = self.rows[later].to_earlier.clone();
        own.start + self.joins[own].partition_point(|it| it.earlier < earlier)
    }

    /// Takes out all lines, and leaves `incomer` on the first bus.
    pub fn clear_lines(&mut self, incomer: Admittance) {
        (self.rows.iter_mut()).for_each(|it| it.of_lines = Admittance::default());
        (self.joins.iter_mut()).for_each(|it| it.of_lines = Block::default());
        self.rows[0].of_lines = incomer;
        self.stale = Buses::ALL;
    }

    /// `own` is what it adds to each bus, and `across` what the second draws for a voltage on the first.
    pub fn add_line(&mut self, [first, second]: [usize; 2], own: [Admittance; 2], across: &Block) {
        for (bus, own) in [first, second].into_iter().zip(own) {
            self.rows[bus].of_lines = self.rows[bus].of_lines.beside(&own);
        }
        let place = self.place([first.min(second), first.max(second)]);
        for (row, sums) in self.joins[place].of_lines.iter_mut().enumerate() {
            for (column, sum) in sums.iter_mut().enumerate() {
                *sum += match first < second {
                    true => across[row][column],
                    false => across[column][row],
                };
            }
        }
    }

    pub fn set_parts(&mut self, bus: usize, admittance: Admittance) {
        self.rows[bus].of_parts = admittance;
        self.stale = self.stale.with(bus);
    }

    /// From the currents into the buses to their voltages.
    #[inline(always)]
    pub fn solve(&mut self, values: &mut [Vector]) {
        if self.stale != Buses::default() {
            self.factor();
        }
        for join in self.joins.iter().rev() {
            let alone = self.rows[join.later].factors.solve(values[join.later]);
            values[join.earlier] = minus(values[join.earlier], join.transfer.inwards(&alone));
        }
        for (bus, row) in self.rows.iter().enumerate() {
            let mut current = values[bus];
            for join in &self.joins[row.to_earlier.clone()] {
                current = minus(current, join.transfer.outwards(&values[join.earlier]));
            }
            values[bus] = row.factors.solve(current);
        }
    }

    fn factor(&mut self) {
        for bus in (0..self.rows.len()).rev() {
            if self.stale.has(bus) {
                self.eliminate(bus);
            }
        }
        self.stale = Buses::default();
    }

    fn eliminate(&mut self, bus: usize) {
        let row = &self.rows[bus];
        let own = grounded(row.of_parts.beside(&row.of_lines), self.earthed.has(bus));
        let beyond = row.from_later.iter().map(|&it| &self.joins[it].beyond);
        self.rows[bus].factors = Factors::new(&beyond.fold(own, |sum, it| sum.beside(it)));
        for place in self.rows[bus].to_earlier.clone() {
            let mut block = self.joins[place].of_lines;
            for &detour in &self.joins[place].detours {
                let added = self.along(detour);
                block = from_fn(|row| from_fn(|column| block[row][column] + added[row][column]));
            }
            self.joins[place].transfer = Transfer::new(&block);
            let added = self.along([place, place]);
            self.joins[place].beyond = Admittance::of(|row, column| added[row][column]);
            self.stale = self.stale.with(self.joins[place].earlier);
        }
    }

    /// For two joins of one bus that is eliminated: what the second's end draws through it, for a
    /// voltage on the first's.
    fn along(&self, joins: [usize; 2]) -> Block {
        let [given, drawn] = joins.map(|it| &self.joins[it]);
        let mut block = Block::default();
        for column in 0..3 {
            let mut voltage = NONE;
            voltage[column] = Pair::both(-1.0);
            let between = (self.rows[given.later].factors).solve(given.transfer.outwards(&voltage));
            for (row, current) in block.iter_mut().zip(drawn.transfer.inwards(&between)) {
                row[column] = radau::number(current);
            }
        }
        block
    }
}

/// With its leak. If no zero sequence can flow into the bus, that is held at zero.
fn grounded(mut own: Admittance, is_earthed: bool) -> Admittance {
    if !is_earthed {
        let size: f64 = own.diagonal().iter().map(Complex::l1_norm).sum();
        own = own.beside(&Admittance::of(|_, _| size.into()));
    }
    let leak = |it: Complex| Complex::from(LEAK * (1.0 + it.l1_norm()));
    own.beside(&Admittance::to_earth(own.diagonal().map(leak)))
}

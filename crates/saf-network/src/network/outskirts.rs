//! The buses beyond the main one and the lines between them all, in any mesh.
//!
//! Kron's reduction eliminates them from the last to the first, which leaves one Norton equivalent
//! at the main bus. A radial network that is numbered outwards gains no new entries by that.

use std::collections::BTreeSet;

use nalgebra::Matrix3;
use saf_signal::space_vector::Complex;

use super::bus::Bus;
use super::norton::{Admittance, Phasors, Vector, each, phasors, plus};
use super::part::{Drawn, Part};
use super::radau;
use crate::components::Line;

type Block = Matrix3<Complex>;

#[derive(Clone, Debug, Default)]
pub struct Outskirts {
    /// From number 1 on.
    pub buses: Vec<Bus>,
    pub lines: Vec<Line>,
    /// The nodal equations, from the main bus's on. They hold at this frequency.
    rows: Vec<Row>,
    frequency: Complex,
}

/// Y is symmetric, so a row holds only what lies on and before the diagonal.
#[derive(Clone, Debug, Default)]
struct Row {
    /// Inverted once its bus is eliminated.
    diagonal: Block,
    earlier: Vec<(usize, Block)>,
    /// What would leave the bus if it and all earlier ones had no voltage.
    free: Phasors,
    voltage: Phasors,
}

/// The number of a bus that no line joins to the main one, or that is at a line's end and not there.
#[derive(Debug, PartialEq)]
pub struct StrayBus(pub usize);

impl Outskirts {
    pub fn new(buses: Vec<Bus>, lines: Vec<Line>) -> Result<Self, StrayBus> {
        let mut joined = vec![BTreeSet::new(); buses.len() + 1];
        for &Line { buses: [a, b], .. } in &lines {
            let row = joined.get_mut(a.max(b)).filter(|_| a != b);
            row.ok_or(StrayBus(a.max(b)))?.insert(a.min(b));
        }
        // Eliminating a bus joins all its earlier neighbours to each other.
        for bus in (1..joined.len()).rev() {
            let mut others = joined[bus].clone();
            let next = others.pop_last().ok_or(StrayBus(bus))?;
            joined[next].extend(others);
        }
        let row = |earlier: BTreeSet<usize>| Row {
            earlier: earlier.into_iter().map(|it| (it, Block::zeros())).collect(),
            ..Row::default()
        };
        Ok(Self {
            buses,
            lines,
            rows: joined.into_iter().map(row).collect(),
            frequency: Complex::ZERO,
        })
    }

    /// In the last trial step.
    pub fn voltage(&self, bus: usize) -> Vector {
        each(|k| radau::stages(self.rows[bus].voltage[k]))
    }

    /// Returns Y as the main bus sees it, at the complex frequency `s`.
    pub fn prepare(&mut self, s: Complex) -> Admittance {
        let (rows, is_new) = (
            &mut self.rows,
            s != std::mem::replace(&mut self.frequency, s),
        );
        for row in rows.iter_mut() {
            row.diagonal = Block::zeros();
            row.earlier.iter_mut().for_each(|it| it.1 = Block::zeros());
        }
        for (bus, row) in self.buses.iter_mut().zip(&mut rows[1..]) {
            bus.visit(|part| row.diagonal += part.admittance_at(s, is_new).block());
        }
        for line @ &Line { buses: [a, b], .. } in &self.lines {
            let own = Block::from_diagonal_element(line.admittance(s));
            rows[a].add(a, own);
            rows[b].add(b, own);
            rows[a.max(b)].add(a.min(b), -own);
        }
        for bus in (1..rows.len()).rev() {
            let (before, [row, ..]) = rows.split_at_mut(bus) else {
                break;
            };
            // The caller refuses a result that is not finite.
            row.diagonal = (row.diagonal.try_inverse()).unwrap_or(Block::repeat(f64::NAN.into()));
            for (place, (later, left)) in row.earlier.iter().enumerate() {
                for (column, right) in &row.earlier[..=place] {
                    before[*later].add(*column, -left.transpose() * row.diagonal * right);
                }
            }
        }
        Admittance::of_block(&rows[0].diagonal)
    }

    /// Adds j as the main bus sees it. Returns false if a part has changed since it was prepared.
    pub(super) fn add_free_currents(&mut self, sum: &mut Vector) -> bool {
        let (rows, mut is_prepared) = (&mut self.rows, true);
        rows[0].free = Phasors::zeros();
        for (bus, row) in self.buses.iter_mut().zip(&mut rows[1..]) {
            let mut free = Vector::default();
            bus.visit(|part| is_prepared &= part.add_free_currents(&mut free));
            row.free = phasors(free);
        }
        for line in &self.lines {
            let currents = line.currents_at(self.frequency, Phasors::zeros());
            rows[line.buses[0]].free += currents;
            rows[line.buses[1]].free -= currents;
        }
        for bus in (1..rows.len()).rev() {
            let (before, row) = rows.split_at_mut(bus);
            for (other, block) in &row[0].earlier {
                before[*other].free -= block.transpose() * (row[0].diagonal * row[0].free);
            }
        }
        *sum = plus(*sum, each(|k| radau::stages(rows[0].free[k])));
        is_prepared
    }

    /// Takes the main bus's voltages. Lines pass their currents on, so all is drawn from there.
    pub(super) fn respond(&mut self, voltage: Vector, drawn: &mut Drawn) {
        self.rows[0].voltage = phasors(voltage);
        for bus in 1..self.rows.len() {
            let row = &self.rows[bus];
            let pulls = (row.earlier.iter()).map(|(other, y)| y * self.rows[*other].voltage);
            self.rows[bus].voltage = -row.diagonal * pulls.fold(row.free, |sum, it| sum + it);
            let voltage = self.voltage(bus);
            self.buses[bus - 1].visit(|part| _ = drawn.add(part, &voltage));
        }
    }

    pub(super) fn commit_lines(&mut self) {
        for line in &mut self.lines {
            let [from, to] = line.buses.map(|bus| self.rows[bus].voltage);
            line.commit(self.frequency, from - to);
        }
    }

    pub(super) fn visit(&mut self, visit: &mut dyn FnMut(&mut dyn Part)) {
        self.buses.iter_mut().for_each(|bus| bus.visit(&mut *visit));
    }

    /// Becomes `other`, which has the same parts, without allocating.
    pub(super) fn copy_from(&mut self, other: &Self) {
        for (own, bus) in self.buses.iter_mut().zip(&other.buses) {
            own.copy_from(bus);
        }
        for (own, row) in self.rows.iter_mut().zip(&other.rows) {
            own.earlier.copy_from_slice(&row.earlier);
            own.diagonal = row.diagonal;
        }
        self.lines.copy_from_slice(&other.lines);
        self.frequency = other.frequency;
    }
}

impl Row {
    /// A `column` that is no earlier one is the row's own.
    fn add(&mut self, column: usize, block: Block) {
        let earlier = self.earlier.iter_mut().find(|it| it.0 == column);
        *earlier.map_or(&mut self.diagonal, |it| &mut it.1) += block;
    }
}

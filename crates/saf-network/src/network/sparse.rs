//! The nodal equations of several buses, with three unknowns for each, solved as L·D·Lᵀ.
//!
//! They are eliminated from the last to the first, so a radial network that is numbered outwards gains
//! no new entries. The matrix's real part is positive, which spares any pivoting.

use std::collections::BTreeSet;

use saf_signal::space_vector::Complex;

use super::norton::inverse;

/// Each node has this share of its own admittance to earth, and as many siemens. That gives a dead
/// bus a voltage, and is well above rounding.
const LEAK: f64 = 1e-12;

#[derive(Clone, Debug)]
pub struct Equations {
    /// For each row, the columns before the diagonal that can hold an entry.
    earlier: Vec<Vec<usize>>,
    /// The lower triangle of the symmetric matrix. Factoring inverts the diagonal.
    entries: Vec<Complex>,
}

fn place(row: usize, column: usize) -> usize {
    row * (row + 1) / 2 + column
}

impl Equations {
    pub fn new(buses: usize, links: impl Iterator<Item = [usize; 2]>) -> Self {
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
        let columns = |row: usize| {
            let of_others = joined[row / 3].iter().flat_map(|bus| 3 * bus..3 * bus + 3);
            of_others.chain(row - row % 3..row).collect()
        };
        Self {
            earlier: (0..3 * buses).map(columns).collect(),
            entries: vec![Complex::ZERO; place(3 * buses, 0)],
        }
    }

    pub fn clear(&mut self) {
        for (row, columns) in self.earlier.iter().enumerate() {
            for &column in columns.iter().chain([&row]) {
                self.entries[place(row, column)] = Complex::ZERO;
            }
        }
    }

    /// What lies above the diagonal is left out.
    pub fn add(&mut self, row: usize, column: usize, admittance: Complex) {
        if column <= row {
            self.entries[place(row, column)] += admittance;
        }
    }

    /// Holds the zero sequence of a bus into which none can flow.
    pub fn earth(&mut self, bus: usize) {
        let rows = 3 * bus..3 * bus + 3;
        let own: f64 = rows
            .clone()
            .map(|it| self.entries[place(it, it)].l1_norm())
            .sum();
        for row in rows.clone() {
            rows.clone()
                .for_each(|column| self.add(row, column, own.into()));
        }
    }

    pub fn factor(&mut self) {
        let entries = &mut self.entries;
        for row in 0..self.earlier.len() {
            let own = &mut entries[place(row, row)];
            *own += LEAK * (1.0 + own.l1_norm());
        }
        for (row, columns) in self.earlier.iter().enumerate().rev() {
            let (before, own) = entries.split_at_mut(place(row, 0));
            own[row] = inverse(own[row]);
            for (count, &later) in (1..).zip(columns) {
                let factor = own[later] * own[row];
                for &column in &columns[..count] {
                    before[place(later, column)] -= factor * own[column];
                }
            }
        }
    }

    /// From the currents into the nodes to their voltages.
    pub fn solve(&self, values: &mut [Complex]) {
        let rows = self.earlier.iter().enumerate();
        for (row, columns) in rows.clone().rev() {
            let own = &self.entries[place(row, 0)..];
            let alone = values[row] * own[row];
            for &column in columns {
                values[column] -= own[column] * alone;
            }
        }
        for (row, columns) in rows {
            let own = &self.entries[place(row, 0)..];
            let pull: Complex = columns.iter().map(|&it| own[it] * values[it]).sum();
            values[row] = (values[row] - pull) * own[row];
        }
    }
}

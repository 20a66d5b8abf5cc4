//! The filter's three or four wires: the phases, then the neutral. Their currents sum to zero.

use std::array::from_fn;

use saf_signal::space_vector::{Phases, extremes};

/// With three wires, the last value counts for nothing.
pub type Wires = [f64; 4];

/// The currents in `N` wires, from those in the phases.
pub fn with_return<const N: usize>(phases: Phases) -> [f64; N] {
    from_fn(|k| match phases.get(k) {
        Some(&current) => current,
        None => -phases.iter().sum::<f64>(),
    })
}

pub fn phases_of<T: Copy, const N: usize>(wires: [T; N]) -> [T; 3] {
    from_fn(|k| wires[k])
}

/// The lowest and the highest value among three or four wires.
pub fn span<const N: usize>(wires: [f64; N]) -> (f64, f64) {
    let with_neutral = |(low, high), &neutral| extremes([low, high, neutral]);
    wires[3..]
        .iter()
        .fold(extremes(phases_of(wires)), with_neutral)
}

/// `values` less their mean over the wires that are `closed`, and 0 in the others.
pub fn balanced(values: Wires, closed: [bool; 4]) -> Wires {
    Inductors(closed.map(f64::from)).rates(values)
}

/// An inductor in each wire, as 1/L; 0 where the wire is open. Their far ends float together.
#[derive(Clone, Copy, Debug)]
pub struct Inductors(pub Wires);

impl Inductors {
    /// The potential of those ends at which the currents keep their sum; `None` if all are open.
    pub fn star_point(&self, voltages: Wires) -> Option<f64> {
        let weighted = (0..4).map(|k| self.0[k] * voltages[k]);
        let total: f64 = self.0.iter().sum();
        (total > 0.0).then(|| weighted.sum::<f64>() / total)
    }

    /// The currents' rates, with `voltages` on the near ends.
    pub fn rates(&self, voltages: Wires) -> Wires {
        let star_point = self.star_point(voltages).unwrap_or(0.0);
        from_fn(|k| self.0[k] * (voltages[k] - star_point))
    }
}

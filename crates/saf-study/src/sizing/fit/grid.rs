//! The grid's impedance, from the voltage that each order of the load's current causes.
//!
//! Where the source is clean, V_h = −(R + j·h·X)·I_h. Background distortion spoils some orders,
//! mostly the lowest, so X is that on which most orders agree.

use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::recording::Recording;

/// Harmonics show the resistance too faintly, so it is taken as a transformer's.
const X_OVER_R: f64 = 6.0;
/// An order counts if it has this share of the largest harmonic current.
const LEAST_SHARE: f64 = 0.02;
/// An order agrees with a grid if its impedance is within the first share of the grid's, and the
/// second for each order: sampling folds the voltage's notches down, most into the high orders.
const AGREEMENT: (f64, f64) = (0.15, 0.01);
const FEWEST_ORDERS: usize = 3;

#[derive(Clone, Copy)]
pub struct GridFit {
    pub impedance: Impedance,
    /// How many orders agree with it, of how many that count.
    pub agreeing: usize,
    pub counted: usize,
}

/// What one order shows.
struct Seen {
    order: f64,
    /// −V/I
    impedance: Complex,
    /// An error in the voltage counts the less, the larger the drop that the current makes.
    weight: f64,
}

impl Seen {
    /// At the fundamental.
    fn reactance(&self) -> f64 {
        self.impedance.im / self.order
    }

    fn agrees_with(&self, reactance: f64) -> bool {
        let grid = reactance * Complex::new(X_OVER_R.recip(), self.order);
        (self.impedance - grid).norm() <= (AGREEMENT.0 + AGREEMENT.1 * self.order) * grid.im
    }
}

impl GridFit {
    /// `None` unless half of the orders agree.
    pub fn of(recording: &Recording) -> Option<Self> {
        let mut seen = seen(recording);
        seen.sort_by(|a, b| a.reactance().total_cmp(&b.reactance()));
        let agreeing_with = |x| Vec::from_iter(seen.iter().filter(|it| it.agrees_with(x)));
        let candidates = seen.iter().map(Seen::reactance).filter(|x| *x > 0.0);
        let agreeing = candidates.map(agreeing_with).max_by_key(Vec::len)?;
        let mut half = agreeing.iter().map(|it| it.weight).sum::<f64>() / 2.0;
        let median = agreeing.iter().find(|it| {
            half -= it.weight;
            half <= 0.0
        });
        let reactance = median?.reactance();
        let impedance = Impedance {
            resistance: reactance / X_OVER_R,
            inductance: reactance / recording.omega(),
            capacitance: 0.0,
        };
        let is_agreed = agreeing.len() >= FEWEST_ORDERS.max(seen.len().div_ceil(2));
        (is_agreed && recording.is_possible_behind(impedance)).then_some(Self {
            impedance,
            agreeing: agreeing.len(),
            counted: seen.len(),
        })
    }
}

/// The orders that count. The neutral has an impedance of its own, and is left out.
fn seen(recording: &Recording) -> Vec<Seen> {
    let harmonics = || {
        let terms = recording.current.terms();
        terms.filter(|(term, _)| term.order > 1 && term.sequence != Sequence::Zero)
    };
    let largest = harmonics().map(|it| it.1.norm()).fold(0.0, f64::max);
    harmonics()
        .filter(|(_, current)| current.norm() > LEAST_SHARE * largest)
        .map(|(term, current)| Seen {
            order: term.order.into(),
            impedance: -recording.voltage[term] / current,
            weight: f64::from(term.order) * current.norm(),
        })
        .collect()
}

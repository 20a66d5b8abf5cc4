//! What a record holds.

use std::f64::consts::TAU;

use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use crate::sizing::series::{Series, Term};

/// No load works on a grid that drops more than this share of the voltage.
const HIGHEST_DROP: f64 = 0.5;

/// θ = 0 is the crest of the voltage's fundamental in phase a.
pub struct Recording {
    pub frequency: f64,
    pub voltage: Series,
    pub current: Series,
}

impl Recording {
    pub fn omega(&self) -> f64 {
        TAU * self.frequency
    }

    /// The complex frequency of a term.
    pub fn s(&self, term: Term) -> Complex {
        Complex::I * self.omega() * f64::from(term.order)
    }

    /// Of the fundamental's positive sequence, V rms.
    pub fn line_voltage(&self) -> f64 {
        1.5_f64.sqrt() * self.voltage[Term::FUNDAMENTAL].norm()
    }

    /// The fundamental's power in a current, P + jQ.
    pub fn power(&self, current: &Series) -> Complex {
        1.5 * self.voltage[Term::FUNDAMENTAL] * current[Term::FUNDAMENTAL].conj()
    }

    /// From the recorded voltage, by a star of impedances. A bank's is off the neutral.
    pub fn drawn_by(&self, impedance: Option<Impedance>) -> Series {
        let Some(impedance) = impedance else {
            return Series::zero();
        };
        let conducts = |term: Term| impedance.capacitance == 0.0 || term.sequence != Sequence::Zero;
        (self.voltage.only(conducts)).map(|term, voltage| voltage / impedance.at(self.s(term)))
    }

    pub fn is_possible_behind(&self, grid: Impedance) -> bool {
        let drop = grid.at(self.s(Term::FUNDAMENTAL)) * self.current[Term::FUNDAMENTAL];
        drop.norm() < HIGHEST_DROP * self.voltage[Term::FUNDAMENTAL].norm()
    }

    /// Slow sampling leaves the orders above this unknown.
    pub fn highest_order(&self) -> u32 {
        let present = self.current.terms().filter(|it| it.1 != Complex::ZERO);
        present.last().map_or(1, |(term, _)| term.order)
    }
}

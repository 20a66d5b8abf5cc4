//! The spectrum of a three-phase quantity.

use crate::signal::space_vector::{AXES, Complex, Phases};
use crate::signal::spectrum_text::{Harmonic, Sequence};

pub const HIGHEST_ORDER: usize = 50;
pub const SEQUENCES: [Sequence; 3] = [Sequence::Positive, Sequence::Negative, Sequence::Zero];

#[derive(Clone, Debug)]
pub struct Spectrum {
    /// From order 0, the X of each phase that gives it as the sum of Re(X·e^(j·order·θ)).
    pub orders: Vec<[Complex; 3]>,
}

impl Spectrum {
    pub fn zero(highest_order: usize) -> Self {
        Self {
            orders: vec![[Complex::ZERO; 3]; highest_order + 1],
        }
    }

    pub fn highest_order(&self) -> usize {
        self.orders.len() - 1
    }

    /// Peak values.
    pub fn amplitudes(&self, order: usize) -> Phases {
        self.orders[order].map(Complex::norm)
    }

    /// Phase a's share of one sequence.
    pub fn component(&self, order: usize, sequence: Sequence) -> Complex {
        let turned = self.orders[order]
            .iter()
            .zip(AXES)
            .map(|(phasor, axis)| match sequence {
                Sequence::Positive => phasor * axis,
                Sequence::Negative => phasor * axis.conj(),
                Sequence::Zero => *phasor,
            });
        turned.sum::<Complex>() / 3.0
    }

    /// Whether the fundamental turns a-c-b.
    pub fn is_reversed(&self) -> bool {
        let [positive, negative, _] = SEQUENCES.map(|sequence| self.component(1, sequence).norm());
        // A load between two lines has both sequences alike.
        negative > 1.5 * positive
    }

    /// The same with phases b and c swapped, if `reversed`.
    pub fn in_order(&self, reversed: bool) -> Self {
        let swap = |&[a, b, c]: &[Complex; 3]| if reversed { [a, c, b] } else { [a, b, c] };
        Self {
            orders: self.orders.iter().map(swap).collect(),
        }
    }

    /// Moves the origin of θ forward by `angle`.
    pub fn shift(&mut self, angle: f64) {
        for (order, phasors) in self.orders.iter_mut().enumerate() {
            *phasors = phasors.map(|phasor| phasor * Complex::cis(order as f64 * angle));
        }
    }

    /// The rms of the orders from `lowest`, which is at least 1.
    pub fn rms_from(&self, lowest: usize) -> Phases {
        let squares = |phase: usize| {
            self.orders
                .iter()
                .skip(lowest)
                .map(move |x| x[phase].norm_sqr())
        };
        [0, 1, 2].map(|phase| (squares(phase).sum::<f64>() / 2.0).sqrt())
    }

    /// `None` for a phase without a fundamental.
    pub fn thd_percent(&self) -> [Option<f64>; 3] {
        let (distortion, fundamental) = (self.rms_from(2), self.amplitudes(1));
        [0, 1, 2].map(|phase| percent(distortion[phase] * 2_f64.sqrt(), fundamental[phase]))
    }

    /// The fundamental's negative over its positive sequence.
    pub fn unbalance_percent(&self) -> Option<f64> {
        let [positive, negative, _] = SEQUENCES.map(|sequence| self.component(1, sequence).norm());
        percent(negative, positive)
    }

    /// The rms of the sum of the three phases.
    pub fn rms_of_sum(&self) -> f64 {
        let sums = self
            .orders
            .iter()
            .skip(1)
            .map(|x| x.iter().sum::<Complex>().norm_sqr());
        (sums.sum::<f64>() / 2.0).sqrt()
    }

    /// Each order's sequence components, without those below `floor` times the largest.
    pub fn harmonics(&self, floor: f64) -> Vec<Harmonic> {
        let components = (1..self.orders.len()).flat_map(|order| {
            SEQUENCES.map(|sequence| {
                let (amplitude, angle) = self.component(order, sequence).to_polar();
                Harmonic {
                    order: order as u32,
                    sequence,
                    amplitude: significant(amplitude, 5),
                    // Adding 0 turns −0 into 0.
                    phase_deg: (angle.to_degrees() * 100.0).round() / 100.0 + 0.0,
                }
            })
        });
        let largest = components
            .clone()
            .fold(0.0, |most, h| h.amplitude.max(most));
        components
            .filter(|harmonic| harmonic.amplitude > floor * largest)
            .collect()
    }
}

/// `None` where the whole is nothing beside the part.
pub fn percent(part: f64, whole: f64) -> Option<f64> {
    (whole > 1e-5 * part).then(|| 100.0 * part / whole)
}

/// The value rounded to so many significant digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.0$e}", digits - 1).parse().unwrap_or(value)
}

//! The spectrum of a three-phase quantity, and the figures that follow from it.

use std::f64::consts::SQRT_2;

use saf_signal::space_vector::{AXES, Complex, Phases};
use saf_signal::spectrum_text::{Harmonic, Sequence};

use super::rounding::significant;

pub const HIGHEST_ORDER: usize = 50;
/// A current or voltage below this is rounding, and no basis for a ratio.
pub const NOTHING: f64 = 1e-7;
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

    /// The sum of the `harmonics`, up to order 50.
    pub fn of(harmonics: &[Harmonic]) -> Self {
        let mut spectrum = Self::zero(HIGHEST_ORDER);
        for harmonic in harmonics {
            if let Some(sums) = spectrum.orders.get_mut(harmonic.order as usize) {
                *sums = [0, 1, 2].map(|phase| sums[phase] + harmonic.phasors()[phase]);
            }
        }
        spectrum
    }

    pub fn highest_order(&self) -> usize {
        self.orders.len() - 1
    }

    /// Peak values.
    pub fn amplitudes(&self, order: usize) -> Phases {
        self.orders[order].map(Complex::norm)
    }

    pub fn fundamental_rms(&self) -> Phases {
        self.amplitudes(1).map(|peak| peak / SQRT_2)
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

    /// The rms of the orders from 2 over that of the fundamental. `None` for a phase without a
    /// fundamental, and if no harmonic is resolved.
    pub fn thd_percent(&self) -> [Option<f64>; 3] {
        let (distortion, fundamental) = (self.rms_from(2), self.fundamental_rms());
        let thd = |phase: usize| percent(distortion[phase], fundamental[phase]);
        [0, 1, 2].map(|phase| thd(phase).filter(|_| self.highest_order() >= 2))
    }

    /// The fundamental's negative over its positive sequence. Positive is the direction in which
    /// the mains turn: a-c-b if they are `reversed`.
    pub fn unbalance_percent(&self, reversed: bool) -> Option<f64> {
        let ordered = self.in_order(reversed);
        let [positive, negative, _] =
            SEQUENCES.map(|sequence| ordered.component(1, sequence).norm());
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
            SEQUENCES
                .map(|sequence| rounded_harmonic(order, sequence, self.component(order, sequence)))
        });
        let largest = components
            .clone()
            .fold(0.0, |most, h| h.amplitude.max(most));
        components
            .filter(|harmonic| harmonic.amplitude > floor * largest)
            .collect()
    }
}

/// The term with this `phasor`, to the digits that a scenario is written with.
pub fn rounded_harmonic(order: usize, sequence: Sequence, phasor: Complex) -> Harmonic {
    let (amplitude, angle) = phasor.to_polar();
    Harmonic {
        order: order as u32,
        sequence,
        amplitude: significant(amplitude, 5),
        // Adding 0 turns −0 into 0.
        phase_deg: (angle.to_degrees() * 100.0).round() / 100.0 + 0.0,
    }
}

/// `None` where the whole is nothing, in itself or beside the part.
pub fn percent(part: f64, whole: f64) -> Option<f64> {
    (whole > NOTHING.max(1e-5 * part)).then(|| 100.0 * part / whole)
}

#[cfg(test)]
mod tests {
    use saf_signal::spectrum_text::{Tone, read};

    use super::*;

    fn spectrum(text: &str) -> Spectrum {
        let whole = |tone: Tone| Harmonic {
            order: tone.order as u32,
            sequence: tone.sequence,
            amplitude: tone.amplitude,
            phase_deg: tone.phase_deg,
        };
        Spectrum::of(&read(text).unwrap().map(whole).collect::<Vec<_>>())
    }

    #[test]
    fn thd_needs_a_fundamental_and_a_resolved_harmonic() {
        let thd = spectrum("1 10; 5 3 40; 7 4").thd_percent();
        assert!(thd.iter().all(|thd| (thd.unwrap() - 50.0).abs() < 1e-12));
        assert_eq!(spectrum("5 3").thd_percent(), [None; 3]);
        let mut coarse = spectrum("1 10");
        coarse.orders.truncate(2);
        assert_eq!(coarse.thd_percent(), [None; 3]);
    }

    #[test]
    fn unbalance_counts_against_the_mains_direction_and_can_pass_100_percent() {
        let current = spectrum("+1 2; -1 8 30");
        assert!((current.unbalance_percent(false).unwrap() - 400.0).abs() < 1e-9);
        assert!((current.unbalance_percent(true).unwrap() - 25.0).abs() < 1e-9);
    }
}

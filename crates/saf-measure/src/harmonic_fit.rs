//! Least-squares fit of a mean and harmonics to samples at any instants.
//!
//! A Fourier sum alone leaks when the samples do not span whole periods. Solving with the sums of
//! the basis functions' products takes that leakage out.

use std::array::from_fn;

use nalgebra::DMatrix;
use saf_signal::simd::Pair;
use saf_signal::space_vector::Complex;

/// Of channels that are projected together.
const MOST_PAIRS: usize = 6;
/// So many channels keep the processor busy; fewer wait on their own last sums.
pub const GROUP: usize = 2 * MOST_PAIRS;

pub struct HarmonicFit {
    highest_order: usize,
    /// e^(−j·k·θ) at the latest sample, for k from 0 to twice the highest order.
    turns: Vec<Complex>,
    /// The weighted sums of `turns`, from which the normal equations' matrix follows.
    moments: Vec<Complex>,
    /// For each channel, the weighted sums of value·e^(−j·k·θ) up to the highest order.
    projections: Vec<Vec<Complex>>,
}

/// The fundamental's angle θ over a block of samples in which it rises evenly, in rad.
#[derive(Clone, Copy)]
pub struct PhaseRamp {
    /// At the block's last sample.
    pub last: f64,
    /// From one sample to the next.
    pub advance: f64,
}

impl HarmonicFit {
    pub fn new(highest_order: usize, channels: usize) -> Self {
        Self {
            highest_order,
            turns: vec![Complex::ONE; 2 * highest_order + 1],
            moments: vec![Complex::ZERO; 2 * highest_order + 1],
            projections: vec![vec![Complex::ZERO; highest_order + 1]; channels],
        }
    }

    /// Adds one value for each channel, taken at the fundamental's `angle` θ.
    pub fn add(&mut self, angle: f64, weight: f64, values: impl IntoIterator<Item = f64>) {
        // Doubling, because a chain of single multiplications would wait on itself.
        let (mut known, mut leap) = (1, Complex::cis(-angle));
        while known < self.turns.len() {
            let (lower, upper) = self.turns.split_at_mut(known);
            for (high, low) in upper.iter_mut().zip(lower) {
                *high = *low * leap;
            }
            (known, leap) = (2 * known, leap * leap);
        }
        let accumulate = |sums: &mut [Complex], factor: f64| {
            for (sum, turn) in sums.iter_mut().zip(&self.turns) {
                *sum += turn * factor;
            }
        };
        accumulate(&mut self.moments, weight);
        for (sums, value) in self.projections.iter_mut().zip(values) {
            accumulate(sums, weight * value);
        }
    }

    /// Adds evenly spaced samples of weight 1, with a fraction of the work of adding each.
    pub fn add_block<const CHANNELS: usize>(&mut self, ramp: PhaseRamp, rows: &[[f64; CHANNELS]]) {
        self.add_groups(ramp, &[rows]);
    }

    /// The same, with the channels split into groups of rows.
    pub fn add_groups<const CHANNELS: usize>(
        &mut self,
        ramp: PhaseRamp,
        groups: &[&[[f64; CHANNELS]]],
    ) {
        for (rows, projections) in groups.iter().zip(self.projections.chunks_mut(CHANNELS)) {
            for order in 0..=self.highest_order {
                let parts = ramp.project(rows, order as f64);
                for (sums, part) in projections.iter_mut().zip(parts) {
                    sums[order] += part;
                }
            }
        }
        // A geometric series, in the powers of its last term, of the one before its first, and of
        // its ratio.
        let count = groups.first().map_or(0, |it| it.len()) as f64;
        let bases = [-ramp.last, count * ramp.advance - ramp.last, ramp.advance].map(Complex::cis);
        let mut powers = bases;
        self.moments[0] += count;
        for moment in &mut self.moments[1..] {
            *moment += (powers[0] - powers[1]) / (1.0 - powers[2]);
            powers = from_fn(|k| powers[k] * bases[k]);
        }
    }

    pub fn total_weight(&self) -> f64 {
        self.moments[0].re
    }

    /// For each channel the X_k, from k = 0, that give it as the sum of Re(X_k·e^(j·k·θ)).
    ///
    /// `None` if the samples are too few to tell the orders apart.
    pub fn solve(&self) -> Option<Vec<Vec<Complex>>> {
        // Row i stands for order i − highest; a negative order is the conjugate of the positive.
        let (highest, size) = (self.highest_order, self.moments.len());
        let signed = |sums: &[Complex], from: usize, to: usize| match to.checked_sub(from) {
            Some(ahead) => sums[ahead],
            None => sums[from - to].conj(),
        };
        let normal = DMatrix::from_fn(size, size, |row, column| signed(&self.moments, column, row));
        let factors = normal.cholesky()?;
        let least_pivot = 1e-3 * self.total_weight().sqrt();
        let pivots = factors.l_dirty().diagonal();
        if !pivots.iter().all(|pivot| pivot.re > least_pivot) {
            return None;
        }
        let channels = self.projections.iter().map(|sums| {
            let right_side = DMatrix::from_fn(size, 1, |row, _| signed(sums, highest, row));
            let two_sided = factors.solve(&right_side);
            let one_sided = |k: usize| two_sided[highest + k] * if k == 0 { 1.0 } else { 2.0 };
            (0..=highest).map(one_sided).collect()
        });
        Some(channels.collect())
    }

    /// The weighted sum of a channel's samples times the waveform of these `phasors`.
    pub fn inner_product(&self, channel: usize, phasors: &[Complex]) -> f64 {
        let pairs = phasors.iter().zip(&self.projections[channel]);
        pairs.map(|(phasor, sum)| (phasor * sum.conj()).re).sum()
    }
}

impl PhaseRamp {
    /// Each channel's Σ x·e^(−j·order·θ) over the block, by Goertzel's recurrence.
    pub fn project<const CHANNELS: usize>(
        self,
        rows: &[[f64; CHANNELS]],
        order: f64,
    ) -> [Complex; CHANNELS] {
        const { assert!(CHANNELS <= 2 * MOST_PAIRS) };
        let back = Complex::cis(-order * self.advance);
        let coefficient = Pair::both(2.0 * back.re);
        let (mut newer, mut older) = ([Pair::ZERO; MOST_PAIRS], [Pair::ZERO; MOST_PAIRS]);
        let advance = |row: &[f64; CHANNELS], newer: &[Pair], older: &mut [Pair]| {
            for k in 0..CHANNELS.div_ceil(2) {
                let values = Pair::new(row[2 * k], row[(2 * k + 1).min(CHANNELS - 1)]);
                older[k] = values - older[k] + coefficient * newer[k];
            }
        };
        // Two rows at a time, so that the two states need not change places.
        let (pairs, odd) = rows.as_chunks();
        for [first, second] in pairs {
            advance(first, &newer, &mut older);
            advance(second, &older, &mut newer);
        }
        if let [row] = odd {
            advance(row, &newer, &mut older);
            (newer, older) = (older, newer);
        }
        let rotation = Complex::cis(-order * self.last);
        let part = |states: &[Pair], k: usize| states[k / 2].parts()[k % 2];
        from_fn(|k| (part(&newer, k) - back * part(&older, k)) * rotation)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn uneven_samples_of_a_broken_period_give_the_exact_phasors() {
        let mut fit = HarmonicFit::new(7, 1);
        for sample in 0..40 {
            let angle = 0.2 * f64::from(sample) + 0.05 * f64::from(sample).sin();
            let value = 0.5 + 10.0 * (angle - 0.3).cos() + 2.0 * (7.0 * angle + 1.0).cos();
            fit.add(angle, 1.0, [value]);
            assert!(sample >= 14 || fit.solve().is_none());
        }
        let mut expected = [Complex::ZERO; 8];
        expected[0] = Complex::from(0.5);
        expected[1] = Complex::from_polar(10.0, -0.3);
        expected[7] = Complex::from_polar(2.0, 1.0);
        for (found, expected) in fit.solve().unwrap()[0].iter().zip(expected) {
            assert!((found - expected).norm() < 1e-10);
        }
    }
}

//! Least-squares fit of a mean and harmonics to samples at any instants.
//!
//! Unlike a DFT, the fit is exact when a period is no whole number of samples.

use nalgebra::DMatrix;

use super::space_vector::Complex;

pub struct HarmonicFit {
    orders: usize,
    /// e^(j·k·θ) at the latest sample, for k from 0 to twice the highest order.
    turns: Vec<Complex>,
    /// The weighted sums of `turns`, from which the normal equations' matrix follows.
    moments: Vec<Complex>,
    /// For each channel, the weighted sums of value·e^(j·k·θ) up to the highest order.
    products: Vec<Complex>,
}

impl HarmonicFit {
    pub fn new(orders: usize, channels: usize) -> Self {
        Self {
            orders,
            turns: vec![Complex::ONE; 2 * orders + 1],
            moments: vec![Complex::ZERO; 2 * orders + 1],
            products: vec![Complex::ZERO; channels * (orders + 1)],
        }
    }

    /// Adds one value for each channel, taken at the fundamental's `angle` θ.
    pub fn add(&mut self, angle: f64, weight: f64, values: impl IntoIterator<Item = f64>) {
        // Doubling, because a chain of single multiplications would wait on itself.
        let (mut known, mut leap) = (1, Complex::cis(angle));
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
        for (sums, value) in self.products.chunks_mut(self.orders + 1).zip(values) {
            accumulate(sums, weight * value);
        }
    }

    /// For each channel the X_k, from k = 0, that give it as the sum of Re(X_k·e^(j·k·θ)).
    ///
    /// `None` if the samples are too few to tell the orders apart.
    pub fn solve(&self) -> Option<Vec<Vec<Complex>>> {
        let (orders, size) = (self.orders, self.moments.len());
        let signed = |sums: &[Complex], from: usize, to: usize| match to.checked_sub(from) {
            Some(ahead) => sums[ahead],
            None => sums[from - to].conj(),
        };
        let normal = DMatrix::from_fn(size, size, |row, column| signed(&self.moments, row, column));
        let factors = normal.cholesky()?;
        let pivots = factors.l_dirty().diagonal();
        if !pivots
            .iter()
            .all(|pivot| pivot.re.powi(2) > 1e-6 * self.moments[0].re)
        {
            return None;
        }
        let channels = self.products.chunks(orders + 1).map(|sums| {
            let two_sided = factors.solve(&DMatrix::from_fn(size, 1, |row, _| {
                signed(sums, row, orders)
            }));
            let one_sided = |k: usize| two_sided[orders + k] * if k == 0 { 1.0 } else { 2.0 };
            (0..=orders).map(one_sided).collect()
        });
        Some(channels.collect())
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

//! Anderson's acceleration of an iteration x ← x + step(x).

use std::collections::VecDeque;

use nalgebra::{DMatrix, DVector};

/// How many earlier iterations count. A sharp resonance needs this many.
const DEPTH: usize = 30;
/// Keeps the least squares well posed where two steps are nearly alike.
const RIDGE: f64 = 1e-6;

#[derive(Default)]
pub struct Anderson {
    /// Each iteration's x + step, and its step.
    history: VecDeque<[DVector<f64>; 2]>,
}

impl Anderson {
    /// The blend of the last results whose blended step is the smallest.
    pub fn next(&mut self, x: DVector<f64>, step: DVector<f64>) -> DVector<f64> {
        let result = x + &step;
        let changes: Vec<_> = self.history.iter().map(|[_, it]| &step - it).collect();
        let count = changes.len();
        let products = DMatrix::from_fn(count, count, |row, column| {
            changes[row].dot(&changes[column]) * (1.0 + RIDGE * f64::from(row == column))
        });
        let wanted = DVector::from_fn(count, |row, _| changes[row].dot(&step));
        let weights = products.cholesky().map(|it| it.solve(&wanted));

        let mut blend = result.clone();
        for (weight, [earlier, _]) in weights.iter().flatten().zip(&self.history) {
            blend += (earlier - &result) * *weight;
        }
        self.history.push_front([result, step]);
        self.history.truncate(DEPTH);
        blend
    }
}

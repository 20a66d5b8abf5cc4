//! The matrix exponential. nalgebra has one only with a feature that doubles its time to compile.

use nalgebra::DMatrix;

/// With a norm of at most 1/2, the series is exact to rounding after so many terms.
const TERMS: u32 = 14;

/// By scaling and squaring.
pub fn exponential(rates: &DMatrix<f64>) -> DMatrix<f64> {
    let norm: f64 = rates.iter().map(|it| it.abs()).sum();
    let squarings = (2.0 * norm).log2().ceil().clamp(0.0, 200.0) as i32;
    let scaled = rates * 0.5_f64.powi(squarings);
    // The identity is added last, since it would round away the slow modes of a stiff circuit.
    let (mut term, mut change) = (scaled.clone(), scaled.clone());
    for power in 2..=TERMS {
        term = &term * &scaled / f64::from(power);
        change += &term;
    }
    for _ in 0..squarings {
        change = &change * &change + &change * 2.0;
    }
    change + DMatrix::identity(rates.nrows(), rates.ncols())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_beside_a_stiff_decay_is_exact() {
        let rows = [0.0, -2.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0, -1e9];
        let found = exponential(&DMatrix::from_row_slice(3, 3, &rows));
        let (sin, cos) = 2_f64.sin_cos();
        let expected = DMatrix::from_row_slice(3, 3, &[cos, -sin, 0., sin, cos, 0., 0., 0., 0.]);
        assert!((found - expected).amax() < 1e-13);
    }
}

//! The chapter's choice of Q: solve F·E − E·Ω = −G·Γ, then Q = E⁻¹·G·K (section 4.2).

use nalgebra::{DMatrix, DVector};
use saf_signal::space_vector::Complex;

/// Q in the coordinates where Ω = diag(j·`frequencies`) and Γ is all ones, for F = Ω − `shift`·I.
///
/// F and Ω are diagonal there, so the Sylvester equation falls apart into one equation for each
/// element of E. G cancels out of Q, and is taken as all ones.
pub fn modal_gains(frequencies: &[f64], shift: f64, gain: f64) -> Option<Vec<Complex>> {
    let size = frequencies.len();
    let omega = |k: usize| Complex::new(0.0, frequencies[k]);
    let e = DMatrix::from_fn(size, size, |row, column| {
        -(omega(row) - shift - omega(column)).inv()
    });
    let q = e
        .lu()
        .solve(&DVector::from_element(size, Complex::from(gain)))?;
    q.iter()
        .all(|element| element.is_finite())
        .then(|| q.iter().copied().collect())
}

/// The chapter's real Q, for Γ = (1, 1, 0, 1, 0, …), from modal gains ordered 0, +ω₁, −ω₁, ….
pub fn real_gains(modal: &[Complex]) -> Vec<f64> {
    let pairs = modal
        .iter()
        .skip(1)
        .step_by(2)
        .flat_map(|gain| [2.0 * gain.re, -2.0 * gain.im]);
    modal
        .first()
        .map(|constant| constant.re)
        .into_iter()
        .chain(pairs)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_published_q_comes_out() {
        let frequencies = [0.0, 6.0, -6.0, 12.0, -12.0].map(|n| n * std::f64::consts::TAU * 50.0);
        let q = real_gains(&modal_gains(&frequencies, 200.0, 200.0).unwrap());
        let printed = [
            (40.6e3, 50.0),
            (80.7e3, 60.0),
            (7.15e3, 5.0),
            (78.7e3, 50.0),
            (17.6e3, 50.0),
        ];
        assert_eq!(q.len(), printed.len());
        for (ours, (published, rounding)) in q.iter().zip(printed) {
            assert!((ours - published).abs() <= rounding, "{q:?}");
        }
    }
}

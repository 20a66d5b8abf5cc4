//! The poles of the sampled current loop, with its delay and measurement filter.
//!
//! The loop's matrix comes from running the controller's own code on unit states, so the check
//! cannot part from the implementation.

use nalgebra::{DMatrix, Schur};
use serde::{Deserialize, Serialize};

use crate::signal::space_vector::Complex;
use crate::signal::triangle_window::TriangleWindow;

/// A current controller away from its limits, with no load and no mains, in the stationary frame.
pub trait LinearLaw {
    fn visit_states(&mut self, visit: &mut dyn FnMut(&mut Complex));

    /// One tick: from the measured current to the bridge voltage for the period after this one.
    fn respond(&mut self, measured: Complex) -> Complex;
}

/// L and R over one sample period: i ← `retention`·i + `admittance`·(voltage across them).
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SampledInductor {
    pub retention: f64,
    pub admittance: f64,
}

impl SampledInductor {
    pub fn new(inductance: f64, resistance: f64, sample_rate: f64) -> Self {
        let lossless = (inductance * sample_rate).recip();
        let loss = resistance * lossless;
        let share = if loss > 0.0 {
            -(-loss).exp_m1() / loss
        } else {
            1.0
        };
        Self {
            retention: (-loss).exp(),
            admittance: lossless * share,
        }
    }
}

/// The loop's poles in z, or `None` if the numbers are beyond the eigenvalue solver.
pub fn poles(law: &mut dyn LinearLaw, inductor: SampledInductor) -> Option<Vec<Complex>> {
    // The plant's states: the current at three ticks, newest first, and the step already commanded.
    const PLANT: usize = 4;
    let mut size = PLANT;
    law.visit_states(&mut |_| size += 1);
    let mut matrix = DMatrix::zeros(size, size);
    for column in 0..size {
        let unit = |row: usize| Complex::from(f64::from(u8::from(row == column)));
        let mut rows = PLANT..;
        law.visit_states(&mut |state| *state = rows.next().map_or(Complex::ZERO, unit));
        let voltage = law.respond(TriangleWindow::of_corners(unit(0), unit(1), unit(2)));
        let current = unit(0) * inductor.retention + unit(3);
        let mut next = vec![current, unit(0), unit(1), -voltage * inductor.admittance];
        law.visit_states(&mut |state| next.push(*state));
        matrix.column_mut(column).copy_from_slice(&next);
    }
    eigenvalues(&matrix)
}

pub fn eigenvalues(matrix: &DMatrix<Complex>) -> Option<Vec<Complex>> {
    if !matrix.iter().all(|element| element.is_finite()) {
        return None;
    }
    // QR iterations stall on the delays' eigenvalues at zero, so the spectrum is moved aside.
    let size = matrix.nrows();
    [Complex::new(1.5, 0.7), Complex::new(-0.9, 2.3)]
        .into_iter()
        .find_map(|shift| {
            let shifted = matrix + DMatrix::from_diagonal_element(size, size, shift);
            let values = Schur::try_new(shifted, 1e-13, 40 * size)?.eigenvalues()?;
            Some(values.iter().map(|value| value - shift).collect())
        })
}

/// The largest magnitude among the poles: below 1 for a stable loop.
pub fn spectral_radius(law: &mut dyn LinearLaw, inductor: SampledInductor) -> f64 {
    let largest = |poles: Vec<Complex>| poles.iter().map(|pole| pole.norm()).fold(0.0, f64::max);
    poles(law, inductor).map_or(f64::INFINITY, largest)
}

//! The poles of the sampled current loop, with its delay and measurement filter.
//!
//! The loop's matrix comes from running the controller's own code on unit states, so the check
//! cannot part from the implementation.

use nalgebra::{DMatrix, Schur};
use saf_signal::space_vector::Complex;

/// What a law measures, with no source in the circuit.
#[derive(Clone, Copy)]
pub struct Feedback {
    pub filter: Complex,
    pub mains: Complex,
    pub voltage: Complex,
}

/// A current controller away from its limits, in the stationary frame.
pub trait LinearLaw {
    fn visit_states(&mut self, visit: &mut dyn FnMut(&mut Complex));

    /// One tick: from the measurement to the bridge voltage for the period after this one.
    fn respond(&mut self, measured: Feedback) -> Complex;
}

/// The circuit from the bridge to the controller's measurement, with all delays.
pub trait LinearPlant {
    fn visit_states(&mut self, visit: &mut dyn FnMut(&mut Complex));

    fn measured(&self) -> Feedback;

    /// Moves on by a tick, at which the law has asked for `voltage`.
    fn advance(&mut self, voltage: Complex);
}

/// The loop's poles in z, or `None` if the numbers are beyond the eigenvalue solver.
pub fn poles(law: &mut dyn LinearLaw, plant: &mut dyn LinearPlant) -> Option<Vec<Complex>> {
    let mut size = 0;
    visit_loop(law, plant, |row, _| size = row + 1);
    let mut matrix = DMatrix::zeros(size, size);
    for column in 0..size {
        let unit = |row: usize| Complex::from(f64::from(u8::from(row == column)));
        visit_loop(law, plant, |row, state| *state = unit(row));
        plant.advance(law.respond(plant.measured()));
        visit_loop(law, plant, |row, state| matrix[(row, column)] = *state);
    }
    eigenvalues(&matrix)
}

/// Visits every state of the loop with its index.
fn visit_loop(
    law: &mut dyn LinearLaw,
    plant: &mut dyn LinearPlant,
    mut visit: impl FnMut(usize, &mut Complex),
) {
    let mut row = 0;
    let mut numbered = |state: &mut Complex| {
        visit(row, state);
        row += 1;
    };
    plant.visit_states(&mut numbered);
    law.visit_states(&mut numbered);
}

pub fn eigenvalues(matrix: &DMatrix<Complex>) -> Option<Vec<Complex>> {
    let (_, triangle) = triangular_form(matrix)?;
    Some((0..matrix.nrows()).map(|k| triangle[(k, k)]).collect())
}

/// The unitary Q and the upper triangular T with `matrix` = Q·T·Q*.
pub fn triangular_form(matrix: &DMatrix<Complex>) -> Option<(DMatrix<Complex>, DMatrix<Complex>)> {
    if !matrix.iter().all(|element| element.is_finite()) {
        return None;
    }
    // QR iterations stall on the delays' eigenvalues at zero, so the spectrum is moved aside.
    let size = matrix.nrows();
    [Complex::new(1.5, 0.7), Complex::new(-0.9, 2.3)]
        .into_iter()
        .find_map(|shift| {
            let shift = DMatrix::from_diagonal_element(size, size, shift);
            let (basis, shifted) = Schur::try_new(matrix + &shift, 1e-13, 40 * size)?.unpack();
            Some((basis, shifted - shift))
        })
}

/// The largest magnitude among the poles: below 1 for a stable loop.
pub fn spectral_radius(law: &mut dyn LinearLaw, plant: &mut dyn LinearPlant) -> f64 {
    let largest = |poles: Vec<Complex>| poles.iter().map(|pole| pole.norm()).fold(0.0, f64::max);
    poles(law, plant).map_or(f64::INFINITY, largest)
}

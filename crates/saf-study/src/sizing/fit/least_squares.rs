//! Levenberg and Marquardt's method, within bounds, for unknowns of about 1.

use nalgebra::{DMatrix, DVector};

const NUDGE: f64 = 0.01;
/// Small, so that the search follows a shallow valley: a bank and a lagging load nearly cancel.
const FIRST_DAMPING: f64 = 1e-5;
const TRIALS_IN_A_STEP: usize = 7;
/// For errors that each take a simulation.
const SPARING: Effort = Effort {
    most_steps: 20,
    stalled: 0.99,
};

#[derive(Clone, Copy)]
pub struct Effort {
    pub most_steps: usize,
    /// The search ends with a step that leaves more than this share of the errors.
    pub stalled: f64,
}

pub trait Problem {
    fn errors(&mut self, unknowns: &[f64]) -> DVector<f64>;

    /// A column for each unknown. `errors` are those at the `unknowns`.
    fn slopes(&mut self, unknowns: &[f64], errors: &DVector<f64>) -> DMatrix<f64> {
        let slope = |k: usize| {
            let mut nudged = unknowns.to_vec();
            nudged[k] += NUDGE;
            (self.errors(&nudged) - errors) / NUDGE
        };
        DMatrix::from_columns(&Vec::from_iter((0..unknowns.len()).map(slope)))
    }
}

impl<F: FnMut(&[f64]) -> DVector<f64>> Problem for F {
    fn errors(&mut self, unknowns: &[f64]) -> DVector<f64> {
        self(unknowns)
    }
}

/// The unknowns near `start` for which the errors are least. There is a pair of bounds for each.
pub fn minimise(
    start: &[f64],
    bounds: &[(f64, f64)],
    mut errors_at: impl FnMut(&[f64]) -> DVector<f64>,
) -> Vec<f64> {
    descend(start, bounds, SPARING, &mut errors_at)
}

/// The same for a problem that may know its slopes.
pub fn descend(
    start: &[f64],
    bounds: &[(f64, f64)],
    effort: Effort,
    problem: &mut dyn Problem,
) -> Vec<f64> {
    let (mut unknowns, count) = (start.to_vec(), start.len());
    let (mut errors, mut damping) = (problem.errors(&unknowns), FIRST_DAMPING);
    for _ in 0..effort.most_steps {
        let mut slopes = problem.slopes(&unknowns, &errors);
        for (k, mut slope) in slopes.column_iter_mut().enumerate() {
            let is_held = unknowns[k] <= bounds[k].0 && slope.dot(&errors) > 0.0;
            slope *= f64::from(!is_held);
        }
        let (before, curvature, gradient) = (
            errors.norm(),
            slopes.tr_mul(&slopes),
            slopes.tr_mul(&errors),
        );
        for _ in 0..TRIALS_IN_A_STEP {
            let damped = &curvature + DMatrix::identity(count, count) * damping;
            let Some(step) = damped.cholesky().map(|it| it.solve(&gradient)) else {
                break;
            };
            let moved =
                |k: usize| (unknowns[k] - step[k].clamp(-1.0, 1.0)).clamp(bounds[k].0, bounds[k].1);
            let trial: Vec<_> = (0..count).map(moved).collect();
            let trial_errors = problem.errors(&trial);
            if trial_errors.norm() < before {
                (unknowns, errors, damping) = (trial, trial_errors, damping / 5.0);
                break;
            }
            damping *= 8.0;
        }
        if errors.norm() > effort.stalled * before {
            break;
        }
    }
    unknowns
}

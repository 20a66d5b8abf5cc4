//! Levenberg and Marquardt's method, within bounds, for unknowns of about 1.

use nalgebra::{DMatrix, DVector};

const NUDGE: f64 = 0.01;
/// Small, so that the search follows a shallow valley: a bank and a lagging load nearly cancel.
const FIRST_DAMPING: f64 = 1e-5;
const MOST_STEPS: usize = 20;
const TRIALS_IN_A_STEP: usize = 7;
/// The search ends with a step that leaves more than this share of the errors.
const STALLED: f64 = 0.99;

/// The unknowns near `start` for which the errors are least. There is a pair of bounds for each.
pub fn minimise(
    start: &[f64],
    bounds: &[(f64, f64)],
    mut errors_at: impl FnMut(&[f64]) -> DVector<f64>,
) -> Vec<f64> {
    let (mut unknowns, count) = (start.to_vec(), start.len());
    let (mut errors, mut damping) = (errors_at(&unknowns), FIRST_DAMPING);
    for _ in 0..MOST_STEPS {
        let slope = |k: usize| {
            let mut nudged = unknowns.clone();
            nudged[k] += NUDGE;
            let slope = (errors_at(&nudged) - &errors) / NUDGE;
            let is_held = unknowns[k] <= bounds[k].0 && slope.dot(&errors) > 0.0;
            slope * f64::from(!is_held)
        };
        let slopes = DMatrix::from_columns(&(0..count).map(slope).collect::<Vec<_>>());
        let before = errors.norm();
        for _ in 0..TRIALS_IN_A_STEP {
            let curvature = slopes.tr_mul(&slopes) + DMatrix::identity(count, count) * damping;
            let Some(step) = curvature
                .cholesky()
                .map(|it| it.solve(&slopes.tr_mul(&errors)))
            else {
                break;
            };
            let moved =
                |k: usize| (unknowns[k] - step[k].clamp(-1.0, 1.0)).clamp(bounds[k].0, bounds[k].1);
            let trial: Vec<_> = (0..count).map(moved).collect();
            let trial_errors = errors_at(&trial);
            if trial_errors.norm() < before {
                (unknowns, errors, damping) = (trial, trial_errors, damping / 5.0);
                break;
            }
            damping *= 8.0;
        }
        if errors.norm() > STALLED * before {
            break;
        }
    }
    unknowns
}

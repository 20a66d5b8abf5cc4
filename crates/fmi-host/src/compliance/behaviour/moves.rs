//! Other values to try for a variable, within what its description allows.

use crate::importer::{ScalarVariable, Type};

/// A bound further off than this many times the variable's size stands for no bound.
const FURTHEST_BOUND: f64 = 1e6;

/// The nearest first: a little to either side of `origin`, then zero, the bounds, and up to a
/// hundred times its size. A text has none.
pub fn of(variable: &ScalarVariable, origin: f64) -> Vec<f64> {
    let size = origin.abs().max(variable.nominal);
    let around = |distances: &[f64]| -> Vec<f64> {
        let sides = distances.iter().flat_map(|it| [origin + it, origin - it]);
        let bounds = variable.min.into_iter().chain(variable.max);
        let bounds = bounds.filter(|bound| (bound - origin).abs() <= FURTHEST_BOUND * size);
        sides.chain([0.0, -origin]).chain(bounds).collect()
    };
    let mut values = match variable.kind {
        Type::Real => around(&[0.01 * size, size, 10.0 * size, 100.0 * size]),
        Type::Integer => around(&[1.0, 2.0, 10.0 * size]),
        Type::Boolean => vec![0.0, 1.0],
        Type::Enumeration => variable.items.clone(),
        Type::String => Vec::new(),
    };
    let bounds = variable.min.unwrap_or(f64::MIN)..=variable.max.unwrap_or(f64::MAX);
    values.retain(|&it| it != origin && bounds.contains(&it));
    values.sort_by(|a, b| {
        (a - origin)
            .abs()
            .total_cmp(&(b - origin).abs())
            .then(b.total_cmp(a))
    });
    values.dedup();
    values
}

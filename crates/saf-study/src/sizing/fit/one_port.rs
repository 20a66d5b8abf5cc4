//! A passive network that has a scan's impedance.
//!
//! Paths are added one at a time, each time the one that explains most of what is left, and then all
//! values are fitted anew. The unknowns are their logarithms, so each stays positive, and the network passive.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};
use saf_measure::rounding::significant;
use saf_network::site::{MOST_PATHS, OnePort};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;

use super::least_squares::{Effort, Problem, descend};

/// A fit is good enough with this misfit. A further path must also lower the errors to this share.
const CLOSE_ENOUGH: f64 = 0.005;
const WORTH_A_PATH: f64 = 0.98;
/// With a higher misfit, the search starts again from the scan's notches.
const ASTRAY: f64 = 0.05;
const EFFORT: Effort = Effort {
    most_steps: 60,
    stalled: 0.998,
};
const BOUNDS: (f64, f64) = (-18.0, 18.0);
/// A longer scan is thinned to about this many rows.
const MOST_ROWS: usize = 300;
/// Of the shapes that a new path can start from.
const TUNINGS: usize = 60;
const QUALITIES: [f64; 4] = [0.3, 2.0, 8.0, 30.0];
const TRIALS_FOR_A_PATH: usize = 3;
const REWEIGHTINGS: usize = 12;
/// So that rows which already fit are not given up for the worst.
const LEAST_WEIGHT: f64 = 0.3;
const DIGITS: usize = 6;

/// In Hz and Ω, by rising frequency. None is zero.
pub type Points = [(f64, Complex)];

/// R, L and 1/C, per unit. One that is zero stays so.
type Values = [f64; 3];

/// The largest |fit − scan| / |scan|, and the frequency at which it lies.
pub fn misfit(port: &OnePort, points: &Points) -> (f64, f64) {
    let error = |&(hertz, z): &(f64, Complex)| {
        ((port.at(Complex::I * TAU * hertz) / z - 1.0).norm(), hertz)
    };
    points
        .iter()
        .map(error)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or_default()
}

pub fn fit(points: &Points) -> OnePort {
    let rows = thinned(points);
    let top = rows.iter().map(|it| it.0).fold(0.0, f64::max);
    let ohms = (rows.iter().map(|it| it.1.norm().ln()).sum::<f64>() / rows.len() as f64).exp();
    let mut search = Search {
        rows: rows
            .iter()
            .map(|(hertz, z)| (Complex::I * hertz / top, z / ohms))
            .collect(),
        weights: vec![1.0; rows.len()],
        parts: Vec::new(),
    };
    let (mut least, mut best) = (f64::INFINITY, Vec::new());
    for series in search.series_to_try() {
        let traps = search.traps(series);
        for paths in [&[], &traps[..]] {
            search.grow(series, paths);
            let misfit = search.misfit();
            if misfit < least {
                (least, best) = (misfit, search.parts.clone());
            }
            if misfit <= ASTRAY || traps.is_empty() {
                break;
            }
        }
        if least < CLOSE_ENOUGH {
            break;
        }
    }
    let mut parts = best.into_iter().map(|[r, l, k]: Values| Impedance {
        resistance: significant(r * ohms, DIGITS),
        inductance: significant(l * ohms / (TAU * top), DIGITS),
        capacitance: if k > 0.0 {
            significant((k * ohms * TAU * top).recip(), DIGITS)
        } else {
            0.0
        },
    });
    OnePort {
        series: parts.next().unwrap_or_default(),
        paths: parts.collect(),
    }
}

/// Evenly along the curve, so that a sharp resonance keeps its rows.
fn thinned(points: &Points) -> Vec<(f64, Complex)> {
    let top = points.last().map_or(1.0, |it| it.0);
    let steps = points
        .windows(2)
        .map(|it| (it[1].1 / it[0].1).ln().norm() + 10.0 * (it[1].0 - it[0].0) / top);
    let spacing =
        steps.clone().sum::<f64>() / MOST_ROWS as f64 * f64::from(points.len() > MOST_ROWS);
    let (mut kept, mut since) = (vec![points[0]], 0.0);
    for (&point, step) in points[1..].iter().zip(steps) {
        since += step;
        if since >= spacing || point.0 == top {
            kept.push(point);
            since = 0.0;
        }
    }
    kept
}

fn impedance([r, l, k]: Values, s: Complex) -> Complex {
    Complex::new(r, s.im * l - k / s.im)
}

fn stacked(values: impl Iterator<Item = Complex>) -> DVector<f64> {
    DVector::from_vec(values.flat_map(|it| [it.re, it.im]).collect())
}

struct Search {
    /// Per unit: s, and the impedance.
    rows: Vec<(Complex, Complex)>,
    weights: Vec<f64>,
    /// The series part, and then the paths.
    parts: Vec<Values>,
}

impl Search {
    /// None, and a share of what the scan has at its top. The search seldom finds its way from one to the other.
    fn series_to_try(&self) -> Vec<Values> {
        let resistance = self
            .rows
            .iter()
            .map(|it| it.1.re)
            .fold(f64::INFINITY, f64::min)
            .max(1e-6);
        let inductance = self.rows.last().map_or(0.0, |it| it.1.im);
        let shares = [0.9, 0.4].into_iter().filter(|_| inductance > 0.0);
        [[0.0; 3]]
            .into_iter()
            .chain(shares.map(|it| [it * resistance, it * inductance, 0.0]))
            .collect()
    }

    /// One for each notch, where the reactance turns from negative to positive. A notch can be
    /// narrower than the tunings are apart.
    fn traps(&self, series: Values) -> Vec<Values> {
        let trap = |pair: &[(Complex, Complex)]| {
            let [(w, z), (next_w, next)] =
                [0, 1].map(|it| (pair[it].0.im, pair[it].1 - impedance(series, pair[it].0)));
            // ω X = ω² L − 1/C
            let l = (next_w * next.im - w * z.im) / (next_w * next_w - w * w);
            (z.im < 0.0 && next.im >= 0.0).then_some([
                z.re.min(next.re).max(1e-6),
                l,
                w * w * l - w * z.im,
            ])
        };
        self.rows
            .windows(2)
            .filter_map(trap)
            .take(MOST_PATHS / 2)
            .collect()
    }

    fn grow(&mut self, series: Values, paths: &[Values]) {
        let (s, z) = self.rows[self.rows.len() / 50];
        let rest = z - impedance(series, s);
        let least = 0.05 * z.norm();
        self.parts = vec![series, [rest.re.max(least), rest.im.max(least) / s.im, 0.0]];
        self.parts.extend(paths);
        self.weights.fill(1.0);
        let mut errors = self.settle();
        while self.parts.len() <= MOST_PATHS && self.misfit() > CLOSE_ENOUGH {
            let before = self.parts.clone();
            let trials = self.likely_paths().into_iter().map(|path| {
                self.parts = [&before[..], &[path]].concat();
                (self.settle(), self.parts.clone())
            });
            match trials.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some(best) if best.0 < WORTH_A_PATH * errors => (errors, self.parts) = best,
                _ => {
                    self.parts = before;
                    break;
                }
            }
        }
        self.level();
    }

    /// Lawson's weights lead from the least squares towards the least largest error.
    fn level(&mut self) {
        let mut best = (self.misfit(), self.parts.clone());
        for _ in 0..REWEIGHTINGS {
            if best.0 <= CLOSE_ENOUGH {
                break;
            }
            let pairs = self.relative_errors().zip(&self.weights);
            let weights = Vec::from_iter(pairs.map(|(it, weight)| weight * it.norm().sqrt()));
            let largest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
            self.weights = weights
                .iter()
                .map(|it| (it / largest).max(LEAST_WEIGHT))
                .collect();
            self.settle();
            if self.misfit() < best.0 {
                best = (self.misfit(), self.parts.clone());
            }
        }
        self.parts = best.1;
    }

    /// Fits all values, and returns the norm of the errors.
    fn settle(&mut self) -> f64 {
        let values = self.parts.as_flattened().iter().filter(|it| **it > 0.0);
        let start = Vec::from_iter(values.map(|it| it.ln().clamp(BOUNDS.0, BOUNDS.1)));
        let found = descend(&start, &vec![BOUNDS; start.len()], EFFORT, self);
        self.errors(&found).norm()
    }

    fn take(&mut self, unknowns: &[f64]) {
        let values = self
            .parts
            .as_flattened_mut()
            .iter_mut()
            .filter(|it| **it > 0.0);
        values
            .zip(unknowns)
            .for_each(|(value, it)| *value = it.exp());
    }

    fn of_paths(&self, s: Complex) -> Complex {
        let admittances = self.parts[1..].iter().map(|&it| impedance(it, s).inv());
        admittances.sum::<Complex>().inv()
    }

    fn relative_errors(&self) -> impl Iterator<Item = Complex> {
        let fitted = |s| impedance(self.parts[0], s) + self.of_paths(s);
        self.rows.iter().map(move |&(s, z)| fitted(s) / z - 1.0)
    }

    fn misfit(&self) -> f64 {
        self.relative_errors()
            .map(Complex::norm)
            .fold(0.0, f64::max)
    }

    /// The shapes that best explain the errors, if the other paths are free to change their size. Each has
    /// the size that does so.
    fn likely_paths(&self) -> Vec<Values> {
        // In the admittance that the paths should have, the errors are linear however large they are.
        let wanted = |&(s, z): &(Complex, Complex)| z - impedance(self.parts[0], s);
        let gains = Vec::from_iter(self.rows.iter().map(|it| wanted(it).powi(2) / it.1));
        let effect = |path: Values| {
            stacked(
                self.rows
                    .iter()
                    .zip(&gains)
                    .map(|(it, gain)| gain / impedance(path, it.0)),
            )
        };
        let held = DMatrix::from_columns(&Vec::from_iter(
            self.parts[1..].iter().map(|&it| effect(it)),
        ))
        .qr()
        .q();
        let errors = stacked(
            self.rows
                .iter()
                .zip(&gains)
                .map(|(it, gain)| wanted(it) / it.1 - gain / self.of_paths(it.0)),
        );
        let rate = |shape: Values| {
            let whole = effect(shape);
            let own = &whole - &held * held.tr_mul(&whole);
            let size = own.dot(&errors) / (own.norm_squared() + 1e-6 * whole.norm_squared());
            (size > 0.0).then(|| (size * own.dot(&errors), shape.map(|it| it / size)))
        };
        let corners = (0..TUNINGS).map(|it| 0.02 * 150_f64.powf(it as f64 / (TUNINGS - 1) as f64));
        let coils = (0..16).map(|it| [10_f64.powf(f64::from(it) / 3.0 - 3.0), 1.0, 0.0]);
        let by_gain = |a: &(f64, Values), b: &(f64, Values)| a.0.total_cmp(&b.0);
        let tuned = corners.filter_map(|w| {
            QUALITIES
                .iter()
                .filter_map(|q| rate([w / q, 1.0, w * w]))
                .max_by(by_gain)
        });
        // The best of each stretch of tunings, so that the trials differ.
        let tuned = Vec::from_iter(tuned);
        let mut tuned = Vec::from_iter(
            tuned
                .chunks(4)
                .filter_map(|it| it.iter().copied().max_by(by_gain)),
        );
        tuned.sort_by(|a, b| by_gain(b, a));
        let coil = coils.filter_map(rate).max_by(by_gain);
        tuned
            .into_iter()
            .take(TRIALS_FOR_A_PATH)
            .chain(coil)
            .map(|it| it.1)
            .collect()
    }
}

impl Problem for Search {
    fn errors(&mut self, unknowns: &[f64]) -> DVector<f64> {
        self.take(unknowns);
        // As a logarithm, a peak that is missed counts as much as a dip.
        stacked(
            self.relative_errors()
                .zip(&self.weights)
                .map(|(it, weight)| (1.0 + it).ln() * weight),
        )
    }

    fn slopes(&mut self, unknowns: &[f64], _: &DVector<f64>) -> DMatrix<f64> {
        self.take(unknowns);
        let mut slopes = DMatrix::zeros(2 * self.rows.len(), unknowns.len());
        for (row, (&(s, _), weight)) in self.rows.iter().zip(&self.weights).enumerate() {
            let (of_paths, mut column) = (self.of_paths(s), 0);
            for (place, &part) in self.parts.iter().enumerate() {
                // A part's own impedance counts with the square of its share of the current.
                let share = if place == 0 {
                    Complex::ONE
                } else {
                    of_paths / impedance(part, s)
                };
                let gain = share * share * weight / (of_paths + impedance(self.parts[0], s));
                for (value, unit) in part
                    .into_iter()
                    .zip([Complex::ONE, s, s.inv()])
                    .filter(|it| it.0 > 0.0)
                {
                    let slope = gain * unit * value;
                    (slopes[(2 * row, column)], slopes[(2 * row + 1, column)]) =
                        (slope.re, slope.im);
                    column += 1;
                }
            }
        }
        slopes
    }
}

//! Set-membership estimation of the ratio θ of two phasors, y = θ·x.
//!
//! The recent periods rule out every θ whose misfit Σ|y − θ·x|² is more than the noise and the
//! model's error allow. What is left is a disc. An estimate stays where it is while it lies in the
//! disc, and otherwise moves towards it, so it never gets further from a true value in the disc.

use super::spectrometer::{Axes, product, square};
use saf_signal::space_vector::Complex;

/// The forgetting factor, per period: a memory of about three periods, the window's own length.
const FORGETTING: f64 = 0.7;
/// The past's weight over the newest period's. The least keeps one period from deciding alone,
/// and the most lets a large transient be forgotten as soon as it is over.
const LEAST_PAST_WEIGHT: f64 = 1.0;
const MOST_PAST_WEIGHT: f64 = 3.0;
/// In radians beyond the passive half plane: room for the sensors' lag. A ratio that lies further
/// out is a source's doing.
const ACTIVE_ANGLE: f64 = 0.15;

/// A period's phasors, and the largest square that noise gives them.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub phasors: Axes,
    pub noise: f64,
}

/// Weighted sums over the recent periods.
#[derive(Clone, Debug, Default)]
pub struct RatioFit {
    /// Σ|x|², Σ|y|² and Σy·x*.
    pub input: f64,
    pub output: f64,
    pub cross: Complex,
    /// The noise's bounds in the first two.
    pub input_noise: f64,
    pub output_noise: f64,
}

/// The ratios that the evidence allows.
#[derive(Clone, Copy, Debug)]
struct Disc {
    centre: Complex,
    radius: f64,
}

impl RatioFit {
    /// Takes a period, and returns what [`Self::corrected`] does, unless that period is the first.
    pub fn correct(&mut self, estimate: Complex, x: Reading, y: Reading) -> Option<Complex> {
        let has_past = self.forget(square(x.phasors), square(y.phasors));
        self.input += square(x.phasors);
        self.output += square(y.phasors);
        self.cross += product(y.phasors, x.phasors);
        self.input_noise += x.noise;
        self.output_noise += y.noise;
        self.corrected(estimate).filter(|_| has_past)
    }

    /// A better estimate, if the evidence rules out this one.
    pub fn corrected(&self, estimate: Complex) -> Option<Complex> {
        let disc = self.disc()?;
        // A ratio near 0 has no angle to speak of, and still rules out a large estimate.
        let size = disc.centre.im.abs().max(estimate.norm());
        (disc.centre.re >= -ACTIVE_ANGLE * size).then(|| disc.project(estimate))?
    }

    /// Weighs the past against a period with these squares. Returns whether there is any.
    fn forget(&mut self, input: f64, output: f64) -> bool {
        let over = |past: f64, new: f64| past / new.max(1e-100);
        let weight = over(self.input, input).max(over(self.output, output));
        let kept = match weight.is_normal() {
            true => (FORGETTING * weight).clamp(LEAST_PAST_WEIGHT, MOST_PAST_WEIGHT) / weight,
            false => 0.0,
        };
        self.input *= kept;
        self.output *= kept;
        self.cross *= kept;
        self.input_noise *= kept;
        self.output_noise *= kept;
        kept > 0.0
    }

    /// Solves Σ|y − θ·x|² ≤ N_y + |θ|²·N_x + 2·R. R is the least misfit of any ratio, and stands for
    /// all that is not noise and yet no ratio explains. `None` if x is lost in its noise.
    fn disc(&self) -> Option<Disc> {
        let excitation = self.input - self.input_noise;
        if excitation <= 0.0 {
            return None;
        }
        let residual = (self.output - self.cross.norm_sqr() / self.input).max(0.0);
        let explained = self.output - self.output_noise - 2.0 * residual;
        let centre = self.cross / excitation;
        let radius = (centre.norm_sqr() - explained / excitation).max(0.0).sqrt();
        Some(Disc { centre, radius })
    }
}

impl Disc {
    /// Mirrors an estimate that lies outside in the rim, but not past the centre, and then makes it
    /// passive. Neither step takes it further from any passive point of the disc.
    fn project(self, estimate: Complex) -> Option<Complex> {
        let offset = estimate - self.centre;
        let distance = offset.norm();
        (distance > self.radius).then(|| {
            let moved = self.centre + offset * (2.0 * self.radius / distance - 1.0).max(0.0);
            Complex::new(moved.re.max(0.0), moved.im)
        })
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::SQRT_2;

    use super::*;

    /// Feeds 20,000 periods whose x swells to `amplitude` and fades, with noise of up to 1 in x and
    /// in y. Returns the estimate's distance from `truth` after each.
    fn errors(truth: Complex, amplitude: f64) -> Vec<f64> {
        // An irrational rotation spreads the noise evenly, and needs no seed.
        let mut count = 0.0_f64;
        let mut noise = || {
            count += 1.0;
            Complex::from_polar((count * SQRT_2).fract(), count * count)
        };
        let (mut fit, mut estimate) = (RatioFit::default(), Complex::ZERO);
        let period = |k: i32| {
            let x = Complex::from_polar(amplitude * f64::from(k % 100) / 100.0, f64::from(k));
            let [x, y] = [x, truth * x].map(|it| Reading {
                phasors: [it + noise(), it * Complex::I + noise()],
                noise: 1.0,
            });
            estimate = fit.correct(estimate, x, y).unwrap_or(estimate);
            (estimate - truth).norm()
        };
        (0..20_000).map(period).collect()
    }

    #[test]
    fn the_error_never_grows_and_ends_within_the_noise() {
        for truth in [(0.1, 2.0), (5.0, 0.0), (0.0, -0.5)].map(|(re, im)| Complex::new(re, im)) {
            for amplitude in [3.0, 30.0, 3000.0] {
                let errors = errors(truth, amplitude);
                assert!(errors.is_sorted_by(|before, after| *after <= before + 1e-12));
                let of_noise = (1.0 + truth.norm_sqr()).sqrt() / amplitude;
                assert!(errors[errors.len() - 1] < 2.0 * of_noise);
            }
        }
    }

    #[test]
    fn noise_alone_moves_nothing() {
        let truth = Complex::new(0.1, 2.0);
        assert!(errors(truth, 0.0).iter().all(|&it| it == truth.norm()));
    }
}

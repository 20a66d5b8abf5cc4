//! Continues an input beyond its latest sample, so that it does not lag by half a step.

use super::space_vector::{Complex, greater};

/// Estimates a slope as the secant over the last two steps.
///
/// A one-step secant would double the gain for a signal that alternates from step to step, and so
/// halve the grid inductance at which voltage-in, current-out coupling stays stable.
#[derive(Clone, Debug, Default)]
pub struct Extrapolator {
    /// The last two (time, sample) pairs, older first.
    pub earlier: Option<[(f64, Complex); 2]>,
}

impl Extrapolator {
    /// Where the line through the last two samples is at `time`, and how long after them that is.
    pub fn expected(&self, time: f64) -> Option<(Complex, f64)> {
        let [(then, older), (last, newer)] = self.earlier?;
        let step = time - last;
        Some((
            newer + (newer - older) * (step / greater(last - then, step)),
            step,
        ))
    }

    /// Takes the sample at `from`, and returns the slope to use until `to`. Call it once a step.
    pub fn slope(&mut self, from: f64, to: f64, sample: Complex) -> Complex {
        let Some([older, newer]) = &mut self.earlier else {
            self.earlier = Some([(from, sample); 2]);
            return Complex::ZERO;
        };
        let (time, oldest) = *older;
        *older = std::mem::replace(newer, (from, sample));
        // A long step after short ones must not move further than the samples did.
        (sample - oldest) / greater(from - time, to - from)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ramp_is_followed_over_uneven_steps() {
        let rate = Complex::new(3.0, -2.0);
        let mut extrapolator = Extrapolator::default();
        assert_eq!(extrapolator.slope(0.0, 1.0, rate * 0.0), Complex::ZERO);
        for (from, to) in [(1.0, 1.5), (1.5, 2.5), (2.5, 2.75)] {
            assert!((extrapolator.slope(from, to, rate * from) - rate).norm() < 1e-12);
        }
    }
}

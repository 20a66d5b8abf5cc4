//! The two-stage Radau IIA method, which is L-stable and of third order.
//!
//! For a linear circuit, its step of length h is one backward Euler step at the complex frequency
//! s = (2 + j√2)/h. A resulting complex number x + jy holds the value x at h/3, and x − 2√2·y at h.
//! Signals are kept as those two values. A plain backward Euler step is the case of a real s, where
//! they are one.

use std::f64::consts::SQRT_2;
use std::ops::Mul;

use saf_signal::simd::Pair;
use saf_signal::space_vector::Complex;

/// A signal at the first stage, and at the step's end.
pub type Stages = Pair;

/// The first stage's time as a share of the step.
pub const EARLY: f64 = 1.0 / 3.0;
/// Each stage's time, and its weight in a mean over the step.
pub const TIMES: Stages = Pair::new(EARLY, 1.0);
pub const WEIGHTS: Stages = Pair::new(0.75, 0.25);

pub fn frequency(step: f64) -> Complex {
    (Pair::new(2.0, SQRT_2) * step.recip()).into()
}

#[inline(always)]
pub fn last(signal: Stages) -> f64 {
    signal.parts()[1]
}

/// Of the two stages.
#[inline(always)]
pub fn least(signal: Stages) -> f64 {
    signal.lesser(signal.swapped()).first()
}

/// The signal that a complex number holds. That of a gain is what it makes of a constant 1, such as a
/// state during a step.
pub fn stages(number: Complex) -> Stages {
    Pair::both(number.re) + Pair::new(0.0, -2.0 * SQRT_2) * number.im
}

pub fn number(signal: Stages) -> Complex {
    let [early, last] = signal.parts();
    Complex::new(early, (early - last) * (0.25 * SQRT_2))
}

/// Over the step.
#[inline(always)]
pub fn mean(signal: Stages) -> f64 {
    (signal * WEIGHTS).sum().first()
}

/// A complex factor, such as an impedance at s, as it acts on a signal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gain {
    /// On the same stage, and on the other.
    direct: Pair,
    cross: Pair,
}

impl Gain {
    #[inline(always)]
    pub fn new(factor: Complex) -> Self {
        let skew = Pair::both(factor.im) * (0.25 * SQRT_2);
        Self {
            direct: Pair::both(factor.re) + skew * Pair::new(-1.0, 1.0),
            cross: skew * Pair::new(1.0, -9.0),
        }
    }
}

impl Mul<Stages> for Gain {
    type Output = Stages;

    #[inline(always)]
    fn mul(self, signal: Stages) -> Stages {
        self.direct * signal + self.cross * signal.swapped()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// x' = −x has the method's published stability function, (1 + z/3)/(1 − 2z/3 + z²/6).
    #[test]
    fn a_decay_follows_the_stability_function() {
        let (s, z) = (frequency(0.5), -0.5);
        let end = last(Gain::new((s + 1.0).inv()) * stages(s));
        let expected = (1.0 + z / 3.0) / (1.0 - 2.0 * z / 3.0 + z * z / 6.0);
        assert!((end - expected).abs() < 1e-15, "{end}");
    }
}

//! The measurement filter: a triangular window over two sample periods.
//!
//! Its sinc² response, which a sigma-delta front end also has, removes PWM ripple and keeps a
//! rectifier's high orders from aliasing onto the low ones.

use super::simd::Pair;
use super::space_vector::Complex;

/// With τ in sample periods since the last tick, `area` is ∫x dτ and `moment` is ∫x·τ dτ.
///
/// Those two are loaded as one, which is slow across a cache line.
#[derive(Clone, Debug, Default)]
#[repr(C, align(32))]
pub struct TriangleWindow {
    pub area: Complex,
    pub moment: Complex,
    /// The previous period's moment: the rising half of the triangle.
    pub rising: Complex,
}

impl TriangleWindow {
    /// From the window's centre to the tick that closes it, in sample periods.
    pub const DELAY: usize = 1;

    /// Takes in a signal that is constant from τ = `from` for `length`.
    #[inline(always)]
    pub fn add_level(&mut self, from: f64, length: f64, level: Complex) {
        let level = Pair::from(level);
        self.area += level * length;
        self.moment += level * (length * (from + 0.5 * length));
    }

    /// The same for one that runs straight from `first` to `last`.
    #[inline(always)]
    pub fn add_line(&mut self, from: f64, length: f64, first: Complex, last: Complex) {
        let (first, last, half) = (Pair::from(first), Pair::from(last), 0.5 * length);
        let area = (first + last) * half;
        self.area += area;
        self.moment += area * (from + half) + (last - first) * (length * length * (1.0 / 12.0));
    }

    /// At the end of a sample period, the mean centred on the tick before.
    pub fn mean(&self) -> Complex {
        self.rising + self.area - self.moment
    }

    /// Ends a sample period, and returns that mean.
    pub fn close(&mut self) -> Complex {
        let mean = self.mean();
        *self = Self {
            rising: self.moment,
            ..Self::default()
        };
        mean
    }

    /// What the window gives for a signal that runs straight between three ticks.
    pub fn of_corners(newest: Complex, middle: Complex, oldest: Complex) -> Complex {
        (newest + middle * 4.0 + oldest) * (1.0 / 6.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_response_is_sinc_squared_one_sample_late() {
        let angle = 0.9; // radians per sample period
        let mut window = TriangleWindow::default();
        let mut mean = Complex::ZERO;
        for period in [0.0, 1.0] {
            let signal = |tau: f64| Complex::cis(angle * (period + tau));
            for piece in 0..1000 {
                let (from, to) = (f64::from(piece) / 1e3, f64::from(piece + 1) / 1e3);
                window.add_line(from, to - from, signal(from), signal(to));
            }
            mean = window.close();
        }
        let sinc = (angle / 2.0).sin() / (angle / 2.0);
        assert!((mean - Complex::from_polar(sinc * sinc, angle)).norm() < 1e-6);
    }
}

//! Complex space vectors of three-phase quantities.
//!
//! The transform keeps amplitudes: a balanced set of peak A has |x| = A, and power is
//! 3/2·Re(v·i*). The zero sequence is a number of its own.

use super::simd::Pair;

pub type Complex = num_complex::Complex64;

/// Values in phases a, b and c.
pub type Phases = [f64; 3];

pub const SQRT_3: f64 = 1.732_050_807_568_877_2;

/// Unit vectors along the axes of phases a, b and c.
pub const AXES: [Complex; 3] = [
    Complex::new(1.0, 0.0),
    Complex::new(-0.5, SQRT_3 / 2.0),
    Complex::new(-0.5, -SQRT_3 / 2.0),
];

#[inline(always)]
pub fn from_phases([a, b, c]: Phases) -> Complex {
    let of_b = Pair::new(-1.0 / 3.0, 1.0 / SQRT_3) * b;
    let of_c = Pair::new(-1.0 / 3.0, -1.0 / SQRT_3) * c;
    (Pair::new(2.0 / 3.0, 0.0) * a + (of_b + of_c)).into()
}

#[inline]
pub fn zero_sequence([a, b, c]: Phases) -> f64 {
    (a + b + c) * (1.0 / 3.0)
}

#[inline]
pub fn to_phases(vector: Complex) -> Phases {
    let (common, difference) = (-0.5 * vector.re, SQRT_3 / 2.0 * vector.im);
    [vector.re, common + difference, common - difference]
}

#[inline]
pub fn phases_with_zero(vector: Complex, zero: f64) -> Phases {
    to_phases(vector).map(|phase| phase + zero)
}

/// The line-to-line values a − b, b − c and c − a.
#[inline]
pub fn to_lines(vector: Complex) -> Phases {
    let [a, b, c] = to_phases(vector);
    [a - b, b - c, c - a]
}

#[inline]
pub fn sum(a: Phases, b: Phases) -> Phases {
    std::array::from_fn(|k| a[k] + b[k])
}

/// Re(x·y*).
#[inline]
pub fn dot(x: Complex, y: Complex) -> f64 {
    x.re * y.re + x.im * y.im
}

/// One instruction, where `f64::min` takes six to look for NaN.
#[inline]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The lowest and the highest of three values.
#[inline]
pub fn extremes([a, b, c]: Phases) -> (f64, f64) {
    (lesser(c, lesser(a, b)), greater(c, greater(a, b)))
}

/// The largest magnitude among three values.
#[inline]
pub fn peak(phases: Phases) -> f64 {
    extremes(phases.map(f64::abs)).1
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::TAU;

    #[test]
    fn a_balanced_set_keeps_its_amplitude_and_angle_and_loses_its_offset() {
        let balanced = [0.0, 1.0, 2.0].map(|k| 310.0 * (0.7 - k * TAU / 3.0).cos());
        let vector = from_phases(balanced.map(|phase| phase + 40.0));
        assert!((vector - Complex::from_polar(310.0, 0.7)).norm() < 1e-12);
        for (back, phase) in to_phases(vector).iter().zip(balanced) {
            assert!((back - phase).abs() < 1e-12);
        }
    }
}

//! Two complex numbers with like parts side by side, so that one instruction serves both.

use std::ops::{Add, Mul};

use super::simd::Pair;
use super::space_vector::Complex;

#[derive(Clone, Copy, Debug, Default)]
pub struct ComplexPair {
    re: Pair,
    im: Pair,
}

impl ComplexPair {
    pub fn new(first: Complex, second: Complex) -> Self {
        Self {
            re: Pair::new(first.re, second.re),
            im: Pair::new(first.im, second.im),
        }
    }

    pub fn both(number: Complex) -> Self {
        Self::new(number, number)
    }

    /// The first at an even `index`, and the second at an odd one.
    pub fn get(&self, index: usize) -> Complex {
        Complex::new(self.re.parts()[index % 2], self.im.parts()[index % 2])
    }

    pub fn set(&mut self, index: usize, number: Complex) {
        *self = match index % 2 {
            0 => Self::new(number, self.get(1)),
            _ => Self::new(self.get(0), number),
        };
    }

    pub fn sum(self) -> Complex {
        (Pair::from(self.get(0)) + self.get(1).into()).into()
    }
}

impl Add for ComplexPair {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            re: self.re + other.re,
            im: self.im + other.im,
        }
    }
}

impl Mul for ComplexPair {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}

impl Mul<f64> for ComplexPair {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self {
            re: self.re * factor,
            im: self.im * factor,
        }
    }
}

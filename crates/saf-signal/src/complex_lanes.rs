//! Four complex numbers with like parts side by side, so that one instruction of AVX2 serves them all.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

use super::space_vector::Complex;

pub const LANES: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub struct ComplexLanes {
    re: Lanes,
    im: Lanes,
}

#[derive(Clone, Copy, Debug, Default)]
struct Lanes([f64; LANES]);

macro_rules! in_each_lane {
    ($($operator:ident::$method:ident),*) => {$(
        impl $operator for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )*};
}
in_each_lane!(Add::add, Sub::sub, Mul::mul);

impl ComplexLanes {
    #[inline(always)]
    pub fn of(number: impl Fn(usize) -> Complex) -> Self {
        Self {
            re: Lanes(from_fn(|lane| number(lane).re)),
            im: Lanes(from_fn(|lane| number(lane).im)),
        }
    }

    #[inline(always)]
    pub fn all(number: Complex) -> Self {
        Self::of(|_| number)
    }

    /// `index` counts on through a row of these.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Complex {
        Complex::new(self.re.0[index % LANES], self.im.0[index % LANES])
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, number: Complex) {
        (self.re.0[index % LANES], self.im.0[index % LANES]) = (number.re, number.im);
    }

    #[inline(always)]
    pub fn sum(&self) -> Complex {
        (self.get(0) + self.get(2)) + (self.get(1) + self.get(3))
    }
}

impl Add for ComplexLanes {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            re: self.re + other.re,
            im: self.im + other.im,
        }
    }
}

impl Mul for ComplexLanes {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}

impl Mul<f64> for ComplexLanes {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        let factor = Lanes([factor; LANES]);
        Self {
            re: self.re * factor,
            im: self.im * factor,
        }
    }
}

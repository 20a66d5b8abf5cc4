//! Vector instructions: pairs of numbers on any processor, and AVX2 where it has that.
//!
//! There is no fused multiplication, so every processor gives the same bits.

#![allow(unsafe_code)]

use std::ops::{Add, AddAssign, Div, Mul, Sub};
#[cfg(target_arch = "x86_64")]
use std::{
    arch::x86_64::{
        __m128d, _mm_add_pd, _mm_div_pd, _mm_max_pd, _mm_min_pd, _mm_mul_pd, _mm_shuffle_pd,
        _mm_sub_pd,
    },
    mem::transmute,
    sync::atomic::{AtomicBool, Ordering},
};

use num_complex::Complex64;

/// Calls `$work` on the variables named, in a copy that is compiled for AVX2 if the processor has
/// it. `$work` and all that it calls must be `#[inline(always)]`, or small, to gain by that.
///
/// A closure would pass its variables through memory, which costs a twentieth of a step.
#[macro_export]
macro_rules! widest {
    ($work:path, ($($name:ident: $kind:ty),* $(,)?) $(-> $result:ty)?) => {{
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2")]
        fn wide($($name: $kind),*) $(-> $result)? {
            $work($($name),*)
        }
        #[inline(never)]
        fn narrow($($name: $kind),*) $(-> $result)? {
            #[cfg(target_arch = "x86_64")]
            $crate::simd::look_for_avx2();
            $work($($name),*)
        }
        match () {
            #[cfg(target_arch = "x86_64")]
            #[allow(unsafe_code)]
            // SAFETY: the processor has said that it has these instructions.
            () if $crate::simd::has_found_avx2() => unsafe { wide($($name),*) },
            () => narrow($($name),*),
        }
    }};
}
pub use widest;

#[cfg(target_arch = "x86_64")]
static HAS_AVX2: AtomicBool = AtomicBool::new(false);

#[cfg(target_arch = "x86_64")]
pub fn look_for_avx2() {
    if is_x86_feature_detected!("avx2") {
        HAS_AVX2.store(true, Ordering::Relaxed);
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn has_found_avx2() -> bool {
    HAS_AVX2.load(Ordering::Relaxed)
}

/// Two numbers in one register, such as a space vector's parts. Left to itself, the compiler pairs
/// up the wrong ones.
#[derive(Clone, Copy, Debug)]
#[cfg(target_arch = "x86_64")]
pub struct Pair(__m128d);

#[derive(Clone, Copy, Debug)]
#[cfg(not(target_arch = "x86_64"))]
pub struct Pair([f64; 2]);

// SAFETY: both forms are two numbers side by side, and every x86-64 has SSE2.
#[cfg(target_arch = "x86_64")]
impl Pair {
    #[inline(always)]
    pub const fn new(first: f64, second: f64) -> Self {
        Self(unsafe { transmute::<[f64; 2], __m128d>([first, second]) })
    }

    #[inline(always)]
    pub const fn parts(self) -> [f64; 2] {
        unsafe { transmute(self.0) }
    }

    #[inline(always)]
    pub fn swapped(self) -> Self {
        Self(unsafe { _mm_shuffle_pd::<1>(self.0, self.0) })
    }
}

#[cfg(not(target_arch = "x86_64"))]
impl Pair {
    #[inline(always)]
    pub const fn new(first: f64, second: f64) -> Self {
        Self([first, second])
    }

    #[inline(always)]
    pub const fn parts(self) -> [f64; 2] {
        self.0
    }

    #[inline(always)]
    pub fn swapped(self) -> Self {
        Self([self.0[1], self.0[0]])
    }
}

/// On both numbers: by `$instruction` on x86-64, and by `$plain` elsewhere.
macro_rules! on_both {
    ($a:ident, $b:ident, $instruction:ident, $plain:expr) => {{
        // SAFETY: every x86-64 has SSE2.
        #[cfg(target_arch = "x86_64")]
        return Self(unsafe { $instruction($a.0, $b.0) });
        #[cfg(not(target_arch = "x86_64"))]
        Self([$plain($a.0[0], $b.0[0]), $plain($a.0[1], $b.0[1])])
    }};
}

impl Add for Pair {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        on_both!(self, other, _mm_add_pd, f64::add)
    }
}

impl Sub for Pair {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        on_both!(self, other, _mm_sub_pd, f64::sub)
    }
}

impl Mul for Pair {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        on_both!(self, other, _mm_mul_pd, f64::mul)
    }
}

impl Div for Pair {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        on_both!(self, other, _mm_div_pd, f64::div)
    }
}

impl Pair {
    pub const ZERO: Self = Self::both(0.0);

    #[inline(always)]
    pub const fn both(number: f64) -> Self {
        Self::new(number, number)
    }

    #[inline(always)]
    pub const fn first(self) -> f64 {
        self.parts()[0]
    }

    /// In each place; that of `other` if either is NaN.
    #[inline(always)]
    pub fn lesser(self, other: Self) -> Self {
        on_both!(self, other, _mm_min_pd, |a, b| if a < b { a } else { b })
    }

    #[inline(always)]
    pub fn greater(self, other: Self) -> Self {
        on_both!(self, other, _mm_max_pd, |a, b| if a > b { a } else { b })
    }

    /// The sum of the two, in both places.
    #[inline(always)]
    pub fn sum(self) -> Self {
        self + self.swapped()
    }
}

impl Default for Pair {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Mul<f64> for Pair {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self * Self::both(factor)
    }
}

impl From<Complex64> for Pair {
    #[inline(always)]
    fn from(number: Complex64) -> Self {
        Self::new(number.re, number.im)
    }
}

impl From<Pair> for Complex64 {
    #[inline(always)]
    fn from(pair: Pair) -> Self {
        let [re, im] = pair.parts();
        Self::new(re, im)
    }
}

impl AddAssign<Pair> for Complex64 {
    #[inline(always)]
    fn add_assign(&mut self, other: Pair) {
        *self = (Pair::from(*self) + other).into();
    }
}

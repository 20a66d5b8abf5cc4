//! Vector instructions: pairs of numbers on any processor, and AVX2 where it has that.
//!
//! There is no fused multiplication, so every processor gives the same bits.

use std::ops::{Add, AddAssign, Mul, Sub};
#[cfg(target_arch = "x86_64")]
use std::sync::atomic::{AtomicBool, Ordering};

use num_complex::Complex64;
use wide::f64x2;

/// Calls `$work` on the variables named, in a copy that is compiled for AVX2 if the processor has
/// it. Only what is inlined into `$work` gains by that.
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
#[derive(Clone, Copy, Debug, Default)]
pub struct Pair(f64x2);

macro_rules! in_each_place {
    ($($operator:ident::$method:ident),*) => {$(
        impl $operator for Pair {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}
in_each_place!(Add::add, Sub::sub, Mul::mul);

impl Pair {
    pub const ZERO: Self = Self::both(0.0);

    #[inline(always)]
    pub const fn new(first: f64, second: f64) -> Self {
        Self(f64x2::from_array([first, second]))
    }

    #[inline(always)]
    pub const fn both(number: f64) -> Self {
        Self::new(number, number)
    }

    #[inline(always)]
    pub const fn parts(self) -> [f64; 2] {
        self.0.to_array()
    }

    #[inline(always)]
    pub const fn first(self) -> f64 {
        self.parts()[0]
    }

    #[inline(always)]
    pub fn swapped(self) -> Self {
        Self::new(self.parts()[1], self.first())
    }

    /// In each place. With a NaN, the result depends on the processor.
    #[inline(always)]
    pub fn lesser(self, other: Self) -> Self {
        Self(self.0.fast_min(other.0))
    }

    #[inline(always)]
    pub fn greater(self, other: Self) -> Self {
        Self(self.0.fast_max(other.0))
    }

    /// The sum of the two, in both places.
    #[inline(always)]
    pub fn sum(self) -> Self {
        self + self.swapped()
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

//! Signals that change at a constant rate.

use super::simd::Pair;
use super::space_vector::{Complex, Phases, phases_with_zero};

#[derive(Clone, Copy, Debug, Default)]
pub struct Ramp {
    /// The time at which the ramp has `value`.
    pub origin: f64,
    pub value: Complex,
    pub slope: Complex,
}

impl Ramp {
    #[inline]
    pub fn at(&self, time: f64) -> Complex {
        (Pair::from(self.value) + Pair::from(self.slope) * (time - self.origin)).into()
    }
}

/// Three phases with their zero sequence.
#[derive(Clone, Copy, Debug)]
pub struct PhaseRamp {
    origin: f64,
    value: Phases,
    pub slope: Phases,
}

impl PhaseRamp {
    /// `zero` is real, and has the origin of `vector`.
    pub fn new(vector: &Ramp, zero: &Ramp) -> Self {
        Self {
            origin: vector.origin,
            value: phases_with_zero(vector.value, zero.value.re),
            slope: phases_with_zero(vector.slope, zero.slope.re),
        }
    }

    #[inline]
    pub fn at(&self, time: f64) -> Phases {
        std::array::from_fn(|k| self.value[k] + self.slope[k] * (time - self.origin))
    }
}

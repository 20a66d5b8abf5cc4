//! A space vector that changes at a constant rate.

use super::space_vector::Complex;

#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    /// The time at which the ramp has `value`.
    pub origin: f64,
    pub value: Complex,
    pub slope: Complex,
}

impl Ramp {
    #[inline]
    pub fn at(&self, time: f64) -> Complex {
        self.value + self.slope * (time - self.origin)
    }
}

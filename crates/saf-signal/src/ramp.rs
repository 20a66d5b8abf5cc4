//! Signals that change at a constant rate.

use super::space_vector::{Complex, Phases, from_phases, phases_with_zero, zero_sequence};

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
        self.value + self.slope * (time - self.origin)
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

/// Three phases that run straight from one time to a later one.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub times: [f64; 2],
    pub ends: [Phases; 2],
}

impl Segment {
    pub fn new(times: [f64; 2], ends: [Phases; 2]) -> Self {
        Self { times, ends }
    }

    pub fn duration(&self) -> f64 {
        self.times[1] - self.times[0]
    }

    pub fn vector(&self) -> Ramp {
        self.ramp(self.ends.map(from_phases))
    }

    /// The zero sequence, as a real ramp.
    pub fn zero(&self) -> Ramp {
        self.ramp(self.ends.map(|it| zero_sequence(it).into()))
    }

    fn ramp(&self, [first, last]: [Complex; 2]) -> Ramp {
        Ramp {
            origin: self.times[0],
            value: first,
            slope: (last - first) * self.duration().recip(),
        }
    }
}

//! What the controller sees of the circuit at one tick.

use saf_signal::space_vector::Complex;

/// `v_dc` is the value at the tick; all else comes through the measurement filter.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measurement {
    pub voltage: Complex,
    pub mains_current: Complex,
    pub filter_current: Complex,
    /// The two currents' zero sequence; 0 with three wires.
    pub mains_zero: f64,
    pub filter_zero: f64,
    pub v_dc: f64,
}

impl Measurement {
    pub fn load_current(&self) -> Complex {
        self.mains_current - self.filter_current
    }
}

//! What makes an LCL filter of the bridge's inductors.
//!
//! ```text
//! bus ── coupling_inductance ──┬── inductance, resistance ── leg      in each wire
//!                     damping_resistance
//!                         capacitance
//!                              └── a star point that floats
//! ```

use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug)]
pub struct RippleFilter {
    pub capacitance: f64,
    pub damping_resistance: f64,
    pub coupling_inductance: f64,
}

impl RippleFilter {
    /// The two inductors in parallel, as the capacitor sees them on stiff mains.
    pub fn parallel_inductance(&self, bridge_side: f64) -> f64 {
        (bridge_side.recip() + self.coupling_inductance.recip()).recip()
    }

    /// On stiff mains, in Hz.
    pub fn resonance(&self, bridge_side: f64) -> f64 {
        (TAU * (self.parallel_inductance(bridge_side) * self.capacitance).sqrt()).recip()
    }
}

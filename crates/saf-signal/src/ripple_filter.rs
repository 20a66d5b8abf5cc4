//! What lies between the bridge and the bus: inductors, or an LCL filter.
//!
//! ```text
//! bus ── coupling_inductance ──┬── inductance, resistance ── leg      in each wire
//!                     damping_resistance
//!                         capacitance
//!                              └── a star point that floats
//! ```

use std::f64::consts::TAU;

use super::impedance::Impedance;
use super::space_vector::Complex;

#[derive(Clone, Copy, Debug)]
pub struct OutputFilter {
    /// On the bridge's side.
    pub inductance: f64,
    pub resistance: f64,
    pub lcl: Option<RippleFilter>,
}

impl OutputFilter {
    pub fn total_inductance(&self) -> f64 {
        self.inductance + self.lcl.map_or(0.0, |it| it.coupling_inductance)
    }

    /// On stiff mains, in Hz.
    pub fn resonance(&self) -> Option<f64> {
        self.lcl.map(|it| it.resonance(self.inductance))
    }

    /// The bridge side's impedance, the capacitor branch's admittance, and the bus side's impedance.
    pub fn branches(&self, s: Complex) -> [Complex; 3] {
        let of_lcl = |it: RippleFilter| [it.shunt().at(s).inv(), s * it.coupling_inductance];
        let [shunt, coupling] = self.lcl.map_or([Complex::ZERO; 2], of_lcl);
        [s * self.inductance + self.resistance, shunt, coupling]
    }

    /// Z and A in v_bridge = A·v_bus − Z·i, where i is drawn from the bus.
    pub fn transmission(&self, s: Complex) -> (Complex, Complex) {
        let [bridge, shunt, coupling] = self.branches(s);
        let ratio = 1.0 + bridge * shunt;
        (bridge + ratio * coupling, ratio)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct RippleFilter {
    pub capacitance: f64,
    pub damping_resistance: f64,
    pub coupling_inductance: f64,
}

impl RippleFilter {
    pub fn shunt(&self) -> Impedance {
        Impedance {
            resistance: self.damping_resistance,
            inductance: 0.0,
            capacitance: self.capacitance,
        }
    }

    /// The two inductors in parallel, as the capacitor sees them on stiff mains.
    pub fn parallel_inductance(&self, bridge_side: f64) -> f64 {
        (bridge_side.recip() + self.coupling_inductance.recip()).recip()
    }

    /// On stiff mains, in Hz.
    pub fn resonance(&self, bridge_side: f64) -> f64 {
        (TAU * (self.parallel_inductance(bridge_side) * self.capacitance).sqrt()).recip()
    }
}

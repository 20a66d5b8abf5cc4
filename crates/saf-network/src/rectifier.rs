//! The values and the state of a diode bridge, with R and L in each line and a choke, a capacitor and
//! a resistor on its DC side. Any element but that resistor may be absent.

use saf_signal::space_vector::{Phases, SQRT_3, from_phases};

/// A six-pulse bridge with a usual reactor gives 1.33 V DC for each volt between lines. This is the
/// square, and so its load over its base impedance.
pub const DC_RESISTANCE_PER_UNIT: f64 = 1.769;
/// In %. With less, only the grid smooths a drive's current.
pub const LEAST_REACTOR: f64 = 1.0;

/// In ohms, henries and farads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Elements {
    pub line_resistance: f64,
    pub line_inductance: f64,
    pub dc_inductance: f64,
    pub dc_capacitance: f64,
    pub dc_resistance: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    /// From the mains into the bridge.
    pub line_currents: Phases,
    /// Through the choke.
    pub dc_current: f64,
    /// Across the capacitor and the resistor.
    pub dc_voltage: f64,
}

impl State {
    /// A capacitor at the line-to-line peak of these mains voltages, and no current.
    pub fn charged_from(mains: Phases) -> Self {
        Self {
            dc_voltage: SQRT_3 * from_phases(mains).norm_sqr().sqrt(),
            ..Self::default()
        }
    }
}

impl Elements {
    /// The reference load.
    pub const RESISTOR: Self = Self {
        line_resistance: 0.0,
        line_inductance: 0.0,
        dc_inductance: 0.0,
        dc_capacitance: 0.0,
        dc_resistance: 33.0,
    };

    /// With each impedance so many times as large.
    pub fn scaled(self, times: f64) -> Self {
        Self {
            line_resistance: self.line_resistance * times,
            line_inductance: self.line_inductance * times,
            dc_inductance: self.dc_inductance * times,
            dc_capacitance: self.dc_capacitance / times,
            dc_resistance: self.dc_resistance * times,
        }
    }

    /// The impedance that a reactor and a choke are a percentage of: voltage² over power.
    pub fn base_impedance(&self) -> f64 {
        self.dc_resistance / DC_RESISTANCE_PER_UNIT
    }

    /// The line reactor that smooths about alike. The DC current passes two reactors but one choke.
    pub fn smoothing_inductance(&self) -> f64 {
        self.line_inductance + 0.5 * self.dc_inductance
    }

    pub fn reactor_percent(&self, omega: f64) -> f64 {
        100.0 * omega * self.smoothing_inductance() / self.base_impedance()
    }

    /// Whether no inductance lies before it.
    pub fn has_bare_capacitor(&self) -> bool {
        self.dc_capacitance > 0.0 && self.smoothing_inductance() == 0.0
    }

    pub fn store_energy(&self) -> bool {
        self.line_inductance + self.dc_inductance + self.dc_capacitance > 0.0
    }
}

//! The loads and banks of a site, by their values per phase.

use saf_signal::impedance::Impedance;

use crate::rectifier::Elements;

/// The most elements in a site, and the most banks among them.
pub const MOST_ELEMENTS: usize = 100;
pub const MOST_BANKS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A six-pulse diode bridge.
    Drive,
    /// A diode bridge from this phase to the neutral. Its line impedance is that of both wires.
    SinglePhase(usize),
    Linear,
    Bank,
}

#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub kind: Kind,
    /// Whether the filter's current sensor sees it.
    pub sensed: bool,
    pub connected: bool,
    /// For the two kinds of bridge.
    pub rectifier: Elements,
    /// Whether a bridge's capacitor starts at the mains' peak.
    pub precharged: bool,
    /// For a linear load or a bank: each phase of a star.
    pub impedance: Impedance,
    /// Whether that star's centre is on the neutral.
    pub neutral: bool,
}

impl Element {
    /// With the defaults of its kind.
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            sensed: kind != Kind::Bank,
            connected: true,
            rectifier: Elements {
                line_resistance: 0.0,
                line_inductance: 0.0,
                dc_inductance: 0.0,
                dc_capacitance: 0.0,
                dc_resistance: 33.0,
            },
            precharged: true,
            impedance: Impedance::default(),
            neutral: kind != Kind::Bank,
        }
    }

    pub fn is_rectifier(&self) -> bool {
        matches!(self.kind, Kind::Drive | Kind::SinglePhase(_))
    }

    pub fn is_short_circuit(&self) -> bool {
        let Impedance {
            resistance,
            inductance,
            ..
        } = self.impedance;
        self.kind == Kind::Linear && resistance < 1e-6 && inductance < 1e-9
    }

    /// Its current rises with the order, until a real sensor's errors close a loop through the grid.
    pub fn is_sensed_plain_bank(&self) -> bool {
        self.kind == Kind::Bank && self.sensed && self.impedance.inductance == 0.0
    }

    /// Such a bank needs a grid impedance between itself and the source.
    pub fn is_bare_capacitor(&self) -> bool {
        self.kind == Kind::Bank && self.impedance.resistance + self.impedance.inductance == 0.0
    }
}

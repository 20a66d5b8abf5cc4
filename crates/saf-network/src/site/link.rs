//! What joins two buses: a cable, or a transformer.

use std::f64::consts::PI;

use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::element::Breaker;
use super::key::{CONNECTED, Key, SENSED};
use super::vector_group::VectorGroup;

/// In Ω. A link with no inductance has at least this, so that it has an admittance.
pub const LEAST_RESISTANCE: f64 = 1e-5;

pub const KEYS: &[Key] = &[
    Key::bus("from"),
    Key::bus("to"),
    Key::new("resistance", "Ohm", (0.0, 1e6)),
    Key::new("inductance", "H", (0.0, 1e3)),
    Key::new("eddy_conductance", "S", (0.0, 1e12)),
    Key::new("capacitance", "F", (0.0, 1.0)),
    Key::new("ratio", "", (1e-4, 1e4)),
    SENSED,
    CONNECTED,
];

/// An ideal transformer, and then an impedance and a breaker before the second bus.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// From 0.
    pub buses: [usize; 2],
    pub resistance: f64,
    pub inductance: f64,
    /// Across the inductance. It makes the resistance rise with the square of the frequency.
    pub eddy_conductance: f64,
    /// From each phase to earth, half at each end.
    pub capacitance: f64,
    /// The second bus's voltage over the first's, at no load.
    pub ratio: f64,
    /// `None` for a cable.
    pub group: Option<VectorGroup>,
    /// A sensor sees it from the bus with the lower number.
    pub breaker: Breaker,
}

impl Link {
    pub const fn cable(buses: [usize; 2], resistance: f64, inductance: f64) -> Self {
        Self {
            buses,
            resistance,
            inductance,
            eddy_conductance: 0.0,
            capacitance: 0.0,
            ratio: 1.0,
            group: None,
            breaker: Breaker::CLOSED,
        }
    }

    /// Keeps its impedance at `omega`, but makes this share of the resistance one of eddy currents.
    pub fn with_eddy_share(mut self, share: f64, omega: f64) -> Self {
        let parallel = Complex::new(share * self.resistance, omega * self.inductance);
        if parallel.re > 0.0 && parallel.im > 0.0 {
            self.resistance -= parallel.re;
            self.eddy_conductance = parallel.inv().re;
            self.inductance = -(omega * parallel.inv().im).recip();
        }
        self
    }

    /// The inductance with the eddy currents' path, at the complex frequency `s`.
    pub fn coil(&self, s: Complex) -> Complex {
        s * self.inductance / (1.0 + s * (self.inductance * self.eddy_conductance))
    }

    pub fn impedance(&self, s: Complex) -> Complex {
        match self.inductance {
            0.0 => self.resistance.max(LEAST_RESISTANCE).into(),
            _ => self.coil(s) + self.resistance,
        }
    }

    /// The weight of each bus's voltage in that across the impedance.
    pub fn weights(&self, sequence: Sequence) -> [Complex; 2] {
        let group = self.group.unwrap_or(VectorGroup::STRAIGHT);
        let lag = f64::from(group.clock) * PI / 6.0;
        let [first, second] = match sequence {
            Sequence::Positive => [Complex::cis(-lag), Complex::ONE],
            Sequence::Negative => [Complex::cis(lag), Complex::ONE],
            Sequence::Zero => group.zero_sequence().map(Complex::from),
        };
        [first * self.ratio, -second]
    }

    /// What it draws from the bus at one `end` for 1 V on each bus.
    pub fn admittances(&self, end: usize, s: Complex, sequence: Sequence) -> [Complex; 2] {
        let weights = self.weights(sequence);
        let mut row = weights.map(|it| weights[end].conj() * it / self.impedance(s));
        row[end] += 0.5 * s * self.capacitance;
        row
    }

    /// The end, 0 or 1, that is on this bus.
    pub fn end_at(&self, bus: usize) -> Option<usize> {
        self.buses.iter().position(|it| *it == bus)
    }

    pub fn is_sensed_at(&self, end: usize) -> bool {
        self.breaker.sensed && self.buses[end] < self.buses[1 - end]
    }

    /// With each impedance so many times as large.
    pub fn scale(&mut self, times: f64) {
        self.resistance *= times;
        self.inductance *= times;
        self.eddy_conductance /= times;
        self.capacitance /= times;
    }

    /// In the order of [`KEYS`].
    pub fn values(&self) -> [f64; KEYS.len()] {
        [
            self.buses[0] as f64 + 1.0,
            self.buses[1] as f64 + 1.0,
            self.resistance,
            self.inductance,
            self.eddy_conductance,
            self.capacitance,
            self.ratio,
            self.breaker.sensed.into(),
            self.breaker.connected.into(),
        ]
    }

    pub fn set(&mut self, key: &Key, value: f64) {
        match key.name {
            "from" => self.buses[0] = value as usize - 1,
            "to" => self.buses[1] = value as usize - 1,
            "resistance" => self.resistance = value,
            "inductance" => self.inductance = value,
            "eddy_conductance" => self.eddy_conductance = value,
            "capacitance" => self.capacitance = value,
            "ratio" => self.ratio = value,
            "sensed" => self.breaker.sensed = value != 0.0,
            _ => self.breaker.connected = value != 0.0,
        }
    }
}

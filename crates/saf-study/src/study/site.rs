//! What results say of a site beside its waveforms.

use serde::Serialize;

use super::bus_impedance::{self, Resonance};
use crate::scenario::site::Site;
use crate::scenario::site::member::Listed;

#[derive(Serialize)]
pub struct SiteResults {
    pub grid_inductance: f64,
    pub grid_resistance: f64,
    /// A rms.
    pub short_circuit_current: Option<f64>,
    pub elements: Vec<Listed>,
    pub resonances: Vec<Resonance>,
}

impl SiteResults {
    pub fn new(site: &Site) -> Self {
        Self {
            grid_inductance: site.layout.grid.inductance,
            grid_resistance: site.layout.grid.resistance,
            short_circuit_current: site.short_circuit_current(),
            elements: site.layout.members.iter().cloned().map(Listed).collect(),
            resonances: bus_impedance::resonances(site),
        }
    }
}

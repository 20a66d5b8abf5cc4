//! What results say of a site beside its waveforms.

use serde::Serialize;

use super::bus_impedance::{self, Resonance};
use crate::scenario::site::{Member, Site};

#[derive(Serialize)]
pub struct SiteResults {
    pub grid_inductance: f64,
    pub grid_resistance: f64,
    /// A rms.
    pub short_circuit_current: Option<f64>,
    pub elements: Vec<Member>,
    pub resonances: Vec<Resonance>,
}

impl SiteResults {
    pub fn new(site: &Site) -> Self {
        Self {
            grid_inductance: site.grid.inductance,
            grid_resistance: site.grid.resistance,
            short_circuit_current: site.short_circuit_current(),
            elements: site.members.clone(),
            resonances: bus_impedance::resonances(site),
        }
    }
}

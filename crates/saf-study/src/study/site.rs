//! What results say of a site beside its waveforms.

use std::sync::Arc;

use serde::Serialize;

use super::bus_impedance::{self, Resonance};
use crate::scenario::Scenario;
use crate::scenario::scan::Scan;
use crate::scenario::site::member::Listed;

/// The impedances, the current and the resonances are those at the filter's bus.
#[derive(Serialize)]
pub struct SiteResults {
    pub grid_inductance: f64,
    pub grid_resistance: f64,
    /// A rms.
    pub short_circuit_current: Option<f64>,
    pub filter_bus: String,
    /// Where the limits are judged.
    pub pcc: String,
    pub elements: Vec<Listed>,
    pub resonances: Vec<Resonance>,
    pub scan: Option<Arc<Scan>>,
}

impl SiteResults {
    pub fn new(
        Scenario {
            final_site: site,
            scan,
            ..
        }: &Scenario,
    ) -> Self {
        let (layout, grid) = (&site.layout, site.grid());
        let name = |bus: usize| layout.buses[bus].name.clone();
        let members = layout.members.iter();
        Self {
            grid_inductance: grid.inductance,
            grid_resistance: grid.resistance,
            short_circuit_current: site.short_circuit_current(layout.filter_bus),
            filter_bus: name(layout.filter_bus),
            pcc: name(layout.judged_bus()),
            elements: members
                .map(|it| Listed(it.clone(), name(it.element.bus)))
                .collect(),
            resonances: bus_impedance::resonances(site),
            scan: scan.clone(),
        }
    }
}

//! The demand current of IEEE 519: the highest fundamental at the coupling point, over all cases.
//!
//! A run measures its own. The steady states of its site's other cases tell how much higher theirs are.

use super::size::sites_of;
use crate::scenario::Scenario;
use crate::sizing::{Compensation, Site, Solver};

/// Gives each of a file's `variants` the demand of the heaviest among them and their events.
pub fn share(variants: &mut [Scenario]) {
    let is_open = |it: &Scenario| it.standards.ieee519.demand_current.is_none();
    let has_cases = variants.len() > 1 || variants.iter().any(|it| !it.system.events.is_empty());
    if !has_cases || !variants.iter().any(is_open) {
        return;
    }
    let currents = |it: &Scenario| Vec::from_iter(sites_of(it).iter().map(fundamental));
    let all = Vec::from_iter(variants.iter().map(|it| {
        (
            it.site.layout.buses[it.site.layout.pcc].voltage,
            currents(it),
        )
    }));
    for (scenario, (voltage, own)) in variants.iter_mut().zip(&all) {
        // A variant at another voltage is another site.
        let alike = all
            .iter()
            .filter(|it| it.0 == *voltage)
            .flat_map(|it| &it.1);
        let ratio = alike.copied().fold(0.0, f64::max) / own.last().unwrap_or(&0.0);
        if ratio.is_finite() {
            scenario.standards.ieee519.demand_over_present = ratio;
        }
    }
}

/// In A rms, referred to the nominal voltage of the coupling point.
fn fundamental(site: &Site) -> f64 {
    match site.mains_amplitude > 0.0 {
        true => {
            Solver::new(site)
                .solve(&Compensation::none())
                .levels
                .pcc
                .fundamental()
                * site.judged_over_pcc()
        }
        false => 0.0,
    }
}

//! The FMUs' variables that a run reads.

use std::ops::Range;

use fmi_host::importer::system::{Port, System};
use saf_model::fmi::Variable;
use saf_model::models::site::readings::{BRANCH_CURRENTS, BUS_CURRENTS, BUS_VOLTAGES};
use saf_network::site::Layout;

use super::error::{Result, ScenarioError};
use super::metering::Sample;
use super::wiring::{self, Wiring};

#[derive(Clone)]
pub struct Probes<'c> {
    pub ports: Vec<Port<'c>>,
    /// Among them, those that make a [`Sample`] of the first filter, and one of each further filter.
    pub of_first: Range<usize>,
    pub of_further: Vec<Range<usize>>,
    /// Those of a network, by threes: each bus's voltage and current, and then each branch's current.
    pub of_network: Range<usize>,
}

impl<'c> Probes<'c> {
    pub(super) fn new(system: &System<'c>, wiring: &Wiring<'c>, layout: &Layout) -> Result<Self> {
        let of_site = Sample::site_outputs(layout.banks().count()).filter(|_| wiring.is_joint);
        let names = Sample::outputs(layout.is_network() || !layout.is_stiff()).chain(of_site);
        let mut ports = names
            .map(|it| wiring::output(system, &it))
            .collect::<Result<Vec<_>>>()?;
        let (component, of_first) = (Wiring::CONSUMER, 0..ports.len());
        let of_site = |name: &str| {
            let variable = system.components[component]
                .fmu
                .description
                .variable(name)?;
            Some(Port {
                component,
                variable,
            })
        };
        let of_buses = BUS_VOLTAGES
            .iter()
            .zip(&BUS_CURRENTS)
            .take(layout.bus_count());
        let signals = of_buses.flat_map(|(voltage, current)| [voltage, current]);
        let signals = signals.chain(&BRANCH_CURRENTS[..layout.branches.len()]);
        for Variable { name, .. } in signals.flatten().filter(|_| layout.is_network()) {
            ports.push(of_site(name).ok_or_else(|| ScenarioError::MissingOutput((*name).into()))?);
        }
        let (of_network, mut of_further) = (of_first.end..ports.len(), Vec::new());
        for (filter, number) in wiring.further_filters.iter().zip(2..) {
            let start = ports.len();
            for (place, name) in Sample::outputs(true).enumerate() {
                let own = match name.strip_prefix("v_pcc") {
                    Some(phase) => format!("v_bus_{}{phase}", filter.bus + 1),
                    None => format!("filter_{number}_{name}"),
                };
                ports.push(of_site(&own).unwrap_or(ports[place]));
            }
            of_further.push(start..ports.len());
        }
        Ok(Self {
            ports,
            of_first,
            of_further,
            of_network,
        })
    }
}

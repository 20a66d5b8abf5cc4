//! From the parameters of `Site` to its circuit.

use saf_network::components::Filter;
use saf_network::network::{Bus, Network};
use saf_network::plant::Hardware;
use saf_network::site::{Element, element_text};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Phases;

use super::variables::{ELEMENTS, FILTER_CONNECTED, SPECTRUM_SENSED, UNITS};
use crate::fmi::{Refusal, Values};
use crate::models::parameters::*;
use crate::models::power_stage::grid;
use crate::models::{power_stage, settings};

pub fn network(values: &Values) -> Result<Network, Refusal> {
    let filters = vec![filter(values)?; values.get(&UNITS) as usize];
    let (frequency, bus) = (values.get(&MAINS_FREQUENCY), Bus::of(elements(values)?));
    let mut network = Network::new(grid(values), frequency, filters, bus);
    network.senses_source = values.is_on(&SPECTRUM_SENSED);
    Ok(network)
}

/// Gives the elements their new values, without allocating. `voltage` is the bus's.
pub fn retune(network: &mut Network, voltage: Phases, values: &Values) -> Result<(), Refusal> {
    if !network.main.retune(elements(values)?, voltage) {
        return Err("elements: the list's kinds and order are fixed once time has advanced; list every element from the start, with connected=0 until it is needed".into());
    }
    network.is_unsettled = true;
    Ok(())
}

pub fn has_stiff_capacitor(values: &Values) -> Result<bool, Refusal> {
    Ok(grid(values).inductance == 0.0 && elements(values)?.any(|it| it.has_stiff_capacitor()))
}

fn elements(values: &Values) -> Result<impl Iterator<Item = Element> + Clone, Refusal> {
    let elements = element_text::read(values.text(&ELEMENTS));
    let elements = elements.map_err(|cause| format!("elements: {cause}"))?;
    let is_bare = |bank: Impedance| bank.resistance + bank.inductance == 0.0;
    let bare = (elements.clone()).position(|it| it.bank().is_some_and(is_bare));
    match bare.map(|place| place + 1) {
        Some(number) if grid(values).is_zero() => Err(format!(
            "elements: nothing lies between the source and the bank in entry {number}; set grid_inductance, or give the bank a resistance or an inductance"
        )),
        _ => Ok(elements),
    }
}

fn filter(values: &Values) -> Result<Filter, Refusal> {
    let hardware = Hardware {
        resistance: power_stage::series_resistance(values, false),
        ..settings::hardware(values)
    };
    let (connected, details) = (values.is_on(&FILTER_CONNECTED), settings::details(values)?);
    Ok(Filter::new(
        &hardware,
        connected,
        &details,
        values.get(&V_DC_START),
    ))
}

//! From the parameters of `Site` to its circuit.

use saf_network::site::{Branch, Bus, Converter, Element, Filter, Kind, element_text};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Phases;

use super::variables::{ELEMENTS, FILTER_CONNECTED, SPECTRUM_SENSED, UNITS};
use crate::fmi::{Refusal, Values};
use crate::models::parameters::*;
use crate::models::{power_stage, settings};

pub fn bus(values: &Values) -> Result<Bus, Refusal> {
    let filters = vec![filter(values)?; values.get(&UNITS) as usize];
    let mut bus = Bus::new(grid(values), values.get(&MAINS_FREQUENCY), filters);
    bus.senses_source = values.is_on(&SPECTRUM_SENSED);
    for element in elements(values)? {
        match element.is_rectifier() {
            true => bus.rectifiers.push(Converter::new(&element)),
            false => bus.branches.push(Branch::new(&element)),
        }
    }
    Ok(bus)
}

/// Gives the elements their new values, without allocating. `voltage` is the bus's.
pub fn retune(bus: &mut Bus, voltage: Phases, values: &Values) -> Result<(), Refusal> {
    let rectifiers = elements(values)?.filter(Element::is_rectifier);
    let branches = elements(values)?.filter(|it| !it.is_rectifier());
    let kinds = bus.rectifiers.iter().map(|it| it.element().kind);
    let are_banks = bus.branches.iter().map(Branch::is_bank);
    if !(rectifiers.clone().map(|it| it.kind).eq(kinds)
        && branches
            .clone()
            .map(|it| it.kind == Kind::Bank)
            .eq(are_banks))
    {
        return Err("elements: the list's kinds and order are fixed once time has advanced; list every element from the start, with connected=0 until it is needed".into());
    }
    for (rectifier, element) in bus.rectifiers.iter_mut().zip(rectifiers) {
        rectifier.retune(&element, voltage);
    }
    for (branch, element) in bus.branches.iter_mut().zip(branches) {
        branch.retune(&element);
    }
    bus.is_unsettled = true;
    Ok(())
}

pub fn has_stiff_capacitor(values: &Values) -> Result<bool, Refusal> {
    let is_stiff = |it: Element| {
        let inductance =
            it.rectifier.line_inductance + it.rectifier.dc_inductance + it.impedance.inductance;
        inductance == 0.0 && it.rectifier.dc_capacitance + it.impedance.capacitance > 0.0
    };
    Ok(grid(values).inductance == 0.0 && elements(values)?.any(is_stiff))
}

fn grid(values: &Values) -> Impedance {
    Impedance {
        resistance: values.get(&GRID_RESISTANCE),
        inductance: values.get(&GRID_INDUCTANCE),
        capacitance: 0.0,
    }
}

fn elements(values: &Values) -> Result<impl Iterator<Item = Element> + Clone, Refusal> {
    let elements = element_text::read(values.text(&ELEMENTS));
    let elements = elements.map_err(|cause| format!("elements: {cause}"))?;
    match (1..)
        .zip(elements.clone())
        .find(|(_, it)| it.is_bare_capacitor())
    {
        Some((number, _)) if grid(values).is_zero() => Err(format!(
            "elements: nothing lies between the source and the bank in entry {number}; set grid_inductance, or give the bank a resistance or an inductance"
        )),
        _ => Ok(elements),
    }
}

/// With its gates off, the filter is a rectifier with no load.
fn filter(values: &Values) -> Result<Filter, Refusal> {
    let mut element = Element::new(Kind::Drive);
    (element.connected, element.precharged) = (values.is_on(&FILTER_CONNECTED), false);
    let rectifier = &mut element.rectifier;
    rectifier.line_resistance = power_stage::series_resistance(values, false);
    rectifier.line_inductance = settings::hardware(values).inductance;
    rectifier.dc_capacitance = values.get(&CAPACITANCE);
    rectifier.dc_resistance = f64::INFINITY;
    Ok(Filter::new(
        &element,
        &settings::details(values)?,
        values.get(&V_DC_START),
    ))
}

//! The continuous states of the detailed power stage. An LCL filter adds six, which rest at zero
//! without one.

use saf_network::bridge::Leg;
use saf_network::detailed_plant::{DetailedPlant, State};
use saf_network::losses::sum_of_squares;
use saf_network::wires::{Wires, balanced, phases_of, with_return};
use saf_signal::space_vector::Phases;

use super::plain_states::{self, derivative};
use super::ports::{I_FILTER, V_DC, V_MAINS};
use crate::fmi::{Unit, Values, Variable, phases};

pub const I_BRIDGE: [Variable; 3] = phases!(
    local,
    72,
    "i_bridge",
    Unit::Ampere,
    "Current from the LCL filter's capacitor into the bridge; 0 without one",
    typically(10.0)
);
pub const V_CAPACITOR: [Variable; 3] = phases!(
    local,
    75,
    "v_capacitor",
    Unit::Volt,
    "Voltage across the LCL filter's capacitor; 0 without one",
    typically(300.0)
);
pub const DER_I_BRIDGE: [Variable; 3] = [
    derivative(92, "der_i_bridge_a", Unit::AmperePerSecond, &I_BRIDGE[0]),
    derivative(93, "der_i_bridge_b", Unit::AmperePerSecond, &I_BRIDGE[1]),
    derivative(94, "der_i_bridge_c", Unit::AmperePerSecond, &I_BRIDGE[2]),
];
pub const DER_V_CAPACITOR: [Variable; 3] = [
    derivative(
        95,
        "der_v_capacitor_a",
        Unit::VoltPerSecond,
        &V_CAPACITOR[0],
    ),
    derivative(
        96,
        "der_v_capacitor_b",
        Unit::VoltPerSecond,
        &V_CAPACITOR[1],
    ),
    derivative(
        97,
        "der_v_capacitor_c",
        Unit::VoltPerSecond,
        &V_CAPACITOR[2],
    ),
];

/// An FMU's feedthrough: its own pairs, then the states that the losses follow.
macro_rules! feedthrough_with_losses {
    ($($own:expr,)*) => {{
        use $crate::models::detailed_states::I_BRIDGE;
        use $crate::models::ports::{I_FILTER, P_LOSS, V_DC};
        &[
            $($own,)*
            (P_LOSS, I_FILTER[0]),
            (P_LOSS, I_FILTER[1]),
            (P_LOSS, I_FILTER[2]),
            (P_LOSS, V_DC),
            (P_LOSS, I_BRIDGE[0]),
            (P_LOSS, I_BRIDGE[1]),
            (P_LOSS, I_BRIDGE[2]),
        ]
    }};
}
pub(super) use feedthrough_with_losses;

pub fn read(plant: &DetailedPlant, values: &Values) -> State {
    let wires = |variables| -> Wires {
        let all = with_return(values.phases(variables));
        match plant.details.has_neutral {
            true => all,
            false => balanced(all, plant.wires()),
        }
    };
    let v_dc = values.get(&V_DC);
    match plant.details.ripple_filter {
        Some(_) => State {
            bridge_currents: wires(&I_BRIDGE),
            coupling_currents: wires(&I_FILTER),
            capacitor_voltages: wires(&V_CAPACITOR),
            v_dc,
        },
        None => State {
            bridge_currents: wires(&I_FILTER),
            v_dc,
            ..State::default()
        },
    }
}

pub fn write(plant: &DetailedPlant, values: &mut Values) {
    let state = &plant.state;
    values.set_phases(&I_FILTER, phases_of(plant.terminal_currents(state)));
    values.set(&V_DC, state.v_dc);
    if plant.details.ripple_filter.is_some() {
        values.set_phases(&I_BRIDGE, phases_of(state.bridge_currents));
        values.set_phases(&V_CAPACITOR, phases_of(state.capacitor_voltages));
    }
}

/// Writes the derivatives at the states in `values`.
pub fn write_derivatives(plant: &DetailedPlant, legs: &[Leg; 4], values: &mut Values) {
    let rates = plant.rates(&read(plant, values), values.phases(&V_MAINS), legs);
    let [a, b, c, _] = plant.terminal_currents(&rates);
    plain_states::write_rates([a, b, c, rates.v_dc], values);
    if plant.details.ripple_filter.is_some() {
        values.set_phases(&DER_I_BRIDGE, phases_of(rates.bridge_currents));
        values.set_phases(&DER_V_CAPACITOR, phases_of(rates.capacitor_voltages));
    }
}

/// Applies `duty` and settles the diodes. Returns whether a state changed.
pub fn switch(
    plant: &mut DetailedPlant,
    time: f64,
    duty: Option<Phases>,
    values: &mut Values,
) -> bool {
    let (before, source) = (read(plant, values), values.phases(&V_MAINS));
    plant.state = before;
    if time <= 0.0 {
        plant.precharge(source);
    }
    plant.drive(time, duty);
    plant.settle(source);
    // Rounding alone must not count, or the importer's event iteration would never end.
    let blocked = [0, 1, 2, 3].map(|k| plant.state.bridge_currents[k] - before.bridge_currents[k]);
    let changed = sum_of_squares(&blocked) > 1e-24 * sum_of_squares(&before.bridge_currents)
        || plant.state.capacitor_voltages != before.capacitor_voltages;
    if changed {
        write(plant, values);
    }
    changed
}

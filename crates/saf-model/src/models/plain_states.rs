//! The continuous states that every power stage has, and their rates in the plain one.

use saf_network::plant::{Plant, State};
use saf_signal::space_vector::{Complex, Phases, from_phases, to_phases};

use super::ports::{I_FILTER, V_DC, V_MAINS};
use crate::fmi::{Unit, Values, Variable};

/// They are outputs themselves.
pub const STATES: [Variable; 4] = [I_FILTER[0], I_FILTER[1], I_FILTER[2], V_DC];
pub const DERIVATIVES: [Variable; 4] = [
    derivative(50, "der_i_filter_a", Unit::AmperePerSecond, &STATES[0]),
    derivative(51, "der_i_filter_b", Unit::AmperePerSecond, &STATES[1]),
    derivative(52, "der_i_filter_c", Unit::AmperePerSecond, &STATES[2]),
    derivative(53, "der_v_dc", Unit::VoltPerSecond, &STATES[3]),
];

pub const fn derivative(reference: u32, name: &'static str, unit: Unit, of: &Variable) -> Variable {
    Variable::local(reference, name, unit)
        .rate_of(of)
        .about("Time derivative of a state")
}

pub fn write(state: State, values: &mut Values) {
    values.set_phases(&I_FILTER, to_phases(state.current));
    values.set(&V_DC, state.v_dc);
}

pub fn read(values: &Values) -> State {
    State {
        current: from_phases(values.phases(&I_FILTER)),
        v_dc: values.get(&V_DC),
    }
}

/// The derivatives of the four states, given in the order of [`STATES`].
pub fn rates(plant: &Plant, states: [f64; 4], source: Complex, modulation: Complex) -> [f64; 4] {
    let [a, b, c, v_dc] = states;
    let rates = plant.rates(
        State {
            current: from_phases([a, b, c]),
            v_dc,
        },
        source,
        modulation,
    );
    // Three wires carry no common current. Should a solver make one, it decays.
    let common = -plant.equations().damping * (a + b + c) / 3.0;
    let [a, b, c] = to_phases(rates.current).map(|rate| rate + common);
    [a, b, c, rates.v_dc]
}

/// Writes the derivatives at the states in `values`.
pub fn write_derivatives(plant: &Plant, modulation: Complex, values: &mut Values) {
    let source = from_phases(values.phases(&V_MAINS));
    let states = STATES.map(|state| values.get(&state));
    write_rates(rates(plant, states, source, modulation), values);
}

pub fn write_rates(mut rates: [f64; 4], values: &mut Values) {
    if values.get(&V_DC) <= 0.0 {
        // The diodes keep the link from reversing.
        rates[3] = rates[3].max(0.0);
    }
    for (variable, rate) in DERIVATIVES.iter().zip(rates) {
        values.set(variable, rate);
    }
}

/// Applies `duty` and settles the diodes. Returns whether a state changed.
pub fn switch(plant: &mut Plant, time: f64, duty: Option<Phases>, values: &mut Values) -> bool {
    let before = read(values);
    plant.state = before;
    plant.drive(time, duty);
    plant.settle(from_phases(values.phases(&V_MAINS)));
    // Rounding alone must not count, or the importer's event iteration would never end.
    let changed = (plant.state.current - before.current).norm() > 1e-12 * before.current.norm();
    if changed {
        write(plant.state, values);
    }
    changed
}

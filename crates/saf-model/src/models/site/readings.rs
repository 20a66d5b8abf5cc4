//! What `Site` tells of each bus, branch and further filter.
//!
//! They are local variables, since an importer records every output. The FMU of a scenario offers
//! those that it has as outputs.

use saf_network::network::{MOST_UNITS, Network};
use saf_network::site::topology::{MOST_BUSES, MOST_LINKS};

use super::units;
use super::variables::{I_MAINS, V_PCC};
use crate::fmi::{Unit, Values, Variable};

macro_rules! numbered {
    ($first:expr, $name:literal, $unit:expr, $about:literal: $($number:literal)*) => {
        [$([
            Variable::local($first + 3 * ($number - 1), concat!($name, $number, "_a"), $unit).about($about),
            Variable::local($first + 3 * $number - 2, concat!($name, $number, "_b"), $unit).about($about),
            Variable::local($first + 3 * $number - 1, concat!($name, $number, "_c"), $unit).about($about),
        ],)*]
    };
}

macro_rules! fifty_and {
    ($first:expr, $name:literal, $unit:expr, $about:literal: $($more:literal)*) => {
        numbered!($first, $name, $unit, $about: 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22
            23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 $($more)*)
    };
}

/// The names follow the first filter's outputs.
macro_rules! of_filters {
    ($($number:literal)*) => {
        [$(of_filters!($number: 0 "i_load_a" Ampere, 1 "i_load_b" Ampere, 2 "i_load_c" Ampere,
            3 "i_filter_a" Ampere, 4 "i_filter_b" Ampere, 5 "i_filter_c" Ampere, 6 "v_dc" Volt,
            7 "modulation_index" One, 8 "saturation" One, 9 "state" One, 10 "dropped_orders" One),)*]
    };
    ($number:literal: $($place:literal $name:literal $unit:ident),*) => {
        [$(Variable::local(800 + 20 * $number + $place, concat!("filter_", $number, "_", $name), Unit::$unit)
            .about(concat!("As ", $name, ", for this filter")),)*]
    };
}

pub static BUS_VOLTAGES: [[Variable; 3]; MOST_BUSES] = fifty_and!(300, "v_bus_", Unit::Volt, "Voltage to neutral, with its distortion as a mean over the last step":);
pub static BUS_CURRENTS: [[Variable; 3]; MOST_BUSES] = fifty_and!(450, "i_bus_", Unit::Ampere, "Current that feeds the bus from the side of its supply":);
pub static BRANCH_CURRENTS: [[Variable; 3]; MOST_LINKS] = fifty_and!(600, "i_branch_", Unit::Ampere, "Current into the branch's second bus": 51 52 53 54 55 56 57 58 59 60);
pub const OF_FILTERS: [[Variable; 11]; MOST_UNITS - 1] = of_filters!(2 3 4 5 6 7 8);

/// After the outputs.
pub(super) fn write(network: &Network, units: &[units::Unit], values: &mut Values) {
    let Some(mesh) = &network.mesh else {
        values.set_phases(&BUS_VOLTAGES[0], values.phases(&V_PCC));
        values.set_phases(&BUS_CURRENTS[0], values.phases(&I_MAINS));
        return;
    };
    let voltage = mesh.voltmeter(network.time);
    for (bus, node) in mesh.nodes.iter().enumerate() {
        values.set_phases(&BUS_VOLTAGES[bus], voltage(bus));
        values.set_phases(&BUS_CURRENTS[bus], node.readings.current);
    }
    for (variables, line) in BRANCH_CURRENTS.iter().zip(&mesh.lines) {
        values.set_phases(variables, line.currents);
    }
    let all = units.iter().zip(&network.filters).zip(&mesh.filter_buses);
    let further = all.filter(|((unit, _), _)| unit.own_values.is_some());
    for (variables, ((unit, filter), &bus)) in OF_FILTERS.iter().zip(further) {
        let (own, fed) = (filter.currents(), mesh.nodes[bus].readings.current);
        let (load, shown) = (
            [0, 1, 2].map(|k| fed[k] - own[k]),
            unit.control.current.diagnostics(),
        );
        let readings = load.into_iter().chain(own).chain([
            filter.v_dc(),
            shown.modulation_index,
            shown.saturation.into(),
            shown.state.into(),
            shown.dropped_orders as f64,
        ]);
        (variables.iter().zip(readings)).for_each(|(variable, value)| values.set(variable, value));
    }
}

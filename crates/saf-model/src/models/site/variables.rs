//! The variables that only `Site` has, or has in another role.

use saf_network::network::MOST_UNITS;
use saf_network::site::MOST_BANKS;
use saf_network::site::topology::MOST_BUSES;

use crate::fmi::{Causality, Unit, Variable, phases};
use crate::models::{ports, source};

pub const V_PCC: [Variable; 3] = phases!(
    output,
    18,
    "v_pcc",
    Unit::Volt,
    "Voltage of the filter's bus, with the grid's drop as a mean over the last step"
);
pub const V_PCC_RIPPLE: [Variable; 3] = phases!(
    output,
    26,
    "v_pcc_ripple",
    Unit::Volt,
    "Rms over the last step of the part of the bus voltage that this mean leaves out"
);
pub const I_MAINS: [Variable; 3] = phases!(
    output,
    15,
    "i_mains",
    Unit::Ampere,
    "From the source; on one bus, i_load + i_filter"
);
pub const I_LOAD: [Variable; 3] = Variable::all_acting_as(ports::I_LOAD, Causality::Output);

macro_rules! currents {
    ($before:literal, $kind:literal: $($number:literal)*) => {
        [$(
            Variable::output($before + $number, concat!($kind, "_current_", $number), Unit::Ampere)
                .about(concat!("Rms over the three phases of this ", $kind, "'s current now; 0 if there is no such ", $kind)),
        )*]
    };
}
pub const BANK_CURRENTS: [Variable; MOST_BANKS] = currents!(29, "bank": 1 2 3 4 5 6 7 8 9 10 11 12);
pub const UNIT_CURRENTS: [Variable; MOST_UNITS] = currents!(199, "unit": 1 2 3 4 5 6 7 8);

pub const UNITS: Variable = Variable::count(130, "units", 1.0)
    .within(1.0, MOST_UNITS as f64)
    .about("Equal filters in parallel, each with the hardware and current_limit given. i_filter is their sum; v_dc and the diagnostics are the first one's");
pub const UNITS_TRIPPED: Variable = Variable::count(131, "units_tripped", 0.0)
    .within(0.0, MOST_UNITS as f64)
    .acting_as(Causality::Tunable)
    .about("So many units, counted from the last, are held tripped");
pub const ELEMENTS: Variable = Variable::text(180, "elements", "drive dc_resistance=33")
    .acting_as(Causality::Tunable)
    .about("Loads and banks, joined by semicolons: a kind, such as drive, single_phase_a, linear, motor or bank, and then key=value words. During a run only the values can change");
pub const FILTER_CONNECTED: Variable =
    Variable::switch(181, "filter_connected", true).about("0 gives the site without its filter");
pub const SPECTRUM: Variable = source::spectrum_parameter("");
pub const SPECTRUM_SENSED: Variable = Variable::switch(182, "spectrum_sensed", true)
    .about("1 if the filter's sensor sees the current that spectrum gives");
pub const SPECTRUM_FREQUENCY: Variable =
    source::tunable(183, "spectrum_frequency", Unit::Hertz, 0.0)
        .within(0.0, 1e3)
        .about("Fundamental frequency of spectrum; 0 takes mains_frequency");
pub const BRANCHES: Variable = Variable::text(190, "branches", "")
    .acting_as(Causality::Tunable)
    .about("Cables and transformers, joined by semicolons: cable or a vector group, and then key=value words. The mains are on bus 1. During a run only the values can change");
pub const MAINS_CONNECTED: Variable = Variable::switch(191, "mains_connected", true)
    .acting_as(Causality::Tunable)
    .about(
        "0 opens the breaker between the source and bus 1, and leaves the site to its generators",
    );
pub const FILTER_BUS: Variable = Variable::count(192, "filter_bus", 1.0)
    .within(1.0, MOST_BUSES as f64)
    .about("The bus of the filter, and of the load that spectrum gives");
pub const FURTHER_FILTERS: Variable = Variable::text(193, "further_filters", "")
    .about("Filters on other buses, joined by |. Each lists the parameters in which it differs from the first, as in filter_bus=3; current_limit=100");
pub const SPECTRA: Variable = Variable::text(194, "spectra", "")
    .acting_as(Causality::Tunable)
    .about("A spectrum for each harmonic_load among the elements, joined by |. Its angles count from the fundamental of its bus");
pub const GRID_EQUIVALENT: Variable = Variable::text(196, "grid_equivalent", "")
    .about("A passive network in series with grid_inductance and grid_resistance, as it is fitted to a scan: entries series, parallel, zero_series or zero_parallel, each with key=value words");

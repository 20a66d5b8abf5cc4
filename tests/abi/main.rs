//! The FMUs, judged through their C ABI.

#![allow(unsafe_code, reason = "the FMUs are called through their C ABI")]

#[path = "../support/mod.rs"]
mod support;

// Tools for the tests.
mod bank_sites;
mod coupled;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
mod integrator;
mod networks;
mod nodal_grid;
mod realistic_sites;
mod signals;

mod archives;
mod bad_calls;
mod bad_values;
mod clock;
mod derivatives;
mod divergence;
mod endurance;
mod generated;
mod hardware;
mod importers;
mod initialization;
mod late_events;
mod learning;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod many_drives;
mod memory;
mod model_exchange;
mod norton_grids;
mod norton_ports;
mod openmodelica;
mod random;
mod reported_faults;
mod scenario_fmus;
mod setting_states;
mod site;
mod states;
mod stored_states;
mod threads;
mod units;

/// The first five also offer Model Exchange.
const FMUS: [&str; 9] = [
    "ShuntActiveFilter",
    "SafPlant",
    "SafController",
    "SafCurrentController",
    "SafVoltageController",
    "Mains",
    "HarmonicLoad",
    "RectifierLoad",
    "Site",
];

const FILTER_FMUS: &[&str] = FMUS.split_at(5).0;

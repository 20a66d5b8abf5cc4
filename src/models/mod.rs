//! One file per FMU: its variables, wired to the circuit and the controllers.

mod control_unit;
mod harmonic_load;
mod mains;
pub mod parameters;
mod ports;
mod power_stage;
mod rectifier_load;
mod saf_controller;
mod saf_plant;
mod saf_voltage_controller;
mod sampled_input;
mod sensors;
pub mod settings;
mod shunt_active_filter;
mod source;
mod step_watch;
mod timeline;

use crate::fmi::Blueprint;
pub use saf_controller::SafController;

/// Every FMU. A line here adds a model to the library and to `saf build`.
pub static MODELS: &[Blueprint] = &[
    Blueprint::of::<shunt_active_filter::ShuntActiveFilter>(),
    Blueprint::of::<saf_plant::SafPlant>(),
    Blueprint::of::<SafController>(),
    Blueprint::of::<saf_controller::SafCurrentController>(),
    Blueprint::of::<saf_voltage_controller::SafVoltageController>(),
    Blueprint::of::<mains::Mains>(),
    Blueprint::of::<harmonic_load::HarmonicLoad>(),
    Blueprint::of::<rectifier_load::RectifierLoad>(),
];

//! One file per FMU: its variables, wired to the circuit and the controllers.

mod control_unit;
mod coupling_watch;
mod detailed_states;
mod filter_ports;
mod harmonic_load;
mod lateness_watch;
mod local_time;
mod mains;
pub mod norton;
pub mod parameters;
mod plain_states;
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
pub mod site;
mod source;
mod step_watch;
mod stored;
mod terminals;
pub mod typical;

use crate::fmi::Blueprint;
pub use saf_controller::SafController;
pub use saf_plant::SafPlant;
pub use shunt_active_filter::ShuntActiveFilter;
use stored::format_1::migrate;

/// Every FMU. A line here adds a model to the library and to `saf build`.
pub static MODELS: &[Blueprint] = &[
    Blueprint::of::<ShuntActiveFilter>(migrate),
    Blueprint::of::<SafPlant>(migrate),
    Blueprint::of::<SafController>(migrate),
    Blueprint::of::<saf_controller::SafCurrentController>(migrate),
    Blueprint::of::<saf_voltage_controller::SafVoltageController>(migrate),
    Blueprint::of::<mains::Mains>(migrate),
    Blueprint::of::<harmonic_load::HarmonicLoad>(migrate),
    Blueprint::of::<rectifier_load::RectifierLoad>(migrate),
    Blueprint::of::<site::Site>(migrate),
];

pub fn named(name: &str) -> Option<&'static Blueprint> {
    MODELS.iter().find(|model| model.info.name == name)
}

//! One file per FMU: its variables, wired to the circuit and the controllers.

mod harmonic_load;
mod mains;
mod parameters;
mod ports;
mod rectifier_load;
mod source;

use crate::fmi::Blueprint;

/// Every FMU. A line here adds a model to the library and to `saf build`.
pub static MODELS: &[Blueprint] = &[
    Blueprint::of::<mains::Mains>(),
    Blueprint::of::<harmonic_load::HarmonicLoad>(),
    Blueprint::of::<rectifier_load::RectifierLoad>(),
];

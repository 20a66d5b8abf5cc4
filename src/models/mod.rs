//! One file per FMU: its variables, wired to the circuit and the controllers.

mod harmonic_load;
mod mains;
mod parameters;
mod ports;
mod rectifier_load;
mod source;

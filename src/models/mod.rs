//! One file per FMU: its variables, wired to the circuit and the controllers.

mod parameters;
mod ports;

//! The studies: a typed request in, a typed result out.

pub mod bus_impedance;
pub mod check;
pub mod compliance;
mod demand;
pub mod diagnosis;
pub mod further_filters;
pub mod outputs;
pub mod outside_grid;
pub mod progress;
pub mod simulation;
mod site;
pub mod size;
pub mod suite;
pub mod sweep;
pub mod trace;
pub mod tune;
pub mod warning;
pub mod waveforms;

//! Loads FMUs, co-simulates them and checks the results. It knows FMUs only as files.

pub mod catalog;
pub mod check;
pub mod judgement;
pub mod loader;
mod master;
pub mod measure;
pub mod scenario;
pub mod simulation;
pub mod sweep;

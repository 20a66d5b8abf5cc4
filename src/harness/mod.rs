//! Loads FMUs, co-simulates them and checks the results. It knows FMUs only as files.

pub mod check;
pub mod loader;

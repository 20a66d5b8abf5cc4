//! Loads, co-simulates and checks any FMI 2.0 FMU. It knows no filter.
//!
//! A part of `saf-fmu`. Its public items serve that package alone, and any release may change them.

pub mod compliance;
pub mod importer;

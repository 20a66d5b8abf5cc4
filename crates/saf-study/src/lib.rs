//! Scenarios, sizing, simulation and their reports. It knows no flags.
//!
//! A part of `saf-fmu`. Its public items serve that package alone, and any release may change them.

pub mod files;
pub mod report;
pub mod scenario;
pub mod sizing;
pub mod study;

//! Each FMU as a model with variables and a stored state, and the FMI 2.0 interface over any model.
//!
//! A part of `saf-fmu`. Its public items serve that package alone, and any release may change them.

pub mod fmi;
pub mod models;

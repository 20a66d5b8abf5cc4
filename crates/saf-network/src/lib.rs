//! The power circuit and its surroundings, in continuous time.
//!
//! A part of `saf-fmu`. Its public items serve that package alone, and any release may change them.

pub mod bridge;
pub mod detailed_plant;
pub mod gate_driver;
pub mod grid;
pub mod losses;
pub mod plant;
pub mod pwm;
pub mod rectifier;
pub mod site;
pub mod source;
pub mod wires;

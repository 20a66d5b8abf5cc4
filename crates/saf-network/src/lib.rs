//! The power circuit and its surroundings.
//!
//! [`site`] describes what is connected, and [`network`] steps any such circuit through time.
//! [`plant`], [`detailed_plant`] and [`rectifier`] each solve one device alone on a given voltage.
//! `docs/architecture.md` says what they gain by that.
//!
//! A part of `saf-fmu`. Its public items serve that package alone, and any release may change them.

pub mod bridge;
pub mod components;
pub mod detailed_plant;
pub mod gate_driver;
pub mod grid;
pub mod losses;
pub mod network;
pub mod plant;
pub mod pwm;
pub mod rectifier;
pub mod site;
pub mod source;
pub mod wires;

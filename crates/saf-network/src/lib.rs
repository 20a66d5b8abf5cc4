//! The power circuit and its surroundings.
//!
//! [`site`] describes what is connected, and [`network`] steps any such circuit through time.
//! [`detailed_plant`] and [`lone_bridge`] put one device into a network of its own. Only the plain
//! [`plant`] is solved apart, since that is twice as fast.
//!
//! A part of `saf-fmu`. Its public items serve that package alone, and any release may change them.

pub mod bridge;
pub mod components;
pub mod detailed_plant;
pub mod gate_driver;
pub mod grid;
pub mod lone_bridge;
pub mod losses;
pub mod network;
pub mod plant;
pub mod pwm;
pub mod rectifier;
pub mod site;
pub mod source;
pub mod wires;

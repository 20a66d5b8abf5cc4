//! A whole site as one circuit: a bus behind the grid's impedance, and all that hangs on it.
//!
//! While no diode changes, the circuit is linear, and an implicit step turns each part into a Norton
//! equivalent at the bus. So the work grows with the number of parts, and a new kind of part only
//! implements [`part::Part`]. `docs/theory.md` has the method.

mod branch;
mod bus;
mod converter;
mod element;
pub mod element_text;
mod filter;
mod norton;
mod part;
mod paths;
mod radau;
mod ripple_network;
mod stretch;

pub use branch::Branch;
pub use bus::{Bus, MOST_UNITS, Sources};
pub use converter::Converter;
pub use element::{Element, Kind, MOST_BANKS, MOST_ELEMENTS};
pub use filter::{Filter, Stage};
pub use norton::{Vector, each};
pub use radau::Stages;
pub use stretch::{Stretch, line, vector_line};

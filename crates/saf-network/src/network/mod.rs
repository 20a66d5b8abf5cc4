//! Any number of buses behind the grid's impedance, solved together in phase coordinates.
//!
//! While no diode changes, the circuit is linear, and an implicit step turns each part into a Norton
//! equivalent at its bus. So the work grows with the number of parts, and a new component only
//! implements [`part::Part`]. `docs/theory.md` has the method.

mod bus;
mod copies;
pub(crate) mod norton;
mod outskirts;
pub(crate) mod part;
pub mod radau;
mod solver;
mod stretch;
mod trial;

pub use bus::Bus;
pub use norton::{Vector, each};
pub use outskirts::{Outskirts, StrayBus};
pub use radau::Stages;
pub use solver::{MOST_UNITS, Network, Sources, USUAL_FREQUENCY};
pub use stretch::{Stretch, line, vector_line};

//! Any number of buses behind the grid's impedance, solved together in phase coordinates.
//!
//! While no diode changes, the circuit is linear, and an implicit step turns each part into a Norton
//! equivalent at its bus. So the work grows with the number of parts, and a new component only
//! implements [`part::Part`]. `docs/theory.md` has the method.

mod bus;
mod copies;
pub(crate) mod follower;
mod frame;
mod mesh;
mod mesh_trial;
mod node;
pub(crate) mod norton;
pub(crate) mod part;
pub mod radau;
mod solver;
mod sparse;
mod stretch;
mod trial;

pub use bus::Bus;
pub use frame::{Frame, Phasor};
pub use mesh::Mesh;
pub use node::Node;
pub use norton::{Vector, each};
pub use radau::Stages;
pub use solver::{MOST_UNITS, Network, Sources, USUAL_FREQUENCY};
pub use stretch::{Stretch, line, vector_line};

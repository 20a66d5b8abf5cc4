//! From a record to a site that draws the recorded current, and answers a cleaner bus as the real
//! one would. From a scan to a grid.

mod grid;
mod least_squares;
mod loads;
mod model;
pub mod one_port;
mod recording;
mod site;

pub use loads::LoadFit;
pub use model::{KnownDrive, growth};
pub use recording::Recording;
pub use site::{Fit, Known};

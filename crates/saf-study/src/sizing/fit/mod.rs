//! From a record to a site that draws the recorded current, and answers a cleaner bus as the real
//! one would.

mod grid;
mod least_squares;
mod loads;
mod model;
mod recording;
mod site;

pub use loads::LoadFit;
pub use model::{KnownDrive, growth};
pub use recording::Recording;
pub use site::{Fit, Known};

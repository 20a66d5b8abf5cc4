//! FMI 2.0 for any [`Model`]. Nothing here knows the filter.

mod model;
mod unit;
mod values;
mod variable;

pub use model::{Event, Experiment, Info, Interface, Log, Model, Refusal, Start, Step};
pub use unit::Unit;
pub use values::Values;
pub(crate) use variable::phases;
pub use variable::{Causality, Kind, Variable};

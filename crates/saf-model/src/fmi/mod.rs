//! FMI 2.0 for any [`Model`]. Nothing here knows the filter.

#[allow(unsafe_code)]
pub mod abi;
mod blueprint;
#[cfg(feature = "description")]
mod description;
mod guid;
mod info;
mod instance;
mod model;
mod preset;
pub mod stored;
mod text;
mod unit;
mod values;
mod variable;

pub use blueprint::Blueprint;
#[cfg(feature = "description")]
pub use description::{Edition, model_description};
pub use info::{Experiment, Info};
pub use model::{Event, Interface, Log, Model, Outcome, Refusal, Silence, Start, Step};
pub use preset::{LARGEST_PRESET, PRESET_FILE, Preset, Setting, TimedEvent};
pub use text::{LOG_CATEGORIES, Number};
pub use unit::Unit;
pub use values::{Value, Values};
pub(crate) use variable::phases;
pub use variable::{Causality, Kind, Variable};

//! Stored-state format 2: the name of each piece of the models' dynamic state.
//!
//! Every name and word here is released. A new piece gets a new name, and keeps its start value
//! where an older state lacks it. Anything else needs a new format, and a migration.

mod circuit;
mod control;
mod learning;
mod mesh;
mod models;
mod signal;

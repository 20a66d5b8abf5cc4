//! The power circuit and its surroundings, in continuous time.

pub mod rectifier;
pub mod source;

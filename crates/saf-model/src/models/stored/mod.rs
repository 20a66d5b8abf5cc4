//! The models' part of each released format of stored states.

pub mod format_1;
mod format_2;

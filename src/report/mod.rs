//! Results in the formats that people and CI servers read.

pub mod junit;
mod number;
pub mod summary;
pub mod waveforms;

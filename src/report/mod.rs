//! Results in the formats that people and CI servers read.

pub mod junit;

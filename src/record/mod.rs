//! Measured records: reading them, and finding their spectrum.

pub mod text;

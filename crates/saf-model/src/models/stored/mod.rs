//! The models' part of each released format of stored states.

pub mod format_1;
#[cfg(feature = "abi")]
mod format_2;

//! The archives that users take away.

mod archive;
mod bare;
pub mod catalog;
pub mod export;
mod fmu;
mod icon;
mod manual;
pub mod modelica;
mod platform;
mod readings;
pub mod simscape;
pub mod ssp;
mod system;
mod universal;

pub use fmu::{FmuFile, build_fmus};
pub use platform::Library;

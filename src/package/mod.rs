//! The archives that users take away.

mod archive;
mod fmu;
mod icon;
mod manual;
mod platform;
pub mod ssp;

pub use fmu::build_fmus;
pub use platform::Library;

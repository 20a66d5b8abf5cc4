//! The figures that a scenario can set limits on, from the FMUs' outputs at the communication
//! points. Each meter takes the run block by block and keeps no samples.

mod measures;
mod sample;
mod spectra;
mod window;

pub use measures::{MEASURES, Measure, REMOVED, SATURATED, THD, VOLTAGE_DISTORTION};
pub use sample::Sample;
pub use spectra::BankLoading;
pub use window::{Statistics, Window, WindowResult};

//! The figures that a scenario can set limits on, from the FMUs' outputs at the communication
//! points. Each meter takes the run block by block and keeps no samples.

mod loading;
mod measures;
mod network;
mod sample;
mod spectra;
mod window;

pub use loading::{BankLoading, BranchLoading};
pub use measures::{MEASURES, Measure, PCC_THD, REMOVED, SATURATED, THD, VOLTAGE_DISTORTION};
pub use network::Signals;
pub use sample::Sample;
pub use spectra::{Point, Spectra};
pub use window::{Statistics, Window, WindowResult};

//! Spectra, distortion and the standards' limits, for any three-phase signal.
//!
//! A part of `saf-fmu`. Its public items serve that package alone, and any release may change them.

mod extent;
pub mod fft;
pub mod gbt14549;
pub mod harmonic_fit;
pub mod ieee519;
mod order_limits;
mod order_list;
pub mod periodicity;
pub mod rounding;
pub mod spectrum;
pub mod standard;
pub mod subgroups;
mod timebase;
pub mod voltage_limits;

pub use extent::Extent;
pub use order_limits::OrderLimits;
pub use order_list::order_list;
pub use spectrum::HIGHEST_ORDER;
pub use timebase::{Span, Timebase};

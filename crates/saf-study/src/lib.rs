//! Scenarios, sizing, simulation and their reports. It knows no flags.
//!
//! A study takes an owned request and a [`Catalog`] of FMUs, and returns a typed result. A long one
//! also takes a [`Progress`], which can stop it.
//!
//! A part of `saf-fmu`. Its public items serve that package alone, and any release may change them.

pub mod files;
pub mod report;
pub mod scenario;
pub mod sizing;
pub mod study;

pub use scenario::Catalog;
pub use study::progress::Progress;
pub use study::size::for_load as size;
pub use study::suite::simulate;
pub use study::sweep::Sweep;
pub use study::tune::tune;

//! The controllers, one tick at a time, and their design. `docs/theory.md` derives them.

#[cfg(feature = "cli")]
pub mod analysis;
mod chapter;
mod controller;
mod discrete;
mod gains;
mod law;
mod limits;
mod link_guard;
mod modulation;
mod orders;
mod resonators;
mod settings;
mod stability;
mod supervisor;
mod sylvester;
mod synchroniser;
mod tracker;
mod voltage_loop;

pub use controller::{CurrentController, Measurement};
pub use gains::CurrentGains;
pub use link_guard::LinkGuard;
pub use orders::Orders;
pub use settings::{CurrentSettings, Design, HIGHEST_SAMPLE_RATE, Ratings};
pub use voltage_loop::{VoltageGains, VoltageLoop};

//! The controllers, one tick at a time. `docs/theory.md` derives them.
//!
//! Each part is a design, which follows from the settings and never changes, and a state.
//!
//! A part of `saf-fmu`. Its public items serve that package alone, and any release may change them.

mod adaptation;
pub mod admittance;
pub mod analysis;
mod chapter;
mod chosen_law;
mod controller;
mod delay;
mod discrete;
mod error;
mod exponential;
mod gains;
mod harmonic_gain;
mod inductor;
mod law;
pub mod learning;
mod limits;
pub mod linear_site;
mod link_guard;
mod measurement;
mod miswiring;
mod modulation;
mod neutral;
mod order_shares;
mod orders;
mod power_factor;
mod priority;
mod residual;
mod resonators;
mod ripple_filter;
mod sensor_check;
mod settings;
mod sharing;
mod stability;
mod stall_detector;
mod supervisor;
mod sylvester;
mod synchroniser;
mod tracker;
mod voltage_loop;

pub use adaptation::AdaptationState;
pub use chapter::ChapterLaw;
pub use chosen_law::ChosenLaw;
pub use controller::CurrentController;
pub use discrete::DiscreteLaw;
pub use error::{DesignError, Spelling};
pub use gains::CurrentGains;
pub use law::Regulator;
pub use link_guard::LinkGuard;
pub use measurement::Measurement;
pub use neutral::NeutralLaw;
pub use order_shares::OrderShares;
pub use orders::Orders;
pub use power_factor::ReactiveBand;
pub use priority::Priority;
pub use resonators::ResonatorStates;
pub use sensor_check::SensorCheck;
pub use settings::{CurrentSettings, Design, HIGHEST_SAMPLE_RATE, Ratings, Targets};
pub use sharing::Sharing;
pub use stall_detector::{StallDetector, StallState};
pub use supervisor::{Mode, Notice, SupervisorState};
pub use synchroniser::{MainsEstimate, Supply};
pub use voltage_loop::{VoltageGains, VoltageLoop, VoltageState};

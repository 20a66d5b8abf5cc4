//! What makes the discrete design follow its site. `docs/learning.md` explains the method.

mod damper;
mod gain_boost;
mod gain_factor;
mod learner;
mod noise;
mod order;
mod oscillation_detector;
mod ratio_fit;
mod site_model;
mod spectrometer;

pub use damper::DamperState;
pub use gain_boost::BoostState;
pub use gain_factor::Factors;
pub use learner::{Learner, LearnerState, Signals};
pub use order::{DropNotice, Order};
pub use oscillation_detector::OscillationDetector;
pub use ratio_fit::RatioFit;
pub use site_model::{Network, SiteModel};
pub use spectrometer::{FIRST_ORDER, Lines};

//! What the circuit and the controllers share: signal arithmetic, and the values of linear branches.
//!
//! A part of `saf-fmu`. Its public items serve that package alone, and any release may change them.

pub mod clock;
pub mod complex_lanes;
pub mod extrapolation;
pub mod impedance;
pub mod period_window;
pub mod ramp;
pub mod ripple_filter;
pub mod sensor_errors;
pub mod sensor_wiring;
pub mod simd;
pub mod space_vector;
pub mod spectrum_text;
pub mod triangle_window;

//! Signal arithmetic that knows nothing of filters or FMI.

pub mod extrapolation;
pub mod space_vector;
pub mod spectrum_text;

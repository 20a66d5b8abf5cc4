//! How an FMU is to be checked.

use std::time::Duration;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Options {
    /// Whether to load the library; otherwise only files are read.
    pub run: bool,
    /// For each check that runs the FMU's code.
    pub time_limit: Duration,
    /// The communication step in seconds, in place of the default experiment's.
    pub step: Option<f64>,
}

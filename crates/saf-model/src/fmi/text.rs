//! Wording that the library, the model description and the manual share.

use std::ffi::CStr;
use std::fmt;

pub const LOG_ERRORS: &CStr = c"logStatusError";
pub const LOG_WARNINGS: &CStr = c"logStatusWarning";
pub const LOG_EVENTS: &CStr = c"logEvents";

/// Names and descriptions.
pub const LOG_CATEGORIES: [(&CStr, &str); 3] = [
    (LOG_ERRORS, "Why a call was refused; always logged"),
    (
        LOG_WARNINGS,
        "What makes the results doubtful; always logged",
    ),
    (LOG_EVENTS, "Each initialisation"),
];

/// Prints the shortest text that reads back as the same number, with an exponent where it helps.
pub struct Number(pub f64);

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.0 == 0.0 || (1e-3..1e6).contains(&self.0.abs()) {
            write!(formatter, "{}", self.0)
        } else {
            write!(formatter, "{:e}", self.0)
        }
    }
}

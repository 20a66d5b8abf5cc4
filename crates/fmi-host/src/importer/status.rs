//! What an FMU's function returns.

use std::ffi::c_int;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Ok,
    Warning,
    Discard,
    Error,
    Fatal,
    Pending,
}

impl Status {
    pub(super) fn from_code(code: c_int) -> Self {
        match code {
            0 => Self::Ok,
            1 => Self::Warning,
            2 => Self::Discard,
            3 => Self::Error,
            5 => Self::Pending,
            _ => Self::Fatal,
        }
    }
}

/// A call that returned neither fmi2OK nor fmi2Warning.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{function} gave fmi2{status:?}{}{reason}", if reason.is_empty() { "" } else { ": " })]
pub struct CallError {
    pub function: &'static str,
    pub status: Status,
    /// The last error that the FMU logged, or what else is known; may be empty.
    pub reason: String,
}

impl CallError {
    pub(super) const NOT_EXPORTED: &str = "the library does not export it";

    pub fn is_for_a_missing_function(&self) -> bool {
        self.reason == Self::NOT_EXPORTED
    }

    pub(super) fn new(function: &'static str, reason: &str) -> Self {
        Self {
            function,
            status: Status::Error,
            reason: reason.to_owned(),
        }
    }
}

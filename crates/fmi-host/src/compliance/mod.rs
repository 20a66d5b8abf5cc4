//! Checks any FMU against FMI 2.0: its archive, its description, its library and its behaviour.
//!
//! The FMU's code runs only in child processes, so a crash or a hang is a finding like any other.

mod archive;
mod behaviour;
mod checks;
mod child;
mod contents;
mod findings;
mod inspection;
mod options;
mod reference;
mod rules;
mod scratch;
mod value;

pub use checks::Check;
pub use child::serve;
pub use findings::{Finding, Hint, Status};
pub use inspection::{CheckResult, check_fmu};
pub use options::Options;
pub use reference::{Cell, Reference, Row, Table};

//! An importer for any FMI 2.0 FMU.

#![allow(unsafe_code)]

mod archive;
mod description;
mod error;
mod event;
mod fmu;
mod instance;
mod library;
mod logger;
pub mod master;
pub mod memory;
mod status;
pub mod system;
pub mod xml;

pub use archive::Unpacked;
pub use description::{ContinuousState, Description, Interface, ScalarVariable, Type};
pub use error::{DescriptionError, LoadError};
pub use fmu::Fmu;
pub use instance::{Instance, State};
pub use library::Library;
pub use status::{CallError, Status};

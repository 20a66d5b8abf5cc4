//! A three-phase shunt active filter and its controllers as FMI 2.0 FMUs.
//!
//! The products are the FMUs and the `saf` program; this crate has no Rust API beyond the
//! program's entry point. `docs/architecture.md` explains the modules.

// The FMUs' library and the program each use a part of the shared modules.
#![cfg_attr(
    not(all(feature = "abi", feature = "cli")),
    allow(dead_code, unused_imports)
)]

#[cfg(all(feature = "abi", not(feature = "cli"), panic = "abort"))]
compile_error!("an FMU must not abort its importer; build the library with `--profile fmu`");

mod circuit;
mod control;
mod fmi;
mod models;
mod signal;

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod compliance;
#[cfg(feature = "cli")]
mod files;
#[cfg(feature = "cli")]
mod importer;
#[cfg(feature = "cli")]
mod measure;
#[cfg(feature = "cli")]
mod package;
#[cfg(feature = "cli")]
mod record;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod scenario;
#[cfg(feature = "cli")]
mod sizing;
#[cfg(feature = "cli")]
mod study;

#[cfg(feature = "cli")]
pub use cli::run_command_line;

#[cfg(feature = "abi")]
fmi::abi::export_instantiate!(models::MODELS);

//! A three-phase shunt active filter and its controllers as FMI 2.0 FMUs.
//!
//! The products are the FMUs and the `saf` program; this crate has no Rust API beyond the
//! program's entry point. `docs/architecture.md` explains the crates behind it.

#[cfg(all(feature = "abi", not(feature = "cli"), panic = "abort"))]
compile_error!("an FMU must not abort its importer; build the library with `--profile fmu`");

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod package;
#[cfg(wraps_tls_indices)]
mod tls_indices;

#[cfg(feature = "cli")]
pub use cli::run_command_line;

#[cfg(feature = "abi")]
saf_model::export_instantiate!(saf_model::models::MODELS);

//! A site in an engineer's terms. `docs/sites.md` and `docs/networks.md` have its tables.

mod branch;
mod buses;
mod changes;
pub mod mains;
pub mod member;
mod nameplate;
mod soundness;
mod spectrum;
mod whole;

pub use whole::{Site, lists};

//! Stored states as named entries. `docs/fmus.md` lays out the format.

#[cfg(feature = "abi")]
pub mod cbor;
mod entries;
#[cfg(feature = "abi")]
pub mod envelope;
mod transfer;

pub use entries::Entries;
pub use transfer::{Numbers, Stored, Transfer};

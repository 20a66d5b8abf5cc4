//! Stored states as named entries. `docs/fmus.md` lays out the format.

pub mod cbor;
mod entries;
pub mod envelope;
mod transfer;

pub use entries::Entries;
pub use transfer::{Numbers, Stored, Transfer};

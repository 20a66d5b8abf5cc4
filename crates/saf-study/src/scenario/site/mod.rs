//! A site in an engineer's terms: its transformer, loads and banks. `docs/sites.md` has the tables.

mod bus;
pub mod member;
mod nameplate;

pub use bus::Site;

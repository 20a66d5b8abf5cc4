//! A site in an engineer's terms: its transformer, loads and banks. `docs/sites.md` has the tables.

mod bus;
mod member;
mod nameplate;

pub use bus::Site;
pub use member::{LISTS, Member};
pub use nameplate::LEAST_REACTOR;
pub use nameplate::Nominal;

//! Hardware values for a measured load or a described site, or for the worst load that given
//! switches can serve.

mod cases;
mod comparison;
mod described;
mod design;
mod error;
mod load;
mod recorded;
mod request;
mod runs;
mod sized;
mod source;
mod state;
mod switches;
mod verification;
mod ways_out;
pub mod writing;

pub use comparison::{Alternative, Comparison, Cure};
pub(super) use described::sites_of;
pub use design::BESIDE_BARE_DRIVE;
pub use error::{Error, Input};
pub use load::{Shown, Study, for_load};
pub use request::{Change, Given, KnownSite, LoadRequest, Part, SwitchesRequest};
pub use sized::{Outcome, SizedForLoad, Verified};
pub(super) use source::site_alone;
pub use state::Origin;
pub use switches::{SizedForSwitches, for_switches};

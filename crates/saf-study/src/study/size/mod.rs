//! Hardware values for a measured load or a described site, or for the worst load that given
//! switches can serve.

mod case;
mod described;
mod error;
mod load;
mod recorded;
mod request;
mod sized;
mod switches;
mod verification;

pub use case::Origin;
pub(super) use described::cases_of;
pub use error::{Error, Input};
pub use load::for_load;
pub use request::{Given, KnownSite, LoadRequest, SwitchesRequest};
pub use sized::{Change, Outcome, SizedForLoad, Verified};
pub use switches::{SizedForSwitches, for_switches};
pub use verification::Verifier;

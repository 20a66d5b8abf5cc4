//! What is connected at a site. Every analysis starts from this description.

mod element;
pub mod element_text;
mod key;
pub mod kinds;
mod layout;
mod nameplate;

pub use element::{Breaker, Circuit, DiodeBridge, Element, Kind, Star};
pub use key::Key;
pub use layout::{Layout, MOST_BANKS, MOST_ELEMENTS, Member};
pub use nameplate::{Nameplate, Nominal, Rating, TRANSFORMER};

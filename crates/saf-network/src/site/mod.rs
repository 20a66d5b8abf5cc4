//! What is connected at a site. Every analysis starts from this description.

mod element;
pub mod element_text;
mod entry_text;
mod equivalent;
mod key;
pub mod kinds;
mod layout;
pub mod link;
pub mod link_text;
mod machine;
pub mod nameplate;
mod nodal;
pub mod topology;
mod vector_group;

pub use element::{Breaker, Circuit, DiodeBridge, Element, Kind, Star, Thyristors};
pub use equivalent::{Equivalent, MOST_PATHS, OnePort};
pub use key::Key;
pub use layout::{Branch, Busbar, Layout, MOST_BANKS, MOST_ELEMENTS, Member};
pub use link::Link;
pub use machine::{Fundamental, Machine};
pub use nameplate::{Nameplate, Nominal, Rating};
pub use nodal::{Nodal, Phasors};
pub use vector_group::VectorGroup;

//! The network's components. Each states what it draws at a complex frequency, and keeps its state.

mod branch;
mod converter;
mod current_source;
mod filter;
mod incomer;
mod line;
mod paths;
mod ripple_network;
mod rotor;
mod shifted;
mod thyristor_bridge;

pub use branch::Branch;
pub use converter::Converter;
pub use current_source::CurrentSource;
pub use filter::{Details, Filter, Stage};
pub use incomer::{Incomer, Mode, Path};
pub use line::Line;
pub use rotor::Rotor;
pub use shifted::Shifted;
pub use thyristor_bridge::ThyristorBridge;

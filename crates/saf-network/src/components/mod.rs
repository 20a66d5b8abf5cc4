//! The network's components. Each states what it draws at a complex frequency, and keeps its state.

mod branch;
mod converter;
mod filter;
mod line;
mod paths;
mod ripple_network;

pub use branch::Branch;
pub use converter::Converter;
pub use filter::{Details, Filter, Stage};
pub use line::Line;

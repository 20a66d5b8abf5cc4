//! The results of a sizing.

mod alternatives;
mod cases;
pub mod client;
mod design;
mod limits;
pub mod load;
pub mod scenario;
mod site;
pub mod switches;
mod table;

pub use super::paragraphs::capitalised;

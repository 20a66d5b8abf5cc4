//! The results of a sizing.

mod design;
mod limits;
pub mod load;
pub mod scenario;
mod site;
pub mod switches;
mod table;
pub mod tables;

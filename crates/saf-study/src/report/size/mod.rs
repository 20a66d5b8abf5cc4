//! The results of a sizing.

mod design;
mod limits;
mod lines;
pub mod load;
pub mod scenario;
mod site;
mod site_tables;
pub mod switches;
mod table;
pub mod tables;

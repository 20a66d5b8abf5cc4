//! Results in the formats that people and CI servers read.

pub mod analysis;
pub mod cases;
mod comparison;
mod compliance;
pub mod figures;
pub mod html;
pub mod junit;
mod markup;
mod network;
mod number;
mod one_line;
mod paragraphs;
pub mod plot;
pub mod size;
mod standards;
pub mod summary;
mod survey;
pub mod sweep;
pub mod tuning;

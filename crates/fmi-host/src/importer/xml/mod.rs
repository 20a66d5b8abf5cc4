//! Strict reading of XML 1.0 with namespaces.

mod error;
mod names;
mod prolog;
mod tree;
mod uri;

pub use error::XmlError;
pub use prolog::{Declaration, SPACE};
pub use tree::{Element, XSI_TYPE};

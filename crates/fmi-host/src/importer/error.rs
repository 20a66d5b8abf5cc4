//! Why an FMU cannot be loaded.

use std::io;
use std::path::PathBuf;

use thiserror::Error;
use zip::result::ZipError;

use super::xml::XmlError;

#[derive(Debug, Error)]
pub enum LoadError {
    #[error("cannot read {}: {source}", path.display())]
    Unreadable { path: PathBuf, source: io::Error },
    #[error("cannot read {}: it is a folder, not a .fmu file", .0.display())]
    Folder(PathBuf),
    #[error("cannot make a temporary folder: {0}")]
    TemporaryFolder(io::Error),
    #[error(transparent)]
    Archive(#[from] ArchiveError),
    #[error("there is no modelDescription.xml at the top of the archive")]
    NoDescription,
    #[error("modelDescription.xml: {0}")]
    Description(#[from] DescriptionError),
    #[error("there is no binary for this host: {expected} is missing")]
    NoBinary { expected: String },
    /// With the system's own words.
    #[error("the FMU's library does not load: {0}")]
    Library(String),
}

#[derive(Debug, Error)]
pub enum ArchiveError {
    #[error("not a readable zip archive: {0}")]
    NoZip(ZipError),
    #[error("the archive is oversized: {count} entries, and the limit is {limit}")]
    TooManyEntries { count: usize, limit: usize },
    #[error("the archive is oversized: {name:?} takes it past the limit of {} MiB unpacked", limit >> 20)]
    TooManyBytes { name: String, limit: u64 },
    #[error("entry {index} of the archive is damaged: {source}")]
    DamagedEntry { index: usize, source: ZipError },
    #[error("the path {0:?} leaves the archive's folder")]
    EscapingPath(String),
    #[error("cannot unpack {name:?}: {source}")]
    Extraction { name: String, source: io::Error },
}

#[derive(Debug, Error)]
pub enum DescriptionError {
    #[error(transparent)]
    Xml(#[from] XmlError),
    #[error("the root is <{0}>, not <fmiModelDescription>")]
    Root(String),
    #[error("the root is in the namespace {0:?}, but FMI has none: remove the xmlns attribute")]
    Namespace(String),
    /// The description has the marks of that version, and may well be valid.
    #[error("it is an FMI {0} FMU, and only FMI 2.0 is supported")]
    OtherStandard(String),
    #[error("fmiVersion is {0:?}; only FMI 2.0 is supported")]
    Version(String),
    #[error("there is no <{0}>")]
    MissingElement(&'static str),
    #[error("line {line}: <{element}> lacks the attribute {attribute}")]
    MissingAttribute {
        line: usize,
        element: String,
        attribute: &'static str,
    },
    #[error("line {line}: variable {name:?} has no type element")]
    Untyped { line: usize, name: String },
    #[error("line {line}: variable {name:?} has a valueReference that is no number")]
    ValueReference { line: usize, name: String },
    #[error("modelIdentifier {0:?} is a path, not a name")]
    Identifier(String),
}

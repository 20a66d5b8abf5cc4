//! Why a record gave no result.

mod file;
mod option;

use std::fmt;
use std::path::PathBuf;

use super::channels::MOST_LISTED;
use super::spelling::{OptionName, Spelling};
use super::text::{TextError, quote};
pub use file::FileFault;
pub use option::{MissingScale, OptionFault, Shortness};

/// It has no text of its own, because most remedies name an option: see [`Self::worded`].
#[derive(Debug)]
pub struct Error {
    pub path: PathBuf,
    pub fault: Fault,
}

#[derive(Debug)]
pub enum Fault {
    File(FileFault),
    Option(OptionFault),
    At(Place, Box<Fault>),
    /// Why each of a workbook's sheets gave no result.
    NoSheet(Vec<Fault>),
}

#[derive(Clone, Debug)]
pub enum Place {
    Line(u64),
    /// Counted from 1.
    Sample {
        number: usize,
        declared: usize,
    },
    /// A file of the record other than the one that was named.
    DataFile(String),
    Sheet(String),
}

impl Error {
    /// The file, the cause and the remedy.
    pub fn worded(&self, spelling: &dyn Spelling) -> String {
        format!("{}: {}", self.path.display(), self.fault.worded(spelling))
    }
}

impl Fault {
    /// The option whose given value is at fault, if it is not the file.
    pub fn culprit(&self) -> Option<OptionName> {
        match self {
            Self::File(_) => None,
            Self::Option(fault) => fault.culprit(),
            Self::At(_, fault) => fault.culprit(),
            Self::NoSheet(_) => None,
        }
    }

    fn worded(&self, spelling: &dyn Spelling) -> String {
        match self {
            Self::File(fault) => fault.to_string(),
            Self::Option(fault) => fault.worded(spelling),
            Self::At(place, fault) => format!("{place}: {}", fault.worded(spelling)),
            Self::NoSheet(faults) => {
                let reasons = faults
                    .iter()
                    .map(|it| format!("\n  {}", it.worded(spelling)));
                format!(
                    "no sheet can be read as it is; mend one, and pick it with {}:{}",
                    spelling.name(OptionName::Sheet),
                    reasons.take(MOST_LISTED).collect::<String>()
                )
            }
        }
    }
}

impl Place {
    /// A fault that has a place keeps it, if the new one is only another line.
    pub fn has(self, fault: impl Into<Fault>) -> Fault {
        match (self, fault.into()) {
            (Self::Line(_), placed @ Fault::At(..)) => placed,
            (_, placed @ Fault::At(Self::Sheet(_) | Self::DataFile(_), _)) => placed,
            (_, whole @ Fault::Option(OptionFault::SeveralSheets(_))) => whole,
            (place, fault) => Fault::At(place, Box::new(fault)),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(number) => write!(formatter, "line {number}"),
            Self::Sample { number, declared } => write!(formatter, "sample {number} of {declared}"),
            Self::DataFile(name) => write!(formatter, "file {name}"),
            Self::Sheet(name) => write!(formatter, "sheet {}", quote(name)),
        }
    }
}

impl From<FileFault> for Fault {
    fn from(fault: FileFault) -> Self {
        Self::File(fault)
    }
}

impl From<OptionFault> for Fault {
    fn from(fault: OptionFault) -> Self {
        Self::Option(fault)
    }
}

impl From<Shortness> for Fault {
    fn from(shortness: Shortness) -> Self {
        OptionFault::TooShort(shortness).into()
    }
}

impl From<TextError> for Fault {
    fn from(error: TextError) -> Self {
        FileFault::Text(error).into()
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        TextError::Io(error).into()
    }
}

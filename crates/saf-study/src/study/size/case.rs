//! The sites that a sizing has to serve, and where they came from.

use std::path::PathBuf;

use saf_measure::ieee519::Basis;
use saf_records::Notes;

use crate::sizing::Site;
use crate::sizing::fit::Fit;

/// One state in which the site may be.
pub struct Case {
    /// Such as "after the event at 0.3 s".
    pub name: String,
    pub site: Site,
}

pub enum Origin {
    Record {
        /// How it was read.
        notes: Notes,
        /// Whether neither the record nor the request gave that value of the mains.
        is_amplitude_assumed: bool,
        is_frequency_assumed: bool,
        has_voltages: bool,
        fit: Box<Fit>,
    },
    Scenario {
        warnings: Vec<String>,
        /// Those of its record, if it has one.
        files: Vec<PathBuf>,
        /// Whether a spectrum has interharmonics or orders above 50, which are left out.
        has_other_tones: bool,
        /// What its first variant says in `[ieee519]`.
        ieee519: Option<Basis>,
    },
}

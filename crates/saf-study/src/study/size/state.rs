//! The states of a site that its record or its scenario gives.

use std::path::PathBuf;
use std::sync::Arc;

use saf_records::Notes;

use crate::scenario::Standards;
use crate::scenario::scan::Scan;
use crate::sizing::fit::Fit;
use crate::sizing::{Site, SteadyState};

#[derive(Clone)]
pub struct State {
    /// Such as "standby, after the event at 0.3 s".
    pub name: String,
    pub site: Site,
    /// The place of its scenario's variant, and what that is held against.
    pub variant: usize,
    pub standards: Option<Standards>,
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
        /// One for each file that gives the grid of a variant.
        scans: Vec<Arc<Scan>>,
    },
}

impl Origin {
    pub fn scans(&self) -> &[Arc<Scan>] {
        match self {
            Self::Scenario { scans, .. } => scans,
            Self::Record { .. } => &[],
        }
    }

    /// The site as it was recorded.
    pub fn measured(&self) -> Option<SteadyState> {
        let Self::Record { fit, .. } = self else {
            return None;
        };
        Some(SteadyState::measured(
            fit.recording.voltage.clone(),
            fit.recording.current.clone(),
        ))
    }
}

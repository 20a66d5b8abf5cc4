//! The states of a site that its record or its scenario gives.

use std::path::PathBuf;
use std::sync::Arc;

use saf_measure::standard::Statistic;
use saf_records::{Notes, Survey};

use crate::scenario::Standards;
use crate::scenario::scan::Scan;
use crate::sizing::fit::Fit;
use crate::sizing::{Site, SteadyState};

pub const AS_RECORDED: &str = "as recorded";

#[derive(Clone)]
pub struct State {
    /// Such as "standby, after the event at 0.3 s".
    pub name: String,
    pub site: Site,
    /// The place of its scenario's variant, and what that is held against.
    pub variant: usize,
    pub standards: Option<Standards>,
    /// Of a log, if its load is that and not one of its intervals.
    pub statistic: Option<Statistic>,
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
        survey: Option<Box<Survey>>,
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

impl State {
    /// With the load at this statistic of its log.
    pub fn at(self, statistic: Statistic) -> Self {
        let parts = [self.name.as_str(), statistic.name()]
            .into_iter()
            .filter(|it| !["", AS_RECORDED].contains(it));
        Self {
            name: Vec::from_iter(parts).join(", "),
            statistic: Some(statistic),
            ..self
        }
    }
}

impl Origin {
    pub fn scans(&self) -> &[Arc<Scan>] {
        match self {
            Self::Scenario { scans, .. } => scans,
            Self::Record { .. } => &[],
        }
    }

    /// Of a record that is a log.
    pub fn survey(&self) -> Option<&Survey> {
        match self {
            Self::Record { survey, .. } => survey.as_deref(),
            Self::Scenario { .. } => None,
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

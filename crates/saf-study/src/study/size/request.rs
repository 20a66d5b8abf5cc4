//! What a sizing is asked for, in SI units. A value that is `None` is sized, or takes the
//! record's or the reference hardware's.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use saf_model::fmi::Variable;
use saf_model::models::parameters as parameter;
use saf_records::Options;

use super::error::{Error, Input};
use crate::sizing::SafetyMargins;
use crate::sizing::fit::KnownDrive;
use crate::sizing::target::Target;

/// What both methods take.
#[derive(Default)]
pub struct Given {
    /// Peak, phase to neutral.
    pub mains_amplitude: Option<f64>,
    pub switching_frequency: f64,
    /// Peak to peak. An `inductance` takes its place.
    pub ripple: Option<f64>,
    pub inductance: Option<f64>,
    pub v_dc_min: Option<f64>,
    pub v_dc_max: Option<f64>,
}

#[derive(Default)]
pub struct LoadRequest {
    /// A record, or a scenario if it ends in `.toml`.
    pub file: PathBuf,
    pub options: Options,
    pub known: KnownSite,
    /// Whether to fit nothing to a record.
    pub is_as_recorded: bool,
    /// The least line reactor for each drive to be given, in %.
    pub added_reactor: Option<f64>,
    /// IEEE 519 in it takes its voltage from the site.
    pub target: Option<Target>,
    /// The rating of one module, A rms.
    pub module: Option<f64>,
    pub wires: Option<u8>,
    /// The chapter's hardware: a bare inductor, and ideal switches and sensors.
    pub is_ideal: bool,
    /// Whether the design must pass its own scenario.
    pub is_verified: bool,
    pub given: Given,
    pub resistance: Option<f64>,
    pub current_limit: Option<f64>,
    /// How many filters share the load alike.
    pub filters: u32,
    /// As the controller's `harmonics` parameter writes them.
    pub harmonics: Option<String>,
    pub compensate_reactive: bool,
    pub compensate_unbalance: bool,
    pub margins: SafetyMargins,
}

/// What is known of a record's site.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct KnownSite {
    /// The rating in VA, and the impedance in %.
    pub transformer: Option<(f64, f64)>,
    pub drive: KnownDrive,
}

pub struct SwitchesRequest {
    /// Peak.
    pub switch_current: f64,
    pub mains_frequency: Option<f64>,
    /// The highest order in the frame that turns with the mains.
    pub dq_orders: usize,
    pub given: Given,
    /// In %.
    pub capacitance_margin: f64,
}

impl Given {
    fn validate(&self) -> Result<(), Error> {
        check(&[
            (Input::MainsAmplitude, self.mains_amplitude),
            (Input::SwitchingFrequency, Some(self.switching_frequency)),
            (Input::Ripple, self.ripple),
            (Input::Inductance, self.inductance),
            (Input::VDcMin, self.v_dc_min),
            (Input::VDcMax, self.v_dc_max),
        ])?;
        match self.v_dc_min.zip(self.v_dc_max) {
            Some((low, high)) if low >= high => Err(Error::ReversedBand),
            _ => Ok(()),
        }
    }
}

impl LoadRequest {
    /// One verified filter with typical parts, for all that it can remove.
    pub fn new(file: PathBuf) -> Self {
        let switching_frequency = parameter::SAMPLE_RATE.start;
        Self {
            file,
            is_verified: true,
            given: Given {
                switching_frequency,
                ..Given::default()
            },
            filters: 1,
            compensate_reactive: true,
            compensate_unbalance: true,
            margins: SafetyMargins::USUAL,
            ..Self::default()
        }
    }

    pub fn is_scenario(&self) -> bool {
        (self.file.extension()).is_some_and(|it| it.eq_ignore_ascii_case("toml"))
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        let describes_site = self.options != Options::default()
            || self.known != KnownSite::default()
            || self.is_as_recorded
            || self.given.mains_amplitude.is_some();
        if self.is_scenario() && describes_site {
            return Err(Error::SiteGivenTwice);
        }
        let (KnownSite { transformer, drive }, target) = (self.known, self.target.as_ref());
        check(&[
            (Input::Transformer, transformer.map(|it| it.0)),
            (Input::TransformerImpedance, transformer.map(|it| it.1)),
            (Input::Reactor, drive.reactor_percent),
            (Input::Choke, drive.choke_percent),
            (Input::DriveRating, drive.rating),
            (Input::AddedReactor, self.added_reactor),
            (Input::TargetThd, target.and_then(|it| it.thd_percent)),
            (Input::TargetTdd, target.and_then(|it| it.tdd_percent)),
            (
                Input::DemandCurrent,
                target.and_then(|it| it.demand_current),
            ),
            (Input::Module, self.module),
            (Input::Wires, self.wires.map(f64::from)),
            (Input::MainsFrequency, self.options.frequency),
            (Input::Resistance, self.resistance),
            (Input::CurrentLimit, self.current_limit),
            (Input::Filters, Some(self.filters.into())),
            (Input::VoltageMargin, Some(self.margins.voltage)),
            (Input::CurrentMargin, Some(self.margins.current)),
            (Input::CapacitanceMargin, Some(self.margins.capacitance)),
        ])?;
        self.given.validate()
    }
}

impl SwitchesRequest {
    pub(super) fn validate(&self) -> Result<(), Error> {
        check(&[
            (Input::SwitchCurrent, Some(self.switch_current)),
            (Input::MainsFrequency, self.mains_frequency),
            (Input::CapacitanceMargin, Some(self.capacitance_margin)),
        ])?;
        self.given.validate()
    }
}

fn check(inputs: &[(Input, Option<f64>)]) -> Result<(), Error> {
    for &(input, value) in inputs {
        let range = range_of(input);
        if let Some(value) = value.filter(|value| !range.contains(value)) {
            return Err(Error::OutOfRange {
                input,
                value,
                range,
            });
        }
    }
    Ok(())
}

fn range_of(input: Input) -> RangeInclusive<f64> {
    use Input::*;
    match input {
        SwitchCurrent | Ripple | CurrentLimit | DemandCurrent | Module => {
            bounds(&parameter::CURRENT_LIMIT)
        }
        MainsFrequency => bounds(&parameter::MAINS_FREQUENCY),
        MainsAmplitude => bounds(&parameter::MAINS_AMPLITUDE),
        SwitchingFrequency => bounds(&parameter::SAMPLE_RATE),
        Inductance => bounds(&parameter::INDUCTANCE),
        Resistance => bounds(&parameter::RESISTANCE),
        VDcMin => bounds(&parameter::V_DC_MIN),
        VDcMax => bounds(&parameter::V_DC_MAX),
        Wires => 3.0..=4.0,
        Transformer => 1e3..=1e10,
        DriveRating => 100.0..=1e10,
        TransformerImpedance => 0.5..=30.0,
        Reactor | Choke | AddedReactor => 0.0..=30.0,
        TargetThd | TargetTdd => 0.1..=1e3,
        Filters => 1.0..=1e3,
        VoltageMargin | CurrentMargin | CapacitanceMargin => 0.0..=1e4,
    }
}

pub(super) fn bounds(parameter: &Variable) -> RangeInclusive<f64> {
    let (lowest, highest) = parameter.bounds();
    lowest..=highest
}

//! What a sizing is asked for, in SI units. A value that is `None` is sized, or takes the
//! record's or the reference hardware's.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use saf_measure::standard::Standard;
use saf_model::fmi::Variable;
use saf_model::models::parameters as parameter;
use saf_records::Options;

use super::error::{Error, Input};
use crate::scenario::Override;
use crate::sizing::fit::KnownDrive;
use crate::sizing::target::Target;
use crate::sizing::{Allowances, Retrofit, SafetyMargins};

/// What both methods take.
#[derive(Clone, Default)]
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

#[derive(Clone, Default)]
pub struct LoadRequest {
    /// A record, or a scenario if it ends in `.toml`.
    pub file: PathBuf,
    pub overrides: Vec<Override>,
    pub options: Options,
    pub known: KnownSite,
    /// Whether to fit nothing to a record.
    pub is_as_recorded: bool,
    /// The least line reactor for each drive to be given, in %.
    pub added_reactor: Option<f64>,
    /// The least detuning for each bank to be given, in %.
    pub detuning: Option<f64>,
    /// Where it is empty, all chosen orders are removed. A standard in it takes its settings from the
    /// scenario's table of the same name.
    pub target: Target,
    pub power_factor: Option<f64>,
    pub allowances: Allowances,
    /// A rms, of a unit from a catalogue.
    pub rating: Option<f64>,
    /// Whether other remedies are tried on the site too, and the prices that are known for that.
    pub is_compared: bool,
    pub prices: Vec<(Part, f64)>,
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

/// What a remedy is bought as. A price is for each A of a filter's rating, each kW of the drives, or each kvar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Filter,
    Reactor,
    Choke,
    Detuning,
    Trap,
    TwelvePulses,
}

/// One change to a request.
#[derive(Clone)]
pub enum Change {
    Number(Input, f64),
    Harmonics(String),
    NoReactive,
    Ieee519,
    /// A key of the scenario, and its text.
    Set(&'static str, String),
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

    pub(super) fn retrofits(&self) -> impl Iterator<Item = Retrofit> {
        let reactors = self.added_reactor.map(Retrofit::Reactors);
        reactors
            .into_iter()
            .chain(self.detuning.map(Retrofit::Detuning))
    }

    pub(super) fn on_nominal_mains(&self) -> Self {
        let allowances = Allowances {
            light_load: self.allowances.light_load,
            ..Allowances::NONE
        };
        Self {
            allowances,
            ..self.clone()
        }
    }

    /// With those changes that a remedy for a refusal makes.
    pub(super) fn with(&self, changes: &[Change]) -> Self {
        let mut own = self.clone();
        for change in changes {
            match *change {
                Change::Harmonics(ref list) => own.harmonics = Some(list.clone()),
                Change::NoReactive => own.compensate_reactive = false,
                Change::Ieee519 => own.target.standards.push(Standard::IEEE_519),
                Change::Number(Input::AddedReactor, it) => own.added_reactor = Some(it),
                Change::Number(Input::Detuning, it) => own.detuning = Some(it),
                Change::Number(Input::Ripple, it) => own.given.ripple = Some(it),
                Change::Number(Input::Inductance, it) => own.given.inductance = Some(it),
                Change::Number(Input::VDcMin, it) => own.given.v_dc_min = Some(it),
                Change::Number(Input::VDcMax, it) => own.given.v_dc_max = Some(it),
                Change::Number(Input::Resistance, it) => own.resistance = Some(it),
                Change::Number(Input::CurrentLimit, it) => own.current_limit = Some(it),
                Change::Number(Input::Rating, it) => own.rating = Some(it),
                Change::Number(Input::Filters, it) => own.filters = it as u32,
                Change::Number(Input::Wires, it) => own.wires = Some(it as u8),
                Change::Number(Input::MainsUnbalance, it) => own.allowances.unbalance = it,
                Change::Number(Input::MainsTolerance, it) => own.allowances.voltage = it,
                // The caller moves the filter in its source.
                Change::Set(..) => {}
                Change::Number(..) => unreachable!("no remedy makes this change"),
            }
        }
        own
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
        if !self.is_scenario() && !self.overrides.is_empty() {
            return Err(Error::NoScenario);
        }
        if self.power_factor.is_some() && !self.compensate_reactive {
            return Err(Error::PowerFactorWithoutReactive);
        }
        for &(_, price) in &self.prices {
            check(&[(Input::Price, Some(price))])?;
        }
        let (KnownSite { transformer, drive }, target) = (self.known, &self.target);
        check(&[
            (Input::Transformer, transformer.map(|it| it.0)),
            (Input::TransformerImpedance, transformer.map(|it| it.1)),
            (Input::Reactor, drive.reactor_percent),
            (Input::Choke, drive.choke_percent),
            (Input::DriveRating, drive.rating),
            (Input::AddedReactor, self.added_reactor),
            (Input::TargetThd, target.thd_percent),
            (Input::TargetTdd, target.tdd_percent),
            (Input::DemandCurrent, target.demand_current),
            (Input::TargetVoltageThd, target.voltage_thd_percent),
            (Input::TargetPowerFactor, self.power_factor),
            (Input::Detuning, self.detuning),
            (Input::LightLoad, Some(self.allowances.light_load)),
            (Input::MainsUnbalance, Some(self.allowances.unbalance)),
            (Input::MainsTolerance, Some(self.allowances.voltage)),
            (Input::Rating, self.rating),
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
        SwitchCurrent | Ripple | CurrentLimit | DemandCurrent | Module | Rating => {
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
        Detuning => 1.0..=30.0,
        TargetThd | TargetTdd | TargetVoltageThd => 0.1..=1e3,
        TargetPowerFactor => bounds(&parameter::TARGET_POWER_FACTOR),
        LightLoad => 1.0..=100.0,
        MainsUnbalance => 0.0..=10.0,
        MainsTolerance => 0.0..=20.0,
        Price => 0.0..=1e9,
        Filters => 1.0..=1e3,
        VoltageMargin | CurrentMargin | CapacitanceMargin => 0.0..=1e4,
    }
}

pub(super) fn bounds(parameter: &Variable) -> RangeInclusive<f64> {
    let (lowest, highest) = parameter.bounds();
    lowest..=highest
}

//! Why a sizing gave no result. The remedies depend on how it was asked for, so the caller words
//! them.

use std::ops::RangeInclusive;

use saf_control::DesignError;
use saf_records as record;

use crate::scenario::ScenarioError;
use crate::sizing::worst_case;

#[derive(Debug)]
pub enum Error {
    OutOfRange {
        input: Input,
        value: f64,
        range: RangeInclusive<f64>,
    },
    /// Both edges of the DC-link band are given, in the wrong order.
    ReversedBand,
    /// One edge is given, and lies beyond the reference hardware's other one.
    EmptyBand {
        v_dc_min: f64,
        v_dc_max: f64,
    },
    Record(record::Error),
    Scenario(ScenarioError),
    /// The request says of the site what the scenario does.
    SiteGivenTwice,
    TooManyCases {
        most: usize,
    },
    /// The scenario has no mains voltage, or no load that is connected.
    DeadSite,
    OnlyZeroSequence,
    /// It could not feed the recorded load.
    TransformerTooSmall,
    /// A reactor is to be added, and no drive is known.
    NoDrive,
    /// The banks are to be detuned, and the site has none.
    NoBank,
    /// The target is the scenario's own limits, and it has none.
    NoOwnLimits,
    /// The override at this place changes the filter that the sizing replaces.
    OverrideOfFilter(String),
    /// A record has no keys to override.
    NoScenario,
    /// A power factor is asked for, and no reactive compensation.
    PowerFactorWithoutReactive,
    /// A sized value that the FMUs' parameter of this name does not take.
    BeyondModels {
        parameter: &'static str,
        value: f64,
        range: RangeInclusive<f64>,
    },
    /// The controller's own refusal, which names its parameters.
    Controller(DesignError),
    /// By the caller.
    Stopped,
    WorstCase(worst_case::Error),
}

impl From<ScenarioError> for Error {
    fn from(error: ScenarioError) -> Self {
        Self::Scenario(error)
    }
}

/// A number in a request.
#[derive(Clone, Copy, Debug)]
pub enum Input {
    SwitchCurrent,
    MainsFrequency,
    MainsAmplitude,
    SwitchingFrequency,
    Ripple,
    Inductance,
    Resistance,
    VDcMin,
    VDcMax,
    CurrentLimit,
    Filters,
    VoltageMargin,
    CurrentMargin,
    CapacitanceMargin,
    Wires,
    Transformer,
    TransformerImpedance,
    Reactor,
    Choke,
    DriveRating,
    AddedReactor,
    TargetThd,
    TargetTdd,
    DemandCurrent,
    Module,
    Rating,
    Detuning,
    TargetVoltageThd,
    TargetPowerFactor,
    LightLoad,
    MainsUnbalance,
    MainsTolerance,
    Price,
}

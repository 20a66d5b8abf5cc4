//! A sizing's errors and remedies in terms of this command's flags.

use saf_control::Spelling;
use saf_study::report::size::scenario::WriteError;
use saf_study::sizing::worst_case;
use saf_study::study::size::{Change, Error, Input};

use crate::cli::record_flags::AsFlags;

fn flag(input: Input) -> &'static str {
    match input {
        Input::SwitchCurrent => "--switch-current",
        Input::MainsFrequency => "--frequency",
        Input::MainsAmplitude => "--mains-amplitude",
        Input::SwitchingFrequency => "--switching-frequency",
        Input::Ripple => "--ripple",
        Input::Inductance => "--inductance",
        Input::Resistance => "--resistance",
        Input::VDcMin => "--v-dc-min",
        Input::VDcMax => "--v-dc-max",
        Input::CurrentLimit => "--current-limit",
        Input::Filters => "--filters",
        Input::VoltageMargin => "--voltage-margin",
        Input::CurrentMargin => "--current-margin",
        Input::CapacitanceMargin => "--capacitance-margin",
        Input::Wires => "--wires",
        Input::Transformer => "--transformer",
        Input::TransformerImpedance => "--impedance-percent",
        Input::Reactor => "--reactor-percent",
        Input::Choke => "--choke-percent",
        Input::DriveRating => "--drive-rating",
        Input::AddedReactor => "--add-reactor",
        Input::TargetThd => "--target-thd",
        Input::TargetTdd => "--target-tdd",
        Input::DemandCurrent => "--demand-current",
        Input::Module => "--module",
        Input::Rating => "--rating",
        Input::Detuning => "--detune",
        Input::TargetVoltageThd => "--target-voltage-thd",
        Input::TargetPowerFactor => "--target-power-factor",
        Input::LightLoad => "--light-load",
        Input::MainsUnbalance => "--mains-unbalance",
        Input::MainsTolerance => "--mains-tolerance",
        Input::Price => "--price",
    }
}

pub fn flags(changes: &[Change]) -> String {
    let words = changes.iter().map(|change| match change {
        Change::Number(input, value) => format!("{} {value}", flag(*input)),
        Change::Harmonics(list) => format!("--harmonics {list}"),
        Change::NoReactive => "--no-reactive".into(),
        Change::Ieee519 => "--target-standard ieee519".into(),
        Change::Set(key, text) if text.chars().all(char::is_alphanumeric) => {
            format!("--set {key}={text}")
        }
        Change::Set(key, text) => format!("--set \"{key}={text}\""),
    });
    words.collect::<Vec<_>>().join(" ")
}

pub fn error(error: Error) -> String {
    match error {
        Error::OutOfRange {
            input,
            value,
            range,
        } => format!(
            "{} must be from {} to {}, in SI units, not {value}",
            flag(input),
            range.start(),
            range.end()
        ),
        Error::Stopped => "the sizing was stopped".into(),
        Error::ReversedBand => "--v-dc-min must be below --v-dc-max".into(),
        Error::EmptyBand { v_dc_min, v_dc_max } => format!(
            "the DC-link band from {v_dc_min} to {v_dc_max} V is empty; give both --v-dc-min and \
             --v-dc-max"
        ),
        Error::Record(error) => error.worded(&AsFlags),
        Error::Scenario(error) => error.to_string(),
        Error::SiteGivenTwice => "a scenario describes its site itself, so it takes no flags for \
                                  reading or fitting a record, and no --mains-amplitude; change \
                                  the file instead"
            .into(),
        Error::TooManyCases { most } => format!(
            "the scenario's variants, events and steps give the site more than {most} cases; size for \
             a copy that keeps the heaviest"
        ),
        Error::DeadSite => "the scenario has no mains voltage or no connected load, so there is \
                            nothing to size for"
            .into(),
        Error::NoDrive => {
            "--add-reactor needs a drive: a [[drive]] in a scenario, or one that fits \
                           a record with voltages"
                .into()
        }
        Error::NoBank => "--detune needs a bank: a [[bank]] in a scenario, or one that fits a record".into(),
        Error::NoOwnLimits => "--target-standard own needs [limits] in the scenario; a CSV file of limits goes in --target-table".into(),
        Error::OverrideOfFilter(place) => format!("{place}: the scenario's filter is replaced by the sized one; that has flags of its own, such as --wires and --harmonics"),
        Error::NoScenario => "--set changes a scenario, and this is a record; its site has flags of its own, such as --transformer".into(),
        Error::PowerFactorWithoutReactive => "--target-power-factor takes reactive current; leave out --no-reactive".into(),
        Error::TransformerTooSmall => "the recorded current would drop over half the voltage in \
                                       this transformer; check --transformer, as in 630kVA"
            .into(),
        Error::OnlyZeroSequence => "the load is zero-sequence current alone, which no three-phase \
                                    load draws; check the channels with saf analyze"
            .into(),
        Error::BeyondModels {
            parameter,
            value,
            range,
        } => format!(
            "{parameter} would be {value}, and the FMUs take {} to {}; check the record's units \
             with saf analyze, and --ripple",
            range.start(),
            range.end()
        ),
        Error::Controller(error) => error.worded(Spelling {
            harmonics: "--harmonics",
            sample_rate: flag(Input::SwitchingFrequency),
        }),
        Error::WorstCase(error @ worst_case::Error::LinkTooLow { .. }) => {
            format!("{error}; raise --v-dc-min and --v-dc-max")
        }
        Error::WorstCase(error) => error.to_string(),
    }
}

pub fn write_error(error: WriteError) -> String {
    match &error {
        WriteError::IsInput(_) => format!("{error}; name another file with --out or --report"),
        WriteError::IsEdited(path) => format!(
            "{error}; name another file with --out, or replace it with --out {}",
            path.display()
        ),
        WriteError::Io(_) => error.to_string(),
    }
}

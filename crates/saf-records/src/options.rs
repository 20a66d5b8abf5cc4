//! What a user can say about a record.

use std::path::PathBuf;

use encoding_rs::Encoding;
use serde::{Deserialize, Deserializer};

use super::fault::OptionFault;
use super::spelling::OptionName;
use super::units::TimeUnit;

/// What is left out is found from the file. `docs/records.md` explains each.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// Channels by name or number.
    #[serde(deserialize_with = "names")]
    pub currents: Vec<String>,
    /// Channels by name or number, or "none".
    #[serde(deserialize_with = "names")]
    pub voltages: Vec<String>,
    pub line_voltages: bool,
    /// One factor, or one for each phase.
    #[serde(deserialize_with = "factors")]
    pub current_scale: Vec<f64>,
    #[serde(deserialize_with = "factors")]
    pub voltage_scale: Vec<f64>,
    /// A column by name or number.
    pub time: Option<String>,
    pub time_unit: Option<TimeUnit>,
    /// In Hz, in place of the file's times.
    pub sample_rate: Option<f64>,
    /// Of the mains, in Hz.
    pub frequency: Option<f64>,
    /// In seconds after the first sample.
    pub start: Option<f64>,
    pub periods: Option<usize>,
    pub decimal: Option<DecimalMark>,
    /// Of a spectrum table or a log in percent, A peak.
    pub fundamental: Option<f64>,
    pub amplitudes: Option<Amplitudes>,
    /// Picks a log's interval by its harmonic current. Without it, the highest.
    pub percentile: Option<f64>,
    /// Of the circuit that a log was taken on.
    #[serde(deserialize_with = "wires")]
    pub wiring: Option<Wiring>,
    /// Of a workbook, by name or number.
    #[serde(deserialize_with = "name")]
    pub sheet: Option<String>,
    /// Files with further channels of the same measurement.
    #[serde(deserialize_with = "paths")]
    pub join: Vec<PathBuf>,
    /// A label of the WHATWG Encoding Standard, such as "windows-1251".
    pub encoding: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Amplitudes {
    Peak,
    Rms,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wiring {
    ThreeWire,
    FourWire,
}

impl Options {
    pub(super) fn validate(&self) -> Result<(), OptionFault> {
        let periods = self.periods.map(|count| count as f64);
        for (option, value, range) in [
            (OptionName::SampleRate, self.sample_rate, 1.0..=1e10),
            (OptionName::Frequency, self.frequency, 10.0..=1e3),
            (OptionName::Start, self.start, 0.0..=1e9),
            (OptionName::Periods, periods, 1.0..=1e9),
            (OptionName::Fundamental, self.fundamental, 1e-3..=1e6),
            (OptionName::Percentile, self.percentile, 1.0..=100.0),
        ] {
            if let Some(value) = value.filter(|value| !range.contains(value)) {
                return Err(OptionFault::OutOfRange {
                    option,
                    value,
                    range,
                });
            }
        }
        for (option, factors) in [
            (OptionName::CurrentScale, &self.current_scale),
            (OptionName::VoltageScale, &self.voltage_scale),
        ] {
            let usable = |factor: &f64| (1e-9..=1e9).contains(&factor.abs());
            if !matches!(factors.len(), 0 | 1 | 3) || !factors.iter().all(usable) {
                return Err(OptionFault::BadFactors(option));
            }
        }
        match (&self.encoding, self.text_encoding()) {
            (Some(label), None) => Err(OptionFault::UnknownEncoding(label.clone())),
            _ => Ok(()),
        }
    }

    pub(super) fn text_encoding(&self) -> Option<&'static Encoding> {
        Encoding::for_label_no_replacement(self.encoding.as_ref()?.as_bytes())
    }

    pub(super) fn ignores_voltages(&self) -> bool {
        matches!(&self.voltages[..], [none] if none.eq_ignore_ascii_case("none"))
    }
}

/// The factor for one phase, from none, one or three.
pub fn factor_of(factors: &[f64], phase: usize) -> f64 {
    *factors.get(phase).or(factors.first()).unwrap_or(&1.0)
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "one value, or a list with one for each phase")]
enum PerPhase {
    Number(f64),
    Text(String),
    List(Vec<PerPhase>),
}

impl PerPhase {
    fn words(self) -> Vec<String> {
        match self {
            Self::Number(number) => vec![number.to_string()],
            Self::Text(text) => text.split(',').map(|word| word.trim().into()).collect(),
            Self::List(list) => list.into_iter().flat_map(Self::words).collect(),
        }
    }
}

fn names<'de, D: Deserializer<'de>>(source: D) -> Result<Vec<String>, D::Error> {
    PerPhase::deserialize(source).map(PerPhase::words)
}

fn name<'de, D: Deserializer<'de>>(source: D) -> Result<Option<String>, D::Error> {
    Ok(Some(match PerPhase::deserialize(source)? {
        PerPhase::Text(text) => text,
        other => other.words().join(","),
    }))
}

fn wires<'de, D: Deserializer<'de>>(source: D) -> Result<Option<Wiring>, D::Error> {
    match name(source)?.as_deref() {
        Some("3") => Ok(Some(Wiring::ThreeWire)),
        Some("4") => Ok(Some(Wiring::FourWire)),
        _ => Err(serde::de::Error::custom("expected 3 or 4 wires")),
    }
}

fn paths<'de, D: Deserializer<'de>>(source: D) -> Result<Vec<PathBuf>, D::Error> {
    Ok(names(source)?.into_iter().map(PathBuf::from).collect())
}

fn factors<'de, D: Deserializer<'de>>(source: D) -> Result<Vec<f64>, D::Error> {
    let factor = |word: &String| word.parse().map_err(serde::de::Error::custom);
    names(source)?.iter().map(factor).collect()
}

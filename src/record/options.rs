//! What a user can say about a record: the flags of `saf analyze` and the keys of `[record]`.

use clap::{Args, ValueEnum};
use serde::{Deserialize, Deserializer, Serialize};

use super::units::TimeUnit;

#[derive(Args, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[command(next_help_heading = "Reading the record")]
pub struct Options {
    /// Current channels of phases a, b and c, by name or number. Two: the third is minus their sum
    #[arg(long, value_name = "A,B,C", value_delimiter = ',')]
    #[serde(deserialize_with = "names", skip_serializing_if = "Vec::is_empty")]
    pub currents: Vec<String>,

    /// Voltage channels, by name or number, or "none"
    #[arg(long, value_name = "A,B,C", value_delimiter = ',')]
    #[serde(deserialize_with = "names", skip_serializing_if = "Vec::is_empty")]
    pub voltages: Vec<String>,

    /// The voltage channels are line to line: ab, bc and ca
    #[arg(long)]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub line_voltages: bool,

    /// Factor on the currents, or one per phase: a probe's ratio, or -1 for a reversed one
    #[arg(
        long,
        value_name = "K",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    #[serde(deserialize_with = "factors", skip_serializing_if = "Vec::is_empty")]
    pub current_scale: Vec<f64>,

    /// Factor on the voltages, or one per phase
    #[arg(
        long,
        value_name = "K",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    #[serde(deserialize_with = "factors", skip_serializing_if = "Vec::is_empty")]
    pub voltage_scale: Vec<f64>,

    /// Column of the sample times, by name or number
    #[arg(long, value_name = "COLUMN")]
    pub time: Option<String>,

    /// Unit of the sample times
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    pub time_unit: Option<TimeUnit>,

    /// Samples per second, in place of the file's times
    #[arg(long, value_name = "HZ")]
    pub sample_rate: Option<f64>,

    /// Mains frequency, within 5 %; a waveform's own is then measured near it
    #[arg(long, value_name = "HZ")]
    pub frequency: Option<f64>,

    /// Analyse from this time after the first sample [default: a steady stretch]
    #[arg(long, value_name = "SECONDS")]
    pub start: Option<f64>,

    /// Analyse this many mains periods
    #[arg(long, value_name = "N")]
    pub periods: Option<usize>,

    /// Decimal mark, where the numbers leave it open
    #[arg(long, value_name = "MARK", ignore_case = true)]
    pub decimal: Option<DecimalMark>,

    /// For a spectrum table: the fundamental current, A peak
    #[arg(long, value_name = "A")]
    pub fundamental: Option<f64>,

    /// For a spectrum table in amperes: what its values are
    #[arg(long, value_name = "KIND", ignore_case = true)]
    pub amplitudes: Option<Amplitudes>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Amplitudes {
    Peak,
    Rms,
}

impl Options {
    pub(super) fn validate(&self) -> Result<(), String> {
        for (flag, value, lowest, highest) in [
            ("--sample-rate", self.sample_rate, 1.0, 1e10),
            ("--frequency", self.frequency, 10.0, 1e3),
            ("--start", self.start, 0.0, 1e9),
            ("--periods", self.periods.map(|n| n as f64), 1.0, 1e9),
            ("--fundamental", self.fundamental, 1e-3, 1e6),
        ] {
            if let Some(value) = value.filter(|value| !(lowest..=highest).contains(value)) {
                return Err(format!(
                    "{flag} must be from {lowest} to {highest}, not {value}"
                ));
            }
        }
        for (flag, factors) in [
            ("--current-scale", &self.current_scale),
            ("--voltage-scale", &self.voltage_scale),
        ] {
            let usable = |factor: &f64| (1e-9..=1e9).contains(&factor.abs());
            if !matches!(factors.len(), 0 | 1 | 3) || !factors.iter().all(usable) {
                return Err(format!(
                    "{flag} takes one factor, or three as in 1,-1,1, each of size 1e-9 to 1e9"
                ));
            }
        }
        Ok(())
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

fn factors<'de, D: Deserializer<'de>>(source: D) -> Result<Vec<f64>, D::Error> {
    let factor = |word: &String| word.parse().map_err(serde::de::Error::custom);
    names(source)?.iter().map(factor).collect()
}

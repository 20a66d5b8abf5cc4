//! The flags that say how to read a record.

use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::PossibleValue;
use saf_records::{Amplitudes, DecimalMark, OptionName, Options, Spelling, TimeUnit};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the record")]
pub struct RecordFlags {
    /// Current channels of phases a, b and c, by name or number. Two: the third is minus their sum
    #[arg(long, value_name = "A,B,C", value_delimiter = ',')]
    currents: Vec<String>,

    /// Voltage channels, by name or number, or "none"
    #[arg(long, value_name = "A,B,C", value_delimiter = ',')]
    voltages: Vec<String>,

    /// The voltage channels are line to line: ab, bc and ca
    #[arg(long)]
    line_voltages: bool,

    /// Factor on the currents, or one per phase: a probe's ratio, or -1 for a reversed one
    #[arg(
        long,
        value_name = "K",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    current_scale: Vec<f64>,

    /// Factor on the voltages, or one per phase
    #[arg(
        long,
        value_name = "K",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    voltage_scale: Vec<f64>,

    /// Column of the sample times, by name or number
    #[arg(long, value_name = "COLUMN")]
    time: Option<String>,

    /// Unit of the sample times
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    time_unit: Option<TimeUnit>,

    /// Samples per second, in place of the file's times
    #[arg(long, value_name = "HZ")]
    sample_rate: Option<f64>,

    /// Mains frequency, within 5 %; a waveform's own is then measured near it
    #[arg(long, value_name = "HZ")]
    frequency: Option<f64>,

    /// Analyse from this time after the first sample [default: a steady stretch]
    #[arg(long, value_name = "SECONDS")]
    start: Option<f64>,

    /// Analyse this many mains periods
    #[arg(long, value_name = "N")]
    periods: Option<usize>,

    /// Decimal mark, where the numbers leave it open
    #[arg(long, value_name = "MARK", ignore_case = true)]
    decimal: Option<DecimalMark>,

    /// For a spectrum table, or a log in percent: the fundamental current, A peak
    #[arg(long, value_name = "A")]
    fundamental: Option<f64>,

    /// For a spectrum table or a log in amperes: what its values are
    #[arg(long, value_name = "KIND", ignore_case = true)]
    amplitudes: Option<Amplitudes>,

    /// For a log: take the interval whose harmonic current this share of all does not exceed [default: 100]
    #[arg(long, value_name = "PERCENT")]
    percentile: Option<f64>,

    /// For a workbook: the sheet, by name or number [default: the one that holds a record]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,

    /// Files with further channels of the same capture or log
    #[arg(long, value_name = "FILE", value_delimiter = ',')]
    join: Vec<PathBuf>,

    /// Encoding of the text, such as windows-1251, gbk or shift_jis [default: found from the bytes]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

/// Spells a record's options as these flags.
pub struct AsFlags;

impl From<RecordFlags> for Options {
    fn from(flags: RecordFlags) -> Self {
        Self {
            currents: flags.currents,
            voltages: flags.voltages,
            line_voltages: flags.line_voltages,
            current_scale: flags.current_scale,
            voltage_scale: flags.voltage_scale,
            time: flags.time,
            time_unit: flags.time_unit,
            sample_rate: flags.sample_rate,
            frequency: flags.frequency,
            start: flags.start,
            periods: flags.periods,
            decimal: flags.decimal,
            fundamental: flags.fundamental,
            amplitudes: flags.amplitudes,
            percentile: flags.percentile,
            sheet: flags.sheet,
            join: flags.join,
            encoding: flags.encoding,
        }
    }
}

impl Spelling for AsFlags {
    fn name(&self, option: OptionName) -> String {
        let words: Vec<_> = option.key().split('_').collect();
        format!("--{}", words.join("-"))
    }

    fn setting(&self, option: OptionName, value: &str) -> String {
        format!("{} {value}", self.name(option))
            .trim_end()
            .to_owned()
    }
}

impl ValueEnum for TimeUnit {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Us => PossibleValue::new("us").aliases(["µs", "μs"]),
            Self::Days => PossibleValue::new("days").help("A spreadsheet's date numbers"),
            other => PossibleValue::new(other.symbol()),
        })
    }
}

impl ValueEnum for DecimalMark {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Point, Self::Comma]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }))
    }
}

impl ValueEnum for Amplitudes {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Peak, Self::Rms]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::Peak => "peak",
            Self::Rms => "rms",
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::{Args, Command};

    #[test]
    fn messages_spell_the_flags_that_exist() {
        let command = RecordFlags::augment_args(Command::new("record"));
        let longs = command.get_arguments().filter_map(|flag| flag.get_long());
        let flags: Vec<_> = longs.map(|long| format!("--{long}")).collect();
        assert_eq!(flags, OptionName::ALL.map(|option| AsFlags.name(option)));
    }
}

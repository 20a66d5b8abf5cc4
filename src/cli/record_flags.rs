//! The flags that say how to read a record.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use saf_records::{Amplitudes, DecimalMark, OptionName, Options, Spelling, TimeUnit, Wiring};

#[derive(Clone, clap::Args)]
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
    #[arg(value_parser = one_of(TimeUnit::ALL.map(time_unit)))]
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
    #[arg(value_parser = one_of([("point".into(), DecimalMark::Point), ("comma".into(), DecimalMark::Comma)]))]
    decimal: Option<DecimalMark>,

    /// For a spectrum table, or a log in percent: the fundamental current, A peak
    #[arg(long, value_name = "A")]
    fundamental: Option<f64>,

    /// For a spectrum table or a log in amperes: what its values are
    #[arg(long, value_name = "KIND", ignore_case = true)]
    #[arg(value_parser = one_of([("peak".into(), Amplitudes::Peak), ("rms".into(), Amplitudes::Rms)]))]
    amplitudes: Option<Amplitudes>,

    /// For a log: take the interval whose harmonic current this share of all does not exceed [default: 100]
    #[arg(long, value_name = "PERCENT")]
    percentile: Option<f64>,

    /// For a log: the wires of the circuit that it was taken on [default: as the log shows]
    #[arg(long, value_name = "WIRES")]
    #[arg(value_parser = one_of([("3".into(), Wiring::ThreeWire), ("4".into(), Wiring::FourWire)]))]
    wiring: Option<Wiring>,

    /// For a workbook: the sheet, by name or number [default: the one that holds a record]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,

    /// Files with further channels of the same capture, or further parts of the same log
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
            wiring: flags.wiring,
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

/// Takes one of these words, for the value that goes with it.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(PossibleValue, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.clone().map(|it| it.0)).try_map(move |word| {
        let chosen = choices.iter().find(|it| it.0.matches(&word, true));
        chosen
            .map(|it| it.1)
            .ok_or("it is none of the possible values")
    })
}

fn time_unit(unit: TimeUnit) -> (PossibleValue, TimeUnit) {
    let word = match unit {
        TimeUnit::Us => PossibleValue::new("us").aliases(["µs", "μs"]),
        TimeUnit::Days => PossibleValue::new("days").help("A spreadsheet's date numbers"),
        other => other.symbol().into(),
    };
    (word, unit)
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

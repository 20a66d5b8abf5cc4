//! The options by name, for messages that point to one.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OptionName {
    Currents,
    Voltages,
    LineVoltages,
    CurrentScale,
    VoltageScale,
    Time,
    TimeUnit,
    SampleRate,
    Frequency,
    Start,
    Periods,
    Decimal,
    Fundamental,
    Amplitudes,
    Percentile,
    Wiring,
    Sheet,
    Join,
    Encoding,
}

/// How the user writes an option in the place where the record was named.
pub trait Spelling {
    fn name(&self, option: OptionName) -> String;

    /// The option with a value. The parts of a list have commas between them, and a switch has
    /// an empty value.
    fn setting(&self, option: OptionName, value: &str) -> String;
}

impl OptionName {
    pub const ALL: [Self; 19] = [
        Self::Currents,
        Self::Voltages,
        Self::LineVoltages,
        Self::CurrentScale,
        Self::VoltageScale,
        Self::Time,
        Self::TimeUnit,
        Self::SampleRate,
        Self::Frequency,
        Self::Start,
        Self::Periods,
        Self::Decimal,
        Self::Fundamental,
        Self::Amplitudes,
        Self::Percentile,
        Self::Wiring,
        Self::Sheet,
        Self::Join,
        Self::Encoding,
    ];

    /// The name of its field in `Options`.
    pub fn key(self) -> &'static str {
        match self {
            Self::Currents => "currents",
            Self::Voltages => "voltages",
            Self::LineVoltages => "line_voltages",
            Self::CurrentScale => "current_scale",
            Self::VoltageScale => "voltage_scale",
            Self::Time => "time",
            Self::TimeUnit => "time_unit",
            Self::SampleRate => "sample_rate",
            Self::Frequency => "frequency",
            Self::Start => "start",
            Self::Periods => "periods",
            Self::Decimal => "decimal",
            Self::Fundamental => "fundamental",
            Self::Amplitudes => "amplitudes",
            Self::Percentile => "percentile",
            Self::Wiring => "wiring",
            Self::Sheet => "sheet",
            Self::Join => "join",
            Self::Encoding => "encoding",
        }
    }
}

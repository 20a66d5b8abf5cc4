//! Faults that an option causes or can mend.

use std::ops::{Range, RangeInclusive};

use saf_measure::rounding::significant;

use crate::channels::{Channel, ChannelKind, MOST_LISTED, list, names};
use crate::limits::FEWEST_SAMPLES;
use crate::spelling::{OptionName, Spelling};
use crate::text::quote;

/// A `column` or `channel` is its label, as `Channel` displays it.
#[derive(Debug)]
pub enum OptionFault {
    /// All that must be settled, so that one more try is enough.
    Several(Vec<OptionFault>),

    // The options themselves.
    OutOfRange {
        option: OptionName,
        value: f64,
        range: RangeInclusive<f64>,
    },
    BadFactors(OptionName),
    OnlyForSpectrumTables,
    /// `files` are those that the option is for.
    OnlyFor {
        option: OptionName,
        files: &'static str,
    },
    UnknownEncoding(String),

    // Workbooks. Each sheet has its number.
    NoSuchSheet {
        wanted: String,
        all: Vec<(usize, String)>,
    },
    SeveralSheets(Vec<(usize, String)>),

    // Channels.
    NoSuchChannel {
        option: OptionName,
        wanted: String,
        all: Vec<Channel>,
    },
    RepeatedName {
        option: OptionName,
        wanted: String,
        all: Vec<Channel>,
    },
    TooManyChannels(OptionName),
    ChannelInUse {
        option: OptionName,
        channel: String,
    },
    NoCurrents {
        all: Vec<Channel>,
        /// Whether they can only be the voltages of probes, and no scale is given.
        needs_scale: bool,
    },
    TwoChannels {
        kind: ChannelKind,
        found: Vec<Channel>,
    },
    UnclearPhases {
        kind: ChannelKind,
        found: Vec<Channel>,
    },
    SeveralSets {
        kind: ChannelKind,
        sets: Vec<Vec<Channel>>,
    },
    ForeignUnit {
        kind: ChannelKind,
        channel: String,
    },
    ZeroCurrents,
    /// `value` is the cell's with a decimal comma.
    UnclearDecimal {
        cell: String,
        column: String,
        value: f64,
    },

    // Times.
    NoTimes {
        all: Vec<Channel>,
    },
    NoTimeStamp,
    TimeRunsBackwards,
    CoarseTimes,
    TooShort(Shortness),
    NotPeriodic(ChannelKind),
    /// In Hz.
    NoFundamental {
        kind: ChannelKind,
        band: Range<f64>,
        strongest: f64,
    },
    /// In Hz.
    ForeignCurrents {
        strongest: f64,
        found: f64,
        has_voltages: bool,
    },
    /// In seconds.
    LateStart {
        start: f64,
        duration: f64,
    },
    TooManyPeriods {
        wanted: usize,
        unbroken: usize,
    },

    // Spectrum tables.
    UnclearSizes {
        all: Vec<Channel>,
        /// What any choice would lack next.
        missing: Option<MissingScale>,
    },
    UnmatchedAngles {
        angles: Vec<Channel>,
    },
    UnknownMainsFrequency,
    Unscaled(MissingScale),

    // Logs.
    /// A column of each series of orders that may be the load's.
    UnclearOrders(Vec<Channel>),
    NoOrderColumn {
        option: OptionName,
        column: String,
    },
}

/// What a record has, where that is too little.
#[derive(Debug, thiserror::Error)]
pub enum Shortness {
    #[error("{0} samples")]
    Samples(usize),
    /// With each channel's first value, which shows that the file was read rightly.
    #[error("{samples} samples at {rate} Hz")]
    Declared {
        samples: usize,
        rate: f64,
        first_sample: Vec<(Channel, f64)>,
    },
    #[error("{} ms", significant(.0 * 1e3, 3))]
    Seconds(f64),
    #[error("less than two cycles of its strongest component")]
    Cycles,
    #[error("no whole period without a gap and with enough samples")]
    NoWholePeriod,
    #[error("samples that are too unevenly spaced")]
    Uneven,
}

/// What must be given before a spectrum table is in amperes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MissingScale {
    Fundamental,
    RmsOrPeak,
}

impl OptionFault {
    pub fn and(self, other: Self) -> Self {
        let parts = |fault| match fault {
            Self::Several(faults) => faults,
            single => vec![single],
        };
        Self::Several(parts(self).into_iter().chain(parts(other)).collect())
    }

    pub(super) fn culprit(&self) -> Option<OptionName> {
        match *self {
            Self::OutOfRange { option, .. }
            | Self::BadFactors(option)
            | Self::OnlyFor { option, .. }
            | Self::NoOrderColumn { option, .. }
            | Self::NoSuchChannel { option, .. }
            | Self::RepeatedName { option, .. }
            | Self::TooManyChannels(option)
            | Self::ChannelInUse { option, .. } => Some(option),
            Self::Several(ref faults) => faults.iter().find_map(Self::culprit),
            Self::UnknownEncoding(_) => Some(OptionName::Encoding),
            Self::NoSuchSheet { .. } => Some(OptionName::Sheet),
            Self::LateStart { .. } => Some(OptionName::Start),
            Self::TooManyPeriods { .. } => Some(OptionName::Periods),
            _ => None,
        }
    }

    pub(super) fn worded(&self, spelling: &dyn Spelling) -> String {
        use OptionName::*;
        let name = |option| spelling.name(option);
        let by_number = |kind: &ChannelKind, found: &[Channel]| {
            let numbers: Vec<_> = found
                .iter()
                .take(3)
                .map(|c| (c.index + 1).to_string())
                .collect();
            spelling.setting(kind.channels_option(), &numbers.join(","))
        };
        let or_none = |kind: &ChannelKind| match kind {
            ChannelKind::Current => String::new(),
            ChannelKind::Voltage => format!(", or give {}", spelling.setting(Voltages, "none")),
        };
        match self {
            Self::Several(faults) => {
                let lines = faults
                    .iter()
                    .map(|it| format!("\n  - {}", it.worded(spelling)));
                format!(
                    "{} things are open:{}",
                    faults.len(),
                    lines.collect::<String>()
                )
            }
            Self::OutOfRange {
                option,
                value,
                range,
            } => format!(
                "{} must be from {} to {}, not {value}",
                name(*option),
                range.start(),
                range.end()
            ),
            Self::BadFactors(option) => format!(
                "{} takes one factor, or three as in 1,-1,1, each of size 1e-9 to 1e9",
                name(*option)
            ),
            Self::OnlyForSpectrumTables => format!(
                "{} and {} are for spectrum tables; scale a waveform with {}",
                name(Fundamental),
                name(Amplitudes),
                name(CurrentScale)
            ),
            Self::OnlyFor { option, files } => {
                format!("{} is for {files}; leave it out", name(*option))
            }
            Self::UnknownEncoding(label) => format!(
                "{} names {}, which is no known encoding; write it as in windows-1251, ibm866, gbk, \
                 big5, shift_jis or euc-kr",
                name(Encoding),
                quote(label)
            ),

            Self::NoSuchSheet { wanted, all } => format!(
                "{} names {}, but the workbook has {}",
                name(Sheet),
                quote(wanted),
                sheet_list(all)
            ),
            Self::SeveralSheets(sheets) => format!(
                "several sheets hold a record; pick one of {} with {}, by name or number",
                sheet_list(sheets),
                name(Sheet)
            ),

            Self::NoSuchChannel {
                option,
                wanted,
                all,
            } => format!(
                "{} names {}, but the file has {}",
                name(*option),
                quote(wanted),
                list(all)
            ),
            Self::RepeatedName {
                option,
                wanted,
                all,
            } => format!(
                "several channels are named {}; give {} their numbers: {}",
                quote(wanted),
                name(*option),
                list(all)
            ),
            Self::TooManyChannels(option) => format!(
                "{} takes at most three channels, one for each phase",
                name(*option)
            ),
            Self::ChannelInUse { option, channel } => {
                format!("{} names {channel}, which is already in use", name(*option))
            }
            Self::NoCurrents { all, needs_scale } => format!(
                "found no current channels; name those of phases a, b and c with {}{}, and any \
                 voltages of the mains with {}. The file has {}",
                name(Currents),
                match needs_scale {
                    true => format!(
                        ", their probes' amperes per unit of the file with {}",
                        name(CurrentScale)
                    ),
                    false => String::new(),
                },
                name(Voltages),
                list(all)
            ),
            Self::TwoChannels { kind, found } => format!(
                "found only two {kind}s, {}. Name all three with {}, or these two, as in {}, if \
                 the three sum to zero{}",
                list(found),
                name(kind.channels_option()),
                by_number(kind, found),
                match kind {
                    ChannelKind::Current => String::new(),
                    ChannelKind::Voltage => format!(
                        ". If they are ab and bc, add {}",
                        spelling.setting(LineVoltages, "")
                    ),
                }
            ),
            Self::UnclearPhases { kind, found } => format!(
                "cannot tell which of {} are the {kind}s of phases a, b and c; name them with {}{}",
                list(found),
                name(kind.channels_option()),
                or_none(kind)
            ),
            Self::SeveralSets { kind, sets } => {
                let choice = |set: &Vec<Channel>| {
                    format!("\n      {} for {}", by_number(kind, set), names(set))
                };
                format!(
                    "the file has several sets of {kind}s; pick the load's{}:{}",
                    or_none(kind),
                    sets.iter()
                        .take(MOST_LISTED)
                        .map(choice)
                        .collect::<String>()
                )
            }
            Self::ForeignUnit { kind, channel } => format!(
                "{channel} is no {kind} in {0}; give the {0} per unit of the file, such as a \
                 probe's ratio, with {1}",
                kind.unit(),
                name(kind.scale_option())
            ),
            Self::ZeroCurrents => format!(
                "the currents are zero; choose other channels with {}, or another part of the \
                 record with {}",
                name(Currents),
                name(Start)
            ),
            Self::UnclearDecimal {
                cell,
                column,
                value,
            } => format!(
                "{} in {column} may be {value} or a thousand times that; say which with {} or {}",
                quote(cell),
                spelling.setting(Decimal, "comma"),
                spelling.setting(Decimal, "point")
            ),

            Self::NoTimes { all } => format!(
                "found no column of times; name one with {}, or give {}. The file has {}",
                name(Time),
                name(SampleRate),
                list(all)
            ),
            Self::NoTimeStamp => format!(
                "it has no time stamp, and the configuration no rate; give {}",
                name(SampleRate)
            ),
            Self::TimeRunsBackwards => format!(
                "the time runs backwards or jumps out of range; put the rows in order, or give {} \
                 if only the times are wrong",
                name(SampleRate)
            ),
            Self::CoarseTimes => format!(
                "the times have too few digits to tell the samples apart; give {}",
                name(SampleRate)
            ),
            Self::TooShort(shortness) => format!(
                "the record is too short or too coarse to analyse: it has {shortness}, and needs \
                 {FEWEST_SAMPLES} samples, two mains periods (one with {}) and 12 samples in each{}",
                name(Frequency),
                shortness.evidence()
            ),
            Self::NotPeriodic(kind) => format!(
                "the {kind}s hold no periodic waveform: the record is too short, or holds rms \
                 values or noise. Export the samples, or choose other channels with {}{}",
                name(kind.channels_option()),
                match kind {
                    ChannelKind::Current => "",
                    ChannelKind::Voltage => ", which may be \"none\"",
                }
            ),
            Self::NoFundamental {
                kind,
                band,
                strongest,
            } => format!(
                "the {kind}s have no fundamental from {:.0} to {:.0} Hz; their strongest component \
                 is near {} Hz. Correct the times with {} or {}, or name the mains frequency with {}{}",
                band.start,
                band.end,
                significant(*strongest, 3),
                name(TimeUnit),
                name(SampleRate),
                name(Frequency),
                or_none(kind)
            ),
            Self::ForeignCurrents {
                strongest,
                found,
                has_voltages,
            } => format!(
                "the currents' strongest component is near {} Hz, so a fundamental of {} Hz explains \
                 little of them. If they are not drawn from the mains, as at a drive's output, name \
                 their frequency with {}{}",
                significant(*strongest, 3),
                significant(*found, 3),
                name(Frequency),
                match has_voltages {
                    true => format!(" and give {}", spelling.setting(Voltages, "none")),
                    false => String::new(),
                }
            ),
            Self::LateStart { start, duration } => format!(
                "no whole period follows {}; the record lasts {} s",
                spelling.setting(Start, &start.to_string()),
                significant(*duration, 4)
            ),
            Self::TooManyPeriods { wanted, unbroken } => format!(
                "{} is {wanted}, but only {unbroken} whole periods follow the start without a gap",
                name(Periods)
            ),

            Self::UnclearSizes { all, missing } => format!(
                "cannot tell which columns hold the size of each order; name one, or one for each \
                 phase, with {}. The file has {}{}",
                name(Currents),
                list(all),
                missing.map_or(String::new(), |it| format!(
                    ". Also, {}",
                    it.worded(spelling)
                ))
            ),
            Self::UnmatchedAngles { angles } => format!(
                "each column of currents needs one of phase angles, but found {}; delete the \
                 others, or name the currents with {}",
                list(angles),
                name(Currents)
            ),
            Self::UnknownMainsFrequency => format!(
                "the table's lowest frequency is not that of the mains; give {}",
                name(Frequency)
            ),
            Self::Unscaled(missing) => missing.worded(spelling),

            Self::UnclearOrders(columns) => format!(
                "cannot tell which of the log's harmonics are those of the load's current; name one \
                 of {} with {}, which stands for all orders and phases of its kind",
                list(columns),
                name(Currents)
            ),
            Self::NoOrderColumn { option, column } => format!(
                "{} names {column}, which is not a column of such harmonics in this log",
                name(*option)
            ),
        }
    }
}

fn sheet_list(sheets: &[(usize, String)]) -> String {
    let entry = |(number, name): &(usize, String)| format!("{number} {}", quote(name));
    sheets.iter().map(entry).collect::<Vec<_>>().join(", ")
}

impl Shortness {
    fn evidence(&self) -> String {
        let Self::Declared { first_sample, .. } = self else {
            return String::new();
        };
        let shown = |(channel, value): &(Channel, f64)| {
            format!(
                "{channel} = {value:.5} {}",
                channel.unit_text.escape_debug()
            )
        };
        let values: Vec<_> = first_sample.iter().take(8).map(shown).collect();
        format!(". Its first sample is {}", values.join(", "))
    }
}

impl MissingScale {
    pub fn worded(self, spelling: &dyn Spelling) -> String {
        match self {
            Self::Fundamental => format!(
                "the table is relative to the fundamental; give that in A peak with {}",
                spelling.name(OptionName::Fundamental)
            ),
            Self::RmsOrPeak => format!(
                "the table does not say whether its currents are rms or peak; give {} or {}",
                spelling.setting(OptionName::Amplitudes, "rms"),
                spelling.setting(OptionName::Amplitudes, "peak")
            ),
        }
    }
}

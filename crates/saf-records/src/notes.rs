//! What the user should know of how a record was read.

use saf_measure::rounding::significant;

use super::channels::{Channel, ChannelKind, MOST_LISTED, list};
use super::fault::MissingScale;
use super::spelling::{OptionName, Spelling};

#[derive(Clone, Debug, Default)]
pub struct Notes {
    choices: Vec<Note>,
    warnings: Vec<Note>,
    unused: Vec<Channel>,
}

/// The notes as sentences.
pub struct WordedNotes {
    pub choices: Vec<String>,
    pub warnings: Vec<String>,
}

/// A note that points to an option is kept as facts until the option's spelling is known.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    Plain(String),
    /// `channels` is the sentence that lists them.
    UnitAssumed {
        kind: ChannelKind,
        channels: String,
    },
    /// The name of the code page that was guessed.
    CodePage(&'static str),
    /// With the unused channels that may be voltages.
    NoVoltages(String),
    /// COMTRADE marks these channels as secondary, and gives no ratio.
    Secondary(ChannelKind),
    /// In V rms to neutral.
    LowVoltages {
        volts: f64,
        is_secondary: bool,
    },
    /// In V rms as the channels have it, with the current's lag in degrees.
    LikeLineVoltages {
        volts: f64,
        lag: Option<f64>,
    },
    /// In V rms as the channels have it.
    LikePhaseVoltages(f64),
    UnusualLag {
        degrees: f64,
        is_negative: bool,
    },
    /// The other files of a capture, which were not joined.
    ChannelFiles(String),
    UnreadSheets(String),
    /// A log's orders have no unit.
    PercentAssumed,
    /// A sentence without its full stop, and the option that changes what it says, with its value if one is meant.
    Unless(String, OptionName, &'static str),
    /// In Hz.
    UnusualFrequency(f64),
    /// The first steady stretch ends at this time, in a gap or in a sudden change.
    Unsteady {
        time: f64,
        is_gap: bool,
    },
    InvertedProbe {
        phase: usize,
    },
    SwappedProbes,
    NegativePower,
    /// In %.
    UnbalancedVoltages(f64),
    /// With the fundamental that is shown instead, A peak.
    Unscaled {
        missing: MissingScale,
        fundamental: f64,
    },
}

impl Notes {
    pub(super) fn choose(&mut self, choice: impl Into<Note>) {
        self.choices.push(choice.into());
    }

    pub(super) fn warn(&mut self, warning: impl Into<Note>) {
        let warning = warning.into();
        let is_said = matches!(warning, Note::LowVoltages { .. })
            && self
                .warnings
                .contains(&Note::Secondary(ChannelKind::Voltage));
        if !is_said && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Lists the columns that hold data and were not read.
    pub(super) fn leave_unused(&mut self, channels: impl IntoIterator<Item = Channel>) {
        let channels: Vec<_> = channels.into_iter().filter(|it| it.has_data).collect();
        let rest = match channels.len() {
            0 => return,
            1..=MOST_LISTED => "",
            _ => "; the analysis as JSON lists them all",
        };
        self.choose(format!("Not used: {}{rest}", list(&channels)));
        self.unused.extend(channels);
    }

    /// The number and the name of each column that was not read.
    pub fn unused_columns(&self) -> impl Iterator<Item = (usize, &str)> {
        (self.unused.iter()).map(|channel| (channel.index + 1, channel.name.as_str()))
    }

    pub fn worded(&self, spelling: &dyn Spelling) -> WordedNotes {
        let worded = |notes: &[Note]| notes.iter().map(|note| note.worded(spelling)).collect();
        WordedNotes {
            choices: worded(&self.choices),
            warnings: worded(&self.warnings),
        }
    }
}

impl Note {
    fn worded(&self, spelling: &dyn Spelling) -> String {
        use OptionName::*;
        let name = |option| spelling.name(option);
        match self {
            Self::Plain(text) => text.clone(),
            Self::UnitAssumed { kind, channels } => format!(
                "{channels}, taken to be in {} (else use {})",
                kind.unit(),
                name(kind.scale_option())
            ),
            Self::CodePage(page) => format!(
                "Text: in {page}, by its bytes (else use {})",
                name(Encoding)
            ),
            Self::NoVoltages(candidates) => {
                let effect = "so the fundamental current is taken to be in phase with the mains.";
                match candidates.is_empty() {
                    true => format!("The record has no voltages, {effect}"),
                    false => format!(
                        "The result uses no voltages, {effect} If the mains are among {candidates}, \
                         name them with {}.",
                        name(Voltages)
                    ),
                }
            }
            Self::Secondary(kind) => format!(
                "The {kind}s are secondary values, and the record gives no ratio. Give the \
                 transformer's with {}.",
                name(kind.scale_option())
            ),
            Self::LowVoltages {
                volts,
                is_secondary,
            } => format!(
                "The voltages are {} V to neutral, which looks like {}. If so, give its ratio with {}.",
                significant(*volts, 3),
                if *is_secondary {
                    "a transformer's secondary side"
                } else {
                    "a probe's output"
                },
                name(VoltageScale)
            ),
            Self::LikeLineVoltages { volts, lag } => format!(
                "The voltages are read as {} V to neutral, but that is usual between the lines{}. If \
                 they are line to line, give {}.",
                significant(*volts, 3),
                lag.map_or(String::new(), |lag| format!(
                    ", where the current's lag of {lag:.0}° would be {:.0}°",
                    lag - 30.0
                )),
                spelling.setting(LineVoltages, "")
            ),
            Self::LikePhaseVoltages(volts) => format!(
                "The voltages are read as {} V between the lines, but that is usual to neutral. If \
                 they are to neutral, leave out {}.",
                significant(*volts, 3),
                name(LineVoltages)
            ),
            Self::UnusualLag {
                degrees,
                is_negative,
            } => format!(
                "The current {} the voltage by {:.0}°{}, which is rare in a load. If the probes are \
                 on other phases than the voltages, name them in their true order with {}.",
                if *degrees > 0.0 { "lags" } else { "leads" },
                degrees.abs(),
                if *is_negative {
                    " and the active power is negative"
                } else {
                    ""
                },
                name(Currents)
            ),
            Self::ChannelFiles(files) => format!(
                "Other channels of this capture are in {files}. To use them, name them with {} and {}.",
                name(Currents),
                name(Voltages)
            ),
            Self::UnreadSheets(sheets) => format!(
                "There are tables that could not be read on {sheets}. Picking one with {} shows why.",
                name(Sheet)
            ),
            Self::PercentAssumed => format!(
                "The log's orders have no unit, and are taken as % of the fundamental. If they are \
                 amperes, give {}.",
                spelling.setting(Amplitudes, "rms")
            ),
            Self::Unless(sentence, option, value) => format!(
                "{sentence} (else use {})",
                if value.is_empty() {
                    name(*option)
                } else {
                    spelling.setting(*option, value)
                }
            ),
            Self::UnusualFrequency(frequency) => format!(
                "{frequency:.1} Hz is an unusual mains frequency. Check the times, and {} if it \
                 is given.",
                name(SampleRate)
            ),
            Self::Unsteady { time, is_gap } => format!(
                "The record has {} after {} s, so only one steady stretch is analysed. Choose \
                 another with {} and {}.",
                if *is_gap { "a gap" } else { "a sudden change" },
                significant(*time, 3),
                name(Start),
                name(Periods)
            ),
            Self::InvertedProbe { phase } => format!(
                "The current of phase {} looks inverted, as from a reversed probe. If so, give {}.",
                ["a", "b", "c"][*phase],
                spelling.setting(CurrentScale, ["-1,1,1", "1,-1,1", "1,1,-1"][*phase])
            ),
            Self::SwappedProbes => format!(
                "The currents turn the other way than the voltages. If two probes are swapped, \
                 name the channels in their true order with {}.",
                name(Currents)
            ),
            Self::NegativePower => format!(
                "The active power is negative: the site generates, or the probes point at the \
                 mains. In the second case give {}.",
                spelling.setting(CurrentScale, "-1")
            ),
            Self::UnbalancedVoltages(unbalance) => format!(
                "The voltages are {unbalance:.0} % unbalanced. Check {} and {}.",
                name(Voltages),
                name(VoltageScale)
            ),
            Self::Unscaled {
                missing,
                fundamental,
            } => format!(
                "Currents are shown for a fundamental of {fundamental} A peak, but {}.",
                missing.worded(spelling)
            ),
        }
    }
}

impl From<String> for Note {
    fn from(text: String) -> Self {
        Self::Plain(text)
    }
}

impl From<&str> for Note {
    fn from(text: &str) -> Self {
        Self::Plain(text.to_owned())
    }
}

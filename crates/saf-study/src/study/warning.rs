//! What makes a run's figures doubtful, each with its cause and remedy.

use std::fmt::{self, Display, Formatter};

use fmi_host::importer::master::LoggedWarning;
use saf_measure::rounding::significant;
use serde::{Serialize, Serializer};

use crate::scenario::metering::{BankLoading, BranchLoading};
use crate::scenario::quantity::with_prefix;

const MEND_FIRST: &str = "mend the instability first";

#[derive(Clone)]
pub enum Warning {
    /// From reading the scenario and its record.
    Input(String),
    Logged {
        first: LoggedWarning,
        is_repeated: bool,
    },
    CoarseStep {
        resolved_order: usize,
    },
    /// The step misses a switched current's ripple.
    UnseenRipple {
        longest_step: f64,
    },
    BankOverloaded {
        bank: BankLoading,
        is_detuned: bool,
        is_unstable: bool,
    },
    TransformerOverloaded(BranchLoading),
    /// Of the generators on the bus with this name.
    GeneratorOverloaded {
        bus: String,
        percent: f64,
    },
    /// `is_held` is false if a generator there should hold it.
    VoltageOffNominal {
        bus: String,
        percent: f64,
        is_held: bool,
    },
    /// The coupling point carries nothing, so a generator's bus takes its place.
    JudgedElsewhere {
        pcc: String,
        bus: String,
    },
    /// Of the further filter with this name.
    OfFilter(String, Box<Warning>),
    /// The drive with this name, and what its reactor and choke are worth in %.
    NeedsReactor {
        drive: String,
        percent: f64,
    },
    /// The bank with this name has no reactor, and a sensor on the load's side sees it late.
    SensedBank(String),
    /// At the end of the run.
    OrdersDropped {
        count: f64,
    },
    /// The bus voltage's total distortion without and with the filter, in %.
    WorseVoltage {
        without: f64,
        with: f64,
        cause: VoltageCause,
    },
    /// An order that was not chosen, and the mains current at it without and with the filter, in A rms.
    OrderGrows {
        order: usize,
        frequency: f64,
        without: f64,
        with: f64,
    },
    RatioContradicted {
        declared: f64,
        of_grid: f64,
    },
    UnconfirmedLimits(String),
    /// Why the run without the filter did not reach its end.
    NoComparison(String),
    /// `oscillation` is the largest.
    Oscillates {
        oscillation: Oscillation,
        times: Times,
        suspects: Vec<Suspect>,
    },
    Trips {
        trips: Trips,
        suspects: Vec<Suspect>,
    },
    EnabledTooLate {
        time: f64,
    },
    StillPrecharging,
    NeverStarts,
    Saturates {
        saturation: Saturation,
        /// When it does so with no event to cause it. `None` stands for the end of the run.
        times: Option<Times>,
        is_unstable: bool,
    },
    /// The distortion of each current where it is worst, in A rms.
    WorseThanNoFilter {
        load: f64,
        mains: f64,
        times: Times,
        suspects: Vec<Suspect>,
        is_unstable: bool,
    },
}

/// Stretches of a run.
#[derive(Clone, Default)]
pub struct Times {
    /// The start and the end of the first ones, in s.
    pub listed: Vec<[f64; 2]>,
    pub more: usize,
}

/// Why the bus voltage is more distorted with the filter.
#[derive(Clone)]
pub enum VoltageCause {
    Instability,
    /// Most of what is added lies at the harmonic orders, and at this one above all.
    Order {
        order: usize,
        is_chosen: bool,
        suspects: Vec<Suspect>,
    },
    /// Most of it lies between the orders or above them.
    Bridge {
        is_switched: bool,
        has_lcl: bool,
    },
}

#[derive(Clone, Copy)]
pub struct Oscillation {
    /// In Hz.
    pub frequency: f64,
    /// Of the filter current from one period to the next, in A rms.
    pub change: f64,
    pub trend: Trend,
}

/// Rates are positive, in 1/s.
#[derive(Clone, Copy)]
pub enum Trend {
    Sustained,
    Growing { rate: f64 },
    Decaying { rate: f64 },
}

#[derive(Clone, Copy, Default)]
pub struct Trips {
    pub count: usize,
    /// Whether they come of the filter itself, and not of an event.
    pub is_unstable: bool,
    pub first_time: f64,
    /// `None` if the filter is off at the end.
    pub restart_time: Option<f64>,
}

/// Over some periods, with the limits that were reached.
#[derive(Clone, Copy)]
pub struct Saturation {
    pub periods: usize,
    pub percent: f64,
    pub voltage: bool,
    pub current: bool,
    pub link: bool,
    /// Then the current may also be limited in the neutral.
    pub has_neutral: bool,
}

/// A likely cause of instability or of growth. Loads and banks go by their names.
#[derive(Clone)]
pub enum Suspect {
    Mistuned {
        key: &'static str,
        unit: &'static str,
        built: f64,
        tuned: f64,
    },
    OwnGain(&'static str),
    FixedGains,
    ChapterDesign,
    GridImpedance,
    ResonantGrid,
    PlainBank(String),
    SensedBank(String),
    BareDrive(String),
    LongStep,
}

impl Oscillation {
    pub fn is_unstable(&self) -> bool {
        !matches!(self.trend, Trend::Decaying { .. })
    }
}

impl Warning {
    /// One warning for each kind of message.
    pub fn of_log(log: Vec<LoggedWarning>) -> Vec<Self> {
        let mut warnings: Vec<Self> = Vec::new();
        for first in log {
            let new = Self::Logged {
                first,
                is_repeated: false,
            };
            match warnings.iter_mut().find(|old| old.kind() == new.kind()) {
                Some(Self::Logged { is_repeated, .. }) => *is_repeated = true,
                _ => warnings.push(new),
            }
        }
        warnings
    }

    /// Whether the filter has no steady state, which fails the run.
    pub fn is_unstable(&self) -> bool {
        match self {
            Self::Oscillates { oscillation, .. } => oscillation.is_unstable(),
            Self::Trips { trips, .. } => trips.is_unstable,
            Self::OfFilter(_, warning) => warning.is_unstable(),
            _ => false,
        }
    }

    /// The same for warnings that differ only in their figures.
    pub fn kind(&self) -> String {
        let without_figures = |text: &str| text.replace(|c: char| !c.is_alphabetic(), "");
        match self {
            Self::Input(text) => without_figures(text),
            Self::Logged { first, .. } => {
                without_figures(&first.model) + &without_figures(&first.text)
            }
            Self::CoarseStep { .. } => "coarse step".into(),
            Self::UnseenRipple { .. } => "unseen ripple".into(),
            Self::BankOverloaded { bank, .. } => format!("overloads {}", bank.name),
            Self::TransformerOverloaded(it) => format!("overloads {}", it.name),
            Self::GeneratorOverloaded { bus, .. } => format!("overloads the generator at {bus}"),
            Self::VoltageOffNominal { bus, .. } => format!("voltage at {bus}"),
            Self::JudgedElsewhere { .. } => "judged elsewhere".into(),
            Self::OfFilter(name, warning) => format!("{name} {}", warning.kind()),
            Self::NeedsReactor { .. } => "needs a reactor".into(),
            Self::SensedBank(_) => "senses a bank".into(),
            Self::OrdersDropped { .. } => "orders dropped".into(),
            Self::WorseVoltage { .. } => "worse voltage".into(),
            Self::OrderGrows { .. } => "order grows".into(),
            Self::RatioContradicted { .. } => "ratio contradicted".into(),
            Self::UnconfirmedLimits(_) => "unconfirmed limits".into(),
            Self::NoComparison(_) => "no comparison".into(),
            Self::Oscillates { .. } if self.is_unstable() => "oscillates".into(),
            Self::Oscillates { .. } => "rings".into(),
            Self::Trips { .. } if self.is_unstable() => "trips, unstable".into(),
            Self::Trips { .. } => "trips".into(),
            Self::EnabledTooLate { .. } => "enabled too late".into(),
            Self::StillPrecharging => "still precharging".into(),
            Self::NeverStarts => "never starts".into(),
            Self::Saturates { times: Some(_), .. } => "saturates without cause".into(),
            Self::Saturates {
                is_unstable: true, ..
            } => "saturates, unstable".into(),
            Self::Saturates { .. } => "saturates".into(),
            Self::WorseThanNoFilter { .. } => "worse than no filter".into(),
        }
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Input(text) => f.write_str(text),
            Self::Logged { first, is_repeated } => {
                let again = if *is_repeated { " The same happens again later." } else { "" };
                write!(f, "{}: {}{again}", first.model, first.text)
            }
            Self::CoarseStep { resolved_order } => write!(
                f,
                "the step resolves orders only up to {resolved_order}, so THD leaves out the higher ones; shorten `step`"
            ),
            Self::UnseenRipple { longest_step } => write!(
                f,
                "the step meets the PWM ripple at too few places, so the currents' rms, peak and total distortion miss some of it; shorten `step` to {} or less",
                with_prefix(significant(*longest_step, 3), "s")
            ),
            Self::BankOverloaded { bank: BankLoading { name, current_rms, percent, .. }, is_detuned, is_unstable } => write!(
                f,
                "the capacitor bank \"{name}\" is overloaded: it carries {} A rms, {percent:.0} % of its rated current; {}",
                significant(*current_rms, 3),
                match is_detuned {
                    _ if *is_unstable => MEND_FIRST,
                    true => "its reactor tunes it too near an order on the bus, so change its `detuning_percent`",
                    false => "detune it, or move its resonance away from the loads' orders",
                }
            ),
            Self::TransformerOverloaded(it) => write!(
                f,
                "the transformer{} is overloaded: {} A rms with a harmonic loss factor of {:.1} heat it as {:.0} % of its rating would; raise its `rating`, or lighten its load",
                if it.name == it.table { String::new() } else { format!(" {:?}", it.name) },
                significant(it.current_rms, 3),
                it.harmonic_loss_factor.unwrap_or(1.0),
                it.thermal_loading_percent.unwrap_or(f64::NAN)
            ),
            Self::GeneratorOverloaded { bus, percent } => write!(
                f,
                "the generator on the bus {bus:?} is overloaded: it carries {percent:.0} % of its rated current; raise its `rating`, or shed load"
            ),
            Self::VoltageOffNominal { bus, percent, is_held: true } => write!(
                f,
                "the bus {bus:?} is at {percent:.0} % of its nominal voltage, where real motors stall and drives trip; check the sizes and the units of the loads and of what feeds them"
            ),
            Self::VoltageOffNominal { bus, percent, .. } => write!(
                f,
                "the generator does not hold the bus {bus:?}, which is at {percent:.1} % of its nominal voltage; lengthen `duration` to let it settle, or raise its `rating`"
            ),
            Self::JudgedElsewhere { pcc, bus } => write!(
                f,
                "at the end the site runs on a generator, and the coupling point {pcc:?} carries nothing, so the voltage and the limits are those of the bus {bus:?}"
            ),
            Self::OfFilter(name, warning) => write!(f, "{name:?}: {warning}"),
            Self::NeedsReactor { drive, percent } => write!(
                f,
                "the drive \"{drive}\" needs a reactor: it has {percent:.1} %, so only the grid smooths its current, and it draws ever sharper pulses as the filter cleans the bus. Give it a `reactor_percent` of 3 or more, which costs less than a larger filter"
            ),
            Self::SensedBank(bank) => write!(
                f,
                "the sensor sees the plain bank \"{bank}\" with a lag, which can feed a high order for seconds before it shows. Set its `sensed` to 0, give it a `detuning_percent`, or set `mains_side_sensor` to 1"
            ),
            Self::OrdersDropped { count } => write!(
                f,
                "at the end the filter leaves {count} of its orders alone, since they oscillated; the figures change when it tries them again. Lengthen `duration`, or take them out of `harmonics`"
            ),
            Self::WorseVoltage { without, with, cause } => write!(
                f,
                "the bus voltage is more distorted with the filter than without: {with:.1} % against {without:.1} %, counting what THD leaves out{cause}"
            ),
            Self::OrderGrows { order, frequency, without, with } => write!(
                f,
                "order {order} ({frequency:.0} Hz) was not chosen, and grows: the mains carry {} A rms of it, against {} A with no filter. Add it to `harmonics`",
                significant(*with, 3),
                beside(*without, *with)
            ),
            Self::RatioContradicted { declared, of_grid } => write!(
                f,
                "`short_circuit_ratio` is {declared}, but the grid's impedance and the demand current give {}. The limits are those for the declared ratio; if that is wrong, take it out",
                significant(*of_grid, 4)
            ),
            Self::UnconfirmedLimits(caveat) => f.write_str(caveat),
            Self::NoComparison(cause) => write!(f, "the run without the filter gave no result: {cause}"),
            Self::Oscillates { oscillation, times, suspects } => {
                let (frequency, change) = (significant(oscillation.frequency, 3), significant(oscillation.change, 2));
                match oscillation.trend {
                    Trend::Sustained => write!(f, "the filter is unstable: its current oscillates near {frequency} Hz"),
                    Trend::Growing { rate } => write!(
                        f,
                        "the filter is unstable: its current oscillates near {frequency} Hz, and the oscillation doubles every {} s",
                        doubling_time(rate)
                    ),
                    Trend::Decaying { rate } => write!(
                        f,
                        "the filter has not settled: an oscillation near {frequency} Hz takes {} s to halve",
                        doubling_time(rate)
                    ),
                }?;
                write!(
                    f,
                    ". It shows {times}, and changes the current by up to {change} A rms from one period to the next, which THD does not show in full"
                )?;
                if !oscillation.is_unstable() {
                    f.write_str("; lengthen `duration`")?;
                }
                write_remedies(f, suspects)
            }
            Self::Trips { trips, suspects } => {
                let time = significant(trips.first_time, 4);
                f.write_str(match trips.is_unstable {
                    true => "the filter is unstable: it trips",
                    false => "the filter trips",
                })?;
                match trips.count {
                    1 => write!(f, " at {time} s"),
                    count => write!(f, " {count} times, first at {time} s"),
                }?;
                match trips.restart_time {
                    _ if self.is_unstable() => write_remedies(f, suspects),
                    Some(time) => write!(f, ", and runs again from {} s; it compensates nothing while it is off", significant(time, 4)),
                    None => f.write_str(
                        ", and is still off at the end; remove the cause that the FMU gives, or lengthen `duration` to see it restart",
                    ),
                }
            }
            Self::EnabledTooLate { time } => write!(
                f,
                "the filter never starts, since `enable_time` is {time} s; lower it or lengthen `duration`"
            ),
            Self::StillPrecharging => f.write_str(
                "the filter never starts, since its DC link is still charging at the end; raise `v_dc_start`, lower `precharge_resistance` or lengthen `duration`",
            ),
            Self::NeverStarts => f.write_str(
                "the filter never starts. If no other warning gives the cause, it lacks a few periods of mains near the `mains_amplitude` and `mains_frequency` that it is tuned for; check those and `duration`",
            ),
            Self::Saturates { saturation, times, is_unstable } => {
                let Saturation { periods, percent, .. } = saturation;
                match times {
                    Some(times) => write!(f, "the filter saturates {times} with no event to cause it, for up to {percent:.0} % of the time"),
                    None => write!(f, "the filter saturates in each of the last {periods} periods, for {percent:.0} % of the time"),
                }?;
                if *is_unstable {
                    return write!(f, "; {MEND_FIRST}");
                }
                let remedies = [
                    (saturation.voltage, "The bridge lacks voltage: raise `v_dc_min` and `v_dc_max`, or lower `inductance`"),
                    (saturation.current, "The current is at its limit: raise `current_limit`"),
                    (saturation.current && saturation.has_neutral, "If the neutral's is, raise `neutral_current_limit`"),
                    (saturation.link, "The DC link reaches the edge of its band: raise `capacitance`, or widen the band"),
                ];
                let mut reached = remedies.iter().filter(|(is_reached, _)| *is_reached);
                reached.try_for_each(|(_, remedy)| write!(f, ". {remedy}"))
            }
            Self::WorseThanNoFilter { load, mains, times, suspects, is_unstable } => {
                write!(
                    f,
                    "the result is worse than with no filter {times}: the mains carry up to {} A rms of distortion, while the load draws {} A",
                    significant(*mains, 3),
                    beside(*load, *mains),
                )?;
                if *is_unstable {
                    return write!(f, "; {MEND_FIRST}");
                }
                f.write_str("; add the orders that grow to `harmonics`, or raise `sample_rate`")?;
                write_suspects(f, suspects)
            }
        }
    }
}

impl Display for Times {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let count = self.listed.len() + self.more.min(1);
        let joint = |place: usize| match place {
            0 => "from ",
            _ if place + 1 == count => " and ",
            _ => ", ",
        };
        for (place, stretch) in self.listed.iter().enumerate() {
            // A stretch is known to about a period, in a run of any length.
            let [from, to] = stretch.map(|time| (100.0 * time).round() / 100.0);
            write!(f, "{}{from} to {to} s", joint(place))?;
        }
        match self.more {
            0 => Ok(()),
            1 => f.write_str(" and once more"),
            more => write!(f, " and {more} more times"),
        }
    }
}

impl Display for VoltageCause {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Instability => write!(f, "; {MEND_FIRST}"),
            Self::Order { order, is_chosen, suspects } => {
                write!(f, ". Order {order} grows most")?;
                f.write_str(match is_chosen {
                    true => ". If the mains bring it, the site absorbed some of it before; try it out of `harmonics`",
                    false => ": add it to `harmonics`",
                })?;
                write_suspects(f, suspects)
            }
            Self::Bridge { is_switched, has_lcl } => f.write_str(match (is_switched, has_lcl) {
                (true, false) => ". That is the bridge's ripple, which an LCL filter (`ripple_capacitance`) or a higher `inductance` lowers",
                (true, true) => ". That is the ripple which the LCL filter lets through: raise `ripple_capacitance`, `coupling_inductance` or `inductance`",
                (false, false) => ". It lies between the orders or above them, where the filter raises what the loads draw: lower `decay_rate`, or raise `sample_rate`. `saf tune` shows the growth",
                (false, true) => ". It lies between the orders or above them, where the LCL filter's capacitor may resonate with the grid: raise `damping_resistance`, or lower `decay_rate`. `saf tune` shows the growth",
            }),
        }
    }
}

impl Serialize for Warning {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A current as it is shown beside a larger one, against which it may be mere rounding.
fn beside(current: f64, larger: f64) -> f64 {
    significant(
        if current < 1e-4 * larger {
            0.0
        } else {
            current
        },
        3,
    )
}

fn doubling_time(rate: f64) -> f64 {
    significant(std::f64::consts::LN_2 / rate, 2)
}

fn write_remedies(f: &mut Formatter, suspects: &[Suspect]) -> fmt::Result {
    if suspects.is_empty() {
        return f.write_str(". Shorten `step`, choose fewer `harmonics`, or raise `inductance`, `capacitance` or `current_limit`");
    }
    write_suspects(f, suspects)
}

fn write_suspects(f: &mut Formatter, suspects: &[Suspect]) -> fmt::Result {
    suspects.iter().try_for_each(|suspect| match *suspect {
        Suspect::Mistuned { key, unit, built, tuned } => write!(
            f,
            ". The controller is tuned for {} and the plant has {}: bring `{key}` in [control] nearer to the plant's",
            with_prefix(tuned, unit),
            with_prefix(built, unit)
        ),
        Suspect::OwnGain(key) => write!(f, ". `{key}` is not the design's own: try 0"),
        Suspect::LongStep => f.write_str(". The controller sees its inputs late: shorten `step`"),
        Suspect::FixedGains => f.write_str(". The gains are those for stiff mains: set `learn_gains` to 1"),
        Suspect::ChapterDesign => f.write_str(". The chapter's design assumes stiff mains: set `chapter_design` to 0"),
        Suspect::PlainBank(ref name) => write!(
            f,
            ". The capacitor bank \"{name}\" resonates with the grid: give it a `detuning_percent` such as 7"
        ),
        Suspect::SensedBank(ref name) => write!(
            f,
            ". The sensor sees the capacitor bank \"{name}\": keep it out with `sensed = 0`"
        ),
        Suspect::BareDrive(ref name) => write!(
            f,
            ". The drive \"{name}\" takes up the filter's current: give it a `reactor_percent` or more `line_inductance`"
        ),
        Suspect::ResonantGrid => f.write_str(
            ". The grid may resonate there, as its scan would show: detune its capacitor banks, or leave the orders near that frequency out of `harmonics`",
        ),
        Suspect::GridImpedance => f.write_str(
            ". The grid impedance feeds the filter's current back: choose fewer `harmonics`, or lower `decay_rate`",
        ),
    })
}

//! Telling a spectrum table from a waveform, and finding its columns.

use crate::channels::Channel;
use crate::fault::{MissingScale, OptionFault};
use crate::options::{Amplitudes, Options};
use crate::selection::find_channel;
use crate::sets::{self, Set};
use crate::spelling::OptionName;
use crate::table::Table;
use crate::units::{Quantity, Unit};
use crate::vocabulary::{self, is_among, mentions, words};

const SIZE_WORDS: [&str; 14] = [
    "percent*", "pct", "amp*", "mag*", "curr*", "strom*", "rms", "irms", "peak", "value", "level",
    "i", "ih", "pu",
];

/// The columns of a spectrum table.
pub struct Columns {
    pub(super) all: Vec<Channel>,
    /// At least one of these two.
    pub(super) order: Option<Channel>,
    pub(super) frequency: Option<Channel>,
    pub(super) sequence: Option<Channel>,
    pub(super) current: Phasors,
    /// Only with angles, and beside a current with angles.
    pub(super) voltage: Option<Phasors>,
}

/// One column for all phases, or one for each.
pub struct Phasors {
    pub sizes: Vec<Channel>,
    /// As many, or none.
    pub angles: Vec<Channel>,
}

impl Columns {
    /// The columns, if the table is a spectrum and not a waveform.
    pub fn find(table: &Table, options: &Options) -> Option<Result<Self, OptionFault>> {
        if options.time.is_some() || options.sample_rate.is_some() {
            return None;
        }
        let bare = bare_header(table);
        table.headers.iter().chain(&bare).find_map(|all| {
            let named = |words: &[&str]| {
                all.iter()
                    .find(|c| mentions(&c.name, words) && c.unit.is_none())
            };
            let order = named(&["order*"])
                .or(named(vocabulary::ORDER))
                .or(named(&["n"]));
            let frequency = all.iter().find(|c| {
                c.factor_as(Quantity::Frequency).is_some() || mentions(&c.name, &["freq*"])
            });
            let numbers = table.first_numbers(order.or(frequency)?.index);
            let steps = || numbers.windows(2).map(|pair| pair[1] - pair[0]);
            // A waveform may have a column with the measured frequency, or a counter called n.
            let fits = match order {
                Some(order) => !mentions(&order.name, &["n"]) || numbers.len() <= 101,
                None => steps().all(|step| step.abs() > 1.0),
            };
            // With times, it lists the orders again for each.
            let has_times = all
                .iter()
                .any(|c| mentions(&c.name, &["t", "time*", "zeit*"]));
            let is_listed = order.is_some()
                && numbers.iter().all(|it| it.fract() == 0.0)
                && steps().any(|step| step < 0.0);
            let (order, frequency) = (order.cloned(), frequency.cloned());
            (fits && (!has_times || is_listed))
                .then(|| Self::beside(all, order, frequency, options))
        })
    }

    fn beside(
        all: &[Channel],
        order: Option<Channel>,
        frequency: Option<Channel>,
        options: &Options,
    ) -> Result<Self, OptionFault> {
        let is_key = |c: &Channel| {
            order
                .iter()
                .chain(&frequency)
                .any(|key| key.index == c.index)
        };
        let others = |wanted: &dyn Fn(&Channel) -> bool| -> Vec<_> {
            all.iter()
                .filter(|c| !is_key(c) && wanted(c))
                .cloned()
                .collect()
        };
        let mut candidates = others(&|c| is_size(c) && !is_angle(c) && !is_voltage(c));
        if !candidates.iter().all(is_ratio) {
            candidates.retain(|column| !is_ratio(column));
        }
        let sizes = match &options.currents[..] {
            [] => one_or_phases(candidates.clone()),
            names => Some(named(all, names, OptionName::Currents)?),
        };
        let sizes = sizes
            .filter(|sizes| matches!(sizes.len(), 1 | 3))
            .ok_or_else(|| OptionFault::UnclearSizes {
                all: all.to_vec(),
                missing: candidates
                    .first()
                    .and_then(|column| missing_scale(column, options)),
            })?;
        let angles = others(&|c| {
            is_angle(c) && !is_voltage(c) && sizes.iter().all(|size| size.index != c.index)
        });
        let current = Phasors::of(sizes, angles)?;

        let sizes = match &options.voltages[..] {
            _ if options.ignores_voltages() => None,
            [] => one_or_phases(others(&|c| is_voltage(c) && !is_angle(c) && !is_ratio(c))),
            names => Some(named(all, names, OptionName::Voltages)?),
        };
        let voltage = sizes
            .and_then(|sizes| Phasors::of(sizes, others(&|c| is_voltage(c) && is_angle(c))).ok());
        let has_angles = |it: &Phasors| matches!(it.angles.len(), 1 | 3);
        Ok(Self {
            sequence: others(&|c| mentions(&c.name, &["seq*"])).into_iter().next(),
            all: all.to_vec(),
            voltage: voltage.filter(|voltage| has_angles(voltage) && has_angles(&current)),
            order,
            frequency,
            current,
        })
    }

    /// Whether the sizes are peak or rms values, if the table says so.
    pub(super) fn stated_amplitudes(&self) -> Option<Amplitudes> {
        // An OpenDSS monitor, which is in rms values, is known by these names.
        let is_monitor = ["Freq", "Harmonic", "IAngle1"]
            .iter()
            .all(|name| self.all.iter().any(|c| c.name.eq_ignore_ascii_case(name)));
        amplitudes_of(&self.current.sizes[0]).or(is_monitor.then_some(Amplitudes::Rms))
    }
}

impl Phasors {
    fn of(sizes: Vec<Channel>, angles: Vec<Channel>) -> Result<Self, OptionFault> {
        let following =
            |size: &Channel| angles.iter().find(|it| it.index == size.index + 1).cloned();
        let angles = match angles.len() {
            0 => angles,
            count if count == sizes.len() => one_or_phases(angles.clone()).unwrap_or(angles),
            // A neutral's or another load's columns stand beside them.
            count => (sizes.iter().map(following).collect::<Option<_>>())
                .filter(|_| count > sizes.len())
                .ok_or(OptionFault::UnmatchedAngles {
                    angles: angles.clone(),
                })?,
        };
        Ok(Self { sizes, angles })
    }
}

/// Names for OpenDSS's spectrum files, which have order, percent and degrees without a header.
fn bare_header(table: &Table) -> Option<Vec<Channel>> {
    let (orders, sizes) = (table.first_numbers(0), table.first_numbers(1));
    let has_fundamental = orders.iter().zip(&sizes).any(|pair| pair == (&1.0, &100.0));
    let is_bare =
        table.headers.len() == 1 && matches!(table.data_columns()[..], [0, 1] | [0, 1, 2]);
    let names = ["order", "percent", "degrees"]
        .iter()
        .zip(table.data_columns());
    let columns = names.map(|(name, index)| Channel::new(index, name, ""));
    (is_bare && has_fundamental && sizes.iter().all(|size| *size >= 0.0)).then(|| columns.collect())
}

fn named(
    all: &[Channel],
    names: &[String],
    option: OptionName,
) -> Result<Vec<Channel>, OptionFault> {
    names
        .iter()
        .map(|name| find_channel(all, name, option).cloned())
        .collect()
}

/// The only column, or the three phases in their order. Of Min, Avg and Max, it takes the average.
fn one_or_phases(mut columns: Vec<Channel>) -> Option<Vec<Channel>> {
    let is_average = |column: &Channel| mentions(&column.name, vocabulary::AVERAGE);
    let is_extreme = |it: &Channel| {
        mentions(&it.name, vocabulary::MINIMUM) || mentions(&it.name, vocabulary::MAXIMUM)
    };
    if columns.iter().any(is_average) {
        columns.retain(|column| !is_extreme(column));
    }
    let mut sets = sets::find(&columns);
    sets.retain(names_phases);
    match &sets[..] {
        [set] => Some(
            set.channels()
                .map(|member| columns[member].clone())
                .collect(),
        ),
        _ => (columns.len() == 1).then_some(columns),
    }
}

/// Whether the labels are those of phases, and not of "Drive 1" or "Case A".
fn names_phases(set: &Set) -> bool {
    let before = words(&set.before);
    let lists = [
        &SIZE_WORDS,
        vocabulary::PHASE,
        vocabulary::CURRENT,
        vocabulary::VOLTAGE,
        vocabulary::ANGLE,
    ];
    let is_quantity = |word: &String| {
        word.len() <= 2
            || is_among(word, &["vrms", "urms"])
            || lists.iter().any(|list| is_among(word, list))
    };
    let has_symbol = before.first().is_some_and(|word| word == "i") && set.label != "1";
    !set.line_to_line && (has_symbol || before.last().is_none_or(is_quantity))
}

fn quantity(column: &Channel) -> Option<Quantity> {
    column.quantity(&column.without_label().0)
}

fn is_voltage(column: &Channel) -> bool {
    let is_symbol = |word: &String| {
        is_among(
            word,
            &[
                "vang*", "uang*", "v", "u", "v1", "v2", "v3", "va", "vb", "vc",
            ],
        )
    };
    match quantity(column) {
        Some(Quantity::Angle) | None => {
            mentions(&column.name, vocabulary::VOLTAGE)
                || words(&column.name).first().is_some_and(is_symbol)
        }
        other => other == Some(Quantity::Voltage),
    }
}

fn is_size(column: &Channel) -> bool {
    mentions(&column.name, &SIZE_WORDS)
        || is_ratio(column)
        || quantity(column) == Some(Quantity::Current)
}

fn is_angle(column: &Channel) -> bool {
    quantity(column) == Some(Quantity::Angle)
        || mentions(&column.name, vocabulary::ANGLE)
        || mentions(&column.name, &["phase*", "phi*"])
            && !is_size(column)
            && quantity(column) != Some(Quantity::Voltage)
}

pub fn is_ratio(column: &Channel) -> bool {
    let named = Unit::parse(&column.name).is_some_and(|unit| unit.quantity == Quantity::Ratio);
    // "50% load (A)" is in amperes.
    let has_sign =
        column.name.contains('%') && !column.name.contains("(A") && !column.name.contains("[A");
    named
        || has_sign
        || column.factor_as(Quantity::Ratio).is_some()
        || mentions(&column.name, vocabulary::PERCENT)
}

fn amplitudes_of(column: &Channel) -> Option<Amplitudes> {
    let label = format!("{} {}", column.name, column.unit_text).to_lowercase();
    match label.contains("rms") || label.contains("eff") {
        true => Some(Amplitudes::Rms),
        false => mentions(&label, &["peak", "pk", "apk", "apeak", "amplitude*"])
            .then_some(Amplitudes::Peak),
    }
}

fn missing_scale(column: &Channel, options: &Options) -> Option<MissingScale> {
    match (
        options.fundamental,
        options.amplitudes.or(amplitudes_of(column)),
    ) {
        (None, _) if is_ratio(column) => Some(MissingScale::Fundamental),
        (None, None) => Some(MissingScale::RmsOrPeak),
        _ => None,
    }
}

//! Telling a log from other tables, and choosing the series to read.

use super::calendar::{Calendar, usual_step};
use super::names::{Role, Scale};
use super::series::{self, Series, companion};
use crate::channels::{Channel, ChannelKind};
use crate::fault::OptionFault;
use crate::options::Options;
use crate::table::Table;
use crate::vocabulary::{self, mentions};

/// Rows that are this many seconds apart are no samples of a waveform.
const SLOW: f64 = 0.1;
/// The names stand within a few lines of the data, and a log has thousands to take apart.
const READINGS_TRIED: usize = 8;

/// A table's header, read as a log's.
pub struct Header {
    pub columns: Vec<Channel>,
    pub series: Vec<Series>,
    pub calendar: Calendar,
}

/// The series of a current or of a voltage.
#[derive(Default)]
pub struct Group<'a> {
    pub orders: Option<&'a Series>,
    /// The fundamental or the rms.
    pub base: Option<&'a Series>,
    pub thd: Option<&'a Series>,
    pub angles: Option<&'a Series>,
}

pub struct Chosen<'a> {
    pub current: Group<'a>,
    pub voltage: Group<'a>,
    pub cosine: Option<&'a Series>,
    pub frequency: Option<&'a Series>,
}

impl Header {
    /// The first reading that has harmonics, or else currents or voltages. `place` is the table's
    /// among those of the log.
    pub fn of(table: &Table, place: usize, options: &Options) -> Result<Self, OptionFault> {
        let worth = |all: &[Series]| {
            let ranks = all
                .iter()
                .map(|it| (it.is_harmonics(), it.label.kind.is_some()));
            ranks.max().unwrap_or_default()
        };
        let (mut columns, mut series) = (&table.headers[0], Vec::new());
        for reading in table.headers.iter().take(READINGS_TRIED) {
            let found = Series::all_of(reading, place);
            if worth(&found) > worth(&series) {
                (columns, series) = (reading, found);
            }
            if worth(&series) == (true, true) {
                break;
            }
        }
        Ok(Self {
            calendar: Calendar::find(table, columns, options)?,
            columns: columns.clone(),
            series,
        })
    }

    /// Whether the table has a row for each interval, and a column for each order of a current.
    pub fn has_harmonics(&self, table: &Table) -> bool {
        let may_be_current = |it: &&Series| it.label.kind != Some(ChannelKind::Voltage);
        let harmonics = self
            .series
            .iter()
            .filter(|it| it.is_harmonics())
            .filter(may_be_current);
        let is_order = |it: &Channel| {
            mentions(&it.name, vocabulary::ORDER)
                && !it.name.contains(char::is_numeric)
                && it.has_data
        };
        let is_fast = self
            .step(table)
            .is_some_and(|step| step > 0.0 && step < SLOW);
        let has_order_column =
            matches!(self.calendar, Calendar::Absent) && self.columns.iter().any(is_order);
        let is_whole = |it: &&Series| {
            (it.label.role, it.label.kind) == (Role::Rms, Some(ChannelKind::Current))
        };
        let mut wholes = self
            .series
            .iter()
            .filter(is_whole)
            .filter(|it| it.label.others.is_empty());
        let has_samples = wholes.any(|it| !are_sizes(table, [it].into_iter()));
        are_sizes(table, harmonics) && !has_samples && !is_fast && !has_order_column
    }

    /// Whether the table has a row for each interval, with currents or voltages.
    pub fn has_levels(&self, table: &Table) -> bool {
        let levels = self
            .series
            .iter()
            .filter(|it| it.label.kind.is_some() && it.label.role != Role::Angles);
        self.step(table).is_some_and(|step| step >= SLOW) && are_sizes(table, levels)
    }

    fn step(&self, table: &Table) -> Option<f64> {
        let stamps = table.map_first_rows(|row| self.calendar.read(row).ok());
        usual_step(&self.calendar.times(&stamps)).filter(|_| !self.calendar.columns().is_empty())
    }
}

/// Whether there are columns, and most of them are never negative as a waveform's are.
fn are_sizes<'a>(table: &Table, series: impl Iterator<Item = &'a Series>) -> bool {
    let columns: Vec<_> = series.flat_map(|it| it.columns.values()).take(60).collect();
    let is_signed = |it: &&&Channel| table.first_numbers(it.index).iter().any(|it| *it < 0.0);
    3 * columns.iter().filter(is_signed).count() < columns.len()
}

impl<'a> Chosen<'a> {
    /// `columns` are those of the first table, which has the `orders` of the current.
    pub fn beside(
        orders: &'a Series,
        all: &'a [Series],
        columns: &[Channel],
        options: &Options,
    ) -> Result<Self, OptionFault> {
        let voltages = all
            .iter()
            .filter(|it| it.label.kind == Some(ChannelKind::Voltage));
        let voltage = match options.voltages.first() {
            _ if options.ignores_voltages() => Group::default(),
            Some(name) => {
                let named = series::named(voltages, columns, name, ChannelKind::Voltage)?;
                Group::of(ChannelKind::Voltage, named, all)
            }
            None => Group::of(ChannelKind::Voltage, orders, all),
        };
        Ok(Self {
            current: Group::of(ChannelKind::Current, orders, all),
            voltage: if voltage.base.is_some() {
                voltage
            } else {
                Group::default()
            },
            cosine: companion(all, orders, |it| it.label.role == Role::Cosine),
            frequency: companion(all, orders, |it| it.label.role == Role::Frequency),
        })
    }

    pub fn series(&self) -> Vec<&'a Series> {
        let of = |group: &Group<'a>| [group.orders, group.base, group.thd, group.angles];
        let all = [
            of(&self.current),
            of(&self.voltage),
            [self.cosine, self.frequency, None, None],
        ];
        all.as_flattened().iter().flatten().copied().collect()
    }
}

impl<'a> Group<'a> {
    /// Those that go with `main`, which is one of them if it is of this kind.
    pub fn of(kind: ChannelKind, main: &'a Series, all: &'a [Series]) -> Self {
        let is_own = main.label.kind.unwrap_or(ChannelKind::Current) == kind;
        let find = |fits: &dyn Fn(&Series) -> bool| match is_own && fits(main) {
            true => Some(main),
            false => companion(all, main, |it| it.label.kind == Some(kind) && fits(it)),
        };
        let base = find(&Series::is_base);
        // A line voltage has other harmonics than a phase's.
        let is_alike =
            |it: &Series| base.is_none_or(|base| base.label.line_to_line == it.label.line_to_line);
        let orders = find(&|it| it.is_harmonics() && is_alike(it));
        let is_unstated = orders.is_some_and(|it| it.label.scale == Scale::Unstated);
        Self {
            orders,
            base: base.or(orders.filter(|it| is_unstated && it.has_order(1))),
            thd: find(&|it| it.label.role == Role::Thd && is_alike(it)).filter(|_| is_unstated),
            angles: find(&|it| it.label.role == Role::Angles && is_alike(it)),
        }
    }
}

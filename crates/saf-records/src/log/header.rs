//! Telling a log from other tables.

use super::calendar::{Calendar, usual_step};
use super::names::Role;
use super::series::Series;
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

/// What a table with a row for each interval has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    /// Currents or voltages.
    Levels,
    /// A column for each order of a current.
    Harmonics,
}

impl Content {
    /// `None` if it is no log.
    pub fn of(table: &Table, options: &Options) -> Option<Self> {
        let header = Header::of(table, options)
            .ok()
            .filter(|_| options.sample_rate.is_none())?;
        match header.has_harmonics(table) {
            true => Some(Self::Harmonics),
            false => header.has_levels(table).then_some(Self::Levels),
        }
    }
}

impl Header {
    /// The first reading that has harmonics, or else currents or voltages.
    pub fn of(table: &Table, options: &Options) -> Result<Self, OptionFault> {
        let worth = |all: &[Series]| {
            let ranks = all
                .iter()
                .map(|it| (it.is_harmonics(), it.label.kind.is_some()));
            ranks.max().unwrap_or_default()
        };
        let (mut columns, mut series) = (&table.headers[0], Vec::new());
        for reading in table.headers.iter().take(READINGS_TRIED) {
            let found = Series::all_of(&[(reading, false)]);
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

    /// Whether the table may add to a log: it holds no samples.
    pub fn may_join(&self, table: &Table) -> bool {
        let mut levels = self.levels().peekable();
        !self.is_fast(table) && (levels.peek().is_none() || are_sizes(table, levels))
    }

    /// Those of the first rows, in seconds.
    pub fn first_times(&self, table: &Table) -> Vec<f64> {
        let stamps = table.map_first_rows(|row| self.calendar.read(row).ok());
        let times = self.calendar.times(&stamps, 0);
        // A fault is reported when all rows are read.
        times.unwrap_or_else(|_| self.calendar.without_dates(&stamps))
    }

    fn has_harmonics(&self, table: &Table) -> bool {
        let harmonics = self
            .series
            .iter()
            .filter(|it| it.is_harmonics())
            .filter(|it| it.may_be_current());
        let is_order = |it: &Channel| {
            mentions(&it.name, vocabulary::ORDER)
                && !it.name.contains(char::is_numeric)
                && it.has_data
        };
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
        are_sizes(table, harmonics) && !has_samples && !self.is_fast(table) && !has_order_column
    }

    fn has_levels(&self, table: &Table) -> bool {
        self.step(table).is_some_and(|step| step >= SLOW) && are_sizes(table, self.levels())
    }

    fn levels(&self) -> impl Iterator<Item = &Series> {
        self.series
            .iter()
            .filter(|it| it.label.kind.is_some() && it.label.role != Role::Angles)
    }

    fn is_fast(&self, table: &Table) -> bool {
        self.step(table)
            .is_some_and(|step| step > 0.0 && step < SLOW)
    }

    fn step(&self, table: &Table) -> Option<f64> {
        usual_step(&self.first_times(table)).filter(|_| self.calendar.has_times())
    }
}

/// Whether there are columns, and most of them are never negative as a waveform's are.
fn are_sizes<'a>(table: &Table, series: impl Iterator<Item = &'a Series>) -> bool {
    let columns: Vec<_> = series.flat_map(|it| it.columns.values()).take(60).collect();
    let is_signed = |it: &&&Channel| table.first_numbers(it.index).iter().any(|it| *it < 0.0);
    3 * columns.iter().filter(is_signed).count() < columns.len()
}

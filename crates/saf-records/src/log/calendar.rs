//! The times of a log's rows.

use super::dates::{self, Written};
use crate::channels::Channel;
use crate::fault::{Fault, FileFault, OptionFault, Place};
use crate::options::Options;
use crate::selection::find_channel;
use crate::spelling::OptionName;
use crate::table::{Row, Table, clock};
use crate::units::{Quantity, Unit};
use crate::vocabulary::{self, mentions};

const DAY: f64 = 86_400.0;
const HOUR: f64 = 3600.0;

/// The columns that tell when a row was logged.
pub enum Calendar {
    Stamps {
        date: Option<Channel>,
        time: Channel,
    },
    /// With the unit in seconds.
    Numbers(Channel, f64),
    Absent,
}

pub struct Stamp {
    /// As the log has it.
    pub text: String,
    line: u64,
    date: Option<Written>,
    /// Since that date's midnight, in UTC if the log gives its offset.
    seconds: f64,
    /// Whether its hour could be that of either half of the day.
    may_lack_half: bool,
}

impl Calendar {
    pub fn find(
        table: &Table,
        columns: &[Channel],
        options: &Options,
    ) -> Result<Self, OptionFault> {
        let named = options
            .time
            .as_ref()
            .map(|name| find_channel(columns, name, OptionName::Time));
        let candidates = named.transpose()?.map_or(columns, std::slice::from_ref);
        let holds = |column: &Channel, test: &dyn Fn(&str) -> bool| {
            table.first_cells(column.index).take(3).any(test)
        };
        let clocks = || {
            candidates
                .iter()
                .filter(|it| holds(it, &|cell| clock::time_of_day(cell).is_some()))
        };
        let turns = |column: &&Channel| {
            let mut times = table
                .first_cells(column.index)
                .filter_map(|cell| Some(clock::time_of_day(cell)?.seconds));
            let first = times.next();
            times.any(|time| Some(time) != first)
        };
        let date = columns
            .iter()
            .find(|it| holds(it, &|cell| date_in(cell).is_some()));
        if let Some(time) = clocks().find(turns).or(clocks().next_back()).or(date) {
            let own_date = holds(time, &|cell| date_in(cell).is_some());
            let date = date.filter(|_| !own_date).cloned();
            return Ok(Self::Stamps {
                date,
                time: time.clone(),
            });
        }
        let numbers = candidates.iter().find_map(|column| {
            let numbers = table.first_numbers(column.index);
            let stated = column
                .unit
                .or(Unit::parse(&column.name))
                .filter(|it| it.quantity == Quantity::Time);
            let is_time = stated.is_some()
                || options.time.is_some()
                || mentions(&column.name, vocabulary::TIME)
                || mentions(&column.name, &["dat*"]);
            let by_size = match *numbers.first()? {
                // A spreadsheet's date numbers, and Unix times.
                30e3..60e3 if numbers.iter().any(|it| it.fract() != 0.0) => Some(DAY),
                1e9..3e9 => Some(1.0),
                1e12..3e12 => Some(1e-3),
                _ => None,
            };
            let unit = options
                .time_unit
                .map(|it| it.seconds())
                .or(stated.map(|it| it.factor))
                .or(by_size)?;
            (is_time && table.varies(column.index)).then(|| Self::Numbers(column.clone(), unit))
        });
        Ok(numbers.unwrap_or(Self::Absent))
    }

    pub fn columns(&self) -> Vec<&Channel> {
        match self {
            Self::Stamps { date, time } => date.iter().chain([time]).collect(),
            Self::Numbers(column, _) => vec![column],
            Self::Absent => Vec::new(),
        }
    }

    pub fn has_times(&self) -> bool {
        !matches!(self, Self::Absent)
    }

    pub fn read(&self, row: &Row) -> Result<Stamp, Fault> {
        let (text, date, seconds, may_lack_half) = match self {
            Self::Absent => (format!("line {}", row.line), None, row.line as f64, false),
            Self::Numbers(column, unit) => {
                let text = format!("{} = {}", column.name, row.text(column.index));
                (text, None, unit * row.number(column)?, false)
            }
            Self::Stamps { date, time } => {
                let cell = row.text(time.index);
                let day = date
                    .as_ref()
                    .map_or(String::new(), |it| without_clock(row.text(it.index)));
                let date = date_in(if day.is_empty() { cell } else { &day });
                let (seconds, may_lack_half) = match clock::time_of_day(cell) {
                    Some(it) if date.is_none() || it.seconds <= DAY => (
                        it.seconds - it.offset().unwrap_or(0.0),
                        !it.names_its_half && (HOUR..13.0 * HOUR).contains(&it.seconds),
                    ),
                    // Spreadsheets write midnight as the date alone.
                    None if date_in(cell).is_some() => (0.0, false),
                    _ => {
                        let (cell, column) = (cell.to_owned(), time.to_string());
                        return Err(FileFault::NotATime { cell, column }.into());
                    }
                };
                (format!("{day} {cell}"), date, seconds, may_lack_half)
            }
        };
        let letters = text.trim().chars().filter(|it| !it.is_control());
        Ok(Stamp {
            text: letters.take(60).collect(),
            line: row.line,
            date,
            seconds,
            may_lack_half,
        })
    }

    /// In seconds from some origin, which is the same for tables with the same dates. `preferred` is as in [`dates::times`].
    pub fn times(&self, stamps: &[Stamp], preferred: usize) -> Result<Vec<f64>, Fault> {
        let at = |stamp: &Stamp, fault: fn(String) -> FileFault| {
            Place::Line(stamp.line).has(fault(stamp.text.clone()))
        };
        let falls_back = |pair: &&[Stamp]| {
            pair[0].date == pair[1].date && pair[0].seconds - pair[1].seconds > 11.0 * HOUR
        };
        if let Some(pair) = stamps
            .windows(2)
            .find(falls_back)
            .filter(|_| stamps.iter().all(|it| it.may_lack_half))
        {
            return Err(at(&pair[1], FileFault::TwelveHours));
        }
        // Some logs give the date only where it changes.
        let mut last = stamps.first().and_then(|it| it.date);
        let dated = stamps.iter().map(|it| {
            last = last.map(|last| it.date.unwrap_or(last));
            Some((last?, it.seconds))
        });
        let times = dated
            .collect::<Option<Vec<_>>>()
            .and_then(|it| dates::times(&it, preferred));
        let Some(times) = times else {
            return Ok(self.without_dates(stamps));
        };
        let times = times.into_iter().zip(stamps);
        times
            .map(|(time, stamp)| time.ok_or_else(|| at(stamp, FileFault::NoSuchDate)))
            .collect()
    }

    /// A clock that passes midnight starts another day.
    pub fn without_dates(&self, stamps: &[Stamp]) -> Vec<f64> {
        let wraps = matches!(self, Self::Stamps { .. });
        let (mut days, mut last) = (0.0, f64::MIN);
        let time = |stamp: &Stamp| {
            days += f64::from(wraps && stamp.seconds < last - DAY / 2.0);
            last = stamp.seconds;
            days * DAY + stamp.seconds
        };
        stamps.iter().map(time).collect()
    }
}

/// The usual time from one row to the next.
pub fn usual_step(times: &[f64]) -> Option<f64> {
    let mut steps: Vec<_> = times
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).abs())
        .collect();
    steps.sort_unstable_by(f64::total_cmp);
    steps.get(steps.len().checked_sub(1)? / 2).copied()
}

fn without_clock(cell: &str) -> String {
    clock::time_of_day(cell).map_or(cell.to_owned(), |it| it.date())
}

fn date_in(cell: &str) -> Option<Written> {
    // 1.234,5 and 1.5e-3 are three numbers too.
    let is_number = cell.contains(',') && cell.contains('.') && !cell.contains(':')
        || cell.parse::<f64>().is_ok();
    dates::written(&without_clock(cell)).filter(|_| !is_number)
}

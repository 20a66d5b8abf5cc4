//! The times of a log's rows.
//!
//! `01/02/2020` is ambiguous, but a log is not: of the orders of day, month and year that give
//! valid dates, the true one makes the rows follow each other most closely.

use jiff::civil::Date;

use crate::channels::Channel;
use crate::fault::{Fault, FileFault, OptionFault};
use crate::options::Options;
use crate::selection::find_channel;
use crate::spelling::OptionName;
use crate::table::{Row, Table, clock};
use crate::units::{Quantity, Unit};
use crate::vocabulary::{self, is_among, mentions, words};

const DAY: f64 = 86_400.0;
const MONTHS: [&[&str]; 12] = [
    &["jan*", "ene*", "gen*"],
    &["feb*", "fév*", "fev*"],
    &["mar*", "mär*", "mrz"],
    &["apr*", "avr*", "abr*"],
    &["may*", "mai*", "mag*"],
    &["jun*", "juin", "giu*"],
    &["jul*", "juil*", "lug*"],
    &["aug*", "aoû*", "ago*"],
    &["sep*", "set*"],
    &["oct*", "okt*", "out*", "ott*"],
    &["nov*"],
    &["dec*", "déc*", "dez*", "dic*"],
];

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
    date: Option<[i64; 3]>,
    /// Since that date's midnight.
    seconds: f64,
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
                .filter_map(|cell| Some(clock::time_of_day(cell)?.1));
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

    pub fn read(&self, row: &Row) -> Result<Stamp, Fault> {
        let (text, date, seconds) = match self {
            Self::Absent => (format!("line {}", row.line), None, row.line as f64),
            Self::Numbers(column, unit) => {
                let text = format!("{} = {}", column.name, row.text(column.index));
                (text, None, unit * row.number(column)?)
            }
            Self::Stamps { date, time } => {
                let cell = row.text(time.index);
                let day = date
                    .as_ref()
                    .map_or("", |column| without_clock(row.text(column.index)));
                let text = format!("{day} {cell}").trim().to_owned();
                let date = date_in(if day.is_empty() { cell } else { day });
                // Spreadsheets write midnight as the date alone.
                let seconds = clock::time_of_day(cell)
                    .map(|it| it.1)
                    .or(date_in(cell).map(|_| 0.0));
                let (cell, column) = (cell.to_owned(), time.to_string());
                (
                    text,
                    date,
                    seconds.ok_or(FileFault::NotATime { cell, column })?,
                )
            }
        };
        let text = text
            .chars()
            .filter(|it| !it.is_control())
            .take(60)
            .collect();
        Ok(Stamp {
            text,
            date,
            seconds,
        })
    }

    /// In seconds from some origin, which is the same for tables with the same dates.
    pub fn times(&self, stamps: &[Stamp]) -> Vec<f64> {
        let by_dates = |order: [usize; 3]| -> Option<Vec<f64>> {
            let time = |it: &Stamp| {
                Some(midnight(order.map(|at| it.date.unwrap_or_default()[at]))? + it.seconds)
            };
            stamps.iter().map(time).collect()
        };
        let path = |times: &Vec<f64>| {
            times
                .windows(2)
                .map(|pair| (pair[1] - pair[0]).abs())
                .sum::<f64>()
        };
        let readings = [[2, 1, 0], [2, 0, 1], [0, 1, 2]]
            .into_iter()
            .filter_map(by_dates);
        readings
            .min_by(|a, b| path(a).total_cmp(&path(b)))
            .unwrap_or_else(|| {
                let wraps = matches!(self, Self::Stamps { .. });
                let (mut days, mut last) = (0.0, f64::MIN);
                let time = |stamp: &Stamp| {
                    days += f64::from(wraps && stamp.seconds < last - DAY / 2.0);
                    last = stamp.seconds;
                    days * DAY + stamp.seconds
                };
                stamps.iter().map(time).collect()
            })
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

fn without_clock(cell: &str) -> &str {
    clock::time_of_day(cell).map_or(cell, |(date, _)| date.trim())
}

/// A date's three numbers as they are written, but with a named month in the middle.
fn date_in(cell: &str) -> Option<[i64; 3]> {
    let words = words(without_clock(cell).trim_end_matches('T'));
    let digits = words
        .iter()
        .flat_map(|word| word.split(|it: char| !it.is_ascii_digit()));
    let numbers: Vec<i64> = digits.filter_map(|it| it.parse().ok()).collect();
    let month = || {
        (1..)
            .zip(MONTHS)
            .find(|(_, names)| words.iter().any(|word| is_among(word, names)))
    };
    // 1.234,5 and 1.5e-3 are three numbers too.
    let is_number = cell.contains(',') && cell.contains('.') && !cell.contains(':')
        || cell.parse::<f64>().is_ok();
    let date = match numbers[..] {
        _ if is_number => return None,
        [first, second, third] => [first, second, third],
        [first, third] => [first, month()?.0, third],
        _ => return None,
    };
    date.iter().all(|part| *part < 10_000).then_some(date)
}

/// Seconds since some origin. Two digits of a year mean 20xx, and Thai years count from 543 BC.
fn midnight([year, month, day]: [i64; 3]) -> Option<f64> {
    let year = match year {
        0..100 => year + 2000,
        2400.. => year - 543,
        _ => year,
    };
    let date = Date::new(
        year.try_into().ok()?,
        month.try_into().ok()?,
        day.try_into().ok()?,
    );
    Some(date.ok()?.duration_since(Date::ZERO).as_secs_f64())
}

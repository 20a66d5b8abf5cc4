//! Dates whose order of day, month and year is not stated.
//!
//! `01/02/2020` is ambiguous, but a log is not: the true order makes its rows follow each other most closely.

use std::cmp::Reverse;

use jiff::civil::Date;

use crate::vocabulary::{is_among, words};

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

/// A date's three numbers as they are written, but with a named month in the middle.
pub type Written = [i64; 3];
/// The places of the year, the month and the day among them.
type Order = [usize; 3];

const DAY_FIRST: Order = [2, 1, 0];
const MONTH_FIRST: Order = [2, 0, 1];
const YEAR_FIRST: Order = [0, 1, 2];
/// A spreadsheet that expects the other order swaps day and month where it can, and leaves the rest as text.
const SWAPPED: Order = [0, 2, 1];

pub const PLAIN_ORDERS: usize = 3;

pub fn written(text: &str) -> Option<Written> {
    let words = words(text);
    let digits = words
        .iter()
        .flat_map(|word| word.split(|it: char| !it.is_ascii_digit()));
    let numbers: Vec<i64> = digits.filter_map(|it| it.parse().ok()).collect();
    // The last one, since "mar." before it is a Tuesday.
    let month = || {
        words
            .iter()
            .rev()
            .find_map(|word| MONTHS.iter().position(|names| is_among(word, names)))
    };
    let date = match numbers[..] {
        [first, second, third] => [first, second, third],
        [first, third] => [first, 1 + month()? as i64, third],
        _ => return None,
    };
    date.iter().all(|part| *part < 10_000).then_some(date)
}

/// For each date and its seconds after midnight, the seconds since some origin, if the date exists. `None` if none does.
/// Of orders that fit alike, as all do for one day, the `preferred` is taken: a place among [`PLAIN_ORDERS`].
pub fn times(stamps: &[(Written, f64)], preferred: usize) -> Option<Vec<Option<f64>>> {
    let starts_with_year = |date: &Written| date[0] > 99;
    let count = stamps.iter().filter(|it| starts_with_year(&it.0)).count();
    let is_mixed = (1..stamps.len()).contains(&count);
    let read = |(short, long): (Order, Order)| {
        let time = |(date, seconds): &(Written, f64)| {
            let order = if starts_with_year(date) { long } else { short };
            Some(midnight(order.map(|at| date[at]))? + seconds)
        };
        Vec::from_iter(stamps.iter().map(time))
    };
    let rank = |times: &Vec<Option<f64>>| {
        let steps = || {
            times
                .windows(2)
                .filter_map(|pair| Some((pair[1]? - pair[0]?).abs()))
        };
        let close = steps().filter(|it| *it <= DAY).count();
        (
            Reverse(close),
            Reverse(times.iter().flatten().count()),
            steps().sum::<f64>() as u64,
        )
    };
    let mut readings = [
        (DAY_FIRST, YEAR_FIRST),
        (MONTH_FIRST, YEAR_FIRST),
        (YEAR_FIRST, YEAR_FIRST),
        (DAY_FIRST, SWAPPED),
        (MONTH_FIRST, SWAPPED),
    ];
    readings.swap(0, preferred);
    let tried = readings
        .into_iter()
        .filter(|it| is_mixed || it.1 != SWAPPED);
    tried
        .map(read)
        .min_by_key(rank)
        .filter(|it| it.iter().any(Option::is_some))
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

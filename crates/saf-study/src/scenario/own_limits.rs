//! A user's own limits: `[limits]` in a scenario, or the same as a CSV file.

use std::ops::RangeInclusive;
use std::path::Path;

use saf_measure::standard::OwnLimits;
use saf_measure::{HIGHEST_ORDER, OrderLimits};
use saf_records::text;
use toml::{Table, Value};

use super::error::{Result, ScenarioError};
use super::section::Section;

pub const KEY: &str = "limits";
/// The tables of limits, each with its unit.
const COLUMNS: [(&str, &str); 3] = [
    ("current", "A"),
    ("current_percent", "%"),
    ("voltage_percent", "%"),
];
const RANGE: RangeInclusive<f64> = 1e-6..=1e6;
const MOST_BYTES: usize = 1 << 16;
const ORDERS: &str = "give an order from 2 to 50, a range such as 11-16, or total";

/// What a heading may consist of. Any other word could change its meaning, as "peak" or "measured" do.
const ORDER_WORDS: [&str; 6] = ["order", "orders", "harmonic", "harmonics", "h", "n"];
const LIMIT_WORDS: &str =
    "current voltage harmonic limit limits max maximum rms percent in of the demand fundamental";
const AMPERES: [&str; 4] = ["a", "amps", "amperes", "arms"];

/// No limit on anything.
pub fn none() -> OwnLimits {
    OwnLimits {
        name: "Own limits".into(),
        current: OrderLimits::NONE,
        current_percent: OrderLimits::NONE,
        voltage_percent: OrderLimits::NONE,
    }
}

fn columns(limits: &mut OwnLimits) -> [&mut OrderLimits; 3] {
    [
        &mut limits.current,
        &mut limits.current_percent,
        &mut limits.voltage_percent,
    ]
}

/// Sets the limit of the `orders`, and returns false if the word names none. A second limit on an order holds too.
fn set(limits: &mut OrderLimits, orders: &str, limit: f64) -> bool {
    let orders = orders.trim().to_lowercase();
    let (first, last) = orders.split_once(['-', '–']).unwrap_or((&orders, &orders));
    let order = |word: &str| {
        word.trim()
            .parse::<f64>()
            .ok()
            .filter(|it| it.fract() == 0.0)
    };
    let own = match order(first).zip(order(last)) {
        Some((first, last)) if 2.0 <= first && first <= last && last <= HIGHEST_ORDER as f64 => {
            OrderLimits::new(None, |it| {
                (first..=last).contains(&(it as f64)).then_some(limit)
            })
        }
        _ if ["total", "thd", "tdd"].contains(&&*orders) => OrderLimits::new(Some(limit), |_| None),
        _ => return false,
    };
    *limits = limits.and(&own);
    true
}

pub(super) fn read(section: &Section) -> Result<OwnLimits> {
    section.allow_only(&[&COLUMNS.map(|it| it.0)[..], &["name", "demand_current"]].concat())?;
    let mut limits = none();
    for (own, (key, unit)) in columns(&mut limits).into_iter().zip(COLUMNS) {
        let column = section.section(key)?;
        for orders in column.table.keys() {
            let limit = column.number(orders, unit, RANGE)?.unwrap_or_default();
            if !set(own, orders, limit) {
                return Err(column.fault(orders, format!("{orders:?} names no order; {ORDERS}")));
            }
        }
    }
    if limits == none() {
        let cause = "[limits] has none; give such as current_percent = { 5 = 4, total = 5 }";
        return Err(section.fault("", cause));
    }
    limits.name = section
        .label("name")?
        .filter(|it| !it.is_empty())
        .unwrap_or(limits.name);
    Ok(limits)
}

/// As [`read`] takes it.
pub fn table(limits: &OwnLimits) -> Table {
    let mut table = Table::from_iter([("name".into(), limits.name.clone().into())]);
    for (own, (key, _)) in columns(&mut limits.clone()).into_iter().zip(COLUMNS) {
        let orders = own
            .of_orders()
            .map(|(order, it)| (order.to_string(), it.into()));
        let column =
            Table::from_iter(orders.chain(own.total.map(|it| ("total".into(), it.into()))));
        table.extend((!column.is_empty()).then_some((key.into(), Value::Table(column))));
    }
    table
}

/// A row for each order, under headings such as `order, current (A), current (%), voltage (%)`.
pub fn read_file(path: &Path) -> Result<OwnLimits> {
    let fault = |line: Option<usize>, cause: String| ScenarioError::Invalid {
        place: path.display().to_string()
            + &line.map_or(String::new(), |it| format!(", line {it}")),
        cause,
    };
    let text = text::read_to_string(path, MOST_BYTES).map_err(|it| fault(None, it.to_string()))?;
    let mut rows = saf_records::small_table(&text, |cells| {
        cells.iter().skip(1).any(|it| column_of(it).is_some())
    });
    let headings = "no headings found; start with a line such as: order,current (A),voltage (%)";
    let (line, headings) = rows.next().ok_or_else(|| fault(None, headings.into()))?;
    let kinds = Vec::from_iter(headings.iter().map(|it| column_of(it)));
    for (place, (heading, kind)) in headings.iter().zip(&kinds).enumerate() {
        let cause = match kind {
            _ if place == 0
                && !words(heading)
                    .iter()
                    .all(|it| ORDER_WORDS.contains(&it.as_str())) =>
            {
                "is not the order, which must come first"
            }
            Some(None) => "has no unit that fits; write current (A), current (%) or voltage (%)",
            Some(_) if kinds[..place].contains(kind) => {
                "is a second column of its kind; keep the one with the limits"
            }
            _ => continue,
        };
        return Err(fault(Some(line), format!("{heading:?} {cause}")));
    }
    let mut limits = none();
    for (line, cells) in rows {
        if cells.iter().skip(headings.len()).any(|it| !it.is_empty()) {
            return Err(fault(
                Some(line),
                "this row has more cells than there are headings; write decimals with a point"
                    .into(),
            ));
        }
        for ((cell, heading), kind) in cells.iter().zip(&headings).zip(&kinds).skip(1) {
            let number = saf_records::number_in(cell);
            if kind.is_none() && number.is_some() {
                let cause = format!(
                    "the column {heading:?} holds numbers of no known kind; head it current (A), current (%) or voltage (%), or take it out"
                );
                return Err(fault(Some(line), cause));
            }
            let Some(column) = kind.flatten().filter(|_| !["", "-", "–"].contains(cell)) else {
                continue;
            };
            let unit = cell.trim_start_matches(|c: char| !c.is_alphabetic() && c != '%');
            let limit =
                number.filter(|it| RANGE.contains(it) && ["", COLUMNS[column].1].contains(&unit));
            let limit = limit.ok_or_else(|| {
                fault(
                    Some(line),
                    format!("{cell:?} is no limit; give a number above 0 in the column's unit, or leave the cell empty"),
                )
            })?;
            if !set(columns(&mut limits)[column], cells[0], limit) {
                return Err(fault(
                    Some(line),
                    format!("{:?} names no order; {ORDERS}", cells[0]),
                ));
            }
        }
    }
    if limits == none() {
        return Err(fault(
            None,
            "it has no limit; add a row for each order".into(),
        ));
    }
    limits.name = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(char::is_control, " ");
    Ok(limits)
}

fn words(heading: &str) -> Vec<String> {
    let heading = heading.to_lowercase().replace('%', " percent ");
    heading
        .split(|c: char| !c.is_alphabetic())
        .filter(|it| !it.is_empty())
        .map(String::from)
        .collect()
}

/// Its place among the [`COLUMNS`]. `Some(None)` is one of limits whose unit is unclear.
fn column_of(heading: &str) -> Option<Option<usize>> {
    let words = words(heading);
    let has = |any: &[&str]| words.iter().any(|it| any.contains(&it.as_str()));
    let (is_percent, is_amperes) = (has(&["percent"]), has(&AMPERES));
    let is_plain = words.iter().all(|it| {
        LIMIT_WORDS
            .split(' ')
            .chain(AMPERES)
            .any(|known| known == it)
    });
    match (has(&["current"]), has(&["voltage"])) {
        (true, false) => {
            Some((is_plain && is_percent != is_amperes).then_some(usize::from(is_percent)))
        }
        (false, true) => Some((is_plain && is_percent).then_some(2)),
        _ => None,
    }
}

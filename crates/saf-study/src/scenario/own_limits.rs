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
    let is_vague = |it: &&&str| column_of(it) == Some(None);
    if let Some(heading) = headings.iter().skip(1).find(is_vague) {
        let cause = format!(
            "{heading:?} has no unit that fits; write current (A), current (%) or voltage (%)"
        );
        return Err(fault(Some(line), cause));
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
        for (cell, heading) in cells.iter().zip(&headings).skip(1) {
            let Some(column) = column_of(heading)
                .flatten()
                .filter(|_| !["", "-", "–"].contains(cell))
            else {
                continue;
            };
            let limit = saf_records::number_in(cell).filter(|it| RANGE.contains(it));
            let limit = limit.ok_or_else(|| {
                fault(
                    Some(line),
                    format!("{cell:?} is no limit; give a number above 0, or leave the cell empty"),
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

/// Its place among the [`COLUMNS`]. `Some(None)` is one of limits whose unit is unclear.
fn column_of(heading: &str) -> Option<Option<usize>> {
    let heading = heading.to_lowercase().replace('%', " percent ");
    let has = |words: &[&str]| {
        heading
            .split(|c: char| !c.is_alphabetic())
            .any(|it| words.contains(&it))
    };
    let (is_percent, is_amperes) = (has(&["percent"]), has(&["a", "amps", "amperes", "arms"]));
    match (has(&["current"]), has(&["voltage"])) {
        (true, false) => Some((is_percent != is_amperes).then_some(usize::from(is_percent))),
        (false, true) => Some(is_percent.then_some(2)),
        _ => None,
    }
}

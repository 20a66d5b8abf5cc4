//! A user's own limits as a CSV file, with a row for each order.

use std::path::Path;

use saf_measure::standard::OwnLimits;
use saf_records::text;

use super::error::{Result, ScenarioError};
use super::own_limits::{COLUMNS, ORDERS, RANGE, columns, none, set};

const MOST_BYTES: usize = 1 << 16;
const HEADINGS: &str = "current (A), current (%) or voltage (%)";
/// What a heading may consist of. Any other word could change its meaning, as "peak" or "measured" do.
const ORDER_WORDS: [&str; 5] = ["order", "orders", "harmonic", "harmonics", "h"];
const LIMIT_WORDS: &str =
    "current voltage harmonic limit limits max maximum rms percent in of the demand fundamental";
const AMPERES: [&str; 4] = ["a", "amps", "amperes", "arms"];

pub fn read(path: &Path) -> Result<OwnLimits> {
    let fault = |line: Option<usize>, cause: String| ScenarioError::Invalid {
        place: path.display().to_string()
            + &line.map_or(String::new(), |it| format!(", line {it}")),
        cause,
    };
    let text = text::read_to_string(path, MOST_BYTES).map_err(|it| fault(None, it.to_string()))?;
    let mut rows = saf_records::small_table(&text, |cells| {
        cells.len() > 1 && cells.iter().any(|it| is_order(it))
    });
    let none_found = "no headings found; start with a line such as: order,current (A),voltage (%)";
    let (line, headings) = rows.next().ok_or_else(|| fault(None, none_found.into()))?;
    check(&headings).map_err(|cause| fault(Some(line), cause))?;
    let mut limits = none();
    for (line, cells) in rows {
        add_row(&mut limits, &headings, &cells).map_err(|cause| fault(Some(line), cause))?;
    }
    if limits == none() {
        return Err(fault(
            None,
            format!("it has no limit; give one for each order under {HEADINGS}"),
        ));
    }
    limits.name = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(char::is_control, " ");
    Ok(limits)
}

fn check(headings: &[&str]) -> std::result::Result<(), String> {
    let kinds = Vec::from_iter(headings.iter().map(|it| column_of(it)));
    for (place, (heading, kind)) in headings.iter().zip(&kinds).enumerate() {
        match kind {
            Some(None) => {
                return Err(format!(
                    "{heading:?} has no unit that fits; write {HEADINGS}"
                ));
            }
            Some(_) if kinds[..place].contains(kind) => {
                return Err(format!(
                    "{heading:?} is a second column of its kind; keep the one with the limits"
                ));
            }
            _ => {}
        }
    }
    Ok(())
}

fn add_row(
    limits: &mut OwnLimits,
    headings: &[&str],
    cells: &[&str],
) -> std::result::Result<(), String> {
    if cells.iter().skip(headings.len()).any(|it| !it.is_empty()) {
        return Err(
            "this row has more cells than there are headings; write decimals with a point".into(),
        );
    }
    let of_order = headings.iter().position(|it| is_order(it)).unwrap_or(0);
    let orders = cells.get(of_order).copied().unwrap_or_default();
    for (place, (cell, heading)) in cells.iter().zip(headings).enumerate() {
        let (number, column) = (saf_records::number_in(cell), column_of(heading).flatten());
        if column.is_none() && number.is_some() && place != of_order {
            return Err(format!(
                "the column {heading:?} holds numbers of no known kind; head it {HEADINGS}, or take it out"
            ));
        }
        let Some(column) = column.filter(|_| !["", "-", "–"].contains(cell)) else {
            continue;
        };
        let unit = cell
            .rsplit(|c: char| c.is_ascii_digit())
            .next()
            .unwrap_or_default()
            .trim();
        let limit =
            number.filter(|it| RANGE.contains(it) && ["", COLUMNS[column].1].contains(&unit));
        let limit = limit.ok_or_else(|| format!("{cell:?} is no limit; give a number above 0 in the column's unit, or leave the cell empty"))?;
        if !set(columns(limits)[column], orders, limit) {
            return Err(format!("{orders:?} names no order; {ORDERS}"));
        }
    }
    Ok(())
}

fn is_order(heading: &str) -> bool {
    let words = words(heading);
    !words.is_empty() && words.iter().all(|it| ORDER_WORDS.contains(&it.as_str()))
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

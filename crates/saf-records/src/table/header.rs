//! Column names and units from the lines above a table's data.

use super::cells;
use crate::channels::Channel;
use crate::limits::MOST_COLUMNS;
use crate::units::Unit;
use crate::vocabulary::mentions;

/// The ways to name the columns, the likeliest first. The last one has only their numbers.
pub fn readings(lines: &[String], separator: u8, width: usize) -> Vec<Vec<Channel>> {
    let rows: Vec<_> = lines.iter().map(|line| row_of(line, separator)).collect();
    let filled = |row: &[String]| row.iter().filter(|cell| !cell.is_empty()).count();
    let is_units = |row: &[String]| {
        let row = &row[..row.len().min(width)];
        let is_of_times = row
            .first()
            .is_some_and(|label| mentions(label, &["horizontal", "hunit"]));
        let units = row.iter().filter(|cell| Unit::parse(cell).is_some());
        // A row such as "t, A, B, C" names phases.
        2 * units.count() >= filled(row).max(1)
            && !row.iter().any(|cell| cell == "B")
            && !is_of_times
    };
    let units = rows
        .iter()
        .rfind(|row| 2 * row.len() >= width && is_units(row));
    let columns = |names: Vec<String>| {
        let column = |index: usize| {
            let name = names.get(index).map_or("", String::as_str);
            let unit = units.and_then(|units| units.get(index));
            Channel::new(index, name, unit.map_or("", String::as_str))
        };
        (0..width.max(names.len()).min(MOST_COLUMNS))
            .map(column)
            .collect()
    };

    let mut readings = Vec::new();
    for (index, row) in rows.iter().enumerate().rev() {
        if filled(row) < width.min(2) || 2 * filled(row) < width.min(8) || Some(row) == units {
            continue;
        }
        // Yokogawa has further settings between the names and the data.
        match row[0].eq_ignore_ascii_case("tracename") {
            true => readings.insert(0, columns(row.clone())),
            false => readings.push(columns(row.clone())),
        }
        if let Some(groups) = index.checked_sub(1).map(|above| &rows[above]) {
            readings.push(columns(under_groups(row, groups)));
        }
    }
    readings.truncate(60);
    // A header such as "order, percent" looks like a row of units.
    readings.extend(units.cloned().map(columns));
    readings.push(columns(Vec::new()));
    readings
}

fn row_of(line: &str, separator: u8) -> Vec<String> {
    let line = line.trim_start_matches(['#', '%']);
    let mut row: Vec<String> = Vec::new();
    for cell in cells::texts(line, separator) {
        match row.last_mut() {
            // Between spaces, "time (s)" is still one name.
            Some(name)
                if separator == b' '
                    && cell.starts_with(['(', '['])
                    && !name.ends_with([')', ']']) =>
            {
                *name += &format!(" {cell}");
            }
            // Keysight names its channels by number, which would pass for the column's.
            Some(_) if line.starts_with("x-axis") && cell.parse::<u8>().is_ok() => {
                row.push(format!("CH{cell}"))
            }
            _ => row.push(cell.to_owned()),
        }
    }
    row
}

/// Names such as "Current L1" from a row "L1, L2, L3" under one with merged cells.
fn under_groups(names: &[String], groups: &[String]) -> Vec<String> {
    let mut group = "";
    let joined = names.iter().enumerate().map(|(index, name)| {
        if let Some(next) = groups.get(index).filter(|next| !next.is_empty()) {
            group = next;
        }
        format!("{group} {name}").trim().to_owned()
    });
    joined.collect()
}

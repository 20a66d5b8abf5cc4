//! Finding a table's separator, first row of data and decimal marks from its first lines.

use super::{cells, clock, number};
use crate::options::DecimalMark;
use crate::vocabulary::mentions;

/// Labels that stand where a number belongs: a missing value, or a named order.
const STAND_INS: [&str; 8] = ["nan", "inf*", "na", "null", "none", "dc", "fund*", "ovl"];
/// Fewer numbers than this in a single column are taken for settings or a list.
const SHORTEST_SINGLE_COLUMN: usize = 100;

pub struct Layout {
    pub separator: u8,
    /// Index of the first row of data among the lines.
    pub first_row: usize,
    /// The cells that a row must have.
    pub width: usize,
    /// The columns with settings or remarks beside the first rows.
    pub aside: Vec<usize>,
}

impl Layout {
    pub fn of(lines: &[&str]) -> Option<Self> {
        let data_rows = |separator: u8, fewest: usize| {
            let rows = lines.iter().map(move |line| cells::texts(line, separator));
            rows.filter(|row| is_data(row, fewest)).collect::<Vec<_>>()
        };
        let best = |fewest: usize| {
            // `max_by_key` keeps the last of equals, and the first separator should win.
            let tried = cells::SEPARATORS
                .into_iter()
                .rev()
                .map(|it| (it, data_rows(it, fewest)));
            tried.max_by_key(|(_, rows)| rows.len())
        };
        let (mut separator, mut rows) = best(2)?;
        if 10 * rows.len() < lines.len() {
            let single = best(1)
                .filter(|(_, single)| single.len() >= SHORTEST_SINGLE_COLUMN.max(10 * rows.len()));
            (separator, rows) = single.unwrap_or((separator, rows));
        }
        let aside = aside_columns(&rows);
        let clear_aside = |row: &mut Vec<&str>| {
            for &column in &aside {
                if let Some(cell) = row.get_mut(column) {
                    *cell = "";
                }
            }
        };
        rows.iter_mut().for_each(clear_aside);

        let typical = |measure: &dyn Fn(&[&str]) -> Option<usize>| {
            let mut measures: Vec<_> = rows.iter().filter_map(|row| measure(row)).collect();
            measures.sort_unstable();
            measures.get(measures.len() / 2).copied()
        };
        let width = typical(&|row| row.iter().rposition(|cell| is_value(cell)))? + 1;
        let values = typical(&|row| Some(count_values(row)))?;
        let labelled = typical(&|row| Some(usize::from(is_label(row[0]))))? == 1;

        // Settings above the table can be rows of numbers too, but they start with a label. A
        // row with one bad cell is data, so that it is refused and not passed over.
        let first_row = lines.iter().position(|line| {
            let mut row = cells::texts(line, separator);
            clear_aside(&mut row);
            let unlabelled = row
                .iter()
                .filter(|cell| !cell.is_empty() && !is_label(cell));
            let fits = unlabelled.count() + 1 >= values && row.len() >= width;
            fits && !is_segment(line)
                && count_values(&row) > 0
                && (labelled || !is_label(row[0]))
                && row[..width].iter().filter(|cell| is_label(cell)).count() <= width - values + 1
        })?;
        Some(Self {
            separator,
            first_row,
            width,
            aside,
        })
    }
}

pub fn is_value(cell: &str) -> bool {
    let order = cell.strip_prefix(['h', 'H']).unwrap_or(cell);
    let order = ["st", "nd", "rd", "th"]
        .iter()
        .fold(order, |o, end| o.trim_end_matches(end));
    number::parse(order, DecimalMark::Point).is_some() || is_stamp(cell)
}

fn is_stamp(cell: &str) -> bool {
    let in_stamp = |letter: char| letter.is_ascii_digit() || " :.,/-+".contains(letter);
    // A month's name and a time zone's bring a few letters.
    let few_letters = cell.chars().filter(|&letter| !in_stamp(letter)).count() <= 12;
    few_letters && !cell.contains([';', '\t', '|']) && clock::split(cell).is_some()
}

pub fn is_label(cell: &str) -> bool {
    let error_value = cell.starts_with('#') && cell.ends_with(['!', '?', 'A']);
    let ends_in_number = cell
        .rsplit_once(' ')
        .is_some_and(|(_, last)| is_value(last));
    let missing = error_value || cell.eq_ignore_ascii_case("n/a") || mentions(cell, &STAND_INS);
    cell.contains(char::is_alphabetic) && !is_value(cell) && !missing && !ends_in_number
}

/// LeCroy lists a capture's segments above its samples, as `#1` with the time of the trigger.
fn is_segment(line: &str) -> bool {
    line.starts_with("#1,")
}

fn count_values(row: &[&str]) -> usize {
    row.iter().filter(|cell| is_value(cell)).count()
}

fn is_data(row: &[&str], fewest: usize) -> bool {
    // Dashes stand for a missing value.
    let filled = row
        .iter()
        .filter(|cell| cell.contains(char::is_alphanumeric))
        .count();
    let values = count_values(row);
    values >= fewest && 2 * values >= filled
}

/// Each column of labels that is mostly empty, as the next is, and the mostly empty ones after it.
fn aside_columns(rows: &[Vec<&str>]) -> Vec<usize> {
    let cells = |column: usize| {
        rows.iter()
            .filter_map(move |row| row.get(column))
            .filter(|it| !it.is_empty())
    };
    let is_sparse = |column: usize| 2 * cells(column).count() < rows.len();
    let mut aside: Vec<usize> = Vec::new();
    for column in (0..rows.iter().map(Vec::len).max().unwrap_or(0)).filter(|it| is_sparse(*it)) {
        let goes_on = aside.last().is_some_and(|last| last + 1 == column);
        if goes_on || is_sparse(column + 1) && cells(column).any(|cell| is_label(cell)) {
            aside.push(column);
        }
    }
    aside
}

/// Each column's decimal mark, where its own cells show it or those of the other columns do.
pub fn decimal_marks(rows: &[Vec<&str>], width: usize) -> Vec<Option<DecimalMark>> {
    let own: Vec<_> = (0..width)
        .map(|column| {
            rows.iter()
                .find_map(|row| number::mark_of(row.get(column)?))
        })
        .collect();
    let common = own.iter().rev().find_map(|mark| *mark);
    own.into_iter().map(|mark| mark.or(common)).collect()
}

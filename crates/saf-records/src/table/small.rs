//! A short table that was typed or saved by a spreadsheet, and is no record.

use super::{cells, number};
use crate::options::DecimalMark;

/// Each row with the number of its line, from the first that `is_heading` on. Comments and empty rows
/// are left out.
pub fn small_table(
    text: &str,
    is_heading: impl Fn(&[&str]) -> bool,
) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let lines = (1..)
        .zip(text.lines())
        .filter(|it| !it.1.trim_start().starts_with('#'));
    let mut separators = lines
        .clone()
        .flat_map(|it| b"\t;|,".map(|separator| (it, separator)));
    let heading =
        separators.find(|((_, line), separator)| is_heading(&cells::texts(line, *separator)));
    let (first, separator) = heading.map_or((usize::MAX, b','), |((number, _), it)| (number, it));
    let rows = lines.filter(move |it| it.0 >= first);
    rows.map(move |(number, line)| (number, cells::texts(line, separator)))
        .filter(|(_, cells)| cells.iter().any(|it| !it.is_empty()))
}

/// With either decimal mark. `None` also if that mark could as well group thousands.
pub fn number_in(cell: &str) -> Option<f64> {
    let [point, comma] =
        [DecimalMark::Point, DecimalMark::Comma].map(|it| number::parse(cell, it).map(|it| it.0));
    match point == comma || !cell.contains(',') {
        true => point,
        false => None,
    }
}

//! A grid's impedance against frequency, as a CSV file from a grid simulator.

use std::path::Path;

use saf_signal::space_vector::Complex;

use crate::options::DecimalMark;
use crate::table::number;
use crate::table::small::small_table;
use crate::text::{self, TextError, quote};

const MOST_BYTES: usize = 8 << 20;
const HEADINGS: [&str; 5] = [
    "frequency_hz",
    "resistance_ohm",
    "reactance_ohm",
    "zero_resistance_ohm",
    "zero_reactance_ohm",
];
/// What each heading may be, without its unit and with only its letters and digits.
const SPELLINGS: [&str; 5] = [
    "frequency freq f",
    "resistance r r1 positiveresistance positivesequenceresistance",
    "reactance x x1 positivereactance positivesequencereactance",
    "zeroresistance r0 zerosequenceresistance",
    "zeroreactance x0 zerosequencereactance",
];
const UNIT_WORDS: [&str; 6] = ["in", "hz", "hertz", "ohm", "ohms", "ω"];

/// In Hz, and in Ω per phase.
#[derive(Clone, Copy, serde::Deserialize)]
pub struct Row {
    pub frequency: f64,
    pub positive: Complex,
    pub zero: Option<Complex>,
}

#[derive(Debug, thiserror::Error)]
pub enum ScanError {
    #[error(transparent)]
    Text(#[from] TextError),
    #[error("no headings found; start with the line {}, in those units", HEADINGS[..3].join(","))]
    NoHeadings,
    #[error("line {line}: {cause}")]
    InLine { line: usize, cause: String },
}

/// By rising frequency. Either all have a zero sequence, or none has.
pub fn read(path: &Path) -> Result<Vec<Row>, ScanError> {
    let text = text::read_to_string(path, MOST_BYTES)?;
    let mut table = small_table(&text, |cells| {
        cells.len() > 1 && cells.iter().any(|it| column_of(it) == Some(0))
    });
    let fault = |line| move |cause| ScanError::InLine { line, cause };
    let (line, headings) = table.next().ok_or(ScanError::NoHeadings)?;
    let mut places = places(&headings).map_err(fault(line))?;
    // A row may repeat the headings, or hold their units.
    let is_unit = |cell: &&str| name_in(cell).is_empty();
    let table = Vec::from_iter(table.filter(|it| it.1 != headings && !it.1.iter().all(is_unit)));
    let is_blank = |cells: &[&str], place: usize| cells.get(place).is_none_or(|it| it.is_empty());
    if table
        .iter()
        .all(|it| places[3..].iter().all(|&place| is_blank(&it.1, place)))
    {
        places.truncate(3);
    }
    let cells = table
        .iter()
        .flat_map(|it| places.iter().filter_map(|&place| it.1.get(place)));
    let mark = cells.into_iter().find_map(|it| number::mark_of(it));
    let mut rows = Vec::new();
    for (line, cells) in &table {
        let row = match cells.iter().skip(headings.len()).all(|it| it.is_empty()) {
            true => read_row(cells, &places, mark),
            false => Err(
                "this row has more cells than there are headings; write decimals with a point"
                    .into(),
            ),
        };
        rows.push((*line, row.map_err(fault(*line))?));
    }
    rows.sort_by(|a, b| a.1.frequency.total_cmp(&b.1.frequency));
    rows.dedup_by(|a, b| {
        (a.1.frequency, a.1.positive, a.1.zero) == (b.1.frequency, b.1.positive, b.1.zero)
    });
    if let Some([(first, _), (line, row)]) = rows
        .windows(2)
        .find(|it| it[0].1.frequency == it[1].1.frequency)
    {
        let cause = format!(
            "{} Hz has other values on line {first}; keep the scan of one bus in one state",
            row.frequency
        );
        return Err(fault(*line)(cause));
    }
    Ok(rows.into_iter().map(|it| it.1).collect())
}

/// Its letters and digits, without a unit that fits.
fn name_in(heading: &str) -> String {
    let heading = heading.to_lowercase();
    let words = heading.split(|c: char| !c.is_alphanumeric() && c != '%');
    words.filter(|it| !UNIT_WORDS.contains(it)).collect()
}

/// Its place among the [`HEADINGS`].
fn column_of(heading: &str) -> Option<usize> {
    let name = name_in(heading);
    SPELLINGS
        .iter()
        .position(|it| it.split(' ').any(|known| known == name))
}

/// Of the first three [`HEADINGS`], or of all five.
fn places(headings: &[&str]) -> Result<Vec<usize>, String> {
    let columns = Vec::from_iter(headings.iter().map(|it| column_of(it)));
    let has_zero = columns.iter().any(|it| *it >= Some(3));
    let place = |column: usize| {
        let mut own = (0..columns.len()).filter(|&it| columns[it] == Some(column));
        match (own.next(), own.next()) {
            (Some(place), None) => Ok(place),
            (None, _) => Err(format!(
                "there is no column {}; give one that is headed so, in that unit",
                HEADINGS[column]
            )),
            _ => Err(format!(
                "two columns stand for {}; keep those of one bus",
                HEADINGS[column]
            )),
        }
    };
    (0..if has_zero { 5 } else { 3 }).map(place).collect()
}

/// `mark` is the one that the table's numbers show, if any does.
fn read_row(cells: &[&str], places: &[usize], mark: Option<DecimalMark>) -> Result<Row, String> {
    let read = |(&place, heading): (&usize, &str)| {
        let cell = cells.get(place).copied().unwrap_or_default();
        let parsed = number::parse(cell, mark.unwrap_or(DecimalMark::Point));
        let is_clear = mark.is_some() || !cell.contains(',');
        match parsed {
            Some((value, None)) if is_clear && value.abs() < 1e15 => Ok(value),
            _ => Err(format!(
                "{heading} is {}; give a plain number in every row",
                quote(cell)
            )),
        }
    };
    let values = places
        .iter()
        .zip(HEADINGS)
        .map(read)
        .collect::<Result<Vec<_>, _>>()?;
    let impedance = |first: usize| Some(Complex::new(*values.get(first)?, values[first + 1]));
    Ok(Row {
        frequency: values[0],
        positive: Complex::new(values[1], values[2]),
        zero: impedance(3),
    })
}

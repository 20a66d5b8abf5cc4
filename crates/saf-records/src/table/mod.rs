//! Delimited text: whatever stands above the table, its columns, and its rows one at a time.

mod cells;
pub mod clock;
mod header;
mod layout;
pub mod number;
mod settings;
pub mod small;
mod wrapped;

use std::ops::Range;

use super::channels::Channel;
use super::fault::{Fault, FileFault, OptionFault, Place};
use super::limits::MOST_COLUMNS;
use super::notes::{Note, Notes};
use super::options::{DecimalMark, Options};
use super::text::{Lines, quote};
use super::units::Unit;
use super::vocabulary::mentions;
use cells::is_blank;
use layout::Layout;
use settings::Settings;

/// The table must start within the lines that are looked at to find its layout.
const LINES_LOOKED_AT: usize = 1500;
const BYTES_LOOKED_AT: usize = 2 << 20;
/// So many rows tell what a column holds.
const ROWS_LOOKED_AT: usize = 200;
const SUMMARIES: [&str; 9] = [
    "total*", "sum*", "mean", "av*", "min*", "max*", "rms", "thd*", "end",
];

pub struct Table {
    /// The ways to name the columns, the likeliest first. The last has only their numbers.
    pub headers: Vec<Vec<Channel>>,
    pub settings: Settings,
    /// The lines above the data.
    pub preamble: Vec<String>,
    /// The cells of the first rows.
    head: Vec<Vec<String>>,
    /// The first lines of data, with their numbers.
    first_rows: Vec<(u64, String)>,
    rest: Lines,
    layout: Layout,
    marks: Vec<Option<DecimalMark>>,
}

/// One line of data.
pub struct Row<'a> {
    pub line: u64,
    text: &'a str,
    cells: &'a [Range<usize>],
    marks: &'a [Option<DecimalMark>],
    aside: &'a [usize],
}

impl Table {
    pub fn open(mut rest: Lines, options: &Options) -> Result<Self, Fault> {
        let mut lines = wrapped::first_lines(&mut rest, LINES_LOOKED_AT, BYTES_LOOKED_AT)?;
        if lines.is_empty() {
            return Err(FileFault::Empty.into());
        }
        let texts: Vec<_> = lines.iter().map(|(_, text)| text.as_str()).collect();
        let layout = Layout::of(&texts).ok_or(FileFault::NoRows)?;
        let (separator, width) = (layout.separator, layout.width);
        if width > MOST_COLUMNS {
            return Err(FileFault::TooManyColumns(width).into());
        }
        let data = texts[layout.first_row..].iter();
        let rows: Vec<_> = data.map(|line| cells::texts(line, separator)).collect();
        let marks = match options.decimal {
            Some(mark) => vec![Some(mark); width],
            None => layout::decimal_marks(&rows, width),
        };
        let owned = |row: &Vec<&str>| row.iter().map(|cell| cell.to_string()).collect();
        let head: Vec<Vec<_>> = rows.iter().take(ROWS_LOOKED_AT).map(owned).collect();
        let is_filled = |column: usize| {
            rows.iter()
                .any(|row| row.get(column).is_some_and(|it| !it.is_empty()))
        };
        let widest = rows
            .iter()
            .map(Vec::len)
            .fold(width, usize::max)
            .min(MOST_COLUMNS);
        let has_data: Vec<_> = (0..widest)
            .map(|it| is_filled(it) && !layout.aside.contains(&it))
            .collect();
        let first_rows = lines.split_off(layout.first_row);
        let preamble: Vec<_> = lines.into_iter().map(|(_, text)| text).collect();
        let settings = Settings::of(&preamble, &head, separator, &layout.aside);
        let mut headers = Vec::from_iter(settings.header(&has_data));
        headers.extend(header::readings(&preamble, separator, width));
        for column in headers.iter_mut().flatten() {
            column.has_data = has_data.get(column.index) == Some(&true);
            let mut cells = head.iter().take(10).filter_map(|row| row.get(column.index));
            let first = cells.find_map(|cell| number::parse(cell, DecimalMark::Point));
            column.unit = first.and_then(|(_, unit)| unit).or(column.unit);
        }
        Ok(Self {
            headers,
            settings,
            preamble,
            head,
            first_rows,
            rest,
            layout,
            marks,
        })
    }

    /// Says how the text was taken apart.
    pub fn describe(&self, notes: &mut Notes) {
        if let Some(page) = self.rest.foreign_code_page() {
            notes.choose(Note::CodePage(page));
        }
        let commas = self.marks.contains(&Some(DecimalMark::Comma));
        notes.choose(format!(
            "Table: from line {}, separated by {}{}",
            self.first_rows[0].0,
            cells::separator_name(self.layout.separator),
            if commas { ", with decimal commas" } else { "" },
        ));
    }

    /// The columns that are neither empty nor hold settings.
    pub fn data_columns(&self) -> Vec<usize> {
        let with_data = self.headers[0].iter().filter(|column| column.has_data);
        with_data.map(|column| column.index).collect()
    }

    /// The cells of one column in the first rows.
    pub fn first_cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.head
            .iter()
            .filter_map(move |row| Some(row.get(column)?.as_str()))
    }

    /// The numbers among [`Self::first_cells`].
    pub fn first_numbers(&self, column: usize) -> Vec<f64> {
        let mark = self.marks.get(column).copied().flatten();
        let number = |cell| number::parse(cell, mark.unwrap_or(DecimalMark::Point));
        let cells = self.first_cells(column);
        cells.filter_map(|cell| Some(number(cell)?.0)).collect()
    }

    /// Whether [`Self::first_cells`] differ.
    pub fn varies(&self, column: usize) -> bool {
        let first = self.first_cells(column).next();
        self.first_cells(column).any(|cell| Some(cell) != first)
    }

    /// What `read` makes of the first rows, without using them up.
    pub fn map_first_rows<T>(&self, read: impl Fn(&Row) -> Option<T>) -> Vec<T> {
        let mut cells = Vec::new();
        let of_line = |&(line, ref text): &(u64, String)| {
            cells::split(text, self.layout.separator, &mut cells);
            let (marks, aside) = (&self.marks, &self.layout.aside);
            read(&Row {
                line,
                text,
                cells: &cells,
                marks,
                aside,
            })
        };
        self.first_rows
            .iter()
            .take(ROWS_LOOKED_AT)
            .filter_map(of_line)
            .collect()
    }

    /// Hands each row to `take`. Text below the data is passed over; text within it is an error.
    pub fn read_rows(
        mut self,
        columns: &[Channel],
        notes: &mut Notes,
        mut take: impl FnMut(&Row) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let named = columns.iter().rposition(|column| column.is_named());
        let widest = named.map_or(self.layout.width, |last| last + 1);
        let mut cells = Vec::new();
        let mut footer: Option<(u64, String)> = None;
        let mut visit = |line: u64, text: &str| {
            if is_blank(text) {
                return Ok(());
            }
            cells::split(text, self.layout.separator, &mut cells);
            let marks = &self.marks;
            let row = Row {
                line,
                text,
                cells: &cells,
                marks,
                aside: &self.layout.aside,
            };
            let taken = row
                .check_width(self.layout.width, widest)
                .and_then(|()| take(&row));
            match (taken, &footer) {
                (Ok(()), None) => Ok(()),
                (Ok(()), Some((line, text))) => {
                    let (line, text) = (*line, text.clone());
                    Err(FileFault::TextBetweenRows { line, text }.into())
                }
                (Err(_), Some(_)) => Ok(()),
                (Err(_), None) if row.is_remark() => {
                    footer = Some((line, text.to_owned()));
                    Ok(())
                }
                (Err(fault), None) => Err(Place::Line(line).has(fault)),
            }
        };
        for (line, text) in &self.first_rows {
            visit(*line, text)?;
        }
        while let Some(line) = self.rest.next()? {
            visit(line.number, line.text)?;
        }
        if let Some((line, text)) = footer {
            let text = quote(&text);
            notes.choose(format!("Passed over: the text from line {line}, {text}"));
        }
        Ok(())
    }
}

impl Row<'_> {
    pub fn text(&self, column: usize) -> &str {
        let cell = self.cells.get(column);
        cell.map_or("", |cell| self.text[cell.clone()].trim())
    }

    /// The number in a column, in that column's unit.
    pub fn number(&self, column: &Channel) -> Result<f64, Fault> {
        self.number_in(self.text(column.index), column)
    }

    /// As [`Self::number`], for a part of the cell.
    pub fn number_in(&self, cell: &str, column: &Channel) -> Result<f64, Fault> {
        let mark = self.marks.get(column.index).copied().flatten();
        if mark.is_none() && cell.contains(',') && number::mark_of(cell).is_none() {
            let value = number::parse(cell, DecimalMark::Comma);
            if let Some((value, _)) = value {
                let (cell, column) = (cell.to_owned(), column.to_string());
                return Err(OptionFault::UnclearDecimal {
                    cell,
                    column,
                    value,
                }
                .into());
            }
        }
        match (
            number::parse(cell, mark.unwrap_or(DecimalMark::Point)),
            column.unit,
        ) {
            (Some((value, None)), _) => Ok(value),
            (Some((value, Some(own))), Some(Unit { quantity, factor }))
                if own.quantity == quantity =>
            {
                Ok(value * own.factor / factor)
            }
            _ => {
                let (cell, column) = (cell.to_owned(), column.to_string());
                Err(match cell.is_empty() {
                    true => FileFault::EmptyCell { column }.into(),
                    false => FileFault::NotANumber { cell, column }.into(),
                })
            }
        }
    }

    fn check_width(&self, needed: usize, named: usize) -> Result<(), Fault> {
        let found = self.cells.len();
        if found < needed {
            return Err(FileFault::ShortRow { found, needed }.into());
        }
        if (named..found).any(|it| layout::is_value(self.text(it)) && !self.aside.contains(&it)) {
            return Err(FileFault::LongRow { named }.into());
        }
        Ok(())
    }

    /// Whether the row starts with a label such as "Total".
    pub fn is_summary(&self) -> bool {
        let label = self.text(0);
        label.starts_with(char::is_alphabetic)
            && !self.aside.contains(&0)
            && mentions(label, &SUMMARIES)
    }

    /// Whether this is a total, a comment or the like, and not a damaged row of data.
    fn is_remark(&self) -> bool {
        let mut cells = (0..self.cells.len()).map(|column| self.text(column));
        let starts_as_number = self.text.trim_start_matches(['"', ' ', '-', '+', '.']);
        let wordy = !starts_as_number.is_empty()
            && !starts_as_number.starts_with(|letter: char| letter.is_ascii_digit());
        let values = cells.clone().filter(|cell| layout::is_value(cell)).count();
        let short = self.cells.len() < self.marks.len();
        cells.any(|cell| mentions(cell, &SUMMARIES)) || wordy && (values == 0 || short)
    }
}

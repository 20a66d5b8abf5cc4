//! Cells that show a hundred times what they hold.

use std::ops::Range;

/// The rows and columns of one sheet's cells in percent, in the order of the file.
#[derive(Default)]
pub struct PercentCells(Vec<(Range<u64>, Range<u64>)>);

impl PercentCells {
    pub fn contains(&self, row: u64, column: u64) -> bool {
        let is_before = |(rows, columns): &(Range<u64>, Range<u64>)| {
            rows.end <= row || rows.start <= row && columns.end <= column
        };
        let block = self.0.get(self.0.partition_point(is_before));
        block.is_some_and(|(rows, columns)| rows.contains(&row) && columns.contains(&column))
    }

    pub fn add(&mut self, rows: Range<u64>, columns: Range<u64>) {
        match self.0.last_mut() {
            Some(last) if last.0 == rows && last.1.end == columns.start => last.1.end = columns.end,
            _ => self.0.push((rows, columns)),
        }
    }
}

/// Whether a number format shows a hundred times the value, and not just a sign in quotes.
pub fn is_percent(format: &str) -> bool {
    let mut unquoted = format.split('"').step_by(2);
    unquoted.any(|part| part.contains('%') && !part.contains("\\%"))
}

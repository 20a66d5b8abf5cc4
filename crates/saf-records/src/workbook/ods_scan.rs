//! A first pass over an .ods workbook, for two things that calamine does not do: it refuses too
//! many cells before they are made, and finds the cells that are shown in percent.

use std::io::{BufReader, Read};
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};

use super::percent::PercentCells;
use crate::fault::FileFault;
use crate::limits::MOST_HELD_CELLS;

/// A sheet's cells count up to its last row and column with a value. Empty ones are often
/// repeated to the edge of the sheet, and cost nothing.
pub fn scan(content: impl Read) -> Result<Vec<PercentCells>, FileFault> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut buffer = Vec::new();
    let mut sheets: Vec<PercentCells> = Vec::new();
    let (mut rows, mut columns) = (0..0, 0..0);
    let [mut earlier, mut height, mut width] = [0_u64; 3];
    loop {
        buffer.clear();
        let tag = match reader
            .read_event_into(&mut buffer)
            .map_err(FileFault::damaged_workbook)?
        {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return Ok(sheets),
            _ => continue,
        };
        match tag.name().as_ref() {
            "table:table" => {
                sheets.push(PercentCells::default());
                (earlier, height, width, rows) = (earlier + height * width, 0, 0, 0..0);
            }
            "table:table-row" => {
                (rows, columns) = (after(&rows, &tag, "table:number-rows-repeated"), 0..0)
            }
            "table:table-cell" | "table:covered-table-cell" => {
                columns = after(&columns, &tag, "table:number-columns-repeated");
                let attributes = tag.attributes_raw();
                if attributes.contains("value") || attributes.contains("formula") {
                    (height, width) = (rows.end, width.max(columns.end));
                }
                if let Some(sheet) = sheets
                    .last_mut()
                    .filter(|_| attributes.contains("type=\"percentage\""))
                {
                    sheet.add(rows.clone(), columns.clone());
                }
            }
            _ => {}
        }
        if earlier.saturating_add(height.saturating_mul(width)) > MOST_HELD_CELLS {
            return Err(FileFault::TooManyCells);
        }
    }
}

/// The rows or columns that follow the `last`, as many as the tag is repeated.
fn after(last: &Range<u64>, tag: &BytesStart, repeats: &str) -> Range<u64> {
    let stated = tag.try_get_attribute(repeats).ok().flatten();
    let count = stated.map_or(1, |it| it.value.parse().unwrap_or(u32::MAX));
    last.end..last.end + u64::from(count)
}

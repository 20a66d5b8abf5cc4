//! A first pass over an .xls workbook, for what [`super::ods_scan`] does for .ods. The records are those of MS-XLS.

use std::collections::HashMap;
use std::io::{Read, Seek};

use super::percent::{PercentCells, is_percent};
use crate::fault::FileFault;
use crate::limits::{MOST_HELD_CELLS, MOST_UNPACKED_MIB};

const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000a;
const FILE_PASS: u16 = 0x002f;
const BOUND_SHEET: u16 = 0x0085;
const MUL_RK: u16 = 0x00bd;
const XF: u16 = 0x00e0;
const LABEL_SST: u16 = 0x00fd;
const NUMBER: u16 = 0x0203;
const LABEL: u16 = 0x0204;
const BOOL_ERR: u16 = 0x0205;
const RK: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
/// The built-in formats `0%` and `0.00%`.
const PERCENT_FORMATS: [u16; 2] = [9, 10];

pub fn scan(source: impl Read + Seek) -> Result<Vec<PercentCells>, FileFault> {
    let mut file = cfb::CompoundFile::open(source).map_err(FileFault::damaged_workbook)?;
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|it| file.is_stream(it));
    let mut stream = file
        .open_stream(name.ok_or(FileFault::LockedWorkbook)?)
        .map_err(FileFault::damaged_workbook)?;
    if stream.len() > MOST_UNPACKED_MIB << 20 {
        return Err(FileFault::WorkbookTooLarge);
    }
    let mut bytes = Vec::new();
    stream
        .read_to_end(&mut bytes)
        .map_err(FileFault::damaged_workbook)?;

    let mut formats = HashMap::from(PERCENT_FORMATS.map(|it| (it, true)));
    let (mut styles, mut starts) = (Vec::new(), Vec::new());
    for (kind, data) in records(&bytes, 0) {
        match kind {
            FILE_PASS => return Err(FileFault::LockedWorkbook),
            // Its text follows its number and its length, in one or two bytes a letter.
            FORMAT => {
                let letters = data
                    .iter()
                    .skip(4)
                    .filter(|it| **it > 1)
                    .map(|it| char::from(*it));
                formats.insert(word(data, 0), is_percent(&String::from_iter(letters)));
            }
            XF => styles.push(word(data, 2)),
            BOUND_SHEET => {
                starts.push(usize::from(word(data, 0)) | usize::from(word(data, 2)) << 16)
            }
            _ => {}
        }
    }
    let shows_percent = |style: u16| {
        styles
            .get(usize::from(style))
            .and_then(|it| formats.get(it))
            == Some(&true)
    };
    let mut earlier = 0;
    let of_sheet = |start: usize| {
        let (mut cells, mut height, mut width) = (PercentCells::default(), 0, 0);
        for (kind, data) in records(&bytes, start) {
            // A row and a column, and then six bytes for each cell, which start with its style.
            let count = match kind {
                NUMBER | RK | FORMULA | LABEL | LABEL_SST | BOOL_ERR => 1,
                MUL_RK => data.len().saturating_sub(6) / 6,
                _ => 0,
            };
            let [row, first] = [0, 2].map(|at| u64::from(word(data, at)));
            // It ends with its last column.
            if kind == MUL_RK
                && first + count as u64 != u64::from(word(data, data.len().saturating_sub(2))) + 1
            {
                return Err(FileFault::damaged_workbook(
                    "a row's cells do not fit its columns",
                ));
            }
            for (place, column) in (0..count).zip(first..) {
                (height, width) = (height.max(row + 1), width.max(column + 1));
                if shows_percent(word(data, 4 + 6 * place)) {
                    cells.add(row..row + 1, column..column + 1);
                }
            }
        }
        earlier += height * width;
        (earlier <= MOST_HELD_CELLS)
            .then_some(cells)
            .ok_or(FileFault::TooManyCells)
    };
    starts.into_iter().map(of_sheet).collect()
}

/// The kind and the data of each record of the part that starts there.
fn records(bytes: &[u8], mut at: usize) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (word(bytes, at), usize::from(word(bytes, at + 2)));
        let data = bytes.get(at + 4..at + 4 + length).filter(|_| kind != EOF)?;
        at += 4 + length;
        Some((kind, data))
    })
}

fn word(bytes: &[u8], at: usize) -> u16 {
    let pair = bytes.get(at..).and_then(<[u8]>::first_chunk);
    pair.map_or(0, |it| u16::from_le_bytes(*it))
}

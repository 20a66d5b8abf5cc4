//! A sheet as text, with a line for each row and tabs between the cells.

use std::fmt::Write;
use std::io::Cursor;
use std::rc::Rc;

use calamine::{Data, ExcelDateTime};
use jiff::civil::Date;

use crate::fault::FileFault;
use crate::limits::MOST_UNPACKED_MIB;
use crate::text::{Lines, TextError};

const DAY_MICROSECONDS: u64 = 86_400_000_000;

pub struct Sheet {
    pub name: String,
    text: Rc<[u8]>,
}

impl Sheet {
    pub fn lines(&self) -> Result<Lines, TextError> {
        Lines::new(Cursor::new(self.text.clone()), Some(encoding_rs::UTF_8))
    }
}

/// Takes the cells of one sheet after another, row by row.
#[derive(Default)]
pub struct SheetWriter {
    text: String,
    row: u32,
    column: u32,
    /// The last column of the widest row so far. Later rows are filled up to it.
    widest: u32,
    /// In the finished sheets.
    bytes: usize,
}

impl SheetWriter {
    pub fn write(
        &mut self,
        (row, column): (u32, u32),
        value: &Data,
        in_percent: bool,
    ) -> Result<(), FileFault> {
        if *value == Data::Empty {
            return Ok(());
        }
        if (row, column) < (self.row, self.column) {
            return Err(FileFault::damaged_workbook("its cells are out of order"));
        }
        if row > self.row {
            self.move_to(self.widest);
            self.text.extend((self.row..row).map(|_| '\n'));
            (self.row, self.column) = (row, 0);
        }
        self.move_to(column);
        self.widest = self.widest.max(column);
        _ = match value {
            Data::Float(share) if in_percent => write!(self.text, "{:e}%", 100.0 * share),
            Data::Int(share) if in_percent => write!(self.text, "{share}00%"),
            _ => write_cell(&mut self.text, value),
        };
        // Shared strings and cells far apart take more room here than in the file.
        match (self.bytes + self.text.len()) as u64 > MOST_UNPACKED_MIB << 20 {
            true => Err(FileFault::WorkbookTooLarge),
            false => Ok(()),
        }
    }

    pub fn finish(&mut self, name: String) -> Sheet {
        self.move_to(self.widest);
        let text: Rc<[u8]> = self.text.as_bytes().into();
        *self = Self {
            bytes: self.bytes + text.len(),
            ..Self::default()
        };
        Sheet { name, text }
    }

    fn move_to(&mut self, column: u32) {
        self.text.extend((self.column..column).map(|_| '\t'));
        self.column = column;
    }
}

fn write_cell(text: &mut String, value: &Data) -> std::fmt::Result {
    match value {
        Data::Float(number) => {
            let start = text.len();
            write!(text, "{number}")?;
            // With three decimals, the point could be one that groups thousands.
            if text[start..]
                .split_once('.')
                .is_some_and(|(_, decimals)| decimals.len() == 3)
            {
                text.push('0');
            }
            Ok(())
        }
        Data::DateTime(stamp) => write_stamp(text, stamp),
        Data::DurationIso(time) => {
            let clock = time.trim_start_matches("PT").trim_end_matches('S');
            text.write_str(&clock.replace(['H', 'M'], ":"))
        }
        Data::DateTimeIso(stamp) => text.write_str(&stamp.replace('T', " ")),
        other => text.write_str(&other.to_string().replace(char::is_control, " ")),
    }
}

fn write_stamp(text: &mut String, stamp: &ExcelDateTime) -> std::fmt::Result {
    // A date's number resolves about a microsecond.
    let exact = (stamp.as_f64().fract() * DAY_MICROSECONDS as f64).round() as u64;
    let whole = (exact + 500) / 1000 * 1000;
    let micro = if whole.abs_diff(exact) <= 1 {
        whole
    } else {
        exact
    } % DAY_MICROSECONDS;
    if stamp.as_f64() >= 1.0 {
        let (year, month, day, hour, ..) = stamp.to_ymd_hms_milli();
        let date = Date::new(year as i16, month as i8, day as i8);
        // That date is rounded to the millisecond, which may be the next day's first.
        let is_early = hour == 0 && micro > DAY_MICROSECONDS / 2;
        match date.and_then(|it| if is_early { it.yesterday() } else { Ok(it) }) {
            Ok(date) => write!(text, "{date} ")?,
            Err(_) => write!(text, "{year}-{month:02}-{day:02} ")?,
        }
    }
    let seconds = micro / 1_000_000;
    write!(
        text,
        "{:02}:{:02}:{:02}",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60
    )?;
    match micro % 1_000_000 {
        0 => Ok(()),
        fraction => write!(text, ".{fraction:06}"),
    }
}

//! Reading the chosen series from the log's tables.

use std::collections::HashMap;

use super::calendar::Stamp;
use super::columns::Header;
use super::series::{Series, Values};
use crate::fault::{Fault, FileFault};
use crate::limits::MOST_INTERVALS;
use crate::notes::Notes;
use crate::table::Table;

/// The rows of the first table, with what the others have at the same times.
pub struct Rows<'a> {
    pub stamps: Vec<Stamp>,
    /// In seconds.
    pub times: Vec<f64>,
    values: Vec<(&'a Series, Vec<Values>)>,
}

impl<'a> Rows<'a> {
    pub fn read(
        table: Table,
        header: &Header,
        series: &[&'a Series],
        notes: &mut Notes,
    ) -> Result<Self, Fault> {
        let mut stamps = Vec::new();
        let mut values: Vec<(&Series, Vec<Values>)> = Vec::new();
        for &one in series {
            if !values.iter().any(|(other, _)| std::ptr::eq(*other, one)) {
                values.push((one, Vec::new()));
            }
        }
        table.read_rows(&header.columns, notes, |row| {
            if row.is_summary() {
                return Err(FileFault::SummaryRow.into());
            }
            if stamps.len() == MOST_INTERVALS {
                return Err(FileFault::TooManyIntervals.into());
            }
            let stamp = header.calendar.read(row)?;
            let read = values.iter().map(|(series, _)| series.read(row));
            let read = read.collect::<Result<Vec<_>, _>>()?;
            stamps.push(stamp);
            values
                .iter_mut()
                .zip(read)
                .for_each(|((_, rows), row)| rows.push(row));
            Ok(())
        })?;
        let times = header.calendar.times(&stamps);
        Ok(Self {
            stamps,
            times,
            values,
        })
    }

    /// Adds the series of another table.
    pub fn join(&mut self, other: Self) {
        let millisecond = |time: &f64| (time * 1e3).round() as i64;
        let places: HashMap<_, _> = other.times.iter().map(millisecond).zip(0_usize..).collect();
        for (series, rows) in other.values {
            let at = |time| {
                places
                    .get(&millisecond(time))
                    .map_or(Vec::new(), |it| rows[*it].clone())
            };
            self.values
                .push((series, self.times.iter().map(at).collect()));
        }
    }

    pub fn of(&self, series: &Series) -> &[Values] {
        let found = self
            .values
            .iter()
            .find(|(own, _)| std::ptr::eq(*own, series));
        found.map_or(&[], |(_, rows)| rows)
    }
}

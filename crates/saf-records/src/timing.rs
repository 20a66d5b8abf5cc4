//! Where a table of samples has their times.

use saf_measure::rounding::significant;

use super::channels::Channel;
use super::fault::{Fault, FileFault, OptionFault};
use super::notes::Notes;
use super::options::Options;
use super::selection::find_channel;
use super::spelling::OptionName;
use super::table::clock::{self, StampReader};
use super::table::{Row, Table};
use super::units::Quantity;
use super::vocabulary::{self, mentions};

pub enum Timing {
    /// In Hz.
    Rate(f64),
    Stamps(Channel),
    /// With the unit in seconds, if it is known.
    Numbers(Channel, Option<f64>),
}

impl Timing {
    /// `is_free` tells the columns that hold no current or voltage.
    pub fn find(
        table: &Table,
        columns: &[Channel],
        is_free: impl Fn(&Channel) -> bool,
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Self, OptionFault> {
        if let Some(rate) = options.sample_rate {
            return Ok(Self::Rate(rate));
        }
        let column = match &options.time {
            Some(name) => Some(find_channel(columns, name, OptionName::Time)?),
            None => {
                let with_data = columns.iter().filter(|column| column.has_data).enumerate();
                let free = with_data.filter(|(_, column)| is_free(column));
                let ranked = free.filter_map(|(place, it)| Some((rank(table, it, place)?, it)));
                ranked
                    .min_by_key(|(rank, _)| *rank)
                    .map(|(_, column)| column)
            }
        };
        let Some(column) = column.cloned() else {
            let all = columns.to_vec();
            let rate = table.settings.rate.ok_or(OptionFault::NoTimes { all })?;
            let shown = significant(rate, 9);
            notes.choose(format!(
                "Times: {shown} samples per second, as the file states"
            ));
            return Ok(Self::Rate(rate));
        };
        if has_stamps(table, &column) {
            notes.choose(format!("Times: {column}, as time of day"));
            return Ok(Self::Stamps(column));
        }
        let stated = options.time_unit.map(|unit| unit.seconds());
        let unit = stated.or(column.factor_as(Quantity::Time));
        notes.choose(match unit {
            Some(unit) if unit != 1.0 => format!("Times: {column} × {unit}, in s"),
            Some(_) => format!("Times: {column}, in s"),
            None => format!("Times: {column}"),
        });
        Ok(Self::Numbers(column, unit))
    }

    pub fn column(&self) -> Option<usize> {
        match self {
            Self::Rate(_) => None,
            Self::Stamps(column) | Self::Numbers(column, _) => Some(column.index),
        }
    }

    /// The unit of the times in seconds, if it is known.
    pub fn unit(&self) -> Option<f64> {
        match self {
            Self::Numbers(_, unit) => *unit,
            _ => Some(1.0),
        }
    }

    /// The time of the row with this `index` from 0.
    pub fn of(&self, row: &Row, index: usize, clock: &mut StampReader) -> Result<f64, Fault> {
        match self {
            Self::Rate(rate) => Ok(index as f64 / rate),
            Self::Numbers(column, _) => row.number(column),
            Self::Stamps(column) => clock.read(row.text(column.index)).ok_or_else(|| {
                let (cell, column) = (row.text(column.index).to_owned(), column.to_string());
                FileFault::NotATime { cell, column }.into()
            }),
        }
    }
}

fn has_stamps(table: &Table, column: &Channel) -> bool {
    let first = table.first_cells(column.index).next();
    first.and_then(clock::split).is_some()
}

/// The lower, the likelier it is that the column holds the times.
fn rank(table: &Table, column: &Channel, place: usize) -> Option<u8> {
    let numbers = table.first_numbers(column.index);
    let steps = || numbers.windows(2).map(|pair| pair[1] - pair[0]);
    let rising = numbers.len() > 1 && steps().all(|step| step > 0.0);
    let counter = steps().all(|step| step == 1.0);
    let named =
        column.factor_as(Quantity::Time).is_some() || mentions(&column.name, vocabulary::TIME);
    Some(match (named, rising) {
        (true, true) => 0,
        // A workbook's column of dates has midnight in each cell.
        _ if has_stamps(table, column) => 2 - u8::from(table.varies(column.index)),
        (true, false) if !numbers.is_empty() => 3,
        (false, true) if !counter && column.unit.is_none() && place < 2 => 4,
        _ => return None,
    })
}

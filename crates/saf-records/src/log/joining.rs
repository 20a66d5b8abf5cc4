//! Reading all parts of a log into one set of rows.

use super::chosen::Chosen;
use super::dates::PLAIN_ORDERS;
use super::parts::Parts;
use super::rows::{Rows, Unplaced};
use crate::fault::{Fault, FileFault};
use crate::notes::Notes;
use crate::table::Table;

/// The log has the times of the tables with its main series.
pub fn read_rows<'a>(
    chosen: &Chosen<'a>,
    parts: &Parts,
    tables: Vec<Table>,
    notes: &mut Notes,
) -> Result<Rows<'a>, Fault> {
    let (series, mains, mut read) = (chosen.series(), chosen.main.parts(), Vec::new());
    for (part, table) in tables.into_iter().enumerate() {
        let own = Vec::from_iter(
            series
                .iter()
                .copied()
                .filter(|it| it.parts().contains(&part)),
        );
        if !own.is_empty() {
            let rows = Unplaced::read(table, &parts.headers[part], part, &own, notes);
            read.push((part, rows.map_err(|fault| placed(parts, part, fault))?));
        }
    }
    read.sort_by_key(|it| !mains.contains(&it.0));
    let (all_times, mut rows) = (times(&read, parts)?, Rows::default());
    for ((part, own), times) in read.into_iter().zip(all_times) {
        let (place, is_main) = (parts.origins[part].place(), mains.contains(&part));
        let fit = rows.join(own.at(&times), is_main)?;
        if fit
            .contested
            .iter()
            .any(|it| std::ptr::eq(*it, chosen.main))
        {
            return Err(parts.several_sheets(&mains).map_or_else(
                || placed(parts, part, FileFault::OtherCurrents.into()),
                Fault::from,
            ));
        }
        if let Some(series) = fit.contested.first() {
            notes.warn(format!("In {place}, {} differs from that of another part of the log, which is the one that is used.", series.first()));
        }
        if fit.is_finer && !is_main {
            notes.warn(format!("The rows of {place} are shorter than those of the harmonics. One of them stands for each interval, which is wrong if the load changes within it; export both with the same interval."));
        }
        match is_main || fit.has_rows_in_common {
            true if part == 0 => {}
            true => notes.choose(format!("Joined by time: {place}")),
            false if parts.origins[part].file > 0 => {
                return Err(placed(parts, part, FileFault::OtherTimes.into()));
            }
            false => notes.warn(format!(
                "No row of {place} has a time of the log's current."
            )),
        }
    }
    Ok(rows)
}

/// Those of each part. A day's file does not show the order of day and month, but the true one keeps the parts together.
fn times(read: &[(usize, Unplaced)], parts: &Parts) -> Result<Vec<Vec<f64>>, Fault> {
    let with = |preferred| {
        let of_part = |(part, rows): &(usize, Unplaced)| {
            parts.headers[*part]
                .calendar
                .times(&rows.stamps, preferred)
                .map_err(|fault| placed(parts, *part, fault))
        };
        read.iter().map(of_part).collect::<Result<Vec<_>, _>>()
    };
    let span = |times: &[Vec<f64>]| {
        let all = || times.iter().flatten().copied();
        all().fold(f64::MIN, f64::max) - all().fold(f64::MAX, f64::min)
    };
    let mut best = with(0)?;
    for other in (1..PLAIN_ORDERS).filter(|_| read.len() > 1).flat_map(with) {
        if span(&other) < span(&best) - 1.0 {
            best = other;
        }
    }
    Ok(best)
}

/// The caller names the first part.
fn placed(parts: &Parts, part: usize, fault: Fault) -> Fault {
    if part == 0 {
        fault
    } else {
        parts.origins[part].place().has(fault)
    }
}

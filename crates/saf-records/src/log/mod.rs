//! Harmonic logs: a row for each interval, and a column for each order and phase.
//!
//! `names` tells what each column holds, `series` and `columns` choose among them, and `rows`
//! reads them. `signal` and `levels` bring each row to amperes and volts, and `reading`
//! makes the result.

mod calendar;
mod columns;
mod levels;
mod names;
mod phasors;
mod pieces;
mod reading;
mod rows;
mod series;
mod signal;

use super::analysis::Analysis;
use super::channels::{self, ChannelKind};
use super::fault::{Fault, OptionFault, Place};
use super::notes::Notes;
use super::options::Options;
use super::spelling::OptionName;
use super::table::Table;
pub use columns::Header;
use columns::{Chosen, Group};
use rows::Rows;

/// Another sheet or file of the same log, and where it is.
pub type Companion = (Place, Table);

/// Whether the log's currents are in percent, and it does not say of what.
pub fn lacks_amperes(header: &Header, options: &Options) -> bool {
    let orders = series::current_orders(&header.series, &header.columns, &options.currents);
    orders.is_ok_and(|it| {
        Group::of(ChannelKind::Current, it, &header.series)
            .base
            .is_none_or(|base| !base.is_base())
    })
}

pub fn read(
    table: Table,
    header: Header,
    companions: Vec<Companion>,
    options: &Options,
    mut notes: Notes,
) -> Result<Analysis, Fault> {
    for (option, is_given) in [
        (OptionName::Start, options.start.is_some()),
        (OptionName::Periods, options.periods.is_some()),
    ] {
        if is_given {
            return Err(OptionFault::OnlyFor {
                option,
                files: "waveforms",
            }
            .into());
        }
    }
    let mut all = header.series.clone();
    let mut others = Vec::new();
    for ((place, table), number) in companions.into_iter().zip(1..) {
        let own = Header::of(&table, number, &Options::default())?;
        if !own.calendar.columns().is_empty() {
            all.extend(own.series.iter().cloned());
            others.push((number, place, table, own));
        }
    }
    let orders = series::current_orders(
        &all[..header.series.len()],
        &header.columns,
        &options.currents,
    )?;
    let chosen = Chosen::beside(orders, &all, &header.columns, options)?;
    let in_table =
        |number| Vec::from_iter(chosen.series().into_iter().filter(|it| it.table == number));

    let mut rows = Rows::read(table, &header, &in_table(0), &mut notes)?;
    for (number, place, table, own) in others.into_iter().filter(|it| !in_table(it.0).is_empty()) {
        notes.choose(format!("Joined by time: {place}"));
        let read = Rows::read(table, &own, &in_table(number), &mut notes);
        rows.join(read.map_err(|fault| place.has(fault))?);
    }

    let clock = header.calendar.columns();
    match clock[..] {
        [] => notes.warn("The log has no times, so each row counts alike, whatever its length."),
        _ => notes.choose(format!("Times: {}", channels::names(clock.iter().copied()))),
    }
    let mut is_used = vec![false; header.columns.len()];
    let used = in_table(0).into_iter().flat_map(|it| it.columns.values());
    used.chain(clock.iter().copied())
        .for_each(|column| is_used[column.index] = true);
    let mut analysis = reading::analyze(&chosen, &rows, !clock.is_empty(), options, notes)?;
    let unused = header
        .columns
        .iter()
        .filter(|column| !is_used[column.index]);
    analysis.notes.leave_unused(unused.cloned());
    Ok(analysis)
}

//! Harmonic logs: a row for each interval, and a column for each order and phase.
//!
//! `parts` gathers the files and sheets, `names` tells what each column holds, `series` and `chosen`
//! choose among them, and `joining` and `rows` read them. `signal` and `levels` bring each row to amperes and volts,
//! and `soundness` says which count. `displacement`, `neutral` and `phasors` give a row its angles, and
//! `reading` makes the result.

mod calendar;
mod chosen;
mod dates;
mod displacement;
mod header;
mod joining;
mod levels;
mod names;
mod neutral;
mod parts;
mod phasors;
mod pieces;
mod reading;
mod rows;
mod series;
mod signal;
mod soundness;

use super::analysis::Analysis;
use super::channels;
use super::fault::{Fault, OptionFault};
use super::notes::Notes;
use super::options::Options;
use super::part::Part;
use super::spelling::OptionName;
use chosen::Chosen;
pub use header::Content;
use parts::Parts;
use signal::Signal;

/// `others` are the further sheets and the joined files.
pub fn read(
    first: Part,
    others: impl Iterator<Item = Part>,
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
    let (parts, tables) = Parts::of(first, others, options)?;
    let all = parts.series(&tables, &mut notes);
    let chosen = Chosen::among(&all, &parts, options)?;
    let stated_wiring = neutral::stated(tables.iter().flat_map(|it| &it.preamble));
    let rows = joining::read_rows(&chosen, &parts, tables, &mut notes)?;
    let used = Vec::from_iter(
        chosen
            .series()
            .into_iter()
            .flat_map(|it| it.parts())
            .map(|it| parts.origins[it].file),
    );
    for (path, _) in options
        .join
        .iter()
        .zip(1..)
        .filter(|it| !used.contains(&it.1))
    {
        let name = path.file_name().unwrap_or_default().display();
        notes.warn(format!("Nothing of the file {name} is used: it has no times or no columns that go with the log's current."));
    }

    let header = &parts.headers[0];
    let clock = header.calendar.columns();
    match clock[..] {
        [] => notes.warn("The log has no times, so each row counts alike, whatever its length."),
        _ => notes.choose(format!("Times: {}", channels::names(clock.iter().copied()))),
    }
    let current = Signal::current(&chosen.current, &rows, options, &mut notes)?;
    let differing = chosen
        .twins
        .iter()
        .filter(|it| !current.agrees_with(it, &rows, options));
    let differing = Vec::from_iter(
        differing
            .filter_map(|it| it.orders)
            .flat_map(|it| it.parts()),
    );
    if !differing.is_empty()
        && let Some(fault) =
            parts.several_sheets(&differing.into_iter().chain(chosen.main.parts()).collect())
    {
        return Err(fault.into());
    }
    let log = reading::Log {
        chosen: &chosen,
        rows: &rows,
        current,
        has_times: !clock.is_empty(),
        stated_wiring,
    };
    let mut analysis = log.analyze(options, notes)?;

    let mut is_used = vec![false; header.columns.len()];
    let used = chosen
        .series()
        .into_iter()
        .flat_map(|it| it.columns_in(0))
        .map(|it| it.2);
    used.chain(clock.iter().copied())
        .for_each(|column| is_used[column.index] = true);
    let unused = header
        .columns
        .iter()
        .filter(|column| !is_used[column.index]);
    analysis.notes.leave_unused(unused.cloned());
    Ok(analysis)
}

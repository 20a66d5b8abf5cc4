//! Sends a file to the reader of its kind.

use std::path::Path;

use super::analysis::Analysis;
use super::fault::{Fault, FileFault, OptionFault, Place};
use super::formats::Format;
use super::notes::{Note, Notes};
use super::options::Options;
use super::part::Part;
use super::spelling::OptionName;
use super::text::quote;
use super::waveform::Waveform;
use super::waveform_csv::{self, ChannelFile};
use super::{aggregation, capture_files, comtrade, log, plausibility, spectrum_table, workbook};

pub fn read(path: &Path, options: &Options) -> Result<Analysis, Fault> {
    options.validate()?;
    let mut analysis = read_file(path, options)?;
    for warning in plausibility::warnings(&analysis, options) {
        analysis.notes.warn(warning);
    }
    Ok(analysis)
}

fn read_file(path: &Path, options: &Options) -> Result<Analysis, Fault> {
    let configuration = comtrade::configuration_of(path);
    match Format::of(path) {
        Format::Zip | Format::Compound if configuration.is_none() => {
            return read_workbook(path, options);
        }
        Format::Unread(format) if configuration.is_none() => {
            return Err(FileFault::Unread(format).into());
        }
        _ => refuse(options.sheet.is_some(), OptionName::Sheet, "workbooks")?,
    }
    let mut notes = Notes::default();
    if let Some(configuration) = configuration {
        refuse(
            !options.join.is_empty(),
            OptionName::Join,
            "tables of samples and logs",
        )?;
        let waveform = comtrade::read(&configuration, options, &mut notes)?;
        return analyze_waveform((waveform, Some(1.0)), options, notes);
    }
    let part = Part::of_text(path, 0, options)?;
    part.table.describe(&mut notes);
    read_part(part, path, Vec::new, options, notes)
}

/// `sheets` gives the other sheets, if the part is one of a workbook.
fn read_part(
    part: Part,
    path: &Path,
    sheets: impl FnOnce() -> Vec<Part>,
    options: &Options,
    mut notes: Notes,
) -> Result<Analysis, Fault> {
    let mut joined = Part::joined(options)?;
    let content = log::Content::of(&part.table, options);
    let columns = match content {
        Some(log::Content::Harmonics) => None,
        _ => spectrum_table::Columns::find(&part.table, options),
    };
    if content.is_some() && columns.is_none() {
        return log::read(part, sheets().into_iter().chain(joined), options, notes);
    }
    if let Some(columns) = columns {
        refuse(
            !joined.is_empty(),
            OptionName::Join,
            "tables of samples and logs",
        )?;
        refuse(options.wiring.is_some(), OptionName::Wiring, "logs")?;
        return columns?.read(part.table, options, notes);
    }

    if joined.is_empty() {
        joined.extend(
            capture_files::others(path)
                .iter()
                .flat_map(|it| Part::of_text(it, 1, options)),
        );
        joined.retain(|other| waveform_csv::are_of_one_capture(&part.table, &other.table));
    }
    let samples = if joined.is_empty() {
        waveform_csv::read(part.table, options, &mut notes)?
    } else {
        let file = |Part { table, origin }| ChannelFile {
            table,
            channel_name: capture_files::channel_name(Path::new(&origin.file_name)),
            name: origin.file_name,
        };
        let files = [part].into_iter().chain(joined).map(file);
        waveform_csv::read_joined(files.collect(), options, &mut notes)?
    };
    analyze_waveform(samples, options, notes)
}

fn analyze_waveform(
    (waveform, time_unit): (Waveform, Option<f64>),
    options: &Options,
    notes: Notes,
) -> Result<Analysis, Fault> {
    if options.fundamental.is_some() || options.amplitudes.is_some() {
        return Err(OptionFault::OnlyForSpectrumTables.into());
    }
    refuse(options.percentile.is_some(), OptionName::Percentile, "logs")?;
    refuse(options.wiring.is_some(), OptionName::Wiring, "logs")?;
    aggregation::analyze(waveform, time_unit, options, notes)
}

fn read_workbook(path: &Path, options: &Options) -> Result<Analysis, Fault> {
    let sheets = workbook::sheets(path)?;
    let named = |place: usize| (place + 1, sheets[place].name.clone());
    let open = |place: usize| Part::of_sheet(path, 0, (place, &sheets[place]), options);
    let read = |place: usize| {
        let others = || (0..sheets.len()).filter(|other| *other != place);
        let mut notes = Notes::default();
        let names: Vec<_> = others().map(|it| quote(&sheets[it].name)).collect();
        let beside = if names.is_empty() {
            String::new()
        } else {
            format!(", beside {}", names.join(", "))
        };
        notes.choose(format!("Sheet: {}{beside}", quote(&sheets[place].name)));
        read_part(
            open(place)?,
            path,
            || others().flat_map(open).collect(),
            options,
            notes,
        )
    };
    let on_sheet = |place: usize, fault: Fault| Place::Sheet(sheets[place].name.clone()).has(fault);

    if let Some(wanted) = &options.sheet {
        let by_name = sheets
            .iter()
            .position(|it| it.name.trim().to_lowercase() == wanted.trim().to_lowercase());
        let by_number = wanted
            .parse()
            .ok()
            .filter(|number| (1..=sheets.len()).contains(number));
        let place = by_name
            .or(by_number.map(|number: usize| number - 1))
            .ok_or_else(|| OptionFault::NoSuchSheet {
                wanted: wanted.clone(),
                all: (0..sheets.len()).map(named).collect(),
            })?;
        return read(place).map_err(|fault| on_sheet(place, fault));
    }
    let (mut records, mut faults, mut unread) = (Vec::new(), Vec::new(), Vec::new());
    // The sheets of a log are read together, from the first of those that say most.
    let contents = Vec::from_iter(
        (0..sheets.len()).map(|it| log::Content::of(&open(it).ok()?.table, options)),
    );
    let of_log = contents
        .iter()
        .position(|it| Some(it) == contents.iter().max());
    for (place, sheet) in sheets
        .iter()
        .enumerate()
        .filter(|it| contents[it.0].is_none() || Some(it.0) == of_log)
    {
        match read(place) {
            Ok(analysis) => records.push((place, analysis)),
            Err(Fault::File(FileFault::Empty | FileFault::NoRows)) => {}
            Err(several @ Fault::Option(OptionFault::SeveralSheets(_))) => return Err(several),
            Err(fault) => {
                if !matches!(fault, Fault::File(FileFault::RmsLog)) {
                    unread.push(quote(&sheet.name));
                }
                faults.push(on_sheet(place, fault));
            }
        }
    }
    match (records.len(), faults.len()) {
        (1, _) => {
            let (_, mut analysis) = records.remove(0);
            if !unread.is_empty() {
                analysis.notes.warn(Note::UnreadSheets(unread.join(", ")));
            }
            Ok(analysis)
        }
        (0, 0) => Err(FileFault::NoRows.into()),
        (0, 1) => Err(faults.remove(0)),
        (0, _) => Err(Fault::NoSheet(faults)),
        _ => Err(OptionFault::SeveralSheets(records.iter().map(|it| named(it.0)).collect()).into()),
    }
}

fn refuse(is_given: bool, option: OptionName, files: &'static str) -> Result<(), OptionFault> {
    match is_given {
        true => Err(OptionFault::OnlyFor { option, files }),
        false => Ok(()),
    }
}

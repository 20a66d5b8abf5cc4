//! Sends a file to the reader of its kind.

use std::path::{Path, PathBuf};

use super::analysis::Analysis;
use super::fault::{Fault, FileFault, OptionFault, Place};
use super::formats::Format;
use super::log::{self, Companion};
use super::notes::{Note, Notes};
use super::options::Options;
use super::spelling::OptionName;
use super::table::Table;
use super::text::{Lines, quote};
use super::waveform::Waveform;
use super::waveform_csv::{self, ChannelFile};
use super::workbook::{self, Sheet};
use super::{aggregation, capture_files, comtrade, plausibility, spectrum_table};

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
        Format::Zip if configuration.is_none() => return read_workbook(path, options),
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
    let table = Table::open(Lines::open(path, options.text_encoding())?, options)?;
    table.describe(&mut notes);
    read_table(table, path, &[], options, notes)
}

/// `sheets` are the other sheets, if the table is one of a workbook.
fn read_table(
    table: Table,
    path: &Path,
    sheets: &[&Sheet],
    options: &Options,
    mut notes: Notes,
) -> Result<Analysis, Fault> {
    let joined = options
        .join
        .iter()
        .map(|path| Ok((path.clone(), open_joined(path, options)?)));
    let mut joined = joined.collect::<Result<Vec<_>, Fault>>()?;
    let header = log::Header::of(&table, 0, options)
        .ok()
        .filter(|_| options.sample_rate.is_none());
    let is_rms_log = header
        .as_ref()
        .is_some_and(|header| header.has_levels(&table));

    if let Some(header) = header.filter(|header| header.has_harmonics(&table)) {
        let as_file = |(path, table): (PathBuf, Table)| (Place::DataFile(file_name(&path)), table);
        let mut companions: Vec<Companion> = joined.into_iter().map(as_file).collect();
        // Some analysers put the rms values on a sheet of their own.
        if log::lacks_amperes(&header, options) && options.fundamental.is_none() {
            let open =
                |it: &&Sheet| Some((Place::Sheet(it.name.clone()), open_sheet(it, options).ok()?));
            companions.extend(sheets.iter().filter_map(open));
        }
        return log::read(table, header, companions, options, notes);
    }
    if let Some(columns) = spectrum_table::Columns::find(&table, options) {
        refuse(
            !joined.is_empty(),
            OptionName::Join,
            "tables of samples and logs",
        )?;
        return columns?.read(table, options, notes);
    }
    if is_rms_log {
        return Err(FileFault::RmsLog.into());
    }

    if joined.is_empty() {
        let open = |path: PathBuf| open_joined(&path, options).ok().map(|table| (path, table));
        joined.extend(capture_files::others(path).into_iter().filter_map(open));
        joined.retain(|(_, other)| waveform_csv::are_of_one_capture(&table, other));
    }
    let samples = if joined.is_empty() {
        waveform_csv::read(table, options, &mut notes)?
    } else {
        let file = |(path, table): (PathBuf, Table)| ChannelFile {
            table,
            name: file_name(&path),
            channel_name: capture_files::channel_name(&path),
        };
        let files = [(path.to_owned(), table)]
            .into_iter()
            .chain(joined)
            .map(file);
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
    aggregation::analyze(waveform, time_unit, options, notes)
}

fn read_workbook(path: &Path, options: &Options) -> Result<Analysis, Fault> {
    let sheets = workbook::sheets(path)?;
    let named = |place: usize| (place + 1, sheets[place].name.clone());
    let read = |place: usize| {
        let others = sheets
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != place);
        let others: Vec<_> = others.map(|(_, sheet)| sheet).collect();
        let mut notes = Notes::default();
        let names: Vec<_> = others.iter().map(|sheet| quote(&sheet.name)).collect();
        let beside = if names.is_empty() {
            String::new()
        } else {
            format!(", beside {}", names.join(", "))
        };
        notes.choose(format!("Sheet: {}{beside}", quote(&sheets[place].name)));
        read_table(
            open_sheet(&sheets[place], options)?,
            path,
            &others,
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
    for (place, sheet) in sheets.iter().enumerate() {
        match read(place) {
            Ok(analysis) => records.push((place, analysis)),
            Err(Fault::File(FileFault::Empty | FileFault::NoRows)) => {}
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

fn open_sheet(sheet: &Sheet, options: &Options) -> Result<Table, Fault> {
    Table::open(sheet.lines()?, options)
}

fn open_joined(path: &Path, options: &Options) -> Result<Table, Fault> {
    let lines = Lines::open(path, options.text_encoding()).map_err(Fault::from);
    let table = lines.and_then(|lines| Table::open(lines, options));
    table.map_err(|fault| Place::DataFile(file_name(path)).has(fault))
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

fn refuse(is_given: bool, option: OptionName, files: &'static str) -> Result<(), OptionFault> {
    match is_given {
        true => Err(OptionFault::OnlyFor { option, files }),
        false => Ok(()),
    }
}

//! Reads inputs and reference results, as the FMI cross-check and the Reference FMUs supply them.

use std::path::Path;

use fmi_host::compliance::{Cell, Reference, Row, Table};
use saf_records::{number_in, small_table, text};

const MOST_BYTES: usize = 16 << 20;
const SPREADSHEET_ERRORS: [&str; 7] = [
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
];
const TIME_HEADINGS: [&str; 6] = ["time", "t", "time(s)", "time[s]", "t(s)", "t[s]"];

pub fn read(
    results: &Path,
    inputs: Option<&Path>,
    tolerance: Option<f64>,
) -> Result<Reference, String> {
    let mut reference = Reference {
        results: table(results)?,
        inputs: inputs.map(table).transpose()?,
        tolerance,
        absolute_tolerance: 0.0,
        step: None,
        solver_tolerance: None,
    };
    let options = results.with_extension("opt");
    if options.is_file() {
        read_options(&options, &mut reference)?;
    }
    Ok(reference)
}

fn read_text(path: &Path) -> Result<String, String> {
    text::read_to_string(path, MOST_BYTES).map_err(|it| format!("{}: {it}", path.display()))
}

fn table(path: &Path) -> Result<Table, String> {
    let (file, text) = (path.display().to_string(), read_text(path)?);
    // In the first column, a spreadsheet's error would pass for a comment, and its row be lost.
    let is_error = |line: &str| SPREADSHEET_ERRORS.iter().any(|it| line.starts_with(it));
    if let Some(index) = text.lines().position(is_error) {
        return Err(format!(
            "{file}, line {}: it starts with a spreadsheet's error; mend that cell",
            index + 1
        ));
    }
    let is_time = |cell: &&str| TIME_HEADINGS.contains(&&*cell.to_lowercase().replace(' ', ""));
    let lines: Vec<_> =
        small_table(&text, |cells| cells.len() > 1 && cells.iter().any(is_time)).collect();
    let Some(((_, headings), lines)) = lines.split_first().filter(|it| !it.1.is_empty()) else {
        return Err(format!(
            "{file}: no table found; start with a line such as time,y and give a row for each time"
        ));
    };
    let time_column = headings.iter().position(is_time).unwrap_or(0);
    let columns = Vec::from_iter(
        (0..headings.len()).filter(|&it| it != time_column && !headings[it].is_empty()),
    );
    let names = Vec::from_iter(columns.iter().map(|&it| unquoted(headings[it])));
    let mut sorted = Vec::from_iter(&names);
    sorted.sort();
    if let Some(twice) = sorted.windows(2).find(|it| it[0] == it[1]) {
        return Err(format!(
            "{file}: two columns are headed {}; remove one",
            text::quote(twice[0])
        ));
    }

    let is_decimal_comma =
        |cell: &&str| cell.contains(',') && !cell.contains('.') && number(cell, false).is_some();
    let has_decimal_commas = lines.iter().flat_map(|it| &it.1).any(is_decimal_comma);
    let width = columns.last().map_or(0, |&it| it).max(time_column) + 1;
    let mut rows: Vec<Row> = Vec::new();
    for (line, cells) in lines {
        let fault = |cause: String| Err(format!("{file}, line {line}: {cause}"));
        if cells.len() < width || cells[width..].iter().any(|it| !it.is_empty()) {
            let count = cells.len();
            return fault(format!(
                "it has {count} cells under {width} headings; put quotes around any that holds the separator"
            ));
        }
        let Some(time) = number(cells[time_column], has_decimal_commas) else {
            return fault(format!(
                "the time is {}; give a number of seconds",
                text::quote(cells[time_column])
            ));
        };
        if let Some(last) = rows.last().filter(|last| last.time > time) {
            return fault(format!(
                "the time goes back from {} to {time} s; sort the rows",
                last.time
            ));
        }
        let cell = |&column: &usize| Cell {
            text: unquoted(cells[column]),
            number: number(cells[column], has_decimal_commas),
        };
        rows.push(Row {
            line: *line,
            time,
            cells: columns.iter().map(cell).collect(),
        });
    }
    Ok(Table { file, names, rows })
}

fn unquoted(cell: &str) -> String {
    cell.replace("\"\"", "\"")
}

/// Once one cell has shown a file's decimal mark, that settles cells such as `9,810`.
fn number(cell: &str, has_decimal_commas: bool) -> Option<f64> {
    // A unit would be dropped, and its prefix with it.
    if !cell.ends_with(|last: char| last.is_numeric() || ".)-".contains(last)) {
        return None;
    }
    match (has_decimal_commas, cell.contains(','), cell.contains('.')) {
        (true, true, false) => number_in(&cell.replace(',', ".")),
        // The point may then group thousands.
        (true, false, true) => number_in(&cell.replace('.', ",")),
        _ => number_in(cell),
    }
}

/// The cross-check's file of options. Its start and stop are those of the reference's rows.
fn read_options(path: &Path, reference: &mut Reference) -> Result<(), String> {
    for (line, entry) in (1..).zip(read_text(path)?.lines()) {
        let entry = entry.split("//").next().unwrap_or_default();
        let (key, value) = entry.split_once([',', ';', '\t']).unwrap_or((entry, ""));
        let [key, value] = [key, value].map(|it| it.trim_matches([' ', '\t', '"', ',', ';']));
        // Zero stands for none.
        let amount = || match number(value, false) {
            Some(amount) if amount >= 0.0 => Ok((amount > 0.0).then_some(amount)),
            _ => Err(format!(
                "{}, line {line}: {key} is {}; give a number from 0 up",
                path.display(),
                text::quote(value)
            )),
        };
        match &*key.to_lowercase() {
            "stepsize" => reference.step = amount()?,
            "reltol" => reference.solver_tolerance = amount()?,
            "abstol" => reference.absolute_tolerance = amount()?.unwrap_or(0.0),
            _ => {}
        }
    }
    Ok(())
}

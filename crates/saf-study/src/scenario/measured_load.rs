//! `[record]`: a measured record as the load.

use std::path::PathBuf;

use saf_records::{self, Notes, OptionName, Options, Replay, Spelling};
use saf_signal::spectrum_text::print;
use toml::Value;

use super::document::Document;
use super::error::Result;
use super::section::Section;

/// Spells a record's options as the keys of `[record]`.
struct AsKeys;

impl Spelling for AsKeys {
    fn name(&self, option: OptionName) -> String {
        format!("`record.{}`", option.key())
    }

    fn setting(&self, option: OptionName, value: &str) -> String {
        let value = match value {
            "" => "true".to_owned(),
            _ if value.parse::<f64>().is_ok() => value.to_owned(),
            _ => format!("\"{value}\""),
        };
        format!("`record.{} = {value}`", option.key())
    }
}

impl Document {
    /// Puts the record's spectrum and mains in place of `[record]`. Values that the scenario
    /// gives stay.
    pub fn read_record(&mut self) -> Result<()> {
        if !self.root().has("record") {
            return Ok(());
        }
        let (measured, notes, files) = measure(self)?;
        self.record_files = files
            .iter()
            .flat_map(|file| saf_records::files_of(file))
            .collect();
        self.table.retain(|key, _| key != "record");
        self.warnings = notes.worded(&AsKeys).warnings;
        let distortion = Some(print(&measured.distortion)).filter(|text| !text.is_empty());
        for (path, value) in [
            ("load.spectrum", Some(print(&measured.current).into())),
            ("mains.mains_frequency", measured.frequency.map(Value::from)),
            (
                "mains.mains_amplitude",
                measured.mains_amplitude.map(Value::from),
            ),
            ("mains.distortion", distortion.map(Value::from)),
        ] {
            if let (None, Some(value)) = (self.get(path), value) {
                self.set(path, value, "[record]")?;
            }
        }
        Ok(())
    }
}

/// With the files that the scenario names.
fn measure(document: &Document) -> Result<(Replay, Notes, Vec<PathBuf>)> {
    let root = document.root();
    let (section, load) = (root.section("record")?, root.section("load")?);
    root.section("mains")?;
    if load.has("spectrum") {
        return Err(load.fault(
            "spectrum",
            "give the load either a `spectrum` or a [record], not both",
        ));
    }
    let mut options = read_options(&section)?;
    for file in &mut options.join {
        *file = document.folder.join(&file);
    }
    let path = path(document, &section)?;
    let (replay, notes) = saf_records::replay(&path, &options).map_err(|error| {
        let key = error.fault.culprit().map_or("file", OptionName::key);
        section.fault(key, error.worded(&AsKeys))
    })?;
    Ok((replay, notes, [vec![path], options.join].concat()))
}

fn path(document: &Document, section: &Section) -> Result<PathBuf> {
    match section.text("file")? {
        None => Err(section.fault("file", "[record] needs a `file`")),
        Some(file) if file.contains(char::is_control) => Err(section.fault(
            "file",
            "a backslash in double quotes starts an escape; write the path with / or in single quotes",
        )),
        // A scenario written on Windows works elsewhere too.
        Some(file) if !document.folder.join(file).exists() => Ok(document.folder.join(file.replace('\\', "/"))),
        Some(file) => Ok(document.folder.join(file)),
    }
}

fn read_options(section: &Section) -> Result<Options> {
    let keys = OptionName::ALL.map(OptionName::key);
    section.allow_only(&[keys.as_slice(), &["file"]].concat())?;
    // Key by key, so that a refusal names the right line.
    let (mut table, mut options) = (toml::Table::new(), Options::default());
    for (key, value) in section.table.iter().filter(|(key, _)| *key != "file") {
        table.insert(key.clone(), value.clone());
        options = table.clone().try_into().map_err(|error: toml::de::Error| {
            section.fault(key, format!("`{key}`: {}", error.message().trim()))
        })?;
    }
    Ok(options)
}

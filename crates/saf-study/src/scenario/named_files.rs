//! The files that a scenario names: `[record]`, the `record` of a `[[harmonic_load]]`, and a grid's scan.
//!
//! What each gives is put in its place, so that the document no longer needs it.

use std::path::PathBuf;
use std::sync::Arc;

use saf_measure::rounding::significant;
use saf_network::site::Equivalent;
use saf_records::{self, Notes, OptionName, Options, Replay, Spelling};
use saf_signal::spectrum_text::print;
use toml::Value;

use super::document::Document;
use super::error::Result;
use super::incomer::{AtIncomer, INCOMER, TAKEN_AT};
use super::scan::{self, Scan};
use super::section::Section;
use super::site::mains;

const OF_LOADS: &str = "harmonic_load";

/// With the files that the scenario names.
type Found = (Replay, Notes, Vec<PathBuf>);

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
    /// Puts each record's spectrum in its place. The mains take the values of `[record]` that the
    /// scenario does not give. One that was taken at the incomer is returned, since it is not yet the load's.
    pub fn read_records(&mut self) -> Result<Option<AtIncomer>> {
        let count = self.root().list(OF_LOADS, usize::MAX)?.len();
        for place in 0..count {
            let section = &self.root().list(OF_LOADS, count)?[place];
            if section.has("record") {
                let found = measure(self, &section.section("record")?, section, &[])?;
                let current = print(&self.note_record(found).current);
                let table = self
                    .table
                    .get_mut(OF_LOADS)
                    .and_then(|it| it.get_mut(place));
                table
                    .and_then(Value::as_table_mut)
                    .and_then(|it| it.remove("record"));
                self.set(
                    &format!("{OF_LOADS}.{}.spectrum", place + 1),
                    current.into(),
                    "its record",
                )?;
            }
        }
        match self.root().has("record") {
            true => self.read_own_record(),
            false => Ok(None),
        }
    }

    /// Puts the scan's fit in its place. `fitted` are the scans of earlier variants, which it joins.
    pub fn read_scan(&mut self, fitted: &mut Vec<(PathBuf, Arc<Scan>)>) -> Result<()> {
        let mains = self.root().section("mains")?;
        let Some(file) = mains
            .text(scan::KEY)?
            .filter(|it| !Equivalent::is_meant(it))
        else {
            return Ok(());
        };
        let path = path(self, &mains, scan::KEY, file)?;
        let scan = match fitted.iter().find(|it| it.0 == path) {
            Some((_, known)) => known.clone(),
            None => {
                let fault = |cause| mains.fault(scan::KEY, format!("{}: {cause}", path.display()));
                let scan = Arc::new(Scan::read(&path).map_err(fault)?);
                fitted.push((path.clone(), scan.clone()));
                scan
            }
        };
        self.record_files.extend(path.canonicalize());
        self.table["mains"][scan::KEY] = format!("{:#}\n", scan.equivalent()).into();
        self.scan = Some(scan);
        Ok(())
    }

    fn note_record(&mut self, (replay, notes, files): Found) -> Replay {
        let files = files.iter().flat_map(|file| saf_records::files_of(file));
        self.record_files.extend(files);
        self.warnings.extend(notes.worded(&AsKeys).warnings);
        replay
    }

    fn read_own_record(&mut self) -> Result<Option<AtIncomer>> {
        let root = self.root();
        let has_voltage = mains::has_voltage(&root.section("mains")?);
        let section = root.section("record")?;
        let found = measure(self, &section, &root.section("load")?, &[TAKEN_AT])?;
        let place = section.choice(TAKEN_AT, &["load", INCOMER])?;
        let is_open = place.is_none() && ["bank", "trap"].iter().any(|it| root.has(it));
        let gives_distortion = !root.section("mains")?.has("distortion");
        // The record's voltage is that of the load's bus, which behind a transformer is not the mains'.
        let is_at_mains = !root
            .list("transformer", usize::MAX)?
            .iter()
            .any(|it| it.has("voltage"));
        let measured = self.note_record(found);
        self.table.retain(|key, _| key != "record");
        self.warnings.extend(is_open.then(|| format!(
            "the record is taken as the load's own current, without that of the banks and traps. If its probes were ahead of those, write `{TAKEN_AT} = \"{INCOMER}\"` in [record], and else `{TAKEN_AT} = \"load\"`"
        )));
        self.envelopes = measured
            .envelopes
            .iter()
            .map(|it| (it.0, print(&it.1)))
            .collect();
        self.logged_demand = measured
            .survey
            .as_ref()
            .map(|it| significant(it.demand_current, 5));
        let distortion = Some(print(&measured.distortion)).filter(|text| !text.is_empty());
        for (path, value) in [
            ("load.spectrum", Some(print(&measured.current).into())),
            ("mains.mains_frequency", measured.frequency.map(Value::from)),
            (
                "mains.mains_amplitude",
                measured
                    .mains_amplitude
                    .filter(|_| !has_voltage && is_at_mains)
                    .map(Value::from),
            ),
            (
                "mains.distortion",
                distortion.filter(|_| is_at_mains).map(Value::from),
            ),
        ] {
            if let (None, Some(value)) = (self.get(path), value) {
                self.set(path, value, "[record]")?;
            }
        }
        Ok((place == Some(INCOMER)).then_some(AtIncomer {
            measured,
            gives_distortion,
        }))
    }
}

/// `section` is the record's table, and `load` the one that it gives a spectrum. It may have `other_keys` too.
fn measure(
    document: &Document,
    section: &Section,
    load: &Section,
    other_keys: &[&str],
) -> Result<Found> {
    if load.has("spectrum") {
        return Err(load.fault(
            "spectrum",
            "give the load either a `spectrum` or a [record], not both",
        ));
    }
    let mut options = read_options(section, &[other_keys, &["file"]].concat())?;
    for file in &mut options.join {
        *file = document.folder.join(&file);
    }
    let file = section
        .text("file")?
        .ok_or_else(|| section.fault("file", "[record] needs a `file`"))?;
    let path = path(document, section, "file", file)?;
    let (replay, notes) = saf_records::replay(&path, &options).map_err(|error| {
        let key = error.fault.culprit().map_or("file", OptionName::key);
        section.fault(key, error.worded(&AsKeys))
    })?;
    Ok((replay, notes, [vec![path], options.join].concat()))
}

/// Of the `file` that `key` names.
fn path(document: &Document, section: &Section, key: &str, file: &str) -> Result<PathBuf> {
    if file.contains(char::is_control) {
        let cause = "a backslash in double quotes starts an escape; write the path with / or in single quotes";
        return Err(section.fault(key, cause));
    }
    // A scenario written on Windows works elsewhere too.
    let path = Some(document.folder.join(file)).filter(|it| it.exists());
    Ok(path.unwrap_or_else(|| document.folder.join(file.replace('\\', "/"))))
}

fn read_options(section: &Section, other_keys: &[&str]) -> Result<Options> {
    let keys = OptionName::ALL.map(OptionName::key);
    section.allow_only(&[keys.as_slice(), other_keys].concat())?;
    // Key by key, so that a refusal names the right line.
    let (mut table, mut options) = (toml::Table::new(), Options::default());
    for (key, value) in section
        .table
        .iter()
        .filter(|(key, _)| !other_keys.contains(&key.as_str()))
    {
        table.insert(key.clone(), value.clone());
        options = table.clone().try_into().map_err(|error: toml::de::Error| {
            section.fault(key, format!("`{key}`: {}", error.message().trim()))
        })?;
    }
    Ok(options)
}

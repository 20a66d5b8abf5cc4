//! The file with a sized filter's scenario.

use std::io;
use std::path::{Path, PathBuf};

use saf_records::{WordedNotes, files_of, text};

use super::tables;
use crate::files;
use crate::sizing::Capacitor;
use crate::study::size::{Origin, SizedForLoad};

const CHECKSUM: &str = "# saf size replaces this file only while it is unedited: ";

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("the scenario would replace the record or the site that it is sized for")]
    IsInput,
    #[error("{} exists and is not as saf size wrote it", .0.display())]
    IsEdited(PathBuf),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Writes the scenario to `out`, or else under the input's name, and returns its path.
pub fn write(
    sized: &SizedForLoad,
    capacitor: &Capacitor,
    notes: &WordedNotes,
    input: &Path,
    out: Option<&Path>,
) -> Result<PathBuf, WriteError> {
    let name = Path::new(input.file_name().unwrap_or_default());
    let mut inputs = files_of(input);
    let default = match &sized.origin {
        Origin::Record { .. } => name.with_extension("toml"),
        Origin::Scenario { files, .. } => {
            inputs.extend(files.clone());
            let mut stem = name.file_stem().unwrap_or_default().to_owned();
            stem.push("-sized.toml");
            stem.into()
        }
    };
    let path = out.map_or(default, Path::to_owned);
    if path.is_file() {
        if inputs.contains(&path.canonicalize()?) {
            return Err(WriteError::IsInput);
        }
        if out.is_none() && !is_unedited(&path) {
            return Err(WriteError::IsEdited(path));
        }
    }
    let body = heading(notes, &name.to_string_lossy()) + &tables::of(sized, capacitor);
    files::write(&path, format!("{body}{CHECKSUM}{}\n", checksum(&body)))?;
    Ok(path)
}

fn checksum(body: &str) -> String {
    format!("{:08x}", crc32fast::hash(body.as_bytes()))
}

fn is_unedited(path: &Path) -> bool {
    let text = text::read_to_string(path, 1 << 20).unwrap_or_default();
    let matches = |(body, sum): (&str, &str)| sum.trim() == checksum(body);
    text.rsplit_once(CHECKSUM).is_some_and(matches)
}

/// All that stands before the version.
fn heading(notes: &WordedNotes, input: &str) -> String {
    let plain = |text: &str| text.replace(char::is_control, " ");
    let notes = notes.choices.iter().chain(&notes.warnings);
    let notes: String = notes.map(|note| format!("#   {}\n", plain(note))).collect();
    let description = toml::Value::from(format!("A filter sized for {}", plain(input)));
    format!("# Written by saf size, which noted:\n{notes}description = {description}\n")
}

//! The file with a sized filter's scenario.

use std::io;
use std::path::{Path, PathBuf};

use saf_records::{WordedNotes, files_of, text};

use crate::files;
use crate::sizing::Capacitor;
use crate::study::size::{LoadRequest, Study, writing};

const CHECKSUM: &str = "# saf size replaces this file only while it is unedited: ";

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("{} would replace the record or the site that it is sized for", .0.display())]
    IsInput(PathBuf),
    #[error("{} exists and is not as saf size wrote it", .0.display())]
    IsEdited(PathBuf),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Where the scenario goes: to `out`, or else under the input's name. It fails before a study what
/// writing would fail after it.
pub fn path(request: &LoadRequest, out: Option<&Path>) -> Result<PathBuf, WriteError> {
    let name = Path::new(request.file.file_name().unwrap_or_default());
    let default = match request.is_scenario() {
        false => name.with_extension("toml"),
        true => {
            let mut stem = name.file_stem().unwrap_or_default().to_owned();
            stem.push("-sized.toml");
            stem.into()
        }
    };
    let path = out.map_or(default, Path::to_owned);
    refuse_input(&path, &files_of(&request.file))?;
    if path.is_file() && out.is_none() && !is_unedited(&path) {
        return Err(WriteError::IsEdited(path));
    }
    files::check_writable(&path)?;
    Ok(path)
}

/// `inputs` are canonical paths.
pub fn refuse_input(output: &Path, inputs: &[PathBuf]) -> Result<(), WriteError> {
    match output.canonicalize() {
        Ok(whole) if inputs.contains(&whole) => Err(WriteError::IsInput(output.into())),
        _ => Ok(()),
    }
}

pub fn write(
    study: &Study,
    capacitor: &Capacitor,
    notes: &WordedNotes,
    path: &Path,
) -> io::Result<()> {
    let plain = |text: &str| text.replace(char::is_control, " ");
    let notes = notes.choices.iter().chain(&notes.warnings);
    let notes: String = notes.map(|note| format!("#   {}\n", plain(note))).collect();
    let tables = writing::scenario(&study.sized, capacitor);
    let input = study
        .request
        .file
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    let description = match tables.lines().any(|it| it.starts_with("description = ")) {
        true => String::new(),
        false => format!(
            "description = {}\n",
            toml::Value::from(format!("A filter sized for {}", plain(&input)))
        ),
    };
    let body = format!("# Written by saf size, which noted:\n{notes}{description}{tables}\n");
    files::write(path, format!("{body}{CHECKSUM}{}\n", checksum(&body)))
}

fn checksum(body: &str) -> String {
    format!("{:08x}", crc32fast::hash(body.as_bytes()))
}

fn is_unedited(path: &Path) -> bool {
    let text = text::read_to_string(path, 1 << 20).unwrap_or_default();
    let matches = |(body, sum): (&str, &str)| sum.trim() == checksum(body);
    text.rsplit_once(CHECKSUM).is_some_and(matches)
}

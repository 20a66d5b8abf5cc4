//! The files through which the checks of one FMU, each in its own process, pass on what they have.

use std::path::Path;
use std::{fs, io};

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Another process never sees a part of the file.
pub fn save(path: &Path, value: &impl Serialize) -> io::Result<()> {
    let draft = path.with_extension("draft");
    fs::write(
        &draft,
        minicbor_serde::to_vec(value).map_err(io::Error::other)?,
    )?;
    fs::rename(draft, path)
}

pub fn load<T: DeserializeOwned>(path: &Path) -> io::Result<T> {
    minicbor_serde::from_slice(&fs::read(path)?).map_err(io::Error::other)
}

//! Where results may be written, so that no input and no other result is lost.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::scenario::Scenario;

#[derive(Debug, thiserror::Error)]
pub enum Clash {
    #[error("two scenarios would be written to {0}; give each its own `name`")]
    Namesakes(String),
    #[error(
        "writing {0} would replace the record that the load is read from; give the output another file or folder"
    )]
    Record(PathBuf),
    #[error("{0} is a scenario or another output; give each output a file of its own")]
    Taken(PathBuf),
}

/// A file in `folder` for each scenario.
pub fn file_for_each(
    scenarios: &[Scenario],
    folder: &Path,
    extension: &str,
) -> Result<Vec<PathBuf>, Clash> {
    let mut taken = BTreeSet::new();
    let path = |scenario: &Scenario| {
        let file = format!("{}.{extension}", scenario.file_stem());
        match taken.insert(file.to_lowercase()) {
            true => Ok(folder.join(file)),
            false => Err(Clash::Namesakes(file)),
        }
    };
    scenarios.iter().map(path).collect()
}

/// A measurement cannot be made again. `records` are canonical paths.
pub fn refuse_replacing_record(output: &Path, records: &[PathBuf]) -> Result<(), Clash> {
    match output.canonicalize() {
        Ok(whole) if records.contains(&whole) => Err(Clash::Record(output.into())),
        _ => Ok(()),
    }
}

/// Catches a scenario that is given as an output, and one file given for two purposes.
pub(super) fn refuse_overwriting<'p>(
    outputs: impl Iterator<Item = &'p PathBuf>,
    scenarios: &[PathBuf],
    records: &[PathBuf],
) -> Result<(), Clash> {
    let mut taken = Vec::from_iter(scenarios.iter().flat_map(|path| path.canonicalize()));
    for path in outputs {
        refuse_replacing_record(path, records)?;
        let whole = path.canonicalize().or_else(|_| std::path::absolute(path));
        let whole = whole.unwrap_or_default();
        if taken.contains(&whole) || path.extension().is_some_and(|ending| ending == "toml") {
            return Err(Clash::Taken(path.clone()));
        }
        taken.push(whole);
    }
    Ok(())
}

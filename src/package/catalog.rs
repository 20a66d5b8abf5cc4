//! The program's own FMUs, for the studies to run.

use std::sync::OnceLock;

use saf_study::scenario::Catalog;

use super::bare::build_bare_fmu;
use super::fmu::build_fmus;

/// The very files that users take away.
pub fn complete() -> Catalog {
    let files = OnceLock::new();
    Catalog::built_by(move |name| {
        let build = || build_fmus(&[]).map_err(|error| error.to_string());
        let mut files = files.get_or_init(build).as_ref()?.iter();
        let file = files.find(|file| file.name == name);
        Ok(file.ok_or("there is no such model")?.bytes.clone())
    })
}

/// The same descriptions and library, ready much sooner.
pub fn bare() -> Catalog {
    Catalog::built_by(|name| build_bare_fmu(name).map_err(|error| error.to_string()))
}

//! The Modelica package, which puts the filter into a circuit.

mod classes;
mod parameters;
mod scenario_filter;

use std::io::{self, Cursor, Read};

use saf_model::models;
use zip::ZipArchive;

use super::FmuFile;
pub use scenario_filter::filter_of;

/// The FMU that the component `Filter` runs.
const FILTER: &str = "ShuntActiveFilter";

const TEXTS: [(&str, &str); 4] = [
    ("import.mos", include_str!("import.mos")),
    ("examples.mos", include_str!("examples.mos")),
    ("Resources/Include/saf_fmu.c", include_str!("saf_fmu.c")),
    (
        "Resources/Include/saf_library.h",
        include_str!("saf_library.h"),
    ),
];

/// The paths and contents of the package's files. They go in a folder beside the `generic` FMUs.
pub fn files(generic: &[FmuFile]) -> io::Result<Vec<(String, Vec<u8>)>> {
    let fmu = generic.iter().find(|it| it.name == FILTER);
    let (fmu, model) = (fmu.zip(models::named(FILTER)))
        .ok_or_else(|| io::Error::other(format!("there is no FMU {FILTER}")))?;
    let mut files = vec![("SafFmu.mo".into(), classes::package(model).into())];
    files.extend(TEXTS.map(|(path, text)| (path.into(), text.into())));
    files.extend(libraries_and_licences(fmu)?);
    Ok(files)
}

/// Unpacked here, so that `Filter` needs no import and its folder can move.
fn libraries_and_licences(fmu: &FmuFile) -> io::Result<Vec<(String, Vec<u8>)>> {
    let mut archive = ZipArchive::new(Cursor::new(&fmu.bytes))?;
    let mut files = Vec::new();
    for index in 0..archive.len() {
        let mut file = archive.by_index(index)?;
        let path = String::from_utf8_lossy(file.name_raw()).into_owned();
        if path.starts_with("binaries/") || path.starts_with("documentation/licenses/") {
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes)?;
            files.push((format!("Resources/{}/{path}", fmu.name), bytes));
        }
    }
    Ok(files)
}

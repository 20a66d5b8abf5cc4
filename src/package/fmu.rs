//! The .fmu archives.

use std::io;

use saf_model::fmi::{Edition, PRESET_FILE, model_description};
use saf_model::models::MODELS;

use super::archive::{Archive, Compressed};
use super::platform::Library;
use super::system::System;
use super::{icon, manual};

const LICENSES: [(&str, &str); 2] = [
    ("LICENSE-APACHE.txt", include_str!("../../LICENSE-APACHE")),
    ("LICENSE-MIT.txt", include_str!("../../LICENSE-MIT")),
];

const DESCRIPTION: &str = "modelDescription.xml";
const MANUAL: &str = "documentation/index.html";

pub struct FmuFile {
    /// The model's name, without `.fmu`.
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

/// Builds every FMU, with the program's libraries and these, which replace any for their platform.
pub fn build_fmus(libraries: &[Library]) -> io::Result<Vec<FmuFile>> {
    let libraries = Library::carried_and(libraries);
    let notices = include_str!("license.txt").to_owned() + &Library::notices(&libraries);
    let mut notices = Compressed::new(notices.as_bytes())?;
    let mut binaries = Vec::new();
    for library in libraries {
        let binary = Compressed::new(&library.bytes)?;
        binaries.push((library.platform, library.extension, binary));
    }
    let mut files = Vec::new();
    for model in MODELS {
        let name = model.info.name;
        let mut archive = described(&Edition::generic(model))?;
        archive.add("model.png", icon::png(name)?)?;
        for (file, text) in LICENSES {
            archive.add(&format!("documentation/licenses/{file}"), text)?;
        }
        archive.add_compressed("documentation/licenses/license.txt", &mut notices)?;
        for (platform, extension, binary) in &mut binaries {
            archive.add_compressed(&format!("binaries/{platform}/{name}.{extension}"), binary)?;
        }
        let bytes = archive.finish()?;
        files.push(FmuFile { name, bytes });
    }
    Ok(files)
}

impl FmuFile {
    /// The FMUs of a system, with the binaries and licences of the `generic` ones.
    pub fn of_system(system: &System, generic: &[Self]) -> io::Result<Vec<Self>> {
        let components = system.components.iter();
        components
            .map(|it| Self::of_edition(&it.edition, generic))
            .collect()
    }

    fn of_edition(edition: &Edition, generic: &[Self]) -> io::Result<Self> {
        let name = edition.model.info.name;
        let own = generic.iter().find(|fmu| fmu.name == name);
        let own = own.ok_or_else(|| io::Error::other(format!("there is no FMU {name}")))?;
        let mut archive = described(edition)?;
        archive.add_all_but(&[DESCRIPTION, MANUAL], &own.bytes)?;
        let bytes = archive.finish()?;
        Ok(Self { name, bytes })
    }
}

/// An archive with the files in which editions differ.
fn described(edition: &Edition) -> io::Result<Archive> {
    let mut archive = Archive::new();
    archive.add(DESCRIPTION, model_description(edition))?;
    archive.add(MANUAL, manual::html(edition))?;
    if let Some(file) = &edition.preset_file {
        archive.add(&format!("resources/{PRESET_FILE}"), file)?;
    }
    Ok(archive)
}

//! The .fmu archives.

use std::collections::BTreeMap;
use std::io;

use super::archive::{Archive, Compressed};
use super::platform::Library;
use super::{icon, manual};
use crate::fmi::model_description;
use crate::models::MODELS;

const LICENSES: [(&str, &str); 3] = [
    ("LICENSE-APACHE.txt", include_str!("../../LICENSE-APACHE")),
    ("LICENSE-MIT.txt", include_str!("../../LICENSE-MIT")),
    (
        "license.txt",
        concat!(
            include_str!("license.txt"),
            include_str!(concat!(env!("OUT_DIR"), "/notices.txt"))
        ),
    ),
];

pub struct FmuFile {
    /// The model's name, without `.fmu`.
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

/// Builds every FMU, with the host's library and these. One for the host's platform replaces it.
pub fn build_fmus(libraries: &[Library]) -> io::Result<Vec<FmuFile>> {
    let host = Library::for_host();
    let mut binaries = BTreeMap::new();
    for library in [&host].into_iter().chain(libraries) {
        let folder = (&library.platform, library.extension);
        binaries.insert(folder, Compressed::new(&library.bytes)?);
    }
    let mut files = Vec::new();
    for model in MODELS {
        let name = model.info.name;
        let mut archive = Archive::new();
        archive.add("modelDescription.xml", model_description(model))?;
        archive.add("model.png", icon::png(name)?)?;
        archive.add("documentation/index.html", manual::html(model.info))?;
        for (file, text) in LICENSES {
            archive.add(&format!("documentation/licenses/{file}"), text)?;
        }
        for ((platform, extension), binary) in &mut binaries {
            archive.add_compressed(&format!("binaries/{platform}/{name}.{extension}"), binary)?;
        }
        let bytes = archive.finish()?;
        files.push(FmuFile { name, bytes });
    }
    Ok(files)
}

//! An FMU that is made only to be loaded at once.
//!
//! Compressing the library and drawing the icon take longer than simulating several seconds, so
//! this archive holds just the description and the host's library, as they are.

use std::io::{self, Cursor, Write};

use saf_model::fmi::{Edition, model_description};
use saf_model::models;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::platform::Library;

pub fn build_bare_fmu(name: &str) -> io::Result<Vec<u8>> {
    let model = models::named(name).ok_or_else(|| io::Error::other("there is no such model"))?;
    let library = Library::for_host();
    let (platform, extension) = (&library.platform, library.extension);
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let room = Vec::with_capacity(2 * library.bytes.len());
    let mut archive = ZipWriter::new(Cursor::new(room));
    archive.start_file("modelDescription.xml", stored)?;
    archive.write_all(model_description(&Edition::generic(model)).as_bytes())?;
    archive.start_file(format!("binaries/{platform}/{name}.{extension}"), stored)?;
    archive.write_all(&library.bytes)?;
    Ok(archive.finish()?.into_inner())
}

//! Zip archives whose bytes depend on their contents alone.

use std::io::{self, Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipArchive, ZipWriter};

pub struct Archive(ZipWriter<Cursor<Vec<u8>>>);

/// A file that is compressed once, to go into several archives.
pub struct Compressed(ZipArchive<Cursor<Vec<u8>>>);

impl Archive {
    pub fn new() -> Self {
        Self(ZipWriter::new(Cursor::default()))
    }

    pub fn add(&mut self, path: &str, contents: impl AsRef<[u8]>) -> io::Result<()> {
        // FMI demands deflate, and some importers reject a stored entry.
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .last_modified_time(DateTime::default())
            .system(System::Unix)
            .unix_permissions(0o644);
        self.0.start_file(path, options)?;
        self.0.write_all(contents.as_ref())
    }

    pub fn add_compressed(&mut self, path: &str, file: &mut Compressed) -> io::Result<()> {
        Ok(self.0.raw_copy_file_rename(file.0.by_index_raw(0)?, path)?)
    }

    pub fn finish(self) -> io::Result<Vec<u8>> {
        Ok(self.0.finish()?.into_inner())
    }
}

impl Compressed {
    pub fn new(contents: &[u8]) -> io::Result<Self> {
        let mut archive = Archive::new();
        archive.add("file", contents)?;
        Ok(Self(ZipArchive::new(Cursor::new(archive.finish()?))?))
    }
}

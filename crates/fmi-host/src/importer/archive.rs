//! Unpacks a .fmu into a temporary folder, within limits and never outside it.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Seek};
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use zip::ZipArchive;

use super::error::{ArchiveError, LoadError};

const MAX_ENTRIES: usize = 50_000;
const MAX_UNPACKED_BYTES: u64 = 2 << 30;
const MAX_DESCRIPTION_BYTES: u64 = 128 << 20;

/// The unpacked files, which are deleted with this value.
pub struct Unpacked {
    folder: TempDir,
    /// The entries' names as the archive spells them.
    pub names: Vec<String>,
}

impl Unpacked {
    pub fn open(path: &Path) -> Result<Self, LoadError> {
        if path.is_dir() {
            return Err(LoadError::Folder(path.to_owned()));
        }
        let file = File::open(path).map_err(|source| LoadError::Unreadable {
            path: path.to_owned(),
            source,
        })?;
        Self::new(BufReader::new(file))
    }

    pub fn new(reader: impl Read + Seek) -> Result<Self, LoadError> {
        let mut archive = ZipArchive::new(reader).map_err(ArchiveError::NoZip)?;
        let names = admitted_names(&mut archive)?;
        let folder = tempfile::Builder::new().prefix("saf-").tempdir();
        let folder = folder.map_err(LoadError::TemporaryFolder)?;
        for (index, name) in names.iter().enumerate() {
            extract(&mut archive, index, name, folder.path()).map_err(|source| {
                let name = name.clone();
                ArchiveError::Extraction { name, source }
            })?;
        }
        Ok(Self { folder, names })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }
}

/// Looks at every entry before anything is written.
fn admitted_names(archive: &mut ZipArchive<impl Read + Seek>) -> Result<Vec<String>, ArchiveError> {
    if archive.len() > MAX_ENTRIES {
        let (count, limit) = (archive.len(), MAX_ENTRIES);
        return Err(ArchiveError::TooManyEntries { count, limit });
    }
    let mut names = Vec::new();
    let mut total = 0_u64;
    for index in 0..archive.len() {
        let entry = archive
            .by_index_raw(index)
            .map_err(|source| ArchiveError::DamagedEntry { index, source })?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        let Some(path) = inner_path(&name) else {
            return Err(ArchiveError::EscapingPath(name));
        };
        total = total.saturating_add(entry.size());
        let (size, limit) = match path == Path::new("modelDescription.xml") {
            true if entry.size() > MAX_DESCRIPTION_BYTES => (entry.size(), MAX_DESCRIPTION_BYTES),
            _ => (total, MAX_UNPACKED_BYTES),
        };
        if size > limit {
            return Err(ArchiveError::TooManyBytes { name, limit });
        }
        names.push(name);
    }
    Ok(names)
}

/// A link is written as a plain file, so no later entry can pass through it.
fn extract(
    archive: &mut ZipArchive<impl Read + Seek>,
    index: usize,
    name: &str,
    folder: &Path,
) -> io::Result<()> {
    let path = folder.join(inner_path(name).unwrap_or_default());
    if name.ends_with(['/', '\\']) {
        return fs::create_dir_all(path);
    }
    fs::create_dir_all(path.parent().unwrap_or(folder))?;
    let mut entry = archive.by_index(index)?;
    let declared = entry.size();
    let mut file = BufWriter::with_capacity(1 << 17, File::create(&path)?);
    if io::copy(&mut entry.by_ref().take(declared + 1), &mut file)? > declared {
        return Err(io::Error::other("it is larger than the archive declares"));
    }
    io::Write::flush(&mut file)?;
    #[cfg(unix)]
    if entry.unix_mode().is_some_and(|mode| mode & 0o100 != 0) {
        fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
    }
    Ok(())
}

/// The entry's relative path, unless it could leave its folder on some host.
fn inner_path(name: &str) -> Option<PathBuf> {
    let mut path = PathBuf::new();
    let has_drive = name.as_bytes().get(1) == Some(&b':');
    if name.starts_with(['/', '\\']) || has_drive || (cfg!(windows) && name.contains(':')) {
        return None;
    }
    for part in name.split(['/', '\\']) {
        match part {
            "" | "." => {}
            // Windows drops trailing spaces.
            _ if part.trim_end() == ".." => return None,
            _ => path.push(part),
        }
    }
    Some(path)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::{Cursor, Write};

    fn archive_with(name: &str) -> Vec<u8> {
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let options = zip::write::SimpleFileOptions::default();
        writer.start_file(name, options).unwrap();
        writer.write_all(&[7; 1000]).unwrap();
        writer.finish().unwrap().into_inner()
    }

    fn refusal(bytes: Vec<u8>) -> String {
        Unpacked::new(Cursor::new(bytes)).err().unwrap().to_string()
    }

    #[test]
    fn files_are_unpacked_and_deleted_afterwards() {
        let unpacked = Unpacked::new(Cursor::new(archive_with("resources\\a.bin"))).unwrap();
        let path = unpacked.folder().join("resources/a.bin");
        assert_eq!(fs::read(&path).unwrap(), [7; 1000]);
        drop(unpacked);
        assert!(!path.exists());
    }

    #[test]
    fn no_path_leaves_the_folder() {
        for name in ["../a", "b/../../a", "/a", "..\\a", "C:\\a", "\\\\b\\a"] {
            assert_eq!(inner_path(name), None, "{name}");
        }
        assert!(refusal(archive_with("../a")).contains("leaves"));
    }

    #[test]
    fn a_declared_size_is_limited_and_binding() {
        let declaring = |size: u32| {
            let mut bytes = archive_with("a");
            let header = bytes.windows(4).position(|mark| mark == b"PK\x01\x02");
            bytes[header.unwrap() + 24..][..4].copy_from_slice(&size.to_le_bytes());
            bytes
        };
        assert!(refusal(declaring(3 << 30)).contains("oversized"));
        assert!(refusal(declaring(10)).contains("cannot unpack"));
    }
}

//! The zip format, as FMI 2.0 restricts it (section 2.3). Offsets are those of PKWARE's APPNOTE.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use zip::ZipArchive;

use super::findings::Findings;

/// The highest "version needed to extract", in tenths.
const MAX_VERSION: u16 = 20;
const STORED: u16 = 0;
/// The general purpose bit which says that the sizes follow the data.
const SIZES_FOLLOW: u16 = 1 << 3;
const END_BYTES: usize = 22;
const ZIP64_LOCATOR_BYTES: usize = 20;

/// What is left to check once the loader has unpacked the archive, which it does not do for
/// encryption, another method than deflate and store, or a split archive.
pub fn check(path: &Path, names: &[String]) -> Findings {
    let mut findings = Findings::default();
    let mut spellings = HashMap::new();
    for name in names {
        if name.contains('\\') {
            findings.fail(format_args!("the path {name:?} has a backslash for a /"));
        }
        if let Some(other) = spellings.insert(name.to_lowercase(), name) {
            findings.warn(format_args!(
                "{other:?} and {name:?} are one file on Windows and macOS"
            ));
        }
    }
    if let Err(error) = check_headers(path, names, &mut findings) {
        findings.fail(format_args!("a header cannot be read: {error}"));
    }
    findings
}

fn check_headers(path: &Path, names: &[String], findings: &mut Findings) -> io::Result<()> {
    let mut zip = ZipArchive::new(BufReader::new(File::open(path)?))?;
    let mut file = File::open(path)?;
    for (index, name) in names.iter().enumerate() {
        let entry = zip.by_index_raw(index)?;
        if entry.is_symlink() {
            findings.fail(format_args!(
                "{name:?} is a link, which an FMU may not hold"
            ));
        }
        // Both of an entry's headers have these fields, at different places.
        for start in [entry.header_start() + 4, entry.central_header_start() + 6] {
            let fields = read_at(&mut file, start, 22)?;
            let [version, flags, method] = [0, 2, 4].map(|offset| word(&fields, offset));
            // The upper byte names an operating system.
            let version = version & 0xff;
            let has_long_sizes = fields[14..].chunks(4).any(|size| size == [0xff; 4]);
            if version == 45 || has_long_sizes {
                findings.fail(format_args!("{name:?} is a zip64 entry, which FMI forbids"));
            } else if version > MAX_VERSION {
                let version = f32::from(version) / 10.0;
                findings.fail(format_args!(
                    "{name:?} needs zip {version:.1} to be unpacked, and FMI allows 2.0"
                ));
            }
            if method == STORED && flags & SIZES_FOLLOW != 0 && !entry.is_dir() {
                findings.fail(format_args!(
                    "{name:?} is stored with its sizes after its data, which FMI allows only \
                     with deflate"
                ));
            }
        }
    }
    check_end(&mut file, names.len(), findings)
}

fn check_end(file: &mut File, distinct_names: usize, findings: &mut Findings) -> io::Result<()> {
    let length = file.metadata()?.len();
    // A comment may follow the end record.
    let count = length.min((ZIP64_LOCATOR_BYTES + END_BYTES + usize::from(u16::MAX)) as u64);
    let tail = read_at(file, length - count, count as usize)?;
    let mut records = tail.windows(END_BYTES);
    let Some(end) = records.rposition(|record| record.starts_with(b"PK\x05\x06")) else {
        return Err(io::ErrorKind::UnexpectedEof.into());
    };
    if tail[end.saturating_sub(ZIP64_LOCATOR_BYTES)..].starts_with(b"PK\x06\x07") {
        findings.fail("the archive's directory is in the zip64 format, which FMI forbids");
    } else if usize::from(word(&tail, end + 10)) > distinct_names {
        findings.warn("a path is in the archive twice, and importers differ in which they take");
    }
    Ok(())
}

fn read_at(file: &mut File, start: u64, count: usize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; count];
    file.seek(SeekFrom::Start(start))?;
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}

fn word(bytes: &[u8], offset: usize) -> u16 {
    u16::from_le_bytes([bytes[offset], bytes[offset + 1]])
}

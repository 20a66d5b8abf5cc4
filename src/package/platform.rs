//! The shared library for each platform.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use saf_model::models::MODELS;

use super::universal;

const ANY_MAC: &str = "darwin64";
const APPLE_SILICON: &str = "aarch64-darwin";

/// Folders under `binaries/`. FMI 2.0 names none for ARM, so those are FMI 3.0's.
const PLATFORMS: [(&str, &Format); 8] = [
    (APPLE_SILICON, &MACH_O),
    ("aarch64-linux", &ELF),
    ("aarch64-windows", &PORTABLE_EXECUTABLE),
    (ANY_MAC, &MACH_O),
    ("linux32", &ELF),
    ("linux64", &ELF),
    ("win32", &PORTABLE_EXECUTABLE),
    ("win64", &PORTABLE_EXECUTABLE),
];

/// The most bytes in a library, or in its notices.
const LARGEST: u64 = 256 << 20;

struct Format {
    extension: &'static str,
    /// What such a file can begin with.
    signatures: &'static [&'static [u8]],
}

const ELF: Format = Format {
    extension: "so",
    signatures: &[b"\x7fELF"],
};
const PORTABLE_EXECUTABLE: Format = Format {
    extension: "dll",
    signatures: &[b"MZ"],
};
const MACH_O: Format = Format {
    extension: "dylib",
    signatures: &[universal::THIN, universal::FAT],
};

// `CARRIED`, the libraries in this program, and `HOST`, the position of its own among them.
include!(concat!(env!("OUT_DIR"), "/libraries.rs"));

#[derive(Clone)]
pub struct Library {
    pub(super) platform: &'static str,
    pub(super) extension: &'static str,
    pub(super) bytes: Cow<'static, [u8]>,
    /// Third-party licences, in sections that each start with a form feed.
    notices: Cow<'static, str>,
}

impl Library {
    const fn carried(
        platform: &'static str,
        extension: &'static str,
        bytes: &'static [u8],
        notices: &'static str,
    ) -> Self {
        Self {
            platform,
            extension,
            bytes: Cow::Borrowed(bytes),
            notices: Cow::Borrowed(notices),
        }
    }

    pub(super) fn for_host() -> &'static Self {
        &CARRIED[HOST]
    }

    /// One for each platform: those that this program carries, unless `added` replaces them.
    pub(super) fn carried_and(added: &[Self]) -> Vec<Self> {
        let all = CARRIED.iter().chain(added);
        let mut by_platform: BTreeMap<_, _> = all.map(|it| (it.platform, it.clone())).collect();
        // FMPy looks in darwin64 on any Mac, so that folder must serve Apple silicon too.
        if let Some(arm) = by_platform.get(APPLE_SILICON).cloned() {
            let any_mac = by_platform.entry(ANY_MAC).or_insert_with(|| Self {
                platform: ANY_MAC,
                ..arm.clone()
            });
            if let Some(both) = universal::join(&any_mac.bytes, &arm.bytes) {
                any_mac.bytes = both.into();
            }
        }
        by_platform.into_values().collect()
    }

    /// The notices of all these, with each section once.
    pub(super) fn notices(libraries: &[Self]) -> String {
        let mut seen = BTreeSet::new();
        let sections = libraries.iter().flat_map(|it| it.notices.split('\x0c'));
        sections.filter(|section| seen.insert(*section)).collect()
    }

    /// Reads a library that was built from the same sources for `platform`.
    pub fn read(platform: &str, path: &Path) -> Result<Self, String> {
        let Some(&(platform, format)) = PLATFORMS.iter().find(|(name, _)| *name == platform) else {
            let known = PLATFORMS.map(|(name, _)| name).join(", ");
            return Err(format!("unknown platform {platform:?}; use one of {known}"));
        };
        let shown = path.display();
        let bytes = read_file(path)?;
        if !format.signatures.iter().any(|it| bytes.starts_with(it)) {
            let extension = format.extension;
            return Err(format!(
                "{shown} is not a .{extension} library, which {platform} needs"
            ));
        }
        let holds = |guid: &str| memchr::memmem::find(&bytes, guid.as_bytes()).is_some();
        if let Some(model) = MODELS.iter().find(|model| !holds(model.guid)) {
            return Err(format!(
                "{shown} does not hold this version of {}; build it from the same sources as saf",
                model.info.name
            ));
        }
        Ok(Self {
            platform,
            extension: format.extension,
            bytes: bytes.into(),
            notices: notices_beside(path, platform)?.into(),
        })
    }
}

/// Without such a file, the host's notices stand in, since the crates are the same.
fn notices_beside(library: &Path, platform: &str) -> Result<String, String> {
    let path = library.with_added_extension("notices.txt");
    if path.exists() {
        return Ok(String::from_utf8_lossy(&read_file(&path)?).into_owned());
    }
    Ok(format!(
        "{}\x0c\nThe {platform} binary was added without notices of its own. Its compiler and\n\
         linker may have put in parts that are not named here.\n",
        Library::for_host().notices
    ))
}

fn read_file(path: &Path) -> Result<Vec<u8>, String> {
    let shown = path.display();
    let unreadable = |error| format!("cannot read {shown}: {error}");
    let file = fs::metadata(path).map_err(unreadable)?;
    if !file.is_file() || file.len() > LARGEST {
        let limit = LARGEST >> 20;
        return Err(format!("{shown} must be a file of at most {limit} MiB"));
    }
    fs::read(path).map_err(unreadable)
}

//! The shared library for each platform.

use std::borrow::Cow;
use std::env::consts::{ARCH, DLL_EXTENSION, OS};
use std::fs;
use std::path::Path;

use crate::models::MODELS;

/// Folders under `binaries/`. FMI 2.0 names none for ARM, so those are FMI 3.0's.
const PLATFORMS: [(&str, &Format); 8] = [
    ("aarch64-darwin", &MACH_O),
    ("aarch64-linux", &ELF),
    ("aarch64-windows", &PORTABLE_EXECUTABLE),
    ("darwin64", &MACH_O),
    ("linux32", &ELF),
    ("linux64", &ELF),
    ("win32", &PORTABLE_EXECUTABLE),
    ("win64", &PORTABLE_EXECUTABLE),
];

/// The most bytes in a library.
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
    signatures: &[b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe"],
};

#[derive(Clone)]
pub struct Library {
    pub(super) platform: String,
    pub(super) extension: &'static str,
    pub(super) bytes: Cow<'static, [u8]>,
}

impl Library {
    /// The one that this program carries.
    pub(super) fn for_host() -> Self {
        let (system, short_name) = match OS {
            "macos" => ("darwin", "darwin"),
            "windows" => ("windows", "win"),
            other => (other, other),
        };
        Self {
            platform: match ARCH {
                "x86" | "x86_64" => format!("{short_name}{}", usize::BITS),
                _ => format!("{ARCH}-{system}"),
            },
            extension: DLL_EXTENSION,
            bytes: Cow::Borrowed(include_bytes!(concat!(env!("OUT_DIR"), "/library"))),
        }
    }

    /// Reads a library that was built from the same sources for `platform`.
    pub fn read(platform: &str, path: &Path) -> Result<Self, String> {
        let Some((_, format)) = PLATFORMS.iter().find(|(name, _)| *name == platform) else {
            let known = PLATFORMS.map(|(name, _)| name).join(", ");
            return Err(format!("unknown platform {platform:?}; use one of {known}"));
        };
        let shown = path.display();
        let unreadable = |error| format!("cannot read {shown}: {error}");
        let file = fs::metadata(path).map_err(unreadable)?;
        if !file.is_file() || file.len() > LARGEST {
            let limit = LARGEST >> 20;
            return Err(format!("{shown} must be a file of at most {limit} MiB"));
        }
        let bytes = fs::read(path).map_err(unreadable)?;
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
            platform: platform.to_owned(),
            extension: format.extension,
            bytes: bytes.into(),
        })
    }
}

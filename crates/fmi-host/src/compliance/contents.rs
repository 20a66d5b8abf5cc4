//! The files in the archive (FMI 2.0, sections 2.2 and 2.3).

use std::collections::BTreeSet;
use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::Path;

use super::findings::Findings;
use crate::importer::xml::Declaration;
use crate::importer::{Description, Interface, Unpacked};

/// In these, a file that holds only ASCII is the same as in UTF-8.
const COMMON_ENCODINGS: [&str; 3] = ["ISO-8859-1", "US-ASCII", "windows-1252"];

/// The loader also reads other encodings than UTF-8, which the standard forbids.
pub fn encoding(folder: &Path) -> Findings {
    let bytes = fs::read(folder.join("modelDescription.xml")).unwrap_or_default();
    let Ok(text) = str::from_utf8(&bytes) else {
        return Findings::failed("modelDescription.xml is not in UTF-8");
    };
    let declaration = Declaration::parse(text.trim_start_matches('\u{feff}'));
    let mut findings = Findings::default();
    match declaration.ok().flatten().and_then(|it| it.encoding) {
        None => findings.warn("the first line should declare the encoding UTF-8"),
        Some(name) if name.eq_ignore_ascii_case("UTF-8") => {}
        Some(name) => {
            let fault = format_args!("the declared encoding is {name}, not UTF-8");
            let is_common = COMMON_ENCODINGS
                .iter()
                .any(|it| it.eq_ignore_ascii_case(name));
            match is_common && text.is_ascii() {
                true => findings.warn(fault),
                false => findings.fail(fault),
            }
        }
    }
    findings
}

/// What an FMU holds in place of a library for this host.
pub fn why_no_binary(unpacked: &Unpacked) -> String {
    let files = files(unpacked);
    let held = match Vec::from_iter(platforms(&files)).join(", ") {
        others if !others.is_empty() => format!("its binaries are for {others}"),
        _ if has_sources(&files) => "it holds only sources".to_owned(),
        _ => "it holds none".to_owned(),
    };
    format!("it has no binary for this host ({ARCH} {OS}): {held}")
}

/// The loader tries a folder such as `darwin64` on any processor, though it stands for x86.
pub fn is_for_another_processor(unpacked: &Unpacked) -> bool {
    let is_own = |platform: &&str| platform.starts_with(ARCH);
    !ARCH.starts_with("x86") && !platforms(&files(unpacked)).iter().any(is_own)
}

pub fn layout(description: &Description, unpacked: &Unpacked) -> Findings {
    let mut findings = Findings::default();
    let files = files(unpacked);
    let platforms = platforms(&files);
    if platforms.is_empty() && !has_sources(&files) {
        findings.fail("the archive holds neither binaries nor sources");
    }

    let interfaces = Interface::ALL.map(|it| description.interface(it));
    for interface in interfaces.into_iter().flatten() {
        let identifier = interface.attribute("modelIdentifier").unwrap_or_default();
        for platform in &platforms {
            let Some(extension) = library_extension(platform) else {
                continue;
            };
            let library = format!("binaries/{platform}/{identifier}.{extension}");
            // Windows and macOS find a file whatever its case.
            let matches = |file: &String| extension != "so" && file.eq_ignore_ascii_case(&library);
            if !files.contains(&library) && !files.iter().any(matches) {
                findings.fail(format_args!("{library} is missing"));
            }
        }
        for name in interface.items("SourceFiles") {
            let name = name.attribute("name").unwrap_or_default();
            let source = format!("sources/{}", name.trim_start_matches("./"));
            if !files.contains(&source) {
                findings.warn(format_args!("{source} is named but missing"));
            }
        }
    }
    findings
}

fn files(unpacked: &Unpacked) -> BTreeSet<String> {
    let names = unpacked.names.iter().map(|name| name.replace('\\', "/"));
    names
        .filter(|name| !name.ends_with('/'))
        .map(|name| name.trim_start_matches("./").to_owned())
        .collect()
}

fn platforms(files: &BTreeSet<String>) -> BTreeSet<&str> {
    files
        .iter()
        .filter_map(|file| Some(file.strip_prefix("binaries/")?.split_once('/')?.0))
        .collect()
}

fn has_sources(files: &BTreeSet<String>) -> bool {
    files.iter().any(|file| file.starts_with("sources/"))
}

/// `None` for a vendor's own platform, which may hold anything.
fn library_extension(platform: &str) -> Option<&'static str> {
    match platform.rsplit('-').next()? {
        "win32" | "win64" | "windows" => Some("dll"),
        "linux32" | "linux64" | "linux" => Some("so"),
        "darwin32" | "darwin64" | "darwin" => Some("dylib"),
        _ => None,
    }
}

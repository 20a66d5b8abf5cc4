//! The crates that cargo linked, and their licence files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde_json::Value;

use super::collection::{Notices, read_text};

const NOTICE_FILES: [&str; 6] = [
    "COPYING",
    "COPYRIGHT",
    "LICENCE",
    "LICENSE",
    "NOTICE",
    "UNLICENSE",
];

/// In bytes. A shorter file is a licence's name, or a link that was packed as text: `../LICENSE`.
const SHORTEST_NOTICE: usize = 100;

/// Each dependency that was compiled into `built`: its name and version, with its source folder.
pub fn linked(messages: &str, built: &Path) -> BTreeMap<String, PathBuf> {
    let linked_crate = |line: &str| {
        let message: Value = serde_json::from_str(line).ok()?;
        let file = Path::new(message["filenames"][0].as_str()?);
        let (_, package) = message["package_id"].as_str()?.rsplit_once('#')?;
        let folder = Path::new(message["manifest_path"].as_str()?).parent()?;
        let is_linked = file.starts_with(built) && file.extension()? == "rlib";
        let is_ours = is_ours(message["target"]["name"].as_str()?);
        (is_linked && !is_ours).then(|| (package.replace('@', " "), folder.to_owned()))
    };
    messages.lines().filter_map(linked_crate).collect()
}

/// By the name of its library. Where it comes from does not tell, since ours can be in a registry.
fn is_ours(library: &str) -> bool {
    library.starts_with("saf_") || library == "fmi_host"
}

pub fn add(notices: &mut Notices, name: &str, folder: &Path) -> io::Result<()> {
    let mut texts = licence_texts(folder)?;
    if texts.is_empty() {
        texts.extend(from_manifest(&read_text(&folder.join("Cargo.toml"))?));
    }
    if texts.is_empty() {
        notices.add_gap(name);
    }
    texts.iter().for_each(|text| notices.add(name, text));
    Ok(())
}

/// Code that a crate has taken from elsewhere keeps its notice in a subfolder.
fn licence_texts(folder: &Path) -> io::Result<Vec<String>> {
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    let mut texts = Vec::new();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let name = name.to_uppercase();
        if path.is_dir() {
            texts.extend(licence_texts(&path)?);
        } else if NOTICE_FILES.iter().any(|it| name.starts_with(it)) && !name.ends_with(".RS") {
            texts.push(read_text(&path)?);
        }
    }
    texts.retain(|text| text.len() >= SHORTEST_NOTICE);
    Ok(texts)
}

/// For a crate that was published without its licence file, and is under the MIT licence.
fn from_manifest(manifest: &str) -> Option<String> {
    let after = |key| Some(manifest.split_once(&format!("\n{key} = "))?.1);
    let licence = after("license")?.lines().next()?.trim_matches('"');
    let (authors, _) = after("authors")?.split_once(']')?;
    let authors: Vec<_> = authors.split('"').skip(1).step_by(2).collect();
    let ours = include_str!("../../LICENSE-MIT");
    let terms = &ours[ours.find("Permission is hereby granted")?..];
    let offers_mit = licence.split(" OR ").any(|choice| choice == "MIT");
    offers_mit.then(|| {
        format!(
            "The package has no licence text. Its manifest gives the MIT licence, whose\n\
             standard terms follow, and these authors: {}\n\n{terms}",
            authors.join(", ")
        )
    })
}

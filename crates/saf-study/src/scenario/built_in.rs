//! The scenarios that the program carries, and the choice between them and files.

use std::path::{Path, PathBuf};

use super::document::Document;
use super::error::{Result, ScenarioError};
use super::section::nearest;

macro_rules! scenarios {
    ($($name:literal,)*) => {
        [$(($name, include_str!(concat!("../../scenarios/", $name, ".toml")))),*]
    };
}

/// Names and texts. The published cases come first.
const BUILT_IN: &[(&str, &str)] = &scenarios![
    "two-harmonics-chapter",
    "two-harmonics",
    "two-harmonics-50us",
    "bridge-7khz",
    "bridge",
    "drive",
    "load-step",
    "tolerance-7khz",
    "tolerance",
    "off-frequency",
    "60hz-480v",
    "distorted-mains",
    "weak-grid",
    "site",
    "site-typical",
    "office",
    "bank",
    "overload",
    "overload-10a",
    "drive-saturated",
    "sag",
    "phase-jump",
    "outage",
    "start-720v",
    "start-empty",
];

pub fn all() -> Result<Vec<Document>> {
    let parse = |&(name, text): &(&str, &str)| Document::parse(text, name, name);
    BUILT_IN.iter().map(parse).collect()
}

/// A built-in scenario, or one variant of one.
fn named(name: &str) -> Result<Document> {
    if let Some((name, text)) = BUILT_IN.iter().find(|(known, _)| *known == name) {
        return Document::parse(text, name, name);
    }
    let mut documents = all()?;
    for index in 0..documents.len() {
        documents.extend(documents[index].variants()?);
    }
    let names: Vec<_> = documents.iter().map(Document::name).collect();
    match names.iter().position(|known| *known == name) {
        Some(index) => Ok(documents.swap_remove(index)),
        None => Err(ScenarioError::NotFound {
            name: name.to_owned(),
            nearest: nearest(name, &names).to_owned(),
        }),
    }
}

/// The file of a built-in scenario, or one made for a variant.
pub fn text_of(name: &str) -> Result<String> {
    match BUILT_IN.iter().find(|(known, _)| *known == name) {
        Some((_, text)) => Ok((*text).to_owned()),
        None => Ok(named(name)?.to_toml()),
    }
}

/// The file at `path`, or else the built-in scenario of that name.
pub fn open(path: &Path) -> Result<Document> {
    let name = path.to_string_lossy();
    let is_surely_a_file = name.contains(['/', '\\']) || name.to_lowercase().ends_with(".toml");
    match path.is_file() || is_surely_a_file {
        true => Document::read(path),
        false => named(&name).or_else(|unknown| match path.exists() {
            true => Document::read(path),
            false => Err(unknown),
        }),
    }
}

/// What [`open`] finds for each path; with no path, all built-in scenarios.
pub fn open_all(paths: &[PathBuf]) -> Result<Vec<Document>> {
    match paths {
        [] => all(),
        _ => paths.iter().map(|path| open(path)).collect(),
    }
}

//! Third-party notices, taken from the very crates that were linked into the library.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::Result;

/// Each crate's name and version, with its source folder.
pub type Crates = BTreeMap<String, PathBuf>;

const NOTICE_FILES: [&str; 5] = ["COPYING", "COPYRIGHT", "LICENCE", "LICENSE", "NOTICE"];

/// Reads cargo's messages. Macros and build scripts are compiled elsewhere than in `built`.
pub fn linked_crates(messages: &str, built: &Path) -> Crates {
    let linked_crate = |line: &str| {
        let message: Value = serde_json::from_str(line).ok()?;
        let file = Path::new(message["filenames"][0].as_str()?);
        let (_, package) = message["package_id"].as_str()?.rsplit_once('#')?;
        let folder = Path::new(message["manifest_path"].as_str()?).parent()?;
        let is_linked = file.starts_with(built) && file.extension()? == "rlib";
        is_linked.then(|| (package.replace('@', " "), folder.to_owned()))
    };
    messages.lines().filter_map(linked_crate).collect()
}

/// Every licence text once, under the names of the crates that carry it.
pub fn collect(crates: &Crates) -> Result<String> {
    if crates.is_empty() {
        return Err("cargo named no crate of the library, so its notices are unknown".into());
    }
    let mut carriers = BTreeMap::<String, Vec<&str>>::new();
    for (name, folder) in crates {
        let texts = licence_texts(folder)?;
        if texts.is_empty() {
            println!("cargo::warning={name} has no licence file to put in the FMUs");
        }
        for text in texts {
            carriers.entry(text).or_default().push(name);
        }
    }
    let mut sections: Vec<_> = carriers
        .into_iter()
        .map(|(text, names)| (names, text))
        .collect();
    sections.sort();
    let rule = "-".repeat(79);
    let section =
        |(names, text): (Vec<_>, _)| format!("\n{rule}\n{}\n{rule}\n\n{text}\n", names.join("\n"));
    Ok(sections.into_iter().map(section).collect())
}

fn licence_texts(folder: &Path) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_uppercase();
        if NOTICE_FILES.iter().any(|stem| name.starts_with(stem)) && entry.path().is_file() {
            let text = String::from_utf8_lossy(&fs::read(entry.path())?).replace("\r\n", "\n");
            texts.push(text.trim_matches('\n').to_owned());
        }
    }
    Ok(texts)
}

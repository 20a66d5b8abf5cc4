//! The layout that docs/architecture.md describes: who may import whom within a crate.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A module's or an item's path from the crate's root.
type Name = Vec<String>;
/// The files that each file imports from.
type Imports = BTreeMap<Name, BTreeSet<Name>>;

#[test]
fn no_folder_imports_from_one_above_it() {
    for folder in [
        "src",
        "crates/saf-study/src",
        "crates/fmi-host/src",
        "crates/saf-model/src",
    ] {
        assert_eq!(upward(&imports(&sources(folder)), &layers()), [""; 0]);
    }
}

#[test]
fn no_files_import_each_other() {
    for folder in crates() {
        assert_eq!(cycles(&imports(&sources(&folder))), [""; 0]);
    }
}

#[test]
fn only_the_command_line_knows_flags() {
    let sources = Vec::from_iter(crates().iter().flat_map(|folder| sources(folder)));
    let words = |text: &str| -> Vec<String> {
        let parts = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
        parts.map(String::from).collect()
    };
    let is_flag = |word: &str| {
        (word.strip_prefix("--")).is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    };
    for (file, text) in sources
        .iter()
        .filter(|(file, _)| file.first().is_some_and(|it| it != "cli"))
    {
        let found = words(text).into_iter();
        let found: Vec<_> = found.filter(|it| it == "clap" || is_flag(it)).collect();
        assert_eq!(found, [""; 0], "in {}", file.join("/"));
    }
}

#[test]
fn the_example_of_a_kind_is_the_real_file() {
    let file = include_str!("../crates/saf-network/src/site/kinds/linear.rs");
    assert!(include_str!("../docs/architecture.md").contains(file));
}

#[test]
fn a_seeded_fault_is_found_however_it_is_spelt() {
    let layers = ["high", "low"].map(String::from);
    for import in [
        "use crate::high::Thing;",
        "use crate::{low::own, high::{self, thing::Thing as Other}};",
        "fn f() { super::super::high::Thing::new(); }",
        "mod tests { use super::super::super::high::*; }",
    ] {
        let files = [
            ("high", "mod thing; pub use thing::Thing;"),
            ("high/thing", "use crate::low::own::Part; // crate::high"),
            ("low", "pub mod own;"),
            ("low/own", import),
        ];
        let file =
            |(path, text): (&str, &str)| (path.split('/').map(From::from).collect(), text.into());
        let imports = imports(&files.map(file).into());
        assert!(!upward(&imports, &layers).is_empty(), "{import}");
        assert_eq!(
            cycles(&imports).is_empty(),
            import.contains('*'),
            "{import}"
        );
    }
}

/// The folders in the order of the page's table, from the top.
fn layers() -> Vec<String> {
    let page = include_str!("../docs/architecture.md");
    let table = page
        .lines()
        .skip_while(|line| !line.starts_with("| Folder |"));
    let rows = table.skip(2).take_while(|line| line.starts_with('|'));
    rows.filter_map(|row| Some(row.split('`').nth(1)?.into()))
        .collect()
}

fn upward(imports: &Imports, layers: &[String]) -> Vec<String> {
    let depth = |folder: &String| {
        let found = layers.iter().position(|layer| layer == folder);
        found.unwrap_or_else(|| panic!("docs/architecture.md does not list {folder}"))
    };
    let mut faults = Vec::new();
    for (file, used) in imports.iter().filter(|it| !it.0.is_empty()) {
        for other in used.iter().filter(|other| other[0] != file[0]) {
            if depth(&other[0]) < depth(&file[0]) {
                faults.push(format!("{} imports {}", file.join("/"), other.join("/")));
            }
        }
    }
    faults
}

/// Each import from which a chain of imports leads back.
fn cycles(imports: &Imports) -> Vec<String> {
    let mut faults = Vec::new();
    for (file, used) in imports {
        for other in used {
            let (mut reached, mut open) = (BTreeSet::new(), vec![other]);
            while let Some(next) = open.pop() {
                open.extend(imports[next].iter().filter(|it| reached.insert(*it)));
            }
            if reached.contains(file) {
                faults.push(format!("{} imports {}", file.join("/"), other.join("/")));
            }
        }
    }
    faults
}

/// The source folder of each crate.
fn crates() -> Vec<String> {
    let members = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("crates")).unwrap();
    let members = members.map(|it| format!("crates/{}/src", it.unwrap().file_name().display()));
    members.chain(["src".into()]).collect()
}

/// The text of every module. The library's root has no name.
fn sources(folder: &str) -> BTreeMap<Name, String> {
    let mut files = BTreeMap::new();
    let mut open = vec![(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), vec![])];
    while let Some((folder, module)) = open.pop() {
        for path in fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
            let name = match &*stem {
                "main" if module.is_empty() => continue,
                "lib" | "mod" => module.clone(),
                _ => [module.clone(), vec![stem]].concat(),
            };
            if path.is_dir() {
                open.push((path, name));
            } else if path.extension().is_some_and(|it| it == "rs") {
                files.insert(name, fs::read_to_string(path).unwrap());
            }
        }
    }
    files
}

/// The paths in one file.
#[derive(Default)]
struct Mentions {
    paths: Vec<Name>,
    /// What each `use` brings in, by its last word, and whether it is passed on with `pub`.
    brought_in: BTreeMap<String, (Name, bool)>,
    /// The words outside any `use`.
    words: BTreeSet<String>,
}

fn imports(files: &BTreeMap<Name, String>) -> Imports {
    let read = |(file, text): (&Name, &String)| {
        let mut mentions = Mentions::default();
        mentions.scan(text.parse().unwrap(), file);
        (file.clone(), mentions)
    };
    let all: BTreeMap<_, _> = files.iter().map(read).collect();
    let imports_of = |(file, mentions): (&Name, &Mentions)| {
        // A module that only passes an item on does not depend on it.
        let used = mentions.brought_in.iter();
        let used = used.filter(|(word, (_, is_pub))| !is_pub || mentions.words.contains(*word));
        let paths = mentions.paths.iter().chain(used.map(|(_, (path, _))| path));
        let homes = paths.filter_map(|path| home(path, &all));
        (file.clone(), homes.filter(|it| it != file).collect())
    };
    all.iter().map(imports_of).collect()
}

/// The file that defines what `path` names.
fn home(path: &[String], all: &BTreeMap<Name, Mentions>) -> Option<Name> {
    let length = (0..=path.len()).rfind(|&length| all.contains_key(&path[..length]))?;
    let (file, rest) = path.split_at(length);
    let brought_in = rest.first().and_then(|word| all[file].brought_in.get(word));
    match brought_in {
        Some((origin, _)) if origin != &path[..=length] => {
            home(&[origin, &rest[1..]].concat(), all)
        }
        // What the root does not pass on is from another crate.
        _ => Some(file.to_vec()).filter(|file| !file.is_empty()),
    }
}

impl Mentions {
    fn scan(&mut self, stream: TokenStream, module: &[String]) {
        let tokens: Vec<_> = stream.into_iter().collect();
        let is =
            |index: usize, word: &str| tokens.get(index).is_some_and(|it| it.to_string() == word);
        let mut index = 0;
        while index < tokens.len() {
            let back = |count| index.wrapping_sub(count);
            match &tokens[index] {
                TokenTree::Group(inner) if is(back(2), "mod") => {
                    let name = tokens[back(1)].to_string();
                    self.scan(inner.stream(), &[module, &[name]].concat());
                }
                TokenTree::Group(inner) => self.scan(inner.stream(), module),
                TokenTree::Ident(word) if word == "use" => {
                    let is_pub = is(back(1), "pub") || is(back(2), "pub");
                    let (paths, length) = paths_at(&tokens[index + 1..], module.to_vec());
                    for path in paths.into_iter().filter(|path| !path.is_empty()) {
                        let word = path[path.len() - 1].clone();
                        self.brought_in.entry(word).or_insert((path, is_pub));
                    }
                    index += length;
                }
                TokenTree::Ident(word) => {
                    self.words.insert(word.to_string());
                    if is(index + 1, ":") && is(index + 2, ":") {
                        let (paths, length) = paths_at(&tokens[index..], module.to_vec());
                        self.paths.extend(paths);
                        index += length - 1;
                    }
                }
                _ => {}
            }
            index += 1;
        }
    }
}

/// The paths that `tokens` begin with, as seen from `path`, and how many tokens they take.
fn paths_at(tokens: &[TokenTree], mut path: Name) -> (Vec<Name>, usize) {
    let mut length = 0;
    loop {
        match tokens.get(length) {
            Some(TokenTree::Ident(word)) => match &*word.to_string() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                word => path.push(word.into()),
            },
            Some(TokenTree::Group(list)) if list.delimiter() == Delimiter::Brace => {
                let items: Vec<_> = list.stream().into_iter().collect();
                let items = items.split(|it| it.to_string() == ",");
                let items = items.filter(|item| !item.is_empty());
                let paths = items.flat_map(|item| paths_at(item, path.clone()).0);
                return (paths.collect(), length + 1);
            }
            _ => return (vec![path], length),
        }
        let next = tokens.iter().skip(length + 1).take(2);
        if next.map(ToString::to_string).collect::<String>() != "::" {
            return (vec![path], length + 1);
        }
        length += 3;
    }
}

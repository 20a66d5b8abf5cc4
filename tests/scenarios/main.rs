//! `saf simulate`, `saf sweep` and the SSP packages, driven as a user would.

#[path = "../support/mod.rs"]
mod support;

mod built_in;
mod hardware;
mod input;
mod nameplates;
mod network_faults;
mod networks;
mod outputs;
mod packages;
mod released;
mod running;
mod scans;
mod settings;
mod sites;
mod soundness;
mod sweep;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

/// A short run of the default filter on a fundamental and a fifth.
const SHORT: &str = r#"version = 1
[run]
duration = 0.4
step = 20e-6
[load]
spectrum = "1 10 -30; 5 4 0"
[[expect]]
thd_percent = { max = 0.01 }
"#;

/// An empty folder to run `saf` in.
struct Desk(tempfile::TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With this text as `a.toml`.
    fn with(scenario: impl AsRef<[u8]>) -> Self {
        let desk = Self::new();
        desk.write("a.toml", scenario);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    /// The arguments are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = support::saf();
        command
            .current_dir(self.0.path())
            .args(arguments.split_whitespace());
        command
    }

    fn saf(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        Run {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// The JSON results of the one scenario that `saf simulate` runs with these arguments.
    fn results(&self, arguments: &str) -> Value {
        self.saf(&format!("simulate --json {arguments}")).json()["scenarios"][0].take()
    }

    /// A CSV file's columns, by name.
    fn columns(&self, name: &str) -> impl Fn(&str) -> Vec<String> + use<> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        let header = reader.headers().unwrap().clone();
        let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
        move |wanted| {
            let index = header.iter().position(|name| name == wanted).expect(wanted);
            rows.iter().map(|row| row[index].to_owned()).collect()
        }
    }
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON: {self:?}"))
    }

    #[track_caller]
    fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    fn expect_refusal(self, parts: &[&str]) {
        let stderr = self.expect(2).stderr;
        assert!(
            parts.iter().all(|part| stderr.contains(part)),
            "{parts:?} in {stderr}"
        );
    }
}

fn numbers(texts: Vec<String>) -> Vec<f64> {
    texts.iter().map(|text| text.parse().unwrap()).collect()
}

/// Of a list, the first.
fn number(value: &Value) -> f64 {
    let first = value.as_array().map_or(value, |phases| &phases[0]);
    first.as_f64().unwrap_or_else(|| panic!("{value}"))
}

#[track_caller]
fn assert_within(value: &Value, expected: f64, percent: f64) {
    assert_near(value, expected, expected.abs() * percent / 100.0);
}

fn warns(results: &Value, words: &str) -> bool {
    let mut warnings = results["warnings"].as_array().unwrap().iter();
    warnings.any(|warning| warning.as_str().unwrap().contains(words))
}

/// Holds for a number, or for each in a list.
#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    let values = value.as_array().cloned().unwrap_or(vec![value.clone()]);
    let is_near = |value: &Value| {
        value
            .as_f64()
            .is_some_and(|found| (found - expected).abs() <= tolerance)
    };
    assert!(
        !values.is_empty() && values.iter().all(is_near),
        "{value} is not {expected}"
    );
}

/// The text of a well-formed XML document, and the names of its elements.
fn xml_text_and_elements(xml: &str) -> (String, Vec<String>) {
    use quick_xml::events::Event;
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut elements = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                assert!(tag.attributes().all(|attribute| attribute.is_ok()));
                elements.push(tag.name().0.to_owned());
            }
            Event::Eof => {
                return (
                    quick_xml::escape::unescape(xml).unwrap().into_owned(),
                    elements,
                );
            }
            _ => {}
        }
    }
}

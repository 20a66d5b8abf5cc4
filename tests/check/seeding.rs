//! Packs the specimen FMU with a fault, and reads what `saf check` says of it.

use std::env::consts::{ARCH, DLL_EXTENSION, OS};
use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;

use serde_json::Value;
use tempfile::TempDir;

use crate::support;

pub const DESCRIPTION: &str = "modelDescription.xml";

/// The files of an FMU.
pub struct Specimen(Vec<(String, Vec<u8>)>);

impl Specimen {
    pub fn sound() -> Self {
        static LIBRARY: OnceLock<Vec<u8>> = OnceLock::new();
        let library = LIBRARY.get_or_init(|| compile(&[]));
        Self(Vec::new())
            .with(DESCRIPTION, include_bytes!("specimen.xml"))
            .with(&library_path(), library)
    }

    /// One of the faults that specimen.rs knows.
    pub fn committing(fault: &str) -> Self {
        Self::sound().edited("fault:none", &format!("fault:{fault}"))
    }

    pub fn edited(mut self, old: &str, new: &str) -> Self {
        let xml = String::from_utf8(self.0[0].1.clone()).unwrap();
        assert!(xml.contains(old), "{old} is not in the description");
        self.0[0].1 = xml.replacen(old, new, 1).into();
        self
    }

    /// Without the element of one interface.
    pub fn lacking(self, interface: &str) -> Self {
        let xml = str::from_utf8(&self.0[0].1).unwrap();
        let rest = &xml[xml.find(&format!("<{interface} ")).unwrap()..];
        let element = rest.split_inclusive('>').next().unwrap().to_owned();
        self.edited(&element, "")
    }

    /// For a fault that its directional derivatives know nothing of.
    pub fn without_partials(self) -> Self {
        let flag = r#" providesDirectionalDerivative="true""#;
        self.edited(flag, "").edited(flag, "")
    }

    /// With the inputs `gear`, which has these bounds, `on` and `label`.
    pub fn with_discrete_inputs(self, bounds: &str) -> Self {
        let input = r#"valueReference="0" causality="input" variability="discrete""#;
        let variables = format!(
            r#"<ScalarVariable name="gear" {input}><Integer start="1" {bounds}/></ScalarVariable>
            <ScalarVariable name="on" {input}><Boolean start="false"/></ScalarVariable>
            <ScalarVariable name="label" {input}><String start=""/></ScalarVariable>
            </ModelVariables>"#
        );
        self.edited("</ModelVariables>", &variables)
    }

    pub fn with(self, path: &str, bytes: &[u8]) -> Self {
        let mut specimen = self.without(path);
        specimen.0.push((path.to_owned(), bytes.to_vec()));
        specimen
    }

    pub fn without(mut self, path: &str) -> Self {
        self.0.retain(|(name, _)| name != path);
        self
    }

    pub fn writer(&self) -> zip::ZipWriter<Cursor<Vec<u8>>> {
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let options = zip::write::SimpleFileOptions::default();
        let options = options.compression_method(zip::CompressionMethod::Stored);
        for (path, bytes) in &self.0 {
            writer.start_file(path, options).unwrap();
            writer.write_all(bytes).unwrap();
        }
        writer
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.writer().finish().unwrap().into_inner()
    }

    pub fn check(&self, flags: &[&str]) -> Report {
        Report::of(&self.bytes(), flags)
    }
}

pub fn library_path() -> String {
    let system = if OS == "macos" { "darwin" } else { OS };
    format!("binaries/{ARCH}-{system}/specimen.{DLL_EXTENSION}")
}

pub fn compile(flags: &[&str]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let library = folder.path().join("library");
    let status = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["--edition=2024", "--crate-type=cdylib", "-Cstrip=symbols"])
        .args(flags)
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/check/specimen.rs"))
        .arg("-o")
        .arg(&library)
        .status();
    assert!(status.unwrap().success());
    fs::read(library).unwrap()
}

/// A folder that holds specimen.fmu, and that `saf` also takes for its temporary files.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn holding(fmu: &[u8]) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        fs::write(sandbox.path("specimen.fmu"), fmu).unwrap();
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn check(&self, arguments: &[&str]) -> Output {
        let mut saf = support::saf();
        saf.current_dir(&self.0).env("TMPDIR", self.0.path());
        saf.arg("check").args(arguments).output().unwrap()
    }
}

pub struct Report {
    exit_status: Option<i32>,
    pub json: Value,
}

impl Report {
    pub fn of(fmu: &[u8], flags: &[&str]) -> Self {
        let sandbox = Sandbox::holding(fmu);
        let output = sandbox.check(&[&["specimen.fmu", "--json"], flags].concat());
        let left = fs::read_dir(&sandbox.0).unwrap().count();
        assert_eq!(left, 1, "files are left beside the FMU");
        Self::new(&output)
    }

    pub fn new(output: &Output) -> Self {
        Self {
            exit_status: output.status.code(),
            json: serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}")),
        }
    }

    pub fn checks_with(&self, status: &str) -> Vec<&str> {
        let checks = self.checks().filter(|check| check["status"] == status);
        checks.map(|it| it["check"].as_str().unwrap()).collect()
    }

    /// The checks that have found something.
    pub fn alarms(&self) -> Vec<&str> {
        ["failed", "unchecked", "warning"]
            .map(|it| self.checks_with(it))
            .concat()
    }

    pub fn check(&self, name: &str) -> &Value {
        self.checks().find(|check| check["check"] == name).unwrap()
    }

    #[track_caller]
    pub fn assert_says(&self, check: &str, status: &str, words: &str) {
        let check = self.check(check);
        let mut findings = check["findings"].as_array().unwrap().iter();
        let says = findings.any(|it| it["message"].as_str().unwrap().contains(words));
        assert!(check["status"] == status && says, "{check:#}");
    }

    pub fn findings_of(&self, name: &str) -> usize {
        self.check(name)["findings"].as_array().unwrap().len()
    }

    #[track_caller]
    pub fn assert_passes(&self) {
        assert_eq!(self.exit_status, Some(0), "{:#}", self.json);
        assert_eq!(self.json["passed"], true);
    }

    /// `check` is the first to fail, and says `words`.
    #[track_caller]
    pub fn assert_fails(&self, check: &str, words: &str) {
        assert_eq!(self.exit_status, Some(1), "{:#}", self.json);
        assert_eq!(self.json["passed"], false);
        assert!(self.json["fmus"][0]["unchecked"].is_null());
        self.assert_first("failed", check, words);
    }

    /// Nothing fails, but nothing passes for a CI either.
    #[track_caller]
    pub fn assert_unchecked(&self, check: &str, words: &str) {
        assert_eq!(self.exit_status, Some(1), "{:#}", self.json);
        let fmu = &self.json["fmus"][0];
        assert_eq!([&self.json["passed"], &fmu["passed"]], [false; 2]);
        assert_eq!(self.checks_with("failed"), [""; 0]);
        assert!(
            fmu["unchecked"].as_str().unwrap().contains(words),
            "{fmu:#}"
        );
        self.assert_first("unchecked", check, words);
    }

    #[track_caller]
    pub fn assert_warns(&self, check: &str, words: &str) {
        self.assert_passes();
        self.assert_first("warning", check, words);
    }

    #[track_caller]
    fn assert_first(&self, status: &str, check: &str, words: &str) {
        let first = self.checks().find(|check| check["status"] == status);
        let first = first.unwrap_or_else(|| panic!("nothing is {status}: {:#}", self.json));
        assert!(first["check"] == check, "{first:#}");
        self.assert_says(check, status, words);
    }

    fn checks(&self) -> impl Iterator<Item = &Value> {
        self.json["fmus"][0]["checks"].as_array().unwrap().iter()
    }
}

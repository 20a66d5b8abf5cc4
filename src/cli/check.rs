//! `saf check`: FMI 2.0 compliance of any FMU.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use fmi_host::compliance::{self, CheckResult, Finding, Hint, Options, Status};
use saf_study::files;
use saf_study::report::junit;
use serde::Serialize;

use super::console;
use super::outcome::{Outcome, Verdict};
use super::running::Bar;

/// The version of the JSON format.
const VERSION: u32 = 1;

#[derive(clap::Args)]
pub struct Arguments {
    /// The .fmu files. Their code is run, with your rights, unless --no-run is given
    #[arg(value_name = "FMU", required_unless_present = "child")]
    fmus: Vec<PathBuf>,
    /// Check only the archive and the description, as for another platform's FMU
    #[arg(long)]
    no_run: bool,
    /// The communication step, in place of the default experiment's
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    step: Option<f64>,
    /// The time limit of each check that runs the FMU
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value_t = 30.0)]
    timeout: f64,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Also write the result as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// How the program calls itself, to run one check apart.
    #[arg(long, hide = true, exclusive = true)]
    child: Option<PathBuf>,
}

#[derive(Serialize)]
struct Report {
    version: u32,
    passed: bool,
    fmus: Vec<FmuReport>,
}

#[derive(Serialize)]
struct FmuReport {
    file: String,
    passed: bool,
    /// Why an FMU in which no fault was found has not passed.
    unchecked: Option<String>,
    checks: Vec<CheckReport>,
}

#[derive(Serialize)]
struct CheckReport {
    check: String,
    #[serde(skip)]
    claim: &'static str,
    status: Status,
    findings: Vec<Finding>,
    unlisted: usize,
}

impl FmuReport {
    fn new(path: &Path, results: Vec<CheckResult>) -> Self {
        let checks: Vec<_> = results.into_iter().map(CheckReport::new).collect();
        let with = |status| checks.iter().find(|check| check.status == status);
        let unchecked = with(Status::Unchecked).filter(|_| with(Status::Failed).is_none());
        Self {
            file: path.display().to_string(),
            passed: !checks.iter().any(|check| check.status.is_no_pass()),
            unchecked: unchecked.map(|check| messages(check).remove(0)),
            checks,
        }
    }
}

impl CheckReport {
    fn new(CheckResult { check, findings }: CheckResult) -> Self {
        let worded = |mut finding: Finding| {
            finding.message += match finding.hint {
                Some(Hint::RaiseTimeLimit) => " (--timeout raises the limit)",
                Some(Hint::SwitchRunOff) => " (--no-run checks only the files)",
                Some(Hint::RunIsOff) => " (--no-run was given)",
                None => "",
            };
            finding
        };
        Self {
            check: check.name(),
            claim: check.topic.claim(),
            status: findings.status,
            findings: findings.listed.into_iter().map(worded).collect(),
            unlisted: findings.unlisted,
        }
    }
}

pub fn run(arguments: Arguments) -> Outcome {
    if let Some(scratch) = &arguments.child {
        compliance::serve(scratch)?;
        return Ok(Verdict::Passed);
    }
    let options = Options {
        run: !arguments.no_run,
        time_limit: Duration::from_secs_f64(arguments.timeout),
        step: arguments.step,
    };
    if let Some(path) = arguments.fmus.iter().find(|path| !path.is_file()) {
        return Err(format!("{} is not a file; name .fmu files", path.display()).into());
    }
    if let Some(path) = &arguments.junit
        && path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("fmu"))
    {
        return Err(format!(
            "--junit would overwrite {}; name an .xml file",
            path.display()
        )
        .into());
    }

    let Bar(progress) = Bar::new();
    progress.set_length(arguments.fmus.len() as u64);
    let mut fmus = Vec::new();
    for path in &arguments.fmus {
        let fmu = FmuReport::new(path, compliance::check_fmu(path, options, child_command)?);
        if !arguments.json {
            progress.suspend(|| console::print(&text(&fmu)))?;
        }
        fmus.push(fmu);
        progress.inc(1);
    }
    progress.finish_and_clear();

    if let Some(path) = &arguments.junit {
        let suites: Vec<_> = fmus.iter().map(suite).collect();
        files::write(path, junit::render(&suites))?;
    }
    let (count, passes) = (fmus.len(), fmus.iter().filter(|fmu| fmu.passed).count());
    let passed = passes == count;
    if arguments.json {
        let version = VERSION;
        console::print_json(&Report {
            version,
            passed,
            fmus,
        })?;
    } else if count > 1 {
        let rest = match fmus.iter().filter(|fmu| fmu.unchecked.is_some()).count() {
            0 => String::new(),
            unchecked => format!(", and {unchecked} could not be checked"),
        };
        console::print(&format!("{passes} of {count} FMUs passed{rest}\n"))?;
    }
    Ok(if passed {
        Verdict::Passed
    } else {
        Verdict::Failed
    })
}

fn child_command(scratch: &Path) -> io::Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["check", "--child"]).arg(scratch);
    Ok(command)
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|&x: &f64| x > 0.0 && x <= 1e9);
    value.ok_or("give a number of seconds above 0 and up to 1e9")
}

fn text(fmu: &FmuReport) -> String {
    let verdict = match &fmu.unchecked {
        Some(reason) => format!("NOT CHECKED: {reason}"),
        None if fmu.passed => "passed".to_owned(),
        None => "FAILED".to_owned(),
    };
    let mut text = format!("{}: {verdict}\n", fmu.file);
    for result in &fmu.checks {
        let mut lines = messages(result);
        let (mark, summary) = match result.status {
            Status::Passed => ("ok", result.claim.to_owned()),
            Status::Skipped => ("skipped", lines.remove(0)),
            Status::Warning => ("warning", lines.remove(0)),
            Status::Unchecked => ("not run", lines.remove(0)),
            Status::Failed => ("FAILED", lines.remove(0)),
        };
        text += &format!("  {mark:8}{:26} {summary}\n", result.check);
        for line in lines {
            text += &format!("{:37}{line}\n", "");
        }
    }
    text + "\n"
}

fn suite(fmu: &FmuReport) -> junit::Suite {
    let case = |result: &CheckReport| {
        let text = messages(result).join("\n");
        let (outcome, output) = match result.status {
            Status::Passed | Status::Warning => (junit::Outcome::Passed, text),
            Status::Skipped => (junit::Outcome::Skipped(text), String::new()),
            Status::Unchecked => (
                junit::Outcome::Error(format!("not checked: {text}")),
                String::new(),
            ),
            Status::Failed => (junit::Outcome::Failed(text), String::new()),
        };
        junit::Case {
            name: result.check.clone(),
            outcome,
            output,
        }
    };
    junit::Suite {
        name: fmu.file.clone(),
        cases: fmu.checks.iter().map(case).collect(),
    }
}

/// One line for each finding, the worst first. The FMU's own text cannot steer the terminal.
fn messages(result: &CheckReport) -> Vec<String> {
    let mut findings: Vec<_> = result.findings.iter().collect();
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.status));
    let lines = findings
        .iter()
        .map(|it| it.message.replace(char::is_control, " "));
    let unlisted = result.unlisted;
    let rest = (unlisted > 0).then(|| format!("and {unlisted} more"));
    lines.chain(rest).collect()
}

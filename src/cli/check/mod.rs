//! `saf check`: FMI 2.0 compliance of any FMU.

mod reference;
mod rendering;
mod report;
mod waivers;

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use fmi_host::compliance::{self, Options};
use saf_study::files;
use saf_study::report::junit;

use super::console;
use super::outcome::{Outcome, Verdict};
use super::running::Bar;
use report::{Gate, Report};
use waivers::Waiver;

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
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// Let this check fail in every FMU. Its findings still show
    #[arg(long, value_name = "CHECK", value_delimiter = ',', value_parser = waivers::check_name)]
    allow: Vec<String>,
    /// A TOML file that waives checks for each FMU, with reasons
    #[arg(long, value_name = "FILE")]
    waivers: Option<PathBuf>,
    /// Compare the results of one FMU with this CSV file
    #[arg(long, value_name = "FILE", conflicts_with = "no_run")]
    reference: Option<PathBuf>,
    /// The inputs for that comparison, as a CSV file
    #[arg(long, value_name = "FILE", requires = "reference")]
    input: Option<PathBuf>,
    /// How far a result may be from the reference, as a share of its peak [default: 0.001]
    #[arg(long, value_name = "SHARE", value_parser = share, requires = "reference")]
    tolerance: Option<f64>,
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
    check_paths(&arguments)?;
    let mut waivers = match &arguments.waivers {
        Some(path) => waivers::read(path)?,
        None => Vec::new(),
    };
    waivers.extend(arguments.allow.iter().map(|check| Waiver::allowing(check)));
    let reference = arguments.reference.as_deref();
    let reference = reference
        .map(|path| reference::read(path, arguments.input.as_deref(), arguments.tolerance));
    let reference = reference.transpose()?;

    let mut gate = Gate {
        waivers,
        is_strict: arguments.strict,
        runs: options.run,
    };
    let Bar(progress) = Bar::new();
    progress.set_length(arguments.fmus.len() as u64);
    let mut fmus = Vec::new();
    for path in &arguments.fmus {
        let results = compliance::check_fmu(path, options, reference.as_ref(), child_command)?;
        let fmu = gate.judge(path, results);
        if !arguments.json {
            progress.suspend(|| console::print(&rendering::text(&fmu)))?;
        }
        fmus.push(fmu);
        progress.inc(1);
    }
    progress.finish_and_clear();

    let report = Report::new(fmus, gate);
    if let Some(path) = &arguments.junit {
        files::write(path, junit::render(&rendering::suites(&report)))?;
    }
    // Without JSON, each FMU's lines were printed as it was checked.
    let unprinted = report.fmus.iter().filter(|_| arguments.json);
    console::show(arguments.json, &report, || {
        unprinted
            .map(rendering::text)
            .chain([rendering::summary(&report)])
            .collect()
    })?;
    Ok(if report.passed {
        Verdict::Passed
    } else {
        Verdict::Failed
    })
}

fn check_paths(arguments: &Arguments) -> Result<(), String> {
    if let Some(path) = arguments.fmus.iter().find(|path| !path.is_file()) {
        return Err(format!("{} is not a file; name .fmu files", path.display()));
    }
    if arguments.reference.is_some() && arguments.fmus.len() > 1 {
        return Err("--reference holds the results of one FMU; name only that one".into());
    }
    let Some(junit) = &arguments.junit else {
        return Ok(());
    };
    let read = [&arguments.waivers, &arguments.reference, &arguments.input];
    let mut read = read
        .into_iter()
        .flatten()
        .filter_map(|it| it.canonicalize().ok());
    let is_read = junit
        .canonicalize()
        .is_ok_and(|junit| read.any(|it| it == junit));
    match is_read
        || junit
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("fmu"))
    {
        true => Err(format!(
            "--junit would overwrite {}; name an .xml file",
            junit.display()
        )),
        false => Ok(()),
    }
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

fn share(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|x| (0.0..1.0).contains(x));
    value.ok_or("give a share of the peak from 0 to below 1, such as 0.01 for 1 %")
}

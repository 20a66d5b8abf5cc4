//! `saf simulate`.

use std::io;
use std::ops::ControlFlow;
use std::path::PathBuf;

use saf_study::files;
use saf_study::report::{html, junit, summary, waveforms};
use saf_study::scenario::built_in;
use saf_study::study::simulation::{Detail, simulate};
use saf_study::study::suite::{Request, Suite, SuiteResults};

use super::console;
use super::outcome::{Outcome, Verdict};
use super::running::{self, Setup};
use crate::package::catalog;

#[derive(clap::Args)]
pub struct Arguments {
    /// Scenario files, or names of built-in scenarios [default: all built-in ones]
    #[arg(value_name = "SCENARIO")]
    scenarios: Vec<PathBuf>,

    /// List the built-in scenarios
    #[arg(long, exclusive = true)]
    list: bool,

    /// Print a built-in scenario, to save and edit
    #[arg(long, value_name = "NAME", exclusive = true)]
    print: Option<String>,

    #[command(flatten)]
    setup: Setup,

    /// Write the waveforms to this file; with several scenarios, into this folder
    #[arg(long, value_name = "PATH")]
    csv: Option<PathBuf>,

    /// Keep only every Nth communication point in the waveforms
    #[arg(long, value_name = "N", default_value_t = 1, requires = "csv")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    csv_every: u64,

    /// Write a self-contained HTML report
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,

    /// Write the checks as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    /// Print the results as JSON
    #[arg(long)]
    json: bool,

    /// Show every check of every built-in scenario
    #[arg(long, short)]
    verbose: bool,
}

pub fn run(arguments: Arguments) -> Outcome {
    if let Some(name) = &arguments.print {
        console::print(&built_in::text_of(name)?)?;
        return Ok(Verdict::Passed);
    }
    if arguments.list {
        console::print(&summary::list(&built_in::all()?)?)?;
        return Ok(Verdict::Passed);
    }
    let is_main_job = arguments.scenarios.is_empty();
    running::catch_interrupt();
    // The main job proves the files that users take away.
    let catalog = arguments.setup.catalog(match is_main_job {
        true => catalog::complete,
        false => catalog::bare,
    });
    let request = Request {
        scenarios: &arguments.scenarios,
        overrides: &arguments.setup.overrides()?,
    };
    let suite = Suite::open(&request, &catalog)?;
    let csv_files = match &arguments.csv {
        None => Vec::new(),
        Some(file) if suite.scenarios.len() == 1 && !file.is_dir() => vec![file.clone()],
        Some(folder) => running::file_for_each(&suite.scenarios, folder, "csv")?,
    };
    refuse_overwriting(&arguments, &csv_files, &suite.record_files)?;
    let results = run_all(&suite, &arguments, &csv_files);
    if running::go_on().is_break() {
        return Ok(Verdict::Interrupted);
    }
    let results = results?;

    let all = &results.scenarios;
    let refusals = summary::refusals(all);
    let has_run = refusals.len() < all.len();
    if arguments.json {
        console::print_json(&results)?;
    } else if has_run {
        console::print(&summary::table(all, is_main_job && !arguments.verbose))?;
    }
    if let Some(path) = &arguments.junit {
        let suites: Vec<_> = all.iter().map(summary::suite).collect();
        files::write(path, junit::render(&suites))?;
    }
    if let (Some(path), true) = (&arguments.report, has_run) {
        files::write(path, html::render(&suite.scenarios, all))?;
    }
    match (refusals.is_empty(), results.passed) {
        (false, _) => Err(refusals.join("\n").into()),
        (true, true) => Ok(Verdict::Passed),
        (true, false) => Ok(Verdict::Failed),
    }
}

/// Catches `saf simulate --csv my.toml`, which lacks a path, and one file given for two purposes.
fn refuse_overwriting(
    arguments: &Arguments,
    csv_files: &[PathBuf],
    records: &[PathBuf],
) -> Result<(), String> {
    let outputs = [&arguments.csv, &arguments.report, &arguments.junit];
    let in_folder = csv_files
        .iter()
        .filter(|file| Some(*file) != arguments.csv.as_ref());
    let mut taken: Vec<_> = arguments
        .scenarios
        .iter()
        .filter_map(|path| path.canonicalize().ok())
        .collect();
    for path in outputs.into_iter().flatten().chain(in_folder) {
        running::refuse_replacing_record(path, records)?;
        let whole = path
            .canonicalize()
            .or_else(|_| std::path::absolute(path))
            .unwrap_or_default();
        if taken.contains(&whole) || path.extension().is_some_and(|ending| ending == "toml") {
            return Err(format!(
                "{} is a scenario or another output; give each output a file of its own",
                path.display()
            ));
        }
        taken.push(whole);
    }
    Ok(())
}

fn run_all(
    suite: &Suite,
    arguments: &Arguments,
    csv_files: &[PathBuf],
) -> io::Result<SuiteResults> {
    let detail = match arguments.report {
        Some(_) => Detail::Report,
        None => Detail::Comparison,
    };
    let bar = console::progress_bar(suite.points());
    let advance = |points: usize| bar.inc(points as u64);
    let results = suite.run(|place, scenario| match csv_files.get(place) {
        Some(path) => {
            let every = arguments.csv_every;
            waveforms::simulate_into(path, every, scenario, detail, running::go_on, advance)
        }
        None => Ok(simulate(
            scenario,
            detail,
            &running::go_on,
            None,
            &mut |_, samples| {
                advance(samples.len());
                ControlFlow::Continue(())
            },
        )),
    });
    bar.finish_and_clear();
    results
}

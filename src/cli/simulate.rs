//! `saf simulate`.

use std::path::PathBuf;

use saf_study::files;
use saf_study::report::{html, junit, summary};
use saf_study::scenario::built_in;
use saf_study::study::simulation::Detail;
use saf_study::study::suite::{Request, SuiteError};
use saf_study::study::waveforms::Recording;

use super::console;
use super::outcome::{Outcome, Verdict};
use super::running::{self, Bar, Setup};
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

    /// Write the waveforms of a site's run without its filter
    #[arg(long, requires = "csv")]
    csv_without_filter: bool,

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
    running::catch_signals(true);
    // The main job proves the files that users take away.
    let catalog = arguments.setup.catalog(match is_main_job {
        true => catalog::complete,
        false => catalog::bare,
    });
    let outputs = [&arguments.report, &arguments.junit];
    outputs
        .into_iter()
        .flatten()
        .try_for_each(|it| files::check_writable(it))?;
    let request = Request {
        overrides: arguments.setup.overrides()?,
        scenarios: arguments.scenarios,
        detail: match arguments.report {
            Some(_) => Detail::Report,
            None => Detail::Comparison,
        },
        waveforms: arguments.csv.map(|path| Recording {
            path,
            every: arguments.csv_every,
            is_without_filter: arguments.csv_without_filter,
        }),
        other_outputs: outputs.into_iter().flatten().cloned().collect(),
    };
    let suite = match saf_study::simulate(&request, &catalog, &Bar::new()) {
        Err(SuiteError::Stopped) => return Ok(Verdict::Interrupted),
        other => other?,
    };

    let all = &suite.results;
    let refusals = summary::refusals(all);
    let has_run = refusals.len() < all.len();
    if arguments.json || has_run {
        console::show(arguments.json, &suite, || {
            summary::table(all, is_main_job && !arguments.verbose)
        })?;
    }
    if let Some(path) = &arguments.junit {
        let suites: Vec<_> = all.iter().map(summary::suite).collect();
        files::write(path, junit::render(&suites))?;
    }
    if let (Some(path), true) = (&arguments.report, has_run) {
        files::write(path, html::render(&suite.scenarios, all))?;
    }
    match (refusals.is_empty(), suite.passed) {
        (false, _) => Err(refusals.join("\n").into()),
        (true, true) => Ok(Verdict::Passed),
        (true, false) => Ok(Verdict::Failed),
    }
}

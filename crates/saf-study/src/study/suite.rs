//! Several scenarios, run side by side.

use std::io;
use std::path::PathBuf;

use rayon::prelude::*;
use serde::Serialize;

use super::demand;
use super::outputs::{Clash, file_for_each, refuse_overwriting};
use super::progress::Progress;
use super::simulation::{self, Detail, Results};
use super::waveforms::{Recording, simulate_into};
use crate::scenario::{self, Catalog, Override, Scenario, ScenarioError, built_in};

#[derive(Default)]
pub struct Request {
    /// Files, or names of built-in scenarios. With none, all built-in ones are taken.
    pub scenarios: Vec<PathBuf>,
    pub overrides: Vec<Override>,
    pub detail: Detail,
    pub waveforms: Option<Recording>,
    /// What the caller means to write. A clash is refused before the runs.
    pub other_outputs: Vec<PathBuf>,
}

#[derive(Debug, thiserror::Error)]
pub enum SuiteError {
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    #[error(transparent)]
    Clash(#[from] Clash),
    #[error(transparent)]
    Waveforms(#[from] io::Error),
    #[error(
        "{0} is no site, and has no run without its filter; its `i_load` is what the mains would carry"
    )]
    NoSite(String),
    #[error("the runs were stopped")]
    Stopped,
}

#[derive(Serialize)]
pub struct Suite<'c> {
    version: u32,
    pub passed: bool,
    /// These two have an entry for each variant.
    #[serde(skip)]
    pub scenarios: Vec<Scenario<'c>>,
    #[serde(rename = "scenarios")]
    pub results: Vec<Results>,
}

/// Runs on all cores.
pub fn simulate<'c>(
    request: &Request,
    catalog: &'c Catalog,
    progress: &dyn Progress,
) -> Result<Suite<'c>, SuiteError> {
    let (mut scenarios, mut records) = (Vec::new(), Vec::new());
    for document in &built_in::open_all(&request.scenarios)? {
        let first = scenarios.len();
        for variant in scenario::resolve(document, &request.overrides, catalog)? {
            scenarios.push(Scenario::new(&variant, catalog)?);
            records.extend(variant.record_files);
        }
        if scenarios[first..]
            .iter()
            .any(|it| request.detail.assesses(it))
        {
            demand::share(&mut scenarios[first..]);
        }
    }
    let recording = request.waveforms.as_ref();
    let no_site = scenarios.iter().find(|it| it.without_filter().is_none());
    if let Some(scenario) = no_site.filter(|_| recording.is_some_and(|it| it.is_without_filter)) {
        return Err(SuiteError::NoSite(scenario.name.clone()));
    }
    let given = recording.map(|it| it.path.clone());
    let files = match &given {
        None => Vec::new(),
        Some(file) if scenarios.len() == 1 && !file.is_dir() => vec![file.clone()],
        Some(folder) => file_for_each(&scenarios, folder, "csv")?,
    };
    let in_folder = files.iter().filter(|file| Some(*file) != given.as_ref());
    let outputs = given.iter().chain(&request.other_outputs).chain(in_folder);
    refuse_overwriting(outputs, &request.scenarios, &records)?;

    progress.plan(scenarios.iter().map(|it| it.timebase.last + 1).sum());
    let run = |(place, scenario): (usize, _)| match files.get(place).zip(recording) {
        Some((path, recording)) => {
            simulate_into(path, recording, scenario, request.detail, progress)
        }
        None => Ok(simulation::simulate(scenario, request.detail, progress)),
    };
    let runs = scenarios.par_iter().with_max_len(1).enumerate();
    let results: io::Result<Vec<_>> = runs.map(run).collect();
    if progress.go_on().is_break() {
        return Err(SuiteError::Stopped);
    }
    let results = results?;
    Ok(Suite {
        version: 1,
        passed: results.iter().all(|it| it.passed),
        scenarios,
        results,
    })
}

//! Several scenarios, run side by side.

use std::path::PathBuf;

use rayon::prelude::*;
use serde::Serialize;

use super::simulation::Results;
use crate::scenario::{self, Catalog, Override, Scenario, ScenarioError, built_in};

pub struct Request<'r> {
    /// Files, or names of built-in scenarios. With none, all built-in ones are taken.
    pub scenarios: &'r [PathBuf],
    pub overrides: &'r [Override],
}

pub struct Suite<'c> {
    /// One for each variant.
    pub scenarios: Vec<Scenario<'c>>,
    /// The canonical paths of the records that the loads are read from.
    pub record_files: Vec<PathBuf>,
}

#[derive(Serialize)]
pub struct SuiteResults {
    version: u32,
    pub passed: bool,
    pub scenarios: Vec<Results>,
}

impl<'c> Suite<'c> {
    pub fn open(request: &Request, catalog: &'c Catalog) -> Result<Self, ScenarioError> {
        let (mut scenarios, mut record_files) = (Vec::new(), Vec::new());
        for document in &built_in::open_all(request.scenarios)? {
            for variant in scenario::resolve(document, request.overrides)? {
                scenarios.push(Scenario::new(&variant, catalog)?);
                record_files.extend(variant.record_files);
            }
        }
        Ok(Self {
            scenarios,
            record_files,
        })
    }

    /// The communication points of all runs together.
    pub fn points(&self) -> u64 {
        let scenarios = self.scenarios.iter();
        scenarios.map(|each| each.timebase.last + 1).sum()
    }

    /// Lets `simulate` run each scenario, which it gets with its place, on all cores.
    pub fn run<E: Send>(
        &self,
        simulate: impl Fn(usize, &Scenario) -> Result<Results, E> + Sync,
    ) -> Result<SuiteResults, E> {
        let runs = self.scenarios.par_iter().with_max_len(1).enumerate();
        let runs = runs.map(|(place, scenario)| simulate(place, scenario));
        let scenarios: Vec<_> = runs.collect::<Result<_, E>>()?;
        Ok(SuiteResults {
            version: 1,
            passed: scenarios.iter().all(|results| results.passed),
            scenarios,
        })
    }
}

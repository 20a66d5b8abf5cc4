//! The simulations of a sizing, and what is read from each.

use std::ops::ControlFlow;

use rayon::prelude::*;
use saf_measure::rounding::significant;

use super::error::Error;
use super::writing;
use crate::scenario::metering::{self, Sample, VOLTAGE_DISTORTION, WindowResult};
use crate::scenario::{Catalog, Document, Scenario, ScenarioError};
use crate::sizing::{Case, Levels, Point, SteadyState};
use crate::study::progress::Progress;
use crate::study::simulation::{Detail, Results, simulate_observed};

#[derive(Clone, Copy)]
pub struct Runner<'r> {
    pub catalog: &'r Catalog,
    pub progress: &'r dyn Progress,
}

pub struct Run {
    pub results: Results,
    /// The bits of the `saturation` output that are set at any time in the last periods.
    pub saturation: u8,
}

impl Runner<'_> {
    pub fn go_on(self) -> Result<(), Error> {
        self.progress.go_on().continue_value().ok_or(Error::Stopped)
    }

    pub fn run(self, documents: &[Document], detail: Detail) -> Result<Vec<Run>, ScenarioError> {
        let scenarios = documents.iter().map(|it| Scenario::new(it, self.catalog));
        Ok(self.run_scenarios(&scenarios.collect::<Result<Vec<_>, _>>()?, detail))
    }

    /// The levels without a filter. On stiff mains, a lone load's are those of its `balances`.
    pub fn unfiltered(
        self,
        cases: &[Case],
        balances: &[SteadyState],
    ) -> Result<Vec<Levels>, ScenarioError> {
        let (mut levels, mut places, mut scenarios) = (Vec::new(), Vec::new(), Vec::new());
        for (place, case) in cases.iter().enumerate() {
            let mut scenario =
                Scenario::new(&parse(&writing::unfiltered(&case.site))?, self.catalog)?;
            levels.push(balances[place].levels.clone());
            if let Some(system) = scenario.without_filter() {
                scenario.system = system;
                scenarios.push(scenario);
                places.push(place);
            }
        }
        for (place, run) in places
            .into_iter()
            .zip(self.run_scenarios(&scenarios, Detail::Verdict))
        {
            levels[place] = run.levels().ok_or_else(|| ScenarioError::Invalid {
                place: format!("the site without a filter ({})", cases[place].title()),
                cause: run.fault().unwrap_or_default(),
            })?;
        }
        Ok(levels)
    }

    fn run_scenarios(self, scenarios: &[Scenario], detail: Detail) -> Vec<Run> {
        self.progress
            .plan(scenarios.iter().map(|it| it.timebase.last + 1).sum());
        let run = |scenario: &Scenario| {
            let (steady, mut saturation) = (scenario.timebase.steady(), 0);
            let observe = &mut |first, samples: &[Sample]| {
                for sample in steady.clip(first, samples).1 {
                    saturation |= sample.saturation as u8;
                }
                ControlFlow::Continue(())
            };
            let results = simulate_observed(scenario, detail, self.progress, Some(steady), observe);
            Run {
                results,
                saturation,
            }
        };
        scenarios.par_iter().with_max_len(1).map(run).collect()
    }
}

pub fn parse(text: &str) -> Result<Document, ScenarioError> {
    Document::parse(text, "the sized scenario", "")
}

impl Run {
    fn steady(&self) -> Option<&WindowResult> {
        self.results.figures.steady.as_ref()
    }

    pub fn levels(&self) -> Option<Levels> {
        let spectra = self.steady()?.spectrum.as_ref()?;
        let point = |it: &metering::Point| Point {
            current: it.current.spectrum.clone(),
            voltage: it.voltage.spectrum.clone(),
        };
        Some(Levels {
            pcc: point(spectra.pcc()),
            local: point(spectra.local()),
            banks: spectra.banks.iter().map(|it| it.percent).collect(),
        })
    }

    pub fn rms_current(&self) -> f64 {
        self.steady()
            .map_or(f64::NAN, |it| it.highest("filter_current_rms"))
    }

    /// At the filter's bus, in % of its voltage.
    pub fn high_orders_percent(&self) -> f64 {
        let local = self.steady().map(WindowResult::at_filter);
        let [total, up_to_50] = [VOLTAGE_DISTORTION, "voltage_thd_percent"]
            .map(|key| local.as_ref().map_or(0.0, |it| it.highest(key)));
        (total.powi(2) - up_to_50.powi(2)).max(0.0).sqrt()
    }

    /// What went wrong, if anything.
    pub fn fault(&self) -> Option<String> {
        let results = &self.results;
        let unstable = results.warnings.iter().find(|it| it.is_unstable());
        let failed = results
            .checks
            .iter()
            .filter(|check| !check.passed)
            .map(|check| {
                let value = significant(check.value, 3);
                format!(
                    "{} is {value} {}, not {}",
                    check.label, check.unit, check.wording
                )
            });
        (results.error.as_ref().map(ToString::to_string))
            .or(unstable.map(ToString::to_string))
            .or(failed.reduce(|one, next| format!("{one}; {next}")))
    }
}

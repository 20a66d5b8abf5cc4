//! The gains that the controllers arrive at, and how well the current loop holds up with them.

use std::path::PathBuf;

use fmi_host::importer::system::{Setting, Value};
use saf_control::admittance::{self, Growth};
use saf_control::analysis::{self, LoopAnalysis};
use saf_control::linear_site::LinearSite;
use saf_control::{CurrentGains, CurrentSettings, Design, DesignError, VoltageGains};
use saf_model::fmi::{Model, Refusal, Values, Variable};
use saf_model::models::{SafController, parameters, settings};

use crate::scenario::{self, Catalog, Scenario, ScenarioError, built_in};

/// A frequency that the filter raises by more than this factor gets a warning.
pub const TOLERATED_GROWTH: f64 = 1.5;

#[derive(Default)]
pub struct Request {
    /// A file, or a built-in one's name. The controllers' parameters of its first variant replace the
    /// defaults, and its site at the start replaces stiff mains.
    pub scenario: Option<PathBuf>,
    /// Parameters of `SafController` that replace both.
    pub numbers: Vec<(Variable, f64)>,
    pub harmonics: Option<String>,
}

pub struct Tuning {
    pub settings: CurrentSettings,
    pub current_gains: CurrentGains,
    pub voltage_gains: VoltageGains,
    /// Of the chapter's design.
    pub q: Option<Vec<f64>>,
    /// The chapter's k̄, Ω.
    pub chapter_minimum_gain: f64,
    pub site: LinearSite,
    /// The names of the scenario's loads that have no linear model, and so are missing from `site`.
    pub left_out: Vec<String>,
    /// Of the whole current loop, resonators included.
    pub analysis: LoopAnalysis,
}

/// Values that the FMUs refuse are refused in the same words, unless the loop is merely unstable.
#[derive(Debug, thiserror::Error)]
pub enum TuneError {
    /// As the FMU refuses the value.
    #[error("{0}")]
    OutOfRange(Refusal),
    #[error(transparent)]
    Design(#[from] DesignError),
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
}

pub fn tune(request: &Request, catalog: &Catalog) -> Result<Tuning, TuneError> {
    let open = |path| Scenario::new(&scenario::resolve(&built_in::open(path)?, &[])?[0], catalog);
    let scenario = request.scenario.as_deref().map(open).transpose()?;
    let values = request
        .values(scenario.as_ref())
        .map_err(TuneError::OutOfRange)?;
    let settings = settings::current_settings(&values)?;
    let voltage_gains = settings::voltage_gains(&values)?;
    let stiff = (LinearSite::stiff(), Vec::new());
    let (site, left_out) = scenario.as_ref().map_or(stiff, linear_site);
    let analysis = analysis::analyse(&settings, &site)?;
    let is_chapter = settings.design == Design::Chapter;
    Ok(Tuning {
        current_gains: CurrentGains::design(&settings),
        voltage_gains,
        q: is_chapter
            .then(|| analysis::chapter_q(&settings))
            .transpose()?,
        chapter_minimum_gain: analysis::chapter_minimum_gain(&settings)?,
        site,
        left_out,
        analysis,
        settings,
    })
}

impl Tuning {
    /// An unstable loop has no steady state to speak of.
    pub fn largest_growth(&self) -> Option<Growth> {
        self.analysis.margins.as_ref()?;
        admittance::largest_growth(
            &self.analysis.responses,
            self.settings.ratings.mains_frequency,
        )
    }
}

/// The signed orders that the scenario's controller removes.
pub(super) fn chosen_orders(scenario: &Scenario) -> Option<Vec<i32>> {
    let mut values = Values::at_start(SafController::INFO);
    take_controller(scenario, &mut values);
    Some(
        settings::current_settings(&values)
            .ok()?
            .orders
            .signed()
            .to_vec(),
    )
}

impl Request {
    fn values(&self, scenario: Option<&Scenario>) -> Result<Values, Refusal> {
        let mut values = Values::at_start(SafController::INFO);
        if let Some(scenario) = scenario {
            take_controller(scenario, &mut values);
        }
        for (variable, value) in &self.numbers {
            variable.check(*value)?;
            values.set(variable, *value);
        }
        if let Some(harmonics) = &self.harmonics {
            values.set_text(&parameters::HARMONICS, harmonics);
        }
        Ok(values)
    }
}

/// Also returns the names of the loads that it leaves out.
fn linear_site(scenario: &Scenario) -> (LinearSite, Vec<String>) {
    let site = &scenario.site;
    let (mut branches, mut left_out) = (Vec::new(), Vec::new());
    for member in site.layout.connected() {
        match member.element.small_signal(site.nominal.omega()) {
            Some(impedance) => branches.push((impedance, member.element.breaker.sensed)),
            // On stiff mains no load is part of the loop.
            None if site.layout.grid.is_zero() => {}
            None => left_out.push(member.name.clone()),
        }
    }
    let site = LinearSite {
        grid: site.layout.grid,
        branches,
        units: scenario.number("control", "units").unwrap_or(1.0),
    };
    (site, left_out)
}

fn take_controller(scenario: &Scenario, values: &mut Values) {
    for component in scenario.components("control") {
        for variable in SafController::INFO.variables() {
            match Setting::find(&component.settings, variable.name) {
                Some(Value::Real(number)) => values.set(variable, *number),
                Some(Value::Integer(number)) => values.set(variable, f64::from(*number)),
                Some(Value::Text(text)) => values.set_text(variable, text),
                None => {}
            }
        }
    }
}

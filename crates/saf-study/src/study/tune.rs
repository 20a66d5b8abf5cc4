//! The gains that the controllers arrive at, and how well the current loop holds up with them.

use std::path::PathBuf;
use std::sync::Arc;

use fmi_host::importer::system::{Setting, Value};
use saf_control::admittance::{self, Growth};
use saf_control::analysis::{self, LoopAnalysis};
use saf_control::linear_site::{LinearBranch, LinearSite};
use saf_control::{CurrentGains, CurrentSettings, Design, DesignError, VoltageGains};
use saf_model::fmi::{Model, Refusal, Values, Variable};
use saf_model::models::{SafController, parameters, settings};
use saf_network::site::topology::{Buses, no_load_ratios};
use saf_network::site::{Circuit, Member, OnePort};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;

use crate::scenario::scan::Scan;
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
    /// Of its grid, if the scenario has a scan, and what reading the scenario gave cause to warn of.
    pub scan: Option<Arc<Scan>>,
    pub warnings: Vec<String>,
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
    let open = |path| {
        Scenario::new(
            &scenario::resolve(&built_in::open(path)?, &[], catalog)?[0],
            catalog,
        )
    };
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
        scan: scenario.as_ref().and_then(|it| it.scan.clone()),
        warnings: scenario.map_or(Vec::new(), |it| it.warnings),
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

/// Of the filter's part of the site. Also returns the names of what it leaves out.
fn linear_site(scenario: &Scenario) -> (LinearSite, Vec<String>) {
    let (layout, omega) = (&scenario.site.layout, scenario.site.nominal.omega());
    let units = scenario.number("control", "units").unwrap_or(1.0);
    let (mut site, mut left_out) = (
        LinearSite {
            units,
            ..LinearSite::stiff()
        },
        Vec::new(),
    );
    // On stiff mains no load is part of the loop.
    if layout.is_stiff() {
        return (site, left_out);
    }
    let (own, closed) = (
        layout.filter_bus,
        layout.links().filter(|it| it.breaker.connected),
    );
    let island = Buses::from_iter([own]).spread(closed.clone());
    let ratios = no_load_ratios(layout.bus_count(), layout.links());
    // The filter's bus and bus 0 change their numbers.
    let number = |bus| {
        if bus == own {
            0
        } else if bus == 0 {
            own
        } else {
            bus
        }
    };
    let referred =
        |impedance: Impedance, bus: usize| impedance * (ratios[own] / ratios[bus]).norm_sqr();
    let shunt = |impedance, bus, is_sensed| LinearBranch {
        impedance: referred(impedance, bus),
        from: number(bus),
        to: None,
        is_sensed: is_sensed && bus == own,
    };
    for Member { name, element, .. } in layout.connected().filter(|it| island.has(it.element.bus)) {
        match element.small_signal(omega) {
            Some(impedance) => {
                site.branches
                    .push(shunt(impedance, element.bus, element.breaker.sensed))
            }
            None if matches!(element.circuit, Circuit::Source(_)) => {}
            None => left_out.push(name.clone()),
        }
    }
    for link in closed.filter(|it| island.has(it.buses[0])) {
        let near = link.end_at(own).unwrap_or(0);
        let series = Impedance::inductive(link.impedance(Complex::I * omega), omega);
        site.branches.push(LinearBranch {
            impedance: referred(series, link.buses[1]),
            to: Some(number(link.buses[1 - near])),
            ..shunt(series, link.buses[near], link.is_sensed_at(near))
        });
        let half = Impedance {
            capacitance: 0.5 * link.capacitance,
            ..Impedance::ZERO
        };
        let halves = (0..2).map(|end| shunt(half, link.buses[end], link.is_sensed_at(end)));
        site.branches
            .extend(halves.filter(|_| link.capacitance > 0.0));
    }
    if island.has(0) && !layout.are_mains_open {
        // The paths of a scan's fit hang on a bus of their own, after the last.
        let OnePort { mut series, paths } = layout.equivalent.positive.clone();
        series.resistance += layout.grid.resistance;
        series.inductance += layout.grid.inductance;
        let inner = (!paths.is_empty()).then_some(layout.bus_count());
        site.branches.push(LinearBranch {
            to: inner,
            ..shunt(series, 0, false)
        });
        site.branches
            .extend(paths.into_iter().map(|it| LinearBranch {
                from: layout.bus_count(),
                ..shunt(it, 0, false)
            }));
    }
    left_out.extend(
        scenario
            .wiring
            .further_filters
            .iter()
            .map(|it| it.name.clone()),
    );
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

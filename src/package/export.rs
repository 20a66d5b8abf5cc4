//! Scenarios as FMUs and packages, for other tools to run.

use std::io;
use std::path::PathBuf;

use fmi_host::importer::master::FmuFailure;
use fmi_host::importer::system::{Port, Setting, Value};
use saf_model::fmi::{self, Blueprint, Experiment, Model};
use saf_model::models::{self, ShuntActiveFilter};
use saf_study::scenario::wiring::{GRID, Wiring};
use saf_study::scenario::{self, Catalog, Scenario, ScenarioError, built_in};
use saf_study::study::simulation;

use super::readings;
use super::system::System;

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("{scenario}: {failure}")]
    Refused {
        scenario: String,
        failure: FmuFailure,
    },
    #[error(transparent)]
    Unfit(#[from] io::Error),
}

/// Every variant of the scenarios at `paths`; with no path, the first variant of each built-in one.
pub fn scenarios<'c>(
    paths: &[PathBuf],
    catalog: &'c Catalog,
) -> Result<Vec<Scenario<'c>>, ScenarioError> {
    let mut scenarios = Vec::new();
    for document in built_in::open_all(paths)? {
        for variant in scenario::resolve(&document, &[], catalog)? {
            let mut scenario = Scenario::new(&variant, catalog)?;
            if paths.is_empty() {
                scenario.name = document.name().to_owned();
                scenarios.push(scenario);
                break;
            }
            scenarios.push(scenario);
        }
    }
    Ok(scenarios)
}

/// Refuses a scenario whose FMUs would not start.
pub fn system(scenario: &Scenario) -> Result<System, ExportError> {
    let (wired, timebase) = (&scenario.system, &scenario.timebase);
    if let Err(failure) = simulation::start(scenario, wired) {
        let scenario = scenario.name.clone();
        return Err(ExportError::Refused { scenario, failure });
    }
    let end = |port: Port| {
        let component = &wired.components[port.component];
        (component.name.clone(), port.variable.name.clone())
    };
    let wires = wired.connections.iter();
    let mut system = empty_system(scenario);
    system.connections = wires.map(|it| [it.from, it.to].map(end)).collect();
    for (place, component) in wired.components.iter().enumerate() {
        let model = models::named(&component.fmu.description.model_name);
        let model = model.expect("a scenario uses only the FMUs of this program");
        let defaults = component.settings.iter().map(|it| setting(model, it));
        let changes = wired.events.iter().flat_map(|event| {
            let own = event.changes.iter().filter(|(owner, _)| *owner == place);
            own.map(|(_, change)| (timebase.time(event.point), setting(model, change)))
        });
        system.add(
            &component.name,
            model,
            defaults.collect(),
            changes.collect(),
        )?;
    }
    if scenario.wiring.is_joint {
        let site = &mut system.components[Wiring::CONSUMER].edition;
        site.info = readings::named(site.info, scenario);
    }
    Ok(system)
}

/// A site's filter as a system of its own, for a circuit that is drawn in another tool. The grid
/// belongs in that circuit.
pub fn filter_of_site(scenario: &Scenario) -> Result<Option<System>, ExportError> {
    if !scenario.wiring.is_joint {
        return Ok(None);
    }
    let model = models::named(ShuntActiveFilter::INFO.name).expect("every model is listed");
    let given = scenario.system.components[Wiring::CONSUMER].settings.iter();
    let is_own = |name: &str| model.info.named(name).is_some() && !GRID.contains(&name);
    let own = given.filter(|it| is_own(&it.variable.name));
    let mut system = empty_system(scenario);
    let defaults = own.map(|it| setting(model, it)).collect();
    system.add("filter", model, defaults, Vec::new())?;
    Ok(Some(system))
}

fn empty_system(scenario: &Scenario) -> System {
    System {
        name: scenario.name.clone(),
        description: scenario.description.clone(),
        experiment: Experiment {
            stop_time: scenario.timebase.duration,
            step_size: scenario.timebase.step,
        },
        components: Vec::new(),
        connections: Vec::new(),
    }
}

fn setting(model: &Blueprint, Setting { variable, value }: &Setting) -> fmi::Setting {
    let own = model.info.variable(variable.reference);
    let value = match value {
        Value::Real(number) => fmi::Value::Number(*number),
        Value::Integer(number) => fmi::Value::Number(f64::from(*number)),
        Value::Text(text) => fmi::Value::Text(text.as_str().into()),
    };
    (own.expect("the description comes from this model"), value)
}

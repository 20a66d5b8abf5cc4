//! The MATLAB script that builds the filter as a block of Simscape Electrical.

use saf_model::fmi::{Causality, Experiment, Info, Model, Number};
use saf_model::models::ShuntActiveFilter;

use super::system::System;

const FILTER: &Info = ShuntActiveFilter::INFO;

/// MATLAB's names have at most 63 characters, and `_simscape` takes nine.
const LONGEST_STEM: usize = 54;

/// The file's name and text. It goes beside the generic FMUs.
pub fn generic_script() -> (String, String) {
    script("saf", FILTER.experiment)
}

/// The same beside a scenario's FMUs, if the whole filter is one of them.
pub fn script_of(system: &System) -> Option<(String, String)> {
    let mut models = system.components.iter().map(|it| it.edition.model.info);
    let has_filter = models.any(|info| info.name == FILTER.name);
    has_filter.then(|| script(&system.identifier(), system.experiment))
}

/// Of a user's text, only `identifier` gets in: ASCII letters, digits and `_`.
fn script(identifier: &str, experiment: Experiment) -> (String, String) {
    let stem = &identifier[..identifier.len().min(LONGEST_STEM)];
    let text = include_str!("script.m")
        .replace("@INPUTS@", &ports(Causality::Input))
        .replace("@OUTPUTS@", &ports(Causality::Output))
        .replace("@STEP@", &Number(experiment.step_size).to_string())
        .replace("@STOP@", &Number(experiment.stop_time).to_string())
        .replace("@STEM@", stem);
    (format!("{stem}_simscape.m"), text)
}

/// The rows of a cell array, in the order of the model description.
fn ports(causality: Causality) -> String {
    let ports = FILTER.variables().filter(|it| it.causality == causality);
    let rows: Vec<_> = ports.map(|it| format!("'{}'", it.name)).collect();
    rows.join("\n        ")
}

//! A scenario's filter as a Modelica model.

use saf_model::fmi::{Model, Value, Variable};
use saf_model::models::parameters::GRID;
use saf_model::models::{ShuntActiveFilter, parameters as parameter};

use super::parameters::{literal, parameters, quoted};
use crate::package::system::{Component, System, plain_text};

/// The file's name and text for a scenario's filter: the package's component, with its values.
pub fn filter_of(system: &System) -> (String, String) {
    // A site has no Model Exchange form, but it has the filter's parameters.
    let takes_part = |part: &&Component| {
        let info = part.edition.model.info;
        info.model_exchange || info.named(parameter::CURRENT_LIMIT.name).is_some()
    };
    let parts: Vec<_> = system.components.iter().filter(takes_part).collect();
    // The plant comes first. A controller may be tuned for other values than the plant's.
    let values_of = |variable: &Variable| -> Vec<Value> {
        let editions = parts.iter().map(|part| &part.edition);
        let owners = editions.filter(|it| it.model.info.named(variable.name).is_some());
        owners.map(|it| it.preset.default_of(variable)).collect()
    };
    let (mut modifiers, mut tuning) = (Vec::new(), Vec::new());
    for variable in parameters(ShuntActiveFilter::INFO) {
        let values = values_of(variable);
        let modifier = |value| format!("{} = {}", variable.name, literal(value));
        let own = values
            .first()
            .filter(|it| **it != Value::at_start(variable));
        modifiers.extend(own.map(modifier));
        let tuned = values.last().filter(|it| Some(*it) != values.first());
        tuning.extend(tuned.map(modifier));
    }
    let base = if tuning.is_empty() {
        "Filter"
    } else {
        modifiers.push(format!("controller({})", tuning.join(", ")));
        "PlantAndController"
    };

    let mut about = format!("The filter of the scenario {}", plain_text(&system.name));
    for variable in &GRID {
        if let Some(value) = values_of(variable)
            .pop()
            .filter(|it| *it != Value::Number(0.0))
        {
            let (name, unit) = (variable.name, variable.unit.symbol());
            about += &format!(". Put its {name} of {value} {unit} in your circuit");
        }
    }
    let (name, about) = (system.identifier() + "_filter", quoted(&about));
    let modifiers = match modifiers.is_empty() {
        true => String::new(),
        false => format!("(\n    {})", modifiers.join(",\n    ")),
    };
    let text = format!("model {name} {about}\n  extends SafFmu.{base}{modifiers};\nend {name};\n");
    (name + ".mo", text)
}

//! The FMUs' parameters that a Modelica component takes, and their values as Modelica text.

use saf_model::fmi::{Info, Value, Variable};
use saf_model::models::norton;
use saf_model::models::parameters::GRID;

/// The grid belongs in the user's circuit, and the component chooses its own step.
pub fn parameters(info: &Info) -> impl Iterator<Item = &'static Variable> + use<> {
    info.variables()
        .filter(|it| it.is_parameter() && !is_among(&GRID, it) && !is_among(&[norton::STEP], it))
}

pub fn is_among(list: &[Variable], variable: &Variable) -> bool {
    list.iter().any(|it| it.reference == variable.reference)
}

pub fn literal(value: &Value) -> String {
    match value {
        Value::Text(text) => quoted(text),
        Value::Number(_) => value.to_string(),
    }
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

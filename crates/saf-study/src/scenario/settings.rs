//! Values for an FMU's parameters, checked against its model description.

use fmi_host::importer::system::{Setting, Value};
use fmi_host::importer::{Fmu, ScalarVariable, Type};
use saf_model::models::norton;
use saf_signal::spectrum_text;

use super::error::{Result, ScenarioError};
use super::quantity::{Quantity, brief};
use super::section::Section;

/// A spectrum takes these from the mains, to stay in step with them.
const TIMING: [&str; 3] = ["mains_frequency", "frequency_slope", "phase_deg"];

/// A value as a scenario or an SSP package spells it.
pub fn spelled(value: &Value) -> String {
    match value {
        Value::Real(number) => brief(*number),
        Value::Integer(number) => number.to_string(),
        Value::Text(text) => text.clone(),
    }
}

/// Those that a scenario can set. It has no grid solver for the Norton ports.
pub fn parameters(fmu: &Fmu) -> impl Iterator<Item = &ScalarVariable> {
    let all = fmu.description.with_causality("parameter");
    all.filter(|it| it.name != norton::STEP.name)
}

pub(super) fn read_load_settings<'c>(
    section: &Section,
    fmu: &'c Fmu,
    other_keys: &[&str],
) -> Result<Vec<Setting<'c>>> {
    if let Some(key) = TIMING.iter().find(|key| section.has(key)) {
        return Err(section.fault(
            key,
            format!("the load follows the mains: give `{key}` there"),
        ));
    }
    let own = parameters(fmu).filter(|variable| !TIMING.contains(&variable.name.as_str()));
    let model = &fmu.description.model_name;
    if section.has("scale") && fmu.description.variable("scale").is_none() {
        return Err(section.fault(
            "scale",
            format!("`scale` belongs to HarmonicLoad, and the load's model is {model}: change its `dc_resistance`"),
        ));
    }
    read_settings(section, own.collect(), other_keys).map_err(|mut error| {
        if let ScenarioError::UnknownKey { section, .. } = &mut error {
            *section += &format!(" (the load's model is {model})");
        }
        error
    })
}

pub(super) fn read_settings<'c>(
    section: &Section,
    variables: Vec<&'c ScalarVariable>,
    other_keys: &[&str],
) -> Result<Vec<Setting<'c>>> {
    let names = variables.iter().map(|variable| variable.name.as_str());
    section.allow_only(&names.chain(other_keys.iter().copied()).collect::<Vec<_>>())?;
    let mut settings = Vec::new();
    for variable in variables {
        let key = variable.name.as_str();
        let quantity = quantity(variable);
        let value = match variable.kind {
            Type::Real => section.quantity(key, &quantity)?.map(Value::Real),
            Type::String => section.text(key)?.map(|text| Value::Text(text.to_owned())),
            _ => section
                .whole_number(key, quantity.range)?
                .map(Value::Integer),
        };
        // The FMU would refuse a bad spectrum too, but with no line, and an event's only mid-run.
        if let ("spectrum" | "distortion", Some(Value::Text(text))) = (key, &value) {
            spectrum_text::parse(text)
                .map_err(|cause| section.fault(key, format!("`{key}`: {cause}")))?;
        }
        settings.extend(value.map(|value| Setting { variable, value }));
    }
    Ok(settings)
}

pub fn quantity(variable: &ScalarVariable) -> Quantity<'_> {
    let range = variable.min.unwrap_or(f64::MIN)..=variable.max.unwrap_or(f64::MAX);
    let default = variable.start.as_ref().and_then(|start| start.parse().ok());
    Quantity::new(unit(variable))
        .within(range)
        .typically(default.unwrap_or(0.0))
}

/// Empty for a pure number.
pub fn unit(variable: &ScalarVariable) -> &str {
    variable
        .unit
        .as_deref()
        .filter(|unit| *unit != "1")
        .unwrap_or("")
}

/// `None` if the FMU has no such variable.
pub(super) fn setting<'c>(fmu: &'c Fmu, name: &str, value: Value) -> Option<Setting<'c>> {
    let variable = fmu.description.variable(name)?;
    Some(Setting { variable, value })
}

/// Takes each of the FMU's parameters from the first of `sources` that has it.
pub(super) fn for_fmu<'c>(fmu: &'c Fmu, sources: &[&[Setting<'c>]]) -> Vec<Setting<'c>> {
    let settings = parameters(fmu).filter_map(|variable| {
        let mut sources = sources.iter();
        let value = sources.find_map(|source| Setting::find(source, &variable.name))?;
        Some(Setting {
            variable,
            value: value.clone(),
        })
    });
    settings.collect()
}

/// Those of the mains' settings that the spectrum in `fmu` follows. In a `Site`,
/// `mains_frequency` is the controller's.
pub(super) fn timing<'c>(mains: &[Setting<'c>], fmu: &'c Fmu) -> Vec<Setting<'c>> {
    let followed = only(mains, &TIMING).into_iter().filter_map(|it| {
        let own = |name| setting(fmu, name, it.value.clone());
        match it.variable.name.as_str() {
            name @ "mains_frequency" => own("spectrum_frequency").or_else(|| own(name)),
            name => own(name),
        }
    });
    followed.collect()
}

pub(super) fn only<'c>(settings: &[Setting<'c>], names: &[&str]) -> Vec<Setting<'c>> {
    let kept = settings
        .iter()
        .filter(|setting| names.contains(&setting.variable.name.as_str()));
    kept.cloned().collect()
}

pub(super) fn without<'c>(settings: &[Setting<'c>], names: &[&str]) -> Vec<Setting<'c>> {
    let kept = settings
        .iter()
        .filter(|setting| !names.contains(&setting.variable.name.as_str()));
    kept.cloned().collect()
}

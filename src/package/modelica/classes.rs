//! The text of `SafFmu.mo`: the templates beside this file, filled in from the FMUs' declarations.

use saf_model::fmi::{Blueprint, Causality, Info, Kind, Model, Number, Unit, Value, Variable};
use saf_model::models::{SafController, SafPlant, norton, parameters as parameter};

use super::parameters::{is_among, literal, parameters, quoted};

/// These stand on the first tab of the component's dialog.
const MAIN: [Variable; 11] = [
    parameter::MAINS_AMPLITUDE,
    parameter::MAINS_FREQUENCY,
    parameter::INDUCTANCE,
    parameter::RESISTANCE,
    parameter::CAPACITANCE,
    parameter::CURRENT_LIMIT,
    parameter::V_DC_MIN,
    parameter::V_DC_MAX,
    parameter::SAMPLE_RATE,
    parameter::HARMONICS,
    parameter::SWITCHING,
];

/// The starts of the names of the outputs that `Internal.mo` takes from the circuit, or only uses.
const OF_THE_CIRCUIT: [&str; 4] = ["i_filter_", "i_mains_", "v_pcc_", "norton_"];

/// `filter` is `ShuntActiveFilter`.
pub fn package(filter: &Blueprint) -> String {
    let others = parameters(filter.info).filter(|it| !is_among(&MAIN, it));
    let declarations = MAIN.iter().chain(others).map(declaration);
    let passed_on = |info| {
        let modifier = |it: &Variable| format!("\n      {0} = {0}", it.name);
        parameters(info).map(modifier).collect::<Vec<_>>().join(",")
    };
    include_str!("SafFmu.mo")
        .replace("@VERSION@", env!("CARGO_PKG_VERSION"))
        .replace("@PARAMETERS@\n", &declarations.collect::<String>())
        .replace("@FILTER@", &passed_on(filter.info))
        .replace("@PLANT@", &passed_on(SafPlant::INFO))
        .replace("@CONTROLLER@", &passed_on(SafController::INFO))
        .replace("@EXAMPLES@\n", include_str!("Examples.mo"))
        .replace("@INTERNAL@\n", &internal(filter))
}

fn internal(filter: &Blueprint) -> String {
    let info = filter.info;
    let named = |start: &'static str| {
        info.variables()
            .filter(move |it| it.name.starts_with(start))
    };
    let inputs = named("v_mains_").chain(named("i_load_"));
    let held = info.variables().filter(is_held).map(|it| {
        let (name, attributes, about) = (it.name, attributes(it), quoted(it.description));
        let value = format!("held(instance, {}, time, g)", it.reference);
        format!("      RealOutput {name}{attributes} = {value} {about};\n")
    });
    let [currents, conductance] =
        ["norton_current_", "norton_conductance"].map(|it| references(named(it)));
    let bare = |it: &Variable| format!("      parameter {} {};\n", it.kind.name(), it.name);
    let bare = parameters(info).map(bare);
    include_str!("Internal.mo")
        .replace("@GUID@", filter.guid)
        .replace("@BARE_PARAMETERS@\n", &bare.collect::<String>())
        .replace("@HELD_OUTPUTS@\n", &held.collect::<String>())
        .replace("@INPUT_REFERENCES@", &references(inputs))
        .replace("@CURRENT_REFERENCES@", &currents)
        .replace("@CONDUCTANCE_REFERENCE@", &conductance)
        .replace("@PARAMETER_LISTS@", &parameter_lists(info))
}

/// Whether the component shows this as the FMU gives it, constant over each step.
fn is_held(variable: &&Variable) -> bool {
    let begins_with = |start: &&str| variable.name.starts_with(start);
    variable.causality == Causality::Output && !OF_THE_CIRCUIT.iter().any(begins_with)
}

/// For each type, an array of value references and one of values.
fn parameter_lists(info: &Info) -> String {
    let lists = ["Real", "Integer", "String"].map(|kind| {
        let all = parameters(info).chain([&norton::STEP]);
        let chosen: Vec<_> = all.filter(|it| it.kind.name() == kind).collect();
        let names: Vec<_> = chosen.iter().map(|it| it.name).collect();
        let (references, names) = (references(chosen), names.join(", "));
        format!("        {{{references}}},\n        {{{names}}}")
    });
    lists.join(",\n")
}

fn references<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> String {
    let numbers = variables.into_iter().map(|it| it.reference.to_string());
    numbers.collect::<Vec<_>>().join(", ")
}

fn declaration(variable: &Variable) -> String {
    let tab = match is_among(&MAIN, variable) {
        true => "",
        false => "\n      annotation(Dialog(tab = \"Advanced\"))",
    };
    format!(
        "    parameter {} {}{} = {}\n      {}{tab};\n",
        variable.kind.name(),
        variable.name,
        attributes(variable),
        literal(&Value::at_start(variable)),
        quoted(variable.description)
    )
}

fn attributes(variable: &Variable) -> String {
    let mut attributes = Vec::new();
    if variable.kind == Kind::Real && variable.unit != Unit::One {
        attributes.push(format!("unit = {}", quoted(variable.unit.symbol())));
    }
    if let Some((min, max)) = variable.min.zip(variable.max) {
        attributes.push(format!("min = {}, max = {}", Number(min), Number(max)));
    }
    match attributes.is_empty() {
        true => String::new(),
        false => format!("({})", attributes.join(", ")),
    }
}

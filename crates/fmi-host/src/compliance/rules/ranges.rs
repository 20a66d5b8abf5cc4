//! What the standard's text and the schema's comments demand of values, beyond their type.

use crate::compliance::findings::Findings;
use crate::importer::Description;
use crate::importer::xml::Element;

pub fn check(description: &Description, findings: &mut Findings) {
    let root = &description.root;
    let holders = ["TypeDefinitions", "ModelVariables"].map(|list| root.items(list));
    for holder in holders.into_iter().flatten() {
        if let Some(real) = holder.child("Real") {
            check_real(real, findings);
        }
    }
    if let Some(experiment) = root.child("DefaultExperiment") {
        check_experiment(experiment, findings);
    }
    for interface in description
        .interfaces()
        .filter_map(|it| description.interface(it))
    {
        if interface.flag("canSerializeFMUstate") && !interface.flag("canGetAndSetFMUstate") {
            findings.fail_at(
                interface.line,
                "canSerializeFMUstate needs canGetAndSetFMUstate",
            );
        }
    }
}

fn check_real(real: &Element, findings: &mut Findings) {
    if let Some(nominal) = real.number("nominal").filter(|&nominal| nominal <= 0.0) {
        findings.fail_at(real.line, format_args!("nominal is {nominal}, not above 0"));
    }
    // Section 2.2 forbids all three. An infinite bound says what it means, and exporters write it.
    for key in ["start", "nominal", "min", "max"] {
        match (key, real.attribute(key).map(str::trim)) {
            ("min", Some("-INF")) | ("max", Some("INF")) => {
                findings.warn("an infinite min or max should be left out");
            }
            (_, Some(value @ ("INF" | "-INF" | "NaN"))) => {
                findings.fail_at(real.line, format_args!("{key} may not be {value}"));
            }
            _ => {}
        }
    }
}

fn check_experiment(experiment: &Element, findings: &mut Findings) {
    let start = experiment.number("startTime").unwrap_or(0.0);
    if experiment.number("stopTime").is_some_and(|t| t < start) {
        findings.fail_at(experiment.line, "stopTime is before startTime");
    }
    for key in ["stepSize", "tolerance"] {
        if experiment.number(key).is_some_and(|value| value < 0.0) {
            findings.fail_at(experiment.line, format_args!("{key} is negative"));
        }
    }
}

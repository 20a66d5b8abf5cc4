//! ModelStructure (section 2.2.8). Indices count the variables from 1.

use std::collections::BTreeSet;

use super::initial::initial;
use crate::compliance::findings::Findings;
use crate::importer::xml::Element;
use crate::importer::{Description, ScalarVariable};

pub fn check(description: &Description, findings: &mut Findings) {
    let variable = |index: usize| &description.variables[index - 1];
    let indices = || 1..=description.variables.len();
    let is_unknown = |index| matches!(initial(variable(index)), Some("approx" | "calculated"));

    let outputs = indices().filter(|&index| variable(index).causality == "output");
    let outputs: BTreeSet<_> = outputs.collect();
    check_list(description, "Outputs", Some(&outputs), findings);

    let mut unknowns = outputs;
    for derivative in check_list(description, "Derivatives", None, findings) {
        match variable(derivative).derivative_of {
            Some(state) => unknowns.extend([state, derivative]),
            None => {
                let fault = "is listed in <Derivatives>, but has no derivative attribute";
                findings.fail_for(variable(derivative), fault);
            }
        }
    }

    unknowns.retain(|&index| indices().contains(&index) && is_unknown(index));
    unknowns.extend(indices().filter(|&index| variable(index).causality == "calculatedParameter"));
    if !check_list(description, "InitialUnknowns", Some(&unknowns), findings).is_sorted() {
        findings.warn("<InitialUnknowns> is not in the order of the indices");
    }
}

/// Returns the valid indices in the list.
fn check_list(
    description: &Description,
    list: &str,
    expected: Option<&BTreeSet<usize>>,
    findings: &mut Findings,
) -> Vec<usize> {
    let variables = &description.variables;
    let (mut listed, mut seen) = (Vec::new(), BTreeSet::new());
    for unknown in description.unknowns(list) {
        let index = unknown.index("index").unwrap_or(0);
        let Some(ScalarVariable { name, .. }) = variables.get(index.wrapping_sub(1)) else {
            findings.fail_at(unknown.line, format_args!("index {index} is no variable"));
            continue;
        };
        if !seen.insert(index) {
            findings.fail_at(unknown.line, format_args!("{name:?} is twice in <{list}>"));
        } else if expected.is_some_and(|expected| !expected.contains(&index)) {
            findings.fail_at(
                unknown.line,
                format_args!("{name:?} does not belong in <{list}>"),
            );
        }
        listed.push(index);
        check_dependencies(unknown, list, variables.len(), findings);
    }
    for index in expected.into_iter().flat_map(|all| all.difference(&seen)) {
        let fault = format_args!("is missing from <{list}>");
        findings.fail_for(&variables[index - 1], fault);
    }
    listed
}

fn check_dependencies(unknown: &Element, list: &str, count: usize, findings: &mut Findings) {
    let words = |key| unknown.attribute(key).map(str::split_whitespace);
    let mut report = |fault: String| findings.fail_at(unknown.line, fault);
    for word in words("dependencies").into_iter().flatten() {
        if !word.parse().is_ok_and(|index| (1..=count).contains(&index)) {
            report(format!("the dependency {word} is no variable"));
        }
    }
    let Some(kinds) = words("dependenciesKind") else {
        return;
    };
    if words("dependencies").map(Iterator::count) != Some(kinds.clone().count()) {
        report("dependencies and dependenciesKind differ in length".into());
    }
    let is_too_specific = |kind| matches!(kind, "fixed" | "tunable" | "discrete");
    // The schema allows these, though the text does not.
    if list == "InitialUnknowns" && kinds.clone().any(is_too_specific) {
        findings.warn("<InitialUnknowns> should have only the kinds dependent and constant");
    }
}

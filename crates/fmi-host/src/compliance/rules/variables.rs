//! The attributes of each variable (section 2.2.7).

use std::collections::HashMap;
use std::mem::discriminant;

use super::initial::{allowed_initials, initial};
use crate::compliance::findings::Findings;
use crate::importer::{Description, ScalarVariable, Type};

pub fn check_causality(description: &Description, findings: &mut Findings) {
    for variable in &description.variables {
        let (causality, variability) = (&variable.causality, &variable.variability);
        let role = || format!("causality {causality:?} with variability {variability:?}");
        match (allowed_initials(variable), variable.initial.as_deref()) {
            (None, _) => findings.fail_for(variable, format_args!("may not have {}", role())),
            (Some(allowed), Some(initial)) if !allowed.contains(&initial) => {
                let fault = format!("may not have initial {initial:?}, given its {}", role());
                findings.fail_for(variable, fault);
            }
            _ => {}
        }
        if variability == "continuous" && variable.kind != Type::Real {
            findings.fail_for(variable, "is continuous, which only a Real may be");
        }
    }
    for extra in description.with_causality("independent").skip(1) {
        findings.fail_for(extra, "is a second independent variable");
    }
}

pub fn check_starts(description: &Description, findings: &mut Findings) {
    for variable in &description.variables {
        let needs_start = match (variable.causality.as_str(), initial(variable)) {
            ("input" | "parameter", _) | (_, Some("exact" | "approx")) => true,
            ("independent", _) | (_, Some("calculated")) => false,
            _ => continue,
        };
        match (needs_start, &variable.start) {
            (true, None) => findings.fail_for(variable, "has no start value"),
            (false, Some(_)) => findings.fail_for(variable, "is calculated, but has a start value"),
            _ => {}
        }
        let min = variable.min.unwrap_or(f64::NEG_INFINITY);
        let max = variable.max.unwrap_or(f64::INFINITY);
        let start = variable.start.as_deref().unwrap_or_default().trim();
        if min > max {
            findings.fail_for(variable, format_args!("has min {min} above max {max}"));
        } else if start.parse().is_ok_and(|x: f64| x < min || x > max) {
            let fault = format_args!("starts at {start}, outside its bounds {min} to {max}");
            findings.fail_for(variable, fault);
        }
    }
}

pub fn check_aliases(description: &Description, findings: &mut Findings) {
    // The member of each set of aliases that the others are compared with.
    let mut leaders = HashMap::new();
    for variable in &description.variables {
        let kind = match variable.kind {
            Type::Enumeration => Type::Integer,
            other => other,
        };
        let key = (discriminant(&kind), variable.reference);
        let leader = leaders.entry(key).or_insert(variable);
        if std::ptr::eq(*leader, variable) {
            continue;
        }
        if let Some(fault) = alias_fault(leader, variable) {
            let (reference, other) = (variable.reference, &leader.name);
            let fault = format_args!("shares valueReference {reference} with {other:?}, {fault}");
            findings.fail_for(variable, fault);
        }
        if variable.start.is_some() || variable.causality == "independent" {
            *leader = variable;
        }
    }
}

fn alias_fault(a: &ScalarVariable, b: &ScalarVariable) -> Option<&'static str> {
    const SETS_TIME: &str = "but the independent variable may not be set";
    let number = |start: &str| start.trim().parse::<f64>().ok();
    let constants = [a, b].map(|variable| variable.variability == "constant");
    match (constants, &a.start, &b.start) {
        ([true, false] | [false, true], ..) => Some("but only one is constant"),
        ([false, false], Some(_), Some(_)) => Some("and both have a start value"),
        (_, Some(x), Some(y)) if x != y && (number(x).is_none() || number(x) != number(y)) => {
            Some("but their constant values differ")
        }
        (_, Some(_), None) if b.causality == "independent" => Some(SETS_TIME),
        (_, None, Some(_)) if a.causality == "independent" => Some(SETS_TIME),
        _ if a.unit.is_some() && b.unit.is_some() && a.unit != b.unit => {
            Some("but their units differ")
        }
        _ => None,
    }
}

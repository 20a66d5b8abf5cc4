//! Which variables may be states and derivatives, and the attributes that only Model Exchange
//! has (sections 2.2.7 and 2.2.8).

use std::collections::HashSet;

use crate::compliance::findings::Findings;
use crate::importer::{ContinuousState, Description, Interface, ScalarVariable, Type};

pub fn check(description: &Description, findings: &mut Findings) {
    for (index, variable) in (1..).zip(&description.variables) {
        let Some(of) = variable.derivative_of else {
            continue;
        };
        match description.indexed(of).filter(|_| of != index) {
            Some(integral) if integral.kind == Type::Real => {}
            _ => findings.fail_for(
                variable,
                format_args!("is the derivative of {of}, which is no other Real variable"),
            ),
        }
    }
    let mut seen = HashSet::new();
    for ContinuousState { state, .. } in description.continuous_states() {
        check_state(state, findings);
        if !seen.insert(&state.name) {
            findings.fail_for(state, "has two derivatives in <Derivatives>");
        }
    }
    check_model_exchange_attributes(description, findings);
}

fn check_state(state: &ScalarVariable, findings: &mut Findings) {
    let (causality, variability) = (&*state.causality, &*state.variability);
    if !matches!(causality, "local" | "output") {
        let fault = format_args!("is a state, so its causality may not be {causality:?}");
        findings.fail_for(state, fault);
    } else if variability != "continuous" {
        let fault = format_args!("is a state, so its variability may not be {variability:?}");
        findings.fail_for(state, fault);
    }
}

/// Importers ignore these attributes where they do not belong, so they earn only a warning.
fn check_model_exchange_attributes(description: &Description, findings: &mut Findings) {
    const SET_ONCE: &str = "canHandleMultipleSetPerTimeInstant";
    let has_model_exchange = description.interface(Interface::ModelExchange).is_some();
    let states = description.continuous_states();
    let states: HashSet<_> = states.iter().map(|it| it.state.reference).collect();
    for (variable, element) in description
        .variables
        .iter()
        .zip(description.variable_elements())
    {
        let name = &variable.name;
        if variable.reinit && !(has_model_exchange && states.contains(&variable.reference)) {
            findings.warn(format_args!(
                "{name:?} has reinit, but is no state of Model Exchange"
            ));
        }
        if element.attribute(SET_ONCE).is_some()
            && !(has_model_exchange && variable.causality == "input")
        {
            findings.warn(format_args!(
                "{name:?} has {SET_ONCE}, but is no input of Model Exchange"
            ));
        }
    }
}

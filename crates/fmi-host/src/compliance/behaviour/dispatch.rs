//! Which checks apply to an FMU, and the function that does each.

use super::bench::Bench;
use super::fault::Result;
use super::{capabilities, continuous_states, derivatives, exports, lifecycle, modes, runs};
use crate::compliance::checks::{Check, Topic};
use crate::compliance::findings::Findings;
use crate::importer::Description;

/// Why the check does not apply to this FMU.
pub fn why_not(check: Check, description: &Description) -> Option<String> {
    let interface = check.interface?;
    let Some(flags) = description.interface(interface) else {
        return Some(format!("{} is not declared", interface.element()));
    };
    let capability = match check.topic {
        Topic::Instances if flags.flag("canBeInstantiatedOnlyOncePerProcess") => {
            return Some("canBeInstantiatedOnlyOncePerProcess is declared".into());
        }
        Topic::Vectors if description.continuous_states().is_empty() => {
            return Some("it has no continuous state".into());
        }
        Topic::State => "canGetAndSetFMUstate",
        Topic::Serialization => "canSerializeFMUstate",
        Topic::VariableStep => "canHandleVariableCommunicationStepSize",
        Topic::InputDerivatives => "canInterpolateInputs",
        Topic::OutputDerivatives => "maxOutputDerivativeOrder",
        Topic::DirectionalDerivatives => "providesDirectionalDerivative",
        _ => return None,
    };
    let is_declared = flags.flag(capability) || flags.number(capability) > Some(0.0);
    (!is_declared).then(|| format!("{capability} is not declared"))
}

pub fn run(check: Check, bench: &Bench) -> Findings {
    let mut findings = Findings::default();
    if let Err(fault) = try_run(check, bench, &mut findings) {
        findings.fail(fault);
    }
    findings
}

fn try_run(check: Check, bench: &Bench, findings: &mut Findings) -> Result {
    let Some(interface) = check.interface else {
        return match check.topic {
            Topic::Binary => exports::binary(bench, findings),
            _ => exports::symbols(bench, findings),
        };
    };
    let body = match check.topic {
        Topic::Reload => return lifecycle::reload(bench, interface, findings),
        Topic::Run => runs::default_experiment,
        Topic::Inputs => runs::changing_inputs,
        Topic::Parameters => runs::parameters,
        Topic::Reset => lifecycle::reset,
        Topic::Instances => lifecycle::instances,
        Topic::Guid => lifecycle::guid,
        Topic::State => capabilities::state,
        Topic::Serialization => capabilities::serialization,
        Topic::VariableStep => capabilities::variable_step,
        Topic::InputDerivatives => derivatives::of_inputs,
        Topic::OutputDerivatives => derivatives::of_outputs,
        Topic::DirectionalDerivatives => derivatives::directional,
        Topic::Modes => modes::allowed_calls,
        Topic::Logging => modes::logging,
        Topic::Vectors => continuous_states::order,
        Topic::Events => continuous_states::jumps,
        topic => unreachable!("{topic:?} belongs to no interface"),
    };
    // The library stays loaded: unloading is `reload`'s subject.
    body(bench, Box::leak(Box::new(bench.load(interface)?)), findings)
}

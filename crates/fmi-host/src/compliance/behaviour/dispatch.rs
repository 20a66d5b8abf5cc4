//! Which checks apply to an FMU, and the function that does each.

use super::bench::Bench;
use super::experiment::continuous;
use super::fault::{Fault, Result};
use super::session::is_single;
use super::{
    agreement, continuous_states, dependencies, derivatives, determinism, directional, exports,
    input_range, leaks, lifecycle, modes, regression, runs, saved_states, step_size,
};
use crate::compliance::checks::{Check, Topic};
use crate::compliance::findings::{Findings, Hint};
use crate::importer::{Description, Interface};

/// Why the check does not apply to this FMU.
pub fn why_not(check: Check, description: &Description, has_reference: bool) -> Option<Findings> {
    let interface = check.interface?;
    let skip = |reason: &str| Some(Findings::skipped(reason));
    let Some(flags) = description.interface(interface) else {
        return skip(&format!("{} is not declared", interface.element()));
    };
    let co_simulates = description.interface(Interface::CoSimulation).is_some();
    let capability = match check.topic {
        Topic::Instances if is_single(description, interface) => {
            return skip("canBeInstantiatedOnlyOncePerProcess is declared");
        }
        Topic::Vectors if description.continuous_states().is_empty() => {
            return skip("it has no continuous state");
        }
        Topic::Inputs if continuous(description, "input").next().is_none() => {
            return skip("it has no continuous input");
        }
        Topic::InputRange | Topic::Feedthrough
            if description.with_causality("input").next().is_none() =>
        {
            return skip("it has no input");
        }
        Topic::Agreement if !co_simulates => return skip("CoSimulation is not declared"),
        // A reference holds the error of the FMU's own solver, which ours would not repeat.
        Topic::Reference if interface == Interface::ModelExchange && co_simulates => {
            return skip("a reference is compared in co-simulation");
        }
        Topic::Reference if !has_reference => {
            return Some(Findings::blocked("no reference was given").with(Hint::GiveReference));
        }
        Topic::State | Topic::Rollback => "canGetAndSetFMUstate",
        Topic::Serialization => "canSerializeFMUstate",
        Topic::VariableStep => "canHandleVariableCommunicationStepSize",
        Topic::InputDerivatives => "canInterpolateInputs",
        Topic::OutputDerivatives => "maxOutputDerivativeOrder",
        Topic::DirectionalDerivatives => "providesDirectionalDerivative",
        _ => return None,
    };
    let is_declared = flags.flag(capability) || flags.number(capability) > Some(0.0);
    (!is_declared).then(|| Findings::skipped(format_args!("{capability} is not declared")))
}

pub fn run(check: Check, bench: &Bench) -> Findings {
    let mut findings = Findings::default();
    match try_run(check, bench, &mut findings) {
        Ok(()) => {}
        Err(fault) if matches!(fault.cause(), Fault::OutOfTime(_)) => findings.out_of_time(fault),
        Err(fault)
            if fault
                .refusal()
                .is_some_and(|it| it.is_for_a_missing_function()) =>
        {
            return Findings::blocked("it rests on symbols, which failed");
        }
        Err(fault) => findings.fail(fault),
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
        Topic::Determinism => determinism::repeats,
        Topic::InputRange => input_range::stays_finite,
        Topic::Parameters => runs::parameters,
        Topic::Reset => lifecycle::reset,
        Topic::Instances => lifecycle::instances,
        Topic::Guid => lifecycle::guid,
        Topic::State => saved_states::restoring,
        Topic::Serialization => saved_states::serialization,
        Topic::Rollback => saved_states::rollback,
        Topic::VariableStep => step_size::may_change,
        Topic::StepSize => step_size::is_heeded,
        Topic::InputDerivatives => derivatives::of_inputs,
        Topic::OutputDerivatives => derivatives::of_outputs,
        Topic::DirectionalDerivatives => directional::derivatives,
        Topic::Dependencies => dependencies::are_listed,
        Topic::Feedthrough => dependencies::feedthrough,
        Topic::Agreement => agreement::with_co_simulation,
        Topic::Memory => leaks::memory,
        Topic::Reference => regression::against_reference,
        Topic::Modes => modes::allowed_calls,
        Topic::Logging => modes::logging,
        Topic::Vectors => continuous_states::order,
        Topic::Events => continuous_states::jumps,
        topic => unreachable!("{topic:?} belongs to no interface"),
    };
    // The library stays loaded: unloading is `reload`'s subject.
    body(bench, Box::leak(Box::new(bench.load(interface)?)), findings)
}

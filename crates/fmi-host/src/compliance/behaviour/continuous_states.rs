//! The continuous states of Model Exchange, against what the description says of them.

use super::baseline::Baseline;
use super::bench::Bench;
use super::fault::Result;
use super::solver::{self, Events, Jump};
use crate::compliance::findings::Findings;
use crate::compliance::value::Value;
use crate::importer::{Fmu, Type};

/// The vectors must hold what `fmi2GetReal` gives for the variables in `<Derivatives>`.
pub fn order(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let mut session = Baseline::halfway(bench, fmu)?;
    let count = solver::state_count(&fmu.description);
    let states = solver::states(&mut session.instance, count)?;
    let derivatives = solver::derivatives(&mut session.instance, count)?;
    for declared in fmu.description.continuous_states() {
        for (function, vector, variable) in [
            ("fmi2GetContinuousStates", &states, declared.state),
            ("fmi2GetDerivatives", &derivatives, declared.derivative),
        ] {
            let (entry, value) = (vector[declared.place], session.get(variable)?);
            // An FMU that solves equations anew for each call does not repeat every digit.
            let tolerance = 1e-6 * entry.abs() + 1e-9 * vector.amax();
            if !value.is_near(&Value::Number(entry), tolerance) {
                let (position, name) = (declared.place + 1, &variable.name);
                findings.fail(format_args!(
                    "entry {position} of {function} is {entry:?}, but {name:?} is {value}"
                ));
            }
        }
    }
    session.terminate()
}

/// An importer may reread only the states with `reinit`, and only when it is told of a change.
pub fn jumps(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let mut events = Events::default();
    for baseline in Baseline::load_all(bench, fmu.interface)? {
        events.count += baseline.events.count;
        events.jumps.extend(baseline.events.jumps);
    }
    if events.count == 0 {
        findings.skip("no event occurred");
    }

    let variables = fmu.description.variables.iter();
    let reals = variables.filter(|variable| variable.kind == Type::Real);
    let may_jump: Vec<_> = reals
        .filter(|it| it.reinit)
        .map(|it| it.reference)
        .collect();
    for declared in fmu.description.continuous_states() {
        let (name, place) = (&declared.state.name, declared.place);
        let Some((_, jump)) = events.jumps.range((place, false)..=(place, true)).next() else {
            continue;
        };
        let Jump { time, from, to, .. } = jump;
        let change =
            format!("the event at {time:.6e} s takes {name:?} from {from:.6e} to {to:.6e}");
        if !may_jump.contains(&declared.state.reference) {
            findings.fail(format_args!("{change}, but it lacks reinit=\"true\""));
        }
        if !jump.is_announced {
            findings.fail(format_args!(
                "{change}, but valuesOfContinuousStatesChanged is not set"
            ));
        }
    }
    Ok(())
}

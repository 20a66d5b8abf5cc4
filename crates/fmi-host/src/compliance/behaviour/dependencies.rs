//! What the outputs and the derivatives depend on, against `<ModelStructure>` (section 2.2.8).
//!
//! An importer orders its calls and finds algebraic loops by those lists alone.

use std::time::Instant;

use super::baseline::Baseline;
use super::bench::{Bench, Traced};
use super::experiment::MAX_VARIABLES;
use super::fault::{Fault, Result};
use super::probe::{Effect, Probe, Unknown};
use super::session::{self, Session};
use super::{moves, solver};
use crate::compliance::findings::Findings;
use crate::compliance::value::Value;
use crate::importer::{Description, Fmu, Interface, ScalarVariable, Type};

/// The experiment is probed at its start, and after each of so many parts.
const PARTS: usize = 4;
/// Each value that the FMU refuses costs a new instance.
const MAX_REFUSALS: usize = 32;
const RUNNING: [&str; 2] = ["Outputs", "Derivatives"];

pub fn are_listed(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let description = &fmu.description;
    let initial = Unknown::listed(description, &["InitialUnknowns"]);
    let running = Unknown::listed(description, &RUNNING);
    let mut session = Session::new(bench, fmu, "dependencies")?;

    let mut probe = Probe::default();
    if knowns(description).any(|known| !omitting(&running, known).is_empty()) {
        if fmu.interface == Interface::ModelExchange {
            bench.venture("when inputs and states move far", findings)?;
            session = along_the_run(bench, session, &mut probe, findings, |session, probe| {
                in_model_exchange(session, &running, probe)
            })?;
        } else if description.declares(fmu.interface, "providesDirectionalDerivative") {
            session = along_the_run(bench, session, &mut probe, findings, |session, probe| {
                by_partial_derivatives(session, &running, probe)
            })?;
        }
        session = session.renewed()?;
    }
    for effect in &probe.effects {
        // Few exporters list the time, and no importer's order of calls depends on it.
        let is_certain = effect.is_certain && effect.known.causality != "independent";
        findings.fail_if(is_certain, omission(effect, "depends on", ""));
    }

    bench.venture("when inputs move far in initialisation mode", findings)?;
    let mut probe = Probe::default();
    despite_refusals(session, &mut probe, findings, |session, probe| {
        session.enter_initialization()?;
        let mut inputs = inputs(description);
        inputs.try_for_each(|input| {
            move_input(
                &mut session.instance,
                &omitting(&initial, input),
                input,
                probe,
            )
        })
    })?;
    for effect in &probe.effects {
        findings.fail_if(
            effect.is_certain,
            omission(effect, "depends on", " in initialisation mode"),
        );
    }
    Ok(())
}

/// FMI 2.0 forbids reading between a set and a step (section 4.2.4). Importers do it all the same,
/// and go by the dependencies, so an output that belies those is worth a warning.
pub fn feedthrough(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let unknowns = Unknown::listed(&fmu.description, &RUNNING);
    let all: Vec<_> = unknowns.iter().take(MAX_VARIABLES).collect();
    let session = Session::new(bench, fmu, "feedthrough")?;
    bench.venture("when outputs are read between a set and a step", findings)?;
    let mut probe = Probe::default();
    along_the_run(bench, session, &mut probe, findings, |session, probe| {
        let mut inputs = inputs(&fmu.description);
        inputs.try_for_each(|input| move_input(&mut session.instance, &all, input, probe))
    })?;

    let (omitted, declared): (Vec<_>, Vec<_>) = probe
        .effects
        .iter()
        .partition(|it| it.unknown.leaves_out(it.known));
    for effect in omitted {
        findings.warn(omission(effect, "follows", " at once, without a step"));
    }
    let mut outputs = declared
        .iter()
        .filter(|it| it.unknown.variable.causality == "output");
    if let Some(Effect { unknown, known, .. }) = outputs.next() {
        let others = match outputs.count() {
            0 => String::new(),
            count => format!(", and there are {count} more such pairs"),
        };
        findings.note(format_args!(
            "as declared, {:?} follows {:?} at once{others}: a loop through it is algebraic",
            unknown.variable.name, known.name
        ));
    }
    Ok(())
}

fn omission(effect: &Effect, verb: &str, when: &str) -> String {
    let (unknown, known) = (&effect.unknown.variable.name, &effect.known.name);
    format!(
        "{unknown:?} {verb} {known:?}{when}, but its dependencies leave that out: {}",
        effect.evidence
    )
}

fn inputs(description: &Description) -> impl Iterator<Item = &ScalarVariable> {
    description.with_causality("input").take(MAX_VARIABLES)
}

fn knowns(description: &Description) -> impl Iterator<Item = &ScalarVariable> {
    let states = description
        .continuous_states()
        .into_iter()
        .map(|it| it.state);
    let time = description.with_causality("independent");
    inputs(description)
        .chain(states.take(MAX_VARIABLES))
        .chain(time)
}

fn omitting<'u, 'a>(unknowns: &'u [Unknown<'a>], known: &ScalarVariable) -> Vec<&'u Unknown<'a>> {
    let omitting = unknowns.iter().filter(|it| it.leaves_out(known));
    omitting.take(MAX_VARIABLES).collect()
}

/// Does `work` on a fresh instance, and again after each move that the FMU refuses.
fn despite_refusals<'s, 'u, 'a>(
    mut session: Session<'s>,
    probe: &mut Probe<'u, 'a>,
    findings: &mut Findings,
    mut work: impl FnMut(&mut Session<'s>, &mut Probe<'u, 'a>) -> Result,
) -> Result<Session<'s>> {
    loop {
        let refusals = probe.refused.len();
        match work(&mut session, probe) {
            Err(fault) if !fault.is_the_fmus() => return Err(fault),
            Err(_) if (refusals + 1..MAX_REFUSALS).contains(&probe.refused.len()) => {}
            Err(fault) => {
                findings.note(format_args!(
                    "probing went no further than this refusal: {fault}"
                ));
                return Ok(session);
            }
            Ok(()) => return Ok(session),
        }
        session = session.renewed()?;
    }
}

/// Does `work` at several points, since a dependency may show in only a part of the experiment.
fn along_the_run<'s, 'u, 'a>(
    bench: &Bench,
    mut session: Session<'s>,
    probe: &mut Probe<'u, 'a>,
    findings: &mut Findings,
    mut work: impl FnMut(&mut Session<'s>, &mut Probe<'u, 'a>) -> Result,
) -> Result<Session<'s>> {
    for (index, baseline) in Baseline::load_all(bench, session.fmu.interface)?
        .iter()
        .enumerate()
    {
        if index > 0 {
            session = session.renewed()?;
        }
        let mut part = 0;
        session = despite_refusals(session, probe, findings, |session, probe| {
            // Away from zero, where a product would hide its other factor.
            if baseline.is_stimulated {
                session.inputs.hold(true);
            }
            session.initialize()?;
            while part <= PARTS {
                session.run_to(baseline.reach * part / PARTS)?;
                if Instant::now() > session.deadline {
                    return Err(Fault::OutOfTime(session.time()));
                }
                work(session, probe)?;
                part += 1;
            }
            Ok(())
        })?;
    }
    Ok(session)
}

fn move_input<'u, 'a>(
    instance: &mut Traced,
    unknowns: &[&'u Unknown<'a>],
    input: &'a ScalarVariable,
    probe: &mut Probe<'u, 'a>,
) -> Result {
    if unknowns.is_empty() {
        return Ok(());
    }
    let origin = session::get(instance, input)?;
    let moves = match &origin {
        Value::Number(number) => moves::of(input, *number)
            .into_iter()
            .map(Value::Number)
            .collect(),
        Value::Text(text) => vec![Value::Text(format!("{text}1"))],
    };
    let set = |instance: &mut Traced, value: &Value| session::set(instance, input, value);
    probe.move_known(instance, unknowns, (input, &origin), &moves, set)
}

fn in_model_exchange<'u, 'a>(
    session: &mut Session<'a>,
    unknowns: &'u [Unknown<'a>],
    probe: &mut Probe<'u, 'a>,
) -> Result {
    let description = &session.fmu.description;
    let (instance, Some(solver)) = (&mut session.instance, &mut session.solver) else {
        return Ok(());
    };
    let (continuous, discrete): (Vec<_>, Vec<_>) =
        inputs(description).partition(|it| it.is_continuous());
    for input in continuous {
        move_input(instance, &omitting(unknowns, input), input, probe)?;
    }

    let mut states = solver::states(instance, solver::state_count(description))?;
    for declared in description.continuous_states().iter().take(MAX_VARIABLES) {
        let (state, origin) = (declared.state, states[declared.place]);
        let set = |instance: &mut Traced, value| {
            states[declared.place] = value;
            Ok(instance
                .call("fmi2SetContinuousStates")
                .set_continuous_states(states.as_slice())?)
        };
        let unknowns = omitting(unknowns, state);
        if !unknowns.is_empty() {
            probe.move_number(
                instance,
                &unknowns,
                (state, origin),
                moves::of(state, origin),
                set,
            )?;
        }
    }

    if let Some(time) = description.with_causality("independent").next() {
        let now = solver.time();
        let soon = now + session.experiment.step.min(solver.next_event() - now) / 2.0;
        let set =
            |instance: &mut Traced, value| Ok(instance.call("fmi2SetTime").set_time(value)?);
        probe.move_number(
            instance,
            &omitting(unknowns, time),
            (time, now),
            vec![soon],
            set,
        )?;
    }

    if discrete.is_empty() {
        return Ok(());
    }
    solver.event(instance, |instance| {
        let mut inputs = discrete.iter();
        inputs.try_for_each(|input| move_input(instance, &omitting(unknowns, input), input, probe))
    })
}

/// The only way that co-simulation has of showing a dependency between two steps.
fn by_partial_derivatives<'u, 'a>(
    session: &mut Session<'a>,
    unknowns: &'u [Unknown<'a>],
    probe: &mut Probe<'u, 'a>,
) -> Result {
    let knowns = knowns(&session.fmu.description);
    for known in knowns.filter(|it| it.is_continuous() && it.causality != "independent") {
        for unknown in omitting(unknowns, known) {
            if unknown.variable.kind != Type::Real {
                continue;
            }
            let instance = session.call("fmi2GetDirectionalDerivative");
            let partial =
                instance.partial_derivative(unknown.variable.reference, known.reference)?;
            // It may be a finite difference, with that one's noise.
            if (partial * known.nominal).abs() > 1e-6 * unknown.variable.nominal {
                probe.keep(unknown, known, true, || {
                    format!("fmi2GetDirectionalDerivative gives {partial:.6e}")
                });
            }
        }
    }
    Ok(())
}

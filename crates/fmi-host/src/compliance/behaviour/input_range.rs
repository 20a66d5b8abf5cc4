//! Each input of any type but text, moved over its range.

use std::time::Instant;

use super::baseline::Baseline;
use super::bench::Bench;
use super::experiment::MAX_VARIABLES;
use super::fault::{Fault, Result};
use super::moves;
use super::session::Session;
use crate::compliance::findings::Findings;
use crate::compliance::value::Value;
use crate::importer::{Fmu, ScalarVariable, Type};

/// Each value is held for this many steps.
const HELD_STEPS: usize = 3;

pub fn stays_finite(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let reach = Baseline::load(bench, fmu.interface)?.reach;
    let steps = HELD_STEPS.min(reach);
    let mut session = Session::new(bench, fmu, "input-range")?;
    session.initialize()?;
    for input in fmu.description.with_causality("input").take(MAX_VARIABLES) {
        let Some(start) = Value::start_of(input).and_then(|it| it.number()) else {
            continue;
        };
        for value in moves::of(input, start) {
            let name = &input.name;
            bench.venture(
                &format!("with {name:?} at {value}, which min and max do not exclude"),
                findings,
            )?;
            if session.steps_done + steps > reach {
                session = fresh(session)?;
            }
            let Some(mut fault) = hold(bench, &mut session, input, value, steps)? else {
                continue;
            };
            // The moves before it may be to blame.
            if fault.is_not_finite() && session.steps_done > steps {
                session = fresh(session)?;
                match hold(bench, &mut session, input, value, steps)? {
                    Some(alone) if alone.is_not_finite() => fault = alone,
                    _ => {
                        findings.warn(format_args!(
                            "after several moves, the last of {name:?} to {value}: {fault}"
                        ));
                        session = fresh(session)?;
                        break;
                    }
                }
            }
            session = fresh(session)?;
            // To refuse a value is the right answer to one that makes no sense.
            if fault.is_not_finite() {
                report(input, value, &fault, findings);
                break;
            } else if !fault.is_the_fmus() {
                findings.note(format_args!(
                    "the solver is lost with {name:?} at {value}, so that went no further"
                ));
                break;
            }
        }
        if session.tune(&[(input, Value::Number(start))]).is_err() {
            session = fresh(session)?;
        }
    }
    Ok(())
}

fn fresh(session: Session) -> Result<Session> {
    let mut session = session.renewed()?;
    session.initialize()?;
    Ok(session)
}

/// Gives what ended the run, if anything did.
fn hold(
    bench: &Bench,
    session: &mut Session,
    input: &ScalarVariable,
    value: f64,
    steps: usize,
) -> Result<Option<Fault>> {
    let deadline = session.deadline;
    // Our solver may be lost at a value that makes no sense, which is no fault of the FMU.
    if session.solver.is_some() {
        session.deadline = deadline.min(Instant::now() + bench.options.time_limit / 30);
    }
    let mut run = || {
        session.tune(&[(input, Value::Number(value))])?;
        for _ in 0..steps {
            if !session.step()? {
                return Err(Fault::EarlyEnd);
            }
            session.sample_results()?;
        }
        Ok(())
    };
    let outcome = run();
    session.deadline = deadline;
    match outcome {
        Err(fault @ Fault::OutOfTime(_)) if Instant::now() > deadline => Err(fault),
        other => Ok(other.err()),
    }
}

fn report(input: &ScalarVariable, value: f64, fault: &Fault, findings: &mut Findings) {
    let is_declared = matches!(input.kind, Type::Boolean | Type::Enumeration)
        || input.min.is_some() && input.max.is_some();
    let advice = match is_declared {
        true => "",
        false => "; refuse such a value, or exclude it with min and max",
    };
    let name = &input.name;
    findings.fail_if(
        is_declared,
        format_args!("with {name:?} at {value}: {fault}{advice}"),
    );
}

//! Plain runs of one instance.

use std::time::Instant;

use super::baseline::Baseline;
use super::bench::Bench;
use super::fault::Result;
use super::session::{Session, is_single};
use super::value::Value;
use crate::compliance::findings::Findings;
use crate::importer::Fmu;

/// A long experiment ends after this many steps, or after a third of the time limit.
pub const MAX_STEPS: usize = 200_000;
/// Exporters round the start values in the description to as few as six digits.
const START_TOLERANCE: f64 = 1e-5;

pub fn default_experiment(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let allowance = bench.options.time_limit / 3;
    let deadline = Instant::now() + allowance;
    let needs_tool = fmu
        .description
        .declares(fmu.interface, "needsExecutionTool");
    let mut session = match start(bench, fmu) {
        Err(fault) if needs_tool => {
            *findings = Findings::failed(fault).for_want_of_a_tool();
            return Ok(());
        }
        other => other?,
    };
    session.deadline = Some(deadline);
    let (baseline, mut goes_on) = Baseline::record(bench, &mut session)?;
    baseline.save(bench, fmu.interface)?;

    let steps = session.experiment.steps;
    while goes_on && session.steps_done < steps.min(MAX_STEPS) && Instant::now() < deadline {
        goes_on = session.advance()?;
        session.sample()?;
    }
    let done = session.steps_done;
    let solver = session.solver.as_ref();
    let stall = solver.and_then(|solver| solver.stall);
    if let Some((time, spent)) = stall {
        let stall =
            format!("the solver does not get past {time:.6e} s in a third of the time limit");
        if done == 0 {
            *findings = Findings::unchecked(stall);
            return Ok(());
        } else if spent > allowance / 2 {
            findings.warn(format_args!("{stall}: the events may chatter"));
        }
    }
    if done < steps && (goes_on || stall.is_some()) {
        findings.note(format_args!("ran {done} of its {steps} steps"));
    }
    if done > 0 && baseline.steps() == 0 {
        findings.warn("its first step is too slow to repeat, so later checks take no step");
    }
    for variable in &fmu.description.variables {
        session.get(variable)?;
    }
    session.terminate()?;
    session.judge_log(findings);
    Ok(())
}

fn start<'a>(bench: &'a Bench, fmu: &'a Fmu) -> Result<Session<'a>> {
    let mut session = Session::new(bench, fmu, "run")?;
    session.initialize()?;
    Ok(session)
}

pub fn changing_inputs(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let mut session = Session::new(bench, fmu, "inputs")?;
    if session.inputs.stimuli.is_empty() {
        findings.skip("it has no continuous input");
        return Ok(());
    }
    session.inputs.are_driven = true;
    session.deadline = Some(Instant::now() + bench.options.time_limit / 3);
    session.initialize()?;
    let still = Baseline::load(bench, fmu.interface)?;
    match Baseline::record(bench, &mut session) {
        Ok((stimulated, _)) if stimulated.steps() == 0 && still.steps() > 0 => findings.warn(
            "with changing inputs it completes no step in time; later checks hold the inputs still",
        ),
        Ok((mut stimulated, _)) => {
            stimulated.responds = still.outputs_ever_differ(&session, &stimulated);
            stimulated.save(bench, fmu.interface)?;
            session.terminate()?;
        }
        // Our values are within the declared bounds, but may still make no sense to the model.
        Err(fault) => findings.warn(format_args!(
            "with inputs near their start values: {fault}; later checks hold the inputs still"
        )),
    }
    session.judge_log(findings);
    Ok(())
}

/// The library must hold the declared start values, and take them when an importer sets them.
pub fn parameters(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let settable = |causality| {
        let variables = fmu.description.with_causality(causality);
        variables.filter_map(|variable| Some((variable, Value::start_of(variable)?)))
    };
    let mut session = Session::new(bench, fmu, "parameters")?;
    let mut held = Vec::new();
    session.initialize()?;
    for (variable, start) in settable("parameter").chain(settable("input")) {
        let value = session.get(variable)?;
        if !value.is_near(
            &start,
            START_TOLERANCE * start.number().map_or(0.0, f64::abs),
        ) {
            let name = &variable.name;
            findings.fail(format_args!(
                "{name:?} starts at {value}, but the description says {start}"
            ));
        }
        held.push((variable, value));
    }
    held.retain(|(variable, _)| !matches!(&*variable.variability, "fixed" | "constant"));
    session.tune(&held)?;
    session.deadline = Some(Instant::now() + bench.options.time_limit / 3);
    session.step()?;
    session.terminate()?;
    drop(session);

    if !is_single(fmu) {
        let mut session = Session::new(bench, fmu, "parameters")?;
        settable("parameter").try_for_each(|(variable, start)| session.set(variable, &start))?;
        session.initialize_with(|session| {
            settable("input").try_for_each(|(variable, start)| session.set(variable, &start))
        })?;
        session.terminate()?;
    }
    Ok(())
}

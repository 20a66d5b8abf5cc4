//! Plain runs of one instance.

use super::baseline::Baseline;
use super::bench::Bench;
use super::fault::Result;
use super::session::{Session, is_single};
use crate::compliance::findings::Findings;
use crate::compliance::value::Value;
use crate::importer::Fmu;

/// The share of the time limit that one run may take, since a later check goes over it twice.
const TIME_SHARE: f64 = 1.0 / 3.0;
/// Model Exchange takes at most so many steps with changing inputs. They cost our solver many times
/// what still ones do, and later checks repeat them.
const MAX_STIMULATED_STEPS: usize = 10_000;
/// Exporters round the start values in the description to as few as six digits.
const START_TOLERANCE: f64 = 1e-5;

pub fn default_experiment(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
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
    session.deadline = bench.deadline(TIME_SHARE);
    let steps = session.experiment.steps;
    let baseline = Baseline::record(bench, &mut session, steps)?;
    baseline.save(bench, fmu.interface)?;

    if baseline.is_cut_short {
        report_shortfall(bench, &session, steps, findings);
    } else if session.steps_done > 0 && baseline.steps() == 0 {
        findings.warn("its first step is too slow to repeat, so later checks take few steps");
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

fn report_shortfall(bench: &Bench, session: &Session, steps: usize, findings: &mut Findings) {
    let (done, limit) = (session.steps_done, bench.options.time_limit);
    let allowance = limit.mul_f64(TIME_SHARE);
    let stall = session.solver.as_ref().and_then(|solver| solver.stall);
    let detail = match stall.filter(|&(_, spent)| done == 0 || spent > allowance / 2) {
        Some((time, _)) => {
            format!("the solver does not get past {time:.6e} s, where events may chatter")
        }
        None if done == 0 => "starting took that long".into(),
        None => {
            let needed = (limit.as_secs_f64() * steps as f64 / done as f64).ceil();
            format!("at this pace it needs a limit of {needed} s, or a longer step")
        }
    };
    findings.out_of_time(format_args!(
        "ran {done} of its {steps} steps in a third of the time limit; {detail}"
    ));
    findings.is_partial = done > 0;
}

pub fn changing_inputs(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let mut session = Session::new(bench, fmu, "inputs")?;
    session.inputs.are_driven = true;
    session.deadline = bench.deadline(TIME_SHARE);
    session.initialize()?;
    let still = Baseline::load(bench, fmu.interface)?;
    let steps = match session.solver {
        Some(_) => still.reach.min(MAX_STIMULATED_STEPS),
        None => still.reach,
    };
    match Baseline::record(bench, &mut session, steps) {
        Ok(mut stimulated) => {
            stimulated.is_abridged = steps < still.reach;
            if stimulated.is_abridged {
                findings.note(format_args!(
                    "they changed in the first {steps} of its {} steps",
                    still.reach
                ));
            }
            if stimulated.is_cut_short {
                report_shortfall(bench, &session, steps, findings);
                // The later checks have a baseline either way.
                findings.is_partial = true;
            }
            if stimulated.steps() > 0 || still.steps() == 0 {
                stimulated.responds = still.outputs_ever_differ(&session, &stimulated);
                stimulated.save(bench, fmu.interface)?;
            }
            session.terminate()?;
        }
        Err(fault) if fault.is_not_finite() => {
            findings.fail(format_args!("with inputs near their start values: {fault}"));
        }
        // Our values are within the declared bounds, but may still make no sense to the model.
        Err(fault) => findings.warn(format_args!(
            "with inputs near their start values: {fault}; later checks hold the inputs still"
        )),
    }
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
    session.step()?;
    session.terminate()?;
    drop(session);

    if !is_single(&fmu.description, fmu.interface) {
        let mut session = Session::new(bench, fmu, "parameters")?;
        settable("parameter").try_for_each(|(variable, start)| session.set(variable, &start))?;
        session.initialize_with(|session| {
            settable("input").try_for_each(|(variable, start)| session.set(variable, &start))
        })?;
        session.terminate()?;
    }
    Ok(())
}

//! Saved states and changing steps.

use super::baseline::Baseline;
use super::bench::Bench;
use super::fault::Result;
use super::session::is_single;
use crate::compliance::findings::Findings;
use crate::importer::Fmu;

pub fn state(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let baseline = Baseline::load(bench, fmu.interface)?;
    let (steps, half) = (baseline.steps(), baseline.steps() / 2);
    let mut session = baseline.start(bench, fmu, "state")?;
    baseline.follow(&mut session, half, "in a new process", findings)?;
    let state = session.call("fmi2GetFMUstate").get_state()?;
    let bookmark = session.bookmark();
    baseline.follow(&mut session, steps, "after fmi2GetFMUstate", findings)?;
    // Twice, because restoring must not use the state up.
    for _ in 0..2 {
        session.call("fmi2SetFMUstate").set_state(state)?;
        session.return_to(&bookmark);
        baseline.follow(&mut session, steps, "after fmi2SetFMUstate", findings)?;
    }
    session.terminate()
}

pub fn serialization(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let baseline = Baseline::load(bench, fmu.interface)?;
    let (steps, half) = (baseline.steps(), baseline.steps() / 2);
    let mut session = baseline.start(bench, fmu, "source")?;
    baseline.follow(&mut session, half, "in a new process", findings)?;
    let state = session.call("fmi2GetFMUstate").get_state()?;
    let bookmark = session.bookmark();
    let bytes = session.call("fmi2SerializeFMUstate").serialize(state)?;
    // The source moves on and is freed, so that pointers into it do not pass for a state.
    baseline.follow(&mut session, steps, "after fmi2SerializeFMUstate", findings)?;
    if !is_single(fmu) {
        session.terminate()?;
        session = baseline.start(bench, fmu, "copy")?;
    }

    let state = session
        .call("fmi2DeSerializeFMUstate")
        .deserialize(&bytes)?;
    session.call("fmi2SetFMUstate").set_state(state)?;
    session.return_to(&bookmark);
    baseline.follow(
        &mut session,
        steps,
        "after fmi2DeSerializeFMUstate",
        findings,
    )?;
    session.terminate()
}

/// The steps are no longer than the experiment's, which is all that is known to suit the model.
pub fn variable_step(bench: &Bench, fmu: &Fmu, _: &mut Findings) -> Result {
    let baseline = Baseline::load(bench, fmu.interface)?;
    let mut session = baseline.start(bench, fmu, "variable-step")?;
    let mut time = session.time();
    for share in [1.0, 0.5, 0.25, 0.75].iter().cycle().take(baseline.steps()) {
        let step = share * session.experiment.step;
        if !session.do_step(time, step)? {
            break;
        }
        time += step;
        session.sample()?;
    }
    session.terminate()
}

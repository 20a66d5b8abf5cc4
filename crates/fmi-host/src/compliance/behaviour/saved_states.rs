//! Saved states, with which an importer takes a step back.

use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::time::Instant;

use super::baseline::Baseline;
use super::bench::Bench;
use super::fault::Result;
use super::session::{Bookmark, Session, is_single};
use crate::compliance::findings::Findings;
use crate::compliance::scratch;
use crate::importer::{Fmu, State};

/// A state is saved at every so many milestones.
const MILESTONES_APART: usize = 8;
/// How many steps are taken back one by one.
const REJECTED_STEPS: usize = 1000;

fn save(session: &mut Session) -> Result<(State, Bookmark)> {
    let state = session.call("fmi2GetFMUstate").get_state()?;
    Ok((state, session.bookmark()))
}

pub fn restoring(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let baseline = Baseline::load(bench, fmu.interface)?;
    let (steps, half) = (baseline.steps(), baseline.steps() / 2);
    let later = (half + steps).div_ceil(2);
    // Freeing states that share storage may crash, which would hide the cause.
    let mut session = ManuallyDrop::new(baseline.start(bench, fmu, "state")?);
    baseline.follow(&mut session, half, "in a new process", findings)?;
    let first = save(&mut session)?;
    baseline.follow(&mut session, steps, "after fmi2GetFMUstate", findings)?;

    let mut repeat = |session: &mut Session, (state, bookmark): &(_, _), end, situation| {
        session.restore(*state, bookmark)?;
        baseline.follow(session, end, situation, findings)
    };
    repeat(&mut session, &first, steps, "after fmi2SetFMUstate")?;
    let used = "after fmi2SetFMUstate with the same state again, which must be a copy";
    repeat(&mut session, &first, later, used)?;
    let second = save(&mut session)?;
    let shared = "saved states share storage, for after a second is saved the first is lost";
    repeat(&mut session, &first, later, shared)?;
    repeat(
        &mut session,
        &second,
        steps,
        "after fmi2SetFMUstate with a second state",
    )?;
    if second.0 != first.0 {
        repeat(&mut session, &first, half.midpoint(later), shared)?;
        session.call("fmi2GetFMUstate").overwrite_state(second.0)?;
        let last = (second.0, session.bookmark());
        repeat(&mut session, &first, half, shared)?;
        repeat(
            &mut session,
            &last,
            later,
            "after fmi2GetFMUstate into an earlier state",
        )?;
        session.call("fmi2FreeFMUstate").free_state(second.0)?;
        let freed = "saved states share storage, for after a second is freed the first is lost";
        repeat(&mut session, &first, later, freed)?;
    }
    ManuallyDrop::into_inner(session).terminate()?;
    Ok(scratch::save(&proof(bench, fmu), &())?)
}

/// Whether states were seen to work, so that another check may use them and not report their faults.
pub fn are_proven(bench: &Bench, fmu: &Fmu) -> bool {
    proof(bench, fmu).exists()
}

fn proof(bench: &Bench, fmu: &Fmu) -> PathBuf {
    bench
        .scratch
        .join(format!("states-{}", fmu.interface.element()))
}

pub fn serialization(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let baseline = Baseline::load(bench, fmu.interface)?;
    let (steps, half) = (baseline.steps(), baseline.steps() / 2);
    let serialize = |session: &mut Session| -> Result<_> {
        let (state, bookmark) = save(session)?;
        let bytes = session.call("fmi2SerializeFMUstate").serialize(state)?;
        Ok((bytes, bookmark))
    };
    let mut session = baseline.start(bench, fmu, "source")?;
    baseline.follow(&mut session, half, "in a new process", findings)?;
    let first = serialize(&mut session)?;
    // The source moves on and is freed, so that pointers into it do not pass for a state.
    baseline.follow(&mut session, steps, "after fmi2SerializeFMUstate", findings)?;
    let second = serialize(&mut session)?;
    if !is_single(&fmu.description, fmu.interface) {
        session.terminate()?;
        session = baseline.start(bench, fmu, "copy")?;
    }

    let function = "fmi2DeSerializeFMUstate";
    let state = session.call(function).deserialize(&first.0)?;
    session.restore(state, &first.1)?;
    baseline.follow(
        &mut session,
        steps,
        "after fmi2DeSerializeFMUstate",
        findings,
    )?;
    session.call(function).deserialize(&second.0)?;
    session.restore(state, &first.1)?;
    let shared = "deserialised states share storage, for after a second the first is lost";
    baseline.follow(&mut session, steps.min(half + 2), shared, findings)?;
    session.terminate()
}

/// Every stretch of the experiment is taken a second time, from a state that was saved before it.
pub fn rollback(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let mut session = Session::new(bench, fmu, "rollback")?;
    for (index, baseline) in Baseline::load_all(bench, fmu.interface)?.iter().enumerate() {
        if index > 0 {
            session = session.renewed()?;
        }
        session.inputs.are_driven = baseline.is_stimulated;
        session.initialize()?;
        repeat_stretches(bench, baseline, &mut session, findings)?;
    }
    Ok(())
}

fn repeat_stretches(
    bench: &Bench,
    baseline: &Baseline,
    session: &mut Session,
    findings: &mut Findings,
) -> Result {
    let mut saved = Vec::new();
    let saving = "while states are saved along the run";
    for steps in (0..baseline.reach).step_by(MILESTONES_APART * baseline.stride) {
        baseline.follow(session, steps, saving, findings)?;
        saved.push(save(session)?);
    }
    baseline.follow(session, baseline.reach, saving, findings)?;

    // From the last to the first, so that what a state leaves out comes from later in the run.
    let mut end = baseline.reach;
    for (state, bookmark) in saved.iter().rev() {
        session.restore(*state, bookmark)?;
        baseline.follow(
            session,
            end,
            "after a rollback from later in the run",
            findings,
        )?;
        end = bookmark.steps_done;
    }
    if let Some(last) = saved.last() {
        reject_steps(bench, baseline, session, last, findings)?;
    }
    session.terminate()
}

/// As a master with step control does: it saves into one state, tries a step, and takes it back.
fn reject_steps(
    bench: &Bench,
    baseline: &Baseline,
    session: &mut Session,
    (origin, at_origin): &(State, Bookmark),
    findings: &mut Findings,
) -> Result {
    let situation = "when each step is taken back once";
    session.restore(*origin, at_origin)?;
    let (state, _) = save(session)?;
    // It repeats what has been checked, so a slow FMU may do with fewer.
    let enough = Instant::now() + bench.options.time_limit / 10;
    for count in 0..REJECTED_STEPS {
        if Instant::now() > enough {
            findings.note(format_args!("took {count} single steps back"));
            break;
        }
        if session.steps_done == baseline.reach {
            session.restore(*origin, at_origin)?;
        }
        session.call("fmi2GetFMUstate").overwrite_state(state)?;
        let bookmark = session.bookmark();
        session.advance()?;
        session.restore(state, &bookmark)?;
        baseline.follow(session, bookmark.steps_done + 1, situation, findings)?;
    }
    Ok(())
}

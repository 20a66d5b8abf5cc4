//! Memory that grows with each step, each saved state or each instance.

use super::baseline::Baseline;
use super::bench::Bench;
use super::fault::Result;
use super::saved_states;
use super::session::{Session, is_single};
use crate::compliance::findings::Findings;
use crate::importer::{Fmu, memory};

/// Memory is read after each of so many batches of rounds.
const BATCHES: usize = 8;
/// Less growth than this in the heap is no leak, in all and for one round.
const LEAST_BYTES: (usize, f64) = (256, 2.0);
/// The resident size also grows as pages are first touched.
const LEAST_RESIDENT_BYTES: (usize, f64) = (2 << 20, 64.0);
/// An instance that leaves less behind does little harm even to a sweep of thousands.
const HARMFUL_BYTES: f64 = 65536.0;

struct Growth {
    bytes_a_round: f64,
    rounds: usize,
    /// Whether the allocator has counted it.
    is_exact: bool,
}

pub fn memory(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let baselines = Baseline::load_all(bench, fmu.interface)?;
    let (sets_inputs, reach) = (
        baselines[0].is_stimulated,
        baselines[baselines.len() - 1].reach,
    );
    let start = || -> Result<Session> {
        let mut session = Session::new(bench, fmu, "memory")?;
        if sets_inputs {
            session.inputs.hold(false);
        }
        session.initialize()?;
        // An FMU may keep its past as long as the importer might return to it.
        session.instance.steps_are_final = true;
        Ok(session)
    };

    let at_first = memory::allocated().unwrap_or(0);
    let mut session = start()?;
    let in_steps = growth(reach / BATCHES, || {
        session.run_to(session.steps_done + 1)?;
        session.clear_log();
        Ok(())
    })?;
    if saved_states::are_proven(bench, fmu) {
        let in_states = growth(4, || {
            let state = session.call("fmi2GetFMUstate").get_state()?;
            session.call("fmi2GetFMUstate").overwrite_state(state)?;
            session.call("fmi2SetFMUstate").set_state(state)?;
            session.call("fmi2FreeFMUstate").free_state(state)?;
            session.clear_log();
            Ok(())
        })?;
        if let Some(growth) = in_states {
            report(
                &growth,
                "each state that is saved, overwritten, restored and freed",
                findings,
            );
        }
    }
    session.terminate()?;
    drop(session);
    if let Some(Growth {
        bytes_a_round,
        rounds,
        is_exact,
    }) = in_steps
    {
        // A delay or a buffer of results may grow for a while, but it is freed in the end.
        let kept = memory::allocated().unwrap_or(0).saturating_sub(at_first) as f64;
        let is_lost = is_exact && kept >= bytes_a_round * rounds as f64;
        let fate = if is_lost {
            ", and fmi2FreeInstance does not free it"
        } else {
            ""
        };
        findings.fail_if(
            is_lost && bytes_a_round * rounds as f64 >= HARMFUL_BYTES,
            format_args!(
                "memory grows by {bytes_a_round:.0} bytes with each step, over {rounds} steps{fate}"
            ),
        );
    }

    if !is_single(&fmu.description, fmu.interface) {
        // What a step loses has been told.
        let steps = reach.min(usize::from(in_steps.is_none()));
        let in_instances = growth(1, || {
            let mut session = start()?;
            session.run_to(steps)?;
            session.terminate()
        })?;
        if let Some(growth) = in_instances {
            report(
                &growth,
                "each instance, which fmi2FreeInstance does not free",
                findings,
            );
        }
    }
    Ok(())
}

fn report(growth: &Growth, round: &str, findings: &mut Findings) {
    let bytes = growth.bytes_a_round;
    let is_certain = growth.is_exact && bytes >= HARMFUL_BYTES;
    findings.fail_if(
        is_certain,
        format_args!("memory grows by {bytes:.0} bytes with {round}"),
    );
}

/// Repeats `round` in batches of `batch`, and tells whether memory keeps growing.
fn growth(batch: usize, mut round: impl FnMut() -> Result) -> Result<Option<Growth>> {
    let (mut allocated, mut resident) = ([0; BATCHES], [0; BATCHES]);
    for (allocated, resident) in allocated.iter_mut().zip(&mut resident) {
        (0..batch).try_for_each(|_| round())?;
        *resident = memory::resident().unwrap_or(0);
        *allocated = memory::allocated().unwrap_or(0);
    }
    let gauges = [
        (allocated, LEAST_BYTES, true),
        (resident, LEAST_RESIDENT_BYTES, false),
    ];
    Ok(gauges
        .into_iter()
        .find_map(|(readings, (least, least_a_round), is_exact)| {
            // A buffer that doubles grows at ever longer intervals, and a leak may start late. What is
            // allocated once, or settles, does neither.
            [[0, 1, 3, 7], [4, 5, 6, 7]].into_iter().find_map(|at| {
                let keeps_growing = at.windows(2).all(|it| readings[it[1]] > readings[it[0]]);
                let (bytes, rounds) = (
                    readings[at[3]].saturating_sub(readings[at[0]]),
                    (at[3] - at[0]) * batch,
                );
                let bytes_a_round = bytes as f64 / rounds as f64;
                let is_much = bytes >= least && bytes_a_round >= least_a_round;
                (keeps_growing && is_much).then_some(Growth {
                    bytes_a_round,
                    rounds,
                    is_exact,
                })
            })
        }))
}

//! Model Exchange against co-simulation.
//!
//! The two have different solvers, and that of co-simulation may be as crude as Euler's method. So
//! they may differ by what such a solver would err, and a greater difference is only a warning.

use super::baseline::Baseline;
use super::bench::Bench;
use super::fault::Result;
use super::response::{self, Response};
use super::session::Session;
use super::trace::{extent, peak, spread};
use crate::compliance::findings::Findings;
use crate::compliance::scratch;
use crate::importer::Fmu;

/// A difference must last for so many points. At one instant, either side may be before an event.
const LASTING: usize = 3;
/// One side may be late by this share of the time that has passed.
const DRIFT: f64 = 0.02;

pub fn with_co_simulation(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let stepped: Response = scratch::load(&Response::file(bench))?;
    let steps = (stepped.trace.rows() - 1).min(Baseline::load(bench, fmu.interface)?.reach);
    let mut session = Session::new(bench, fmu, "agreement")?;
    let integrated = match Response::record(&mut session, stepped.is_stirred, &[1.0], steps) {
        Err(fault) if fault.is_the_fmus() => {
            findings.warn(format_args!(
                "with inputs that co-simulation takes: {fault}"
            ));
            return Ok(());
        }
        other => other?,
    };
    for (column, variable) in response::signals(&session) {
        let finer = stepped.finer.signal(column).unwrap_or_default();
        let signals = stepped
            .trace
            .signal(column)
            .zip(integrated.trace.signal(column));
        if let Some((stepped, integrated)) = signals
            && let Some(at) = parting(
                &stepped[..integrated.len()],
                &finer,
                &integrated,
                variable.nominal,
            )
        {
            findings.warn(format_args!(
                "{:?} is {:.6e} at {:.6e} s, but {:.6e} in co-simulation, which is more than a solver's error",
                variable.name,
                integrated[at],
                session.experiment.time(at),
                stepped[at]
            ));
        }
    }
    session.terminate()
}

/// The first point from which the signals differ by more than their solvers explain.
/// `finer` has four points for each of `stepped`, or none.
fn parting(stepped: &[f64], finer: &[f64], integrated: &[f64], nominal: f64) -> Option<usize> {
    let hold = hold(stepped);
    let floor = 0.005 * spread(integrated) + 1e-3 * peak(integrated) + 1e-6 * nominal;
    // Of three rises the middle one, which leaves out jumps.
    let slopes = integrated.windows(4).map(|it| {
        let mut rises = [it[1] - it[0], it[2] - it[1], it[3] - it[2]];
        rises.sort_by(f64::total_cmp);
        rises[1]
    });
    let slopes: Vec<_> = slopes.collect();
    // Euler's method errs by half the change of slope in each step. Twice that is allowed.
    let mut bends = slopes.windows(2).map(|it| (it[1] - it[0]).abs());
    let (mut expected, mut measured, mut points_apart) = (0.0, 0.0, 0);
    for (at, &value) in stepped.iter().enumerate() {
        expected += hold as f64 * bends.next().unwrap_or(0.0);
        // A model that amplifies errors exceeds that, but then shorter steps change its course too.
        measured = finer
            .get(4 * at)
            .map_or(measured, |it| (value - it).abs().max(measured));
        let tolerance = floor + expected.max(3.0 * measured);
        let is_near = (value - integrated[at]).abs() <= tolerance || {
            let shift = hold + (DRIFT * at as f64) as usize;
            let (least, most) =
                extent(&integrated[at.saturating_sub(shift)..integrated.len().min(at + shift + 1)]);
            (least - tolerance..=most + tolerance).contains(&value)
        };
        points_apart = if is_near { 0 } else { points_apart + 1 };
        if points_apart == LASTING.min(stepped.len()) {
            return Some(at + 1 - points_apart);
        }
    }
    None
}

/// The fewest steps from one change to the next: more than one if the FMU's own step is longer.
fn hold(signal: &[f64]) -> usize {
    let changes: Vec<_> = (1..signal.len())
        .filter(|&at| signal[at] != signal[at - 1])
        .collect();
    changes
        .windows(2)
        .map(|it| it[1] - it[0])
        .min()
        .unwrap_or(1)
}

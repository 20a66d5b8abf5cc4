//! Communication steps of other lengths than the experiment's.

use super::baseline::Baseline;
use super::bench::Bench;
use super::fault::Result;
use super::response::{self, Response};
use super::session::Session;
use super::trace::{peak, spread};
use crate::compliance::findings::Findings;
use crate::compliance::scratch;
use crate::importer::Fmu;

/// A result must change in so many steps to show its pace. One that only follows an input does not.
const LEAST_CHANGES: usize = 4;
/// Two runs are compared over at least so many steps.
const LEAST_WINDOW: usize = 16;

/// The steps are no longer than the experiment's, which is all that is known to suit the model.
pub fn may_change(bench: &Bench, fmu: &Fmu, _: &mut Findings) -> Result {
    let baseline = Baseline::load(bench, fmu.interface)?;
    let mut session = baseline.start(bench, fmu, "variable-step")?;
    let mut time = session.time();
    for share in [1.0, 0.5, 0.25, 0.75].iter().cycle().take(baseline.steps()) {
        let step = share * session.experiment.step;
        if !session.do_step(time, step)? {
            break;
        }
        time += step;
        session.sample_results()?;
    }
    session.terminate()
}

/// The FMU may refuse another step, but one that it accepts must take the model that far.
pub fn is_heeded(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let baseline = Baseline::load(bench, fmu.interface)?;
    let mut session = Session::new(bench, fmu, "step-size")?;
    let mut plain = match Response::record(
        &mut session,
        baseline.is_stimulated,
        &[1.0],
        baseline.steps(),
    ) {
        Err(fault) if fault.is_the_fmus() && baseline.is_stimulated => {
            session = session.renewed()?;
            Response::record(&mut session, false, &[1.0], baseline.steps())?
        }
        other => other?,
    };
    // Now, too, in case the FMU does not survive what follows.
    scratch::save(&Response::file(bench), &plain)?;

    let steps = plain.trace.rows() - 1;
    let moving = response::signals(&session)
        .into_iter()
        .filter_map(|(column, variable)| {
            let signal = plain.trace.signal(column)?;
            keeps_moving(&signal, variable.nominal).then_some((column, variable, signal))
        });
    let moving: Vec<_> = moving.collect();
    if moving.is_empty() {
        findings.skip("no result keeps changing while the inputs are held");
        return Ok(());
    }

    let may_vary = fmu
        .description
        .declares(fmu.interface, "canHandleVariableCommunicationStepSize");
    let trials: [(&str, &[f64], usize); 4] = [
        ("half the step", &[0.5], 2 * steps),
        ("a quarter of the step", &[0.25], 4 * steps),
        (
            "uneven steps",
            &[0.125, 0.5, 0.375],
            3 * steps * usize::from(may_vary),
        ),
        ("twice the step", &[2.0], steps / 2),
    ];
    let mut traces = Vec::new();
    for (name, shares, steps) in trials {
        bench.venture(&format!("with {name}"), findings)?;
        session = session.renewed()?;
        traces.push(
            match Response::record(&mut session, plain.is_stirred, shares, steps) {
                Ok(response) => response.trace,
                Err(fault) if fault.is_the_fmus() => Default::default(),
                Err(fault) => return Err(fault),
            },
        );
    }
    if traces.iter().all(|trace| trace.rows() < 2) {
        findings.skip("it refuses steps of another length");
    }

    let judged = moving.iter().filter_map(|(column, variable, plain)| {
        let others = [0, 1, 2, 3].map(|trial| traces[trial].signal(*column).unwrap_or_default());
        Some((variable, judge(plain, &others, variable.nominal)?))
    });
    let faults: Vec<_> = judged.collect();
    // Some among others may count the steps on purpose, and a sampled system may need its own step.
    let is_certain = may_vary
        && faults.len() == moving.len()
        && faults
            .iter()
            .all(|(variable, (is_plain, _))| *is_plain && variable.is_continuous());
    for (variable, (_, fault)) in faults {
        findings.fail_if(is_certain, format_args!("{:?} {fault}", variable.name));
    }
    plain.finer = traces.swap_remove(1);
    Ok(scratch::save(&Response::file(bench), &plain)?)
}

fn keeps_moving(signal: &[f64], nominal: f64) -> bool {
    let noise = 1e-6 * spread(signal) + 1e-12 * peak(signal).max(nominal);
    let changes = signal.windows(2).filter(|it| (it[1] - it[0]).abs() > noise);
    changes.count() >= LEAST_CHANGES
}

/// What is wrong with one result, and whether it is beyond doubt. Each signal has a value for each
/// of its own steps, and none if the FMU refused those.
fn judge(
    plain: &[f64],
    [half, quarter, uneven, double]: &[Vec<f64>; 4],
    nominal: f64,
) -> Option<(bool, &'static str)> {
    let is_step_for_step = |other: &[f64]| {
        let common = &plain[..plain.len().min(other.len())];
        let tolerance = 1e-9 * spread(common);
        keeps_moving(common, nominal) && distances(common, other).all(|it| it <= tolerance)
    };
    if is_step_for_step(half) {
        return Some((
            true,
            "ignores the step's size: steps of half the length give the same values",
        ));
    } else if is_step_for_step(double) {
        return Some((
            true,
            "ignores the step's size: steps of twice the length give the same values",
        ));
    } else if quarter.len() > 4 * (plain.len() - 1) && spread(&quarter[1..]) == 0.0 {
        return Some((
            true,
            "stands still with a quarter of the step, though the time passes",
        ));
    }

    let every = |signal: &[f64], count| signal.iter().copied().step_by(count).collect::<Vec<_>>();
    let (half, quarter, uneven) = (every(half, 2), every(quarter, 4), every(uneven, 3));
    let range = spread(plain);
    // A solver's error shrinks with the step. `error` is a pair of runs that differ by such an error.
    let exceeds = |pair: [&[f64]; 2], error: [&[f64]; 2], factor: f64| {
        // Once runs have parted, as chaotic ones soon do, their distance says nothing.
        let is_apart = |(a, b): (f64, f64)| a.max(b) > 0.1 * range;
        let both = || distances(pair[0], pair[1]).zip(distances(error[0], error[1]));
        let window = both()
            .position(is_apart)
            .map_or(plain.len(), |at| at + LEAST_WINDOW);
        let (apart, errors): (Vec<_>, Vec<_>) = both().take(window).unzip();
        // As if it were two steps late.
        let lag = 2.0 * distances(plain, &plain[1..]).take(window + 2).sum::<f64>();
        peak(&apart) > 0.02 * range + 1e-4 * peak(plain) + 1e-6 * nominal
            && apart.iter().sum::<f64>() > lag.max(factor * errors.iter().sum::<f64>())
    };
    if exceeds([&half, &quarter], [plain, &half], 1.0) {
        Some((
            false,
            "depends on the step's size, and does not settle as the step is halved twice",
        ))
    } else if exceeds([&uneven, &quarter], [plain, &quarter], 3.0) {
        Some((
            false,
            "takes another course when the step's size changes from step to step",
        ))
    } else {
        None
    }
}

fn distances<'s>(a: &'s [f64], b: &'s [f64]) -> impl Iterator<Item = f64> + 's {
    a.iter().zip(b).map(|(a, b)| (a - b).abs())
}

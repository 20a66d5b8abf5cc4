//! Directional derivatives: against finite differences, and linear in their seed.

use super::baseline::Baseline;
use super::bench::Bench;
use super::experiment::continuous;
use super::fault::{Fault, Result};
use super::session::Session;
use super::solver;
use crate::compliance::findings::Findings;
use crate::compliance::value::Value;
use crate::importer::{Fmu, Interface, ScalarVariable};

/// They are checked for this many knowns by this many unknowns.
const MAX_VARIABLES: usize = 30;
/// Some exporters give finite differences themselves.
const TOLERANCE: f64 = 0.02;

pub fn derivatives(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let description = &fmu.description;
    let states = description.continuous_states();
    let unknowns = states.iter().map(|it| it.derivative);
    let unknowns = unknowns.chain(continuous(description, "output"));
    let unknowns: Vec<_> = unknowns.take(MAX_VARIABLES).collect();
    let knowns = continuous(description, "input").chain(states.iter().map(|it| it.state));
    let knowns: Vec<_> = knowns.take(MAX_VARIABLES).collect();

    let mut session = Baseline::halfway(bench, fmu)?;
    let mut partials = Vec::new();
    for &unknown in &unknowns {
        for &known in &knowns {
            let instance = session.call("fmi2GetDirectionalDerivative");
            let value = instance.partial_derivative(unknown.reference, known.reference);
            let value = value.map_err(|source| Fault::Partial {
                unknown: unknown.name.clone(),
                known: known.name.clone(),
                source,
            })?;
            if !value.is_finite() {
                findings.fail(format_args!("{} is {value}", partial_name(unknown, known)));
            }
            partials.push((unknown, known, value));
        }
    }
    let matrix: Vec<_> = partials.iter().map(|it| it.2).collect();
    if !matrix.is_empty() && matrix.iter().all(|it| it.is_finite()) {
        check_linearity(&mut session, &unknowns, &knowns, &matrix, findings)?;
    }
    for (unknown, known, value) in partials {
        let quotient = match states.iter().find(|it| it.state.name == known.name) {
            // An output that is itself a state may count as a known or as an unknown.
            _ if unknown.reference == known.reference => Ok(None),
            Some(state) => quotient_by_state(&mut session, fmu, unknown, state.place),
            None => quotient_by_input(&mut session, unknown, known),
        };
        // Co-simulation need not answer between a set and a step, and a model may refuse the
        // changed value. Then there is nothing to compare.
        let Ok(quotient) = quotient else {
            return Ok(());
        };
        if let Some(quotient) = quotient.filter(|&quotient| !agree(quotient, value)) {
            let name = partial_name(unknown, known);
            findings.fail(format_args!(
                "{name} is {value:.6e}, but a finite difference gives {quotient:.6e}"
            ));
        }
    }
    session.terminate()
}

/// `matrix` holds the derivatives for single seeds of 1, with a row for each unknown.
fn check_linearity(
    session: &mut Session,
    unknowns: &[&ScalarVariable],
    knowns: &[&ScalarVariable],
    matrix: &[f64],
    findings: &mut Findings,
) -> Result {
    let rows = || matrix.chunks(knowns.len()).enumerate();
    // The first of `rows` that is not the sum of its terms. A seed is a known's place and a value.
    let mut compare = |rows: &[(usize, &[f64])], seeds: &[(usize, f64)]| -> Result<_> {
        let asked: Vec<_> = rows.iter().map(|it| unknowns[it.0].reference).collect();
        let (seeded, values): (Vec<_>, Vec<_>) = seeds
            .iter()
            .map(|&(at, seed)| (knowns[at].reference, seed))
            .unzip();
        // An importer need not clear the buffer.
        let mut changes = vec![f64::NAN; asked.len()];
        let instance = session.call("fmi2GetDirectionalDerivative");
        instance.directional_derivative(&asked, &seeded, &values, &mut changes)?;
        Ok(rows
            .iter()
            .zip(changes)
            .find_map(|(&(row, partials), change)| {
                let terms = || seeds.iter().map(|&(at, seed)| seed * partials[at]);
                let (sum, size): (f64, f64) = (terms().sum(), terms().map(f64::abs).sum());
                let noise = 1e-6 * partials.iter().fold(1e-3, |most, it| it.abs().max(most));
                let is_right = (change - sum).abs() <= TOLERANCE * size + noise;
                (!is_right).then_some((unknowns[row], change, sum))
            }))
    };

    // From the simplest call on, and only its first fault, for the others would follow from it.
    for (at, &known) in knowns.iter().enumerate() {
        for (row, seed) in rows().flat_map(|row| [(row, -2.5), (row, 0.0)]) {
            if let Some((unknown, change, due)) = compare(&[row], &[(at, seed)])? {
                let name = partial_name(unknown, known);
                findings.fail(match change.is_nan() {
                    true => format!("{name} is not written into the buffer, or is added to it"),
                    false => format!(
                        "{name} does not scale with the seed: a seed of {seed} gives {change:.6e}, not {due:.6e}"
                    ),
                });
                return Ok(());
            }
        }
    }
    let seed = |at: usize| (at, [1.5, -0.75, 2.0][at % 3]);
    let singles = (0..knowns.len()).map(|at| vec![seed(at)]);
    let pairs = (1..knowns.len()).map(|at| vec![seed(at), seed(at - 1)]);
    let all_rows: Vec<_> = rows().collect();
    for seeds in singles
        .chain(pairs)
        .chain([(0..knowns.len()).map(seed).collect()])
    {
        if let Some((unknown, change, sum)) = compare(&all_rows, &seeds)? {
            let fault = match seeds[..] {
                [(at, _)] => format!(
                    "by {:?} changes when several unknowns are asked for",
                    knowns[at].name
                ),
                _ => format!("does not add up over {} seeds", seeds.len()),
            };
            findings.fail(format_args!(
                "the derivative of {:?} {fault}: it is {change:.6e}, but single calls give {sum:.6e}",
                unknown.name
            ));
            break;
        }
    }
    Ok(())
}

fn partial_name(unknown: &ScalarVariable, known: &ScalarVariable) -> String {
    format!("the derivative of {:?} by {:?}", unknown.name, known.name)
}

fn quotient_by_input(
    session: &mut Session,
    unknown: &ScalarVariable,
    known: &ScalarVariable,
) -> Result<Option<f64>> {
    let mut stimuli = session.inputs.stimuli.iter();
    let Some(stimulus) = stimuli.find(|it| it.input.reference == known.reference) else {
        return Ok(None);
    };
    let change = stimulus.swing * 1e-3;
    let origin = session.get(known)?.number().unwrap_or(0.0);
    // To one side, because the other may be out of bounds.
    difference_quotient([2.0 * change, change, 0.0], |change| {
        session.set(known, &Value::Number(origin + change))?;
        session.get(unknown)
    })
}

/// Only Model Exchange lets the importer set a state.
fn quotient_by_state(
    session: &mut Session,
    fmu: &Fmu,
    unknown: &ScalarVariable,
    place: usize,
) -> Result<Option<f64>> {
    if fmu.interface != Interface::ModelExchange {
        return Ok(None);
    }
    let count = solver::state_count(&fmu.description);
    let origin = solver::states(&mut session.instance, count)?;
    let nominal = solver::nominals(&mut session.instance, count)?[place];
    let change = 1e-5 * origin[place].abs().max(0.01 * nominal);
    let set = |session: &mut Session, change| {
        let mut states = origin.clone();
        states[place] += change;
        session
            .call("fmi2SetContinuousStates")
            .set_continuous_states(states.as_slice())
    };
    let quotient = difference_quotient([change, 0.0, -change], |change| {
        set(session, change)?;
        session.get(unknown)
    })?;
    set(session, 0.0)?;
    Ok(quotient)
}

/// From three evenly spaced changes. `None` unless the value follows them at once, and smoothly.
fn difference_quotient(
    changes: [f64; 3],
    mut value_at: impl FnMut(f64) -> Result<Value>,
) -> Result<Option<f64>> {
    let mut values = [0.0; 3];
    for (value, change) in values.iter_mut().zip(changes) {
        *value = value_at(change)?.number().unwrap_or(0.0);
    }
    let [first, middle, last] = values;
    let is_above_rounding = (middle - last).abs() > 1e-10 * last.abs();
    let is_smooth = is_above_rounding && agree(first - middle, middle - last);
    Ok(is_smooth.then(|| (middle - last) / (changes[1] - changes[2])))
}

fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= TOLERANCE * a.abs().max(b.abs())
}

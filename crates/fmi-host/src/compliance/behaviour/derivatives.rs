//! Derivatives in time, of inputs and outputs, and partial derivatives.

use super::baseline::Baseline;
use super::bench::Bench;
use super::experiment::continuous;
use super::fault::{Fault, Result};
use super::session::Session;
use super::solver;
use super::value::Value;
use crate::compliance::findings::Findings;
use crate::importer::{Fmu, Interface, ScalarVariable};

const MAX_ORDER: f64 = 5.0;
/// Partial derivatives are checked for this many knowns by this many unknowns.
const MAX_VARIABLES: usize = 30;

pub fn of_inputs(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let baseline = Baseline::load(bench, fmu.interface)?;
    let mut session = baseline.start(bench, fmu, "input-derivatives")?;
    if session.inputs.stimuli.is_empty() {
        findings.skip("it has no continuous input");
        return Ok(());
    }
    let mut has_effect = false;
    while session.steps_done < baseline.steps() {
        session.set_inputs()?;
        for index in 0..session.inputs.stimuli.len() {
            let (stimulus, now) = (&session.inputs.stimuli[index], session.steps_done as f64);
            let change = stimulus.value(now + 1.0) - stimulus.value(now);
            let slope = f64::from(session.inputs.are_driven) * change / session.experiment.step;
            let input = stimulus.input;
            let instance = session.call("fmi2SetRealInputDerivatives");
            let outcome = instance.set_input_derivative(input.reference, 1, slope);
            outcome.map_err(Fault::about(input))?;
        }
        if !session.step()? {
            break;
        }
        let sample = session.sample()?;
        has_effect |= baseline.outputs_differ(&session, session.steps_done, &sample);
    }
    if baseline.responds && !has_effect {
        findings.warn("the outputs follow the inputs, but their derivatives change nothing");
    }
    session.terminate()
}

pub fn of_outputs(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let flags = fmu.description.interface(Interface::CoSimulation);
    let highest = flags.and_then(|flags| flags.number("maxOutputDerivativeOrder"));
    let mut session = Baseline::halfway(bench, fmu, findings)?;
    for output in continuous(&fmu.description, "output") {
        for order in 1..=highest.unwrap_or(0.0).min(MAX_ORDER) as i32 {
            let instance = session.call("fmi2GetRealOutputDerivatives");
            let value = instance.output_derivative(output.reference, order);
            let value = value.map_err(Fault::about(output))?;
            if !value.is_finite() {
                let name = &output.name;
                findings.fail(format_args!("derivative {order} of {name:?} is {value}"));
            }
        }
    }
    session.terminate()
}

pub fn directional(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let description = &fmu.description;
    let states = description.continuous_states();
    let unknowns = states.iter().map(|it| it.derivative);
    let unknowns = unknowns.chain(continuous(description, "output"));
    let knowns = continuous(description, "input").chain(states.iter().map(|it| it.state));
    let knowns: Vec<_> = knowns.take(MAX_VARIABLES).collect();

    let mut session = Baseline::halfway(bench, fmu, findings)?;
    let mut partials = Vec::new();
    for unknown in unknowns.take(MAX_VARIABLES) {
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
    (a - b).abs() <= 0.02 * a.abs().max(b.abs())
}

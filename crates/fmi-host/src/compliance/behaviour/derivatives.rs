//! Derivatives in time, of inputs and outputs.

use super::baseline::Baseline;
use super::bench::Bench;
use super::experiment::continuous;
use super::fault::{Fault, Result};
use crate::compliance::findings::Findings;
use crate::importer::{Fmu, Interface};

const MAX_ORDER: f64 = 5.0;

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
    let mut session = Baseline::halfway(bench, fmu)?;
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

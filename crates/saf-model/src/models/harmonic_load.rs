//! `HarmonicLoad`: a load given by the spectrum of its current.

use saf_network::source::{Angle, Waveform};

use super::ports;
use super::source::{self, SCALE};
use crate::fmi::{Causality, Info, Log, Model, Refusal, Start, Step, Values, Variable};

const I_LOAD: [Variable; 3] = Variable::all_acting_as(ports::I_LOAD, Causality::Output);
const SPECTRUM: Variable = source::spectrum_parameter("+7 10 90; +13 10 90");

#[derive(Clone)]
pub struct HarmonicLoad {
    pub(super) angle: Angle,
    current: Waveform,
}

impl Model for HarmonicLoad {
    const INFO: &'static Info = &Info {
        name: "HarmonicLoad",
        description: "Three-phase load that draws a current of a given spectrum",
        equations: "θ = phase_deg + 2π ∫ f dt, where f starts at mains_frequency and df/dt = frequency_slope\n\
            i_load_a = scale · Σ amplitude · cos(order · θ + phase)\n\
            Phase b lags phase a by 120° in a positive-sequence term, and leads it in a negative-sequence one",
        groups: &[&I_LOAD, &[SPECTRUM, SCALE], source::TIMING],
        feedthrough: &[],
        experiment: source::EXPERIMENT,
        model_exchange: false,
        event_indicators: 0,
        directional_derivatives: false,
    };
    const PROMPT_OUTPUTS: &'static [Variable] = &I_LOAD;

    fn new(values: &Values, start: Start, _: &mut dyn Log) -> Result<Self, Refusal> {
        Ok(Self {
            angle: Angle::new(start.time, source::timing(values)),
            current: current(values)?,
        })
    }

    fn retune(&mut self, time: f64, values: &Values) -> Result<(), Refusal> {
        self.current = current(values)?;
        self.angle.retime(time, source::timing(values));
        Ok(())
    }

    fn step(&mut self, step: Step, _: &Values, _: &mut dyn Log) -> Result<(), Refusal> {
        self.angle.advance(step.from, step.to);
        Ok(())
    }

    fn write_outputs(&self, values: &mut Values) {
        values.set_phases(&I_LOAD, self.current.at(&self.angle));
    }
}

fn current(values: &Values) -> Result<Waveform, Refusal> {
    let spectrum = source::spectrum(values, &SPECTRUM)?;
    Ok(Waveform::new(spectrum, [values.get(&SCALE); 3]))
}

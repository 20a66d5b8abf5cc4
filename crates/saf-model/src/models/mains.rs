//! `Mains`: a three-phase voltage source.

use saf_network::source::{Angle, Waveform};
use saf_signal::spectrum_text::{Sequence, Tone};

use super::source::{self, SCALE, tunable};
use super::{parameters, ports};
use crate::fmi::{Causality, Info, Log, Model, Refusal, Start, Step, Unit, Values, Variable};

const V_MAINS: [Variable; 3] = Variable::all_acting_as(ports::V_MAINS, Causality::Output);
const AMPLITUDE: Variable = parameters::MAINS_AMPLITUDE
    .acting_as(Causality::Tunable)
    .within(0.0, 1e6)
    .about("Positive-sequence fundamental voltage, peak, phase to neutral");
const PHASE_SCALES: [Variable; 3] = [
    phase_scale(153, "scale_a").about("Factor on phase a alone"),
    phase_scale(154, "scale_b").about("Factor on phase b alone"),
    phase_scale(155, "scale_c").about("Factor on phase c alone"),
];
const UNBALANCE: Variable = tunable(156, "unbalance_percent", Unit::Percent, 0.0)
    .within(0.0, 100.0)
    .about("Negative-sequence fundamental in % of mains_amplitude, in step with phase a");
const DISTORTION: Variable = Variable::text(157, "distortion", "")
    .acting_as(Causality::Tunable)
    .about("Harmonics as order, % of mains_amplitude and phase in degrees, such as 5 5 0; 7 3 180. A +, - or z before the order gives its sequence");
const REVERSED: Variable = Variable::switch(158, "reversed", false)
    .acting_as(Causality::Tunable)
    .about("1 swaps phases b and c");

const fn phase_scale(reference: u32, name: &'static str) -> Variable {
    tunable(reference, name, Unit::One, 1.0).within(0.0, 1e6)
}

#[derive(Clone)]
pub struct Mains {
    pub(super) angle: Angle,
    voltage: Waveform,
}

impl Model for Mains {
    const INFO: &'static Info = &Info {
        name: "Mains",
        description: "Three-phase voltage source with harmonics, unbalance, sags, phase jumps and frequency ramps",
        equations: "θ = phase_deg + 2π ∫ f dt, where f starts at mains_frequency and df/dt = frequency_slope\n\
            v_mains_a = scale · scale_a · mains_amplitude · (cos θ + unbalance_percent/100 · cos θ + Σ percent/100 · cos(order · θ + phase))\n\
            Phase b lags phase a by 120° in a positive-sequence term, and leads it in a negative-sequence one",
        groups: &[
            &V_MAINS,
            &[AMPLITUDE],
            source::TIMING,
            &[SCALE],
            &PHASE_SCALES,
            &[UNBALANCE, DISTORTION, REVERSED],
        ],
        feedthrough: &[],
        experiment: source::EXPERIMENT,
        model_exchange: false,
        event_indicators: 0,
        directional_derivatives: false,
    };
    const PROMPT_OUTPUTS: &'static [Variable] = &V_MAINS;

    fn new(values: &Values, start: Start, _: &mut dyn Log) -> Result<Self, Refusal> {
        Ok(Self {
            angle: Angle::new(start.time, source::timing(values)),
            voltage: voltage(values)?,
        })
    }

    fn retune(&mut self, time: f64, values: &Values) -> Result<(), Refusal> {
        self.voltage = voltage(values)?;
        self.angle.retime(time, source::timing(values));
        Ok(())
    }

    fn step(&mut self, step: Step, _: &Values, _: &mut dyn Log) -> Result<(), Refusal> {
        self.angle.advance(step.from, step.to);
        Ok(())
    }

    fn write_outputs(&self, values: &mut Values) {
        values.set_phases(&V_MAINS, self.voltage.at(&self.angle));
    }
}

fn voltage(values: &Values) -> Result<Waveform, Refusal> {
    let fundamental = |sequence, amplitude| Tone {
        order: 1.0,
        sequence,
        amplitude,
        phase_deg: 0.0,
    };
    let fundamentals = [
        fundamental(Sequence::Positive, 100.0),
        fundamental(Sequence::Negative, values.get(&UNBALANCE)),
    ];
    let all = source::spectrum(values, &DISTORTION)?.chain(fundamentals);
    let percentages = all.map(|mut harmonic| {
        if values.is_on(&REVERSED) {
            harmonic.sequence = harmonic.sequence.reversed();
        }
        harmonic
    });
    let one_percent = values.get(&SCALE) * values.get(&AMPLITUDE) / 100.0;
    let gains = values
        .phases(&PHASE_SCALES)
        .map(|scale| scale * one_percent);
    Ok(Waveform::new(percentages, gains))
}

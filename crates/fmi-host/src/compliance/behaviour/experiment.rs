//! The times and the inputs of the experiment that all checks share.

use std::cell::RefCell;

use crate::compliance::value::Value;
use crate::importer::{CallError, Description, Instance, ScalarVariable};

/// How many variables a check reads or drives at every step.
pub const MAX_VARIABLES: usize = 200;
/// Steps of an experiment whose description gives no step.
const DEFAULT_STEPS: f64 = 500.0;

#[derive(Clone, Copy)]
pub struct Experiment {
    pub start: f64,
    pub step: f64,
    pub steps: usize,
    /// Relative, for whichever side integrates.
    pub tolerance: Option<f64>,
}

impl Experiment {
    pub fn new(description: &Description, step: Option<f64>) -> Self {
        let declared = description.root.child("DefaultExperiment");
        let number = |key| declared?.number(key).filter(|value| value.is_finite());
        let start = number("startTime").unwrap_or(0.0);
        let length = number("stopTime").map(|stop| stop - start);
        let length = length.filter(|&length| length > 0.0);
        let step = step.or(number("stepSize").filter(|&step| step > 0.0));
        let step = step.unwrap_or(length.unwrap_or(1.0) / DEFAULT_STEPS);
        let steps = length.map_or(DEFAULT_STEPS, |length| length / step + 1e-6);
        Self {
            start,
            step,
            steps: (steps as usize).max(1),
            tolerance: None,
        }
    }

    pub fn time(&self, steps: usize) -> f64 {
        self.start + steps as f64 * self.step
    }
}

/// A continuous input, swinging gently so that the FMU has no reason to refuse it.
pub struct Stimulus<'a> {
    pub input: &'a ScalarVariable,
    start: f64,
    /// Signed: towards the side that the bounds leave more room on.
    pub swing: f64,
    /// A value ten swings away, for a response that stands out from a solver's error.
    pub leap: f64,
    /// Radians a step, different for each input.
    rate: f64,
}

impl<'a> Stimulus<'a> {
    fn new((index, input): (usize, &'a ScalarVariable)) -> Self {
        let start = Value::start_of(input).and_then(|start| start.number());
        let start = start.unwrap_or(0.0);
        let above = input.max.map_or(f64::INFINITY, |max| max - start);
        let below = input.min.map_or(f64::INFINITY, |min| start - min);
        let wanted = if start == 0.0 {
            0.1
        } else {
            0.01 * start.abs()
        };
        let side = if above >= below { 1.0 } else { -1.0 };
        let within_bounds = |distance: f64| side * distance.min(above.max(below) / 2.0);
        Self {
            input,
            start,
            swing: within_bounds(wanted),
            leap: start + within_bounds(10.0 * wanted),
            rate: 0.1 + 0.013 * (index % 16) as f64,
        }
    }

    pub fn value(&self, steps: f64) -> f64 {
        self.start + self.swing * (1.0 - (self.rate * steps).cos()) / 2.0
    }
}

/// A continuous input on a straight line.
pub struct Ramp {
    pub reference: u32,
    pub time: f64,
    pub value: f64,
    pub slope: f64,
}

pub struct Inputs<'a> {
    experiment: Experiment,
    pub stimuli: Vec<Stimulus<'a>>,
    /// Whether the inputs follow the stimuli.
    pub are_driven: bool,
    /// What they follow otherwise. With none, they are left alone.
    pub ramps: Vec<Ramp>,
    /// A solver asks for one time again and again, and the cosines cost more than most models.
    last_set: RefCell<(Option<f64>, Vec<u32>, Vec<f64>)>,
}

impl<'a> Inputs<'a> {
    pub fn new(description: &'a Description, experiment: Experiment) -> Self {
        let inputs = continuous(description, "input").take(MAX_VARIABLES);
        Self {
            experiment,
            stimuli: inputs.enumerate().map(Stimulus::new).collect(),
            are_driven: false,
            ramps: Vec::new(),
            last_set: RefCell::default(),
        }
    }

    /// Sets the same values again and again: those at the start, or at the far end of each swing.
    pub fn hold(&mut self, is_stirred: bool) {
        let level = |it: &Stimulus| Ramp {
            reference: it.input.reference,
            time: 0.0,
            value: if is_stirred {
                it.start + it.swing
            } else {
                it.start
            },
            slope: 0.0,
        };
        self.are_driven = false;
        self.ramps = self.stimuli.iter().map(level).collect();
    }

    pub fn are_set(&self) -> bool {
        self.are_driven || !self.ramps.is_empty()
    }

    pub fn set_at(&self, instance: &mut Instance, time: f64) -> Result<(), CallError> {
        let (last_time, references, values) = &mut *self.last_set.borrow_mut();
        if !self.are_driven || *last_time != Some(time) {
            let steps = (time - self.experiment.start) / self.experiment.step;
            let swinging = |it: &Stimulus| (it.input.reference, it.value(steps));
            let ramping = |it: &Ramp| (it.reference, it.value + it.slope * (time - it.time));
            references.clear();
            values.clear();
            let keep = |(reference, value)| {
                references.push(reference);
                values.push(value);
            };
            match self.are_driven {
                true => self.stimuli.iter().map(swinging).for_each(keep),
                false => self.ramps.iter().map(ramping).for_each(keep),
            }
            *last_time = self.are_driven.then_some(time);
        }
        instance.set_reals(references, values)
    }
}

pub fn continuous<'a>(
    description: &'a Description,
    causality: &'a str,
) -> impl Iterator<Item = &'a ScalarVariable> {
    let variables = description.with_causality(causality);
    variables.filter(|it| it.is_continuous())
}

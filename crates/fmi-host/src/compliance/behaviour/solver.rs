//! The importer's part of Model Exchange: integration between time, state and step events
//! (sections 3.2.2 and 3.2.3).

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::bench::Traced;
use super::experiment::{Experiment, Inputs};
use super::fault::{Fault, Result};
use super::integrator::{Integrator, Point, Vector};
use crate::importer::{CallError, Description, Instance, Interface};

/// Calls of `fmi2NewDiscreteStates` at one instant.
const MAX_ITERATIONS: usize = 1000;
/// Sizes the indicators' buffer, whatever the description says.
const MAX_INDICATORS: f64 = 1e7;

/// A state that an event has changed.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Jump {
    pub time: f64,
    pub from: f64,
    pub to: f64,
    /// Whether `valuesOfContinuousStatesChanged` was set.
    pub is_announced: bool,
}

/// The events since the initial one.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Events {
    pub count: usize,
    /// The first jump of each state, by its place in the vector and whether it was announced.
    pub jumps: BTreeMap<(usize, bool), Jump>,
}

/// All that the importer knows beside the FMU's own state.
#[derive(Clone)]
pub struct Solver {
    integrator: Integrator,
    point: Point,
    indicators: Vector,
    next_event: f64,
    reports_steps: bool,
    has_ended: bool,
    /// The time at which a deadline stopped it, and how long it had been at that step.
    pub stall: Option<(f64, Duration)>,
    pub events: Events,
}

impl Solver {
    /// Takes an instance that has just left initialisation through its initial event.
    pub fn start(
        instance: &mut Traced,
        description: &Description,
        experiment: &Experiment,
    ) -> Result<Self> {
        let interface = Interface::ModelExchange;
        let mut solver = Self {
            integrator: Integrator::new(experiment.step, experiment.tolerance),
            point: Point {
                time: experiment.start,
                states: Vector::zeros(state_count(description)),
            },
            indicators: Vector::zeros(indicator_count(description)),
            next_event: f64::INFINITY,
            reports_steps: !description.declares(interface, "completedIntegratorStepNotNeeded"),
            has_ended: false,
            stall: None,
            events: Events::default(),
        };
        solver.settle(instance)?;
        Ok(solver)
    }

    /// Integrates to `end`. False means that the FMU has ended the run.
    pub fn advance(
        &mut self,
        instance: &mut Traced,
        inputs: &Inputs,
        end: f64,
        deadline: Instant,
    ) -> Result<bool> {
        let began = Instant::now();
        while self.point.time < end && !self.has_ended {
            if Instant::now() > deadline {
                self.stall = Some((self.point.time, began.elapsed()));
                return Err(Fault::OutOfTime(self.point.time));
            }
            let time = self.point.time;
            self.step(instance, inputs, end).map_err(|fault| {
                let source = Box::new(fault);
                Fault::Integration { time, source }
            })?;
        }
        Ok(!self.has_ended)
    }

    pub fn time(&self) -> f64 {
        self.point.time
    }

    /// Infinite if no time event is announced.
    pub fn next_event(&self) -> f64 {
        self.next_event
    }

    /// An event at the present time, in which `change` may set what only event mode allows.
    pub fn event(
        &mut self,
        instance: &mut Traced,
        change: impl FnOnce(&mut Traced) -> Result,
    ) -> Result {
        if self.has_ended {
            return Ok(());
        }
        let before = states(instance, self.point.states.len())?;
        instance
            .step_call("fmi2EnterEventMode")
            .enter_event_mode()?;
        change(instance)?;
        let is_announced = self.settle(instance)?;
        self.events.count += 1;
        if self.has_ended {
            return Ok(());
        }
        for (index, (&from, &to)) in before.iter().zip(&self.point.states).enumerate() {
            // Some FMUs scale their states, which rounds them.
            if (to - from).abs() > 1e-12 * from.abs().max(to.abs()) {
                let time = self.point.time;
                let jump = Jump {
                    time,
                    from,
                    to,
                    is_announced,
                };
                self.events
                    .jumps
                    .entry((index, is_announced))
                    .or_insert(jump);
            }
        }
        Ok(())
    }

    fn step(&mut self, instance: &mut Traced, inputs: &Inputs, end: f64) -> Result {
        let limit = end.min(self.next_event);
        let mut reached = self.point.clone();
        if reached.states.is_empty() {
            reached.time = limit;
            move_to(instance, inputs, &reached)?;
        } else {
            let mut rates = |point: &Point| {
                move_to(instance, inputs, point)?;
                derivatives(instance, point.states.len())
            };
            reached = self.integrator.step(&mut rates, &self.point, limit)?;
        }
        let mut is_event = self.has_crossed(instance)?;
        if is_event {
            reached = self.locate_crossing(instance, inputs, reached)?;
        }
        self.point = reached;
        is_event |= self.point.time >= self.next_event;
        if self.reports_steps {
            let is_final = instance.steps_are_final;
            let instance = instance.solver_call("fmi2CompletedIntegratorStep");
            let requests = instance.completed_integrator_step(is_final)?;
            is_event |= requests.wants_event;
            self.has_ended = requests.wants_end;
        }
        match is_event {
            true => self.event(instance, |_| Ok(())),
            false => Ok(()),
        }
    }

    fn has_crossed(&self, instance: &mut Traced) -> Result<bool> {
        let now = indicators(instance, self.indicators.len())?;
        let mut pairs = now.iter().zip(&self.indicators);
        Ok(pairs.any(|(&now, &before)| (now > 0.0) != (before > 0.0)))
    }

    /// Halves the step on a straight line, and leaves the FMU just past the crossing.
    fn locate_crossing(
        &self,
        instance: &mut Traced,
        inputs: &Inputs,
        mut after: Point,
    ) -> Result<Point> {
        let mut before = self.point.clone();
        while after.time - before.time > self.integrator.resolution(after.time) {
            let middle = Point {
                time: before.time.midpoint(after.time),
                states: (&before.states + &after.states) / 2.0,
            };
            move_to(instance, inputs, &middle)?;
            match self.has_crossed(instance)? {
                true => after = middle,
                false => before = middle,
            }
        }
        move_to(instance, inputs, &after)?;
        Ok(after)
    }

    /// Iterates an event to its end, and leaves event mode unless the FMU ends the run.
    /// Returns whether the FMU announced a change of its states.
    fn settle(&mut self, instance: &mut Traced) -> Result<bool> {
        let (mut is_announced, mut iterations) = (false, 0);
        loop {
            let event = instance
                .step_call("fmi2NewDiscreteStates")
                .new_discrete_states()?;
            is_announced |= event.states_changed;
            self.has_ended = event.wants_end;
            self.next_event = event.next_time.unwrap_or(f64::INFINITY);
            iterations += 1;
            if self.has_ended {
                return Ok(is_announced);
            } else if event.needs_iteration {
                if iterations >= MAX_ITERATIONS {
                    return Err(Fault::EndlessIteration(iterations));
                }
                continue;
            }
            instance
                .step_call("fmi2EnterContinuousTimeMode")
                .enter_continuous_time_mode()?;
            if self.next_event > self.point.time {
                break;
            } else if iterations >= MAX_ITERATIONS {
                return Err(Fault::PastEvent(self.next_event));
            }
            // A time event that is due already follows at once.
            instance
                .step_call("fmi2EnterEventMode")
                .enter_event_mode()?;
        }
        let count = self.point.states.len();
        self.point.states = states(instance, count)?;
        self.integrator.nominals = nominals(instance, count)?;
        self.indicators = indicators(instance, self.indicators.len())?;
        self.integrator.restart();
        Ok(is_announced)
    }
}

pub fn state_count(description: &Description) -> usize {
    description.unknowns("Derivatives").len()
}

fn indicator_count(description: &Description) -> usize {
    let declared = description.root.number("numberOfEventIndicators");
    declared.unwrap_or(0.0).min(MAX_INDICATORS) as usize
}

fn move_to(instance: &mut Traced, inputs: &Inputs, point: &Point) -> Result {
    instance.solver_call("fmi2SetTime").set_time(point.time)?;
    if inputs.are_set() {
        inputs.set_at(instance.solver_call("fmi2SetReal"), point.time)?;
    }
    if !point.states.is_empty() {
        let instance = instance.solver_call("fmi2SetContinuousStates");
        instance.set_continuous_states(point.states.as_slice())?;
    }
    Ok(())
}

pub fn states(instance: &mut Traced, count: usize) -> Result<Vector> {
    read(
        instance,
        "fmi2GetContinuousStates",
        Instance::get_continuous_states,
        count,
    )
}

pub fn derivatives(instance: &mut Traced, count: usize) -> Result<Vector> {
    read(
        instance,
        "fmi2GetDerivatives",
        Instance::get_derivatives,
        count,
    )
}

fn indicators(instance: &mut Traced, count: usize) -> Result<Vector> {
    read(
        instance,
        "fmi2GetEventIndicators",
        Instance::get_event_indicators,
        count,
    )
}

pub fn nominals(instance: &mut Traced, count: usize) -> Result<Vector> {
    let function = "fmi2GetNominalsOfContinuousStates";
    let nominals = read(instance, function, Instance::get_nominals, count)?;
    match nominals.iter().find(|&&nominal| nominal <= 0.0) {
        Some(&nominal) => Err(Fault::Nominal(nominal)),
        None => Ok(nominals),
    }
}

fn read<'a>(
    instance: &mut Traced<'a>,
    function: &'static str,
    get: fn(&mut Instance<'a>, &mut [f64]) -> std::result::Result<(), CallError>,
    count: usize,
) -> Result<Vector> {
    let mut values = Vector::repeat(count, f64::NAN);
    if count > 0 {
        get(instance.solver_call(function), values.as_mut_slice())?;
    }
    match (1..).zip(&values).find(|(_, value)| !value.is_finite()) {
        Some((position, _)) => Err(Fault::Entry { function, position }),
        None => Ok(values),
    }
}

//! Runs an FMU over the time of a reference, with that one's inputs.

use std::collections::{BTreeMap, BTreeSet};

use super::experiment::{Experiment, Ramp};
use super::fault::Result;
use super::session::Session;
use crate::compliance::reference::{Signals, Trial};
use crate::compliance::value::Value;
use crate::importer::{Fmu, Interface, ScalarVariable};

/// Times within this share of a step are one point, since a file rounds them.
const SAME_TIME: f64 = 1e-3;
/// For our own solver, whose error must stay well below what the comparison allows.
const SOLVER_TOLERANCE: f64 = 1e-6;

/// When co-simulation's outputs are read at a point where the inputs change.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// As the standard has it.
    BeforeSetting,
    /// As many tools do.
    AfterSetting,
}

/// The values of the reference's variables, by the place of their point.
pub type Samples = BTreeMap<usize, Vec<Value>>;

pub struct Playback<'t> {
    trial: &'t Trial,
    /// The communication points.
    pub points: Vec<f64>,
}

impl<'t> Playback<'t> {
    /// Even steps, and between them the times of both files if the FMU can stop there.
    pub fn new(trial: &'t Trial, fmu: &Fmu) -> Self {
        let (times, step) = (&trial.results.times, trial.step);
        let (start, stop) = (times[0], times[times.len() - 1]);
        let steps = ((stop - start) / step - SAME_TIME).ceil() as usize;
        let mut points: Vec<_> = (0..=steps).map(|it| start + it as f64 * step).collect();
        let may_vary = fmu
            .description
            .declares(fmu.interface, "canHandleVariableCommunicationStepSize");
        if may_vary || fmu.interface == Interface::ModelExchange {
            let steps_to = |time: f64| (time - start) / step;
            let is_between =
                |time: &&f64| (steps_to(**time) - steps_to(**time).round()).abs() > SAME_TIME;
            points.extend(times.iter().chain(&trial.inputs.times).filter(is_between));
            points.retain(|time| (start..=stop + SAME_TIME * step).contains(time));
            points.sort_by(f64::total_cmp);
            points.dedup_by(|later, earlier| *later - *earlier <= SAME_TIME * step);
        }
        Self { trial, points }
    }

    /// The places of the points on either side of `time`, which are the same if it is at one.
    pub fn around(&self, time: f64) -> (usize, usize) {
        let (margin, last) = (SAME_TIME * self.trial.step, self.points.len() - 1);
        let after = self
            .points
            .partition_point(|&it| it < time - margin)
            .min(last);
        match self.points[after] <= time + margin {
            true => (after, after),
            false => (after.saturating_sub(1), after),
        }
    }

    /// Samples the points at and beside each row. They stop early if the FMU ends the run.
    pub fn run(&self, session: &mut Session, reading: Reading) -> Result<Samples> {
        let Trial {
            results,
            step,
            solver_tolerance,
            ..
        } = self.trial;
        let (start, fmu) = (self.points[0], session.fmu);
        let steps = ((self.points[self.points.len() - 1] - start) / step).ceil() as usize;
        let tolerance = match fmu.interface {
            Interface::CoSimulation => *solver_tolerance,
            Interface::ModelExchange => Some(SOLVER_TOLERANCE),
        };
        session.experiment = Experiment {
            start,
            step: *step,
            steps,
            tolerance,
        };

        let mut held = self.inputs_at(fmu, start, Side::After);
        // Only an input may wait for initialisation mode, and every FMU takes it there.
        let (inputs, parameters): (Vec<_>, Vec<_>) = held
            .iter()
            .cloned()
            .partition(|it| it.0.causality == "input");
        session.tune(&parameters)?;
        session.initialize_with(|session| session.tune(&inputs))?;

        let beside_rows = results.times.iter().map(|&time| self.around(time));
        let wanted: BTreeSet<_> = beside_rows
            .flat_map(|(before, after)| before.saturating_sub(1)..=after + 1)
            .collect();
        let read = |session: &mut Session| -> Result<Vec<Value>> {
            let variables = results
                .columns
                .iter()
                .map(|it| &fmu.description.variables[it.0]);
            variables.map(|variable| session.get(variable)).collect()
        };
        let (mut samples, mut goes_on) = (Samples::new(), true);
        for (place, &time) in self.points.iter().enumerate() {
            let is_read_first =
                !goes_on || reading == Reading::BeforeSetting && session.solver.is_none();
            if is_read_first && wanted.contains(&place) {
                samples.insert(place, read(session)?);
            }
            if !goes_on {
                break;
            }
            let due = self.inputs_at(fmu, time, Side::After);
            let changes = due
                .iter()
                .zip(&held)
                .filter(|(new, old)| !new.1.is_near(&old.1, 0.0));
            let changes: Vec<_> = changes.map(|it| it.0.clone()).collect();
            if !changes.is_empty() {
                session.tune(&changes)?;
            }
            held = due;
            if !is_read_first && wanted.contains(&place) {
                samples.insert(place, read(session)?);
            }
            if let Some(&next) = self.points.get(place + 1) {
                goes_on = self.step(session, &mut held, time, next)?;
            }
        }
        Ok(samples)
    }

    /// Co-simulation holds its inputs through a step, and Model Exchange follows their lines.
    fn step(
        &self,
        session: &mut Session,
        held: &mut [(&ScalarVariable, Value)],
        time: f64,
        next: f64,
    ) -> Result<bool> {
        let Some(solver) = &mut session.solver else {
            // An FMU with a fixed step may compare it bit for bit.
            let is_even = (next - time - self.trial.step).abs() < 1e-6 * self.trial.step;
            return session.do_step(
                time,
                if is_even {
                    self.trial.step
                } else {
                    next - time
                },
            );
        };
        session.inputs.ramps.clear();
        let ends = self.inputs_at(session.fmu, next, Side::Before);
        for ((input, now), (_, end)) in held
            .iter_mut()
            .zip(ends)
            .filter(|it| it.1.0.is_continuous())
        {
            if let Some((value, last)) = now.number().zip(end.number()) {
                let (reference, slope) = (input.reference, (last - value) / (next - time));
                session.inputs.ramps.push(Ramp {
                    reference,
                    time,
                    value,
                    slope,
                });
                *now = end;
            }
        }
        solver.advance(
            &mut session.instance,
            &session.inputs,
            next,
            session.deadline,
        )
    }

    /// A continuous input is linear between its rows, and any other keeps its last value.
    fn inputs_at<'a>(
        &self,
        fmu: &'a Fmu,
        time: f64,
        side: Side,
    ) -> Vec<(&'a ScalarVariable, Value)> {
        let Signals { times, columns, .. } = &self.trial.inputs;
        let margin = SAME_TIME * self.trial.step;
        let passed = match side {
            Side::Before => times.partition_point(|&it| it < time - margin),
            Side::After => times.partition_point(|&it| it <= time + margin),
        };
        let value_of = |variable: &ScalarVariable, values: &[Value]| {
            let (from, to) = (passed.saturating_sub(1), passed.min(times.len() - 1));
            let ends = values[from].number().zip(values[to].number());
            match ends.filter(|_| variable.is_continuous() && from < to) {
                Some(_) if time >= times[to] - margin => values[to].clone(),
                Some((first, last)) if time > times[from] + margin => {
                    let share = (time - times[from]) / (times[to] - times[from]);
                    Value::Number(first + share * (last - first))
                }
                _ => values[from].clone(),
            }
        };
        let variables = columns
            .iter()
            .map(|(place, values)| (&fmu.description.variables[*place], values));
        variables
            .map(|(variable, values)| (variable, value_of(variable, values)))
            .collect()
    }
}

/// Of a jump in the inputs.
#[derive(Clone, Copy)]
enum Side {
    Before,
    After,
}

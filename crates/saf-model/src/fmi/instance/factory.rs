//! Builds and runs a model without naming its type.

use saf_signal::simd;

use super::table::Table;
use crate::fmi::stored::Stored;
use crate::fmi::{Event, Log, Model, Refusal, Start, Step, Values};

/// Boxed, so that it fits in a register.
type Stepped = Result<(), Box<Refusal>>;
type Built = Result<Box<dyn AnyModel>, Refusal>;

/// All that instances of one model share. It is made at compile time.
pub struct Factory {
    pub(super) table: Table,
    pub(super) build: fn(&Values, Start, &mut dyn Log) -> Built,
}

impl Factory {
    pub const fn of<M: Model>() -> Self {
        Self {
            table: Table::of(M::INFO, M::PROMPT_OUTPUTS),
            build: |values, start, log| Ok(Box::new(M::new(values, start, log)?)),
        }
    }
}

/// [`Model`] as a trait object.
pub trait AnyModel: Stored + Send {
    fn duplicate(&self) -> Box<dyn AnyModel>;
    fn restart(&mut self, values: &Values, start: Start) -> Result<(), Refusal>;
    fn retune(&mut self, time: f64, values: &Values) -> Result<(), Refusal>;
    fn check_step(&self, size: f64, rounding: f64) -> Result<(), Refusal>;
    fn step(&mut self, step: Step, values: &mut Values, log: &mut dyn Log) -> Stepped;
    fn write_outputs(&self, values: &mut Values);
    fn idle_states(&self) -> usize;
    fn write_locals(&self, values: &mut Values);
    fn evaluate(&self, time: f64, values: &mut Values, indicators: &mut [f64]);
    fn wants_event(&self, values: &Values) -> bool;
    fn handle_event(&mut self, time: f64, values: &mut Values, log: &mut dyn Log) -> Event;
    fn partial_derivative(&self, values: &Values, unknown: u32, known: u32) -> f64;
}

impl Clone for Box<dyn AnyModel> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

impl<M: Model> AnyModel for M {
    fn duplicate(&self) -> Box<dyn AnyModel> {
        Box::new(self.clone())
    }

    fn restart(&mut self, values: &Values, start: Start) -> Result<(), Refusal> {
        Model::restart(self, values, start)
    }

    fn retune(&mut self, time: f64, values: &Values) -> Result<(), Refusal> {
        Model::retune(self, time, values)
    }

    fn check_step(&self, size: f64, rounding: f64) -> Result<(), Refusal> {
        Model::check_step(self, size, rounding)
    }

    fn step(&mut self, step: Step, values: &mut Values, log: &mut dyn Log) -> Stepped {
        let model = self;
        match M::GAINS_FROM_SIMD {
            true => simd::widest!(
                quiet_step_or_any,
                (model: &mut impl Model, step: Step, values: &mut Values, log: &mut dyn Log) -> Stepped
            ),
            false => any_step(model, step, values, log),
        }
    }

    fn write_outputs(&self, values: &mut Values) {
        Model::write_outputs(self, values);
    }

    fn idle_states(&self) -> usize {
        Model::idle_states(self)
    }

    fn write_locals(&self, values: &mut Values) {
        Model::write_locals(self, values);
    }

    fn evaluate(&self, time: f64, values: &mut Values, indicators: &mut [f64]) {
        Model::evaluate(self, time, values, indicators);
    }

    fn wants_event(&self, values: &Values) -> bool {
        Model::wants_event(self, values)
    }

    fn handle_event(&mut self, time: f64, values: &mut Values, log: &mut dyn Log) -> Event {
        Model::handle_event(self, time, values, log)
    }

    fn partial_derivative(&self, values: &Values, unknown: u32, known: u32) -> f64 {
        Model::partial_derivative(self, values, unknown, known)
    }
}

#[inline(always)]
fn quiet_step_or_any(
    model: &mut impl Model,
    step: Step,
    values: &mut Values,
    log: &mut dyn Log,
) -> Stepped {
    if model.quiet_step(step, values) {
        return Ok(());
    }
    any_step_apart(model, step, values, log)
}

#[inline(never)]
fn any_step_apart(
    model: &mut impl Model,
    step: Step,
    values: &mut Values,
    log: &mut dyn Log,
) -> Stepped {
    simd::widest!(
        any_step,
        (model: &mut impl Model, step: Step, values: &mut Values, log: &mut dyn Log) -> Stepped
    )
}

#[inline(always)]
fn any_step(model: &mut impl Model, step: Step, values: &mut Values, log: &mut dyn Log) -> Stepped {
    if step.from < step.to {
        model.step(step, values, log)?;
    }
    model.write_prompt_outputs(values);
    Ok(())
}

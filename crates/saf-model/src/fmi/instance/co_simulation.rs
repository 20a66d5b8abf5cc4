//! Stepping, with a master's imperfect clock.

use saf_signal::space_vector::lesser;

use super::experiment::rounding;
use super::{Instance, LATEST_TIME, built, check_time, class};
use crate::fmi::{Causality, Log, Number, Outcome, Refusal, Step};

/// A step longer than this many seconds is a mistake, and would seem to hang the importer.
const LONGEST_STEP: f64 = 3600.0;

/// How far a communication point may be from the end of the last step, as a share of the step.
const JITTER: f64 = 0.05;

impl<L: Log> Instance<L> {
    /// Whether a step is like the last, with nothing to take up before it. Then
    /// [`Self::take_step`] can follow at once.
    #[inline(always)]
    pub fn is_usual_step(&self, point: f64, size: f64) -> bool {
        let (progress, to) = (&self.now.progress, point + size);
        progress.is_stepping_on()
            && size == self.span.last_step
            && (point - progress.time).abs() * JITTER.recip() < size
            && to <= lesser(self.span.stop, self.span.latest)
    }

    pub fn do_step(&mut self, point: f64, size: f64) -> Outcome {
        if !self.admit_step(point, size)? {
            return Ok(());
        }
        self.take_up_changes()?;
        built(&mut self.now.model)?.check_step(size, rounding(point))?;
        (self.now.progress.advanced, self.span.last_step) = (true, size);
        self.take_step(point + size)
    }

    /// The end comes from the master's own clock, so its rounding never adds up to a drift.
    #[inline(always)]
    pub fn take_step(&mut self, to: f64) -> Outcome {
        let now = &mut self.now;
        let (model, from) = (built(&mut now.model)?, now.progress.time);
        if let Err(refusal) = model.step(Step { from, to }, &mut now.values, &mut self.log) {
            return Err(self.fail_in_step(refusal));
        }
        self.fresh = class::GIVEN | class::PROMPT;
        now.progress.time = to;
        now.values.forget_slopes();
        if to >= self.next_event.1 {
            self.play_events();
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    #[expect(
        clippy::boxed_local,
        reason = "the box is opened here, away from the usual step"
    )]
    fn fail_in_step(&mut self, refusal: Box<Refusal>) -> Refusal {
        self.fresh = class::GIVEN;
        self.fail(*refusal)
    }

    /// Returns whether the step moves time on.
    fn admit_step(&self, point: f64, size: f64) -> Outcome<bool> {
        let (from, to) = (self.now.progress.time, point + size);
        let slack = JITTER * size + rounding(from);
        let is_sound = (0.0..=LONGEST_STEP).contains(&size)
            && (point - from).abs() <= slack
            // A last step may begin at the stop time, or reach a little past it.
            && point <= self.span.stop + slack
            && (to <= self.span.latest || (size <= self.span.last_step + slack && to <= LATEST_TIME));
        if !is_sound {
            self.refuse_step(point, size, slack)?;
        }
        Ok(to > from && size > 0.0)
    }

    #[cold]
    fn refuse_step(&self, point: f64, size: f64, slack: f64) -> Outcome {
        if !(0.0..=LONGEST_STEP).contains(&size) {
            let size = Number(size);
            return Err(format!(
                "the step size is {size}; it must be from 0 to {LONGEST_STEP} s"
            ));
        }
        check_time("the end of the step", point + size)?;
        Err(if (point - self.time()).abs() > slack {
            let (begin, time) = (Number(point), Number(self.time()));
            format!(
                "the step begins at {begin} s, but the FMU is at {time} s; steps must follow one \
                 another, and only fmi2SetFMUstate goes back"
            )
        } else {
            self.past_the_stop("the step ends", point + size)
        })
    }

    /// Keeps first derivatives for the next step, and has no use for higher ones.
    pub fn set_input_derivatives(
        &mut self,
        inputs: &[u32],
        orders: &[i32],
        values: &[f64],
    ) -> Outcome {
        let derivatives = inputs.iter().zip(orders).zip(values);
        for ((&input, &order), &value) in derivatives.clone() {
            let variable = self.table.variable(input);
            let is_input = variable.is_some_and(|each| each.causality == Causality::Input);
            if !(is_input && order >= 1 && value.is_finite()) {
                return Err(self.refuse_derivative(input, order, value));
            }
        }
        for ((&input, &order), &value) in derivatives {
            if order == 1 {
                self.now.values.set_slope(input, value);
            }
        }
        Ok(())
    }

    #[cold]
    fn refuse_derivative(&self, input: u32, order: i32, value: f64) -> Refusal {
        match self.find(input, "Real") {
            Err(refusal) => refusal,
            Ok(variable) if variable.causality != Causality::Input => {
                format!("{} is no input, so it takes no derivative", variable.name)
            }
            Ok(_) if order < 1 => format!("the order is {order}; it must be at least 1"),
            Ok(variable) => format!(
                "the derivative of {} cannot be {value}; it must be a finite number",
                variable.name
            ),
        }
    }
}

//! Model Exchange: the importer integrates the states, and the model handles its events.

use super::experiment::rounding;
use super::snapshot::{Events, Pending};
use super::{Instance, Mode, built, check_time, class};
use crate::fmi::{Causality, Event, Log, Outcome, Variable};

/// When the start's indicator changes its sign, in seconds after the start.
const START_DELAY: f64 = 1e-7;

impl<L: Log> Instance<L> {
    /// Puts a model that has just started where the importer believes it to be.
    pub(super) fn begin_model_exchange(&mut self, cause: Pending) -> Outcome {
        let now = &mut self.now;
        let model = built(&mut now.model)?;
        // After initialisation the states are the importer's, unless parameters replace them.
        if cause == Pending::Parameters || now.progress.mode == Mode::Initializing {
            model.write_outputs(&mut now.values);
            model.write_locals(&mut now.values);
        }
        now.progress.events.restarted = true;
        if now.progress.events.begun {
            model.handle_event(now.progress.start_time, &mut now.values, &mut self.log);
        }
        Ok(())
    }

    pub fn set_time(&mut self, time: f64) -> Outcome {
        check_time("the time", time)?;
        if time > self.span.latest {
            return Err(self.past_the_stop("the solver is", time));
        }
        let progress = &mut self.now.progress;
        if matches!(progress.mode, Mode::Instantiated | Mode::Initializing) {
            if time != progress.start_time {
                progress.start_time = time;
                self.note(Pending::Parameters);
            }
        } else if !progress.advanced && time > progress.start_time {
            self.take_up_changes()?;
            self.now.progress.advanced = true;
        }
        self.now.progress.time = time;
        self.fresh = class::GIVEN;
        Ok(())
    }

    pub fn new_discrete_states(&mut self) -> Outcome<Event> {
        self.take_up_changes()?;
        self.evaluate()?;
        let now = &mut self.now;
        let model = built(&mut now.model)?;
        let mut event = model.handle_event(now.progress.time, &mut now.values, &mut self.log);
        event.states_changed |= now.progress.events.restarted;
        now.progress.events = Events {
            begun: true,
            restarted: false,
            next_time: event.next_time,
        };
        self.fresh = class::GIVEN;
        Ok(event)
    }

    /// Returns whether the importer must enter event mode, for a reason that it cannot know of.
    pub fn complete_step(&mut self) -> Outcome<bool> {
        let is_past = self.time() > self.span.stop + rounding(self.time());
        if std::mem::replace(&mut self.span.has_ended, is_past) && is_past {
            return Err(self.past_the_stop("a second step ends", self.time()));
        }
        self.take_up_changes_to_read()?;
        let now = &mut self.now;
        let (time, events) = (now.progress.time, now.progress.events);
        let is_overdue = events.next_time.is_some_and(|next| next < time);
        Ok(events.restarted || is_overdue || built(&mut now.model)?.wants_event(&now.values))
    }

    pub fn set_states(&mut self, states: &[f64]) -> Outcome {
        self.check_state_count(states.len())?;
        if let Some(index) = states.iter().position(|value| !value.is_finite()) {
            let name = self.find(self.states[index].0, "Real")?.name;
            return Err(format!(
                "the state {name} cannot be {}; try a tighter tolerance or a shorter step",
                states[index]
            ));
        }
        self.prepare_for_new_states()?;
        for (&(state, _), &value) in self.states.iter().zip(states) {
            self.now.values.set_number(state, value);
        }
        Ok(())
    }

    /// Parameters that were set earlier take effect first, or their start values would replace
    /// the new states.
    pub(super) fn prepare_for_new_states(&mut self) -> Outcome {
        self.take_up_changes_to_read()?;
        self.fresh = class::GIVEN;
        Ok(())
    }

    pub fn get_states(&mut self, states: &mut [f64]) -> Outcome {
        self.check_state_count(states.len())?;
        self.take_up_changes_to_read()?;
        self.read_by_state(states, |(state, _)| state)
    }

    pub fn get_derivatives(&mut self, derivatives: &mut [f64]) -> Outcome {
        self.check_state_count(derivatives.len())?;
        self.evaluate()?;
        self.read_by_state(derivatives, |(_, derivative)| derivative)
    }

    fn read_by_state(&mut self, values: &mut [f64], pick: impl Fn((u32, u32)) -> u32) -> Outcome {
        for (index, slot) in values.chunks_mut(1).enumerate() {
            self.read(std::iter::once(pick(self.states[index])), slot)?;
        }
        Ok(())
    }

    pub fn get_nominals(&self, nominals: &mut [f64]) -> Outcome {
        self.check_state_count(nominals.len())?;
        for (&(state, _), slot) in self.states.iter().zip(nominals) {
            *slot = self.find(state, "Real")?.nominal.unwrap_or(1.0);
        }
        Ok(())
    }

    pub fn get_indicators(&mut self, indicators: &mut [f64]) -> Outcome {
        check_count(
            "event indicators",
            self.indicators.len() + 1,
            indicators.len(),
        )?;
        self.evaluate()?;
        if !self.indicators.iter().all(|value| value.is_finite()) {
            return Err(self.not_finite("an event indicator"));
        }
        let (models, own) = indicators.split_at_mut(self.indicators.len());
        models.copy_from_slice(&self.indicators);
        own.fill(self.start_indicator());
        Ok(())
    }

    /// Raises a first event just after a start time other than zero.
    ///
    /// OpenModelica's wrapper asks for the next time event only within an event. It counts on a
    /// first one when time passes zero, so from any other start it would never run a tick.
    fn start_indicator(&self) -> f64 {
        let progress = &self.now.progress;
        let delay = START_DELAY.max(rounding(progress.start_time));
        match progress.start_time {
            0.0 => 1.0,
            start => (progress.time - start) / delay - 1.0,
        }
    }

    /// Writes the Jacobian of `unknowns` by `knowns`, times `seed`, to `result`.
    pub fn directional_derivative(
        &mut self,
        unknowns: &[u32],
        knowns: &[u32],
        seed: &[f64],
        result: &mut [f64],
    ) -> Outcome {
        self.check_jacobian(unknowns, knowns)?;
        if !seed.iter().all(|value| value.is_finite()) {
            return Err("the direction must hold finite numbers".into());
        }
        self.evaluate()?;
        for (&unknown, slot) in unknowns.iter().zip(result) {
            let model = built(&mut self.now.model)?;
            let partial = |known| model.partial_derivative(&self.now.values, unknown, known);
            let terms = knowns.iter().zip(seed);
            let sum: f64 = terms.map(|(&known, seed)| partial(known) * seed).sum();
            if !sum.is_finite() {
                return Err("the derivative is not finite; scale the direction down".into());
            }
            *slot = sum;
        }
        Ok(())
    }

    fn check_jacobian(&self, unknowns: &[u32], knowns: &[u32]) -> Outcome {
        let info = self.now.blueprint.info;
        if !info.directional_derivatives {
            let name = info.name;
            return Err(format!("{name} provides no directional derivatives"));
        }
        for &unknown in unknowns {
            let Variable {
                name,
                causality,
                derivative_of,
                ..
            } = self.find(unknown, "Real")?;
            if *causality != Causality::Output && derivative_of.is_none() {
                return Err(format!("{name} is neither an output nor a derivative"));
            }
        }
        for &known in knowns {
            let variable = self.find(known, "Real")?;
            // The first values also depend on the parameters.
            let is_initial =
                variable.is_parameter() && self.now.progress.mode == Mode::Initializing;
            if variable.causality != Causality::Input && !info.is_state(known) && !is_initial {
                let name = variable.name;
                return Err(format!(
                    "{name} is neither an input nor a state, nor a parameter in initialisation mode"
                ));
            }
        }
        Ok(())
    }

    fn evaluate(&mut self) -> Outcome {
        match class::ALL_KNOWN & !self.fresh {
            0 => Ok(()),
            stale => self.refresh(stale),
        }
    }

    fn check_state_count(&self, count: usize) -> Outcome {
        let idle = self.now.model.as_ref().map_or(0, |it| it.idle_states());
        match count == self.states.len() - idle {
            true => Ok(()),
            false => check_count("continuous states", self.states.len(), count),
        }
    }
}

fn check_count(what: &str, expected: usize, given: usize) -> Outcome {
    if given == expected {
        return Ok(());
    }
    Err(format!("the model has {expected} {what}, not {given}"))
}

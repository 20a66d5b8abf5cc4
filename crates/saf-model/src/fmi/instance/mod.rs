//! One instance of an FMU, in safe Rust: the C functions only turn pointers into slices.
//!
//! A refused call changes nothing, and the instance stays usable. Only a failure of the model
//! itself leads to [`Mode::Failed`].

mod access;
mod co_simulation;
mod experiment;
mod factory;
mod few;
mod format_1;
mod format_2;
mod mode;
mod model_exchange;
mod restoring;
mod snapshot;
mod table;

use factory::AnyModel;
pub use factory::Factory;
pub use mode::{Call, Mode, call};
use snapshot::Pending;
pub use snapshot::Snapshot;
use table::{Table, class};

use super::{Blueprint, Interface, Log, Number, Outcome, Preset, Refusal};

/// Beyond this many seconds, an `f64` no longer resolves a microsecond well.
const LATEST_TIME: f64 = 4e9;

pub struct Instance<L> {
    pub log: L,
    table: &'static Table,
    /// The classes of variable whose values are up to date.
    fresh: u8,
    /// Those that stay so when an input changes. In co-simulation, outputs change only with a step.
    spared_by_inputs: u8,
    /// Value references of the continuous states and their derivatives.
    states: Vec<(u32, u32)>,
    indicators: Vec<f64>,
    preset: Preset,
    /// The index of the preset's next event, and the time from which it is due.
    next_event: (usize, f64),
    span: Span,
    /// Whether a parameter was refused before the run began, which makes importers give up.
    has_refused_parameter: bool,
    now: Snapshot,
}

/// The end of the run. It belongs to the experiment, so a restored state does not bring its own.
struct Span {
    /// Infinite if there is no stop time.
    stop: f64,
    /// No time beyond this is computed.
    latest: f64,
    /// In co-simulation, a step as long as the last may end beyond it: the master keeps its grid.
    last_step: f64,
    /// Under Model Exchange, whether a completed step has passed the stop time.
    has_ended: bool,
}

const ENDLESS: Span = Span {
    stop: f64::INFINITY,
    latest: LATEST_TIME,
    last_step: 0.0,
    has_ended: false,
};

impl<L: Log> Instance<L> {
    pub fn new(
        blueprint: &'static Blueprint,
        preset: Preset,
        interface: Interface,
        log: L,
    ) -> Self {
        let mut instance = Self {
            log,
            table: &blueprint.factory.table,
            fresh: class::GIVEN,
            spared_by_inputs: match interface {
                Interface::CoSimulation => !class::LOCAL,
                Interface::ModelExchange => class::GIVEN,
            },
            states: blueprint.info.states().collect(),
            indicators: vec![0.0; blueprint.info.event_indicators],
            next_event: (0, f64::INFINITY),
            span: ENDLESS,
            has_refused_parameter: false,
            now: Snapshot::at_start(blueprint, interface, &preset),
            preset,
        };
        instance.find_next_event();
        instance
    }

    pub fn admit(&self, call: &Call) -> Outcome {
        let progress = &self.now.progress;
        let has_it = call.interface.is_none_or(|only| only == progress.interface);
        if has_it && call.is_allowed_in(progress.mode) {
            Ok(())
        } else {
            Err(self.why_not_allowed(has_it))
        }
    }

    #[cold]
    fn why_not_allowed(&self, interface_has_it: bool) -> Refusal {
        let circumstance = match self.now.progress.interface {
            _ if interface_has_it => self.now.progress.mode.explanation(),
            Interface::CoSimulation => "in an instance made for co-simulation",
            Interface::ModelExchange => "in an instance made for Model Exchange",
        };
        format!("this call is not allowed {circumstance}")
    }

    pub fn time(&self) -> f64 {
        self.now.progress.time
    }

    pub fn enter(&mut self, mode: Mode) {
        self.now.progress.mode = mode;
    }

    pub fn exit_initialization(&mut self) -> Outcome {
        self.take_up_changes()?;
        self.enter(match self.now.progress.interface {
            Interface::CoSimulation => Mode::Stepping,
            Interface::ModelExchange => Mode::Event,
        });
        Ok(())
    }

    /// Importers end a run that an error has stopped. A second error would hide the first.
    pub fn terminate(&mut self) -> Outcome {
        match self.now.progress.mode {
            Mode::Instantiated | Mode::Initializing if self.has_refused_parameter => {
                self.enter(Mode::Failed);
            }
            Mode::Instantiated | Mode::Initializing => return Err(self.why_not_allowed(true)),
            Mode::Failed => {}
            _ => self.enter(Mode::Terminated),
        }
        Ok(())
    }

    pub fn reset(&mut self) {
        self.now = Snapshot::at_start(
            self.now.blueprint,
            self.now.progress.interface,
            &self.preset,
        );
        (self.span, self.has_refused_parameter) = (ENDLESS, false);
        self.fresh = class::GIVEN;
        self.find_next_event();
    }

    /// Ends the run because the model cannot go on.
    #[cold]
    pub fn fail(&mut self, refusal: Refusal) -> Refusal {
        self.enter(Mode::Failed);
        refusal
    }

    fn noting_refusal(&mut self, outcome: Outcome) -> Outcome {
        self.has_refused_parameter |= outcome.is_err();
        outcome
    }

    fn note(&mut self, change: Pending) {
        let pending = &mut self.now.progress.pending;
        *pending = change.max(*pending);
    }

    /// Brings the model up to date with all that was set.
    fn take_up_changes(&mut self) -> Outcome {
        match self.now.progress.pending {
            Pending::Nothing => Ok(()),
            pending => self.take_up(pending).map_err(|refusal| self.fail(refusal)),
        }
    }

    /// The same, except for inputs set after initialisation. Those wait for the first step or
    /// event, so that reading outputs in between neither changes nor costs anything.
    fn take_up_changes_to_read(&mut self) -> Outcome {
        let progress = &self.now.progress;
        match (progress.pending, progress.mode) {
            (Pending::Nothing, _) | (_, Mode::Failed) => Ok(()),
            // The parameters may be only half set, so a refusal does not end the run yet.
            (pending, Mode::Initializing) => {
                let outcome = self.take_up(pending);
                self.noting_refusal(outcome)
            }
            (Pending::FirstInputs, _) => Ok(()),
            _ => self.take_up_changes(),
        }
    }

    #[cold]
    fn take_up(&mut self, pending: Pending) -> Outcome {
        let now = &mut self.now;
        let start = now.progress.start();
        match (pending, &mut now.model) {
            (Pending::Tunables, Some(model)) => model.retune(now.progress.time, &now.in_force)?,
            (Pending::FirstInputs, Some(model)) => model.restart(&now.values, start)?,
            _ => {
                let build = now.blueprint.factory.build;
                now.model = Some(build(&now.values, start, &mut self.log)?);
                let (name, time) = (now.blueprint.info.name, Number(start.time));
                self.log.inform(format_args!(
                    "{name} is initialised from its parameters at {time} s."
                ));
            }
        }
        now.progress.pending = Pending::Nothing;
        self.fresh = class::GIVEN;
        if start.interface == Interface::ModelExchange && pending != Pending::Tunables {
            self.begin_model_exchange(pending)?;
        }
        Ok(())
    }
}

fn built(model: &mut Option<Box<dyn AnyModel>>) -> Outcome<&mut dyn AnyModel> {
    match model {
        Some(model) => Ok(&mut **model),
        None => Err("the model is not initialised; call fmi2Reset and start again".into()),
    }
}

fn check_time(what: &str, time: f64) -> Outcome {
    if time.abs() <= LATEST_TIME {
        return Ok(());
    }
    let (time, limit) = (Number(time), Number(LATEST_TIME));
    Err(format!("{what} is {time}; it must lie within ±{limit} s"))
}

//! What ends a check early.

use crate::compliance::value::Value;
use crate::importer::{CallError, LoadError, ScalarVariable, Status};

pub type Result<T = ()> = std::result::Result<T, Fault>;

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error(transparent)]
    Call(#[from] CallError),
    #[error("for {name:?}, {source}")]
    Named { name: String, source: CallError },
    #[error("for the derivative of {unknown:?} by {known:?}, {source}")]
    Partial {
        unknown: String,
        known: String,
        source: CallError,
    },
    #[error("at {time:.6e} s with a step of {step:.3e} s, {source}")]
    Step {
        time: f64,
        step: f64,
        source: CallError,
    },
    #[error("at {time:.6e} s, {source}")]
    Integration { time: f64, source: Box<Fault> },
    #[error("{situation}: {source}")]
    Situation {
        situation: &'static str,
        source: Box<Fault>,
    },
    #[error("the output {name:?} is not finite: {value} at {time:.6e} s")]
    Output { name: String, value: f64, time: f64 },
    /// `position` counts from 1.
    #[error("entry {position} of {function} is not finite, or was not written")]
    Entry {
        function: &'static str,
        position: usize,
    },
    #[error("fmi2GetNominalsOfContinuousStates gives {0}, which is not above 0")]
    Nominal(f64),
    #[error("fmi2NewDiscreteStates still asks for another iteration after {0} of them")]
    EndlessIteration(usize),
    #[error("nextEventTime stays at {0:.6e} s, which is not in the future")]
    PastEvent(f64),
    #[error("{name:?} is {actual} at {time:.6e} s, but {fresh} in a fresh instance")]
    Difference {
        name: String,
        actual: Value,
        fresh: Value,
        time: f64,
    },
    #[error("the FMU ends the run before a fresh instance does")]
    EarlyEnd,
    #[error("time ran out at {0:.6e} s of the experiment")]
    OutOfTime(f64),
    #[error("the checks cannot pass their results to each other: {0}")]
    Scratch(#[from] std::io::Error),
}

impl Fault {
    pub fn about(variable: &ScalarVariable) -> impl FnOnce(CallError) -> Self {
        |source| Self::Named {
            name: variable.name.clone(),
            source,
        }
    }

    pub fn during(situation: &'static str) -> impl FnOnce(Self) -> Self {
        move |source| Self::Situation {
            situation,
            source: Box::new(source),
        }
    }

    /// Without what only says when it happened.
    pub fn cause(&self) -> &Self {
        match self {
            Self::Integration { source, .. } | Self::Situation { source, .. } => source.cause(),
            other => other,
        }
    }

    /// The call that the FMU refused.
    pub fn refusal(&self) -> Option<&CallError> {
        match self.cause() {
            Self::Call(source)
            | Self::Named { source, .. }
            | Self::Partial { source, .. }
            | Self::Step { source, .. } => Some(source),
            _ => None,
        }
    }

    /// Whether the FMU gave a result that is not finite, and reported no error.
    pub fn is_not_finite(&self) -> bool {
        matches!(self.cause(), Self::Output { .. } | Self::Entry { .. })
    }

    /// Whether it comes from the FMU, and not from the time limit or this host.
    pub fn is_the_fmus(&self) -> bool {
        !matches!(self.cause(), Self::OutOfTime(_) | Self::Scratch(_))
    }

    /// Whether the equations merely have no value at a point that a solver has tried.
    pub fn calls_for_a_shorter_step(&self) -> bool {
        match self {
            Self::Call(error) => error.status == Status::Discard,
            other => matches!(other, Self::Entry { .. }),
        }
    }
}

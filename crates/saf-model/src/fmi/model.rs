//! What a model provides to become an FMU.

use std::fmt;

use super::stored::Stored;
use super::{Info, Values, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    CoSimulation,
    ModelExchange,
}

#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub time: f64,
    pub interface: Interface,
    /// Whether the model is built to take a stored state, so that its parameters have run before.
    pub is_resumed: bool,
}

/// One communication step. `from` is exactly the last step's `to`, and is less than `to`.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub from: f64,
    pub to: f64,
}

/// What handling a Model Exchange event changed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Event {
    pub states_changed: bool,
    pub next_time: Option<f64>,
}

/// Why a model will not go on: the cause and the remedy.
pub type Refusal = String;
pub type Outcome<T = ()> = Result<T, Refusal>;

/// The importer's log. Writing to it does not allocate.
pub trait Log {
    fn warn(&mut self, message: fmt::Arguments);
    fn inform(&mut self, message: fmt::Arguments);
}

/// A log that drops everything.
pub struct Silence;

impl Log for Silence {
    fn warn(&mut self, _message: fmt::Arguments) {}
    fn inform(&mut self, _message: fmt::Arguments) {}
}

/// A model behind the FMI functions.
///
/// Every parameter and input in [`Values`] is finite and within its declared bounds. Under Model
/// Exchange the continuous states live in [`Values`] too, in the order of their derivatives in
/// [`Info::groups`].
pub trait Model: Clone + Stored + Send + 'static {
    const INFO: &'static Info;

    /// Outputs whose value at the start follows a first input, as (outputs, inputs), beyond
    /// [`Info::feedthrough`].
    const INITIAL_FEEDTHROUGH: &'static [(&'static [Variable], &'static [Variable])] = &[];

    /// Outputs that importers read after every step, and that cost less to write than to ask for.
    const PROMPT_OUTPUTS: &'static [Variable] = &[];

    /// Whether [`Model::step`] is worth compiling again for wider vector instructions.
    const GAINS_FROM_SIMD: bool = false;

    /// Builds and tunes the model from its parameters and first inputs.
    fn new(values: &Values, start: Start, log: &mut dyn Log) -> Result<Self, Refusal>;

    /// Becomes what [`Model::new`] would build from the same parameters and these inputs.
    ///
    /// Masters set inputs between initialisation and the first step, so this runs within that
    /// step. A model whose `new` is slow or allocates overrides it.
    fn restart(&mut self, values: &Values, start: Start) -> Result<(), Refusal> {
        *self = Self::new(values, start, &mut Silence)?;
        Ok(())
    }

    /// Takes up changed tunable parameters at `time`.
    fn retune(&mut self, _time: f64, _values: &Values) -> Result<(), Refusal> {
        Ok(())
    }

    /// Co-simulation: refuses a step of a size that the model cannot take, before anything changes.
    /// `rounding` is that of the importer's clock. A step as long as the last is not checked again.
    fn check_step(&self, _size: f64, _rounding: f64) -> Result<(), Refusal> {
        Ok(())
    }

    /// Co-simulation: advances by one step, without allocating.
    fn step(&mut self, step: Step, values: &Values, log: &mut dyn Log) -> Result<(), Refusal>;

    /// Takes the step if it is of the commonest kind, writes the prompt outputs, and returns whether it
    /// did. It gives the same bits as [`Model::step`], and needs no stack frame for the rare cases.
    #[inline(always)]
    fn quiet_step(&mut self, _step: Step, _values: &mut Values) -> bool {
        false
    }

    /// Writes the outputs: in co-simulation on demand, under Model Exchange once after `new`.
    fn write_outputs(&self, values: &mut Values);

    /// Writes at least [`Model::PROMPT_OUTPUTS`], after each step.
    fn write_prompt_outputs(&self, values: &mut Values) {
        if !Self::PROMPT_OUTPUTS.is_empty() {
            self.write_outputs(values);
        }
    }

    /// How many of the last continuous states rest at zero with these parameters. A host that was
    /// written before they were added may leave them out.
    fn idle_states(&self) -> usize {
        0
    }

    /// Writes the local states and the derivatives, like [`Model::write_outputs`].
    fn write_locals(&self, _values: &mut Values) {}

    /// Model Exchange: from the states and inputs, writes the derivatives, the outputs that are
    /// not states, and the event indicators.
    fn evaluate(&self, _time: f64, _values: &mut Values, _indicators: &mut [f64]) {}

    /// Model Exchange: whether inputs have changed in a way that only an event takes up.
    fn wants_event(&self, _values: &Values) -> bool {
        false
    }

    /// Model Exchange: handles all that is due at `time`. Repeating the call changes nothing.
    fn handle_event(&mut self, _time: f64, _values: &mut Values, _log: &mut dyn Log) -> Event {
        Event::default()
    }

    /// ∂`unknown`/∂`known` by value reference, for a derivative or output and a state or input; or,
    /// at the start, a parameter. `values` is up to date.
    fn partial_derivative(&self, _values: &Values, _unknown: u32, _known: u32) -> f64 {
        0.0
    }
}

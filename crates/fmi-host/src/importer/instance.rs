//! One instance, behind safe methods.

use std::ffi::{CString, c_int, c_void};
use std::ptr::{null, null_mut};
use std::sync::Arc;

use super::event::{Event, EventInfo, StepRequests};
use super::fmu::Fmu;
use super::logger::{self, Callbacks, Log, Message};
use super::status::{CallError, Status};

const TERMINATED: c_int = 3;
const MAX_STATE_BYTES: usize = 1 << 30;

type Result<T = ()> = std::result::Result<T, CallError>;

/// A saved state. It belongs to the instance that made it, and is freed with that instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State(usize);

pub struct Instance<'a> {
    fmu: &'a Fmu,
    handle: *mut c_void,
    /// `None` where one was freed.
    states: Vec<Option<*mut c_void>>,
    /// After fmi2Fatal the standard allows no further call.
    is_lost: bool,
    // The FMU may keep pointers to all of these.
    log: Arc<Log>,
    callbacks: Arc<Callbacks>,
    strings: [CString; 3],
}

/// Calls a function of the table on this instance, and judges its status.
macro_rules! call {
    ($this:ident.$name:ident($($argument:expr),*)) => {
        match $this.fmu.library.functions.$name {
            Some(function) if !$this.is_lost => {
                // SAFETY: the handle is live, and each array is as long as the count says.
                match unsafe { function($this.handle $(, $argument)*) } {
                    0 | 1 => Ok(()),
                    code => Err($this.failure(stringify!($name), code)),
                }
            }
            _ => Err($this.uncallable(stringify!($name))),
        }
    };
}

impl Fmu {
    /// An instance of the interface that was loaded, with debug logging off.
    pub fn instantiate(&self, name: &str) -> Result<Instance<'_>> {
        Instance::new(self, name, &self.description.guid, false)
    }
}

impl<'a> Instance<'a> {
    pub fn new(fmu: &'a Fmu, name: &str, guid: &str, logs: bool) -> Result<Self> {
        let log = Arc::new(Log::default());
        #[allow(clippy::arc_with_non_send_sync)]
        let mut instance = Self {
            fmu,
            handle: null_mut(),
            states: Vec::new(),
            is_lost: false,
            callbacks: Arc::new(Callbacks::new(&log)),
            log,
            strings: [name, guid, &fmu.resource_uri()]
                .map(|text| CString::new(text).unwrap_or_default()),
        };
        let instantiate = fmu.library.functions.fmi2Instantiate;
        let instantiate = instantiate.ok_or_else(|| instance.uncallable("fmi2Instantiate"))?;
        let [name, guid, resources] = instance.strings.each_ref().map(|text| text.as_ptr());
        let callbacks = Arc::as_ptr(&instance.callbacks);
        let (kind, logs) = (fmu.interface as c_int, logs.into());
        // SAFETY: the strings and callbacks live as long as the instance.
        instance.handle = unsafe { instantiate(name, kind, guid, resources, callbacks, 0, logs) };
        if instance.handle.is_null() {
            return Err(instance.failure("fmi2Instantiate", Status::Error as c_int));
        }
        Ok(instance)
    }

    /// The messages logged since the last call of this.
    pub fn take_log(&mut self) -> Vec<Message> {
        let log = self.log.lock();
        log.map(|mut log| std::mem::take(&mut *log))
            .unwrap_or_default()
    }

    /// With no categories, it switches all of them.
    pub fn set_debug_logging(&mut self, is_on: bool, categories: &[&str]) -> Result {
        let names = categories.iter().map(|&name| CString::new(name));
        let names: Vec<_> = names.map(|name| name.unwrap_or_default()).collect();
        let pointers: Vec<_> = names.iter().map(|name| name.as_ptr()).collect();
        // An empty vector's pointer dangles, and an FMU may test it for null.
        let list = pointers.first().map_or(null(), |_| pointers.as_ptr());
        call!(self.fmi2SetDebugLogging(is_on.into(), pointers.len(), list))
    }

    pub fn setup_experiment(
        &mut self,
        tolerance: Option<f64>,
        start: f64,
        stop: Option<f64>,
    ) -> Result {
        let (has_tolerance, tolerance) = (tolerance.is_some().into(), tolerance.unwrap_or(0.0));
        let (has_stop, stop) = (stop.is_some().into(), stop.unwrap_or(0.0));
        call!(self.fmi2SetupExperiment(has_tolerance, tolerance, start, has_stop, stop))
    }

    pub fn enter_initialization(&mut self) -> Result {
        call!(self.fmi2EnterInitializationMode())
    }

    pub fn exit_initialization(&mut self) -> Result {
        call!(self.fmi2ExitInitializationMode())
    }

    /// Steps, promising that no earlier state will be restored.
    #[inline]
    pub fn do_step(&mut self, time: f64, step: f64) -> Result {
        call!(self.fmi2DoStep(time, step, 1))
    }

    /// Steps, leaving open that an earlier state will be restored.
    pub fn do_revocable_step(&mut self, time: f64, step: f64) -> Result {
        call!(self.fmi2DoStep(time, step, 0))
    }

    /// After fmi2Discard: whether the FMU has ended the simulation on purpose.
    pub fn has_terminated(&mut self) -> Result<bool> {
        let mut flag = 0;
        call!(self.fmi2GetBooleanStatus(TERMINATED, &mut flag)).map(|()| flag != 0)
    }

    pub fn terminate(&mut self) -> Result {
        call!(self.fmi2Terminate())
    }

    pub fn reset(&mut self) -> Result {
        call!(self.fmi2Reset())
    }

    #[inline]
    pub fn get_reals(&mut self, references: &[u32], values: &mut [f64]) -> Result {
        call!(self.fmi2GetReal(
            references.as_ptr(),
            count(references, values),
            values.as_mut_ptr()
        ))
    }

    #[inline]
    pub fn set_reals(&mut self, references: &[u32], values: &[f64]) -> Result {
        call!(self.fmi2SetReal(
            references.as_ptr(),
            count(references, values),
            values.as_ptr()
        ))
    }

    pub fn get_integers(&mut self, references: &[u32], values: &mut [i32]) -> Result {
        let count = count(references, values);
        call!(self.fmi2GetInteger(references.as_ptr(), count, values.as_mut_ptr()))
    }

    pub fn set_integers(&mut self, references: &[u32], values: &[i32]) -> Result {
        call!(self.fmi2SetInteger(
            references.as_ptr(),
            count(references, values),
            values.as_ptr()
        ))
    }

    pub fn get_boolean(&mut self, reference: u32) -> Result<bool> {
        let mut value = 0;
        call!(self.fmi2GetBoolean(&reference, 1, &mut value)).map(|()| value != 0)
    }

    pub fn set_boolean(&mut self, reference: u32, value: bool) -> Result {
        call!(self.fmi2SetBoolean(&reference, 1, &c_int::from(value)))
    }

    pub fn get_string(&mut self, reference: u32) -> Result<String> {
        let mut value = null();
        call!(self.fmi2GetString(&reference, 1, &mut value))?;
        // SAFETY: the string stays valid until the next call.
        Ok(unsafe { logger::text(value) })
    }

    pub fn set_string(&mut self, reference: u32, value: &str) -> Result {
        let value = CString::new(value)
            .map_err(|_| CallError::new("fmi2SetString", "the text holds a NUL character"))?;
        call!(self.fmi2SetString(&reference, 1, &value.as_ptr()))
    }

    pub fn set_input_derivative(&mut self, reference: u32, order: i32, value: f64) -> Result {
        call!(self.fmi2SetRealInputDerivatives(&reference, 1, &order, &value))
    }

    pub fn output_derivative(&mut self, reference: u32, order: i32) -> Result<f64> {
        let mut value = 0.0;
        call!(self.fmi2GetRealOutputDerivatives(&reference, 1, &order, &mut value)).map(|()| value)
    }

    /// Writes into `changes` how the `unknowns` change when the `knowns` change by `seeds`.
    pub fn directional_derivative(
        &mut self,
        unknowns: &[u32],
        knowns: &[u32],
        seeds: &[f64],
        changes: &mut [f64],
    ) -> Result {
        call!(self.fmi2GetDirectionalDerivative(
            unknowns.as_ptr(),
            count(unknowns, changes),
            knowns.as_ptr(),
            count(knowns, seeds),
            seeds.as_ptr(),
            changes.as_mut_ptr()
        ))
    }

    /// ∂`unknown`/∂`known`.
    pub fn partial_derivative(&mut self, unknown: u32, known: u32) -> Result<f64> {
        let mut value = [0.0];
        self.directional_derivative(&[unknown], &[known], &[1.0], &mut value)?;
        Ok(value[0])
    }

    pub fn get_state(&mut self) -> Result<State> {
        let mut state = null_mut();
        call!(self.fmi2GetFMUstate(&mut state)).map(|()| self.keep(state))
    }

    /// Saves the present state in the place of an earlier one.
    pub fn overwrite_state(&mut self, state: State) -> Result {
        let mut pointer = self.pointer(state);
        call!(self.fmi2GetFMUstate(&mut pointer)).map(|()| self.states[state.0] = Some(pointer))
    }

    pub fn set_state(&mut self, state: State) -> Result {
        call!(self.fmi2SetFMUstate(self.pointer(state)))
    }

    pub fn free_state(&mut self, state: State) -> Result {
        let mut pointer = self.states[state.0].take().unwrap_or(null_mut());
        self.states.pop_if(|last| last.is_none());
        call!(self.fmi2FreeFMUstate(&mut pointer))
    }

    pub fn serialize(&mut self, state: State) -> Result<Vec<u8>> {
        let (state, mut size) = (self.pointer(state), 0);
        call!(self.fmi2SerializedFMUstateSize(state, &mut size))?;
        if size > MAX_STATE_BYTES {
            return Err(CallError::new(
                "fmi2SerializedFMUstateSize",
                "the size exceeds 1 GiB",
            ));
        }
        let mut bytes = vec![0; size];
        call!(self.fmi2SerializeFMUstate(state, bytes.as_mut_ptr(), size)).map(|()| bytes)
    }

    pub fn deserialize(&mut self, bytes: &[u8]) -> Result<State> {
        let mut state = null_mut();
        call!(self.fmi2DeSerializeFMUstate(bytes.as_ptr(), bytes.len(), &mut state))?;
        Ok(self.keep(state))
    }

    /// A pointer that the FMU hands out twice is one state, and is freed once.
    fn keep(&mut self, pointer: *mut c_void) -> State {
        let known = self.states.iter().position(|&it| it == Some(pointer));
        State(known.unwrap_or_else(|| {
            self.states.push(Some(pointer));
            self.states.len() - 1
        }))
    }

    fn pointer(&self, state: State) -> *mut c_void {
        self.states[state.0].expect("a state is not used after it is freed")
    }

    #[cold]
    fn failure(&mut self, function: &'static str, code: c_int) -> CallError {
        let status = Status::from_code(code);
        self.is_lost |= status == Status::Fatal;
        let reason = self.log.lock().ok().and_then(|log| {
            let error = log
                .iter()
                .rfind(|message| message.status >= Status::Discard);
            Some(error?.text.clone())
        });
        CallError {
            function,
            status,
            reason: reason.unwrap_or_default(),
        }
    }

    #[cold]
    fn uncallable(&self, function: &'static str) -> CallError {
        match self.is_lost {
            true => CallError::new(function, "an earlier call gave fmi2Fatal"),
            false => CallError::new(function, CallError::NOT_EXPORTED),
        }
    }
}

/// Model Exchange.
impl Instance<'_> {
    pub fn enter_event_mode(&mut self) -> Result {
        call!(self.fmi2EnterEventMode())
    }

    pub fn new_discrete_states(&mut self) -> Result<Event> {
        let mut info = EventInfo::default();
        call!(self.fmi2NewDiscreteStates(&mut info)).map(|()| info.into())
    }

    pub fn enter_continuous_time_mode(&mut self) -> Result {
        call!(self.fmi2EnterContinuousTimeMode())
    }

    /// `is_final` promises that no earlier state will be restored.
    pub fn completed_integrator_step(&mut self, is_final: bool) -> Result<StepRequests> {
        let (mut event, mut end) = (0, 0);
        call!(self.fmi2CompletedIntegratorStep(is_final.into(), &mut event, &mut end))?;
        Ok(StepRequests {
            wants_event: event != 0,
            wants_end: end != 0,
        })
    }

    pub fn set_time(&mut self, time: f64) -> Result {
        call!(self.fmi2SetTime(time))
    }

    pub fn set_continuous_states(&mut self, states: &[f64]) -> Result {
        call!(self.fmi2SetContinuousStates(states.as_ptr(), states.len()))
    }

    pub fn get_continuous_states(&mut self, states: &mut [f64]) -> Result {
        call!(self.fmi2GetContinuousStates(states.as_mut_ptr(), states.len()))
    }

    pub fn get_derivatives(&mut self, rates: &mut [f64]) -> Result {
        call!(self.fmi2GetDerivatives(rates.as_mut_ptr(), rates.len()))
    }

    pub fn get_event_indicators(&mut self, values: &mut [f64]) -> Result {
        call!(self.fmi2GetEventIndicators(values.as_mut_ptr(), values.len()))
    }

    pub fn get_nominals(&mut self, values: &mut [f64]) -> Result {
        call!(self.fmi2GetNominalsOfContinuousStates(values.as_mut_ptr(), values.len()))
    }
}

impl Drop for Instance<'_> {
    fn drop(&mut self) {
        for mut state in std::mem::take(&mut self.states).into_iter().flatten() {
            let _ = call!(self.fmi2FreeFMUstate(&mut state));
        }
        let is_live = !self.handle.is_null() && !self.is_lost;
        if let (true, Some(free)) = (is_live, self.fmu.library.functions.fmi2FreeInstance) {
            // SAFETY: the handle is live, and is not used again.
            unsafe { free(self.handle) }
        }
    }
}

#[inline]
fn count<T>(references: &[u32], values: &[T]) -> usize {
    assert_eq!(references.len(), values.len());
    references.len()
}

//! The library of a small FMU that commits the fault named in its GUID.
//!
//! The model is x' = u - k·x and y = x + 2·u, and at [`KICK_TIME`] x jumps by 1. Model Exchange has
//! two more events: x falls through [`LEVEL`], and a step ends after [`LATE`]. Some tests declare
//! the discrete inputs `gear`, `on` and `label`, which act only in a fault.
//! The tests compile this file with plain rustc.

#![allow(
    unsafe_code,
    non_snake_case,
    unexpected_cfgs,
    clippy::missing_safety_doc
)]
#![allow(
    unsafe_op_in_unsafe_fn,
    reason = "the importer vouches for every pointer"
)]

use std::ffi::{CStr, CString, c_char};
use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const OK: i32 = 0;
const DISCARD: i32 = 2;
const ERROR: i32 = 3;

const KICK_TIME: f64 = 0.105;
const LEVEL: f64 = 0.5;
const LATE: f64 = 0.8;

type Text = *const c_char;

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Callbacks {
    logger: unsafe extern "C" fn(usize, Text, i32, Text, Text, ...),
    unused: [usize; 3],
    environment: usize,
}

#[derive(Clone, Copy)]
pub struct State {
    x: f64,
    u: f64,
    slope: f64,
    k: f64,
    time: f64,
    /// How many of the three have passed.
    events: usize,
    gear: i32,
    on: i32,
}

const START: State = State {
    x: 1.0,
    u: 0.0,
    slope: 0.0,
    k: 3.0,
    time: 0.0,
    events: 0,
    gear: 1,
    on: 0,
};

pub struct Instance {
    fault: String,
    callbacks: Callbacks,
    is_exchanged: bool,
    state: State,
    /// As in the state machine of Model Exchange.
    mode: &'static str,
    /// What no saved state holds.
    hidden: Hidden,
}

#[derive(Default)]
struct Hidden {
    first_step: Option<f64>,
    has_latched: bool,
    rollbacks: usize,
    history: Vec<f64>,
    label: CString,
    /// The one place of all saved states.
    slot: Option<State>,
}

#[repr(C)]
pub struct EventInfo {
    needs_iteration: i32,
    ends: i32,
    nominals_changed: i32,
    states_changed: i32,
    has_next_time: i32,
    next_time: f64,
}

fn start(fault: &str) -> State {
    let k = if fault == "stiff" { 1e9 } else { START.k };
    let noise = f64::from(std::process::id());
    let x = START.x
        + match fault {
            "random start" => 1e-3 * noise,
            "slightly random start" => 1e-15 * noise,
            "counts its instances" => INSTANCES.load(Relaxed) as f64,
            #[cfg(clock)]
            "seeded by the clock" => unsafe { time(null_mut()) as f64 % 1000.0 },
            _ => 0.0,
        };
    State { x, k, ..START }
}

#[cfg(clock)]
unsafe extern "C" {
    fn time(_: *mut i64) -> i64;
}

static INSTANCES: AtomicU64 = AtomicU64::new(0);

/// The last x of any instance.
static SHARED: AtomicU64 = AtomicU64::new(0);

impl Instance {
    fn y(&self) -> f64 {
        let State {
            x,
            u,
            time,
            gear,
            on,
            ..
        } = self.state;
        x + match self.fault.as_str() {
            "late feedthrough" if time < 0.7 => 0.0,
            "feedthrough above 5" if u < 5.0 => 0.0,
            "gear acts" => 2.0 * u * f64::from(gear),
            "label acts" => 2.0 * u + self.hidden.label.count_bytes() as f64,
            "on acts" => 2.0 * u + f64::from(on),
            "NaN above 0.05" if u > 0.05 => f64::NAN,
            "root of u" => u.sqrt(),
            "divides by gear" => 2.0 * u + 1.0 / f64::from(gear),
            "ignores step beside a clock" => 2.0 * u + time,
            _ => 2.0 * u,
        }
    }

    fn rate(&self) -> f64 {
        let State { x, u, k, .. } = self.state;
        match (self.fault.as_str(), self.is_exchanged) {
            ("other decay in exchange", true) => u - 1.25 * k * x,
            ("other gain in exchange", true) => -u - k * x,
            _ => u - k * x,
        }
    }

    fn lose(&self, fault: &str, bytes: usize) {
        if self.fault == fault {
            std::mem::forget(vec![1_u8; bytes]);
        }
    }

    fn crash_if(&self, fault: &str) {
        if self.fault == fault {
            eprintln!("last words");
            std::process::abort();
        }
    }

    unsafe fn log(&self, status: i32, category: Text, text: &CStr) -> i32 {
        let Callbacks {
            logger,
            environment,
            ..
        } = self.callbacks;
        logger(
            environment,
            c"specimen".as_ptr(),
            status,
            category,
            c"%s".as_ptr(),
            text.as_ptr(),
        );
        status
    }

    unsafe fn refuse_if(&self, fault: &str) -> i32 {
        match self.fault == fault {
            true => self.log(ERROR, c"error".as_ptr(), c"refused <&> \x1b[2J"),
            false => OK,
        }
    }
}

macro_rules! export {
    ($($(#[$condition:meta])? fn $name:ident($($argument:tt)*) $(-> $result:ty)? $body:block)*) => {$(
        $(#[$condition])?
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name($($argument)*) $(-> $result)? $body
    )*};
}

macro_rules! export_doing_nothing {
    ($($name:ident)*) => { export! { $(fn $name() -> i32 { OK })* } };
}

export_doing_nothing! {
    fmi2SetupExperiment
    fmi2GetStatus fmi2GetRealStatus fmi2GetIntegerStatus fmi2GetStringStatus
}

export! {
    #[cfg(not(incomplete))]
    fn fmi2CancelStep() -> i32 { ERROR }

    fn fmi2GetVersion() -> Text { c"2.0".as_ptr() }

    fn fmi2GetTypesPlatform() -> Text { c"default".as_ptr() }

    fn fmi2Instantiate(_: Text, kind: i32, guid: Text, _: Text, callbacks: &Callbacks) -> *mut Instance {
        let Some(fault) = CStr::from_ptr(guid).to_str().unwrap().strip_prefix("fault:") else {
            return null_mut();
        };
        let instance = Instance { fault: fault.into(), callbacks: *callbacks, is_exchanged: kind == 0, state: start(fault), mode: "", hidden: Hidden::default() };
        instance.lose("instance leaks", 1 << 20);
        instance.lose("instance leaks a little", 100);
        Box::into_raw(Box::new(instance))
    }

    fn fmi2FreeInstance(instance: Box<Instance>) {
        instance.crash_if("crash in free");
        INSTANCES.fetch_add(1, Relaxed);
    }

    fn fmi2SetDebugLogging(instance: &Instance, _: i32, count: usize) -> i32 {
        instance.crash_if("crash in logging");
        if count > 0 { instance.refuse_if("refuses its category") } else { OK }
    }

    fn fmi2EnterInitializationMode(instance: &mut Instance) -> i32 {
        instance.mode = "initialization";
        OK
    }

    fn fmi2Terminate(instance: &mut Instance) -> i32 {
        instance.mode = "terminated";
        OK
    }

    fn fmi2ExitInitializationMode(instance: &mut Instance) -> i32 {
        instance.mode = "event";
        SHARED.store(instance.state.x.to_bits(), Relaxed);
        match instance.fault.as_str() {
            "null category" => instance.log(OK, null(), c"hello"),
            _ => instance.refuse_if("refuses to start"),
        }
    }

    fn fmi2Reset(instance: &mut Instance) -> i32 {
        instance.crash_if("crash in reset");
        instance.hidden = Hidden::default();
        let State { x, k, .. } = instance.state;
        instance.state = match instance.fault.as_str() {
            "reset keeps a state" => State { x, ..START },
            "reset keeps a parameter" => State { k, ..START },
            fault => start(fault),
        };
        OK
    }

    fn fmi2GetReal(instance: &Instance, references: *const u32, count: usize, values: *mut f64) -> i32 {
        if instance.fault.strip_prefix("no reading in ") == Some(instance.mode) {
            return ERROR;
        }
        let State { x, u, k, .. } = instance.state;
        for index in 0..count {
            match [u, instance.y(), k, x, instance.rate()].get(*references.add(index) as usize) {
                Some(&value) => *values.add(index) = value,
                None => return ERROR,
            }
        }
        OK
    }

    fn fmi2SetReal(instance: &mut Instance, references: *const u32, count: usize, values: *const f64) -> i32 {
        for index in 0..count {
            match *references.add(index) {
                0 if instance.fault == "refuses u below 0" && *values.add(index) < 0.0 => return ERROR,
                0 => instance.state.u = *values.add(index),
                2 => instance.state.k = *values.add(index),
                _ => return ERROR,
            }
        }
        OK
    }

    fn fmi2GetInteger(instance: &Instance, _: &u32, _: usize, gear: &mut i32) -> i32 {
        *gear = instance.state.gear;
        OK
    }

    fn fmi2SetInteger(instance: &mut Instance, _: &u32, _: usize, gear: &i32) -> i32 {
        instance.state.gear = *gear;
        if *gear < 0 { instance.crash_if("crash below gear 0") }
        OK
    }

    fn fmi2GetBoolean(instance: &Instance, _: &u32, _: usize, on: &mut i32) -> i32 {
        *on = instance.state.on;
        OK
    }

    fn fmi2SetBoolean(instance: &mut Instance, _: &u32, _: usize, on: &i32) -> i32 {
        instance.state.on = *on;
        OK
    }

    fn fmi2GetString(instance: &Instance, _: &u32, _: usize, label: &mut Text) -> i32 {
        *label = instance.hidden.label.as_ptr();
        OK
    }

    fn fmi2SetString(instance: &mut Instance, _: &u32, _: usize, label: &Text) -> i32 {
        instance.hidden.label = CStr::from_ptr(*label).into();
        OK
    }

    fn fmi2DoStep(instance: &mut Instance, time: f64, mut step: f64, is_final: i32) -> i32 {
        instance.crash_if("crash in step");
        instance.lose("step leaks", 8);
        instance.lose("step leaks much", 1024);
        let (state, hidden) = (&mut instance.state, &mut instance.hidden);
        let length = step;
        match instance.fault.as_str() {
            "hang" => loop { std::thread::park() },
            "slow" => std::thread::sleep(std::time::Duration::from_millis(30)),
            "exit" => std::process::exit(0),
            "prints" => println!("a step at {time}"),
            "ends early" if time > 0.5 => return DISCARD,
            "late NaN" if time > 0.9 => state.x = f64::NAN,
            "late NaN once moved" if time > 0.9 && state.u != 0.0 => state.x = f64::NAN,
            "late chance" if time > 0.9 => state.x += 1e-6 * f64::from(std::process::id()),
            "fixed step" if step != 0.01 => return ERROR,
            "global state" => state.x = f64::from_bits(SHARED.load(Relaxed)),
            "ignores slopes" => state.slope = 0.0,
            "ignores step" | "ignores step beside a clock" => step = 0.01,
            "cuts long steps" => step = step.min(0.01),
            "drops short steps" if step < 0.01 => step = 0.0,
            "keeps its first step" => step = *hidden.first_step.get_or_insert(step),
            "unsaved latch" => hidden.has_latched |= time > 0.95,
            "keeps its history" => hidden.history.push(state.x),
            "keeps its history for a rollback" if is_final == 0 => hidden.history.push(state.x),
            "fills a buffer" if hidden.history.len() < 30 => hidden.history.push(state.x),
            _ => {}
        }
        // A model that mistakes its step mistakes its own time too.
        state.time = if step == length || instance.fault.ends_with("a clock") { time + length } else { state.time + step };
        let push = state.u + state.slope * step / 2.0 + f64::from(hidden.has_latched);
        state.x += step * (push - state.k * state.x);
        if state.events == 0 && state.time > KICK_TIME {
            (state.x, state.events) = (state.x + 1.0, 1);
        }
        SHARED.store(state.x.to_bits(), Relaxed);
        OK
    }

    fn fmi2GetBooleanStatus(_: &Instance, _: i32, has_ended: *mut i32) -> i32 {
        *has_ended = 1;
        OK
    }

    fn fmi2GetFMUstate(instance: &mut Instance, state: &mut *mut State) -> i32 {
        if instance.fault == "one saved state" {
            *state = instance.hidden.slot.insert(instance.state);
        } else if state.is_null() || instance.fault == "overwriting leaks" {
            *state = Box::into_raw(Box::new(instance.state));
        } else if instance.fault != "keeps the earlier state" {
            **state = instance.state;
        }
        instance.hidden.slot = Some(instance.state);
        OK
    }

    fn fmi2SetFMUstate(instance: &mut Instance, state: *const State) -> i32 {
        let (x, hidden) = (instance.state.x, &mut instance.hidden);
        hidden.rollbacks += 1;
        instance.state = match instance.fault.as_str() {
            "restores nothing" => instance.state,
            "restores the last saved" => hidden.slot.unwrap_or(*state),
            "restores no x late" if (*state).time > 0.9 => State { x, ..*state },
            "tires of rollbacks" if hidden.rollbacks > 500 => State { x, ..*state },
            _ => *state,
        };
        OK
    }

    fn fmi2FreeFMUstate(instance: &Instance, state: &mut *mut State) -> i32 {
        if instance.fault != "one saved state" {
            drop(Box::from_raw(*state));
        }
        *state = null_mut();
        OK
    }

    fn fmi2SerializedFMUstateSize(_: &Instance, _: &State, size: *mut usize) -> i32 {
        *size = size_of::<State>();
        OK
    }

    fn fmi2SerializeFMUstate(instance: &Instance, state: &State, bytes: *mut State) -> i32 {
        let x = if instance.fault == "serialises too little" { START.x } else { state.x };
        bytes.write_unaligned(State { x, ..*state });
        OK
    }

    fn fmi2DeSerializeFMUstate(_: &Instance, bytes: *const State, _: usize, state: *mut *mut State) -> i32 {
        *state = Box::into_raw(Box::new(bytes.read_unaligned()));
        OK
    }

    fn fmi2SetRealInputDerivatives(instance: &mut Instance, _: &u32, _: usize, _: &i32, slope: &f64) -> i32 {
        instance.state.slope = *slope;
        instance.refuse_if("refuses slopes")
    }

    fn fmi2GetRealOutputDerivatives(instance: &Instance, _: &u32, _: usize, _: &i32, rate: *mut f64) -> i32 {
        let State { x, u, slope, k, .. } = instance.state;
        *rate = u - k * x + 2.0 * slope;
        instance.refuse_if("refuses rates")
    }

    fn fmi2GetDirectionalDerivative(
        instance: &Instance, unknowns: *const u32, rows: usize, knowns: *const u32, columns: usize,
        seeds: *const f64, changes: *mut f64,
    ) -> i32 {
        let fault = instance.fault.as_str();
        let partial = |unknown, known| match (unknown, known) {
            (1, 0) if fault != "wrong partial" => 2.0,
            (4, 3) if fault != "wrong state partial" || instance.mode != "continuous" => -instance.state.k,
            _ => 1.0,
        };
        for row in 0..rows {
            let unknown = *unknowns.add(if fault == "first unknown only" { 0 } else { row });
            let seed = |column| if fault == "ignores the seed" { 1.0 } else { *seeds.add(column) };
            let terms = (0..columns).map(|column| seed(column) * partial(unknown, *knowns.add(column)));
            *changes.add(row) = match fault {
                "last seed only" => terms.fold(0.0, |_, term| term),
                "adds to the buffer" => *changes.add(row) + terms.sum::<f64>(),
                _ => terms.sum(),
            };
        }
        OK
    }
}

// Model Exchange, which refuses an importer that breaks the state machine or misses an event.
#[cfg(not(incomplete))]
export! {
    fn fmi2EnterEventMode(instance: &mut Instance) -> i32 {
        instance.mode = "event";
        OK
    }

    fn fmi2NewDiscreteStates(instance: &mut Instance, info: &mut EventInfo) -> i32 {
        let State { x, time, events, .. } = instance.state;
        let is_due = [time == KICK_TIME, x <= LEVEL, time > LATE, false][events];
        let is_kick = is_due && events == 0;
        let fault = instance.fault.as_str();
        let is_late = is_due && events == 1 && x < LEVEL - 1e-6 && fault != "stiff";
        if instance.mode != "event" || is_late {
            return ERROR;
        }
        if is_due {
            instance.crash_if(["crash in time event", "crash in state event", "crash in step event"][events]);
            instance.state.events += 1;
            instance.state.x += f64::from(is_kick);
        }
        if fault == "chatters" && events >= 2 {
            instance.state.x = LEVEL + 1e-13;
        }
        *info = EventInfo {
            needs_iteration: (is_due || fault == "endless event").into(),
            ends: (fault == "ends early" && events == 2).into(),
            nominals_changed: 0,
            states_changed: (is_kick && fault != "silent jump" || fault == "chatters").into(),
            has_next_time: (events == 0 || fault == "stale event time").into(),
            next_time: KICK_TIME,
        };
        OK
    }

    fn fmi2EnterContinuousTimeMode(instance: &mut Instance) -> i32 {
        instance.mode = "continuous";
        OK
    }

    fn fmi2CompletedIntegratorStep(instance: &Instance, _: i32, wants_event: &mut i32) -> i32 {
        instance.lose("step leaks", 8);
        *wants_event = (instance.state.events == 2 && instance.state.time > LATE).into();
        OK
    }

    fn fmi2SetTime(instance: &mut Instance, time: f64) -> i32 {
        instance.state.time = time;
        let is_past_event = instance.state.events == 0 && time > KICK_TIME;
        if instance.mode != "continuous" || is_past_event { ERROR } else { OK }
    }

    fn fmi2SetContinuousStates(instance: &mut Instance, x: &f64) -> i32 {
        instance.state.x = *x;
        if instance.mode == "continuous" { OK } else { ERROR }
    }

    fn fmi2GetContinuousStates(instance: &Instance, x: &mut f64) -> i32 {
        *x = instance.state.x;
        OK
    }

    fn fmi2GetDerivatives(instance: &Instance, rate: &mut f64) -> i32 {
        static CALLS: AtomicU64 = AtomicU64::new(0);
        let State { x, u, k, time, .. } = instance.state;
        *rate = match instance.fault.as_str() {
            "late NaN rate" if time > 0.9 => f64::NAN,
            "other rate" => u - 2.0 * k * x,
            "drifting rate" => u - k * x + 1e-6 * CALLS.fetch_add(1, Relaxed) as f64,
            "stiff" if x < -1e-3 => return DISCARD,
            _ => instance.rate(),
        };
        instance.refuse_if("refuses derivatives")
    }

    fn fmi2GetEventIndicators(instance: &Instance, indicator: &mut f64) -> i32 {
        *indicator = instance.state.x - LEVEL;
        OK
    }

    fn fmi2GetNominalsOfContinuousStates(instance: &Instance, nominal: &mut f64) -> i32 {
        *nominal = f64::from(instance.fault != "zero nominal");
        OK
    }
}

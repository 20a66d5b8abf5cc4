//! What Model Exchange's functions report (section 3.2.2).

use std::ffi::c_int;

/// `fmi2EventInfo`.
#[repr(C)]
#[derive(Default)]
pub(super) struct EventInfo {
    new_discrete_states_needed: c_int,
    terminate_simulation: c_int,
    nominals_changed: c_int,
    values_changed: c_int,
    next_event_time_defined: c_int,
    next_event_time: f64,
}

/// After one iteration of an event.
pub struct Event {
    pub needs_iteration: bool,
    pub wants_end: bool,
    pub states_changed: bool,
    pub next_time: Option<f64>,
}

impl From<EventInfo> for Event {
    fn from(info: EventInfo) -> Self {
        Self {
            needs_iteration: info.new_discrete_states_needed != 0,
            wants_end: info.terminate_simulation != 0,
            states_changed: info.values_changed != 0,
            next_time: (info.next_event_time_defined != 0).then_some(info.next_event_time),
        }
    }
}

/// After a step of the integrator.
pub struct StepRequests {
    pub wants_event: bool,
    pub wants_end: bool,
}

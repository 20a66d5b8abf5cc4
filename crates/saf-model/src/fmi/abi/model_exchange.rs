//! The functions that only Model Exchange uses.

use super::life_cycle::enter;
use super::{Boolean, Component, Status, array, array_mut, guard, result};
use crate::fmi::instance::{Mode, call};

/// The next event time when there is none. OpenModelica reads it even then.
const NEVER: f64 = 1e37;

/// `fmi2EventInfo`.
#[repr(C)]
struct EventInfo {
    new_discrete_states_needed: Boolean,
    terminate_simulation: Boolean,
    nominals_changed: Boolean,
    states_changed: Boolean,
    next_event_time_defined: Boolean,
    next_event_time: f64,
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2EnterEventMode(component: *mut Component) -> Status {
    unsafe { enter(component, &call::ENTER_EVENT_MODE, Mode::Event) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2EnterContinuousTimeMode(component: *mut Component) -> Status {
    unsafe { enter(component, &call::ENTER_CONTINUOUS_MODE, Mode::Continuous) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2NewDiscreteStates(
    component: *mut Component,
    info: *mut EventInfo,
) -> Status {
    unsafe {
        guard(component, &call::NEW_DISCRETE_STATES, |instance| {
            let info = result(info)?;
            let event = instance.new_discrete_states()?;
            *info = EventInfo {
                new_discrete_states_needed: 0,
                terminate_simulation: 0,
                nominals_changed: 0,
                states_changed: event.states_changed.into(),
                next_event_time_defined: event.next_time.is_some().into(),
                next_event_time: event.next_time.unwrap_or(NEVER),
            };
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2CompletedIntegratorStep(
    component: *mut Component,
    _no_earlier_state_will_be_set: Boolean,
    enter_event_mode: *mut Boolean,
    terminate_simulation: *mut Boolean,
) -> Status {
    unsafe {
        guard(component, &call::COMPLETED_STEP, |instance| {
            *result(terminate_simulation)? = 0;
            *result(enter_event_mode)? = instance.complete_step()?.into();
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SetTime(component: *mut Component, time: f64) -> Status {
    unsafe {
        guard(component, &call::SET_TIME, |instance| {
            instance.set_time(time)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SetContinuousStates(
    component: *mut Component,
    states: *const f64,
    count: usize,
) -> Status {
    unsafe {
        guard(component, &call::SET_STATES, |instance| {
            instance.set_states(array(states, count)?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetContinuousStates(
    component: *mut Component,
    states: *mut f64,
    count: usize,
) -> Status {
    unsafe {
        guard(component, &call::GET_STATES, |instance| {
            instance.get_states(array_mut(states, count)?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetDerivatives(
    component: *mut Component,
    derivatives: *mut f64,
    count: usize,
) -> Status {
    unsafe {
        guard(component, &call::GET_DERIVATIVES, |instance| {
            instance.get_derivatives(array_mut(derivatives, count)?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetEventIndicators(
    component: *mut Component,
    indicators: *mut f64,
    count: usize,
) -> Status {
    unsafe {
        guard(component, &call::GET_INDICATORS, |instance| {
            instance.get_indicators(array_mut(indicators, count)?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetNominalsOfContinuousStates(
    component: *mut Component,
    nominals: *mut f64,
    count: usize,
) -> Status {
    unsafe {
        guard(component, &call::GET_NOMINALS, |instance| {
            instance.get_nominals(array_mut(nominals, count)?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetDirectionalDerivative(
    component: *mut Component,
    unknowns: *const u32,
    unknown_count: usize,
    knowns: *const u32,
    known_count: usize,
    direction: *const f64,
    derivatives: *mut f64,
) -> Status {
    unsafe {
        guard(component, &call::DIRECTIONAL, |instance| {
            instance.directional_derivative(
                array(unknowns, unknown_count)?,
                array(knowns, known_count)?,
                array(direction, known_count)?,
                array_mut(derivatives, unknown_count)?,
            )
        })
    }
}

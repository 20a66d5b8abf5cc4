//! The functions that only co-simulation has.

use std::ffi::{c_char, c_int};

use super::{Boolean, Component, Status, array, guard, result, shield};
use crate::fmi::instance::{Call, call};

// The values of `fmi2StatusKind` that have a meaning when steps are never asynchronous.
const LAST_SUCCESSFUL_TIME: c_int = 2;
const TERMINATED: c_int = 3;

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2DoStep(
    component: *mut Component,
    point: f64,
    size: f64,
    _no_earlier_state_will_be_set: Boolean,
) -> Status {
    match unsafe { component.as_mut() } {
        Some(component) if component.instance.is_usual_step(point, size) => {
            shield(component, &call::DO_STEP, |it| {
                it.instance.take_step(point + size)
            })
        }
        _ => unsafe { do_any_step(component, point, size) },
    }
}

#[cold]
#[inline(never)]
unsafe extern "C" fn do_any_step(component: *mut Component, point: f64, size: f64) -> Status {
    unsafe {
        guard(component, &call::DO_STEP, |instance| {
            instance.do_step(point, size)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SetRealInputDerivatives(
    component: *mut Component,
    references: *const u32,
    count: usize,
    orders: *const c_int,
    values: *const f64,
) -> Status {
    unsafe {
        guard(component, &call::SET_INPUT_DERIVATIVES, |instance| {
            let (orders, values) = (array(orders, count)?, array(values, count)?);
            instance.set_input_derivatives(array(references, count)?, orders, values)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetRealOutputDerivatives(
    component: *mut Component,
    _references: *const u32,
    count: usize,
    _orders: *const c_int,
    _values: *mut f64,
) -> Status {
    unsafe {
        guard(component, &call::OUTPUT_DERIVATIVES, |_| match count {
            0 => Ok(()),
            _ => Err("the FMU gives no output derivatives: maxOutputDerivativeOrder is 0".into()),
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2CancelStep(component: *mut Component) -> Status {
    unsafe {
        guard(component, &call::CANCEL_STEP, |_| {
            Err("there is no step to cancel: fmi2DoStep always runs to its end".into())
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetStatus(
    component: *mut Component,
    _kind: c_int,
    value: *mut c_int,
) -> Status {
    unsafe { give_status(component, &call::GET_STATUS, value, |_| None) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetRealStatus(
    component: *mut Component,
    kind: c_int,
    value: *mut f64,
) -> Status {
    unsafe {
        give_status(component, &call::GET_REAL_STATUS, value, |time| {
            (kind == LAST_SUCCESSFUL_TIME).then_some(time)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetIntegerStatus(
    component: *mut Component,
    _kind: c_int,
    value: *mut c_int,
) -> Status {
    unsafe { give_status(component, &call::GET_INTEGER_STATUS, value, |_| None) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetBooleanStatus(
    component: *mut Component,
    kind: c_int,
    value: *mut Boolean,
) -> Status {
    unsafe {
        give_status(component, &call::GET_BOOLEAN_STATUS, value, |_| {
            (kind == TERMINATED).then_some(0)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetStringStatus(
    component: *mut Component,
    _kind: c_int,
    value: *mut *const c_char,
) -> Status {
    unsafe { give_status(component, &call::GET_STRING_STATUS, value, |_| None) }
}

/// `status` is given the instance's time. The standard wants fmi2Discard when it has no answer.
unsafe fn give_status<T>(
    component: *mut Component,
    call: &Call,
    value: *mut T,
    status: impl FnOnce(f64) -> Option<T>,
) -> Status {
    let mut is_known = false;
    let outcome = unsafe {
        guard(component, call, |instance| {
            let slot = result(value)?;
            is_known = status(instance.time()).map(|known| *slot = known).is_some();
            Ok(())
        })
    };
    match outcome {
        Status::Ok if !is_known => Status::Discard,
        _ => outcome,
    }
}

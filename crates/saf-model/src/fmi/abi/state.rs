//! Getting, setting and storing an instance's state. An `fmi2FMUstate` is a boxed [`Snapshot`].

use std::ptr::null_mut;

use super::{Component, Status, array, array_mut, guard, result};
use crate::fmi::Outcome;
use crate::fmi::instance::{Snapshot, call};

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetFMUstate(
    component: *mut Component,
    state: *mut *mut Snapshot,
) -> Status {
    unsafe {
        guard(component, &call::GET_STATE, |instance| {
            let state = result(state)?;
            match state.as_mut() {
                Some(earlier) => *earlier = instance.snapshot(),
                None => *state = Box::into_raw(Box::new(instance.snapshot())),
            }
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SetFMUstate(component: *mut Component, state: *const Snapshot) -> Status {
    unsafe {
        guard(component, &call::SET_STATE, |instance| {
            instance.restore(snapshot(state)?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2FreeFMUstate(
    component: *mut Component,
    state: *mut *mut Snapshot,
) -> Status {
    unsafe {
        guard(component, &call::FREE_STATE, |_| {
            if let Some(state) = state.as_mut().filter(|state| !state.is_null()) {
                drop(Box::from_raw(std::mem::replace(state, null_mut())));
            }
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SerializedFMUstateSize(
    component: *mut Component,
    state: *const Snapshot,
    size: *mut usize,
) -> Status {
    unsafe {
        guard(component, &call::STATE_SIZE, |_| {
            *result(size)? = snapshot(state)?.serialize()?.len();
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SerializeFMUstate(
    component: *mut Component,
    state: *const Snapshot,
    buffer: *mut u8,
    size: usize,
) -> Status {
    unsafe {
        guard(component, &call::SERIALIZE_STATE, |_| {
            let bytes = snapshot(state)?.serialize()?;
            let needed = bytes.len();
            let room = array_mut(buffer, size)?.get_mut(..needed);
            room.ok_or_else(|| format!("the state needs {needed} bytes, not {size}"))?
                .copy_from_slice(&bytes);
            Ok(())
        })
    }
}

/// Always makes a new state: importers pass `state` uninitialised.
#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2DeSerializeFMUstate(
    component: *mut Component,
    bytes: *const u8,
    size: usize,
    state: *mut *mut Snapshot,
) -> Status {
    unsafe {
        guard(component, &call::DESERIALIZE_STATE, |instance| {
            let state = result(state)?;
            *state = Box::into_raw(Box::new(instance.deserialize(array(bytes, size)?)?));
            Ok(())
        })
    }
}

unsafe fn snapshot<'a>(state: *const Snapshot) -> Outcome<&'a Snapshot> {
    unsafe { state.as_ref() }.ok_or_else(|| "the state is a null pointer".into())
}

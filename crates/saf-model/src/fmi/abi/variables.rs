//! Getting and setting variables.

use std::ffi::{CStr, CString, c_char, c_int};
use std::slice::from_raw_parts;

use super::{Boolean, Component, Status, array, array_mut, guard, guard_component};
use crate::fmi::Outcome;
use crate::fmi::instance::call;

type Access<Values> = unsafe extern "C" fn(*mut Component, *const u32, usize, Values) -> Status;

/// For each count of Reals, up to all inputs of any model, a copy with its loops unrolled.
macro_rules! by_count {
    ($few:ident, $any:ident) => {
        [
            $any, $few::<1>, $few::<2>, $few::<3>, $few::<4>, $few::<5>, $few::<6>, $few::<7>,
            $few::<8>, $few::<9>, $few::<10>, $few::<11>, $few::<12>,
        ]
    };
}
static GETTERS: [Access<*mut f64>; 13] = by_count!(get_few_reals, get_any_reals);
static SETTERS: [Access<*const f64>; 13] = by_count!(set_few_reals, set_any_reals);

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetReal(
    component: *mut Component,
    references: *const u32,
    count: usize,
    values: *mut f64,
) -> Status {
    match GETTERS.get(count) {
        Some(get) => unsafe { get(component, references, count, values) },
        None => unsafe { get_any_reals(component, references, count, values) },
    }
}

unsafe extern "C" fn get_few_reals<const COUNT: usize>(
    component: *mut Component,
    references: *const u32,
    _: usize,
    values: *mut f64,
) -> Status {
    unsafe {
        if let Some(component) = component.as_ref()
            && !references.is_null()
            && let Some(values) = values.cast::<[f64; COUNT]>().as_mut()
            && let Some(found) = component
                .instance
                .get_few(from_raw_parts(references, COUNT))
        {
            *values = found;
            return Status::Ok;
        }
        get_any_reals(component, references, COUNT, values)
    }
}

/// Apart, so that the usual case saves no registers for it.
#[cold]
#[inline(never)]
unsafe extern "C" fn get_any_reals(
    component: *mut Component,
    references: *const u32,
    count: usize,
    values: *mut f64,
) -> Status {
    unsafe {
        guard(component, &call::GET_REAL, |instance| {
            instance.get_reals(array(references, count)?, array_mut(values, count)?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SetReal(
    component: *mut Component,
    references: *const u32,
    count: usize,
    values: *const f64,
) -> Status {
    match SETTERS.get(count) {
        Some(set) => unsafe { set(component, references, count, values) },
        None => unsafe { set_any_reals(component, references, count, values) },
    }
}

unsafe extern "C" fn set_few_reals<const COUNT: usize>(
    component: *mut Component,
    references: *const u32,
    _: usize,
    values: *const f64,
) -> Status {
    unsafe {
        if let Some(component) = component.as_mut()
            && !references.is_null()
            && let Some(&values) = values.cast::<[f64; COUNT]>().as_ref()
            && component
                .instance
                .set_few_inputs(from_raw_parts(references, COUNT), values)
        {
            return Status::Ok;
        }
        set_any_reals(component, references, COUNT, values)
    }
}

#[cold]
#[inline(never)]
unsafe extern "C" fn set_any_reals(
    component: *mut Component,
    references: *const u32,
    count: usize,
    values: *const f64,
) -> Status {
    unsafe {
        guard(component, &call::SET_REAL, |instance| {
            instance.set_reals(array(references, count)?, array(values, count)?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetInteger(
    component: *mut Component,
    references: *const u32,
    count: usize,
    values: *mut c_int,
) -> Status {
    unsafe {
        guard(component, &call::GET_INTEGER, |instance| {
            instance.get_integers(array(references, count)?, array_mut(values, count)?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SetInteger(
    component: *mut Component,
    references: *const u32,
    count: usize,
    values: *const c_int,
) -> Status {
    unsafe {
        guard(component, &call::SET_INTEGER, |instance| {
            instance.set_integers(array(references, count)?, array(values, count)?)
        })
    }
}

// No model has a Boolean, so these two accept only empty lists.

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetBoolean(
    component: *mut Component,
    references: *const u32,
    count: usize,
    _values: *mut Boolean,
) -> Status {
    unsafe {
        guard(component, &call::GET_BOOLEAN, |instance| {
            instance.check_references(array(references, count)?, "Boolean")
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SetBoolean(
    component: *mut Component,
    references: *const u32,
    count: usize,
    _values: *const Boolean,
) -> Status {
    unsafe {
        guard(component, &call::SET_BOOLEAN, |instance| {
            instance.check_references(array(references, count)?, "Boolean")
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2GetString(
    component: *mut Component,
    references: *const u32,
    count: usize,
    values: *mut *const c_char,
) -> Status {
    unsafe {
        guard_component(component, &call::GET_STRING, |component| {
            let (references, values) = (array(references, count)?, array_mut(values, count)?);
            let copy = |&reference| {
                CString::new(component.instance.text(reference)?).map_err(|e| e.to_string())
            };
            component.lent_texts = references.iter().map(copy).collect::<Outcome<_>>()?;
            for (slot, text) in values.iter_mut().zip(&component.lent_texts) {
                *slot = text.as_ptr();
            }
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SetString(
    component: *mut Component,
    references: *const u32,
    count: usize,
    values: *const *const c_char,
) -> Status {
    unsafe {
        guard(component, &call::SET_STRING, |instance| {
            let texts = texts(values, count)?.into_iter();
            let texts: Vec<_> = texts.map(CStr::to_string_lossy).collect();
            instance.set_texts(array(references, count)?, &texts)
        })
    }
}

pub(super) unsafe fn texts<'a>(
    first: *const *const c_char,
    count: usize,
) -> Outcome<Vec<&'a CStr>> {
    let text = |pointer: &*const c_char| match pointer.is_null() {
        true => Err("a string is a null pointer".into()),
        false => Ok(unsafe { CStr::from_ptr(*pointer) }),
    };
    unsafe { array(first, count) }?.iter().map(text).collect()
}

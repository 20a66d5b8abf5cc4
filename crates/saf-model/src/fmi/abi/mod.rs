//! The C functions of FMI 2.0. Each checks its pointers and hands over to an [`Instance`].
//!
//! # Safety
//!
//! All rest on the standard's contract: a component is null or came from `fmi2Instantiate` and is
//! not yet freed, one thread uses it at a time, and any other pointer is null or valid for the
//! length that comes with it.

#![allow(non_snake_case, reason = "the standard fixes the names")]

mod co_simulation;
mod life_cycle;
mod logger;
mod model_exchange;
mod process;
mod resources;
mod state;
mod status;
mod variables;

use std::any::Any;
use std::ffi::{CString, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub use life_cycle::instantiate;
pub use logger::Callbacks;
use logger::Logger;
use status::Status;

use super::instance::{Call, Instance};
use super::{Outcome, Refusal};

type Boolean = c_int;

/// What an `fmi2Component` points to.
#[repr(C)]
pub struct Component {
    instance: Instance<Logger>,
    /// The strings that `fmi2GetString` last lent to the importer.
    lent_texts: Vec<CString>,
}

/// Runs a call if the state machine allows it.
#[inline(always)]
unsafe fn guard_component(
    component: *mut Component,
    call: &Call,
    body: impl FnOnce(&mut Component) -> Outcome,
) -> Status {
    let Some(component) = (unsafe { component.as_mut() }) else {
        return Status::Error;
    };
    shield(component, call, |component| {
        component.instance.admit(call)?;
        body(component)
    })
}

/// A refusal or a panic becomes a logged error.
#[inline(always)]
fn shield(
    component: &mut Component,
    call: &Call,
    body: impl FnOnce(&mut Component) -> Outcome,
) -> Status {
    let outcome = catch_unwind(AssertUnwindSafe(|| match body(component) {
        Ok(()) => Status::Ok,
        Err(refusal) => report_refusal(&component.instance, call, refusal),
    }));
    outcome.unwrap_or_else(|panic| report_panic(&mut component.instance, call, panic))
}

#[inline(always)]
unsafe fn guard(
    component: *mut Component,
    call: &Call,
    body: impl FnOnce(&mut Instance<Logger>) -> Outcome,
) -> Status {
    unsafe { guard_component(component, call, |component| body(&mut component.instance)) }
}

#[cold]
#[inline(never)]
fn report_refusal(instance: &Instance<Logger>, call: &Call, refusal: Refusal) -> Status {
    instance.log.error(format_args!("{}: {refusal}", call.name));
    Status::Error
}

#[cold]
#[inline(never)]
fn report_panic(
    instance: &mut Instance<Logger>,
    call: &Call,
    panic: Box<dyn Any + Send>,
) -> Status {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    let cause = formatted.or(panic.downcast_ref::<&str>().copied());
    let refusal = instance.fail(format!(
        "internal error in saf-fmu ({}); please report it",
        cause.unwrap_or("no message")
    ));
    report_refusal(instance, call, refusal)
}

/// An array from the importer. An empty one may be null.
#[inline(always)]
unsafe fn array<'a, T>(first: *const T, length: usize) -> Outcome<&'a [T]> {
    match length {
        0 => Ok(&[]),
        _ if !is_array(first, length) => Err(bad_array(first.is_null())),
        _ => Ok(unsafe { std::slice::from_raw_parts(first, length) }),
    }
}

#[inline(always)]
unsafe fn array_mut<'a, T>(first: *mut T, length: usize) -> Outcome<&'a mut [T]> {
    match length {
        0 => Ok(&mut []),
        _ if !is_array(first, length) => Err(bad_array(first.is_null())),
        _ => Ok(unsafe { std::slice::from_raw_parts_mut(first, length) }),
    }
}

/// A negative count arrives as a huge one.
#[inline(always)]
fn is_array<T>(first: *const T, length: usize) -> bool {
    !first.is_null() && length <= i32::MAX as usize / size_of::<T>()
}

#[cold]
fn bad_array(is_null: bool) -> Refusal {
    match is_null {
        true => "an array is a null pointer, but its length is not 0".into(),
        false => "the length of an array is negative or far too large".into(),
    }
}

/// Where the importer wants a single result.
unsafe fn result<'a, T>(pointer: *mut T) -> Outcome<&'a mut T> {
    unsafe { pointer.as_mut() }.ok_or_else(|| "the pointer for the result is null".into())
}

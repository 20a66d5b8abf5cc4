//! A bad call gives fmi2Error and a logged reason, with logging off.

use std::ffi::CString;
use std::ptr::{null, null_mut};

use crate::integrator::System;
use crate::signals::{STEP, started};
use crate::support::c_api::{CO_SIMULATION, DISCARD, ERROR, OK, Status};
use crate::support::{Fmu, Instance, Log, call};
use crate::{FILTER_FMUS, FMUS};

#[track_caller]
pub fn assert_refused(instance: &Instance, status: Status, reason: &str) {
    let (name, messages) = (&instance.fmu.name, instance.messages());
    assert_eq!(status, ERROR, "{name}: expected {reason:?}");
    let [message] = &messages[..] else {
        panic!("{name}: expected {reason:?}, but the log has {messages:?}");
    };
    assert_eq!(message.status, ERROR);
    assert!(
        message.text.contains(reason),
        "{name}: expected {reason:?} in {message:?}"
    );
}

/// `refused!(it.fmi2DoStep(..), "reason")` for a raw call.
macro_rules! refused {
    ($instance:ident . $function:ident $arguments:tt, $reason:expr) => {
        assert_refused(&$instance, call!($instance.$function $arguments), $reason)
    };
}
pub(crate) use refused;

#[test]
fn unknown_references_and_wrong_types_are_refused() {
    for name in FMUS {
        let mut it = started(name);
        it.step(STEP);
        let output = it.fmu.with_causality("output").next().unwrap().reference;
        // 256 and more must not wrap around to a variable.
        for (reference, reason) in [
            (49, "unknown"),
            (256, "unknown"),
            (u32::MAX, "unknown"),
            (output, "type Real"),
        ] {
            if reference != output {
                refused!(it.fmi2GetReal(&reference, 1, &mut 0.0), reason);
                refused!(it.fmi2SetReal(&reference, 1, &0.0), reason);
                refused!(
                    it.fmi2SetRealInputDerivatives(&reference, 1, &1, &0.0),
                    reason
                );
            }
            refused!(it.fmi2GetInteger(&reference, 1, &mut 0), reason);
            refused!(it.fmi2SetInteger(&reference, 1, &0), reason);
            refused!(it.fmi2GetBoolean(&reference, 1, &mut 0), reason);
            refused!(it.fmi2SetBoolean(&reference, 1, &0), reason);
            refused!(it.fmi2GetString(&reference, 1, &mut null()), reason);
            refused!(it.fmi2SetString(&reference, 1, &c"".as_ptr()), reason);
        }
        refused!(it.fmi2SetReal(&output, 1, &0.0), "cannot be set");
        refused!(
            it.fmi2SetRealInputDerivatives(&output, 1, &1, &0.0),
            "no input"
        );
    }
}

#[test]
fn calls_in_the_wrong_state_are_refused() {
    for name in FMUS {
        let it = Instance::new(name);
        let output = it.fmu.with_causality("output").next().unwrap().reference;
        let too_early = "before fmi2EnterInitializationMode";
        refused!(it.fmi2DoStep(0.0, STEP, 1), too_early);
        refused!(it.fmi2ExitInitializationMode(), too_early);
        refused!(it.fmi2Terminate(), too_early);
        refused!(it.fmi2GetReal(&output, 1, &mut 0.0), too_early);

        it.check(call!(it.fmi2EnterInitializationMode()));
        refused!(it.fmi2DoStep(0.0, STEP, 1), "not allowed between");
        refused!(it.fmi2EnterInitializationMode(), "not allowed between");

        it.check(call!(it.fmi2ExitInitializationMode()));
        refused!(
            it.fmi2SetupExperiment(0, 0.0, 0.0, 0, 0.0),
            "after fmi2Exit"
        );
        refused!(it.fmi2ExitInitializationMode(), "after fmi2Exit");
        refused!(it.fmi2SetTime(1.0), "made for co-simulation");
        refused!(it.fmi2CancelStep(), "no step to cancel");

        it.check(call!(it.fmi2Terminate()));
        refused!(it.fmi2DoStep(0.0, STEP, 1), "after fmi2Terminate");
        refused!(it.fmi2SetReal(null(), 0, null()), "after fmi2Terminate");
        it.check(call!(it.fmi2GetReal(&output, 1, &mut 0.0)));
    }
}

#[test]
fn bad_model_exchange_calls_are_refused() {
    for name in FILTER_FMUS {
        let system = System::start(&[name], &[]);
        let (it, count) = (&system.parts[0].instance, system.parts[0].states.len());
        let mut values = [f64::NAN; 32];
        refused!(it.fmi2DoStep(0.0, STEP, 1), "made for Model Exchange");
        refused!(
            it.fmi2NewDiscreteStates(null_mut()),
            "in continuous-time mode"
        );
        refused!(it.fmi2SetTime(f64::NAN), "the time is NaN");
        refused!(
            it.fmi2GetDerivatives(values.as_mut_ptr(), count + 1),
            "continuous states"
        );
        refused!(
            it.fmi2GetEventIndicators(values.as_mut_ptr(), 32),
            "event indicators"
        );
        refused!(
            it.fmi2CompletedIntegratorStep(1, null_mut(), &mut 0),
            "null"
        );
        if count > 0 {
            refused!(
                it.fmi2SetContinuousStates(values.as_ptr(), count),
                "cannot be NaN"
            );
            refused!(it.fmi2GetContinuousStates(null_mut(), count), "null");
        }
        it.check(call!(it.fmi2EnterEventMode()));
        refused!(it.fmi2NewDiscreteStates(null_mut()), "null");
    }
}

#[test]
fn null_pointers_are_refused() {
    for name in FMUS {
        let it = started(name);
        refused!(it.fmi2GetReal(null(), 1, &mut 0.0), "null");
        refused!(it.fmi2GetReal(&0, 1, null_mut()), "null");
        refused!(it.fmi2SetReal(null(), 1, &0.0), "null");
        refused!(it.fmi2SetReal(&0, 1, null()), "null");
        refused!(it.fmi2SetReal(&0, usize::MAX, &0.0), "length");
        refused!(it.fmi2GetInteger(&0, 1, null_mut()), "null");
        refused!(it.fmi2SetInteger(&0, 1, null()), "null");
        refused!(it.fmi2GetString(&0, 1, null_mut()), "null");
        refused!(it.fmi2SetString(&0, 1, &null()), "null");
        refused!(it.fmi2SetDebugLogging(1, 1, null()), "null");
        refused!(it.fmi2SetRealInputDerivatives(&0, 1, null(), &0.0), "null");
        refused!(it.fmi2GetRealStatus(2, null_mut()), "null");
        refused!(it.fmi2GetFMUstate(null_mut()), "null");
        refused!(it.fmi2SetFMUstate(null_mut()), "null");
        refused!(it.fmi2SerializedFMUstateSize(null_mut(), &mut 0), "null");
        refused!(it.fmi2SerializeFMUstate(null_mut(), &mut 0, 1), "null");
        refused!(
            it.fmi2DeSerializeFMUstate(null(), 100, &mut null_mut()),
            "null"
        );
        // Empty lists often come as null.
        it.check(call!(it.fmi2GetReal(null(), 0, null_mut())));
        it.check(call!(it.fmi2SetBoolean(null(), 0, null())));
        unsafe {
            assert_eq!((it.api.fmi2DoStep)(null_mut(), 0.0, STEP, 1), ERROR);
            assert_eq!((it.api.fmi2GetReal)(null_mut(), &0, 1, &mut 0.0), ERROR);
            (it.api.fmi2FreeInstance)(null_mut());
        }
    }
}

#[test]
fn instantiation_says_what_is_wrong() {
    let (fmu, log) = (Fmu::get("Mains"), Log::default());
    let guid = CString::new(&*fmu.guid).unwrap();
    let (name, guid, create) = (c"mains".as_ptr(), guid.as_ptr(), fmu.api.fmi2Instantiate);
    for (name, kind, guid, reason) in [
        (null(), CO_SIMULATION, guid, "name is a null"),
        (name, CO_SIMULATION, null(), "GUID is a null"),
        (name, CO_SIMULATION, c"{0}".as_ptr(), "different builds"),
        (name, 7, guid, "type is 7"),
    ] {
        assert!(unsafe { create(name, kind, guid, null(), &log.callbacks(), 0, 0) }.is_null());
        assert!(log.take()[0].text.contains(reason), "{reason}");
    }
    assert!(unsafe { create(name, CO_SIMULATION, guid, null(), null(), 0, 0) }.is_null());

    let mut no_logger = log.callbacks();
    no_logger.logger = null();
    unsafe {
        let component = create(name, CO_SIMULATION, guid, null(), &no_logger, 0, 1);
        assert_eq!((fmu.api.fmi2Terminate)(component), ERROR);
        assert_eq!((fmu.api.fmi2EnterInitializationMode)(component), OK);
        (fmu.api.fmi2FreeInstance)(component);
    }
}

#[test]
fn status_queries_answer_or_discard() {
    let mut it = started("Mains");
    it.step(STEP);
    let (mut time, mut terminated) = (0.0, 1);
    it.check(call!(it.fmi2GetRealStatus(2, &mut time)));
    it.check(call!(it.fmi2GetBooleanStatus(3, &mut terminated)));
    assert_eq!((time, terminated), (STEP, 0));
    assert_eq!(call!(it.fmi2GetStatus(0, &mut 0)), DISCARD);
    assert_eq!(call!(it.fmi2GetIntegerStatus(0, &mut 0)), DISCARD);
    assert_eq!(call!(it.fmi2GetStringStatus(1, &mut null())), DISCARD);
}

//! A bad call gives fmi2Error and a logged reason, with logging off.

use std::ffi::CString;
use std::ptr::{null, null_mut};

use crate::integrator::System;
use crate::signals::{STEP, run, start, started};
use crate::support::c_api::{CO_SIMULATION, DISCARD, ERROR, OK, Status, WARNING};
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

#[test]
fn a_negative_inductance_is_refused_with_its_range() {
    let mut filter = Instance::new("ShuntActiveFilter");
    let status = filter.try_set("inductance", -3.3e-3);
    assert_refused(
        &filter,
        status,
        "fmi2SetReal: inductance cannot be -0.0033; it must be from 1e-6 to 1 H",
    );
}

#[test]
fn every_bound_in_the_description_is_kept() {
    for name in FMUS {
        let mut it = Instance::new(name);
        for variable in &it.fmu.variables {
            let Some((min, max)) = variable.number("min").zip(variable.number("max")) else {
                continue;
            };
            let beyond = match &*variable.kind {
                "Integer" => [min - 1.0, max + 1.0],
                _ => [min.next_down(), max.next_up()],
            };
            for (inside, outside) in [min, max].into_iter().zip(beyond) {
                it.set(&variable.name, inside);
                let status = it.try_set(&variable.name, outside);
                assert_refused(&it, status, &variable.name);
                assert_eq!(it.get(&variable.name), inside);
            }
        }
    }
}

#[test]
fn values_that_are_not_finite_are_refused_and_change_nothing() {
    for name in FMUS {
        let [mut it, mut undisturbed] = [name; 2].map(started);
        for _ in 0..2 {
            let reals = it.fmu.variables.iter().filter(|each| each.kind == "Real");
            for variable in reals.filter(|each| each.number("start").is_some()) {
                for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
                    let status = it.try_set(&variable.name, value);
                    assert_refused(&it, status, &variable.name);
                }
            }
            assert!(run(&mut it, 50) == run(&mut undisturbed, 50), "{name}");
        }
    }
}

#[test]
fn a_list_with_one_bad_value_sets_none() {
    let mut plant = started("SafPlant");
    let references = plant.fmu.references(&["v_mains_*"]);
    for _ in 0..2 {
        refused!(
            plant.fmi2SetReal(references.as_ptr(), 3, [1.0, 2.0, f64::NAN].as_ptr()),
            "v_mains_c"
        );
        assert_eq!(plant.phases("v_mains"), [0.0; 3]);
        plant.step(STEP);
    }
}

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
fn a_failed_initialisation_needs_a_reset() {
    let mut filter = Instance::new("ShuntActiveFilter");
    filter.set_text("harmonics", "fifth");
    let status = filter.try_initialize();
    assert_refused(&filter, status, "harmonics");
    refused!(filter.fmi2DoStep(0.0, STEP, 1), "call fmi2Reset");
    filter.reset();
    start(&mut filter);
    assert!(run(&mut filter, 50) == run(&mut started("ShuntActiveFilter"), 50));
}

#[test]
fn a_result_that_overflows_is_an_error_until_a_state_is_restored() {
    let mut plant = started("SafPlant");
    let saved = plant.save();
    plant.set_phases("v_mains", [f64::MAX, f64::MIN, 0.0]);
    let (current, mut value) = (plant.fmu.variable("i_filter_a").reference, 7.0);
    let status = plant
        .try_step(STEP)
        .max(call!(plant.fmi2GetReal(&current, 1, &mut value)));
    assert_eq!((status, value), (ERROR, 7.0));
    assert!(plant.log().contains("finite"));
    refused!(plant.fmi2DoStep(STEP, STEP, 1), "after the model failed");
    plant.restore(&saved, 0.0);
    assert!(run(&mut plant, 50) == run(&mut started("SafPlant"), 50));
}

#[test]
fn a_step_too_long_logs_the_longest_usable_one_and_goes_on() {
    let mut filter = Instance::new("ShuntActiveFilter");
    filter.set_text("harmonics", "5,25");
    filter.initialize();
    for _ in 0..5 {
        filter.step(1e-3);
    }
    let messages = filter.messages();
    assert_eq!(messages.len(), 1, "{messages:?}");
    assert_eq!(messages[0].status, WARNING);
    assert!(messages[0].text.contains("longest usable step"));
}

#[test]
fn users_text_stays_text_in_the_log() {
    let mut load = Instance::new("HarmonicLoad");
    let status = load.try_set_text("spectrum", &"5".repeat(100_000));
    assert_refused(&load, status, "at most 65536 bytes");

    let category = CString::new(format!("%n%s#r1#\n{}", "µ".repeat(2000))).unwrap();
    assert_eq!(
        call!(load.fmi2SetDebugLogging(1, 1, &category.as_ptr())),
        ERROR
    );
    let message = load.messages().remove(0);
    assert_eq!(message.format, "%s");
    assert!(message.text.contains("%n%s##r1##") && !message.text.contains('\n'));
    assert!(message.text.len() < 1024);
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

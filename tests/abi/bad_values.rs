//! A value that cannot work is refused or warned of, with the reason in the log.

use std::ffi::CString;

use crate::FMUS;
use crate::bad_calls::{assert_refused, refused};
use crate::signals::{STEP, run, start, started};
use crate::support::c_api::{ERROR, WARNING};
use crate::support::{Instance, call};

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

//! Model Exchange gives what co-simulation gives.

use std::ffi::CString;
use std::ptr::null;

use crate::integrator::{System, set_where_present};
use crate::signals::{
    LOAD_ORDERS, MAINS_PERIOD, Ports, STEP, STEPS_PER_PERIOD, assert_compensated, phasor, signal,
};
use crate::support::c_api::{ERROR, MODEL_EXCHANGE};
use crate::support::{Fmu, Instance, Log, call};
use crate::{FILTER_FMUS, FMUS};

/// Mains periods until the filter is steady.
pub const SETTLING: usize = 12;

/// `measure` at the 10 µs points of the mains period that follows `periods` others.
pub fn sample(system: &mut System, periods: usize, measure: impl Fn(&System) -> f64) -> Vec<f64> {
    let at = |index| {
        system.advance_to(periods as f64 * MAINS_PERIOD + index as f64 * STEP);
        measure(system)
    };
    (0..STEPS_PER_PERIOD).map(at).collect()
}

pub fn mains_current(system: &System) -> f64 {
    system.get("i_filter_a") + signal("i_load_a", system.time)
}

/// The same samples of an output, from co-simulation.
fn co_simulate(name: &str, parameters: &[(&str, f64)], periods: usize, output: &str) -> Vec<f64> {
    let mut instance = Instance::new(name);
    set_where_present(&mut instance, parameters);
    instance.initialize();
    let mut ports = Ports::of(instance.fmu);
    let step = |_| {
        let value = instance.get(output);
        ports.step(&mut instance, STEP);
        value
    };
    let mut samples: Vec<_> = (0..(periods + 1) * STEPS_PER_PERIOD).map(step).collect();
    samples.split_off(periods * STEPS_PER_PERIOD)
}

fn assert_filters_agree(parameters: &[(&str, f64)]) {
    let stepped = co_simulate("ShuntActiveFilter", parameters, SETTLING, "i_filter_a");
    let mut system = System::start(&["ShuntActiveFilter"], parameters);
    let integrated = sample(&mut system, SETTLING, |it| it.get("i_filter_a"));
    for order in LOAD_ORDERS {
        let [stepped, integrated] = [&stepped, &integrated].map(|it| phasor(it, order));
        let difference = (stepped - integrated).norm() / stepped.norm();
        println!("{parameters:?}, order {order}: {difference:.1e}");
        assert!(
            stepped.norm() > 9.0 && difference < 1e-3,
            "order {order}: {stepped} and {integrated}"
        );
    }
}

#[test]
fn the_averaged_filter_agrees_within_a_thousandth() {
    assert_filters_agree(&[]);
}

#[test]
fn the_switched_filter_agrees_within_a_thousandth() {
    assert_filters_agree(&[("switching", 1.0)]);
    assert_filters_agree(&[("switching", 1.0), ("sample_rate", 7000.0)]);
}

#[test]
fn the_parts_close_the_loop_together() {
    let wirings: [&[&str]; 2] = [
        &["SafPlant", "SafController"],
        &["SafPlant", "SafCurrentController", "SafVoltageController"],
    ];
    for (names, switching) in wirings.into_iter().zip([1.0, 0.0]) {
        let mut system = System::start(names, &[("switching", switching)]);
        assert_compensated(&sample(&mut system, SETTLING, mains_current));
        // The rms of 700 and 900 V.
        assert!((system.get("v_dc") - 806.2).abs() < 2.0, "{names:?}");
    }
}

#[test]
fn a_precharge_through_the_diodes_agrees() {
    let parameters = [
        ("v_dc_start", 0.0),
        ("precharge_resistance", 10.0),
        ("enabled", 0.0),
    ];
    let stepped = co_simulate("ShuntActiveFilter", &parameters, 4, "v_dc");
    let mut system = System::start(&["ShuntActiveFilter"], &parameters);
    let integrated = sample(&mut system, 4, |it| it.get("v_dc"));
    for (stepped, integrated) in stepped.into_iter().zip(integrated) {
        assert!(
            stepped > 200.0 && (integrated / stepped - 1.0).abs() < 1e-3,
            "{stepped}, {integrated}"
        );
    }
}

#[test]
fn a_restored_state_continues_bit_for_bit() {
    for name in FILTER_FMUS {
        let mut system = System::start(&[name], &[("switching", 1.0)]);
        system.advance_to(0.031_234);
        let mut copy = Instance::model_exchange(name);
        copy.restore(&system.parts[0].instance.save(), system.time);
        let mut restored = System::of(vec![copy], system.time);
        for each in [&mut system, &mut restored] {
            each.handle_event();
            each.advance_to(0.035);
        }
        let [first, second] = [system, restored].map(|it| it.parts[0].instance.save());
        assert!(first == second, "{name}");
    }
}

#[test]
fn an_importer_that_misses_a_time_event_is_told_to_handle_it() {
    let system = System::start(&["SafVoltageController"], &[]);
    let (instance, due) = (&system.parts[0].instance, system.parts[0].next_event);
    for (time, expected) in [(0.5 * due, 0), (1.5 * due, 1)] {
        let (mut event, mut end) = (-1, -1);
        instance.check(call!(instance.fmi2SetTime(time)));
        instance.check(call!(
            instance.fmi2CompletedIntegratorStep(1, &mut event, &mut end)
        ));
        assert_eq!((event, end), (expected, 0));
    }
}

#[test]
fn what_has_no_model_exchange_form_is_refused() {
    let mut filter = Instance::model_exchange("ShuntActiveFilter");
    filter.set("grid_inductance", 1e-3);
    assert_eq!(filter.try_initialize(), ERROR);
    assert!(filter.log().contains("no Model Exchange form"));

    for name in &FMUS[FILTER_FMUS.len()..] {
        let (fmu, log) = (Fmu::get(name), Log::default());
        assert!(fmu.element("ModelExchange").is_none());
        let guid = CString::new(&*fmu.guid).unwrap();
        let component = unsafe {
            (fmu.api.fmi2Instantiate)(
                c"x".as_ptr(),
                MODEL_EXCHANGE,
                guid.as_ptr(),
                null(),
                &log.callbacks(),
                0,
                0,
            )
        };
        assert!(component.is_null());
        assert!(log.take()[0].text.contains("use co-simulation"));
    }
}

/// The switched filter alone, from `start` on.
fn switched_from(start: f64) -> System {
    let mut instance = Instance::model_exchange("ShuntActiveFilter");
    instance.set("switching", 1.0);
    instance.time = start;
    instance.initialize();
    let mut system = System::of(vec![instance], start);
    system.settle_events();
    system
}

#[test]
fn time_events_move_on_after_a_late_start() {
    for start in [86_400.0, 1e6] {
        let mut system = switched_from(start);
        while system.time < start + 0.05 {
            let next = system.parts[0].next_event;
            assert!(next > system.time, "stuck at {next} s");
            system.advance_to(next);
        }
        assert_eq!(system.get("state"), 2.0);
    }
}

#[test]
fn a_solver_that_skips_ticks_is_told_so() {
    let mut system = switched_from(0.0);
    for step in 1..10 {
        system.integrate_to(f64::from(step) * 1e-4);
        system.handle_event();
    }
    let log = system.parts[0].instance.log();
    assert_eq!(log.matches("skipped control ticks").count(), 1, "{log}");
}

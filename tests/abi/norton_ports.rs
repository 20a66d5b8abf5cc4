//! The rules of the Norton ports, as a master meets them.

use crate::coupled::{Device, SizedSite};
use crate::nodal_grid::Method;
use crate::signals::{Ports, STEP, WARM_UP, run, signal};
use crate::support::Instance;
use crate::support::c_api::ERROR;

pub const WITH_PORTS: [&str; 4] = ["ShuntActiveFilter", "SafPlant", "RectifierLoad", "Site"];

const ELEMENTS: &str = "drive dc_resistance=33 dc_capacitance=1e-3; single_phase_b line_inductance=2e-3; \
    bank capacitance=5e-5 resistance=0.5 connected=0";

/// With its ports on, and with the parts that hold the most state if it is `detailed`.
fn ported(name: &str, detailed: bool) -> Instance {
    let mut instance = Instance::new(name);
    let parts = [
        ("switching", 1.0),
        ("dead_time", 1e-6),
        ("wires", 4.0),
        ("ripple_capacitance", 5e-6),
        ("damping_resistance", 3.0),
        ("coupling_inductance", 5e-4),
        ("sensor_noise", 0.1),
        ("units", 2.0),
        ("line_inductance", 1e-3),
        ("dc_capacitance", 1e-3),
    ];
    for (parameter, value) in parts.into_iter().filter(|_| detailed) {
        if instance.fmu.find(parameter).is_some() {
            instance.set(parameter, value);
        }
    }
    if name == "Site" {
        instance.set_text("elements", ELEMENTS);
    }
    instance.set("norton_step", STEP);
    instance
}

/// The same, initialised.
pub fn with_ports(name: &str, detailed: bool) -> Instance {
    let mut instance = ported(name, detailed);
    instance.initialize();
    instance.log();
    instance
}

/// Changes what G was chosen from.
fn change_load(instance: &mut Instance) {
    match instance.fmu.name.as_str() {
        "RectifierLoad" => instance.set("dc_resistance", 20.0),
        "Site" => {
            let elements = ELEMENTS.replace("=33", "=20").replace("connected=0", "");
            instance.set_text("elements", &elements);
        }
        _ => {}
    }
}

#[test]
fn the_ports_are_off_by_default() {
    for name in WITH_PORTS {
        let mut instance = Instance::new(name);
        instance.initialize();
        run(&mut instance, 100);
        assert_eq!(instance.get("norton_conductance"), 0.0);
        assert_eq!(instance.phases("norton_current"), [0.0; 3]);
    }
}

#[test]
fn the_conductance_is_known_at_once_and_stays() {
    for name in WITH_PORTS {
        let mut instance = with_ports(name, true);
        let conductance = instance.get("norton_conductance");
        assert!(conductance > 0.0, "{name}");
        run(&mut instance, WARM_UP);
        change_load(&mut instance);
        run(&mut instance, 100);
        assert_eq!(instance.get("norton_conductance"), conductance, "{name}");
    }
}

/// A ramp of 1 V drives h/2L through an inductor, and C/h through a capacitor.
#[test]
fn the_conductance_follows_from_the_circuit() {
    let of_inductor = |inductance: f64| 1.25 * STEP / (2.0 * inductance);
    let bank = "bank capacitance=1e-4 resistance=1e-4";
    for (name, elements, expected) in [
        ("ShuntActiveFilter", "", of_inductor(3.3e-3)),
        ("SafPlant", "", of_inductor(3.3e-3)),
        ("Site", "drive line_inductance=1e-3", of_inductor(1e-3)),
        (
            "Site",
            "single_phase_c line_inductance=1e-3 connected=0",
            of_inductor(1e-3),
        ),
        ("Site", "linear resistance=4", 0.25),
        ("Site", bank, 1e-4 / STEP),
    ] {
        let mut instance = Instance::new(name);
        if name == "Site" {
            instance.set_text("elements", elements);
            instance.set("filter_connected", 0.0);
        }
        let found = Device::at_step(instance, STEP)
            .instance
            .get("norton_conductance");
        assert!(
            (found / expected - 1.0).abs() < 3e-3,
            "{name} {elements}: {found} for {expected}"
        );
    }
}

#[test]
fn another_step_is_refused_and_changes_nothing() {
    for name in WITH_PORTS {
        let [mut refusing, mut undisturbed] = [0, 1].map(|_| with_ports(name, false));
        for size in [2.0 * STEP, 0.99 * STEP] {
            assert_eq!(refusing.try_step(size), ERROR);
            let log = refusing.log();
            assert!(
                log.contains("norton_step is 1e-5 s") && log.contains("fixed step"),
                "{log}"
            );
            assert!(
                run(&mut refusing, 50) == run(&mut undisturbed, 50),
                "{name}"
            );
        }
    }
}

#[test]
fn a_restored_state_brings_its_own_step() {
    let mut plain = Instance::new("RectifierLoad");
    plain.initialize();
    plain.step(2.0 * STEP);
    let mut ported = with_ports("RectifierLoad", true);
    ported.step(STEP);
    plain.restore(&ported.save(), STEP);
    assert_eq!(plain.try_step(2.0 * STEP), ERROR);
    plain.step(STEP);
}

#[test]
fn what_the_ports_cannot_serve_is_refused_with_a_remedy() {
    let co_simulation = || Instance::new("ShuntActiveFilter");
    for (mut filter, (parameter, value), remedy) in [
        (
            Instance::model_exchange("SafPlant"),
            ("wires", 3.0),
            "co-simulation",
        ),
        (
            co_simulation(),
            ("grid_inductance", 1e-4),
            "belongs in your grid",
        ),
        (co_simulation(), ("norton_step", 1e-11), "in seconds"),
    ] {
        filter.set("norton_step", STEP);
        filter.set(parameter, value);
        assert_eq!(filter.try_initialize(), ERROR);
        let log = filter.log();
        assert!(log.contains(remedy), "{log}");
    }
}

#[test]
fn a_stored_state_resumes_bit_for_bit() {
    for name in WITH_PORTS {
        for detailed in [false, true] {
            let mut original = with_ports(name, detailed);
            for steps in [0, 1, 1, WARM_UP + 1, 11_003] {
                run(&mut original, steps);
                if steps > WARM_UP {
                    change_load(&mut original);
                }
                let (state, time) = (original.save(), original.time);
                let mut resumed = Instance::new(name);
                resumed.restore(&state, time);
                let mut ports = Ports::of(original.fmu);
                let outputs = ports.read(&original).to_vec();
                assert_eq!(ports.read(&resumed), outputs, "{name} after {steps}");
                assert!(
                    run(&mut resumed, 300) == run(&mut original, 300),
                    "{name} after {steps}"
                );
                assert_eq!(resumed.save(), original.save(), "{name} after {steps}");
                original.restore(&state, time);
            }
        }
    }
}

#[test]
fn a_later_start_and_a_blank_first_sample_change_little() {
    for name in WITH_PORTS {
        let current = |start: f64, blank_steps: usize| {
            let mut instance = ported(name, true);
            instance.time = start;
            instance.initialize();
            let mut ports = Ports::of(instance.fmu);
            for step in 0..200 {
                let time = step as f64 * STEP;
                let is_blank = |input: &str| step < blank_steps && input.starts_with("v_mains");
                ports.feed_with(&mut instance, |it| {
                    if is_blank(it) { 0.0 } else { signal(it, time) }
                });
                instance.time = start + time;
                instance.step(STEP);
            }
            instance.get("norton_current_a")
        };
        let (plain, later, blank) = (current(0.0, 0), current(1000.0, 0), current(0.0, 1));
        assert!((later - plain).abs() < 1e-4, "{name}: {later} for {plain}");
        assert!((blank - plain).abs() < 0.02, "{name}: {blank} for {plain}");
    }
}

/// The plain outputs come from the pass ahead, which knows only the fundamental's course.
#[test]
fn the_plain_output_is_close_to_what_the_grid_gets() {
    // The allowance for the mains makes the inductors smaller, so the same error in the voltage drives more current.
    for (flags, limit) in [
        (&["--mains-unbalance=0", "--mains-tolerance=0"][..], 0.9),
        (&[], 1.1),
    ] {
        let site = SizedSite::plant(400.0, 20.0, "", flags);
        let [mut first, mut second] =
            [0, 1].map(|_| site.filtered_bus(Method::Trapezoidal, 50e-6, &[]));
        let output = first.record_by(0.6, |it| it.filters[0].instance.phases("i_filter"));
        let drawn = second.record_by(0.6, |it| it.filters[0].drawn(&it.grid));
        let distance = output.distance_from(&drawn);
        assert!(distance < limit, "{distance} %");
    }
}

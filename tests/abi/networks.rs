//! `Site` with several buses, as a guest in a simulator.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::heap::measure;
use crate::signals::Ports;
use crate::site::{FILTER, NO_FILTER, drive, record, site};
use crate::support::Instance;
use crate::support::c_api::ERROR;

const STEP: f64 = 1e-5;
const GRID: [(&str, f64); 2] = [("grid_inductance", 20e-6), ("grid_resistance", 1e-3)];
const BRANCHES: &str = "Dyn11 from=1 to=2 resistance=2e-3 inductance=4e-5 eddy_conductance=1; \
    cable from=2 to=3 resistance=0.01 inductance=2e-5 capacitance=1e-7; \
    Dd0 from=1 to=4 resistance=2e-3 inductance=4e-5";
const EQUIVALENT: &str = "series inductance=5e-6; parallel resistance=1e-3 inductance=1e-5; \
    parallel resistance=0.01 capacitance=5e-3; zero_parallel resistance=0.01 inductance=5e-5";
const READINGS: [&str; 6] = [
    "i_mains_*",
    "v_pcc_*",
    "v_bus_3_*",
    "i_bus_4_*",
    "i_branch_2_*",
    "filter_2_v_dc",
];

/// With every kind of part. The generator's breaker is given.
fn elements(generator: u8) -> String {
    format!(
        "{0} bus=4 pulses=12 rated_dc_voltage=532; {0} bus=3; bank bus=2 capacitance=1e-3 resistance=0.01; \
        motor bus=3 inductance=1e-3 resistance=0.08 rated_voltage=400 active_power=6e4 reactive_power=4e4; \
        generator bus=2 inductance=1.5e-4 resistance=2e-3 rated_voltage=400 connected={generator}; \
        thyristor bus=3 dc_current=80 firing_angle_deg=40 line_inductance=2e-4; harmonic_load bus=3",
        drive(2e-4)
    )
}

fn network(parameters: &[(&str, f64)]) -> Instance {
    let mut site = site(
        &[&GRID, &FILTER, &[("filter_bus", 2.0)], parameters],
        &elements(0),
    );
    site.set_text("branches", BRANCHES);
    site.set_text("grid_equivalent", EQUIVALENT);
    site.set_text("spectra", "1 40 0; 5 8 30; 3.5 1 0");
    site.set_text(
        "further_filters",
        "filter_bus=3; current_limit=200; harmonics=5, 7",
    );
    site.initialize();
    site
}

fn transfer(site: &mut Instance) {
    site.set("mains_connected", 0.0);
    site.set_text("elements", &elements(1));
}

#[test]
fn a_stored_state_resumes_bit_for_bit() {
    for norton_step in [0.0, STEP] {
        let mut original = network(&[("norton_step", norton_step)]);
        for (count, duration) in [0.0, 0.013, 0.11, 0.002, 0.03].into_iter().enumerate() {
            if count == 3 {
                transfer(&mut original);
            }
            record(&mut original, STEP, duration, &[]);
            let (state, time) = (original.save(), original.time);
            let mut resumed = Instance::new("Site");
            resumed.restore(&state, time);
            assert_eq!(resumed.phases("v_bus_3"), original.phases("v_bus_3"));
            let [again, first] =
                [&mut resumed, &mut original].map(|it| record(it, STEP, 0.025, &READINGS));
            assert!(
                again == first,
                "at {time} s, with a Norton step of {norton_step}"
            );
            original.restore(&state, time);
        }
    }
}

#[test]
fn stepping_and_switching_do_not_allocate() {
    for norton_step in [0.0, STEP] {
        let mut site = network(&[("norton_step", norton_step)]);
        let mut ports = Ports::of(site.fmu);
        site.only_count_messages();
        for _ in 0..2 {
            let steps = || (0..5000).for_each(|_| _ = ports.step(&mut site, STEP));
            assert_eq!(measure(steps).1.allocations, 0);
            transfer(&mut site);
        }
    }
}

#[test]
fn the_norton_ports_draw_what_the_network_does() {
    let [plain, ported] = [0.0, STEP].map(|it| {
        let mut site = network(&[("norton_step", it), NO_FILTER]);
        record(&mut site, STEP, 0.2, &[]);
        record(&mut site, STEP, 0.02, &["i_mains_a"]).remove(0)
    });
    let difference = plain
        .iter()
        .zip(&ported)
        .map(|(a, b)| (a - b).abs())
        .fold(0.0, f64::max);
    assert!(
        difference < 0.05 && plain.iter().any(|it| *it > 400.0),
        "{difference} A"
    );
}

/// Two lines in series beside a third make a ring, whose elimination has to fill entries in.
#[test]
fn unbalanced_loads_on_a_ring_draw_what_they_do_behind_its_equivalent() {
    let currents = |bus: u8, branches: &str, grid: [(&str, f64); 2]| {
        let loads = format!(
            "single_phase_b bus={bus} dc_resistance=20 dc_capacitance=1e-3 line_inductance=5e-4; \
            bank bus={bus} capacitance=1e-4 resistance=1"
        );
        let mut site = site(&[&grid, &[NO_FILTER]], &loads);
        site.set_text("branches", branches);
        site.initialize();
        record(&mut site, STEP, 0.1, &["i_mains_*"]).concat()
    };
    let ring = ["1 to=3", "3 to=2", "1 to=2"]
        .map(|it| format!("cable from={it} resistance=0.03 inductance=3e-4"));
    let lone = currents(
        1,
        "",
        [("grid_inductance", 220e-6), ("grid_resistance", 0.021)],
    );
    for bus in [2, 3] {
        let pairs = currents(bus, &ring.join(";"), GRID).into_iter().zip(&lone);
        let difference = pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert!(
            difference < 1e-7 && lone.iter().any(|it| *it > 50.0),
            "{difference} A"
        );
    }
}

#[test]
fn a_network_that_cannot_exist_is_refused_with_its_cause() {
    for (name, text, cause) in [
        ("branches", "cable from=2 to=3", "none joins bus 2 to bus 1"),
        ("elements", "drive bus=2", "none joins bus 2 to bus 1"),
        ("elements", "drive bus=51", "from 1 to 50"),
        ("branches", "cable from=1", "two different buses"),
        (
            "branches",
            "Dyn12 from=1 to=2",
            "neither cable nor a vector group",
        ),
        ("branches", "cable to=2 ratio=2", "a cable has no ratio"),
        ("branches", &"cable to=2;".repeat(61), "at most 60"),
        (
            "elements",
            "harmonic_load",
            "give one for each harmonic_load",
        ),
        (
            "further_filters",
            "current_limit=10",
            "bus 1 has a filter already",
        ),
        (
            "further_filters",
            "sample_rate=1e4",
            "no parameter that it can have",
        ),
        (
            "further_filters",
            "current_limit=-1",
            "current_limit cannot be -1",
        ),
    ] {
        let mut site = Instance::new("Site");
        site.set_text(name, text);
        assert_eq!(site.try_initialize(), ERROR, "{text}");
        assert!(site.log().contains(cause), "{}", site.log());
    }
    let mut site = network(&[]);
    site.step(STEP);
    site.set_text("branches", &BRANCHES.replace("Dd0", "Dd6"));
    assert_eq!(site.try_step(STEP), ERROR);
    assert!(site.log().contains("fixed once time has advanced"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(23), failure_persistence: None, ..ProptestConfig::default() })]

    /// Breakers leave buses floating, with one pole or none, and currents without a way.
    #[test]
    fn any_switching_leaves_the_voltages_bounded(states in prop::collection::vec((0_u8..32, 1_u32..300), 8)) {
        let mut site = network(&[]);
        for (closed, tenths_of_ms) in states {
            let entries = BRANCHES.split(';').enumerate().map(|(k, it)| format!("{it} connected={}", closed >> k & 1));
            site.set_text("branches", &Vec::from_iter(entries).join(";"));
            site.set_text("elements", &elements(closed >> 3 & 1));
            site.set("mains_connected", f64::from(closed >> 4));
            let voltages = record(&mut site, STEP, 1e-4 * f64::from(tenths_of_ms), &["v_bus_1_*", "v_bus_2_*", "v_bus_3_*", "v_bus_4_*"]);
            let highest = voltages.concat().into_iter().fold(0.0, |it: f64, volts| it.max(volts.abs()));
            prop_assert!(highest < 1500.0, "{highest} V");
        }
    }
}

//! Sites with several buses, against closed forms. tests/circuits holds them against ngspice.

use num_complex::Complex64 as Complex;
use serde_json::Value;

use crate::{Desk, assert_near, assert_within, number, warns, xml_text_and_elements};

/// 11 kV, 100 MVA, and a transformer to `main`. The filter suits about 150 kW of drives.
pub const SUPPLY: &str = "[run]\nduration = 0.8\n\
    [hardware]\nbus = 'main'\ninductance = 170e-6\nresistance = 6e-3\ncapacitance = 5e-3\n\
    [control]\ncurrent_limit = 300\ncompensate_reactive = 0\n\
    [mains]\nvoltage = '11 kV'\nshort_circuit_power = '100 MVA'\n\
    [[transformer]]\nname = 'T1'\nto = 'main'\nvoltage = 400\nrating = '1 MVA'\n\
    impedance_percent = 6\nvector_group = 'Dyn11'\n";
pub const CABLE: &str = "[[cable]]\nfrom = 'main'\nto = 'far'\nlength = '100 m'\n\
    resistance_per_km = 0.1\nreactance_per_km = 0.08\n";
pub const GENERATOR: &str =
    "[[generator]]\nvoltage = 400\nrating = '500 kVA'\nsubtransient_percent = 15\n";
const DRIVE: &str = "[[drive]]\npower = '150 kW'\nreactor_percent = 4\n";
/// 100 A peak of orders 3, 5 and 7, beside 500 A of fundamental.
const SPECTRUM: &str = "[[harmonic_load]]\nspectrum = '1 500 0; 3 100 0; 5 100 0; 7 100 0'\n";

/// `top` stands before the supply's tables, and the others after them.
pub fn network(top: &str, tables: &[&str]) -> Desk {
    Desk::with(format!("version = 1\n{top}\n{SUPPLY}{}", tables.concat()))
}

pub fn unfiltered(desk: &Desk, changes: &str) -> Value {
    desk.results(&format!("a.toml {changes}"))["without_filter"]["steady"].take()
}

/// Of the mains and the transformer, at 400 V.
fn supply(order: f64) -> Complex {
    let part =
        |size: f64, x_over_r: f64| Complex::new(1.0, order * x_over_r) * size / x_over_r.hypot(1.0);
    part(0.16e6 / 100e6, 10.0) + part(0.06 * 0.16, 6.0)
}

fn order(steady: &Value, bus: &str, signal: &str, order: usize) -> Value {
    steady["buses"][bus]["harmonics"][order - 1][signal].clone()
}

#[test]
fn a_delta_keeps_the_triplens_and_passes_the_rest_by_its_ratio() {
    let desk = network("", &[SPECTRUM]);
    for (group, third) in [
        ("Dyn11", 0.0),
        ("Yyn0", 0.0),
        ("YNyn0", 100.0),
        ("Dzn6", 0.0),
    ] {
        let steady = unfiltered(&desk, &format!("--set transformer.vector_group={group}"));
        let ratio = 400.0 / 11e3;
        assert_near(&order(&steady, "mains", "current", 3), third * ratio, 1e-3);
        assert_within(&order(&steady, "mains", "current", 5), 100.0 * ratio, 0.01);
        assert_within(
            &order(&steady, "main", "voltage", 7),
            100.0 * supply(7.0).norm(),
            0.02,
        );
    }
}

#[test]
fn two_clock_numbers_cancel_the_fifth_and_the_seventh() {
    let second = "[[transformer]]\nto = 'other'\nvoltage = 400\nrating = 1e6\nimpedance_percent = 6\n\
        vector_group = 'Dd0'\n";
    let on = |bus| format!("{DRIVE}bus = '{bus}'\n");
    let desk = network("", &[second, &on("main"), &on("other")]);
    let [unlike, like] = ["Dd0", "Dyn5"]
        .map(|it| unfiltered(&desk, &format!("--set transformer.2.vector_group={it}")));
    for cancelled in [5, 7, 17] {
        let whole = number(&order(&like, "mains", "current", cancelled));
        assert_near(
            &order(&unlike, "mains", "current", cancelled),
            0.0,
            1e-3 * whole,
        );
    }
    assert!(number(&order(&unlike, "mains", "current", 11)) > 0.5);
}

#[test]
fn a_drive_with_more_pulses_draws_only_its_own_orders() {
    for (pulses, first) in [(12, 11), (18, 17)] {
        let steady = unfiltered(
            &network("", &[DRIVE]),
            &format!("--set drive.pulses={pulses}"),
        );
        let current = |number_| number(&order(&steady, "main", "current", number_));
        assert!((2..first).all(|it| current(it) < 1e-4 * current(1)));
        assert!(current(first) > 0.02 * current(1));
    }
}

#[test]
fn eddy_currents_raise_the_resistance_with_the_square_of_the_order() {
    let desk = network(
        "",
        &["[[harmonic_load]]\nspectrum = '1 1000 0; 5 200 0; 13 100 0'\n"],
    );
    let steady = unfiltered(&desk, "--set transformer.eddy_percent=10");
    let transformer = &steady["branches"][0];
    // IEEE C57.110: Σ h²·I² / Σ I².
    let (squares, factor) = (1.05_f64, (1.0 + 25.0 * 0.04 + 169.0 * 0.01) / 1.05);
    let loading = 100.0 * 1e3 * (squares / 2.0).sqrt() / (1e6 / 400.0 / 3_f64.sqrt());
    assert_within(&transformer["harmonic_loss_factor"], factor, 0.01);
    assert_within(&transformer["loading_percent"], loading, 0.01);
    assert_within(
        &transformer["thermal_loading_percent"],
        loading * (0.9 + 0.1 * factor).sqrt(),
        0.01,
    );

    // The parallel resistor is 60 times the reactance, and takes a little of that.
    let leakage = Complex::from_polar(0.0096, 6_f64.atan());
    let coil = Complex::new(0.1 * leakage.re, leakage.im).inv();
    let at_13 = 0.9 * leakage.re + Complex::new(coil.re, coil.im / 13.0).inv();
    let whole = supply(13.0) - Complex::new(leakage.re, 13.0 * leakage.im) + at_13;
    assert_within(
        &order(&steady, "main", "voltage", 13),
        100.0 * whole.norm(),
        0.02,
    );
    assert!(warns(
        &desk.results("a.toml --set transformer.rating=450kVA"),
        "\"T1\" is overloaded"
    ));
}

#[test]
fn a_motor_draws_its_power_at_any_voltage_and_frequency() {
    let desk = network(
        "pcc = 'main'",
        &["[[motor]]\npower = '400 kW'\npower_factor = 0.8\n"],
    );
    for changes in [
        "",
        "--set mains.scale=0.85",
        "--set mains.mains_frequency=47 --set control.mains_frequency=50",
    ] {
        let main = &unfiltered(&desk, changes)["buses"]["main"];
        let apparent = 3_f64.sqrt() * number(&main["voltage_rms"]) * number(&main["current_rms"]);
        assert_within(&apparent.into(), 500e3, 0.01);
    }
}

#[test]
fn an_inverter_exports_its_power_at_the_nominal_voltage() {
    let desk = network(
        "",
        &["[[harmonic_load]]\npower = '-200 kW'\nspectrum = '1 100; 5 3'\n"],
    );
    let steady = unfiltered(&desk, "");
    assert_within(
        &order(&steady, "main", "current", 1),
        200e3 / 1.5 / 326.599,
        0.01,
    );
    assert_within(&steady["thd_percent"], 3.0, 0.01);
    assert_near(&steady["displacement_power_factor"], -1.0, 1e-3);
}

/// With no inductance but the supply's, the overlap is short, and the current nearly a block of 120°.
#[test]
fn a_thyristor_bridge_draws_blocks_that_lag_by_its_firing_angle() {
    let desk = network("", &["[[thyristor]]\ndc_current = 20\n"]);
    for angle in [30.0, 75.0, 140.0] {
        let steady = unfiltered(
            &desk,
            &format!("--set thyristor.firing_angle_deg={angle} --set run.step=2e-6"),
        );
        let fundamental = 20.0 * 12_f64.sqrt() / std::f64::consts::PI;
        assert_within(&order(&steady, "main", "current", 1), fundamental, 0.05);
        assert_within(
            &order(&steady, "main", "current", 7),
            fundamental / 7.0,
            0.2,
        );
        assert_near(&steady["current_phase_deg"], -angle, 0.1);
    }
}

#[test]
fn a_transformer_that_carries_nothing_has_no_thd() {
    let steady = unfiltered(&network("", &[DRIVE, GENERATOR]), "--set mains.connected=0");
    let dead = &steady["branches"][0];
    assert!(number(&dead["current_rms"]) < 1e-3 && dead["thd_percent"].is_null());
}

#[test]
fn a_transfer_leaves_the_site_on_its_generator() {
    let events = "[[event]]\ntime = 0.2\nmains.connected = 0\n[[event]]\ntime = 0.25\ngenerator.connected = 1\n";
    let loads = [
        DRIVE,
        SPECTRUM,
        "[[motor]]\npower = 50e3\n[[thyristor]]\ndc_current = 50\n",
    ]
    .concat();
    let desk = network(
        "pcc = 'mains'",
        &[&loads, GENERATOR, "connected = 0\n", events],
    );
    let results = desk.results("a.toml --set run.duration=1.2 --set harmonic_load.scale=0.2");
    let always = unfiltered(
        &network("", &[&loads, GENERATOR]),
        "--set mains.connected=0 --set harmonic_load.scale=0.2",
    );
    let after = &results["without_filter"]["steady"];
    for key in ["thd_percent", "voltage_thd_percent", "fundamental_current"] {
        assert_within(&after[key], number(&always[key]), 0.02);
    }
    assert_within(&after["buses"]["main"]["voltage_rms"], 400.0, 0.01);
    assert_eq!(results["site"]["pcc"], "main");
    assert!(warns(&results, "runs on a generator"));
    assert_near(&results["steady"]["running_percent"], 100.0, 0.0);

    let small = desk.results("a.toml --set generator.rating=250kVA");
    assert!(warns(
        &small,
        "the generator on the bus \"main\" is overloaded"
    ));
}

#[test]
fn an_open_feeder_leaves_its_bus_dead_until_it_closes_again() {
    let far = [
        DRIVE,
        SPECTRUM,
        "[[motor]]\npower = 50e3\n",
        "[[thyristor]]\ndc_current = 50\n",
    ];
    let far = far.map(|table| format!("{table}bus = 'far'\n")).concat();
    let switch =
        |time, connected| format!("[[event]]\ntime = {time}\ncable.connected = {connected}\n");
    let opened = unfiltered(&network("", &[CABLE, &far, &switch(0.1, 0)]), "");
    assert_near(&opened["buses"]["far"]["voltage_rms"], 0.0, 1e-3);
    assert!(opened["buses"]["far"]["voltage_thd_percent"][0].is_null());
    assert_within(&opened["buses"]["main"]["voltage_rms"], 400.0, 0.002);

    let closed = unfiltered(
        &network("", &[CABLE, &far, &switch(0.1, 0), &switch(0.2, 1)]),
        "",
    );
    let always = unfiltered(&network("", &[CABLE, &far]), "");
    for key in ["voltage_thd_percent", "current_rms"] {
        assert_within(
            &closed["buses"]["far"][key],
            number(&always["buses"]["far"][key]),
            0.02,
        );
    }
}

#[test]
fn each_filter_cleans_what_its_sensor_sees() {
    let (far, second) = (
        format!("{DRIVE}bus = 'far'\n"),
        "[[filter]]\nname = 'local'\nbus = 'far'\n",
    );
    let thd = |results: &Value, bus: &str| number(&results["steady"]["buses"][bus]["thd_percent"]);
    let upstream = network("", &[CABLE, &far]);
    let seen = upstream.results("a.toml");
    assert!(thd(&seen, "main") < 0.1 && thd(&seen, "far") > 25.0);
    assert!(thd(&upstream.results("a.toml --set cable.sensed=0"), "main") > 25.0);

    let both = network("", &[CABLE, DRIVE, &far, second]);
    let results = both.results("a.toml --set run.duration=2");
    assert!(thd(&results, "main") < 0.1 && thd(&results, "far") < 0.1);
    assert_eq!(results["warnings"], serde_json::json!([]));
    let own = number(&results["further_filters"][0]["filter_current_rms"]);
    assert_within(&results["steady"]["filter_current_rms"], own, 3.0);
    let small = both.results("a.toml --set filter.local.current_limit=40");
    assert!(warns(&small, "\"local\": the filter saturates"));
}

#[test]
fn limits_are_those_of_the_coupling_point() {
    let desk = network("", &[DRIVE, "[[linear]]\npower = '600 kW'\n[ieee519]\n"]);
    let at =
        |pcc| desk.results(&format!("a.toml --set pcc={pcc}"))["without_filter"]["ieee519"].take();
    let [utility, own] = ["mains", "Main"].map(at);
    for (judged, short_circuit, voltage_limit, passed) in [
        (&utility, 100e6 / 11e3, 5.0, true),
        (&own, 400.0 / supply(1.0).norm(), 8.0, false),
    ] {
        let ratio = short_circuit / 3_f64.sqrt() / number(&judged["demand_current"]);
        assert_within(&judged["short_circuit_ratio"], ratio, 1e-4);
        assert_eq!(judged["voltage"]["thd"]["limit_percent"], voltage_limit);
        assert_eq!(judged["passed"], passed);
    }
    assert_within(
        &utility["demand_current"],
        number(&own["demand_current"]) * 400.0 / 11e3,
        0.01,
    );

    let size = |pcc| {
        desk.write("b.toml", format!("pcc = '{pcc}'\n{}", desk.read("a.toml")));
        desk.saf("size b.toml --target-standard ieee519 --out c.toml")
            .expect(0)
            .stdout
    };
    assert!(size("mains").contains("The site needs no filter"));
    assert!(size("main").contains("Wrote c.toml"));
    desk.saf("simulate c.toml").expect(0);

    let high = desk.results("a.toml --set pcc=mains --set mains.voltage=110kV");
    assert_eq!(high["ieee519"]["tdd"]["limit_percent"], 7.5);
    assert!(warns(&high, "IEEE 519 above 69 kV rest on one source"));
}

#[test]
fn the_demand_current_is_the_highest_of_all_cases() {
    let loads = [DRIVE, "[[linear]]\npower = '600 kW'\n[ieee519]\n"].concat();
    let demand = |results: &Value| results["without_filter"]["ieee519"]["demand_current"].clone();
    let full = number(&demand(&network("", &[&loads]).results("a.toml")));
    for lighter in [
        "[[event]]\ntime = 0.1\nlinear.power = '100 kW'\n",
        "[[variant]]\nname = 'night'\nlinear.power = '100 kW'\n[[variant]]\nname = 'day'\n",
    ] {
        let desk = network("", &[&loads, lighter]);
        assert_within(&demand(&desk.results("a.toml")), full, 0.02);
        let sized = desk
            .saf("size a.toml --target-tdd 3 --no-verify --json")
            .json();
        assert_within(&sized["target"]["demand_current_a"], full, 0.02);
    }
}

/// Its cable and its transformer only add up to the grid of a lone bus.
#[test]
fn tune_sees_the_network_from_the_filter() {
    let loads = "[[linear]]\nbus = 'far'\npower = '100 kW'\n[[bank]]\nbus = 'far'\nreactive_power = '80 kvar'\n";
    let desk = network("", &[CABLE, loads]);
    desk.write(
        "a.toml",
        desk.read("a.toml").replace("bus = 'main'", "bus = 'far'"),
    );
    let grid = supply(1.0) + Complex::new(0.01, 0.008);
    let lone = format!(
        "version = 1\nmains.voltage = 400\n{}grid_resistance = {}\ngrid_inductance = {}\n\
        [control]\ncurrent_limit = 300\ncompensate_reactive = 0\n{}",
        "[hardware]\ninductance = 170e-6\nresistance = 6e-3\ncapacitance = 5e-3\n",
        grid.re,
        grid.im / (100.0 * std::f64::consts::PI),
        loads.replace("bus = 'far'\n", "")
    );
    desk.write("b.toml", lone);
    let [of_network, of_lone_bus] =
        ["a", "b"].map(|it| desk.saf(&format!("tune {it}.toml")).expect(0).stdout);
    assert!(of_network.contains("on this site"));
    assert_eq!(of_network, of_lone_bus);
}

#[test]
fn a_network_can_be_swept_built_and_drawn() {
    let far = format!("{DRIVE}bus = 'far'\n");
    let desk = network(
        "",
        &[&CABLE.replace("'far'", "'far'\nname = '<a> & b'"), &far],
    );
    desk.saf("sweep a.toml --grid cable.length=50m,200m --grid transformer.t1.rating=+-20%:2 --out cases").expect(0);
    assert_eq!(desk.read("cases/cases.csv").lines().count(), 5);

    desk.saf("simulate a.toml --report a.html").expect(0);
    let (text, elements) = xml_text_and_elements(&desk.read("a.html"));
    assert!(!elements.contains(&"a".to_owned()));
    for words in [
        "main, 400 V, coupling point",
        "1 MVA, 6 %, Dyn11",
        "<a> & b",
        "Loss factor: ",
    ] {
        assert!(text.contains(words), "{words}");
    }

    desk.saf("build a.toml --out .").expect(0);
    desk.saf("check a/Site.fmu").expect(0);
    let ssp = std::fs::File::open(desk.path("a.ssp")).unwrap();
    let ssd = std::io::read_to_string(
        zip::ZipArchive::new(ssp)
            .unwrap()
            .by_name("SystemStructure.ssd")
            .unwrap(),
    );
    let ssd = ssd.unwrap();
    assert!(ssd.contains(r#"name="v_bus_far_c" kind="output""#) && !ssd.contains("v_bus_4"));
}

#[test]
fn fifty_buses_in_a_row_have_their_closed_form() {
    let name = |bus| {
        if bus == 0 {
            "main".to_owned()
        } else {
            format!("b{bus}")
        }
    };
    let link = |bus| {
        let (from, to) = (name(bus - 1), name(bus));
        format!(
            "[[cable]]\nfrom = '{from}'\nto = '{to}'\nlength = 10\nresistance_per_km = 0.1\n\
            reactance_per_km = 0.1\n[[linear]]\nbus = '{to}'\nresistance = 40\n"
        )
    };
    let chain = |count| String::from_iter((1..=count).map(link));
    let steady = unfiltered(
        &network("", &[&chain(48)]),
        "--set run.duration=0.25 --set control.enabled=0",
    );
    let (mut voltage, mut current) = (Complex::ONE, Complex::ZERO);
    for _ in 0..48 {
        current += voltage / 40.0;
        voltage += current * Complex::new(1e-3, 1e-3);
    }
    let at_far_end = 400.0 / (voltage + supply(1.0) * current).norm();
    assert_within(&steady["buses"]["b48"]["voltage_rms"], at_far_end, 0.01);
    network("", &[&chain(49)])
        .saf("simulate a.toml")
        .expect_refusal(&["at most 50 buses"]);
}

//! Sites, against closed forms and a separate backward Euler solution at 1 µs, which ngspice
//! confirms for the sites without a detuned bank.

use std::f64::consts::TAU;

use serde_json::Value;

use crate::{Desk, assert_near, assert_within, number, numbers, warns, xml_text_and_elements};

/// 400 V, and a filter for about 100 kW of drives.
const PLANT: &str = "version = 1\nrun.duration = 0.5\nmains.mains_amplitude = 326.6\n\
    hardware = { inductance = 170e-6, resistance = 6e-3, capacitance = 5e-3 }\n\
    control.current_limit = 250\n";
/// 2 MVA of short-circuit power.
const TRANSFORMER: &str = "[transformer]\nrating = '160kVA'\nimpedance_percent = 8\n";
const DRIVE: &str = "[[drive]]\nname = 'Pump'\npower = '100kW'\nreactor_percent = 3\n";
/// The bank resonates with the transformer at order 7: 2 MVA / 7², times 1 / sin(atan 6).
const HEATER_AND_BANK: &str =
    "[[linear]]\npower = '50kW'\n[[bank]]\nreactive_power = '41.38kvar'\n";
const OFF: &str = "--set control.enabled=0";

fn site(tables: &[&str]) -> Desk {
    Desk::with(PLANT.to_owned() + &tables.concat())
}

/// The active power at the bus, of the fundamental.
fn power(window: &Value) -> f64 {
    let of_phase = |phase: usize| {
        let fundamental = &window["harmonics"][0];
        let [volts, amperes] = ["voltage", "mains"].map(|key| number(&fundamental[key][phase]));
        let factor = window["displacement_power_factor"][phase].as_f64();
        0.5 * volts * amperes * factor.unwrap_or(0.0)
    };
    (0..3).map(of_phase).sum()
}

#[test]
fn nameplates_give_the_known_distortion_of_the_reference_sites() {
    let five = "--set drive.1.reactor_percent=5";
    // The same capacitor delivers 1 / 0.93 times as much behind its reactor.
    let detuned =
        format!("{five} --set bank.1.detuning_percent=7 --set bank.1.reactive_power=44.49kvar");
    for (more, changes, current, voltage) in [
        ("", "", 27.9, 8.17),
        ("", "--set transformer.rating=40kVA", 17.4, 19.7),
        (HEATER_AND_BANK, five, 31.9, 12.7),
        (HEATER_AND_BANK, &detuned, 11.4, 5.13),
    ] {
        let results = site(&[TRANSFORMER, DRIVE, more]).results(&format!("a.toml {changes}"));
        let steady = &results["without_filter"]["steady"];
        assert_within(&steady["thd_percent"], current, 1.0);
        assert_within(&steady["voltage_thd_percent"], voltage, 1.0);
        assert_near(&steady["filter_current_rms"], 0.0, 0.0);
    }
}

#[test]
fn a_drive_draws_more_once_the_filter_has_cleaned_the_bus() {
    let results = Desk::new().results("site");
    assert_within(
        &results["without_filter"]["steady"]["load_thd_percent"],
        27.9,
        1.0,
    );
    assert_within(&results["steady"]["load_thd_percent"], 43.6, 1.0);
    assert_within(&results["steady"]["filter_current_rms"], 73.0, 2.0);
    assert_eq!(results["without_filter"]["ieee519"]["passed"], false);
    assert_eq!(results["ieee519"]["passed"], true);
    let site = &results["site"];
    assert_within(&site["grid_inductance"], 251.2e-6, 0.02);
    assert_within(&site["grid_resistance"], 13.15e-3, 0.02);
    for (key, value) in [
        ("dc_resistance", 2.83),
        ("dc_capacitance", 7.5e-3),
        ("line_inductance", 152.8e-6),
        ("line_resistance", 3.2e-3),
    ] {
        assert_within(&site["elements"][0][key], value, 0.02);
    }
}

#[test]
fn each_kind_draws_the_power_on_its_nameplate() {
    let steady = |table: &str| site(&[table]).results(&format!("a.toml {OFF}"))["steady"].take();
    assert_within(&power(&steady(DRIVE)).into(), 1e5, 1.0);
    let single = steady("[[single_phase]]\nphase = 'B'\npower = '2 kW'");
    assert_within(&power(&single).into(), 2e3, 1.0);
    assert_near(&single["fundamental_current"][0], 0.0, 1e-6);
    let linear = steady("[[linear]]\npower = 3e4\npower_factor = 0.8");
    assert_within(&power(&linear).into(), 3e4, 0.01);
    assert_within(&linear["displacement_power_factor"], 0.8, 0.01);
    let bank = steady("[[bank]]\nreactive_power = '50 kVAr'\ndetuning_percent = 7");
    assert_within(
        &bank["banks"][0]["current_rms"],
        5e4 / 400.0 / 3_f64.sqrt(),
        0.2,
    );
    assert_within(&bank["bank_current_percent"], 100.0, 0.2);
}

#[test]
fn a_resistor_acts_alike_in_the_grid_and_in_the_lines() {
    let desk = Desk::with("version = 1\nrun.duration = 0.4\nload.dc_capacitance = 1e-3");
    let in_grid = desk.results("a.toml --set hardware.grid_resistance=0.01");
    let in_lines = desk.results("a.toml --set load.line_resistance=0.01");
    for steady in [&in_grid["without_filter"]["steady"], &in_lines["steady"]] {
        assert_within(&steady["load_thd_percent"], 141.5, 0.2);
    }
    // The filter's current shares the grid's resistor, and so changes the load's a little.
    assert_within(&in_grid["steady"]["load_thd_percent"], 141.5, 1.5);
}

#[test]
fn a_zero_sequence_current_distorts_the_voltage_and_loads_the_neutral() {
    let text = "version = 1\nrun.duration = 0.4\nhardware.grid_inductance = 1e-3\n\
        load.spectrum = '1 100 0; z3 50 0'";
    let results = Desk::with(text).results("a.toml");
    let (without, with) = (&results["without_filter"]["steady"], &results["steady"]);
    assert_within(&without["voltage_thd_percent"], 15.1, 0.3);
    // The filter turns the current into phase with the bus, which lowers the fundamental.
    let reactance = TAU * 50.0 * 1e-3;
    let fundamental = (310_f64.powi(2) - (100.0 * reactance).powi(2)).sqrt();
    assert_within(
        &with["voltage_thd_percent"],
        100.0 * 150.0 * reactance / fundamental,
        0.05,
    );
    for steady in [without, with] {
        assert_within(&steady["neutral_current_rms"], 150.0 / 2_f64.sqrt(), 0.01);
    }
}

#[test]
fn total_distortion_counts_what_lies_between_the_orders_and_above_them() {
    let text = "version = 1\nrun.duration = 0.4\nhardware.grid_inductance = 1e-4\n\
        load.spectrum = '1 100 0; 5 2 0; 7.5 3 0; 71 6 0'\n[[expect]]\ntotal_distortion_percent = { max = 6.9 }";
    let results = Desk::with(text).results("a.toml");
    assert!(!warns(&results, "unstable"), "{}", results["warnings"]);
    let steady = &results["without_filter"]["steady"];
    assert_within(&steady["thd_percent"], 2.0, 0.1);
    assert_within(&steady["total_distortion_percent"], 7.0, 0.1);
    let drop = TAU * 50.0 * 1e-4 * 10_f64.hypot(22.5).hypot(426.0);
    assert_within(&steady["voltage_total_distortion_percent"], drop / 3.1, 0.1);
    assert_eq!(results["checks"][0]["measure"], "total_distortion_percent");
}

#[test]
fn a_switched_filter_gives_one_verdict_at_any_step_and_shows_its_ripple() {
    let desk = site(&[
        TRANSFORMER,
        "[[drive]]\npower = '100kW'\nline_inductance = '1mH'\n[ieee519]",
    ]);
    let switched =
        "a.toml --set hardware.switching=1 --set hardware.inductance=160uH --set run.duration=0.6";
    let [fine, usual, coarse] =
        [1, 10, 50].map(|step| desk.results(&format!("{switched} --set run.step={step}us")));
    let tdd = |results: &Value| number(&results["ieee519"]["tdd"]["mains_percent"]);
    let ripple = |results: &Value| number(&results["steady"]["voltage_total_distortion_percent"]);
    for results in [&fine, &usual] {
        assert!(
            tdd(results) < 0.1 && results["passed"] == true,
            "{}",
            tdd(results)
        );
        assert!(warns(results, "more distorted with the filter") && !warns(results, "PWM ripple"));
    }
    assert!((tdd(&fine) - tdd(&usual)).abs() < 0.01);
    assert_within(&ripple(&fine).into(), 50.0, 10.0);
    for results in [&usual, &coarse] {
        assert_within(&ripple(results).into(), ripple(&fine), 0.5);
    }
    assert!(warns(&coarse, "shorten `step` to 10 µs"));
}

#[test]
fn a_filter_that_oscillates_beside_a_bank_is_reported() {
    let desk = site(&[TRANSFORMER, DRIVE, HEATER_AND_BANK]);
    for changes in [
        "",
        "--set bank.1.sensed=1",
        "--set bank.1.reactive_power=12kvar",
    ] {
        let changes = format!("--set drive.1.reactor_percent=5 --set run.duration=1 {changes}");
        let learnt = desk.results(&format!("a.toml {changes}"));
        assert_eq!(learnt["warnings"], serde_json::json!([]));
        let results = desk.results(&format!("a.toml {changes} --set control.learn_gains=0"));
        assert!(
            results["passed"] == false
                && warns(&results, "unstable")
                && warns(&results, "set `learn_gains` to 1")
                && warns(&results, "detuning_percent"),
            "{changes}: {}",
            results["warnings"]
        );
    }
    // An interharmonic neither hides an oscillation nor counts as one.
    let desk = site(&[
        TRANSFORMER,
        DRIVE,
        HEATER_AND_BANK,
        "[load]\nspectrum = '7.5 10'",
    ]);
    assert!(warns(
        &desk.results("a.toml --set run.duration=1 --set control.learn_gains=0"),
        "unstable"
    ));
    let learnt = desk.results("a.toml --set run.duration=1");
    assert_eq!(learnt["warnings"], serde_json::json!([]));
}

#[test]
fn a_drive_with_no_reactor_is_steady_and_cleaner_and_gets_a_warning() {
    let desk = site(&[TRANSFORMER, DRIVE]);
    for limit in [250, 600] {
        let changes =
            format!("--set drive.1.reactor_percent=0 --set control.current_limit={limit}");
        let results = desk.results(&format!("a.toml --set run.duration=2 {changes}"));
        let [without, with] = [&results["without_filter"], &results].map(|it| {
            it["steady"]["voltage_total_distortion_percent"][0]
                .as_f64()
                .unwrap()
        });
        println!(
            "{limit} A: {without} % to {with} %, {}",
            results["warnings"]
        );
        assert!(
            results["passed"] == true && with < 0.3 * without,
            "{with} %"
        );
        assert!(warns(&results, "needs a reactor") && !warns(&results, "oscillat"));
    }
}

#[test]
fn a_plain_bank_that_a_real_sensor_sees_gets_a_warning_whose_remedy_works() {
    let desk = site(&[TRANSFORMER, DRIVE, HEATER_AND_BANK]);
    let real =
        "a.toml --set run.duration=3 --set hardware.imperfections=typical --set bank.sensed=1";
    assert!(warns(&desk.results(real), "`mains_side_sensor`"));
    let cured = desk.results(&format!("{real} --set control.mains_side_sensor=1"));
    assert_eq!(cured["warnings"], serde_json::json!([]));
    assert!(number(&cured["steady"]["voltage_total_distortion_percent"]) < 0.2);
}

#[test]
fn hard_sites_are_cleaned_without_a_drop() {
    let desk = Desk::with(include_str!("../../examples/hard-sites.toml"));
    let all = desk.saf("simulate a.toml --json").expect(0).json();
    assert!(!warns(&all["scenarios"][0], "dropped") && !warns(&all["scenarios"][1], "dropped"));
}

#[test]
fn a_dropped_order_is_reported() {
    let desk = site(&[TRANSFORMER, DRIVE, HEATER_AND_BANK]);
    let hasty = "simulate a.toml --json --set run.duration=1 --set control.decay_rate=220";
    assert!(warns(&desk.saf(hasty).json()["scenarios"][0], "dropped"));
}

#[test]
fn an_event_trips_a_unit_and_the_other_takes_over() {
    let event = "[[event]]\ntime = 0.4\ncontrol.units_tripped = 1\n";
    let desk = site(&[TRANSFORMER, DRIVE, event]);
    let results = desk.results("a.toml --set run.duration=1.2 --set control.units=2");
    assert_eq!(results["warnings"], serde_json::json!([]));
    // A drive with a 3 % reactor needs 73 A on a clean bus.
    assert_within(&results["steady"]["filter_current_rms"][0], 73.0, 1.5);
    assert!(results["steady"]["thd_percent"][0].as_f64().unwrap() < 0.1);
    for (changes, cause) in [
        ("", "from 0 to 1"),
        ("--set control.units=9", "from 1 to 8"),
    ] {
        let run = desk.saf(&format!(
            "simulate a.toml --set event.1.control.units_tripped=2 {changes}"
        ));
        assert!(
            run.status == 2 && run.stderr.contains(cause),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn tune_gives_the_growth_that_a_linear_site_shows() {
    let heater = "[[linear]]\nresistance = 3.2\n";
    let desk = site(&[TRANSFORMER, heater, "[load]\nspectrum = '1 100 0'\n"]);
    let tuning = desk
        .saf("tune a.toml --json --fixed-gains")
        .expect(0)
        .json();
    let [factor, hertz] =
        ["factor", "frequency_hz"].map(|it| tuning["largest_growth"][it].as_f64().unwrap());
    let load = format!("[load]\nspectrum = '1 100 0; {:+} 1 0'\n", hertz / 50.0);
    let desk = site(&[TRANSFORMER, heater, &load]);
    let results = desk.results("a.toml --set control.learn_gains=0 --set run.duration=1");
    let amperes = |it: &Value| {
        let [percent, fundamental] = ["total_distortion_percent", "fundamental_current"]
            .map(|key| it["steady"][key][0].as_f64().unwrap());
        percent * fundamental
    };
    let seen = amperes(&results) / amperes(&results["without_filter"]);
    // The linear model lacks the DC link's loop, which has a say so near the fundamental.
    assert!((seen / factor - 1.0).abs() < 0.04, "{seen} and {factor}");
}

#[test]
fn tune_finds_the_oscillation_of_fixed_gains_beside_a_bank() {
    let desk = site(&[
        TRANSFORMER,
        &DRIVE.replace("percent = 3", "percent = 5"),
        HEATER_AND_BANK,
    ]);
    let tuning = desk.saf("tune a.toml --json --plot y.svg").expect(0).json();
    assert!(tuning["with_site"] == true && desk.read("y.svg").contains("below zero"));

    // The fixed gains oscillate there, at the frequency of a pole that `tune` finds.
    let fixed = desk
        .saf("tune a.toml --json --fixed-gains")
        .expect(1)
        .json();
    assert!(fixed["stable"] == false && fixed["margins"].is_null() && fixed["refusal"].is_null());
    let results = desk.results("a.toml --set control.learn_gains=0 --set run.duration=0.5");
    let warnings = results["warnings"].to_string();
    let seen: f64 = warnings
        .split_once("oscillates near ")
        .unwrap()
        .1
        .split(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap();
    let poles = fixed["poles"].as_array().unwrap().iter();
    let growing = poles.filter(|it| it["decay_rate"].as_f64() < Some(0.0));
    let frequencies: Vec<_> = growing.map(|it| number(&it["frequency_hz"])).collect();
    assert!(frequencies.iter().any(|it| (seen / it - 1.0).abs() < 0.02));
    let fastest = frequencies[0];
    let bands = fixed["negative_conductance"].as_array().unwrap();
    let holds =
        |band: &Value| (band["from_hz"].as_f64()..=band["to_hz"].as_f64()).contains(&Some(fastest));
    assert!(bands.iter().any(holds));
}

#[test]
fn a_bank_s_resonances_and_its_overload_are_those_of_the_circuit() {
    let bank = "[[bank]]\ncapacitance = 800e-6\ninductance = 1e-4\nresistance = 0.05\n";
    let desk = site(&[TRANSFORMER, bank, "[load]\nspectrum = '1 50; 5 60'"]);
    let results = desk.results(&format!("a.toml {OFF}"));
    let (omega, grid) = (TAU * 50.0, (13.15e-3, 251.2e-6));
    let hertz = |henries: f64| (henries * 800e-6).sqrt().recip() / TAU;
    let found = &results["site"]["resonances"];
    assert!(found[0]["kind"] == "parallel" && found[1]["kind"] == "series" && found[2].is_null());
    assert_within(&found[0]["frequency_hz"], hertz(grid.1 + 1e-4), 0.5);
    assert_within(&found[1]["frequency_hz"], hertz(1e-4), 1.0);

    // The fifth divides between the grid and the bank.
    let reactance =
        |order: f64, henries: f64| order * omega * henries - 1.0 / (order * omega * 800e-6);
    let fifth = 60.0 * f64::hypot(grid.0, 5.0 * omega * grid.1)
        / f64::hypot(grid.0 + 0.05, reactance(5.0, grid.1 + 1e-4));
    let volts = number(&results["steady"]["harmonics"][0]["voltage"]);
    let percent = 100.0 * f64::hypot(volts, fifth * reactance(1.0, 1e-4).hypot(0.05)) / 326.6;
    assert_within(&results["steady"]["bank_current_percent"], percent, 0.1);
    assert!(percent > 130.0 && warns(&results, "\"bank 1\" is overloaded"));
}

#[test]
fn events_switch_loads_and_banks_and_change_their_power() {
    let tables = "[[linear]]\nname = 'Oven'\npower = '30kW'\npower_factor = 0.6\n\
        [[linear]]\npower = '10kW'\nconnected = false\n\
        [[bank]]\nreactive_power = '20kvar'\ndetuning_percent = 7\nconnected = 0\n\
        [[event]]\ntime = 0.2\nbank.connected = 1\nlinear.2.connected = 1\n\
        [[event]]\ntime = 0.1\nlinear.oven.power = '15kW'\n\
        [[expect]]\nto = 0.09\nperiods = 1\nthd_percent = { max = 1 }\n\
        [[expect]]\nto = 0.19\nperiods = 1\nthd_percent = { max = 1 }\n";
    let results = site(&[tables]).results(&format!("a.toml {OFF} --set run.duration=0.7"));
    let windows = [
        &results["windows"][0],
        &results["windows"][1],
        &results["steady"],
    ];
    // The bank takes away the oven's 20 kvar, and loses 215 W.
    for (window, (watts, factor)) in
        windows
            .into_iter()
            .zip([(3e4, 0.6), (15e3, 0.6), (25_215.0, 1.0)])
    {
        assert_within(&power(window).into(), watts, 0.1);
        assert_within(&window["displacement_power_factor"], factor, 0.1);
    }
    let halved = site(&[DRIVE, "[[event]]\ntime = 0.1\ndrive.1.power = '50kW'"])
        .results(&format!("a.toml {OFF}"));
    assert_within(&power(&halved["steady"]).into(), 5e4, 2.0);
    assert_within(
        &halved["site"]["elements"][0]["line_inductance"],
        152.8e-6,
        0.02,
    );
    let events = "version = 1\nrun.duration = 0.4\n[[event]]\ntime = 0.1\nload.connected = 0";
    let idle = Desk::with(events).results(&format!("a.toml {OFF}"));
    assert_near(&idle["steady"]["fundamental_current"], 0.0, 1e-6);
}

#[test]
fn a_spectrum_on_a_site_follows_the_mains_and_not_the_controller() {
    let text = "version = 1\nrun.duration = 0.2\nhardware.grid_resistance = 0.1\n\
        control = { enabled = 0, mains_frequency = 50 }\nmains = { mains_frequency = 49, phase_deg = 10 }\n\
        load.spectrum = '1 10 0'\n[[event]]\ntime = 0.1\nload.scale = 2\n\
        mains = { mains_frequency = 51, phase_deg = 90, scale = 0.5 }";
    let desk = Desk::with(text);
    desk.saf("simulate a.toml --csv waves.csv").expect(0);
    let column = desk.columns("waves.csv");
    let [times, volts, amperes] =
        ["time", "v_mains_a", "i_load_a"].map(|name| numbers(column(name)));
    assert_eq!(times.len(), 20_001);
    for ((time, volts), amperes) in times.into_iter().zip(volts).zip(amperes) {
        let ohms = if time < 0.1 { 31.0 } else { 7.75 };
        assert!(
            time == 0.1 || (volts / ohms - amperes).abs() < 1e-3,
            "{time}"
        );
    }
}

#[test]
fn overrides_variants_and_sweeps_reach_every_table() {
    let variants = "[[variant]]\nname = 'a'\ndrive.pump.power = '50kW'\nlinear.power = 1e4\n\
        [[variant]]\nname = 'b'\ndrive = []\nbank = [{ capacitance = 1e-4 }]";
    let desk = site(&[
        TRANSFORMER,
        &DRIVE.replace("[[drive]]", "[drive]"),
        variants,
    ]);
    let all = desk
        .saf("simulate a.toml --json --set run.duration=0.01")
        .json();
    let elements = |variant: usize| {
        all["scenarios"][variant]["site"]["elements"]
            .as_array()
            .unwrap()
    };
    assert_within(&elements(0)[0]["line_inductance"], 2.0 * 152.8e-6, 0.02);
    assert_within(&elements(0)[1]["resistance"], 16.0, 0.02);
    assert!(elements(1).len() == 1 && elements(1)[0]["table"] == "bank");

    let desk = site(&[TRANSFORMER, DRIVE, "[ieee519]\n[en50160]"]);
    let axes = "--grid transformer.rating=40kVA,160kVA --grid drive.pump.power=+-20kW:3";
    desk.saf(&format!("sweep a.toml {OFF} {axes}")).expect(1);
    let column = desk.columns("sweep/cases.csv");
    assert_eq!(numbers(column("drive.pump.power"))[..3], [8e4, 1e5, 12e4]);
    let voltages = numbers(column("ieee519.voltage_thd_percent"));
    assert_within(&voltages[1].into(), 19.7, 1.0);
    assert_within(&voltages[4].into(), 8.17, 1.0);
    assert!(numbers(column("en50160.voltage_thd_percent"))[4] < voltages[4]);
    desk.saf("simulate sweep/worst.toml").expect(1);
}

#[test]
fn distorted_mains_fail_the_voltage_limits() {
    let verdicts = |distortion: &str| {
        let text = format!(
            "version = 1\nrun.duration = 0.6\nmains.distortion = '{distortion}'\nload.spectrum = '1 20'\n\
             [ieee519]\n[en50160]\n[iec61000_2_4]"
        );
        let results = Desk::with(text).results("a.toml");
        assert_eq!(results["ieee519"]["tdd"]["passed"], true);
        let [public, industrial] = [0, 1].map(|place| &results["voltage_limits"][place]);
        [&results, &results["ieee519"], public, industrial].map(|it| it["passed"] == true)
    };
    assert_eq!(verdicts("5 9 0; 7 6 0"), [false; 4]);
    assert_eq!(verdicts("5 5.5 0"), [false, false, true, true]);
    assert_eq!(verdicts("11 3.6 0"), [false, true, false, false]);
    assert_eq!(verdicts("29 1.2 0"), [false, true, true, false]);
    assert_eq!(verdicts("5 4.9 0; 7 4.9 0"), [true; 4]);
}

#[test]
fn a_declared_short_circuit_ratio_is_used_and_held_against_the_grid_s() {
    let desk = site(&[TRANSFORMER, DRIVE, "[ieee519]\ndemand_current = 50"]);
    let of_grid = 2e6 / (3_f64.sqrt() * 400.0) / 50.0;
    assert_within(
        &desk.results(&format!("a.toml {OFF}"))["ieee519"]["short_circuit_ratio"],
        of_grid,
        0.01,
    );
    for (declared, limit, is_reported) in [(57, 12.0, false), (1000, 20.0, true), (20, 8.0, true)] {
        let results = desk.results(&format!(
            "a.toml {OFF} --set ieee519.short_circuit_ratio={declared}"
        ));
        assert_near(
            &results["ieee519"]["short_circuit_ratio"],
            declared.into(),
            0.0,
        );
        assert_within(
            &results["ieee519"]["grid_short_circuit_ratio"],
            of_grid,
            0.01,
        );
        assert_eq!(results["ieee519"]["tdd"]["limit_percent"], limit);
        assert_eq!(warns(&results, "`short_circuit_ratio` is"), is_reported);
    }
}

#[test]
fn a_site_that_cannot_exist_gets_its_line_and_the_cause() {
    let many = |table: &str, count| format!("{TRANSFORMER}{}", table.repeat(count));
    let event = |change: &str| format!("{DRIVE}[[event]]\ntime = 0.1\n{change}");
    for (text, line, cause) in [
        (
            "[[bank]]\ncapacitance = 1e-3",
            2,
            "no impedance between this bank",
        ),
        (
            "[[bank]]\nreactive_power = '50kvar'",
            2,
            "no impedance between this bank",
        ),
        ("[[drive]]\npower = '-5kW'", 3, "cannot be negative"),
        ("[[linear]]\npower = -1", 3, "cannot be negative"),
        (
            &many("[[drive]]\npower = 1e4\n", 101),
            205,
            "too many loads",
        ),
        (&many("[[bank]]\ncapacitance = 1e-4\n", 13), 29, "12 banks"),
        (
            &format!("hardware.grid_inductance = 1e-3\n{TRANSFORMER}"),
            2,
            "[transformer] already sets",
        ),
        ("[transformer]\nrating = 1e5", 2, "`impedance_percent`"),
        (
            "[transformer]\nrating = 1\nimpedance_percent = 6",
            3,
            "too small",
        ),
        (
            "[[drive]]\npower = 1e4\ndc_resistance = 3",
            4,
            "`power` already sets",
        ),
        (
            "[[drive]]\npower = 1e4\nreactor_percent = 3\nline_inductance = 1e-3",
            5,
            "only one",
        ),
        (
            "[[drive]]\ndc_resistance = 3\nchoke_percent = 3",
            4,
            "needs `power`",
        ),
        ("[[drive]]\npower = '100kVA'", 3, "number of W"),
        ("[[drive]]\npowr = 1e4", 3, "nearest valid key is `power`"),
        ("[drive]\nname = 'x'", 2, "no size"),
        (
            "[[single_phase]]\npower = 1e3\nphase = 'd'",
            4,
            "needs a `phase`",
        ),
        ("[[linear]]\nresistance = 0", 3, "short circuit"),
        (
            "[[linear]]\npower = 1e4\npower_factor = 1.2",
            4,
            "from 0.01 to 1",
        ),
        (&DRIVE.repeat(2), 7, "has this name"),
        (
            &format!("control.inductance = 1e-3\n{DRIVE}"),
            3,
            "wiring = \"filter\"",
        ),
        (
            &format!("load.fed_from = 'mains'\n{TRANSFORMER}{DRIVE}"),
            2,
            "only load",
        ),
        (&event("drive.2.power = 1e4"), 8, "from 1 to 1"),
        (&event("drive.1.reactor_percent = 5"), 8, "cannot change"),
        (&event("bank.1.connected = 1"), 8, "no [[bank]]"),
        (&event("load.dc_resistance = 5"), 8, "no [load]"),
        (
            &format!("{DRIVE}[[variant]]\nname = 'x'\ndrive.fan.power = 1e4"),
            8,
            "no `drive.fan.power`",
        ),
    ] {
        let run = Desk::with(format!("version = 1\n{text}")).saf("simulate a.toml");
        run.expect_refusal(&[&format!("a.toml, line {line}:"), cause]);
    }
}

#[test]
fn a_number_that_lacks_its_prefix_is_doubted() {
    let desk = site(&["[[drive]]\npower = 100\nreactor_percent = 0.03"]);
    let results = desk.results("a.toml --set run.duration=0.01");
    assert!(warns(&results, "\"100 kW\"") && warns(&results, "\"3 %\""));
}

#[test]
fn the_table_and_the_report_show_the_site_without_and_with_its_filter() {
    let desk = site(&[
        TRANSFORMER,
        &DRIVE.replace("Pump", "<b>&P"),
        HEATER_AND_BANK,
    ]);
    let arguments =
        format!("simulate a.toml {OFF} --set drive.1.reactor_percent=5 --report r.html");
    let table = desk.saf(&arguments).expect(0).stdout;
    let (text, elements) = xml_text_and_elements(&desk.read("r.html"));
    for words in ["Without filter", "31.9", "parallel resonance at 3"] {
        assert!(
            table.contains(words) && text.contains(words),
            "{words} in {table}"
        );
    }
    for words in [
        "One-line diagram",
        "160 kVA, 8 %",
        "<b>&P",
        "Bus impedance",
        "voltage limits",
    ] {
        assert!(text.contains(words), "{words}");
    }
    assert!(!elements.contains(&"b".to_owned()) && !text.contains("NaN"));
}

#[test]
fn a_site_is_built_with_its_events_and_its_filter_and_can_be_tuned() {
    let desk = site(&[
        TRANSFORMER,
        DRIVE,
        "[[event]]\ntime = 0.25\ndrive.connected = 0",
    ]);
    desk.saf("build a.toml --out .").expect(0);
    let preset = |model: &str| {
        let file = desk.path(&format!("a/{model}.fmu"));
        String::from_utf8(crate::packages::entry(&file, "resources/scenario.txt")).unwrap()
    };
    let site = preset("Site");
    let (at_start, later) = site.split_once("after 0.25\n").unwrap();
    assert!(
        at_start.contains("elements = drive dc_resistance=2.83") && !at_start.contains("connected")
    );
    assert!(later.contains("connected=0"));
    let filter = preset("ShuntActiveFilter");
    assert!(filter.contains("current_limit = 250") && !filter.contains("grid_"));
    assert!(desk.read("a/a_filter.mo").contains("current_limit = 250"));
    let gains = |arguments| desk.saf(arguments).expect(0).json()["current_gain_ohm"].take();
    desk.write("b.toml", PLANT);
    assert_eq!(gains("tune a.toml --json"), gains("tune b.toml --json"));
}

#[test]
fn the_example_in_the_manual_passes() {
    let manual = include_str!("../../docs/sites.md");
    let example = manual.split("```toml").nth(1).unwrap().split("```").next();
    Desk::with(example.unwrap())
        .saf("simulate a.toml")
        .expect(0);
}

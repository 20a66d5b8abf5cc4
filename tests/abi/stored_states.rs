//! States that an earlier build stored still open, and continue as they did there.
//!
//! A released format's files never change. This adds the cases that the present format lacks:
//! `cargo test --test abi stored_states -- --ignored`

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::clock::assert_close;
use crate::hardware::everything;
use crate::integrator::{System, set_where_present};
use crate::signals::{Ports, STEP, WARM_UP, run, signal};
use crate::support::Instance;
use crate::{FILTER_FMUS, FMUS};

const MODEL_EXCHANGE: &str = "-model-exchange";
/// The build that stored these cases went on learning by another method, so they continue within
/// 25 mA or mV. What they had learnt is checked on its own.
const LEARNING: &str = "-learning";
/// The builds that stored these integrated them by other methods. They continue within the difference
/// between two such: 0.02 %, and 0.15 % for the loss of one step.
const INTEGRATED_OTHERWISE: [&str; 3] = [
    "RectifierLoad-drive",
    "SafPlant-detailed",
    "ShuntActiveFilter-detailed",
];
const FILTER: &str = "ShuntActiveFilter";
const SWITCHED: (&str, f64) = ("switching", 1.0);

/// The outputs by name.
type Outputs = BTreeMap<String, f64>;

/// What the build that stored a state gave when it went on from there.
#[derive(Serialize, Deserialize)]
struct Continuation {
    stored_at: f64,
    steps: usize,
    outputs: Outputs,
}

fn folder(format: u8) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/abi/stored_states/format-{format}"))
}

/// By case. `outputs.json` holds the outputs alone, for cases that share one time and length.
fn continuations(format: u8) -> BTreeMap<String, Continuation> {
    let read = |name| fs::read(folder(format).join(name)).unwrap_or(b"{}".into());
    let mut all: BTreeMap<_, _> = serde_json::from_slice(&read("continuations.json")).unwrap();
    let short: BTreeMap<String, _> = serde_json::from_slice(&read("outputs.json")).unwrap();
    for (case, outputs) in short {
        let continuation = Continuation {
            stored_at: WARM_UP as f64 * STEP,
            steps: 202,
            outputs,
        };
        all.insert(case, continuation);
    }
    all
}

/// A case's name begins with its FMU's.
fn restored(case: &str, state: &[u8], time: f64) -> Instance {
    let name = case.split('-').next().unwrap();
    let mut instance = match case.ends_with(MODEL_EXCHANGE) {
        true => Instance::model_exchange(name),
        false => Instance::new(name),
    };
    instance.restore(state, time);
    instance
}

fn go_on(case: &str, mut instance: Instance, steps: usize) -> Outputs {
    if case.ends_with(MODEL_EXCHANGE) {
        let time = instance.time;
        let mut system = System::of(vec![instance], time);
        system.handle_event();
        system.advance_to(time + steps as f64 * STEP);
        instance = system.parts.remove(0).instance;
    } else {
        run(&mut instance, steps);
    }
    let names = Ports::of(instance.fmu).output_names.into_iter();
    names
        .map(|name| (name.into(), instance.get(name)))
        .collect()
}

fn assert_all_continue(format: u8, count: usize) {
    let cases = continuations(format);
    assert_eq!(cases.len(), count);
    for (case, then) in cases {
        let state = fs::read(folder(format).join(format!("{case}.state"))).unwrap();
        let opened = restored(&case, &state, then.stored_at);
        let stored_again = restored(&case, &opened.save(), then.stored_at);
        for instance in [opened, stored_again] {
            // Later releases may add outputs.
            let now = go_on(&case, instance, then.steps);
            for (name, value) in &then.outputs {
                // The ripple is a difference of bus voltages, and has their rounding.
                let base = if name.starts_with("v_pcc_ripple") {
                    310.0
                } else {
                    0.0
                };
                let [found, expected] = [now[name], *value].map(|it| [base + it]);
                let tolerance = match INTEGRATED_OTHERWISE.contains(&&*case) {
                    true if name == "p_loss" => 1.5e-3,
                    true => 2e-4,
                    false => 1e-8,
                };
                let name = format!("{case}, {name}");
                match case.ends_with(LEARNING) {
                    true => assert_close(&name, &[found[0] - expected[0]], &[0.0], 0.025),
                    false => assert_close(&name, &found, &expected, tolerance),
                }
            }
        }
    }
}

#[test]
fn states_of_format_1_open_and_continue() {
    assert_all_continue(1, 33);
}

#[test]
fn states_of_format_2_open_and_continue() {
    assert_all_continue(2, 43);
}

/// Each entry's bytes, by name. `docs/fmus.md` lays out the format.
fn entries(state: &[u8]) -> BTreeMap<&str, &[u8]> {
    let map = &state[20..];
    let mut decoder = minicbor::Decoder::new(map);
    let count = decoder.map().unwrap().unwrap();
    let entry = |_| {
        let (name, start) = (decoder.str().unwrap(), decoder.position());
        decoder.skip().unwrap();
        (name, &map[start..decoder.position()])
    };
    (0..count).map(entry).collect()
}

#[test]
fn what_a_stored_controller_has_learnt_opens_whole() {
    for case in [FILTER, "Site"].map(|fmu| format!("{fmu}{LEARNING}")) {
        let state = fs::read(folder(2).join(format!("{case}.state"))).unwrap();
        let again = restored(&case, &state, continuations(2)[&case].stored_at).save();
        let (then, now) = (entries(&state), entries(&again));
        assert!(then.keys().any(|it| it.contains("order_5.")));
        for (name, value) in then {
            let is_retired = name.ends_with(".has_drive") || name.ends_with(".last_change");
            assert!(
                is_retired || now.get(name) == Some(&value),
                "{case}: {name}"
            );
        }
    }
}

#[test]
#[ignore = "adds stored states"]
fn store_missing_states() {
    let format = Instance::new(FILTER).save()[8];
    fs::create_dir_all(folder(format)).unwrap();
    let (known, path) = (
        continuations(format),
        folder(format).join("continuations.json"),
    );
    let mut added: BTreeMap<String, Continuation> =
        serde_json::from_slice(&fs::read(&path).unwrap_or(b"{}".into())).unwrap();
    for (case, instance) in cases() {
        if !known.contains_key(&case) {
            let file = folder(format).join(format!("{case}.state"));
            fs::write(file, instance.save()).unwrap();
            // Long enough for every window to turn, and for a tripped filter to restart.
            let (stored_at, steps) = (instance.time, 9000);
            let outputs = go_on(&case, instance, steps);
            let continuation = Continuation {
                stored_at,
                steps,
                outputs,
            };
            added.insert(case, continuation);
        }
    }
    fs::write(path, serde_json::to_string_pretty(&added).unwrap() + "\n").unwrap();
}

/// Instances that between them use every part of the state.
fn cases() -> Vec<(String, Instance)> {
    let chapter = [("chapter_design", 1.0), ("sample_rate", 200e3)];
    let dead_time = [SWITCHED, ("dead_time", 8e-6), ("sample_rate", 7e3)];
    let grid = [("grid_inductance", 1e-3), ("grid_resistance", 0.05)];
    let empty = [("v_dc_start", 0.0), ("precharge_resistance", 4.0)];
    let limited = [("current_limit", 15.0), ("reactive_priority", 1.0)];
    let drive = [("line_inductance", 1e-3), ("dc_capacitance", 1e-3)];
    // With the gates off, so that it holds every name and goes on alike under any control law.
    let detailed = [&everything()[..], &grid, &empty, &[("enabled", 0.0)]].concat();
    let mut cases = vec![
        (FILTER, "-chapter", stepped(FILTER, &chapter)),
        (FILTER, "-grid", stepped(FILTER, &grid)),
        (FILTER, "-dead-time", stepped(FILTER, &dead_time)),
        (FILTER, "-precharge", stepped(FILTER, &empty)),
        (FILTER, "-limited", stepped(FILTER, &limited)),
        (FILTER, "-tripped", tripped(FILTER)),
        (FILTER, "-orders", with_text(FILTER, "harmonics", "+13, 17")),
        (FILTER, "-long-step", after_long_steps()),
        (FILTER, "-late-start", started_late()),
        (FILTER, "-changed-early", changed_before_the_first_step()),
        (
            FILTER,
            "-chapter-model-exchange",
            integrated(FILTER, &chapter),
        ),
        (
            FILTER,
            "-dead-time-model-exchange",
            integrated(FILTER, &dead_time),
        ),
        ("SafPlant", "-dead-time", stepped("SafPlant", &dead_time)),
        (
            "SafController",
            "-chapter",
            stepped("SafController", &chapter),
        ),
        ("SafController", "-tripped", tripped("SafController")),
        (
            "SafVoltageController",
            "-chapter",
            stepped("SafVoltageController", &chapter),
        ),
        ("Mains", "-retuned", retuned_mains()),
        (
            "Mains",
            "-distorted",
            with_text("Mains", "distortion", "5 4 10; z3 2 0"),
        ),
        (
            "HarmonicLoad",
            "-spectrum",
            with_text("HarmonicLoad", "spectrum", "1 20 -30; 5 4 0"),
        ),
        ("Site", "-mixed", mixed_site()),
        (FILTER, "-learning", stepped(FILTER, &grid)),
        ("Site", "-learning", units_beside_a_bank()),
        (
            "SafVoltageController",
            "-second-try",
            stepped("SafVoltageController", &[]),
        ),
        ("SafPlant", "-detailed", stepped("SafPlant", &everything())),
        (
            "SafPlant",
            "-detailed-model-exchange",
            integrated("SafPlant", &everything()),
        ),
        (FILTER, "-detailed", stepped(FILTER, &detailed)),
        ("Site", "-detailed", stepped("Site", &detailed)),
        (
            "HarmonicLoad",
            "-interharmonic",
            with_text("HarmonicLoad", "spectrum", "7.3 4 0"),
        ),
        ("RectifierLoad", "-drive", stepped("RectifierLoad", &drive)),
    ];
    cases.extend(FMUS.map(|name| (name, "", stepped(name, &[SWITCHED]))));
    for name in FILTER_FMUS {
        cases.push((name, MODEL_EXCHANGE, integrated(name, &[SWITCHED])));
    }
    let named = |(fmu, variant, instance)| (format!("{fmu}{variant}"), instance);
    cases.into_iter().map(named).collect()
}

/// Off a tick and off a sector's end, so that every window is partly filled.
const STEPS_BEFORE: usize = 2 * WARM_UP + 7;

fn warmed_up(mut instance: Instance) -> Instance {
    instance.initialize();
    run(&mut instance, STEPS_BEFORE);
    instance
}

fn stepped(name: &str, parameters: &[(&str, f64)]) -> Instance {
    let mut instance = Instance::new(name);
    set_where_present(&mut instance, parameters);
    warmed_up(instance)
}

fn with_text(name: &str, parameter: &str, text: &str) -> Instance {
    let mut instance = Instance::new(name);
    instance.set_text(parameter, text);
    warmed_up(instance)
}

fn integrated(name: &str, parameters: &[(&str, f64)]) -> Instance {
    let mut system = System::start(&[name], parameters);
    system.advance_to(STEPS_BEFORE as f64 * STEP);
    let mut instance = system.parts.remove(0).instance;
    instance.time = system.time;
    instance
}

fn tripped(name: &str) -> Instance {
    let mut instance = stepped(name, &[]);
    let mut ports = Ports::of(instance.fmu);
    while instance.get("state") != 3.0 {
        let time = instance.time;
        let is_lost = |input: &str| input.starts_with("v_mains");
        ports.feed_with(&mut instance, |input| match is_lost(input) {
            true => 0.0,
            false => signal(input, time),
        });
        instance.step(STEP);
    }
    instance
}

/// While a breaker is opening.
fn mixed_site() -> Instance {
    let elements = |on: u8| {
        format!(
            "drive dc_capacitance=1e-3 line_inductance=2e-3; single_phase_b dc_inductance=0.1; \
             linear resistance=30 inductance=0.01; bank capacitance=5e-5 inductance=0.014 \
             resistance=1 connected={on}"
        )
    };
    let mut site = Instance::new("Site");
    set_where_present(
        &mut site,
        &[SWITCHED, ("dead_time", 2e-6), ("grid_inductance", 3e-4)],
    );
    site.set_text("elements", &elements(1));
    site.set_text("spectrum", "5 2 0; 7.5 1 0");
    let mut site = warmed_up(site);
    site.set_text("elements", &elements(0));
    run(&mut site, 400);
    site
}

/// Once they know their site.
fn units_beside_a_bank() -> Instance {
    let mut site = Instance::new("Site");
    set_where_present(&mut site, &[("units", 2.0), ("grid_inductance", 1e-3)]);
    site.set_text(
        "elements",
        "drive dc_capacitance=1e-3 line_inductance=2e-3; bank capacitance=1e-4 resistance=0.3",
    );
    let mut site = warmed_up(site);
    run(&mut site, 30_000);
    site
}

/// Steps of 200 µs leave the orders above 25 alone.
fn after_long_steps() -> Instance {
    let mut instance = stepped(FILTER, &[]);
    let mut ports = Ports::of(instance.fmu);
    for _ in 0..50 {
        ports.step(&mut instance, 2e-4);
    }
    instance
}

fn started_late() -> Instance {
    let mut instance = Instance::new(FILTER);
    instance.time = 12.345;
    warmed_up(instance)
}

/// The model that is built no longer matches the parameters.
fn changed_before_the_first_step() -> Instance {
    let mut instance = Instance::new(FILTER);
    instance.initialize();
    instance.set_text("harmonics", "7");
    instance.set("inductance", 2e-3);
    instance
}

/// After a ramp, with changes that are set but not yet taken up.
fn retuned_mains() -> Instance {
    let mut instance = stepped("Mains", &[("frequency_slope", 20.0)]);
    instance.set("frequency_slope", 0.0);
    instance.set("phase_deg", 30.0);
    instance.set("scale_b", 0.5);
    instance
}

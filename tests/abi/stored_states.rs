//! States that an earlier build stored still open, and continue as they did there.
//!
//! Once a format is released its files must never change. Until then, or for a new format:
//! `cargo test --test abi stored_states -- --ignored`

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use crate::clock::assert_close;
use crate::integrator::System;
use crate::signals::{Ports, STEP, WARM_UP, run, started};
use crate::support::Instance;
use crate::{FILTER_FMUS, FMUS};

const STORED_AT: f64 = WARM_UP as f64 * STEP;
const STEPS_AFTER: usize = 202;
const MODEL_EXCHANGE: &str = "-model-exchange";

/// The outputs by name.
type Outputs = BTreeMap<String, f64>;

fn file(name: &str) -> PathBuf {
    [
        env!("CARGO_MANIFEST_DIR"),
        "tests/abi/stored_states/format-1",
        name,
    ]
    .iter()
    .collect()
}

fn cases() -> impl Iterator<Item = String> {
    let integrated = FILTER_FMUS.iter().map(|it| format!("{it}{MODEL_EXCHANGE}"));
    FMUS.into_iter().map(String::from).chain(integrated)
}

fn outputs(instance: &Instance) -> Outputs {
    let names = Ports::of(instance.fmu).output_names.into_iter();
    names
        .map(|name| (name.into(), instance.get(name)))
        .collect()
}

#[test]
fn states_of_format_1_open_and_continue() {
    let expected = fs::read(file("outputs.json")).unwrap();
    let expected: BTreeMap<String, Outputs> = serde_json::from_slice(&expected).unwrap();
    assert!(!expected.is_empty());
    for (case, then) in expected {
        let state = fs::read(file(&format!("{case}.state"))).unwrap();
        let now = if let Some(name) = case.strip_suffix(MODEL_EXCHANGE) {
            let mut instance = Instance::model_exchange(name);
            instance.restore(&state, STORED_AT);
            integrate_on(System::of(vec![instance], STORED_AT))
        } else {
            let mut instance = Instance::new(&case);
            instance.restore(&state, STORED_AT);
            step_on(instance)
        };
        // Later releases may add outputs, and refine the numerics a little.
        for (name, value) in then {
            assert_close(&format!("{case}, {name}"), &[now[&name]], &[value], 1e-3);
        }
    }
}

#[test]
#[ignore = "rewrites the stored states"]
fn store_states() {
    fs::create_dir_all(file("")).unwrap();
    let store = |case: String| {
        let (state, outputs) = if let Some(name) = case.strip_suffix(MODEL_EXCHANGE) {
            let mut system = System::start(&[name], &[("switching", 1.0)]);
            system.advance_to(STORED_AT);
            (system.parts[0].instance.save(), integrate_on(system))
        } else {
            let mut instance = started(&case);
            run(&mut instance, WARM_UP);
            (instance.save(), step_on(instance))
        };
        fs::write(file(&format!("{case}.state")), state).unwrap();
        (case, outputs)
    };
    let outputs: BTreeMap<_, _> = cases().map(store).collect();
    let json = serde_json::to_string_pretty(&outputs).unwrap();
    fs::write(file("outputs.json"), json + "\n").unwrap();
}

fn step_on(mut instance: Instance) -> Outputs {
    run(&mut instance, STEPS_AFTER);
    outputs(&instance)
}

fn integrate_on(mut system: System) -> Outputs {
    system.handle_event();
    system.advance_to(STORED_AT + STEPS_AFTER as f64 * STEP);
    outputs(&system.parts[0].instance)
}

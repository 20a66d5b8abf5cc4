//! Load-based sizing, against closed forms and against the simulated FMUs.

use std::f64::consts::TAU;
use std::fs;

use proptest::prelude::*;
use serde_json::Value;

use crate::folder::{Folder, assert_near, number};
use crate::synthetic::{HEADER, Load, csv, seeded};

/// A six-pulse drive without a choke: the figures of OpenDSS's `pwm6` spectrum (EPRI).
pub const DRIVE: &str = "order,percent,phase\n1,100,0\n5,76.5,-177\n7,62.7,-179\n11,24.8,-6\n\
                     13,12.7,-22\n17,7.1,58\n19,8.4,33\n23,4.4,179\n25,3.3,141\n";
pub const WORKSHOP: &str = include_str!("../../examples/records/workshop.csv");
const CHAPTERS: &str = "--ideal --as-recorded --no-verify";

/// Sizes a filter by the chapter's method alone, and checks in simulation that it suffices and that
/// a smaller capacitor does not.
#[track_caller]
pub fn assert_holds(folder: &Folder, record_and_flags: &str) -> Value {
    let sizing = folder.passes(&format!("size {record_and_flags} {CHAPTERS} --out s.toml"));
    let steady = &folder.passes("simulate s.toml")["scenarios"][0]["steady"];
    let design = &sizing["design"];
    assert_eq!(number(&steady["saturated_percent"]), 0.0);
    assert!(number(&steady["v_dc"][0]) > number(&design["v_dc_min_v"]));
    assert!(number(&steady["v_dc"][1]) < number(&design["v_dc_max_v"]));
    for (predicted, simulated, share) in [
        ("energy_j", "energy_swing_j", 0.005),
        ("peak_current_a", "filter_current_peak", 0.015),
    ] {
        let simulated = number(&steady[simulated]);
        assert_near(&sizing[predicted], simulated, share * simulated);
    }
    println!(
        "{record_and_flags}: {} J predicted, {} J simulated",
        sizing["energy_j"], steady["energy_swing_j"]
    );
    // The FMUs take no less than 0.1 µF.
    let too_small = 0.5 * number(&sizing["capacitance_f"]);
    if too_small >= 1e-7 {
        folder.result(
            &format!("simulate s.toml --set hardware.capacitance={too_small}"),
            1,
        );
    }
    sizing
}

#[test]
fn one_harmonic_needs_what_the_closed_forms_give() {
    let folder = Folder::with("t.csv", "order,peak,phase\n1,50,0\n5,10,0\n");
    let sizing = folder.passes("size t.csv --ideal --ripple 6.5 --switching-frequency 7000 --v-dc-min 700 --v-dc-max 900 --resistance 0");
    assert_near(&sizing["design"]["inductance_h"], 3.3e-3, 0.0);
    assert_near(&sizing["peak_current_a"], 10.0, 1e-6);
    assert_near(&sizing["design"]["current_limit_a"], 12.0, 0.0);
    // The power 3/2·V·I turns at six times the mains frequency.
    let energy = 2.0 * 1.5 * 310.0 * 10.0 / (6.0 * TAU * 50.0);
    assert_near(&sizing["energy_j"], energy, 1e-3);
    assert_near(
        &sizing["chapter_capacitance_f"],
        2.0 * energy / (800.0 * 800.0 - 700.0 * 700.0),
        1e-8,
    );
    assert!(number(&sizing["capacitance_f"]) > 2.0 * energy / (900.0 * 900.0 - 700.0 * 700.0));
}

#[test]
fn the_drive_is_served() {
    let folder = Folder::with("drive.csv", DRIVE);
    assert_holds(&folder, "drive.csv --fundamental 10");
    assert_holds(
        &folder,
        "drive.csv --fundamental 400 --harmonics 5,7,11,13 --switching-frequency 7000",
    );
    for (fundamental, voltage) in [(10, 714.0), (20, 903.0)] {
        let flags = format!("--fundamental {fundamental} --inductance 3.3e-3 {CHAPTERS}");
        assert_near(
            &folder.passes(&format!("size drive.csv {flags}"))["least_v_dc_v"],
            voltage,
            2.0,
        );
    }
}

#[test]
fn the_33_ohm_bridge_is_served() {
    let mains = Load {
        frequency: 50.0,
        voltage: 310.0,
        current: Vec::new(),
    };
    let samples = mains.samples(99_900.0, 6000).into_iter().map(|mut sample| {
        let mut phases = [1, 2, 3];
        phases.sort_by(|&a, &b| sample[a].total_cmp(&sample[b]));
        let current = (sample[phases[2]] - sample[phases[0]]) / 33.0;
        (sample[phases[2] + 3], sample[phases[0] + 3]) = (current, -current);
        sample
    });
    let folder = Folder::with("bridge.csv", csv(HEADER, samples));
    let sizing = assert_holds(&folder, "bridge.csv");
    assert_near(&sizing["load_thd_percent"], 29.9, 0.02);

    // The same filter on the circuit itself, in place of its spectrum.
    let scenario = fs::read_to_string(folder.path().join("s.toml")).unwrap();
    let (filter, rest) = scenario.split_once("[load]").unwrap();
    let expectations = &rest[rest.find("[[expect]]").unwrap()..];
    folder.write(
        "circuit.toml",
        format!("{filter}[load]\ndc_resistance = 33\n{expectations}"),
    );
    let steady = &folder.passes("simulate circuit.toml")["scenarios"][0]["steady"];
    let energy = number(&steady["energy_swing_j"]);
    assert_near(&sizing["energy_j"], energy, 0.01 * energy);
}

#[test]
fn the_example_is_served_on_its_distorted_mains() {
    let folder = Folder::with("workshop.csv", WORKSHOP);
    assert_near(
        &folder.passes("analyze workshop.csv")["unbalance_percent"],
        4.0,
        0.005,
    );
    let whole = assert_holds(&folder, "workshop.csv");
    let harmonics_only = assert_holds(&folder, "workshop.csv --no-reactive --no-unbalance");
    assert!(number(&harmonics_only["peak_current_a"]) < 0.8 * number(&whole["peak_current_a"]));
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn random_loads_are_served(load in Load::any()) {
        assert_holds(&Folder::with("r.csv", csv(HEADER, load.samples(10e3, 700))), "r.csv");
    }
}

#[test]
fn a_load_that_cannot_be_served_gets_its_limit_and_remedies_that_work() {
    let folder = Folder::with("drive.csv", DRIVE);
    for (flags, limit, remedies) in [
        (
            "--inductance 4.5e-3 --v-dc-max 880",
            "voltage",
            &[
                "Fewer orders",
                "higher DC link",
                "smaller inductance",
                "in parallel",
            ][..],
        ),
        (
            "--switching-frequency 3000 --ripple 3",
            "voltage",
            &["More ripple"],
        ),
        (
            "--current-limit 15",
            "current",
            &["Fewer orders", "Switches for 18 A", "2 filters"],
        ),
        (
            "--resistance 20 --v-dc-max 3000",
            "loss",
            &["smaller resistance", "in parallel"],
        ),
    ] {
        let command = "size drive.csv --fundamental 10";
        let failed = folder.result(&format!("{command} {flags}"), 1);
        assert_eq!(failed["limits"][0]["limit"], limit);
        assert!(failed["scenario"].is_null());
        for remedy in remedies {
            assert!(
                failed["remedies"].to_string().contains(remedy),
                "{remedy}: {}",
                failed["remedies"]
            );
        }
        for remedy in failed["remedies"].as_array().unwrap() {
            folder.passes(&format!(
                "{command} {flags} {}",
                remedy["flags"].as_str().unwrap()
            ));
        }
    }
}

#[test]
fn an_edited_scenario_is_not_replaced_unasked() {
    let folder = Folder::with("drive.csv", DRIVE);
    folder.passes("size drive.csv --fundamental 10");
    folder.passes("size drive.csv --fundamental 12");
    let scenario = fs::read_to_string(folder.path().join("drive.toml")).unwrap();
    folder.write(
        "drive.toml",
        scenario.replace("switching = 0", "switching = 1"),
    );
    folder.refuses("size drive.csv --fundamental 10", "--out");
    folder.refuses(
        "size drive.csv --fundamental 10 --out drive.csv",
        "replace the record",
    );
    folder.passes("size drive.csv --fundamental 10 --out drive.toml");
}

#[test]
fn flags_take_units_as_scenarios_do() {
    let folder = Folder::with("drive.csv", DRIVE);
    let command = "size drive.csv --fundamental 10 --inductance";
    assert_eq!(
        folder.passes(&format!(
            "{command} 3.3mH --v-dc-max 1.1kV --switching-frequency 10kHz"
        )),
        folder.passes(&format!(
            "{command} 3.3e-3 --v-dc-max 1100 --switching-frequency 10000"
        ))
    );
    folder.refuses(&format!("{command} 3.3mF"), "a number of H");
}

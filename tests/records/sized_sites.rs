//! Sizing for loads as they will be: from a site's scenario, and from a record of it.

use std::fs;

use serde_json::Value;

use crate::folder::{Folder, assert_near, assert_warns, number};
use crate::sizing::{DRIVE, WORKSHOP};
use crate::synthetic::HEADER;

/// 400 V, with this short-circuit ratio for 100 kW.
pub fn site(ratio: u32, loads: &str) -> String {
    format!(
        "version = 1\n[mains]\nmains_amplitude = 326.6\n\
         [transformer]\nrating = \"{} kVA\"\nimpedance_percent = 6\n{loads}",
        6 * ratio
    )
}

pub fn drive(reactor_percent: u32) -> String {
    format!("[[drive]]\npower = \"100 kW\"\nreactor_percent = {reactor_percent}\n")
}

pub fn highest(values: &Value) -> f64 {
    let numbers = values.as_array().unwrap().iter().map(number);
    numbers.fold(f64::NAN, f64::max)
}

pub fn steady(folder: &Folder, scenario_and_flags: &str) -> Value {
    folder.passes(&format!("simulate {scenario_and_flags}"))["scenarios"][0]["steady"].take()
}

#[track_caller]
pub fn assert_within(value: &Value, expected: f64, percent: f64) {
    assert_near(value, expected, percent / 100.0 * expected);
}

/// A folder with `site.toml`, and with `r.csv` as a recorder would take it there without a filter.
fn recorded(scenario: &str) -> Folder {
    let folder = Folder::with("site.toml", scenario);
    let idle = "--set control.enabled=0 --set run.duration=0.4";
    folder.passes(&format!(
        "simulate site.toml {idle} --csv all.csv --csv-every 8"
    ));
    let all = fs::read_to_string(folder.path().join("all.csv")).unwrap();
    let rows = all.lines().skip(3751).map(|line| {
        let cells: Vec<_> = line.split(',').collect();
        [&cells[..1], &cells[4..10]].concat().join(",") + "\n"
    });
    folder.write("r.csv", format!("{HEADER}\n{}", rows.collect::<String>()));
    folder
}

/// The expected figures are from the circuit solved by backward Euler in steps of 1 µs.
#[test]
fn a_drive_is_sized_for_what_it_draws_from_a_clean_bus() {
    for (ratio, reactor, before, after, current) in [
        (50, 3, 33.9, 43.6, 73.0),
        (10, 3, 22.9, 43.6, 72.0),
        (20, 5, 25.5, 33.9, 62.0),
    ] {
        let folder = Folder::with("site.toml", site(ratio, &drive(reactor)));
        let sizing = folder.passes("size site.toml --ideal");
        assert_near(&sizing["load_thd_percent"], before, 0.1);
        assert_near(&sizing["filtered_load_thd_percent"], after, 0.1);
        assert_near(&sizing["rms_current_a"], current, 0.6);
        assert_eq!(sizing["scenario"], "site-sized.toml");
    }
}

/// A motor or a cable makes the harmonic balance solve orders that the filter leaves.
#[test]
fn a_drive_with_only_a_choke_finds_its_steady_state_on_a_network() {
    let choked = "[[drive]]\npower = \"100 kW\"\nchoke_percent = 5\n";
    let motor = "[[motor]]\npower = \"60 kW\"\n";
    let cable = "[[cable]]\nfrom = \"main\"\nto = \"hall\"\nlength = \"80 m\"\n\
                 resistance_per_km = 0.09\nreactance_per_km = 0.08\n\
                 [[linear]]\npower = \"60 kW\"\nbus = \"hall\"\n";
    for other in [motor, cable] {
        let folder = Folder::with("site.toml", site(60, &[choked, other].concat()));
        let sizing = folder.passes("size site.toml");
        let simulated = number(&sizing["simulated"]["rms_current_a"]);
        // The balance is for perfect sensors, and the simulated ones read 1 % low.
        assert_within(&sizing["rms_current_a"], simulated, 3.0);
    }
}

#[test]
fn a_record_gives_back_its_grid_its_drive_and_its_linear_load() {
    let motor = "[[linear]]\npower = \"60 kW\"\npower_factor = 0.8\n";
    let folder = recorded(&site(20, &(drive(3) + motor)));
    let (fitted, truth) = (folder.passes("size r.csv"), folder.passes("size site.toml"));
    assert_within(&fitted["site"]["grid_inductance_h"], 251.2e-6, 2.0);
    assert_within(&fitted["mains_amplitude_v"], 326.6, 0.2);
    let fit = &fitted["site"]["fit"];
    assert_near(&fit["drive"]["reactor_percent"], 3.0, 0.1);
    assert_near(&fit["linear"]["power_factor"], 0.8, 0.01);
    assert!(number(&fit["misfit_percent"]) < 2.0);
    assert_within(
        &fitted["rms_current_a"],
        number(&truth["rms_current_a"]),
        1.0,
    );

    let as_recorded = folder.passes("size r.csv --as-recorded --no-reactive --no-verify");
    assert!(as_recorded["site"]["fit"]["drive"].is_null());
    assert!(number(&as_recorded["rms_current_a"]) < 40.0);
}

#[test]
fn a_choke_at_60_hz_and_mains_with_their_own_distortion_are_fitted_too() {
    let choked = "[[drive]]\npower = \"100 kW\"\nchoke_percent = 8\n";
    for (mains, loads) in [
        ("mains_frequency = 60", choked.to_owned()),
        (
            "distortion = \"5 3 150; 7 2 20\"\nunbalance_percent = 1",
            drive(4),
        ),
    ] {
        let folder = recorded(&site(20, &loads).replace("[mains]", &format!("[mains]\n{mains}")));
        let [fitted, truth] =
            ["r.csv", "site.toml"].map(|it| folder.passes(&format!("size {it} --no-verify")));
        assert_within(
            &fitted["rms_current_a"],
            number(&truth["rms_current_a"]),
            4.0,
        );
        let grid = number(&truth["site"]["grid_inductance_h"]);
        assert_within(&fitted["site"]["grid_inductance_h"], grid, 5.0);
    }
}

#[test]
fn a_bank_in_the_record_is_found_and_the_filter_holds_beside_it() {
    for (kvar, detuning, sensed) in [(41.0, 0.0, 0), (40.0, 7.0, 1)] {
        let others = format!(
            "[[linear]]\npower = \"50 kW\"\n[[bank]]\nsensed = {sensed}\n\
             reactive_power = \"{kvar} kvar\"\ndetuning_percent = {detuning}\n"
        );
        let folder = recorded(&site(20, &(drive(5) + &others)));
        let fitted = folder.passes("size r.csv");
        let found = &fitted["site"]["fit"]["bank"];
        assert_within(&found["reactive_power_var"], 1e3 * kvar, 5.0);
        assert_near(&found["detuning_percent"], detuning, 0.3);
        let is_told = fitted["warnings"]
            .to_string()
            .contains("does not see the bank");
        assert_eq!(is_told, sensed == 0);
        let truth = folder.passes("size site.toml --no-verify");
        assert_within(
            &fitted["rms_current_a"],
            number(&truth["rms_current_a"]),
            5.0,
        );
    }
}

#[test]
fn flags_give_what_is_known_of_the_site() {
    let folder = recorded(&site(20, &drive(3)));
    let size = |flags: &str| folder.passes(&format!("size r.csv --no-verify {flags}"));
    let known = size("--reactor-percent 6 --drive-rating 200kW --choke-percent 0");
    assert_near(&known["site"]["fit"]["drive"]["reactor_percent"], 3.0, 0.3);
    let doubled = size("--transformer 240kVA --impedance-percent 6");
    assert_warns(&doubled, "times the given transformer");
    folder.refuses("size r.csv --transformer 120kVA", "--impedance-percent");
    folder.refuses(
        "size r.csv --transformer 120 --impedance-percent 6",
        "--transformer must",
    );
    folder.refuses(
        "size site.toml --reactor-percent 3",
        "describes its site itself",
    );
    folder.refuses(
        "size r.csv --transformer 5kVA --impedance-percent 6",
        "half the voltage",
    );
    folder.refuses("size site.toml --out site.toml", "would replace");
    folder.refuses(
        "size --switch-current 70 --reactor-percent 3",
        "cannot be used",
    );
}

#[test]
fn a_load_that_no_drive_fits_is_sized_as_recorded_with_a_warning() {
    let folder = Folder::with("workshop.csv", WORKSHOP);
    folder.write("drive.csv", DRIVE);
    for input in ["workshop.csv", "drive.csv --fundamental 100"] {
        let sizing = folder.passes(&format!("size {input} --no-verify"));
        assert!(sizing["site"]["fit"]["drive"].is_null());
        assert_warns(&sizing, "drives draw more once the bus is clean");
    }
    folder.refuses("size workshop.csv --add-reactor 3", "needs a drive");

    // A 3 % drive at ratio 10 needs 72 A, which the warning gives from its record alone.
    let folder = recorded(&site(10, &drive(3)));
    let sizing = folder.passes("size r.csv --as-recorded --no-verify");
    let warnings = sizing["warnings"].to_string();
    let (_, rest) = warnings.split_once("needs about ").unwrap();
    let warned: f64 = rest.split(' ').next().unwrap().parse().unwrap();
    assert!((68.0..80.0).contains(&warned), "{warnings}");
}

#[test]
fn the_heaviest_state_of_a_scenario_counts() {
    let second = "[[drive]]\npower = \"50 kW\"\nreactor_percent = 3\nconnected = 0\n\
                  [[event]]\ntime = 0.2\ndrive.2.connected = 1\n\
                  [[event]]\ntime = 0.4\ndrive.1.connected = 0\ndrive.2.connected = 0\n";
    let folder = Folder::with("site.toml", site(50, &(drive(3) + second)));
    let sizing = folder.passes("size site.toml --ideal");
    assert_eq!(sizing["site"]["case"], "after the event at 0.2 s");
    assert_within(&sizing["rms_current_a"], 1.5 * 73.0, 1.0);
    let one_of_three = folder.passes("size site.toml --ideal --filters 3");
    assert_within(&one_of_three["rms_current_a"], 0.5 * 73.0, 1.0);

    folder.write("empty.toml", site(20, ""));
    folder.refuses("size empty.toml", "nothing to size for");
}

#[test]
fn a_drive_without_a_reactor_is_told_to_get_one() {
    let folder = Folder::with("site.toml", site(20, &drive(0)));
    let bare: Value = serde_json::from_slice(&folder.run("size site.toml").stdout).unwrap();
    assert_warns(&bare, "A reactor is the cheaper cure");
    assert_warns(&bare, "--add-reactor 3");
    let cured = folder.passes("size site.toml --add-reactor 3");
    assert_within(&cured["rms_current_a"], 73.0, 1.0);
    assert!(!cured["warnings"].to_string().contains("cheaper cure"));
}

#[test]
fn a_filter_sized_to_a_tdd_meets_it_and_a_smaller_one_does_not() {
    let tdd = |folder: &Folder, flags: &str| {
        let output = folder.run(&format!(
            "simulate s.toml --set ieee519.edition=2022 {flags}"
        ));
        let run: Value = serde_json::from_slice(&output.stdout).unwrap();
        number(&run["scenarios"][0]["ieee519"]["tdd"]["mains_percent"])
    };
    let folder = recorded(&site(20, &drive(3)));
    folder.write("workshop.csv", WORKSHOP);
    for input in ["r.csv", "workshop.csv"] {
        let sizing = folder.passes(&format!(
            "size {input} --target-tdd 5 --module 20 --mains-unbalance 0 --mains-tolerance 0 --out s.toml"
        ));
        let (design, share) = (
            &sizing["design"],
            number(&sizing["target"]["removed_percent"]),
        );
        let smaller = [
            format!(
                "--set control.current_limit={}",
                0.9 * number(&design["current_limit_a"])
            ),
            format!("--set control.share={}", 0.9 * share / 100.0),
        ];
        let (as_sized, smaller) = (tdd(&folder, ""), smaller.map(|it| tdd(&folder, &it)));
        println!(
            "{input}: {} A, TDD {as_sized} %, smaller {smaller:?}",
            sizing["rms_current_a"]
        );
        assert!((4.7..=5.0).contains(&as_sized), "{as_sized}");
        assert!(smaller.iter().all(|tdd| *tdd > 5.5), "{smaller:?}");
        assert_eq!(
            number(&design["modules"]),
            (number(&sizing["rms_current_a"]) / 20.0).ceil()
        );
    }
}

#[test]
fn a_target_may_be_a_standard_and_may_need_no_filter_or_be_out_of_reach() {
    let folder = Folder::with("site.toml", site(15, &drive(5)));
    for (standard, table) in [
        ("ieee519", "/ieee519"),
        ("iec61000-2-4-class2", "/voltage_limits/0"),
    ] {
        folder.passes(&format!(
            "size site.toml --target-standard {standard} --out s.toml"
        ));
        let run = folder.passes("simulate s.toml");
        assert_eq!(run["scenarios"][0].pointer(table).unwrap()["passed"], true);
        let sizing = folder.passes(&format!(
            "size site.toml --target-standard {standard} --no-verify"
        ));
        let less = 0.9 * number(&sizing["target"]["removed_percent"]) / 100.0;
        let run = folder.result(&format!("simulate s.toml --set control.share={less}"), 1);
        assert_eq!(run["scenarios"][0].pointer(table).unwrap()["passed"], false);
    }
    let met = folder.passes("size site.toml --target-tdd 8 --demand-current 1000");
    assert!(met["design"].is_null() && met["scenario"].is_null());
    let beyond = folder.result("size site.toml --target-thd 3 --harmonics 5,7", 1);
    assert_eq!(beyond["limits"][0]["limit"], "target");
    folder.refuses("size site.toml --demand-current 100", "--target-tdd");
}

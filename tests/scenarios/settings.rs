//! A commissioning engineer's settings, on sites.

use serde_json::Value;

use crate::{Desk, assert_near};

/// Drives and motors on distorted mains, with typical parts once `saf size` has written a filter.
const WORKS: &str = r#"version = 1
mains = { mains_amplitude = 326.6, distortion = "5 2 180; 7 1 0" }
transformer = { rating = "1000 kVA", impedance_percent = 6 }
drive = [{ power = "300 kW", reactor_percent = 3 }]
linear = [{ power = "400 kW", power_factor = 0.75 }]
"#;
const BANK: &str = "bank = [{ reactive_power = \"150 kvar\", detuning_percent = 7 }]\n";

/// With the site and its sized filter as `sized.toml`.
fn sized(site: &str) -> Desk {
    let desk = Desk::with(site);
    desk.saf("size a.toml --no-verify --out sized.toml")
        .expect(0);
    desk
}

fn removed(results: &Value, order: usize) -> &Value {
    &results["steady"]["harmonics"][order - 1]["removed_percent"]
}

#[test]
fn a_sized_filter_removes_each_orders_share_alone_and_in_parallel() {
    let desk = sized(WORKS);
    let mains_side = "--set control.units=2 --set control.mains_side_sensor=1";
    // The load's sensor reads 1 % low. One on the mains' side need not read right, but its units have a droop.
    for (changes, gain, tolerance) in [
        ("", 0.99, 0.2),
        ("--set control.units=2", 0.99, 0.3),
        (mains_side, 1.0, 0.7),
    ] {
        let shares = "--set control.harmonic_shares=5:60%,7:80%";
        let results = desk.results(&format!("sized.toml {shares} {changes}"));
        for (order, share) in [(5, 60.0), (7, 80.0)] {
            assert_near(removed(&results, order), gain * share, tolerance);
        }
        assert_eq!(results["warnings"], serde_json::json!([]));
    }
}

#[test]
fn a_share_holds_in_the_neutral_too() {
    let results = Desk::new().results("office --set control.harmonic_shares=70%,3:40%");
    for (order, share) in [(3, 40.0), (5, 70.0), (9, 70.0)] {
        assert_near(removed(&results, order), share, 0.05);
    }
}

#[test]
fn the_mains_reach_their_power_factor_beside_a_bank_that_is_switched_off() {
    let desk = sized(&format!("{WORKS}{BANK}"));
    let opened = "\n[[event]]\ntime = 0.5\nbank.1.connected = 0\ncontrol.bank_reactive_power = 0\n";
    desk.write("opened.toml", desk.read("sized.toml") + opened);
    let target = "--set control.target_power_factor=0.95 --set control.bank_reactive_power=150kvar";
    for run in [
        "sized.toml",
        "sized.toml --set control.units=2",
        "opened.toml",
    ] {
        let results = desk.results(&format!("{run} {target}"));
        let lag = 0.95_f64.acos().to_degrees();
        assert_near(&results["steady"]["current_phase_deg"], -lag, 0.15);
    }
}

#[test]
fn the_priority_holds_for_the_neutrals_current_too() {
    let desk = Desk::new();
    for limit in ["current_limit=105", "neutral_current_limit=150"] {
        let [harmonics_first, unbalance_first] = ["harmonics", "unbalance"].map(|first| {
            desk.results(&format!(
                "office --set control.{limit} --set control.priority={first}"
            ))
        });
        assert_near(removed(&harmonics_first, 3), 100.0, 0.1);
        // Equal fundamentals leave none in the neutral.
        let spread = |results: &Value| {
            let of_phase = |k: usize| {
                results["steady"]["fundamental_current"][k]
                    .as_f64()
                    .unwrap()
            };
            (of_phase(0) / of_phase(2) - 1.0).abs()
        };
        assert!(spread(&unbalance_first) < 1e-3 && spread(&harmonics_first) > 0.1);
        assert!(removed(&unbalance_first, 3)[0].as_f64().unwrap() < 97.0);
    }
}

#[test]
fn a_scenario_miswires_the_sensor_and_is_told_so() {
    let desk = sized(&format!("{WORKS}{BANK}"));
    for (scenario, wiring, looks, running) in [
        ("sized.toml", "a,c,b", "swapped", 0.0),
        ("sized.toml", "a,b,-c", "reversed in one", 0.0),
        ("sized.toml", "-a,-b,-c", "reversed:", 100.0),
        ("sized.toml", "b,c,a", "turned", 100.0),
        ("sized.toml", "c,a,b", "turned", 100.0),
        ("sized.toml", "0,b,c", "open", 100.0),
        ("office", "a,0,c", "open", 100.0),
        ("office", "a,b,-c", "reversed in one", 100.0),
        (
            "bridge --set run.wiring=plant-controller",
            "c,b,a",
            "swapped",
            0.0,
        ),
    ] {
        let results = desk.results(&format!("{scenario} --set hardware.sensor_wiring={wiring}"));
        let warnings = results["warnings"].to_string();
        assert!(
            warnings.contains(&format!("sensor looks {looks}")),
            "{wiring}: {warnings}"
        );
        assert_near(&results["steady"]["running_percent"], running, 0.0);
    }
}

//! The whole design that `saf size` proposes, against simulations of it.

use std::fs;

use serde_json::Value;

use crate::folder::{Folder, assert_near, assert_warns, number};
use crate::sized_sites::{assert_within, drive, highest, site, steady};
use crate::sizing::{DRIVE, WORKSHOP};

const SWITCHED: &str = "--set hardware.switching=1 --set run.step=7e-6";

fn office() -> String {
    let phase =
        |(phase, power)| format!("[[single_phase]]\nphase = \"{phase}\"\npower = \"{power} kW\"\n");
    site(20, &[("a", 20), ("b", 12), ("c", 16)].map(phase).concat())
}

/// In % of the fundamental, in the worst phase.
fn voltage_above_order_50(steady: &Value) -> f64 {
    let of_phase = |phase: usize| {
        let [total, thd] = ["voltage_total_distortion_percent", "voltage_thd_percent"];
        (number(&steady[total][phase]).powi(2) - number(&steady[thd][phase]).powi(2)).sqrt()
    };
    (0..3).map(of_phase).fold(f64::NAN, f64::max)
}

#[test]
fn switched_it_is_stable_and_quiet_on_grids_three_times_stiffer_and_weaker() {
    for scenario in [
        site(20, &drive(3)),
        site(50, &drive(2)),
        site(10, &drive(5)),
        office(),
    ] {
        let folder = Folder::with("site.toml", scenario);
        folder.passes("size site.toml --no-verify --out s.toml");
        for times in [1.0 / 3.0, 1.0, 3.0] {
            let grid = format!("--set transformer.impedance_percent={}", 6.0 * times);
            let ripple =
                voltage_above_order_50(&steady(&folder, &format!("s.toml {SWITCHED} {grid}")));
            println!("{times:.2} times the grid: {ripple:.2} % above order 50");
            assert!(ripple < 2.0, "{ripple} at {times}");
        }
    }
}

#[test]
fn its_thd_losses_and_ripple_are_as_predicted() {
    let folder = Folder::with("workshop.csv", WORKSHOP);
    let sizing = folder.passes("size workshop.csv --transformer 100kVA --impedance-percent 5");
    let weaker = 3.0 * number(&sizing["site"]["grid_inductance_h"]);
    let run = steady(&folder, &format!("workshop.toml {SWITCHED}"));
    assert_within(
        &sizing["mains_thd_percent"],
        highest(&run["thd_percent"]),
        10.0,
    );
    assert_within(
        &sizing["rms_current_a"],
        highest(&run["filter_current_rms"]),
        1.5,
    );
    assert_within(&sizing["loss_w"], number(&run["losses_w"]), 5.0);
    assert_within(&sizing["energy_j"], number(&run["energy_swing_j"]), 5.0);
    let run = steady(
        &folder,
        &format!("workshop.toml {SWITCHED} --set hardware.grid_inductance={weaker}"),
    );
    assert_within(
        &sizing["design"]["bus_ripple_percent"],
        voltage_above_order_50(&run),
        10.0,
    );
}

#[test]
fn the_capacitors_ripple_current_is_what_moves_the_switched_links_voltage() {
    const STEP: f64 = 0.5e-6;
    let folder = Folder::with("workshop.csv", WORKSHOP);
    let design = &folder.passes("size workshop.csv --no-verify")["design"];
    let flags = format!("--set hardware.switching=1 --set run.step={STEP} --set run.duration=0.3");
    folder.run(&format!("simulate workshop.toml {flags} --csv w.csv"));
    let waves = fs::read_to_string(folder.path().join("w.csv")).unwrap();
    let column = waves.split(',').position(|name| name == "v_dc").unwrap();
    let v_dc = |line: &str| line.split(',').nth(column).unwrap().parse::<f64>().unwrap();
    let period: Vec<_> = waves.lines().rev().take(40_001).map(v_dc).collect();
    let squares: f64 = period
        .windows(2)
        .map(|pair| (pair[0] - pair[1]).powi(2))
        .sum();
    let current = number(&design["capacitance_f"]) * (squares / 40e3).sqrt() / STEP;
    assert_within(&design["capacitor_ripple_current_a"], current, 5.0);
}

#[test]
fn an_office_gets_four_wires() {
    let folder = Folder::with("office.toml", office());
    let sizing = folder.passes("size office.toml --out s.toml");
    assert_eq!(sizing["design"]["wires"], 4);
    let run = &folder.passes("simulate s.toml")["scenarios"][0];
    assert_within(
        &sizing["rms_current_a"],
        highest(&run["steady"]["filter_current_rms"]),
        2.0,
    );
    assert_near(
        &sizing["mains_thd_percent"],
        highest(&run["steady"]["thd_percent"]),
        0.2,
    );
    assert!(
        number(&run["steady"]["neutral_current_rms"])
            < 0.02 * number(&sizing["neutral_rms_current_a"])
    );

    let three = folder.result("size office.toml --wires 3 --target-thd 10", 1);
    assert_eq!(three["remedies"][0]["flags"], "--wires 4");
}

#[test]
fn it_says_when_no_two_level_converter_will_do() {
    let folder = Folder::with("drive.csv", DRIVE);
    let size = |flags: &str| folder.passes(&format!("size drive.csv --no-verify {flags}"));
    assert_warns(
        &size("--fundamental 100 --mains-amplitude 179.6kV"),
        "straight on 220 kV",
    );
    assert_warns(
        &size("--fundamental 100 --mains-amplitude 563 --v-dc-max 2kV"),
        "not a practical",
    );
    assert_warns(&size("--fundamental 2000"), "units in parallel");
    let at_690_v = size("--fundamental 100 --mains-amplitude 563");
    assert_eq!(at_690_v["design"]["v_dc_max_v"], 1350.0);
    assert!(!at_690_v["warnings"].to_string().contains("practical"));
}

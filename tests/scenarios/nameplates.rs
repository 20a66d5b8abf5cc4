//! What nameplates say, against the same equipment written out.

use serde_json::Value;

use crate::networks::{network, unfiltered};
use crate::{Desk, assert_near, assert_within, number, warns};

fn steady(tables: &str) -> Value {
    unfiltered(&network("", &[tables]), "--set control.enabled=0")
}

#[test]
fn each_way_to_write_a_load_gives_the_same_one() {
    let drive = |keys| format!("[[drive]]\nreactor_percent = 3\n{keys}\n");
    let bank = |keys| {
        format!(
            "{}[[bank]]\ndetuning_percent = 7\n{keys}\n",
            drive("power = 1e5")
        )
    };
    let event = |keys| format!("[[event]]\ntime = 0.1\n{keys}\n");
    for (one, other) in [
        (drive("hp = 100"), drive("power = 74570")),
        (drive("power = '100 hp'"), drive("power = 74570")),
        (
            drive("power = 4e4\ncount = 3"),
            drive("power = 4e4").repeat(3),
        ),
        (
            drive("power = 4e4\ncount = 3") + &event("drive.count = 2"),
            drive("power = 8e4"),
        ),
        (
            drive("power = 1e5\nload_percent = 50"),
            drive("power = 1e5") + &event("drive.power = 5e4"),
        ),
        (
            drive("power = 1e5\nload_percent = 50"),
            drive("power = 1e5") + &event("drive.load_percent = 50"),
        ),
        (
            bank("reactive_power = 121e3\nvoltage = 440"),
            bank("reactive_power = 1e5"),
        ),
        (
            bank("reactive_power = 3e5\nsteps = 6\nsteps_on = 2"),
            bank("reactive_power = 1e5"),
        ),
        (
            bank("reactive_power = 3e5\nsteps = 6\nsteps_on = 0") + &event("bank.steps_on = 2"),
            bank("reactive_power = 1e5"),
        ),
        (
            bank("reactive_power = 3e5\nsteps = 6") + &event("bank.steps_on = 0"),
            drive("power = 1e5"),
        ),
        (
            "[load]\nspectrum = '1 90; 5 20'\n".into(),
            "[[harmonic_load]]\nspectrum = '1 45; 5 10'\ncount = 2\n".into(),
        ),
    ] {
        let [found, expected] = [&one, &other].map(|it| steady(it));
        for key in ["thd_percent", "fundamental_current"] {
            let error = number(&found[key]) / number(&expected[key]) - 1.0;
            assert!(error.abs() < 1e-4, "{key} is off by {error} for {one}");
        }
    }
}

#[test]
fn a_drive_with_constant_power_holds_it_on_a_low_bus() {
    let desk = network(
        "",
        &[
            "[[drive]]\npower = 2e5\nreactor_percent = 3\nline_resistance = 0\nconstant_power = true\n",
        ],
    );
    let power = |changes| {
        let steady = unfiltered(&desk, &format!("--set mains.scale=0.9 {changes}"));
        let [volts, amperes] =
            ["voltage", "current"].map(|it| number(&steady["buses"]["mains"]["harmonics"][0][it]));
        1.5 * volts * amperes * number(&steady["displacement_power_factor"])
    };
    // The transformer's loss comes on top.
    assert_near(&power("").into(), 200.6e3, 100.0);
    assert!(power("--set drive.constant_power=0") < 165e3);
}

#[test]
fn a_trap_delivers_its_power_and_has_its_dip_at_its_order() {
    let desk = network(
        "",
        &["[[trap]]\nreactive_power = '100 kvar'\ntuned_order = 4.7\nquality_factor = 1000\n"],
    );
    let results = desk.results("a.toml --set control.enabled=0 --set trap.quality_factor=100");
    assert_within(
        &results["steady"]["banks"][0]["rated_current"],
        1e5 / 400.0 / 3_f64.sqrt(),
        0.01,
    );
    let dip = &desk.results("a.toml")["site"]["resonances"][1];
    assert_eq!(dip["kind"], "series");
    assert_within(&dip["order"], 4.7, 0.01);
}

/// On stiff mains with 5 % of order 5, each order's current is its voltage over the bank's impedance.
#[test]
fn a_bank_s_duty_counts_the_harmonics() {
    let desk = Desk::with(
        "version = 1\nmains = { voltage = 400, distortion = '5 5' }\ncontrol.enabled = 0\n\
        [[bank]]\nreactive_power = 1e4\ndetuning_percent = 7\n",
    );
    let fifth = 0.05 * 0.93_f64.hypot(0.01) / (0.35_f64 - 0.2).hypot(0.01);
    let bank = &unfiltered(&desk, "")["banks"][0];
    assert_within(&bank["percent"], 100.0 * fifth.hypot(1.0), 0.02);
    assert_within(
        &bank["voltage_percent"],
        100.0 * (fifth / 5.0).hypot(1.0),
        0.02,
    );
    assert_within(
        &bank["reactive_power_percent"],
        100.0 * (1.0 + fifth.powi(2) / 5.0),
        0.02,
    );
}

#[test]
fn a_load_can_come_from_a_record() {
    let desk = network("", &["[[harmonic_load]]\nrecord.file = 'load.csv'\n"]);
    let row = |sample: u32| {
        let time = f64::from(sample) / 1e4;
        let angles = [0.0, 1.0, 2.0].map(|k| std::f64::consts::TAU * (50.0 * time - k / 3.0));
        let volts = angles.map(|it| 326.6 * it.cos());
        let amperes = angles.map(|it| 100.0 * (it - 0.5).cos() + 20.0 * (5.0 * it).cos());
        format!(
            "{time},{}\n",
            [volts, amperes]
                .concat()
                .iter()
                .map(f64::to_string)
                .collect::<Vec<_>>()
                .join(",")
        )
    };
    desk.write(
        "load.csv",
        String::from("time,va,vb,vc,ia,ib,ic\n") + &String::from_iter((0..2000).map(row)),
    );
    let steady = unfiltered(&desk, "");
    assert_within(&steady["thd_percent"], 20.0, 0.1);
    // The transformer's reactance adds about 0.1°.
    assert_near(
        &steady["current_phase_deg"],
        -0.5_f64.to_degrees() - 0.13,
        0.03,
    );
}

#[test]
fn an_amplitude_that_looks_like_a_nominal_voltage_is_questioned() {
    let desk = Desk::with(
        "version = 1\nrun.duration = 0.05\ncontrol = { v_dc_min = 1000, v_dc_max = 1200 }\n",
    );
    let results = |key| desk.results(&format!("a.toml --set mains.{key}"));
    assert!(warns(
        &results("mains_amplitude=480V"),
        "588 V between the lines. Is it the rms voltage between the lines?"
    ));
    assert!(warns(
        &results("mains_amplitude=230"),
        "voltage = \"398.4 V\""
    ));
    for key in ["mains_amplitude=391.9", "voltage=480V"] {
        assert!(!warns(&results(key), "rms voltage"));
    }
}

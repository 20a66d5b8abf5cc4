//! The least current for a target, against closed forms and the standards' tables.

use serde_json::Value;

use crate::folder::{Folder, assert_near, assert_warns, number};
use crate::sized_cases::works;
use crate::sized_sites::{assert_within, highest, steady};

/// The orders and their A rms, beside a fundamental of 500 A.
const SPECTRUM: [(usize, f64); 6] = [
    (5, 60.0),
    (7, 25.0),
    (11, 9.0),
    (13, 14.0),
    (23, 12.0),
    (37, 1.0),
];

fn fixed(more: &str) -> Folder {
    let terms = [(1, 500.0)]
        .iter()
        .chain(&SPECTRUM)
        .map(|(order, rms)| format!("{order} {} {}", rms * 2_f64.sqrt(), 40 * (order - 1)));
    let spectrum = Vec::from_iter(terms).join("; ");
    Folder::with(
        "a.toml",
        format!("version = 1\nmains.voltage = 400\nload.spectrum = '{spectrum}'\n{more}"),
    )
}

/// In A rms. By Lagrange, each order keeps the same share, unless its own limit is lower.
fn optimum(limit_of: impl Fn(usize) -> f64, total: f64) -> f64 {
    let left = |share: f64| SPECTRUM.map(|(order, rms)| (share * rms).min(limit_of(order)));
    let norm = |currents: [f64; 6]| currents.iter().fold(0.0, |sum: f64, it| sum.hypot(*it));
    let share = (0..=10_000)
        .map(|it| f64::from(it) / 1e4)
        .rfind(|it| norm(left(*it)) <= total)
        .unwrap();
    norm(std::array::from_fn(|it| SPECTRUM[it].1 - left(share)[it]))
}

fn ieee_519(order: usize) -> f64 {
    5.0 * [4.0, 2.0, 1.5, 0.6, 0.3][[11, 17, 23, 35].partition_point(|it| *it <= order)]
}

#[test]
fn the_current_for_ieee_519_is_the_optimum_and_a_tenth_less_misses() {
    let folder = fixed("");
    let sizing = folder.passes("size a.toml --target-standard ieee519");
    let least = optimum(ieee_519, 25.0);
    println!(
        "{} A, and at best {least} A",
        sizing["design"]["rated_current_a"]
    );
    assert_within(&sizing["rms_current_a"], 1.01 * least, 1.0);
    assert_within(&sizing["design"]["rated_current_a"], 1.01 * least, 1.0);
    folder.passes("simulate a-sized.toml");
    let limit = 0.9 * number(&sizing["design"]["current_limit_a"]);
    for less in ["share=0.9".to_owned(), format!("current_limit={limit}")] {
        let run = folder.result(&format!("simulate a-sized.toml --set control.{less}"), 1);
        assert_eq!(run["scenarios"][0]["ieee519"]["passed"], false);
    }
}

#[test]
fn gbt_14549_scales_with_the_supply_and_says_that_it_has_one_source() {
    let folder = fixed(
        "[gbt14549]\nshort_circuit_power = '5 MVA'\nagreed_power = '400 kVA'\nsupply_capacity = '800 kVA'\n",
    );
    let limit_of = |order: usize| {
        let (current, exponent): (f64, f64) = match order {
            5 => (62.0, 1.2),
            7 => (44.0, 1.4),
            11 => (28.0, 1.8),
            13 => (24.0, 1.9),
            23 => (14.0, 2.0),
            _ => (f64::INFINITY, 2.0),
        };
        current * 0.5 * 0.5_f64.powf(exponent.recip())
    };
    let sizing = folder.passes("size a.toml --target-standard gbt14549");
    assert_within(
        &sizing["rms_current_a"],
        1.01 * optimum(limit_of, f64::INFINITY),
        1.0,
    );
    assert_warns(&sizing, "GB/T 14549 rest on one source");
    let run = &folder.passes("simulate a-sized.toml")["scenarios"][0];
    assert_warns(run, "GB/T 14549 rest on one source");
    assert_near(
        &run["current_limits"][0]["readings"][3]["limit_rms"],
        limit_of(5),
        1e-9,
    );
    assert_eq!(run["voltage_limits"][0]["orders"][3]["limit_percent"], 4.0);
    folder.result("simulate a-sized.toml --set control.share=0.9", 1);
}

#[test]
fn a_table_of_own_limits_reads_alike_however_it_is_saved() {
    let folder =
        fixed("[limits]\ncurrent = { 5 = 30.5, 11-16 = 8 }\ncurrent_percent = { total = 7 }\n");
    let least = optimum(
        |it| {
            [30.5, f64::INFINITY, 8.0, f64::INFINITY]
                [[6, 11, 17].partition_point(|from| *from <= it)]
        },
        35.0,
    );
    let own = folder.passes("size a.toml --target-standard own");
    assert_within(&own["rms_current_a"], 1.015 * least, 1.5);
    folder.passes("simulate a-sized.toml");
    folder.result("simulate a-sized.toml --set control.share=0.9", 1);
    for table in [
        "order,current (A),current (%)\n5,30.5,\n11-16,8,\ntotal,,7\n",
        "current (A)\th\tcurrent (%)\n3.05E+01\t5\n8 A\t11-16\n\tTHD\t7\n",
        "\u{feff}Contract 7;;\r\nOrder;\"Current [%]\";Current_A;Note\r\n5;;30,5;x\r\n11 – 16;-;8\r\n;;\r\nTDD;7 %;\r\n",
    ] {
        folder.write("t.csv", table);
        assert_eq!(
            folder.passes("size a.toml --target-table t.csv --no-verify")["rms_current_a"],
            own["rms_current_a"]
        );
    }
    for (table, cause) in [
        ("order,current\n5,3\n", "line 1: \"current\" has no unit"),
        (
            "order,current (A)\n5,3\n51,2\n",
            "line 3: \"51\" names no order",
        ),
        (
            "order,current (A)\n5,3,5\n",
            "line 2: this row has more cells",
        ),
        ("order,voltage (%)\n5,-3\n", "line 2: \"-3\" is no limit"),
        ("5,3\n", "no headings"),
        (
            "Order,Limit (A),Voltage (%)\n5,10,6\n",
            "line 2: the column \"Limit (A)\" holds numbers",
        ),
        (
            "No,Order,Current (A)\n2,5,10\n",
            "the column \"No\" holds numbers",
        ),
        ("order,current (A peak)\n5,10\n", "has no unit that fits"),
        (
            "order,current (A),current limit (A)\n5,3,10\n",
            "a second column",
        ),
        ("order,current (A)\n5,10 %\n", "\"10 %\" is no limit"),
    ] {
        folder.write("t.csv", table);
        folder.refuses("size a.toml --target-table t.csv", cause);
    }
    fixed("").refuses("size a.toml --target-standard own", "needs [limits]");
    fixed("[limits]\ncurrent.fifth = 3\n")
        .refuses("simulate a.toml", "line 5: \"fifth\" names no order");
}

#[test]
fn a_voltage_target_is_just_met() {
    let folder = works("");
    folder.passes("size a.toml --target-voltage-thd 2");
    let thd = highest(&steady(&folder, "a-sized.toml")["voltage_thd_percent"]);
    assert!((1.93..2.0).contains(&thd), "{thd}");

    let sizing =
        folder.passes("size a.toml --target-standard iec61000-3-6 --set transformer.rating=400kVA");
    assert_warns(&sizing, "It has none for low voltage");
    let run = &folder.passes("simulate a-sized.toml")["scenarios"][0]["voltage_limits"][0];
    let orders = run["orders"].as_array().unwrap();
    assert_eq!(
        [5, 7, 11].map(|it| number(&orders[it - 2]["limit_percent"])),
        [5.0, 4.0, 3.0]
    );
    let used = |it: &Value| number(&it["percent"]) / number(&it["limit_percent"]);
    assert!(orders.iter().map(used).fold(used(&run["thd"]), f64::max) > 0.96);
}

#[test]
fn beside_a_resonance_the_target_is_just_met_too_and_an_overloaded_bank_is_told() {
    let folder = works(
        "motor = [{ power = '300 kW' }]\nbank = [{ reactive_power = '200 kvar' }]\n[en50160]\n",
    );
    let command =
        "size a.toml --light-load 100 --mains-unbalance 0 --mains-tolerance 0 --target-voltage-thd";
    let sizing = folder.passes(&format!("{command} 10"));
    assert_warns(&sizing, "takes the place of the scenario's [en50160]");
    let thd = highest(&steady(&folder, "a-sized.toml")["voltage_thd_percent"]);
    assert!((9.3..10.0).contains(&thd), "{thd}");
    let unneeded = folder.passes(&format!(
        "{command} 20 --set transformer.rating=500kVA --set transformer.impedance_percent=3"
    ));
    assert!(unneeded["design"].is_null());
    assert_warns(&unneeded, "needs detuning");
    assert_warns(&unneeded, "the supply is overloaded");
    folder.refuses("size a.toml --set hardware.wires=4", "--wires");
}

#[test]
fn a_scenarios_own_standards_count_without_a_target() {
    let folder = works("mains.distortion = '5 5.5'\n[ieee519]\n");
    let refused = folder.result("size a.toml --no-verify", 1);
    assert!(
        refused["limits"][0]["text"]
            .as_str()
            .unwrap()
            .contains("order 5 of the voltage")
    );
}

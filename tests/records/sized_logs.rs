//! Filters for a log, and for a record on a site with a trap.

use std::f64::consts::{SQRT_2, TAU};

use num_complex::Complex64;
use serde_json::Value;

use crate::folder::{Folder, assert_near, assert_warns, number};
use crate::surveys::{WEEK, is_among, log};

/// A week at 400 A, with the orders 5 and 11 of each row.
fn week(orders: &dyn Fn(usize) -> [f64; 2]) -> String {
    log(
        WEEK,
        &[
            ("I# H1 [A]", &|_, _| 400.0),
            ("I# H5 [A]", &|row, _| orders(row)[0]),
            ("I# H11 [A]", &|row, _| orders(row)[1]),
        ],
    )
}

/// What the design's `harmonic_shares` leave of an order.
fn left(sized: &Value, order: &str) -> f64 {
    let shares = sized["design"]["harmonic_shares"].as_str().unwrap();
    let own = shares
        .split(',')
        .filter_map(|it| it.trim().split_once(':'))
        .find(|it| it.0.trim_start_matches(['-', '+']) == order);
    1.0 - own.unwrap().1.trim_end_matches('%').parse::<f64>().unwrap() / 100.0
}

#[test]
fn a_filter_for_ieee_519_meets_each_percentile_rule_and_no_more() {
    // Order 5 may have 16 and 24 A, and order 11 half of that. The two peak at different times.
    let orders = |row: usize| {
        [
            if is_among(row, 30, WEEK) { 70.0 } else { 12.0 },
            if is_among(row + 500, 80, WEEK) {
                10.0
            } else {
                2.0
            },
        ]
    };
    let folder = Folder::with("log.csv", week(&orders));
    let sized =
        folder.passes("size log.csv --percentile 50 --target-standard ieee519 --out sized.toml");
    let least = 46_f64.hypot(2.0);
    assert!(
        (least..1.03 * least).contains(&number(&sized["rms_current_a"])),
        "{}",
        sized["rms_current_a"]
    );
    folder.passes("simulate sized.toml");
    for (more, status) in [([0.0, 0.0], 0), ([0.02, 0.0], 1), ([0.0, 0.04], 1)] {
        let shares = [left(&sized, "5") + more[0], left(&sized, "11") + more[1]];
        folder.write(
            "after.csv",
            week(&|row| [0, 1].map(|it| shares[it] * orders(row)[it])),
        );
        folder.result("analyze after.csv --standard ieee519", status);
    }
    folder.write(
        "site.toml",
        "version = 1\n[record]\nfile = 'log.csv'\npercentile = 50",
    );
    let described = folder.passes("size site.toml --target-standard ieee519 --no-verify");
    assert_near(&described["rms_current_a"], least, 0.03 * least);
}

#[test]
fn a_log_within_the_limits_needs_no_filter() {
    let sized = Folder::with("log.csv", week(&|_| [12.0, 2.0]))
        .passes("size log.csv --target-standard ieee519");
    assert_eq!(sized["design"], Value::Null);
}

#[test]
fn a_large_clean_load_gets_a_current_limit_that_fits_its_filter() {
    let text = log(
        3,
        &[
            ("I# H1 [A]", &|_, _| 2000.0),
            ("I# H5 [A]", &|_, _| 20.0),
            ("I# H7 [A]", &|_, _| 10.0),
        ],
    );
    let (sized, peak) = (
        Folder::with("log.csv", text).passes("size log.csv"),
        30.0 * SQRT_2,
    );
    assert!(
        (peak..2.0 * peak).contains(&number(&sized["design"]["current_limit_a"])),
        "{}",
        sized["design"]
    );
}

#[test]
fn a_record_ahead_of_a_trap_gives_the_loads_own_need() {
    // 200 A of order 5 divide between a grid of 50 µH and a trap of 0.25 mH, 2 mF and 10 mΩ.
    let trap = |order: f64| {
        Complex64::new(
            0.01,
            order * TAU * 50.0 * 0.25e-3 - 1.0 / (order * TAU * 50.0 * 2e-3),
        )
    };
    let recorded =
        200.0 * (trap(5.0) / (trap(5.0) + Complex64::new(0.0, 5.0 * TAU * 50.0 * 50e-6))).norm();
    let folder = Folder::with(
        "log.csv",
        log(
            3,
            &[
                ("I# H1 [A]", &|_, _| 700.0),
                ("I# H5 [A]", &|_, _| recorded),
            ],
        ),
    );
    let site = |place: &str| {
        let tables =
            "[[bank]]\ninductance = 0.25e-3\ncapacitance = 2e-3\nresistance = 0.01\nsensed = 0";
        folder.write("site.toml", format!("version = 1\nmains.voltage = 400\nhardware.grid_inductance = 50e-6\n[record]\nfile = 'log.csv'\n{place}\n{tables}"));
    };
    let size = || folder.passes("size site.toml --no-verify --no-reactive");
    site("");
    assert_warns(&size(), "taken_at");
    site("taken_at = 'incomer'");
    assert_near(&size()["rms_current_a"], 200.0, 1.0);
    // Without a filter, the site draws what was recorded.
    let steady = &folder.passes("simulate site.toml --set control.enabled=0 --set run.duration=2")
        ["scenarios"][0]["steady"];
    assert_near(&steady["fundamental_current"][0], 700.0 * SQRT_2, 3.0);
    assert_near(&steady["thd_percent"][0], recorded / 7.0, 0.1);

    folder.write("stiff.toml", "version = 1\n[record]\nfile = 'log.csv'\ntaken_at = 'incomer'\n[[trap]]\nreactive_power = 1e5\ntuned_order = 4.7");
    folder.refuses("size stiff.toml", "add a [transformer]");
    site("taken_at = 'incomer'\n[[drive]]\npower = '50 kW'");
    folder.refuses("size site.toml", "holds the current of all loads");
}

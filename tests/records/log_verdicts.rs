//! The verdict on a log. At 400 A and the lowest ratio, IEEE 519 allows 16 A of order 5 or 7, and 20 A in all.

use serde_json::{Value, json};

use crate::folder::{Folder, assert_near, assert_warns};
use crate::surveys::{WEEK, analyze, is_among, log, stamp, stamped};

/// A day of 3 s.
const DAY: usize = 28_800;

/// So many rows of phase b have these orders 5 and 7 in A, and this order 5 in % of 230 V.
fn site(rows: usize, count: usize, [fifth, seventh, percent]: [f64; 3]) -> String {
    let step = if rows == DAY { 3 } else { 600 };
    let high = |value: f64| {
        move |row, phase| {
            if phase == 1 && is_among(row, count, rows) {
                value
            } else {
                1.0
            }
        }
    };
    stamped(
        (0..rows).map(|it| stamp(step * it)),
        &[
            ("I# H1 [A]", &|_, _| 400.0),
            ("I# H5 [A]", &high(fifth)),
            ("I# H7 [A]", &high(seventh)),
            ("V# H1 [V]", &|_, _| 230.0),
            ("V# H5 [%]", &high(percent)),
        ],
    )
}

/// Each as "signal statistic order", of the first standard.
fn broken(analysis: &Value) -> Vec<String> {
    let mut all = Vec::new();
    for rule in analysis["log"]["verdicts"][0]["rules"].as_array().unwrap() {
        let readings = rule["readings"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["passed"] == false);
        all.extend(readings.map(|it| {
            format!("{} {} {}", rule["signal"], rule["statistic"], it["order"]).replace('"', "")
        }));
    }
    all
}

#[test]
fn each_weekly_rule_fails_just_when_it_should() {
    // 50 and 10 of 1,008 values lie above the 95th and the 99th percentile.
    for (count, values, expected) in [
        (50, [16.1, 1.0, 1.0], None),
        (51, [16.0, 1.0, 1.0], None),
        (51, [16.1, 1.0, 1.0], Some("current weekly_p95 5")),
        (51, [14.1, 14.1, 1.0], None),
        (51, [14.2, 14.2, 1.0], Some("current weekly_p95 null")),
        (10, [99.0, 1.0, 1.0], None),
        (11, [1.0, 24.0, 1.0], None),
        (11, [1.0, 24.1, 1.0], Some("current weekly_p99 7")),
        (11, [21.3, 21.3, 1.0], Some("current weekly_p99 null")),
        (50, [1.0, 1.0, 20.0], None),
        (51, [1.0, 1.0, 5.0], None),
        (51, [1.0, 1.0, 5.1], Some("voltage weekly_p95 5")),
    ] {
        let folder = Folder::with("log.csv", site(WEEK, count, values));
        let analysis = folder.result(
            "analyze log.csv --standard ieee519 --short-circuit-ratio 10",
            expected.is_some().into(),
        );
        assert_eq!(
            broken(&analysis),
            Vec::from_iter(expected),
            "{count} of {values:?}"
        );
        let verdict = &analysis["log"]["verdicts"][0];
        assert_eq!(
            [&verdict["passed"], &verdict["provisional"]],
            [expected.is_none(), false]
        );
        assert!(
            verdict["not_judged"]
                .to_string()
                .contains("rows of 10 min are too coarse for values of 3 s")
        );
    }
}

#[test]
fn each_daily_rule_fails_just_when_it_should() {
    for (count, values, expected) in [
        (288, [33.0, 1.0, 7.6], vec![]),
        (289, [32.0, 1.0, 7.5], vec![]),
        (
            289,
            [32.1, 1.0, 7.6],
            vec!["current daily_p99 5", "voltage daily_p99 5"],
        ),
    ] {
        let analysis = analyze(&site(DAY, count, values), "--short-circuit-ratio 10");
        assert_eq!(broken(&analysis), expected, "{count} of {values:?}");
        // A day settles a failure of the daily rule, but no pass of the weekly ones.
        assert_eq!(
            analysis["log"]["verdicts"][0]["provisional"],
            expected.is_empty()
        );
    }
}

#[test]
fn each_voltage_standard_has_its_own_limit_and_statistic() {
    for (standard, count, limit) in [
        ("en50160", 51, 6.0),
        ("iec61000-3-6", 51, 5.0),
        ("gbt14549", 51, 4.0),
        ("iec61000-2-4-class2", 1, 6.0),
    ] {
        for (count, percent, status) in [
            (count, limit, 0),
            (count - 1, limit + 0.1, 0),
            (count, limit + 0.1, 1),
        ] {
            let folder = Folder::with("log.csv", site(WEEK, count, [1.0, 1.0, percent]));
            folder.result(&format!("analyze log.csv --standard {standard}"), status);
        }
    }
    // EN 50160 counts the orders up to 40 alone.
    let high = log(
        WEEK,
        &[
            ("I# H1 [A]", &|_, _| 400.0),
            ("I# H5 [A]", &|_, _| 1.0),
            ("V# H1 [V]", &|_, _| 230.0),
            ("V# H41 [%]", &|_, _| 9.0),
        ],
    );
    analyze(&high, "--standard en50160");
    Folder::with("log.csv", high).result("analyze log.csv --standard ieee519", 1);
}

#[test]
fn the_grid_and_the_demand_choose_the_limits() {
    // 9 % of the demand needs the row from a ratio of 50.
    let folder = Folder::with("log.csv", site(WEEK, WEEK, [36.0, 1.0, 1.0]));
    let open = &folder.passes("analyze log.csv")["log"]["verdicts"][0];
    assert_eq!(
        [&open["passed"], &open["least_short_circuit_ratio"]],
        [&Value::Null, &json!(50.0)]
    );
    let judged = |flags: &str, status| {
        folder.result(
            &format!("analyze log.csv --standard ieee519 {flags}"),
            status,
        )
    };
    judged("", 1);
    judged("--short-circuit-ratio 49", 1);
    judged("--short-circuit-ratio 50", 0);
    judged("--short-circuit-ratio 49 --demand-current 520", 0);
    judged("--short-circuit-ratio 50 --nominal-voltage 110kV", 1);
    let verdict = &judged("--transformer 1000kVA --impedance-percent 6", 0)["log"]["verdicts"][0];
    assert_near(
        &verdict["short_circuit_ratio"],
        1e6 / 0.06 / (3.0 * 230.0) / 400.0,
        1e-3,
    );

    folder.refuses("analyze log.csv --demand-current 0", "from 0.001");
    Folder::with("t.csv", "order,peak\n1,100\n5,20")
        .refuses("analyze t.csv --standard ieee519", "only a log");
}

#[test]
fn a_short_or_coarse_log_gives_only_a_provisional_verdict() {
    let hourly = stamped(
        (0..168).map(|it| stamp(3600 * it)),
        &[("I# H1 [A]", &|_, _| 400.0), ("I# H5 [A]", &|_, _| 1.0)],
    );
    for (text, cause) in [
        (
            site(144, 0, [1.0; 3]),
            "24 h of sound rows are too short for a week",
        ),
        (hourly, "rows of 60 min are too coarse for values of 10 min"),
    ] {
        let printed = Folder::with("log.csv", text)
            .run_plain("analyze log.csv")
            .stdout;
        let printed = String::from_utf8_lossy(&printed);
        assert!(
            printed.contains("IEEE 519: met, provisionally") && printed.contains(cause),
            "{printed}"
        );
    }
}

#[test]
fn outages_and_flagged_rows_are_left_out_counted_and_shown() {
    let (is_off, is_flagged) = (
        |row| (100..160).contains(&row),
        |row| (500..530).contains(&row),
    );
    let text = log(
        WEEK,
        &[
            ("Flagged", &|row, _| is_flagged(row).into()),
            ("I# H1 [A]", &|row, _| if is_off(row) { 0.2 } else { 400.0 }),
            ("I# H5 [A]", &|row, _| {
                if is_flagged(row) { 90.0 } else { 10.0 }
            }),
            ("V# H1 [V]", &|row, phase| {
                if is_off(row) && phase < 2 { 3.0 } else { 230.0 }
            }),
            ("V# H5 [%]", &|row, _| if is_off(row) { 40.0 } else { 2.0 }),
        ],
    );
    for marks in [
        [":00,0,", ":00,1,"],
        [":00,,", ":00,X,"],
        [":00,FALSE,", ":00,TRUE,"],
        [":00,No,", ":00,Dip,"],
    ] {
        let folder = Folder::with(
            "log.csv",
            text.replace(":00,0,", marks[0]).replace(":00,1,", marks[1]),
        );
        let analysis = folder.passes("analyze log.csv --standard ieee519 --report r.html");
        let gap = |cause, rows, first: usize| json!({ "cause": cause, "rows": rows, "first": stamp(600 * first), "last": stamp(600 * (first + rows - 1)) });
        assert_eq!(
            analysis["log"]["left_out"],
            json!([gap("outage", 60, 100), gap("flagged", 30, 500)])
        );
        assert_warns(&analysis, "30 of 1008 rows were flagged");
        let html = std::fs::read_to_string(folder.path().join("r.html")).unwrap();
        for words in [
            "IEEE 519: met",
            "60 that fall in an outage",
            "left out",
            "Current, weekly 99th percentile, % of the demand current",
        ] {
            assert!(html.contains(words), "{words}");
        }
    }
}

#[test]
fn an_outlier_does_not_set_the_rating_in_silence() {
    let with = |fifth: f64, cosine: f64| {
        let once = |odd: f64, usual: f64| move |row, _| if row == 70 { odd } else { usual };
        log(
            144,
            &[
                ("I# H1 [A]", &|_, _| 400.0),
                ("I# H5 [A]", &once(fifth, 80.0)),
                ("Cos phi L#", &once(cosine, 0.99)),
            ],
        )
    };
    let warnings = |text: String, flags| analyze(&text, flags)["warnings"].to_string();
    assert!(warnings(with(240.0, 0.99), "").contains(
        "outlier, with 240 A rms of harmonics where nearly all other rows stay within 80 A"
    ));
    assert!(warnings(with(81.0, 0.6), "").contains("outlier, with 320 A rms of reactive current"));
    assert!(!warnings(with(240.0, 0.99), "--percentile 99").contains("outlier"));
    assert!(!warnings(with(100.0, 0.99), "").contains("outlier"));
}

#[test]
fn an_idle_load_or_a_loose_lead_is_no_outage() {
    let idle = log(
        WEEK,
        &[
            ("I# H1 [A]", &|row, _| {
                if row % 2 == 0 { 2.0 } else { 400.0 }
            }),
            ("I# H5 [A]", &|_, _| 1.0),
        ],
    );
    assert_eq!(analyze(&idle, "")["log"]["intervals"], WEEK);
    let loose = log(
        WEEK,
        &[
            ("I# H1 [A]", &|_, _| 400.0),
            ("I# H5 [A]", &|_, _| 1.0),
            ("V# rms", &|row, phase| {
                if row > 143 && phase == 2 { 0.3 } else { 230.0 }
            }),
        ],
    );
    let analysis = analyze(&loose, "");
    assert_eq!(analysis["log"]["intervals"], WEEK);
    assert_warns(&analysis, "In 864 of 1008 rows a voltage is low");
}

#[test]
fn the_voltage_is_judged_in_rows_without_a_current_too() {
    let is_idle = |row| is_among(row, 84, WEEK);
    let text = log(
        WEEK,
        &[
            ("I# H1 [A]", &|_, _| 400.0),
            ("I# H5 [A]", &|row, _| {
                if is_idle(row) { f64::NAN } else { 1.0 }
            }),
            ("V# H1 [V]", &|_, _| 230.0),
            ("V# H5 [%]", &|row, _| if is_idle(row) { 7.5 } else { 2.0 }),
        ],
    );
    Folder::with("log.csv", text).result("analyze log.csv --standard en50160", 1);
}

#[test]
fn the_last_days_are_judged_in_a_week_of_their_own_and_a_thin_week_only_provisionally() {
    let verdict = |rows: usize, is_flagged: &dyn Fn(usize) -> bool| {
        let text = log(
            rows,
            &[
                ("Flag", &|row, _| is_flagged(row).into()),
                ("I# H1 [A]", &|_, _| 400.0),
                ("I# H5 [A]", &|row, _| {
                    if row + 51 >= rows { 18.0 } else { 1.0 }
                }),
            ],
        );
        let verdict = &analyze(&text, "--short-circuit-ratio 10")["log"]["verdicts"][0];
        ["passed", "provisional"].map(|it| verdict[it].clone())
    };
    assert_eq!(verdict(13 * 144, &|_| false), [false, false]);
    assert_eq!(
        verdict(2 * WEEK, &|row| (WEEK..2 * WEEK - 60).contains(&row)),
        [false, true]
    );
}

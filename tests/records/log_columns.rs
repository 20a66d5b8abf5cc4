//! A log's columns against each other: displacement, the neutral, and the THD.

use crate::folder::{Folder, assert_near, assert_warns, number};
use crate::surveys::{Column, analyze, log};

/// 200 A with 60 A of order 5, and these further columns with one value each.
fn with(further: &[(&str, f64)]) -> String {
    let all = [&[("I# H1 [A]", 200.0), ("I# H5 [A]", 60.0)], further].concat();
    let cells = Vec::from_iter(all.iter().map(|it| |_, _| it.1));
    log(
        3,
        &Vec::from_iter(all.iter().zip(&cells).map(|(it, cell)| (it.0, cell as _))),
    )
}

#[test]
fn the_powers_check_cos_phi_and_give_its_sign() {
    // At 230 V, a cos φ of 0.8 is 36.8 kW and 27.6 kvar in each phase. With the distortion, that is 30.86 kvar.
    let (active, reactive, cosine) = (
        "Active power L# [kW]",
        "Reactive power L# [kvar]",
        "Cos phi L#",
    );
    for (columns, kvar, warning) in [
        (
            vec![(active, 36.8), (reactive, 27.6), (cosine, 0.8)],
            82.8,
            None,
        ),
        (
            vec![(active, 36.8), (reactive, -27.6), (cosine, 0.8)],
            -82.8,
            None,
        ),
        (
            vec![("P# (W)", 36_800.0), ("N# (var)", 30_860.0), (cosine, 0.8)],
            82.8,
            None,
        ),
        (
            vec![(active, 46.0), (reactive, 13.8), (cosine, 1.0)],
            0.0,
            None,
        ),
        (
            vec![
                ("Real Power L# (kW)", 36.8),
                ("Reactive Power L# (kVAR)", 27.6),
            ],
            82.8,
            None,
        ),
        (
            vec![("AveP#", 36_800.0), ("AveQ#", -27_600.0), ("AveDPF#", -0.8)],
            -82.8,
            None,
        ),
        (
            vec![("P total [MW] active", 0.1104), ("Q total [kvar]", 82.8)],
            82.8,
            None,
        ),
        (
            vec![(active, 36.8), (reactive, 27.6), (cosine, 0.3)],
            82.8,
            Some("The powers are taken"),
        ),
        (
            vec![
                ("Wirkleistung L# [kW]", 36.8),
                ("Blindleistung L# [kvar]", 2.76),
                (cosine, 0.8),
            ],
            82.8,
            Some("bear cos φ out"),
        ),
    ] {
        let analysis = analyze(&with(&[&columns[..], &[("V# rms", 230.0)]].concat()), "");
        assert_near(&analysis["reactive_power_var"], 1e3 * kvar, 1.0);
        let warnings = analysis["warnings"].to_string();
        assert_eq!(
            warnings.contains("cos φ contradicts the kW and kvar in 3 of 3 rows"),
            warning.is_some(),
            "{columns:?}"
        );
        assert!(warnings.contains(warning.unwrap_or("")));
    }
}

#[test]
fn a_measured_neutral_is_used() {
    // Three times 40 A of order 3 and 90 A of fundamental make 150 A.
    for (columns, sum) in [
        (vec![("IN H1 [A]", 90.0), ("IN H3 [A]", 120.0)], 150.0),
        (
            vec![
                ("Neutral current H1 [A]", 0.0),
                ("Neutral current H3 [A]", 70.0),
            ],
            70.0,
        ),
        (vec![("AN RMS", 150.0)], 150.0),
        (vec![("Current N Avg", 80.0)], 80.0),
        // No probe was on it.
        (vec![("AN RMS", 0.0)], 120.0),
    ] {
        let analysis = analyze(&with(&[&columns[..], &[("I# H3 [A]", 40.0)]].concat()), "");
        assert_near(&analysis["current_sum_rms_a"], sum, 1e-3);
        for phase in 0..3 {
            assert_near(&analysis["rms_a"][phase], 45_200_f64.sqrt(), 1e-2);
        }
    }
}

#[test]
fn none_is_invented_on_three_wires() {
    let currents: [Column; 3] = [
        ("I# H1 [A]", &|_, k| [400.0, 330.0, 450.0][k]),
        ("I# H3 [A]", &|_, _| 30.0),
        ("I# H5 [A]", &|_, k| [90.0, 70.0, 100.0][k]),
    ];
    let plain = log(3, &currents);
    let lines: [Column; 3] = [
        ("U12", &|_, _| 400.0),
        ("U23", &|_, _| 400.0),
        ("U31", &|_, _| 400.0),
    ];
    let of_lines = log(3, &[currents, lines].concat());
    for (text, flags) in [
        (&plain, "--wiring 3"),
        (&format!("Connection: 3P3W\n{plain}"), ""),
        (&of_lines, ""),
    ] {
        let analysis = analyze(text, flags);
        assert_near(&analysis["current_sum_rms_a"], 0.0, 1e-6);
        assert_near(&analysis["fundamental_rms_a"][1], 330.0, 1e-3);
        assert_near(
            &analysis["harmonics"][2]["positive"]["amplitude"],
            30.0 * 2_f64.sqrt(),
            1e-3,
        );
        let sized =
            Folder::with("log.csv", text).passes(&format!("size log.csv --no-verify {flags}"));
        assert_eq!(sized["design"]["wires"], 3);
    }
    assert_warns(&analyze(&of_lines, ""), "--wiring 4");
    assert_warns(&analyze(&plain, ""), "--wiring 3");
    assert!(number(&analyze(&of_lines, "--wiring 4")["current_sum_rms_a"]) > 90.0);
}

#[test]
fn a_log_of_rms_and_thd_is_sized_with_a_named_spectrum() {
    // The second row has the most: 100 A beside 250 A.
    let (fundamentals, shares) = ([400.0, 250.0, 50.0], [0.2, 0.4, 0.9]);
    let of_rms = |row: usize| shares[row] / 1_f64.hypot(shares[row]);
    for (name, share) in [
        ("A# THDf", &(|row| shares[row]) as &dyn Fn(usize) -> f64),
        ("A# THDr", &of_rms),
    ] {
        let text = log(
            3,
            &[
                ("A# RMS", &|row, _| {
                    fundamentals[row] * 1_f64.hypot(shares[row])
                }),
                (name, &|row, _| 100.0 * share(row)),
                ("V# RMS", &|_, _| 230.0),
                ("V# THD", &|_, _| 4.0),
            ],
        );
        let sized = Folder::with("log.csv", &text).passes("size log.csv --no-verify --ideal");
        assert_near(&sized["rms_current_a"], 100.0, 0.1);
        assert_warns(&sized, "six-pulse");
        let log = &analyze(&text, "")["log"];
        assert_near(&log["voltage_thd_percent"]["p95"], 4.0, 1e-4);
        assert_eq!(log["current_orders"], serde_json::json!([]));
    }
}

#[test]
fn orders_that_fall_short_of_the_thd_do_not_lower_the_tdd() {
    let analysis = analyze(
        &log(
            3,
            &[
                ("I# H1 [A]", &|_, _| 200.0),
                ("I# H5 [A]", &|_, _| 60.0),
                ("I# THD [%]", &|_, phase| [30.0, 30.0, 50.0][phase]),
            ],
        ),
        "",
    );
    assert_near(&analysis["log"]["tdd_percent"]["p95"], 50.0, 1e-4);
    assert_warns(
        &analysis,
        "In 3 of 3 rows the orders of the current fall short",
    );
}

#[test]
fn line_voltages_are_known_by_each_spelling_of_their_pairs() {
    for labels in [
        ["L1-L2", "L2-L3", "L3-L1"],
        ["L1L2", "L2L3", "L1L3"],
        ["A-B", "B-C", "C-A"],
        ["U1-2", "U2-3", "U3-1"],
    ] {
        let names = labels.map(|it| [format!("Voltage {it} [kV]"), format!("Voltage {it} H5 [%]")]);
        let columns = Vec::from_iter(
            names
                .iter()
                .flat_map(|[rms, fifth]| [(&**rms, 11.0), (&**fifth, 7.0)]),
        );
        let log = &analyze(&with(&columns), "")["log"];
        assert_near(&log["voltage_thd_percent"]["p95"], 7.0, 1e-4);
        assert_near(
            &log["verdicts"][0]["line_voltage_v"],
            11e3 / 1_f64.hypot(0.07),
            0.1,
        );
    }
}

//! One log from several files and sheets.

use serde_json::Value;

use crate::books::{xls, xlsx};
use crate::folder::{Folder, assert_near, assert_warns};
use crate::surveys::{log, stamp, stamped};

const FUNDAMENTALS: [f64; 3] = [300.0, 240.0, 360.0];

/// The load rises to the `FUNDAMENTALS` in the last of twelve rows, with 30 % of order 5.
fn current(row: usize, phase: usize) -> f64 {
    FUNDAMENTALS[phase] * (row + 9) as f64 / 20.0
}

fn of_phase(phase: usize, label: &str) -> String {
    let names = [1, 5].map(|order| format!("Main board I{label} Harm {order}"));
    log(
        12,
        &[
            (&names[0], &|row, _| current(row, phase)),
            (&names[1], &|row, _| 0.3 * current(row, phase)),
        ],
    )
}

#[track_caller]
fn assert_whole(analysis: &Value) {
    for (phase, fundamental) in FUNDAMENTALS.into_iter().enumerate() {
        assert_near(&analysis["fundamental_rms_a"][phase], fundamental, 1e-3);
        assert_near(&analysis["thd_percent"][phase], 30.0, 1e-4);
    }
    assert_eq!(analysis["log"]["intervals"], 12);
}

#[test]
fn each_phase_may_have_a_file_or_a_sheet() {
    let folder = Folder::new();
    for (phase, name) in ["x", "y", "z"].into_iter().enumerate() {
        let (labelled, plain) = (
            of_phase(phase, &(phase + 1).to_string()),
            of_phase(phase, ""),
        );
        folder.write(&format!("{name}.xls"), xls(&[("Data", &labelled)]));
        folder.write(&format!("{name}.csv"), &plain);
        folder.write(
            &format!("fase_{}.xlsx", ["R", "S", "T"][phase]),
            xlsx(&[("Cover", "Site 4"), ("Data", &plain)]),
        );
    }
    // The columns' names decide, or else the files', or else their order.
    for files in [
        "z.xls x.xls y.xls",
        "fase_T.xlsx fase_R.xlsx fase_S.xlsx",
        "x.csv y.csv z.csv",
    ] {
        assert_whole(&folder.passes(&format!("analyze {files}")));
    }
    assert_warns(&folder.passes("analyze x.xls y.xls"), "lacks a phase");
    folder.refuses(
        "analyze x.csv y.csv z.csv fase_S.xlsx",
        "other currents than an earlier file",
    );

    let book = |names: [&str; 3]| {
        Folder::with(
            "book",
            xlsx(&[
                (names[0], &of_phase(1, "")),
                (names[1], &of_phase(0, "")),
                (names[2], &of_phase(2, "")),
            ]),
        )
    };
    assert_whole(&book(["Phase B", "Phase A", "Phase C"]).passes("analyze book"));
    let feeders = book(["Feeder 1", "Feeder 2", "Feeder 3"]);
    feeders.refuses("analyze book", "with --sheet");
    assert_near(
        &feeders.passes("analyze book --sheet 3")["fundamental_rms_a"][0],
        360.0,
        1e-3,
    );
}

#[test]
fn stretches_of_time_follow_each_other_and_meters_may_be_seconds_apart() {
    let stretch = |rows: std::ops::Range<usize>, late: usize| {
        let (first, stamps) = (rows.start, rows.map(|it| stamp(600 * it + late)));
        stamped(
            stamps,
            &[
                ("I# H1 [A]", &|row, k| current(first + row, k)),
                ("I# H5 [A]", &|row, k| 0.3 * current(first + row, k)),
            ],
        )
    };
    let folder = Folder::with("early.csv", stretch(0..8, 0));
    folder.write("late.csv", stretch(6..12, 0));
    let volts = |late: usize| {
        stamped(
            (0..12).map(|it| stamp(600 * it + late)),
            &[("V# rms", &|_, _| 231.0)],
        )
    };
    folder.write("volts.csv", volts(7));
    for files in [
        "late.csv early.csv volts.csv",
        "volts.csv early.csv late.csv",
    ] {
        let analysis = folder.passes(&format!("analyze {files}"));
        assert_whole(&analysis);
        assert_near(&analysis["voltage"]["fundamental_rms_v"][0], 231.0, 1e-3);
    }
    assert_whole(
        &Folder::with(
            "book",
            xlsx(&[
                ("Monday", &stretch(0..6, 0)),
                ("Tuesday", &stretch(6..12, 0)),
            ]),
        )
        .passes("analyze book"),
    );

    folder.write("volts.csv", volts(86_400));
    folder.refuses(
        "analyze early.csv volts.csv",
        "file volts.csv: its times are not",
    );
    folder.write("weather.csv", log(12, &[("Outside", &|_, _| 20.0)]));
    assert_warns(
        &folder.passes("analyze early.csv weather.csv"),
        "Nothing of the file weather.csv",
    );
}

#[test]
fn two_sheets_of_one_current_give_one_answer_and_of_two_a_choice() {
    let trend = log(
        12,
        &[
            ("V# RMS", &|_, _| 230.0),
            ("A# RMS", &|row, k| 1_f64.hypot(0.3) * current(row, k)),
            ("Cos φ# (DPF)", &|_, _| 0.6),
        ],
    );
    let amperes = log(
        12,
        &[
            ("A# H1 [A]", &current),
            ("A# H5 [A]", &|row, k| 0.3 * current(row, k)),
        ],
    );
    let book = |percent: f64| {
        Folder::with(
            "book",
            xlsx(&[
                ("Trend", &trend),
                ("Ah Harmonic %", &log(12, &[("A#h5", &|_, _| percent)])),
                ("Ah RMS", &amperes),
            ]),
        )
    };
    for flags in ["", "--sheet 1", "--sheet 2", "--sheet 3"] {
        let analysis = book(30.0).passes(&format!("analyze book {flags}"));
        assert_whole(&analysis);
        assert_near(&analysis["reactive_power_var"], 0.8 * 230.0 * 900.0, 1.0);
    }
    book(45.0).refuses(
        "analyze book",
        r#"2 "Ah Harmonic %", 3 "Ah RMS" with --sheet"#,
    );
}

#[test]
fn headings_may_run_over_several_lines_beside_a_stray_quote() {
    let text = log(
        12,
        &[
            ("\"Current L#\r\nH1\n[A]\"", &current),
            ("\"Current L#\n\nH5\n[A]\"", &|row, k| 0.3 * current(row, k)),
        ],
    );
    for above in ["", "Probe: 24\" coil\n", "Note: \"east wing\n"] {
        assert_whole(&Folder::with("log.csv", format!("{above}{text}")).passes("analyze log.csv"));
    }
}

#[test]
fn files_of_one_day_each_share_the_order_of_their_dates() {
    let folder = Folder::new();
    for (day, rows) in [(4, 0..6), (5, 6..12)] {
        let (first, stamps) = (
            rows.start,
            rows.map(|it| {
                format!(
                    "03/0{day}/2024 {}:{}0",
                    if day == 4 { 23 } else { 0 },
                    it % 6
                )
            }),
        );
        folder.write(
            &format!("day{day}.csv"),
            stamped(
                stamps,
                &[
                    ("I# H1 [A]", &|row, k| current(first + row, k)),
                    ("I# H5 [A]", &|row, k| 0.3 * current(first + row, k)),
                ],
            ),
        );
    }
    assert_near(
        &folder.passes("analyze day4.csv day5.csv")["log"]["duration_s"],
        7200.0,
        0.0,
    );
}

#[test]
fn the_neutral_may_have_a_file_too() {
    let folder = Folder::with(
        "N.csv",
        log(
            12,
            &[
                ("Main board I Harm 1", &|_, _| 150.0),
                ("Main board I Harm 5", &|_, _| 0.0),
            ],
        ),
    );
    (0..3).for_each(|it| folder.write(&format!("L{}.csv", it + 1), of_phase(it, "")));
    let analysis = folder.passes("analyze L1.csv N.csv L3.csv L2.csv");
    assert_whole(&analysis);
    assert_near(&analysis["current_sum_rms_a"], 150.0, 1e-3);
}

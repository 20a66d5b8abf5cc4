//! A log's times, and the same log as other programs save it.

use serde_json::Value;

use crate::books::xlsx;
use crate::folder::{Folder, assert_chose, assert_near, assert_warns};
use crate::surveys::{analyze, stamped};

/// From 09:00 on 12 March to 02:50 on the 13th.
const ROWS: usize = 108;

/// A row's day, hour and minute.
type Spelling<'a> = &'a dyn Fn(usize, usize, usize) -> String;

fn with_stamps(stamps: impl IntoIterator<Item = String>) -> String {
    stamped(
        stamps,
        &[
            ("I# H1 [A]", &|row, _| 200.5 + row as f64),
            ("I# H5 [A]", &|row, _| 40.25 + (row * 7 % 30) as f64),
        ],
    )
}

fn spelt(spelling: Spelling) -> String {
    with_stamps((54..54 + ROWS).map(|it| spelling(12 + it / 144, it / 6 % 24, it % 6 * 10)))
}

fn figures(analysis: &Value) -> [Value; 6] {
    [
        "intervals",
        "interval_s",
        "duration_s",
        "demand_current_a",
        "tdd_percent",
        "verdicts",
    ]
    .map(|it| analysis["log"][it].clone())
}

#[test]
fn every_spelling_separator_and_encoding_gives_the_same_log() {
    let plain = spelt(&|d, h, m| format!("2024-03-{d} {h:02}:{m:02}"));
    let expected = figures(&analyze(&plain, ""));
    assert_near(&expected[2], 600.0 * ROWS as f64, 0.0);
    let mut texts = vec![
        spelt(&|d, h, m| format!("{d}.03.2024 {h}:{m:02}:00")),
        spelt(&|d, h, m| format!("mar. {d} mars 2024 {h}:{m:02}")),
        spelt(&|d, h, m| format!("{h}:{m:02} 3/{d}/24")),
        spelt(&|d, h, m| format!("2024-03-{d}T{h:02}:{m:02}:00.000-0330")),
        spelt(&|d, h, m| format!("Sa {d}/3/2024 {h}:{m:02} GMT+1")),
        // A spreadsheet that expects the month first has made a date of the 12th alone.
        spelt(&|d, h, m| {
            format!(
                "{} {h}:{m:02}",
                if d == 12 { "2024-12-03" } else { "13/3/2024" }
            )
        }),
    ];
    let twelve = |hour: usize| (hour + 11) % 12 + 1;
    for halves in [
        ["AM", "PM"],
        ["a. m.", "p.\u{a0}m."],
        ["vorm.", "nachm."],
        ["π.μ.", "μ.μ."],
        ["SA", "CH"],
        ["ÖÖ", "ÖS"],
        ["ص", "م"],
    ] {
        texts.push(spelt(&|d, h, m| {
            format!("{d}/3/2024 {}:{m:02}:00 {}", twelve(h), halves[h / 12])
        }));
    }
    for halves in [["上午", "下午"], ["午前", "午後"], ["오전 ", "오후 "]] {
        texts.push(spelt(&|d, h, m| {
            format!("2024年3月{d}日 {}{}:{m:02}:00", halves[h / 12], twelve(h))
        }));
    }
    for text in &texts {
        let wide = Vec::from_iter(
            format!("\u{feff}{}", text.replace(',', "\t"))
                .encode_utf16()
                .flat_map(u16::to_le_bytes),
        );
        let continental = text
            .replace(',', ";")
            .replace(".5;", ",5;")
            .replace(".25", ",25")
            .replace('\n', "\r\n");
        for bytes in [
            text.clone().into_bytes(),
            wide,
            continental.into_bytes(),
            xlsx(&[("Log", text)]),
        ] {
            assert_eq!(
                figures(&Folder::with("log", bytes).passes("analyze log")),
                expected,
                "{text:.200}"
            );
        }
    }
    let unknown =
        spelt(&|d, h, m| format!("{d}/3/2024 {}:{m:02} {}", twelve(h), ["yb", "yh"][h / 12]));
    Folder::with("log", unknown).refuses("analyze log", "twelve hours");
}

#[test]
fn an_hour_that_occurs_twice_counts_twice() {
    let local = |row: usize| {
        (
            row - 6 * usize::from(row >= 18),
            if row >= 18 { 1 } else { 2 },
        )
    };
    let stamp = |row, has_offset: bool| {
        let (tens, offset) = local(row);
        format!(
            "2024-10-27 {:02}:{}0:00{}",
            tens / 6,
            tens % 6,
            if has_offset {
                format!("+0{offset}:00")
            } else {
                String::new()
            }
        )
    };
    for has_offset in [true, false] {
        let analysis = analyze(&with_stamps((0..36).map(|it| stamp(it, has_offset))), "");
        assert_near(&analysis["log"]["duration_s"], 36.0 * 600.0, 0.0);
        if !has_offset {
            assert_chose(&analysis, "put back by an hour to 2024-10-27 02:00:00");
        }
    }
    let twice = with_stamps([0, 1, 1, 2, 3, 4].map(|it| stamp(it, false)));
    assert_warns(&analyze(&twice, ""), "1 of 6 rows have the time of another");
}

#[test]
fn a_workbooks_midnight_may_come_a_little_early() {
    let text =
        with_stamps((0..12).map(|it| format!("@{}", 45293.0 + (it as f64 - 6.0) / 144.0 - 4e-10)));
    let analysis = Folder::with("book", xlsx(&[("Log", &text)])).passes("analyze book");
    assert_near(&analysis["log"]["duration_s"], 7200.0, 1e-3);
}

#[test]
fn a_date_or_a_time_that_does_not_exist_is_refused_with_its_line() {
    let text = spelt(&|d, h, m| format!("{d}/03/23 {h}:{m:02}"));
    for (wrong, cause) in [
        (
            "29/02/23 9:30",
            "line 5: the date in \"29/02/23 9:30\" does not exist",
        ),
        ("12/03/23 29:30", "line 5: \"12/03/23 29:30\""),
    ] {
        Folder::with("log.csv", text.replacen("12/03/23 9:30", wrong, 1))
            .refuses("analyze log.csv", cause);
    }
}

//! Writes harmonic logs whose values are known by construction.

use serde_json::Value;

use crate::folder::Folder;

pub const WEEK: usize = 1008;

/// A column's name, and its cell for a row and a phase. A name with `#` gives one for each phase.
pub type Column<'a> = (&'a str, &'a dyn Fn(usize, usize) -> f64);

/// So many seconds after the start of 1 January 2024.
pub fn stamp(seconds: usize) -> String {
    let (day, hour) = (1 + seconds / 86_400, seconds / 3600 % 24);
    format!(
        "2024-01-{day:02} {hour:02}:{:02}:{:02}",
        seconds / 60 % 60,
        seconds % 60
    )
}

/// With a row for each of the `stamps`.
pub fn stamped(stamps: impl IntoIterator<Item = String>, columns: &[Column]) -> String {
    let phases = |name: &str| 0..if name.contains('#') { 3 } else { 1 };
    let mut text = "Time".to_owned();
    for (name, _) in columns {
        text.extend(
            phases(name).map(|it| format!(",{}", name.replace('#', &(it + 1).to_string()))),
        );
    }
    for (row, stamp) in stamps.into_iter().enumerate() {
        text += &format!("\n{stamp}");
        for (name, cell) in columns {
            text.extend(phases(name).map(|it| format!(",{}", cell(row, it))));
        }
    }
    text + "\n"
}

/// Of 10-minute rows.
pub fn log(rows: usize, columns: &[Column]) -> String {
    stamped((0..rows).map(|it| stamp(600 * it)), columns)
}

#[track_caller]
pub fn analyze(text: &str, flags: &str) -> Value {
    Folder::with("log.csv", text).passes(&format!("analyze log.csv {flags}"))
}

/// Whether a row is among `count` that are spread over `rows`, a number with no factor 11.
pub fn is_among(row: usize, count: usize, rows: usize) -> bool {
    row * 11 % rows < count
}

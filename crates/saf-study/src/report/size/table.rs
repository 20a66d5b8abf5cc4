//! The rows of a sizing's tables.

use saf_measure::rounding::significant;

/// A value in four digits, with the prefix that suits it.
pub fn quantity(value: f64, unit: &str) -> String {
    let (prefix, size) = match value.abs() {
        size if size >= 1e4 => ("k", 1e3),
        size if !(1e-9..0.1).contains(&size) => ("", 1.0),
        size if size >= 1e-3 => ("m", 1e-3),
        _ => ("µ", 1e-6),
    };
    let number = if value.abs() < 1e-9 {
        0.0
    } else {
        significant(value / size, 4)
    };
    format!("{number} {prefix}{unit}")
}

/// What, its value, and where that comes from. A heading has only the first.
pub struct Row(pub [String; 3]);

pub fn row(label: &str, value: String, reason: impl AsRef<str>) -> Row {
    Row([label.into(), value, reason.as_ref().into()])
}

pub fn heading(title: &str) -> Row {
    row(title, String::new(), "")
}

pub fn lines(rows: impl IntoIterator<Item = Row>) -> Vec<String> {
    let line = |Row([label, value, reason])| {
        format!("{label:<22}{value:>17}   {reason}")
            .trim_end()
            .to_owned()
    };
    rows.into_iter().map(line).collect()
}

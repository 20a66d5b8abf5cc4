//! The lines of a scenario that `saf size` writes.

use saf_signal::spectrum_text::{self, Harmonic};

use crate::scenario::brief;

pub fn number(key: &str, value: f64, comment: impl AsRef<str>) -> String {
    commented(format!("{key} = {}", brief(value)), comment)
}

pub fn commented(line: String, comment: impl AsRef<str>) -> String {
    format!("{line:<35} # {}\n", comment.as_ref())
}

/// A key whose value is a spectrum, with one order on each line.
pub fn spectrum<Order: Copy + PartialEq + std::fmt::Display>(
    key: &str,
    unit: &str,
    harmonics: &[Harmonic<Order>],
) -> String {
    if harmonics.is_empty() {
        return String::new();
    }
    let orders = harmonics.chunk_by(|one, next| one.order == next.order);
    let lines: String = orders
        .map(|order| spectrum_text::print(order) + "\n")
        .collect();
    format!(
        "# Order with its sequence (+, - or z), {unit}, phase in degrees\n{key} = \"\"\"\n{lines}\"\"\"\n"
    )
}

pub fn text(key: &str, words: &str) -> String {
    format!("{key} = {}\n", toml::Value::from(words))
}

//! The symbols and the lettering of a one-line diagram.

use quick_xml::escape::escape;
use saf_measure::rounding::significant;

use crate::scenario::quantity::with_prefix;

const MOST_NAME_CHARACTERS: usize = 18;
pub const BOLD: &str = r#" font-weight="600""#;
pub const BLUE: &str = r#" style="fill:#0062be""#;

/// Each symbol hangs from (0, 0), and is about 45 high.
pub const RECTIFIER: &str = "M-20 0h40v40h-40zM0 6v8M-8 14h16l-8 13zM-8 27h16M0 27v7";
pub const THYRISTORS: &str = "M-20 0h40v40h-40zM0 6v8M-8 14h16l-8 13zM-8 27h16M0 27v7M3 27l8 8";
pub const LINEAR: &str = "M0 0v4M-8 4h16v32h-16zM0 36v8M-10 44h20";
pub const BANK: &str = "M0 0v20M-14 20h28M-14 28h28M0 28v16M-10 44h20";
pub const DETUNED_BANK: &str =
    "M0 0a4 4 0 0 1 0 8a4 4 0 0 1 0 8a4 4 0 0 1 0 8v4M-14 28h28M-14 35h28M0 35v9M-10 44h20";
pub const CURRENT_SOURCE: &str = "M0 0a20 20 0 0 0 0 40a20 20 0 0 0 0-40M0 9v22M-6 24l6 7l6-7";
pub const MOTOR: &str = "M0 0a20 20 0 0 0 0 40a20 20 0 0 0 0-40M-8 28v-16l8 11l8-11v16";
pub const GENERATOR: &str = "M0 0a20 20 0 0 0 0 40a20 20 0 0 0 0-40M7 14a9 9 0 1 0 2 6h-8";
pub const INVERTER: &str = "M-20 0h40v40h-40zM20 0l-40 40M-15 12q4-7 8 0t8 0M3 28h12M3 33h12";
/// These stand in a line, and are 52 high.
pub const TRANSFORMER: &str =
    "M0 0a16 16 0 0 0 0 32a16 16 0 0 0 0-32M0 20a16 16 0 0 0 0 32a16 16 0 0 0 0-32";
pub const IMPEDANCE: &str = "M-8 0h16v52h-16z";
pub const CABLE: &str = "M0 0v52M-6 4h12l-6 12zM-6 48h12l-6-12z";
pub const WIRE: &str = "M0 0v52";
pub const SOURCE: &str = "M0 0a18 18 0 0 0 0 36a18 18 0 0 0 0-36M-10 18q5-10 10 0t10 0M0 36v16";

/// From (0, 0) down to (0, 28).
pub fn breaker(is_closed: bool) -> &'static str {
    match is_closed {
        true => "M0 0v28",
        false => "M0 0v8M-10 10l10 14v4",
    }
}

pub fn path(x: usize, y: usize, shape: &str) -> String {
    format!(r#"<path transform="translate({x} {y})" d="{shape}"/>"#)
}

pub fn sensor(x: usize, y: usize) -> String {
    format!(r##"<circle cx="{x}" cy="{y}" r="6" stroke="#0062be" stroke-width="2"/>"##)
}

pub fn text(x: usize, y: usize, attributes: &str, words: &str) -> String {
    let words = escape(words);
    format!(r##"<text x="{x}" y="{y}" fill="#282e36" stroke="none"{attributes}>{words}</text>"##)
}

pub fn clipped(name: &str) -> String {
    let mut shown: String = name.chars().take(MOST_NAME_CHARACTERS).collect();
    shown.extend((shown.len() < name.len()).then_some('…'));
    shown
}

pub fn short(value: f64, unit: &str) -> String {
    with_prefix(significant(value, 3), unit)
}

//! Oscilloscopes that save a file for each channel.

use std::path::{Path, PathBuf};

/// The place of the channel's digit in `F0000CH1.CSV` (Tektronix, GW Instek), `C1Trace00.csv`
/// (LeCroy) or `scope_0_1.csv` (Keysight).
fn digit_in(name: &str) -> Option<usize> {
    let name = name.to_ascii_lowercase();
    let is_digit = |at: usize| name.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let after_ch = name.rmatch_indices("ch").map(|(at, _)| at + 2);
    let after_c = name.starts_with('c').then_some(1);
    let is_keysight = name.starts_with("scope_") && name.matches('_').count() == 2;
    let last = name.rfind('_').filter(|_| is_keysight).map(|at| at + 1);
    (after_ch.chain(after_c).chain(last)).find(|&at| is_digit(at) && !is_digit(at + 1))
}

/// A name for the one channel of a file: `CH2`, or else the file's own.
pub fn channel_name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    digit_in(&stem).map_or(stem.to_string(), |at| format!("CH{}", &stem[at..=at]))
}

/// The files beside `path` whose names differ from it in the channel alone.
pub fn others(path: &Path) -> Vec<PathBuf> {
    let name = path
        .file_name()
        .and_then(|name| name.to_str())
        .unwrap_or_default();
    let Some(at) = digit_in(name) else {
        return Vec::new();
    };
    let sibling = |digit| path.with_file_name(format!("{}{digit}{}", &name[..at], &name[at + 1..]));
    let siblings = (1..=8).map(sibling);
    siblings.filter(|it| it != path && it.is_file()).collect()
}

//! Quoted cells that run over several lines, as a spreadsheet saves a wrapped heading (RFC 4180).

use super::cells::{SEPARATORS, is_blank};
use crate::text::{Lines, TextError};

/// A quote that stays open for more lines is a stray one.
const MOST_BREAKS: usize = 8;

/// The first lines that are not blank, with their numbers. A break within a cell becomes a space.
pub fn first_lines(
    source: &mut Lines,
    most_lines: usize,
    most_bytes: usize,
) -> Result<Vec<(u64, String)>, TextError> {
    let [mut lines, mut held]: [Vec<(u64, String)>; 2] = Default::default();
    // Within the open cell, if there is one.
    let (mut breaks, mut bytes) = (None, 0);
    while (lines.len() < most_lines || breaks.is_some()) && bytes < most_bytes {
        let Some(line) = source.next()? else { break };
        bytes += line.text.len() + 1;
        breaks = match breaks_after(line.text, breaks) {
            Some(count) if count > MOST_BREAKS => {
                lines.extend(held.drain(..).filter(|it| !is_blank(&it.1)));
                breaks_after(line.text, None)
            }
            breaks => breaks,
        };
        held.push((line.number, line.text.to_owned()));
        if breaks.is_none() {
            let texts = Vec::from_iter(held.iter().map(|it| it.1.as_str()));
            lines.extend(Some((held[0].0, texts.join(" "))).filter(|it| !is_blank(&it.1)));
            held.clear();
        }
    }
    lines.extend(held.into_iter().filter(|it| !is_blank(&it.1)));
    Ok(lines)
}

/// The line breaks in the cell that is open at the line's end, from those at its start.
fn breaks_after(line: &str, mut breaks: Option<usize>) -> Option<usize> {
    let bytes = line.as_bytes();
    let is_edge = |at: Option<usize>| {
        at.and_then(|it| bytes.get(it))
            .is_none_or(|it| *it == b'"' || SEPARATORS.contains(it))
    };
    for at in memchr::memchr_iter(b'"', bytes) {
        breaks = match breaks {
            None => is_edge(at.checked_sub(1)).then_some(0),
            // This one starts a cell, so the open one was stray.
            Some(1..) if !is_edge(Some(at + 1)) => return Some(usize::MAX),
            Some(_) => None,
        };
    }
    breaks.map(|it| it + 1)
}

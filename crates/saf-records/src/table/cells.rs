//! Splitting a line into cells.

use std::ops::Range;

/// The separators that are tried, the least likely to stand inside a cell first. A space stands
/// for any run of blanks.
pub const SEPARATORS: [u8; 5] = *b"\t;|, ";

pub fn separator_name(separator: u8) -> &'static str {
    match separator {
        b'\t' => "tabs",
        b';' => "semicolons",
        b'|' => "bars",
        b',' => "commas",
        _ => "spaces",
    }
}

/// Finds the cells of `line`, without their quotes. `cells` is reused from line to line.
pub fn split(line: &str, separator: u8, cells: &mut Vec<Range<usize>>) {
    let bytes = line.as_bytes();
    let find = |from: usize, wanted: u8| memchr::memchr(wanted, &bytes[from..]).map(|at| from + at);
    cells.clear();
    let mut start = 0;
    loop {
        while bytes.get(start) == Some(&b' ') {
            start += 1;
        }
        if separator == b' ' && start == bytes.len() {
            return;
        }
        let quoted = bytes.get(start) == Some(&b'"');
        let mut closing = quoted.then(|| find(start + 1, b'"')).flatten();
        while let Some(doubled) = closing.filter(|at| bytes.get(at + 1) == Some(&b'"')) {
            closing = find(doubled + 2, b'"');
        }
        let end = find(closing.unwrap_or(start), separator);
        cells.push(match closing {
            Some(closing) => start + 1..closing,
            None => start..end.unwrap_or(bytes.len()),
        });
        match end {
            Some(end) => start = end + 1,
            None => return,
        }
    }
}

/// The trimmed cells of a line.
pub fn texts(line: &str, separator: u8) -> Vec<&str> {
    let mut cells = Vec::new();
    split(line, separator, &mut cells);
    cells.into_iter().map(|cell| line[cell].trim()).collect()
}

pub fn is_blank(line: &str) -> bool {
    line.chars()
        .all(|letter| letter.is_whitespace() || ",;|\"".contains(letter))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_hide_separators_and_blanks_run_together() {
        let line = r#"a, "1,5" ,,"say ""x,y""","#;
        assert_eq!(texts(line, b','), ["a", "1,5", "", r#"say ""x,y"""#, ""]);
        assert_eq!(texts("  1   2 \"3 4\" ", b' '), ["1", "2", "3 4"]);
    }
}

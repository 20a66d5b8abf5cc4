//! Numbers as spreadsheets in any country write them.

use crate::options::DecimalMark;
use crate::units::{Unit, to_ascii};

/// Reads a finite number, and the unit beside it if there is one.
///
/// `mark` only settles forms such as `1,234`, where the sign could also group thousands.
pub fn parse(cell: &str, mark: DecimalMark) -> Option<(f64, Option<Unit>)> {
    if let Some(value) = parse_plain(cell, mark) {
        return value.is_finite().then_some((value, None));
    }
    let (negative, digits, unit) = take_apart(cell)?;
    let mark = evident_mark(&digits).unwrap_or(mark);
    let (decimal, grouping) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let whole = digits.split(decimal).next()?;
    if digits.contains(grouping) && !is_grouped(whole, grouping) {
        return None;
    }
    let plain = digits.replace(grouping, "").replace(decimal, ".");
    let value = plain.parse().ok().filter(|value: &f64| value.is_finite())?;
    Some((if negative { -value } else { value }, unit))
}

/// The decimal mark of a cell that can be read in one way only.
pub fn mark_of(cell: &str) -> Option<DecimalMark> {
    evident_mark(&take_apart(cell)?.1)
}

/// The common forms, without allocating.
fn parse_plain(cell: &str, mark: DecimalMark) -> Option<f64> {
    if mark == DecimalMark::Point {
        return cell.parse().ok();
    }
    let mut buffer = [0; 40];
    let copy = buffer.get_mut(..cell.len())?;
    for (to, from) in copy.iter_mut().zip(cell.bytes()) {
        *to = match from {
            b',' => b'.',
            b'.' => return None,
            other => other,
        };
    }
    std::str::from_utf8(copy).ok()?.parse().ok()
}

/// Whether the number is negative, its digits and marks, and its unit.
fn take_apart(cell: &str) -> Option<(bool, String, Option<Unit>)> {
    let text: String = cell.chars().map(to_ascii).collect();
    let bracketed = text.strip_prefix('(').and_then(|t| t.strip_suffix(')'));
    let negative = bracketed
        .or(text.strip_prefix('-'))
        .or(text.strip_suffix('-'));
    let unsigned = negative.or(text.strip_prefix('+')).unwrap_or(&text);
    let end = unsigned.rfind(|letter: char| letter.is_ascii_digit())? + 1;
    let (digits, suffix) = (unsigned[..end].trim(), unsigned[end..].trim());
    let unit = match suffix {
        "" => None,
        _ => Some(Unit::parse(suffix)?),
    };
    let whole = digits.split(['.', ',']).next()?;
    let groups_hold = |space| !digits.contains(space) || is_grouped(whole, space);
    if digits.starts_with(['+', '-']) || !groups_hold(' ') || !groups_hold('\'') {
        return None;
    }
    Some((negative.is_some(), digits.replace([' ', '\''], ""), unit))
}

fn evident_mark(digits: &str) -> Option<DecimalMark> {
    let last = digits.rfind(['.', ','])?;
    let (sign, mark, other) = match digits.as_bytes()[last] {
        b'.' => ('.', DecimalMark::Point, DecimalMark::Comma),
        _ => (',', DecimalMark::Comma, DecimalMark::Point),
    };
    match (is_grouped(digits, sign), digits.matches(sign).count()) {
        (false, _) => Some(mark),
        (true, 1) => None,
        (true, _) => Some(other),
    }
}

/// Whether `whole` is digits in groups of three, such as `12,345,678`.
fn is_grouped(whole: &str, sign: char) -> bool {
    let mut groups = whole.split(sign);
    let first = groups.next().unwrap_or_default();
    whole.contains(sign)
        && whole.chars().all(|c| c == sign || c.is_ascii_digit())
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3)
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    #[test]
    fn forms_that_can_mean_one_thing_ignore_the_mark() {
        for (cell, value) in [
            ("-1,5e3", -1500.0),
            ("0.125", 0.125),
            ("1.234,5", 1234.5),
            ("1,234.5", 1234.5),
            ("1,234,567", 1_234_567.0),
            ("1\u{a0}234,5", 1234.5),
            ("1'234.5", 1234.5),
            ("−2.5", -2.5),
            ("(2.5)", -2.5),
            ("2.5-", -2.5),
            ("１２．５", 12.5),
            ("12.5 kA", 12.5),
        ] {
            for mark in [Point, Comma] {
                assert_eq!(parse(cell, mark).map(|read| read.0), Some(value), "{cell}");
            }
        }
    }

    #[test]
    fn the_mark_settles_what_could_be_thousands() {
        assert_eq!(mark_of("1,234"), None);
        assert_eq!(parse("1,234", Point), Some((1234.0, None)));
        assert_eq!(parse("1,234", Comma), Some((1.234, None)));
        assert_eq!(parse("1.234", Comma), Some((1234.0, None)));
    }

    #[test]
    fn damaged_numbers_are_none() {
        for cell in [
            "", "NaN", "inf", "1e999", "1.2.3", "1 2", "--1", "ca. 5", "5 kg", "1,2.5",
        ] {
            assert_eq!(parse(cell, Point), None, "{cell}");
        }
    }
}

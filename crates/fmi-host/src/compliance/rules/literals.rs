//! How XML Schema spells the values of its types (XML Schema 1.0, part 2, section 3).

use crate::importer::xml::SPACE;

const DEPENDENCY_KINDS: &str = "dependent|constant|fixed|tunable|discrete";

/// What `value` should have been, if it is not of `kind`: a type that [`Content`] names.
///
/// [`Content`]: super::content::Content
pub fn unmet_expectation(kind: &str, value: &str) -> Option<String> {
    let trimmed = value.trim_matches(SPACE);
    let mut words = value.split(SPACE).filter(|word| !word.is_empty());
    let is_choice = |choices: &str, word| choices.split('|').any(|choice| choice == word);
    let (is_met, expected) = match kind {
        "string" => return None,
        "boolean" => (is_choice("true|false|1|0", trimmed), "true or false"),
        "int" => (trimmed.parse::<i32>().is_ok(), "a 32-bit integer"),
        "unsignedInt" => (is_unsigned(trimmed), "an unsigned 32-bit integer"),
        "double" => (is_double(trimmed), "a number"),
        "dateTime" => (is_date_time(value), "a time such as 2024-12-31T23:59:00Z"),
        "indices" => (words.all(is_unsigned), "a list of indices"),
        "kinds" => (
            words.all(|word| is_choice(DEPENDENCY_KINDS, word)),
            DEPENDENCY_KINDS,
        ),
        choices => (is_choice(choices, value), choices),
    };
    (!is_met).then(|| expected.replace('|', " or "))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_unsigned(text: &str) -> bool {
    is_digits(text) && text.parse::<u32>().is_ok()
}

fn is_double(text: &str) -> bool {
    // Rust also reads "inf" and "nan", which XML spells one way only.
    matches!(text, "INF" | "-INF" | "NaN")
        || text.parse::<f64>().is_ok() && text.contains(|it: char| it.is_ascii_digit())
}

fn is_date_time(text: &str) -> bool {
    let Some((date, rest)) = text.split_once('T') else {
        return false;
    };
    let (time, zone) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
    is_date(date) && is_time(time) && is_zone(zone)
}

fn is_date(text: &str) -> bool {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (digits, rest) = unsigned.split_once('-').unwrap_or_default();
    let is_year = is_digits(digits) && (digits.len() == 4 || digits.len() > 4 && digits >= "1");
    let (Ok(year @ 1..), Some([month, day])) = (digits.parse::<u32>(), pairs(rest, '-')) else {
        return false;
    };
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = match month {
        2 => 28 + u8::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    is_year && (1..=12).contains(&month) && (1..=days).contains(&day)
}

fn is_time(text: &str) -> bool {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    is_digits(fraction)
        && match pairs(whole, ':') {
            Some([24, 0, 0]) => fraction.bytes().all(|digit| digit == b'0'),
            other => matches!(other, Some([..24, ..60, ..60])),
        }
}

fn is_zone(text: &str) -> bool {
    match text.strip_prefix(['+', '-']) {
        Some(offset) => matches!(pairs(offset, ':'), Some([14, 0] | [..14, ..60])),
        None => matches!(text, "" | "Z"),
    }
}

/// `N` numbers of two digits each.
fn pairs<const N: usize>(text: &str, separator: char) -> Option<[u8; N]> {
    let pair = |it: &str| {
        it.parse::<u8>()
            .ok()
            .filter(|_| it.len() == 2 && is_digits(it))
    };
    let numbers: Option<Vec<_>> = text.split(separator).map(pair).collect();
    numbers?.try_into().ok()
}

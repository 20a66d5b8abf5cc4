//! Time stamps such as `2024-01-31 18:15:21.5` or `1/31/2024 6:15:21,5 PM`.
//!
//! Only the time between samples matters. So the date is never interpreted, and `01/02/2024`
//! needs no guess: a new date, or a clock that passes midnight, starts another day.

use jiff::fmt::strtime;

const DAY: f64 = 86_400.0;
/// The words for the two halves of the day, in lower case and without points or spaces.
const HALVES: [[&str; 2]; 14] = [
    ["am", "pm"],
    ["vorm", "nachm"],
    ["dop", "odp"],
    ["sa", "ch"],
    ["pg", "ptg"],
    ["öö", "ös"],
    ["πμ", "μμ"],
    ["ص", "م"],
    ["पूर्वाह्न", "अपराह्न"],
    ["ก่อนเที่ยง", "หลังเที่ยง"],
    ["上午", "下午"],
    ["凌晨", "晚上"],
    ["午前", "午後"],
    ["오전", "오후"],
];

#[derive(Default)]
pub struct StampReader {
    date: String,
    previous: Option<f64>,
    days: f64,
}

/// A time of day, and the rest of its cell.
pub struct Clock<'a> {
    /// The text on either side, without the half of the day.
    pub before: &'a str,
    after: &'a str,
    pub seconds: f64,
    pub names_its_half: bool,
}

impl StampReader {
    /// Seconds since the midnight before the first stamp.
    pub fn read(&mut self, cell: &str) -> Option<f64> {
        let Clock {
            before: date,
            seconds,
            ..
        } = split(cell)?;
        if self
            .previous
            .is_some_and(|previous| date != self.date || seconds < previous - DAY / 2.0)
        {
            self.days += 1.0;
        }
        if date != self.date {
            self.date = date.to_owned();
        }
        self.previous = Some(seconds);
        Some(self.days * DAY + seconds)
    }
}

impl Clock<'_> {
    /// The seconds by which it is ahead of UTC, if it says so.
    pub fn offset(&self) -> Option<f64> {
        let text = ["UTC", "GMT"]
            .iter()
            .fold(self.after, |it, name| it.trim_start_matches(name));
        let (sign, digits) = text
            .trim_start()
            .split_at_checked(1)
            .filter(|it| "+-".contains(it.0))?;
        let digits = digits
            .split(|it: char| !it.is_ascii_digit() && it != ':')
            .next()?;
        let zero = if matches!(digits.len(), 1 | 3) || digits.find(':') == Some(1) {
            "0"
        } else {
            ""
        };
        let text = format!("{sign}{zero}{digits}");
        let mut formats = ["%:::z", "%z"].iter();
        formats.find_map(|it| Some(strtime::parse(it, &text).ok()?.offset()?.seconds().into()))
    }

    /// The text that may hold a date.
    pub fn date(&self) -> String {
        let after = if self.offset().is_some() {
            ""
        } else {
            self.after
        };
        format!("{} {after}", self.before.trim_end_matches('T'))
            .trim()
            .to_owned()
    }
}

/// `10:30` is minutes and seconds.
pub fn split(cell: &str) -> Option<Clock<'_>> {
    split_as(cell, 1.0)
}

/// As [`split`] for a log, in which `10:30` is hours and minutes.
pub fn time_of_day(cell: &str) -> Option<Clock<'_>> {
    split_as(cell, 60.0)
}

/// `short_unit` is the seconds in the last of two fields, if that has no fraction.
fn split_as(cell: &str, short_unit: f64) -> Option<Clock<'_>> {
    let before = &cell[..cell.find(':')?];
    let before = before.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let clock = &cell[before.len()..];
    let in_clock = |letter: char| letter.is_ascii_digit() || matches!(letter, ':' | '.' | ',');
    let (clock, after) = clock.split_at(clock.find(|c| !in_clock(c)).unwrap_or(clock.len()));

    let (whole, fraction) = match clock.split_once(['.', ',']) {
        Some(parts) => parts,
        None if clock.matches(':').count() == 3 => clock.rsplit_once(':')?,
        None => (clock, ""),
    };
    let mut seconds = 0.0;
    for field in whole.split(':') {
        seconds = 60.0 * seconds + f64::from(field.parse::<u16>().ok()?);
    }
    if fraction.is_empty() && whole.matches(':').count() == 1 {
        seconds *= short_unit;
    }
    let (before, after, half) = without_half(before, after);
    if let Some(half) = half.filter(|_| seconds < DAY / 2.0 + 3600.0) {
        seconds = seconds % (DAY / 2.0) + half as f64 * DAY / 2.0;
    }
    let mut place = 1.0;
    let mut part = 0.0;
    for digit in fraction.bytes().filter(u8::is_ascii_digit).take(12) {
        place *= 10.0;
        part = 10.0 * part + f64::from(digit - b'0');
    }
    Some(Clock {
        before,
        after: after.trim(),
        seconds: seconds + part / place,
        names_its_half: half.is_some(),
    })
}

/// The text before and after a clock, and 0 or 1 for the half of the day that was cut from it.
fn without_half<'a>(before: &'a str, after: &'a str) -> (&'a str, &'a str, Option<usize>) {
    let is_gap = |letter: char| letter == '.' || letter.is_whitespace();
    let has_words = [before, after]
        .iter()
        .any(|it| it.contains(|it: char| it.is_alphabetic() && !"TZ".contains(it)));
    for (half, word) in HALVES
        .iter()
        .filter(|_| has_words)
        .flat_map(|it| it.iter().enumerate())
    {
        let mut rest = Some(after);
        for wanted in word.chars() {
            let is_it = |letter: char| letter.to_lowercase().eq([wanted]);
            rest = rest.and_then(|it| it.trim_start_matches(is_gap).strip_prefix(is_it));
        }
        if let Some(rest) = rest.filter(|it| !it.starts_with(char::is_alphabetic)) {
            return (before, rest.trim_start_matches('.'), Some(half));
        }
        // Before the hour, "Sa" is a Saturday.
        let may_lead = !word.is_ascii() || ["am", "pm"].contains(word);
        let date = before.trim_end();
        let cut = date
            .len()
            .checked_sub(word.len())
            .and_then(|at| date.split_at_checked(at));
        if let Some((date, _)) = cut.filter(|it| may_lead && it.1.eq_ignore_ascii_case(word)) {
            return (date, after, Some(half));
        }
    }
    (before, after, None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_date_form_gives_the_time_across_midnight() {
        for [before, after] in [
            ["2023-12-31T23:59:59.75Z", "2024-01-01T00:00:00.25Z"],
            ["31.12.2023 23:59:59,750", "01.01.2024 00:00:00,250"],
            ["1/2/2024 11:59:59.75 PM", "1/3/2024 12:00:00.25 AM"],
            [
                "31 Jan 2024 23:59:59.75+01:00",
                "1 Feb 2024 0:00:00.25+01:00",
            ],
            ["2024/1/2 下午 11:59:59.75", "2024/1/3 上午 12:00:00.25"],
            ["2/1/24 11:59:59,75 p.\u{a0}m.", "3/1/24 12:00:00,25 a. m."],
            ["23:59:59:750", "00:00:00:250"],
        ] {
            let mut clock = StampReader::default();
            assert_eq!(clock.read(before), Some(DAY - 0.25), "{before}");
            assert_eq!(clock.read(after), Some(DAY + 0.25), "{after}");
        }
    }
}

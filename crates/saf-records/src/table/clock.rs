//! Time stamps such as `2024-01-31 18:15:21.5` or `1/31/2024 6:15:21,5 PM`.
//!
//! Only the time between samples matters. So the date is never interpreted, and `01/02/2024`
//! needs no guess: a new date, or a clock that passes midnight, starts another day.

const DAY: f64 = 86_400.0;

#[derive(Default)]
pub struct StampReader {
    date: String,
    previous: Option<f64>,
    days: f64,
}

impl StampReader {
    /// Seconds since the midnight before the first stamp.
    pub fn read(&mut self, cell: &str) -> Option<f64> {
        let (date, seconds) = split(cell)?;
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

/// The date's text, and the time of day in seconds. `10:30` is minutes and seconds.
pub fn split(cell: &str) -> Option<(&str, f64)> {
    split_as(cell, 1.0)
}

/// As [`split`] for a log, in which `10:30` is hours and minutes.
pub fn time_of_day(cell: &str) -> Option<(&str, f64)> {
    split_as(cell, 60.0)
}

/// `short_unit` is the seconds in the last of two fields, if that has no fraction.
fn split_as(cell: &str, short_unit: f64) -> Option<(&str, f64)> {
    let before = &cell[..cell.find(':')?];
    let date = before.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let clock = &cell[date.len()..];
    let in_clock = |letter: char| letter.is_ascii_digit() || matches!(letter, ':' | '.' | ',');
    let (clock, suffix) = clock.split_at(clock.find(|c| !in_clock(c)).unwrap_or(clock.len()));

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
    match suffix.trim_start().as_bytes() {
        [b'a' | b'A', b'm' | b'M', ..] => seconds %= DAY / 2.0,
        [b'p' | b'P', b'm' | b'M', ..] => seconds = seconds % (DAY / 2.0) + DAY / 2.0,
        _ => {}
    }
    let mut place = 1.0;
    let mut part = 0.0;
    for digit in fraction.bytes().filter(u8::is_ascii_digit).take(12) {
        place *= 10.0;
        part = 10.0 * part + f64::from(digit - b'0');
    }
    Some((date, seconds + part / place))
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
            ["23:59:59:750", "00:00:00:250"],
        ] {
            let mut clock = StampReader::default();
            assert_eq!(clock.read(before), Some(DAY - 0.25), "{before}");
            assert_eq!(clock.read(after), Some(DAY + 0.25), "{after}");
        }
    }
}

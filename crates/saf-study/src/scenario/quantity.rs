//! Numbers written as text, with or without a unit: "3.3 mH", "10 µs", "0,12 Ω".

use std::fmt;
use std::ops::RangeInclusive;

use toml::Value;

pub const ANY_NUMBER: RangeInclusive<f64> = f64::MIN..=f64::MAX;

/// Mechanical horsepower.
pub const WATTS_PER_HORSEPOWER: f64 = 745.7;

/// The first of each power is the one that messages use.
const PREFIXES: [(&str, i32); 10] = [
    ("", 0),
    ("n", -9),
    ("µ", -6),
    ("u", -6),
    ("μ", -6),
    ("m", -3),
    ("k", 3),
    ("K", 3),
    ("M", 6),
    ("G", 9),
];
const MILLI: i32 = -3;
const MEGA: i32 = 6;

/// For each unit, the powers of the prefixes that a real part, rate or time is given in, and a
/// usual value. Other units take any prefix.
const REAL_VALUES: [(&str, RangeInclusive<i32>, f64); 9] = [
    ("F", -9..=0, 4e-3),
    ("H", -9..=0, 3e-3),
    ("s", -9..=3, 1e-3),
    ("V", -9..=3, 500.0),
    ("A", -9..=3, 50.0),
    ("Ohm", -9..=3, 1.0),
    ("Hz", 0..=6, 3e3),
    ("%", -9..=0, 1.0),
    ("deg", -9..=0, 30.0),
];
/// A resistance that may exceed this can stand for an open circuit, and takes any prefix.
const LARGEST_SERIES_RESISTANCE: f64 = 1e6;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum QuantityError {
    #[error("{0} is not a number")]
    NotANumber(String),
    #[error("{text:?} is not a number, or a number of {unit} with an SI prefix")]
    WrongUnit { text: String, unit: String },
    #[error("the comma in {0:?} may mark decimals or thousands; use a point or leave it out")]
    AmbiguousComma(String),
    #[error(
        "{text:?} means {} {unit}, which no real filter or site has{likely} If it is meant, write it as a plain number",
        brief(*number)
    )]
    Implausible {
        text: String,
        number: f64,
        unit: String,
        likely: Suggestions,
    },
}

/// Continues the name of what is out of range.
#[derive(Clone, Debug, thiserror::Error)]
#[error("is {}, but must be {bounds}{}", brief(*number), likely.if_any())]
pub struct OutOfRange {
    number: f64,
    bounds: String,
    likely: Suggestions,
}

/// Values that may have been meant, each with its unit. As text, it ends a sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Suggestions(Vec<String>);

impl Suggestions {
    fn if_any(&self) -> String {
        match self.0.is_empty() {
            true => String::new(),
            false => self.to_string(),
        }
    }
}

impl fmt::Display for Suggestions {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0.is_empty() {
            true => write!(f, "."),
            false => write!(f, "; did you mean \"{}\"?", self.0.join("\" or \"")),
        }
    }
}

/// What a typed number stands for.
#[derive(Clone)]
pub struct Quantity<'u> {
    /// Empty for a pure number.
    pub unit: &'u str,
    pub range: RangeInclusive<f64>,
    /// Follows the range in messages.
    remark: &'static str,
    prefixes: RangeInclusive<i32>,
    typical: f64,
}

impl<'u> Quantity<'u> {
    pub fn new(unit: &'u str) -> Self {
        let known = REAL_VALUES.into_iter().find(|row| row.0 == unit);
        let (_, prefixes, typical) = known.unwrap_or((unit, -9..=9, 1.0));
        Self {
            unit,
            range: ANY_NUMBER,
            remark: "",
            prefixes,
            typical,
        }
    }

    pub fn time_in_run(duration: f64) -> Self {
        Self {
            remark: ", the run's duration",
            ..Self::new("s").within(0.0..=duration).typically(duration)
        }
    }

    pub fn within(mut self, range: RangeInclusive<f64>) -> Self {
        if self.unit == "Ohm" && *range.end() > LARGEST_SERIES_RESISTANCE {
            self.prefixes = -9..=9;
        }
        let typical = self.typical.min(*range.end());
        Self {
            range,
            typical,
            ..self
        }
    }

    /// Suggestions lie near `value`, unless that is 0.
    pub fn typically(self, value: f64) -> Self {
        let typical = if value > 0.0 { value } else { self.typical };
        Self { typical, ..self }
    }

    /// The difference between two values, which may be as small as it likes.
    pub fn difference(&self) -> Self {
        Self {
            prefixes: -9..=*self.prefixes.end(),
            range: ANY_NUMBER,
            ..self.clone()
        }
    }

    pub fn of_value(&self, value: &Value) -> Result<f64, QuantityError> {
        match value {
            Value::Integer(number) => Ok(*number as f64),
            Value::Float(number) => Ok(*number),
            Value::String(text) => self.parse(text),
            other => Err(QuantityError::NotANumber(other.to_string())),
        }
    }

    /// The value in the unit itself. Its range is left to [`Self::check`].
    pub fn parse(&self, text: &str) -> Result<f64, QuantityError> {
        let (number, power) = self.read(text)?;
        // "1 kF" is a stiff link, and "1 Gs" is never. Only M is a slip of the shift key.
        let is_idealised = power > 0 && power != MEGA && is_power_of_ten(number);
        if self.prefixes.contains(&power) || is_idealised || number == 0.0 {
            return Ok(number);
        }
        Err(QuantityError::Implausible {
            text: text.trim().to_owned(),
            number,
            unit: self.unit.to_owned(),
            likely: self.likely(number, power),
        })
    }

    /// `number`, if it lies in the range. `text` is what it was read from, if not a plain number.
    pub fn check(&self, number: f64, text: Option<&str>) -> Result<f64, OutOfRange> {
        if self.range.contains(&number) {
            return Ok(number);
        }
        let [from, to] = [self.range.start(), self.range.end()].map(|end| brief(*end));
        let bounds = match self.range == ANY_NUMBER {
            true => "finite".to_owned(),
            false => format!("from {from} to {to} {}", self.unit),
        };
        let written = text.and_then(|text| self.read(text).ok());
        Err(OutOfRange {
            number,
            bounds: bounds.trim_end().to_owned() + self.remark,
            likely: self.likely(number, written.map_or(0, |(_, power)| power)),
        })
    }

    /// The same digits with another prefix: m for M, and those that come near to a typical value.
    pub fn likely(&self, number: f64, written_power: i32) -> Suggestions {
        let decades_off = |value: &f64| (value.abs() / self.typical).log10().abs();
        let shifted = |power: i32| number * 10_f64.powi(power);
        let is_possible = |value: &f64, decades: f64| {
            !self.unit.is_empty() && self.range.contains(value) && decades_off(value) < decades
        };
        let slip = (written_power == MEGA).then(|| shifted(MILLI - MEGA));
        let others = (-6..=6).filter(|&step| step != 0);
        let others = others.map(|step| shifted(3 * step));
        let mut near: Vec<_> = others.filter(|value| is_possible(value, 2.0)).collect();
        near.sort_by(|a, b| decades_off(a).total_cmp(&decades_off(b)));
        near.retain(|value| Some(*value) != slip);
        let values = slip
            .filter(|value| is_possible(value, 3.01))
            .into_iter()
            .chain(near);
        let texts = values.map(|value| with_prefix(value, self.unit)).collect();
        Suggestions(texts)
    }

    /// The number, and the power of ten that its prefix stands for.
    fn read(&self, text: &str) -> Result<(f64, i32), QuantityError> {
        let unreadable = || match self.unit {
            "" => QuantityError::NotANumber(format!("{text:?}")),
            unit => QuantityError::WrongUnit {
                text: text.to_owned(),
                unit: unit.to_owned(),
            },
        };
        let (digits, written_unit) = split(text);
        if let Some((whole, fraction)) = digits.split_once(',')
            && fraction.len() == 3
            && whole.trim_start_matches(['+', '-']) != "0"
        {
            return Err(QuantityError::AmbiguousComma(text.to_owned()));
        }
        if self.unit == "W" && written_unit.eq_ignore_ascii_case("hp") {
            return Ok((WATTS_PER_HORSEPOWER * self.read(digits)?.0, 0));
        }
        let power = power_of_ten(written_unit, self.unit).ok_or_else(unreadable)?;
        let digits = digits.replace(',', ".");
        let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((&digits, "0"));
        let exponent = exponent.parse::<i16>().map_err(|_| unreadable())?;
        // Shifting the exponent makes "3.3 mH" exactly 3.3e-3.
        let shifted = format!("{mantissa}e{}", i32::from(exponent) + power);
        Ok((shifted.parse().map_err(|_| unreadable())?, power))
    }
}

/// The shortest text that reads back as `number`.
pub fn brief(number: f64) -> String {
    saf_model::fmi::Number(number).to_string()
}

pub fn is_power_of_ten(number: f64) -> bool {
    (number.log10() - number.log10().round()).abs() < 1e-12
}

/// Such as "4.4 mF", to six digits.
pub fn with_prefix(number: f64, unit: &str) -> String {
    let thousands = (number.abs().log10() / 3.0 + 1e-9).floor();
    let mut prefixes = PREFIXES.into_iter();
    let found = prefixes.find(|(_, power)| f64::from(*power) == 3.0 * thousands);
    let (prefix, power) = found.unwrap_or(PREFIXES[0]);
    let mantissa = number / 10_f64.powi(power);
    let rounded = format!("{mantissa:.5e}").parse().unwrap_or(mantissa);
    format!("{} {prefix}{unit}", brief(rounded))
}

fn split(text: &str) -> (&str, &str) {
    let text = text.trim();
    let end = text.find(|c: char| !c.is_ascii_digit() && !"+-.,eE".contains(c));
    let (digits, unit) = text.split_at(end.unwrap_or(text.len()));
    (digits, unit.trim())
}

fn power_of_ten(written: &str, unit: &str) -> Option<i32> {
    let is_the_unit = |symbol: &str| match unit {
        "" => false,
        "Ohm" => ["ohm", "ohms", "ω"].contains(&symbol.to_lowercase().as_str()),
        "deg" => ["deg", "°"].contains(&symbol),
        _ => symbol.eq_ignore_ascii_case(unit),
    };
    let mut prefixes = PREFIXES.iter();
    let found = prefixes.find(|(prefix, _)| written.strip_prefix(prefix).is_some_and(is_the_unit));
    found
        .map(|(_, power)| *power)
        .or(written.is_empty().then_some(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str, unit: &str) -> Result<f64, QuantityError> {
        Quantity::new(unit).parse(text)
    }

    #[test]
    fn a_prefix_gives_exactly_the_number_in_si_units() {
        for (text, unit, value) in [
            ("3.3 mH", "H", 3.3e-3),
            ("4400uF", "F", 4.4e-3),
            ("10 µs", "s", 1e-5),
            ("0,120 Ω", "Ohm", 0.12),
            ("0.9 kV", "V", 900.0),
            ("7 KHZ", "Hz", 7e3),
            ("1e-2", "s", 0.01),
        ] {
            assert_eq!(parse(text, unit), Ok(value), "{text}");
        }
    }

    #[test]
    fn another_unit_or_an_ambiguous_comma_is_refused() {
        for text in ["3.3 mF", "mH", "", "1,500 H", "1.2.3", "3 m", "nan"] {
            assert!(parse(text, "H").is_err(), "{text}");
        }
    }
}

//! Units as instruments and people spell them.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    Current,
    Voltage,
    Time,
    Frequency,
    Angle,
    Ratio,
    /// Power, temperature and the like.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub quantity: Quantity,
    /// The unit's size in A, V, s, Hz, radians or as a ratio.
    pub factor: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TimeUnit {
    S,
    Ms,
    #[serde(alias = "µs", alias = "μs")]
    Us,
    Ns,
    /// A spreadsheet's date numbers.
    Days,
}

impl TimeUnit {
    pub const ALL: [Self; 5] = [Self::S, Self::Ms, Self::Us, Self::Ns, Self::Days];

    pub fn seconds(self) -> f64 {
        match self {
            Self::S => 1.0,
            Self::Ms => 1e-3,
            Self::Us => 1e-6,
            Self::Ns => 1e-9,
            Self::Days => 86_400.0,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::S => "s",
            Self::Ms => "ms",
            Self::Us => "µs",
            Self::Ns => "ns",
            Self::Days => "days",
        }
    }
}

const PREFIXES: [(&[&str], f64); 5] = [
    (&[""], 1.0),
    (&["k", "kilo", "к"], 1e3),
    (&["m", "milli", "м"], 1e-3),
    (&["u", "µ", "μ", "micro"], 1e-6),
    (&["n", "nano"], 1e-9),
];

impl Unit {
    /// Reads a unit in any letter case and brackets, such as `kV`, `[ms]` or `Amps`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_lowercase().replace(['(', ')', '[', ']', ' '], "");
        let word = ["rms", "eff", "peak", "pk", "ac", "."]
            .iter()
            .fold(text.as_str(), |word, tail| word.trim_end_matches(tail));
        let (quantity, factor) = match word {
            "°" | "º" | "deg" | "degree" | "degrees" | "grad" => {
                (Quantity::Angle, 1_f64.to_radians())
            }
            "rad" | "radian" | "radians" => (Quantity::Angle, 1.0),
            "%" | "percent" | "pct" | "%f" | "%r" | "%h1" => (Quantity::Ratio, 0.01),
            "pu" | "p.u" => (Quantity::Ratio, 1.0),
            "min" | "minutes" => (Quantity::Time, 60.0),
            "hour" | "hours" => (Quantity::Time, 3600.0),
            "days" => (Quantity::Time, 86_400.0),
            "°c" | "degc" | "rpm" => (Quantity::Other, 1.0),
            // These are channel names far more often than micro-amperes or micro-volts.
            "ua" | "uv" => return None,
            _ => PREFIXES.iter().find_map(|(spellings, factor)| {
                let mut rests = spellings.iter().filter_map(|p| word.strip_prefix(p));
                Some((rests.find_map(base_quantity)?, *factor))
            })?,
        };
        Some(Self { quantity, factor })
    }

    /// The unit within a name such as `Ia [kA]`, `t/ms`, `Time in µs` or `U1_kV`.
    pub fn in_name(name: &str) -> Option<Self> {
        let mut bracketed = name.split(['(', '[']).skip(1);
        bracketed
            .find_map(|rest| Self::parse(rest.split([')', ']']).next()?))
            .or_else(|| {
                let (_, last) = name.trim().rsplit_once([' ', '_', '/', ',', '.', ':'])?;
                // Without brackets, MV stands for medium voltage.
                Self::parse(last).filter(|_| last != "MV")
            })
    }
}

/// Each list ends with the Cyrillic spelling, if it has one.
fn base_quantity(word: &str) -> Option<Quantity> {
    Some(match word {
        "a" | "amp" | "amps" | "ampere" | "amperes" | "ampère" | "а" => Quantity::Current,
        "v" | "volt" | "volts" | "в" => Quantity::Voltage,
        "s" | "sec" | "secs" | "second" | "seconds" | "sek" => Quantity::Time,
        "hz" | "hertz" | "гц" => Quantity::Frequency,
        "w" | "watt" | "var" | "wh" | "ohm" => Quantity::Other,
        _ => return None,
    })
}

/// The plain form of a typographic or East Asian sign.
pub fn to_ascii(letter: char) -> char {
    match letter {
        '−' | '–' | '‐' | '‑' => '-',
        '\u{a0}' | '\u{202f}' | '\u{2009}' => ' ',
        '’' => '\'',
        // Full-width forms.
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(letter) - 0xfee0) as u8),
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_found_in_names() {
        for (name, expected) in [
            ("Ia [kA]", Some((Quantity::Current, 1e3))),
            ("U L1 (KV) avg", Some((Quantity::Voltage, 1e3))),
            ("t/ms", Some((Quantity::Time, 1e-3))),
            ("TIME IN ΜS", Some((Quantity::Time, 1e-6))),
            ("I1 (Arms)", Some((Quantity::Current, 1.0))),
            ("Va_MV", None),
            ("Bus Ua", None),
            ("Time_UTC", None),
        ] {
            let unit = Unit::in_name(name).map(|unit| (unit.quantity, unit.factor));
            assert_eq!(unit, expected, "{name}");
        }
    }
}

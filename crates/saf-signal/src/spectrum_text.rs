//! Three-phase spectra as text, such as `1 17.2 0; -5 3.9 180; +7 1.9 0`.
//!
//! An entry is an order, a peak amplitude and a phase in degrees, and adds
//! amplitude·cos(order·θ + phase) to phase a. `+`, `-` or `z` before the order gives its
//! sequence; a bare order has its natural one, and one that is no whole number the positive one.

use std::borrow::Cow;
use std::fmt;

use super::space_vector::{AXES, Complex};

pub const HIGHEST_ORDER: u32 = 100;
const LOWEST_ORDER: f64 = 0.1;
pub const MOST_INTERHARMONICS: usize = 32;
const MOST_ENTRIES: usize = 1000;
const LARGEST_AMPLITUDE: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sequence {
    Positive,
    Negative,
    Zero,
}

impl Sequence {
    /// The sequence of an order when the phases carry one waveform, a third of a period apart.
    pub fn natural(order: u32) -> Self {
        match order % 3 {
            1 => Self::Positive,
            2 => Self::Negative,
            _ => Self::Zero,
        }
    }

    /// The sequence with phases b and c swapped.
    pub fn reversed(self) -> Self {
        match self {
            Self::Positive => Self::Negative,
            Self::Negative => Self::Positive,
            Self::Zero => Self::Zero,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Harmonic<Order = u32> {
    pub order: Order,
    pub sequence: Sequence,
    /// Peak value.
    pub amplitude: f64,
    pub phase_deg: f64,
}

/// A harmonic or an interharmonic.
pub type Tone = Harmonic<f64>;

impl Tone {
    /// `None` for an interharmonic.
    pub fn harmonic(&self) -> Option<Harmonic> {
        (self.order.fract() == 0.0).then_some(Harmonic {
            order: self.order as u32,
            sequence: self.sequence,
            amplitude: self.amplitude,
            phase_deg: self.phase_deg,
        })
    }
}

impl<Order> Harmonic<Order> {
    /// For phases a, b and c, the X that gives the waveform as Re(X·e^(j·order·θ)).
    pub fn phasors(&self) -> [Complex; 3] {
        let phase_a = Complex::from_polar(self.amplitude, self.phase_deg.to_radians());
        AXES.map(|axis| match self.sequence {
            Sequence::Positive => phase_a * axis.conj(),
            Sequence::Negative => phase_a * axis,
            Sequence::Zero => phase_a,
        })
    }
}

impl<Order: fmt::Display + Copy> fmt::Display for Harmonic<Order> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let sign = match self.sequence {
            Sequence::Positive => '+',
            Sequence::Negative => '-',
            Sequence::Zero => 'z',
        };
        let (order, amplitude, phase) = (self.order, self.amplitude, self.phase_deg);
        write!(formatter, "{sign}{order} {amplitude} {phase}")
    }
}

/// The text that [`read`] reads back exactly.
pub fn print<Order: fmt::Display + Copy>(spectrum: &[Harmonic<Order>]) -> String {
    let entries: Vec<_> = spectrum.iter().map(Harmonic::to_string).collect();
    entries.join("; ")
}

pub fn parse(text: &str) -> Result<Vec<Tone>, String> {
    read(text).map(Iterator::collect)
}

/// Reads entries separated by `;` or line breaks, without allocating. A missing phase is 0.
pub fn read(text: &str) -> Result<impl Iterator<Item = Tone>, String> {
    let entries = text
        .split([';', '\n', '\r'])
        .map(str::trim)
        .filter(|entry| !entry.is_empty());
    if entries.clone().count() > MOST_ENTRIES {
        return Err(format!("a spectrum has at most {MOST_ENTRIES} entries"));
    }
    for entry in entries.clone() {
        parse_entry(entry).map_err(|cause| {
            format!(
                "in the entry \"{entry:.40}\", {cause}; write \"order amplitude phase_deg\" \
                 with \";\" between entries, as in \"-5 3.9 180; +7 1.9 0\""
            )
        })?;
    }
    let tones = entries.flat_map(parse_entry);
    if tones
        .clone()
        .filter(|tone| tone.order.fract() != 0.0)
        .count()
        > MOST_INTERHARMONICS
    {
        return Err(format!(
            "a spectrum has at most {MOST_INTERHARMONICS} interharmonics"
        ));
    }
    Ok(tones)
}

fn parse_entry(entry: &str) -> Result<Tone, String> {
    // Text copied from a document has the typographic minus sign.
    let entry = match entry.contains('−') {
        true => Cow::Owned(entry.replace('−', "-")),
        false => Cow::Borrowed(entry),
    };
    let mut words = entry.split_whitespace();
    let (order, amplitude, phase) = match [(); 4].map(|()| words.next()) {
        [Some(order), Some(amplitude), phase, None] => (order, amplitude, phase.unwrap_or("0")),
        _ => return Err("there must be two or three numbers with spaces between them".into()),
    };
    let (order, sequence) = parse_order(order).ok_or_else(|| {
        format!("the order must be a number from {LOWEST_ORDER} to {HIGHEST_ORDER}, after an optional +, - or z")
    })?;
    let amplitude = (amplitude.parse().ok())
        .filter(|amplitude| (0.0..=LARGEST_AMPLITUDE).contains(amplitude))
        .ok_or_else(|| {
            format!("the amplitude must be a number from 0 to {LARGEST_AMPLITUDE:e}, with a decimal point")
        })?;
    let phase_deg = (phase.parse().ok())
        .filter(|phase: &f64| phase.is_finite())
        .ok_or("the phase must be a number of degrees, with a decimal point")?;
    Ok(Harmonic {
        order,
        sequence,
        amplitude,
        phase_deg,
    })
}

fn parse_order(word: &str) -> Option<(f64, Sequence)> {
    let (sequence, digits) = match word.split_at_checked(1)? {
        ("+", digits) => (Some(Sequence::Positive), digits),
        ("-", digits) => (Some(Sequence::Negative), digits),
        ("z" | "Z", digits) => (Some(Sequence::Zero), digits),
        _ => (None, word),
    };
    let order: f64 = digits.parse().ok()?;
    let valid = (LOWEST_ORDER..=HIGHEST_ORDER.into()).contains(&order) && !digits.starts_with('+');
    let natural = match order.fract() {
        0.0 => Sequence::natural(order as u32),
        _ => Sequence::Positive,
    };
    valid.then(|| (order, sequence.unwrap_or(natural)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bare_orders_take_their_natural_sequence_and_print_with_it() {
        let spectrum = parse(" 1 17.2; 5 3.9 180 ;\r\n3 1 −30\n+5\t1e-1 0; Z1 2 0;").unwrap();
        let text = print(&spectrum);
        assert_eq!(text, "+1 17.2 0; -5 3.9 180; z3 1 -30; +5 0.1 0; z1 2 0");
        assert_eq!(parse(&text).unwrap(), spectrum);
        assert_eq!(parse("").unwrap(), []);
    }

    #[test]
    fn a_bad_entry_is_quoted_with_its_cause() {
        for (entry, cause) in [
            ("0 1 0", "order"),
            ("101 1 0", "order"),
            ("-+5 1 0", "order"),
            ("é 1 0", "order"),
            ("5 -1 0", "amplitude"),
            ("5 1,5 0", "amplitude"),
            ("5 NaN 0", "amplitude"),
            ("5 1 inf", "phase"),
            ("5 1 0, 7 1 0", "two or three"),
        ] {
            let error = parse(&format!("1 1 0; {entry}")).unwrap_err();
            let (reason, _remedy) = error.split_once("; write").unwrap();
            assert!(reason.contains(entry) && reason.contains(cause), "{error}");
        }
    }
}

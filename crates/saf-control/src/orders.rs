//! The harmonic orders to remove, as the `harmonics` parameter gives them.

use super::error::DesignError;

const HIGHEST: u32 = 50;
/// "auto" takes an order if a cycle of it holds this many samples.
const AUTO_SAMPLES_PER_CYCLE: f64 = 6.0;
/// With fewer samples in a cycle, an order is too close to the Nyquist frequency.
const LEAST_SAMPLES_PER_CYCLE: f64 = 2.5;

/// Signed orders, positive for the positive sequence, by rising magnitude.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orders(Vec<i32>);

impl Orders {
    pub fn parse(text: &str, mains_frequency: f64, sample_rate: f64) -> Result<Self, DesignError> {
        let samples = |order: u32| sample_rate / (f64::from(order) * mains_frequency);
        let text = unquoted(text);
        let mut orders = Vec::new();
        if text.eq_ignore_ascii_case("auto") {
            let odd = (3..HIGHEST).step_by(2);
            let served = odd.filter(|&order| samples(order) >= AUTO_SAMPLES_PER_CYCLE);
            orders.extend(served.flat_map(|order| [order as i32, -(order as i32)]));
        } else if !text.eq_ignore_ascii_case("none") {
            let words = text.split(|c: char| c == ',' || c == ';' || c.is_whitespace());
            for word in words.filter(|word| !word.is_empty()) {
                let (order, signs) = parse_word(word)?;
                if samples(order) < LEAST_SAMPLES_PER_CYCLE {
                    let needed_rate = LEAST_SAMPLES_PER_CYCLE * f64::from(order) * mains_frequency;
                    return Err(DesignError::OrderTooHigh { order, needed_rate });
                }
                orders.extend(signs.iter().map(|sign| sign * order as i32));
            }
            if orders.is_empty() {
                return Err(DesignError::NoOrders);
            }
        }
        orders.sort_by_key(|&order| (order.abs(), -order));
        orders.dedup();
        Ok(Self(orders))
    }

    pub fn signed(&self) -> &[i32] {
        &self.0
    }

    pub fn end_at(&mut self, highest: u32) {
        self.0.retain(|order| order.unsigned_abs() <= highest);
    }

    /// The highest order, or 1 with none.
    pub fn highest(&self) -> u32 {
        self.0.last().map_or(1, |order| order.unsigned_abs())
    }

    /// The orders that mains and loads mostly carry, where not chosen and easily served.
    pub fn common_others(&self, mains_frequency: f64, sample_rate: f64) -> Vec<i32> {
        let highest = sample_rate / (2.0 * AUTO_SAMPLES_PER_CYCLE * mains_frequency);
        let served = [-5, 7, -11, 13]
            .into_iter()
            .filter(|&order| f64::from(order).abs() <= highest);
        served.filter(|order| !self.0.contains(order)).collect()
    }

    pub fn has_even(&self) -> bool {
        self.0.iter().any(|order| order % 2 == 0)
    }

    /// The orders as the frame that turns with the mains sees them, without signs, ascending.
    pub fn synchronous(&self) -> Vec<i32> {
        let mut orders: Vec<_> = self.0.iter().map(|order| (order - 1).abs()).collect();
        orders.sort_unstable();
        orders.dedup();
        orders
    }
}

/// Importers' dialogs often leave quotes or brackets around a string.
pub fn unquoted(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || "\"'[]{}".contains(c))
}

/// An order's magnitude, and the signs that it stands for.
pub fn parse_word(word: &str) -> Result<(u32, &'static [i32]), DesignError> {
    let (digits, signs): (_, &[i32]) = match word.strip_prefix(['-', '−', '–']) {
        Some(digits) => (digits, &[-1]),
        None => word
            .strip_prefix('+')
            .map_or((word, &[1, -1]), |digits| (digits, &[1])),
    };
    match digits.parse() {
        Ok(order @ 2..=HIGHEST) if !digits.starts_with('+') => Ok((order, signs)),
        _ => Err(DesignError::NotAnOrder {
            word: word.into(),
            highest: HIGHEST,
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Orders, DesignError> {
        Orders::parse(text, 50.0, 7000.0)
    }

    #[test]
    fn a_sign_picks_one_sequence() {
        assert_eq!(
            parse(" \"+7; 11 −5,7\" ").unwrap().signed(),
            [-5, 7, -7, 11, -11]
        );
        assert_eq!(parse("-5,+7,-11,+13").unwrap().synchronous(), [6, 12]);
    }

    #[test]
    fn auto_stops_where_the_sample_rate_does() {
        assert_eq!(parse("Auto").unwrap().highest(), 23);
        assert_eq!(
            Orders::parse("auto", 60.0, 20e3).unwrap().signed().len(),
            48
        );
    }

    #[test]
    fn bad_lists_are_refused_with_a_remedy() {
        for text in ["", "1", "51", "5.5", "-+5", "five"] {
            assert!(
                parse(text).unwrap_err().to_string().contains("Write auto"),
                "{text}"
            );
        }
        assert!(
            Orders::parse("49", 50.0, 4000.0)
                .unwrap_err()
                .to_string()
                .contains("6125 Hz")
        );
    }
}

//! The share of each order that is removed, as the `harmonic_shares` parameter gives it.

use super::error::DesignError;
use super::orders::{Orders, parse_word, unquoted};

/// Signed orders with their shares, from 0 to 1, by rising magnitude. Any other is removed whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OrderShares(Vec<(i32, f64)>);

impl OrderShares {
    /// Reads such as "80%, 5:60%, +7:0.5". A share at the start holds for all that are not named,
    /// and orders without a share take the next one.
    pub fn parse(text: &str, chosen: &Orders) -> Result<Self, DesignError> {
        let mut shares: Vec<_> = chosen.signed().iter().map(|&it| (it, 1.0)).collect();
        let spaced = unquoted(text)
            .replace([':', '='], " : ")
            .replace('%', " % ");
        let words = spaced.split(|c: char| ",;()".contains(c) || c.is_whitespace());
        let mut words = words.filter(|word| !word.is_empty()).peekable();
        let (mut named, mut is_first) = (Vec::new(), true);
        while let Some(word) = words.next() {
            let follows_colon = word == ":";
            let word = match follows_colon {
                true => words.next().unwrap_or(word),
                false => word,
            };
            let is_percent = words.next_if_eq(&"%").is_some();
            let misread = || DesignError::NotAShare { word: word.into() };
            if !(follows_colon || is_percent || word.contains('.') || word == "1") {
                named.push((word, parse_word(word).map_err(|_| misread())?));
                continue;
            }
            let share = parse_share(word, is_percent).ok_or_else(misread)?;
            match (named.is_empty(), std::mem::take(&mut is_first)) {
                (true, true) => shares.iter_mut().for_each(|it| it.1 = share),
                (true, false) => return Err(misread()),
                (false, _) => {}
            }
            for (word, (order, signs)) in named.drain(..) {
                let is_named = |signed| signs.iter().any(|sign| sign * order as i32 == signed);
                if !chosen.signed().iter().any(|&it| is_named(it)) {
                    return Err(DesignError::ShareOfOtherOrder { word: word.into() });
                }
                (shares.iter_mut().filter(|it| is_named(it.0))).for_each(|it| it.1 = share);
            }
        }
        if let Some(&(word, _)) = named.first() {
            return Err(DesignError::NotAShare { word: word.into() });
        }
        shares.retain(|it| it.1 < 1.0);
        Ok(Self(shares))
    }

    /// The magnitudes of the orders that are not removed whole, ascending.
    pub fn partly_removed(&self) -> Vec<i32> {
        let mut magnitudes: Vec<_> = self.0.iter().map(|it| it.0.abs()).collect();
        magnitudes.dedup();
        magnitudes
    }

    /// Of those that are not removed whole, to a tenth of a percent.
    pub fn times(&self, factor: f64) -> Self {
        self.0
            .iter()
            .map(|it| (it.0, (1e3 * factor * it.1).ceil() / 1e3))
            .collect()
    }

    pub fn of(&self, order: i32) -> f64 {
        let own = self.0.iter().find(|it| it.0 == order);
        own.map_or(1.0, |it| it.1)
    }
}

/// By rising magnitude.
impl FromIterator<(i32, f64)> for OrderShares {
    fn from_iter<I: IntoIterator<Item = (i32, f64)>>(shares: I) -> Self {
        Self(shares.into_iter().filter(|it| it.1 < 1.0).collect())
    }
}

/// To a tenth of a percent, as [`OrderShares::parse`] reads it.
impl std::fmt::Display for OrderShares {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let word = |alike: &[(i32, f64)]| {
            let (order, percent) = (alike[0].0, (1e3 * alike[0].1).round() / 10.0);
            match alike.len() {
                1 => format!("{order:+}:{percent}%"),
                _ => format!("{}:{percent}%", order.abs()),
            }
        };
        let words = self.0.chunk_by(|a, b| a.0 == -b.0 && a.1 == b.1).map(word);
        match self.0.is_empty() {
            true => f.write_str("100%"),
            false => f.write_str(&Vec::from_iter(words).join(", ")),
        }
    }
}

/// A bare number above 1 can only be in percent.
fn parse_share(word: &str, is_percent: bool) -> Option<f64> {
    let number: f64 = word.parse().ok()?;
    let share = match is_percent || (number > 1.0 && !word.contains('.')) {
        true => number / 100.0,
        false => number,
    };
    (0.0..=1.0).contains(&share).then_some(share)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<OrderShares, DesignError> {
        OrderShares::parse(text, &Orders::parse("5,7,-11", 50.0, 20e3).unwrap())
    }

    #[test]
    fn the_ways_to_type_a_share_agree() {
        for text in [
            "5:60%, 7:60%",
            " \"5 = 60 %; 7 = 0.6\" ",
            "[5 60% 7 .6]",
            "5,7:60",
            "5 (60%), 7 (60%)",
            "60%, 11:1",
            "5:10%, 7:60%, +5:60%, −5:60%",
        ] {
            let expected = [5, -5, 7, -7].map(|order| (order, 0.6));
            assert_eq!(parse(text).unwrap().0, expected, "{text}");
        }
        for text in ["", "100%", "1"] {
            assert_eq!(parse(text).unwrap(), OrderShares::default());
        }
    }

    #[test]
    fn bad_shares_are_refused_with_a_remedy() {
        for text in [
            "5", "5:", "5:101%", "5:1.5", "5:-1%", "5:nan", "5:0,6", "5:62,5%", "1:50%", "%",
            "half",
        ] {
            let refusal = parse(text).unwrap_err().to_string();
            assert!(refusal.contains("5:60%"), "{text}: {refusal}");
        }
        for text in ["13:50%", "+11:50%"] {
            let refusal = parse(text).unwrap_err().to_string();
            assert!(refusal.contains("Add it to harmonics"), "{refusal}");
        }
    }
}

//! The order in which harmonics, unbalance and reactive power are served at the current limit, as
//! the `priority` parameter gives it.

use super::error::DesignError;
use super::orders::unquoted;

/// An array with an element for each demand has them in this order.
const DEMANDS: [&str; 3] = ["harmonics", "unbalance", "reactive"];
const HARMONICS: usize = 0;
const REACTIVE: usize = 2;

/// The demands' indices, from the first served to the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Priority(pub [usize; 3]);

impl Priority {
    /// `None` for "auto", which scales harmonics and unbalance by one factor. Demands that are not
    /// named come last, in the order of [`DEMANDS`].
    pub fn parse(text: &str, reactive_first: bool) -> Result<Option<Self>, DesignError> {
        let text = unquoted(text)
            .to_lowercase()
            .replace("imbalance", "unbalance");
        if text == "auto" || text.is_empty() {
            return Ok(None);
        }
        let words = text.split(|c: char| ",;>-_/\"'".contains(c) || c.is_whitespace());
        let is_filler = |word: &str| ["", "power", "current", "then", "first"].contains(&word);
        let mut ranks = Vec::new();
        for word in words.filter(|word| !is_filler(word)) {
            let demand = DEMANDS.iter().position(|name| name.starts_with(word));
            let new = demand.filter(|it| !ranks.contains(it));
            ranks.push(new.ok_or_else(|| DesignError::NotADemand { word: word.into() })?);
        }
        match ranks.first() {
            None => return Err(DesignError::NotADemand { word: text }),
            Some(&first) if reactive_first && first != REACTIVE => {
                return Err(DesignError::TwoPriorities);
            }
            Some(_) => {}
        }
        let mut order = [0, 1, 2];
        order.sort_by_key(|demand| ranks.iter().position(|it| it == demand).unwrap_or(3));
        Ok(Some(Self(order)))
    }

    pub fn has_reactive_before_harmonics(self) -> bool {
        self.0
            .into_iter()
            .find(|it| [HARMONICS, REACTIVE].contains(it))
            == Some(REACTIVE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ways_to_type_a_priority_agree() {
        for text in [
            "unbalance, reactive, harmonics",
            " \"Imbalance > Reactive power > Harmonic\" ",
            "['unbalance'; 'reactive_power']",
            "u r h",
        ] {
            assert_eq!(Priority::parse(text, false), Ok(Some(Priority([1, 2, 0]))));
        }
        assert_eq!(Priority::parse(" Auto", true), Ok(None));
    }

    #[test]
    fn bad_priorities_are_refused_with_a_remedy() {
        for text in ["flicker", "reactive, reactive", "1,2,3", ",", "power"] {
            let refusal = Priority::parse(text, false).unwrap_err().to_string();
            assert!(refusal.contains("Write auto"), "{text}: {refusal}");
        }
    }
}

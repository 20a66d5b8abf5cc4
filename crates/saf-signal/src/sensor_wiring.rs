//! Which phase each of the three inputs of a current sensor is wired to, and which way round.

use super::space_vector::Phases;

/// For each input, the factors on the currents of phases a, b and c.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SensorWiring([Phases; 3]);

impl SensorWiring {
    pub const CORRECT: Self = Self([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);

    /// Reads such as "a,c,b", "-a -b -c" or "a,open,c". `None` if that is not three inputs.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_lowercase().replace("open", "0");
        let text = text
            .replace("l1", "a")
            .replace("l2", "b")
            .replace("l3", "c");
        let (mut inputs, mut sign) = (Vec::new(), 1.0);
        for letter in text
            .chars()
            .filter(|&c| !c.is_whitespace() && !",;+\"'[]{}()".contains(c))
        {
            match letter {
                '-' | '−' | '–' if sign > 0.0 => sign = -1.0,
                'a' | 'b' | 'c' | '0' => {
                    inputs.push(['a', 'b', 'c'].map(|phase| sign * f64::from(phase == letter)));
                    sign = 1.0;
                }
                _ => return None,
            }
        }
        // In "a-b-c" the dashes may be meant as separators.
        let is_ambiguous = ["a-", "b-", "c-", "0-"].iter().any(|it| text.contains(it));
        inputs
            .try_into()
            .ok()
            .filter(|_| sign > 0.0 && !is_ambiguous)
            .map(Self)
    }

    pub fn read(&self, currents: Phases) -> Phases {
        if *self == Self::CORRECT {
            return currents;
        }
        (self.0).map(|[a, b, c]| a * currents[0] + b * currents[1] + c * currents[2])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ways_to_type_a_wiring_agree() {
        for text in ["-c,0,a", " \"-C; open; +A\" ", "[−L3 0 L1]", "-c0a"] {
            let wiring = SensorWiring::parse(text).unwrap();
            assert_eq!(wiring.read([1.0, 2.0, 3.0]), [-3.0, 0.0, 1.0], "{text}");
        }
        for text in [
            "", "a,b", "a,b,c,a", "a,b,d", "a-b-c", "-,-a,b,c", "a,b,c,-",
        ] {
            assert_eq!(SensorWiring::parse(text), None, "{text}");
        }
    }
}

//! How a transformer's windings are joined, as IEC 60076-1 writes it: Dyn11.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VectorGroup {
    /// In capitals, as one of [`WINDINGS`].
    primary: &'static str,
    secondary: &'static str,
    /// The secondary's positive sequence lags by 30° times this.
    pub clock: u8,
}

/// Each stands before those that it begins with.
const WINDINGS: [&str; 5] = ["YN", "ZN", "Y", "Z", "D"];

impl VectorGroup {
    /// All sequences pass as they are, as they do through a cable.
    pub const STRAIGHT: Self = Self {
        primary: "YN",
        secondary: "YN",
        clock: 0,
    };

    /// The weight of each side's zero sequence in the voltage across the leakage impedance.
    pub fn zero_sequence(self) -> [f64; 2] {
        match (self.primary, self.secondary) {
            // These clock numbers reverse the windings.
            ("YN", "YN") if self.clock % 4 == 2 => [-1.0, 1.0],
            ("YN", "YN") => [1.0, 1.0],
            (_, "YN" | "ZN") => [0.0, 1.0],
            ("YN", "D") | ("ZN", _) => [1.0, 0.0],
            _ => [0.0, 0.0],
        }
    }
}

impl FromStr for VectorGroup {
    type Err = &'static str;

    /// In any letter case.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        fn winding(text: &str) -> Option<(&'static str, &str)> {
            let text = text.trim_start_matches([' ', '-', '/']);
            WINDINGS.into_iter().find_map(|it| {
                let (letters, rest) = text.split_at_checked(it.len())?;
                letters.eq_ignore_ascii_case(it).then_some((it, rest))
            })
        }
        let group = winding(text).and_then(|(primary, rest)| {
            let (secondary, rest) = winding(rest)?;
            let clock = rest.trim_matches([' ', '-']).parse().ok();
            Some(Self {
                primary,
                secondary,
                clock: clock.filter(|it| *it < 12)?,
            })
        });
        let group = group.ok_or(
            "write D, Y or YN, then d, y, yn, z or zn, then a clock number to 11, as in Dyn11",
        )?;
        let is_mixed = group.primary.starts_with('Y') != group.secondary.starts_with('Y');
        match (is_mixed, group.clock % 2 == 1) {
            (true, false) => Err("these windings give an odd clock number, as in Dyn11"),
            (false, true) => Err("these windings give an even clock number, as in Dd0"),
            _ => Ok(group),
        }
    }
}

impl fmt::Display for VectorGroup {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let secondary = self.secondary.to_ascii_lowercase();
        write!(f, "{}{secondary}{}", self.primary, self.clock)
    }
}

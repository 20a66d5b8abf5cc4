//! Why a sweep is refused before its first case.

use crate::scenario::ScenarioError;
use crate::scenario::quantity::QuantityError;

pub const MAX_CASES: usize = 10_000_000;

#[derive(Debug, thiserror::Error)]
pub enum SweepError {
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    #[error("a sweep takes one variant, by its name; this scenario has {}", if names.is_empty() { "none".into() } else { format!("{names:?}") })]
    WhichVariant { names: Vec<String> },
    #[error("{place}: {cause}")]
    Axis { place: String, cause: AxisError },
    #[error("{key} is varied twice; give it once")]
    VariedTwice { key: String },
    #[error("a sweep has at most {MAX_CASES} cases")]
    TooManyCases,
}

#[derive(Debug, thiserror::Error)]
pub enum AxisError {
    #[error(transparent)]
    Quantity(#[from] QuantityError),
    #[error("{0} is too large")]
    TooLarge(String),
    #[error("there are no values")]
    Empty,
    #[error("the scenario has no number here to vary around; give FROM..TO")]
    NoCentre,
    #[error("a percentage of 0 is no range; give FROM..TO")]
    PercentOfZero,
    #[error(
        "give a list, as in 1,2,5, or a range with from 2 to {MAX_CASES} points, as in 1..5:9 or +-30%:3"
    )]
    NoGrid,
}

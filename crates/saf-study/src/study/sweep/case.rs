//! One run of a sweep.

use toml::Value;

use crate::scenario::metering::THD;
use crate::study::simulation::Results;

pub struct Case {
    /// Counted from 1.
    pub number: usize,
    /// One for each axis.
    pub values: Vec<Value>,
    pub results: Results,
}

impl Case {
    /// The mains THD of the worst phase in the steady state.
    pub fn thd(&self) -> f64 {
        let steady = self.results.figures.steady.as_ref();
        steady.map_or(f64::NAN, |steady| steady.highest(THD))
    }

    /// Lower is worse: a run that ended early, then an unstable one, then the least margin, then
    /// the highest THD. Values that were refused give no result, so they are the worst only among
    /// cases that pass.
    pub fn rank(&self) -> f64 {
        let results = &self.results;
        match (results.tightest(), &results.error) {
            _ if results.is_unstable() => f64::MIN,
            (Some(check), _) => check.margin,
            (None, None) => (1.0 + self.thd()).recip().min(1.0),
            (None, Some(_)) if results.is_refused() => -f64::MIN_POSITIVE,
            (None, Some(_)) => f64::NEG_INFINITY,
        }
    }
}

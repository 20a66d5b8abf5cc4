//! A limit held against what was measured.

use saf_measure::ieee519::Assessment;
use saf_measure::standard::CurrentAssessment;
use saf_measure::voltage_limits::VoltageAssessment;
use serde::Serialize;

use crate::scenario::metering::WindowResult;
use crate::scenario::{Limit, brief};

const IEEE_519: &str = "IEEE 519";

#[derive(Clone, Serialize)]
pub struct Check {
    pub window: String,
    pub measure: &'static str,
    pub order: Option<usize>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub published: Option<f64>,
    /// The one of `values` that is nearest to failing. NaN if it cannot be measured.
    pub value: f64,
    pub values: Vec<f64>,
    pub passed: bool,
    /// The share of what the limit allows that is left: 1 is perfect, below 0 fails.
    pub margin: f64,
    #[serde(skip)]
    pub label: String,
    #[serde(skip)]
    pub unit: &'static str,
    /// The limit in words.
    #[serde(skip)]
    pub wording: String,
}

impl Check {
    /// Those of a standard's checks.
    pub const CURRENT_MEASURES: [&str; 2] = ["tdd_percent", "limit_used_percent"];
    pub const VOLTAGE_MEASURES: [&str; 2] = ["voltage_thd_percent", "voltage_limit_used_percent"];

    pub fn new(window: &str, limit: &Limit, result: &WindowResult) -> Self {
        let measure = limit.measure;
        let values = measure.values(result, limit.order);
        let margin = |value| margin(value, limit.min, limit.max, measure.ideal);
        let worst = values
            .iter()
            .copied()
            .min_by(|a, b| margin(*a).total_cmp(&margin(*b)));
        let value = worst.unwrap_or(f64::NAN);
        Self {
            window: window.to_owned(),
            measure: measure.key,
            order: limit.order,
            min: limit.min,
            max: limit.max,
            published: limit.published,
            value,
            values,
            passed: margin(value) >= 0.0,
            margin: margin(value),
            label: match limit.order {
                Some(order) => format!("order {order} {}", measure.label),
                None => measure.label.to_owned(),
            },
            unit: measure.unit,
            wording: limit.wording.clone(),
        }
    }

    /// The TDD, and the order that uses most of its limit.
    pub fn of_ieee519(assessment: &Assessment) -> [Self; 2] {
        let (tdd, orders) = (&assessment.tdd, assessment.orders.iter());
        let used = most_used(orders.map(|it| it.mains_percent / it.limit_percent));
        let [total, share] = Self::CURRENT_MEASURES;
        [
            Self::at_most(IEEE_519, total, "TDD", tdd.mains_percent, tdd.limit_percent),
            Self::at_most(
                IEEE_519,
                share,
                "worst order, share of its limit",
                used,
                100.0,
            ),
        ]
    }

    /// Of the orders and the total, the one that uses most of its limit.
    pub fn of_current(assessment: &CurrentAssessment) -> Self {
        let used = most_used(
            assessment
                .readings
                .iter()
                .map(|it| it.current_rms / it.limit_rms),
        );
        Self::at_most(
            &assessment.standard,
            Self::CURRENT_MEASURES[1],
            "current, share of its limit",
            used,
            100.0,
        )
    }

    /// The THD and the order that uses most of its limit, where they have one.
    pub fn of_voltage(assessment: &VoltageAssessment) -> impl Iterator<Item = Self> {
        let (name, thd, orders) = (&assessment.standard, &assessment.thd, &assessment.orders);
        let used = most_used(orders.iter().map(|it| it.percent / it.limit_percent));
        let [total, share] = Self::VOLTAGE_MEASURES;
        let checks = [
            thd.limit_percent
                .is_finite()
                .then(|| Self::at_most(name, total, "voltage THD", thd.percent, thd.limit_percent)),
            (!orders.is_empty()).then(|| {
                Self::at_most(
                    name,
                    share,
                    "worst voltage order, share of its limit",
                    used,
                    100.0,
                )
            }),
        ];
        checks.into_iter().flatten()
    }

    fn at_most(window: &str, measure: &'static str, label: &str, value: f64, max: f64) -> Self {
        Self {
            window: window.to_owned(),
            measure,
            order: None,
            min: None,
            max: Some(max),
            published: None,
            value,
            values: vec![value],
            passed: value <= max,
            margin: margin(value, None, Some(max), None),
            label: label.to_owned(),
            unit: "%",
            wording: format!("≤ {}", brief(max)),
        }
    }
}

/// In %. NaN if any share cannot be measured.
fn most_used(shares: impl Iterator<Item = f64>) -> f64 {
    100.0
        * shares
            .map(f64::abs)
            .max_by(f64::total_cmp)
            .unwrap_or(f64::NAN)
}

fn margin(value: f64, min: Option<f64>, max: Option<f64>, ideal: Option<f64>) -> f64 {
    let reach = |limit: f64| (limit - ideal.unwrap_or(0.0)).abs();
    let (left, allowed) = match (min, max) {
        (Some(min), Some(max)) => ((value - min).min(max - value), 0.5 * (max - min)),
        (Some(min), None) => (value - min, reach(min)),
        (None, Some(max)) => (max - value, reach(max)),
        (None, None) => (0.0, 0.0),
    };
    match (value.is_nan(), allowed > 0.0) {
        (true, _) => f64::NEG_INFINITY,
        (false, true) => left / allowed,
        // A limit that allows nothing, such as no saturation, is either met in full or missed.
        (false, false) => {
            if left >= 0.0 {
                1.0
            } else {
                left
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::margin;

    #[test]
    fn a_margin_is_the_share_of_the_allowance_that_is_left() {
        assert_eq!(margin(99.75, Some(99.0), None, Some(100.0)), 0.75);
        assert_eq!(margin(3.0, None, Some(2.0), Some(0.0)), -0.5);
        assert_eq!(margin(850.0, Some(700.0), Some(900.0), None), 0.5);
        assert_eq!(margin(0.0, None, Some(0.0), Some(0.0)), 1.0);
        assert!(margin(0.1, None, Some(0.0), Some(0.0)) < 0.0);
        assert!(margin(f64::NAN, None, Some(1.0), None) < 0.0);
    }
}

//! One scenario value that a sweep varies.

use saf_measure::Timebase;
use toml::Value;

use super::error::{AxisError, MAX_CASES, SweepError};
use crate::scenario::quantity::Quantity;
use crate::scenario::{Document, Scenario, ScenarioError, settings, typed_value};

/// An axis as it is typed.
pub struct AxisRequest {
    pub key: String,
    /// `A,B,C` or a range. That of a grid ends in `:COUNT`.
    pub values: String,
    /// What messages call it.
    pub place: String,
}

pub struct Axis {
    /// A dotted path, such as `hardware.inductance`.
    pub key: String,
    pub unit: String,
    pub place: String,
    pub values: Values,
}

pub enum Values {
    List(Vec<Value>),
    Between(f64, f64),
}

impl Axis {
    pub fn grid(
        request: &AxisRequest,
        document: &Document,
        scenario: &Scenario,
    ) -> Result<Self, SweepError> {
        let text = request.values.as_str();
        let counted = text
            .rsplit_once(':')
            .and_then(|(range, count)| Some((range, count.trim().parse().ok()?)));
        let (text, count) = counted.map_or((text, None), |(range, count)| (range, Some(count)));
        let mut axis = Self::parse(request, text, document, scenario)?;
        match (&axis.values, count) {
            (Values::List(_), None) => {}
            (&Values::Between(from, to), Some(count)) if (2..=MAX_CASES).contains(&count) => {
                let at = |index| between(from, to, index as f64 / (count - 1) as f64);
                axis.values = Values::List((0..count).map(at).collect());
            }
            _ => {
                let (place, cause) = (axis.place, AxisError::NoGrid);
                return Err(SweepError::Axis { place, cause });
            }
        }
        Ok(axis)
    }

    pub fn random(
        request: &AxisRequest,
        document: &Document,
        scenario: &Scenario,
    ) -> Result<Self, SweepError> {
        Self::parse(request, &request.values, document, scenario)
    }

    fn parse(
        request: &AxisRequest,
        values: &str,
        document: &Document,
        scenario: &Scenario,
    ) -> Result<Self, SweepError> {
        let (key, place) = (request.key.trim().to_lowercase(), request.place.clone());
        let (own, quantity) = own_value(&key, document, scenario);
        let values = parse_values(values.trim(), own, &quantity).map_err(|cause| {
            // A misspelt key has no unit or value either, and is the likelier cause.
            let mut probe = document.clone();
            let set = probe.set(&key, 1.into(), &place);
            match set.and_then(|()| scenario.with(&probe)) {
                Err(unknown @ ScenarioError::UnknownKey { .. }) => unknown.into(),
                _ => SweepError::Axis {
                    place: place.clone(),
                    cause,
                },
            }
        })?;
        Ok(Self {
            key,
            unit: quantity.unit.to_owned(),
            place,
            values,
        })
    }

    /// The value that lies `share` of the way through the range or list, where 0 ≤ share < 1.
    pub fn at(&self, share: f64) -> Value {
        match &self.values {
            Values::List(list) => {
                list[((share * list.len() as f64) as usize).min(list.len() - 1)].clone()
            }
            Values::Between(from, to) => between(*from, *to, share),
        }
    }

    /// Every value of a list, or the ends and the middle of a range.
    pub fn examples(&self) -> Vec<Value> {
        match &self.values {
            Values::List(list) => list.clone(),
            Values::Between(..) => [0.0, 0.5, 1.0].map(|share| self.at(share)).into(),
        }
    }
}

/// Rounded to 12 digits, so that 70 % of 3.3e-3 reads 0.00231.
fn between(from: f64, to: f64, share: f64) -> Value {
    let exact = from * (1.0 - share) + to * share;
    format!("{exact:.11e}").parse().unwrap_or(exact).into()
}

/// What the unchanged scenario has at `key`, if that is a number, and what it stands for.
fn own_value<'c>(
    key: &str,
    document: &Document,
    scenario: &Scenario<'c>,
) -> (Option<f64>, Quantity<'c>) {
    let mut parts = key.rsplit('.');
    let (name, section) = (parts.next().unwrap_or(""), parts.next().unwrap_or(""));
    let Timebase { duration, step, .. } = scenario.timebase;
    let of_parameter = scenario.parameter(section, name);
    let of_parameter = of_parameter.map(|(owner, it)| (owner.number(name), settings::quantity(it)));
    let (default, quantity) = match (scenario.site.value(key).or(of_parameter), name) {
        (Some(known), _) => known,
        (None, "duration") => (Some(duration), Quantity::new("s").typically(duration)),
        (None, "step") => (Some(step), Quantity::new("s").typically(step)),
        (None, "time" | "from" | "to") => (None, Quantity::time_in_run(duration)),
        (None, _) => (None, Quantity::new("")),
    };
    let given = document
        .get(key)
        .and_then(|value| quantity.of_value(value).ok());
    (given.or(default), quantity)
}

fn parse_values(text: &str, own: Option<f64>, quantity: &Quantity) -> Result<Values, AxisError> {
    let finite = |quantity: &Quantity, text: &str| match quantity.parse(text)? {
        number if number.is_finite() => Ok(number),
        _ => Err(AxisError::TooLarge(text.to_owned())),
    };
    let number = |text: &str| finite(quantity, text);
    if let Some(reach) = ["+-", "+/-", "±"]
        .iter()
        .find_map(|sign| text.strip_prefix(sign))
    {
        let own = own.ok_or(AxisError::NoCentre)?;
        let reach = match reach.strip_suffix('%') {
            Some(_) if own == 0.0 => return Err(AxisError::PercentOfZero),
            Some(percent) => own * Quantity::new("").parse(percent)? / 100.0,
            None => finite(&quantity.difference(), reach)?,
        };
        return Ok(Values::Between(own - reach, own + reach));
    }
    let list = match (typed_value(text), text.split_once("..")) {
        (Value::Array(list), _) => list,
        (_, Some((from, to))) => return Ok(Values::Between(number(from)?, number(to)?)),
        _ if text.is_empty() => Vec::new(),
        _ => text.split(',').map(typed_value).collect(),
    };
    // A value with a unit becomes a plain number, for the table and the plot.
    let plain = |value: Value| match &value {
        Value::String(text) if own.is_some() || !quantity.unit.is_empty() => {
            number(text).map(Value::from)
        }
        _ => Ok(value),
    };
    match list.is_empty() {
        true => Err(AxisError::Empty),
        false => list
            .into_iter()
            .map(plain)
            .collect::<Result<_, _>>()
            .map(Values::List),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn examples(text: &str, own: Option<f64>) -> Vec<Value> {
        let quantity = Quantity::new(if own.is_some() { "H" } else { "" });
        let values = parse_values(text, own, &quantity).unwrap();
        let (key, unit, place) = Default::default();
        Axis {
            key,
            unit,
            place,
            values,
        }
        .examples()
    }

    #[test]
    fn every_form_gives_its_values() {
        let expected = [2.31e-3, 3.3e-3, 4.29e-3].map(Value::from);
        for text in [
            "+-30%",
            "±0.99mH",
            "2.31e-3..4.29 mH",
            "2.31mH, 3.3e-3,4.29e-3",
        ] {
            assert_eq!(examples(text, Some(3.3e-3)), expected, "{text}");
        }
        assert_eq!(
            examples(r#"["5,7", "auto"]"#, None),
            ["5,7", "auto"].map(Value::from)
        );
        for text in ["", "[]", "+-30%", "1..x", "1..1e999"] {
            assert!(
                parse_values(text, None, &Quantity::new("H")).is_err(),
                "{text}"
            );
        }
    }
}

//! Numbers as a reader wants them.

use crate::scenario::metering::{Measure, WindowResult};
use crate::study::check::Check;

/// Four significant digits, and no more than six decimals.
pub fn rounded(value: f64) -> String {
    with_decimals(value, decimals(value, 4))
}

/// A measure with its unit: the range over the phases, or of the DC link.
pub fn range(measure: &Measure, window: &WindowResult) -> String {
    let values = measure.values(window, None);
    let [lowest, highest] =
        [f64::min, f64::max].map(|pick| rounded(values.iter().copied().fold(f64::NAN, pick)));
    match lowest == highest {
        true => with_unit(&lowest, measure.unit),
        false => with_unit(&format!("{lowest} to {highest}"), measure.unit),
    }
}

/// A check's result with its unit. It has the digits that tell it from its limits, and shows the
/// shortfall from a perfect 100 % or 1.
pub fn result(check: &Check) -> String {
    let is_share = check.measure.ends_with("removed_percent");
    let show = |value: f64| {
        let mut places = match check.measure {
            "displacement_power_factor" => 5,
            _ if is_share => 3,
            _ => decimals(value, 4),
        };
        for limit in check
            .min
            .iter()
            .chain(&check.max)
            .filter(|&&limit| limit != value)
        {
            places = places.max(decimals(value - limit, 1));
        }
        with_decimals(value, places)
    };
    let number = match (check.values.as_slice(), check.min.and(check.max)) {
        _ if check.value.is_nan() => return "not measurable".to_owned(),
        (&[lowest, highest], Some(_)) => format!("{} to {}", show(lowest), show(highest)),
        _ => show(check.value),
    };
    with_unit(&number, check.unit)
}

pub fn limit(check: &Check) -> String {
    match check.wording.split_once(" ±") {
        Some((near, reach)) => format!("{} ±{reach}", with_unit(near, check.unit)),
        None => with_unit(&check.wording, check.unit),
    }
}

pub fn published(check: &Check) -> String {
    let figure = check
        .published
        .map(|figure| with_unit(&figure.to_string(), check.unit));
    figure.unwrap_or_default()
}

pub fn with_unit(number: &str, unit: &str) -> String {
    format!("{number} {unit}").trim_end().to_owned()
}

fn decimals(value: f64, digits: i32) -> usize {
    match value == 0.0 {
        true => 0,
        false => (digits - 1 - value.abs().log10().floor() as i32).clamp(0, 6) as usize,
    }
}

pub fn with_decimals(value: f64, places: usize) -> String {
    if value.is_finite() {
        format!("{value:.places$}")
    } else {
        "–".to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::rounded;

    #[test]
    fn four_digits_are_kept() {
        let shown = [806.226, 0.0774121, 12345.6, 0.0, 1e-12, f64::NAN].map(rounded);
        assert_eq!(shown, ["806.2", "0.07741", "12346", "0", "0.000000", "–"]);
    }
}

//! What a sweep found: the pass rate, the worst case and a plot.

use saf_measure::Extent;
use serde_json::json;
use toml::Value;

use super::plot::{self, BLUE, GREY, Mark, ORANGE, Plot, Series};
use super::{number, summary};
use crate::scenario::Document;
use crate::scenario::quantity::Quantity;
use crate::study::sweep::{Axis, Dot, Sweep, Tally};

pub fn text(sweep: &Sweep, tally: &Tally) -> String {
    // Rounded down, so that 100 % means all.
    let rate = number::with_decimals((10.0 * tally.pass_percent()).floor() / 10.0, 1);
    let mut text = format!(
        "{}: {} of {} passed ({rate} %)",
        sweep.base.name,
        tally.passed,
        summary::counted(tally.finished, "case")
    );
    if tally.without_result > 0 {
        text += &format!("; {} gave no result", tally.without_result);
    }
    if tally.unstable > 0 {
        text += &format!("; {} unstable", tally.unstable);
    }
    if tally.unfinished() > 0 {
        text += &format!("; interrupted with {} to go", tally.unfinished());
    }
    text += ".\n";
    for group in tally.warnings() {
        let cases = match (group.cases, group.first_case) {
            (1, number) => format!("case {number}"),
            (count, number) => format!("{count} cases, such as case {number}"),
        };
        text += &format!("  warning in {cases}: {}\n", group.warning);
    }
    let Some(worst) = &tally.worst else {
        return text;
    };
    text += &format!("\nThe worst is case {}:\n", worst.number);
    for (axis, value) in sweep.axes.iter().zip(&worst.values) {
        let value = number::with_unit(&value.to_string(), &axis.unit);
        text += &format!("  {} = {value}\n", axis.key);
    }
    if worst.results.is_unstable() {
        text += "  the filter is unstable\n";
    }
    text + &match (worst.results.tightest(), &worst.results.error) {
        (Some(check), _) => format!(
            "  {}: {}, limit {}\n",
            summary::full_label(check),
            number::result(check),
            number::limit(check)
        ),
        (None, Some(error)) => format!("  {error}\n"),
        (None, None) => format!("  mains THD: {} %\n", number::rounded(worst.thd())),
    }
}

pub fn json(sweep: &Sweep, tally: &Tally) -> serde_json::Value {
    let worst = tally.worst.as_ref().map(|worst| {
        let keys = sweep.axes.iter().map(|axis| axis.key.clone());
        let values: toml::Table = keys.zip(worst.values.iter().cloned()).collect();
        let results = &worst.results;
        json!({
            "case": worst.number,
            "values": values,
            "passed": results.passed,
            "check": results.tightest(),
            "error": results.error,
            "warnings": results.warnings,
        })
    });
    let warnings = tally.warnings().into_iter().map(|group| {
        json!({"cases": group.cases, "first_case": group.first_case, "text": group.warning})
    });
    json!({
        "version": 1,
        "scenario": sweep.base.name,
        "seed": sweep.seed,
        "passed": tally.passed == tally.planned,
        "cases": tally.planned,
        "cases_finished": tally.finished,
        "cases_passed": tally.passed,
        "cases_without_result": tally.without_result,
        "cases_unstable": tally.unstable,
        "pass_rate_percent": tally.pass_percent(),
        "warnings": warnings.collect::<Vec<_>>(),
        "worst": worst,
    })
}

pub fn worst_case(document: &Document) -> String {
    let scenario = document.to_toml();
    format!("# The worst case of a sweep. Run it with saf simulate.\n{scenario}")
}

/// The tightest check, or else the THD, against each varied value.
pub fn plot(sweep: &Sweep, tally: &Tally) -> String {
    let axes = sweep.axes.iter().enumerate();
    let panels: Vec<_> = axes
        .map(|(index, axis)| panel(axis, index, tally))
        .collect();
    plot::svg(&panels, 260)
}

fn panel(axis: &Axis, index: usize, tally: &Tally) -> Plot {
    let (title, place, limits) = match &tally.tightest {
        Some(tightest) => {
            let check = &tightest.check;
            let title = format!("{}, {}", summary::full_label(check), check.unit);
            let title = title.trim_end_matches(", ").to_owned();
            (title, tightest.place, [check.min, check.max])
        }
        None => ("mains THD, %".to_owned(), 0, [None; 2]),
    };
    let (x_label, position) = abscissa(axis);
    let series = |label, colour, is_chosen: fn(&Dot) -> bool| {
        let chosen = tally.dots().filter(|dot| is_chosen(dot));
        let points =
            chosen.filter_map(|dot| Some((position(&dot.values[index]), *dot.figures.get(place)?)));
        Series::new(label, colour, Mark::Dots, points)
    };
    let mut series = vec![
        series("passed", BLUE, |dot| dot.passed && !dot.has_warnings),
        series("passed with a warning", GREY, |dot| {
            dot.passed && dot.has_warnings
        }),
        series("failed", ORANGE, |dot| !dot.passed),
    ];
    let mut across = Extent::default();
    for dot in tally.dots() {
        across.include(position(&dot.values[index]));
    }
    for (limit, label) in limits.into_iter().flatten().zip(["limit", ""]) {
        series.push(Series::limit(label, across, limit));
    }
    Plot::new(title, x_label, series)
}

/// The label of an axis, and where a value lies on it. Values that are no numbers are counted.
fn abscissa(axis: &Axis) -> (String, impl Fn(&Value) -> f64) {
    let mut names = axis.examples();
    if names
        .iter()
        .all(|value| value.is_float() || value.is_integer())
    {
        names.clear();
    }
    let counted = names
        .iter()
        .zip(1..)
        .map(|(name, number)| format!("{number} = {name}"));
    let details: Vec<_> = counted
        .chain([axis.unit.clone()])
        .filter(|detail| !detail.is_empty())
        .collect();
    let label = [vec![axis.key.clone()], details].concat().join(", ");
    (label, move |value: &Value| {
        match names.iter().position(|name| name == value) {
            Some(place) => (place + 1) as f64,
            None => Quantity::new("").of_value(value).unwrap_or(f64::NAN),
        }
    })
}

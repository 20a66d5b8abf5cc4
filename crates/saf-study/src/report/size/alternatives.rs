//! The remedies side by side, and the one that is recommended, in words.

use saf_measure::rounding::significant;
use serde_json::{Value, json};

use super::cases::{Cell, reading_json};
use super::limits::{harm_text, in_case, reading_text, retrofit_text, violation_name};
use super::table::quantity;
use crate::report::paragraphs::capitalised;
use crate::scenario::quantity::with_prefix;
use crate::sizing::Violation;
use crate::study::size::{Alternative, Change, Comparison, Cure, Part};

fn parts(
    Cure {
        retrofits,
        has_filter,
        bus,
    }: &Cure,
) -> impl Iterator<Item = String> {
    let place = bus
        .as_ref()
        .map_or(String::new(), |it| format!(" on the bus {it:?}"));
    let filter = has_filter.then(|| format!("an active filter{place}"));
    retrofits.iter().copied().map(retrofit_text).chain(filter)
}

/// It begins in lower case.
fn name(cure: &Cure) -> String {
    parts(cure)
        .reduce(|one, next| format!("{one} and {next}"))
        .unwrap_or("nothing".into())
}

/// Whether it has figures that can be shown.
fn is_solved(alternative: &Alternative) -> bool {
    !alternative.violation.iter().any(Violation::voids_figures)
}

fn sizes(alternative: &Alternative) -> impl Iterator<Item = String> {
    alternative.parts.iter().map(|&(part, size)| match part {
        Part::Filter => quantity(size, "A") + " rms",
        Part::Detuning | Part::Trap => with_prefix(significant(size, 3), "var"),
        Part::Reactor | Part::Choke | Part::TwelvePulses => {
            with_prefix(significant(size, 3), "W") + " of drives"
        }
    })
}

fn size(alternative: &Alternative) -> String {
    Vec::from_iter(sizes(alternative)).join("; ")
}

fn with_sizes(alternative: &Alternative) -> String {
    let parts = parts(&alternative.cure).zip(sizes(alternative));
    Vec::from_iter(parts.map(|(part, size)| format!("{part} ({size})"))).join(" and ")
}

/// A sentence for each remedy that makes the site worse.
pub fn harms(comparison: &Comparison) -> Vec<String> {
    let sentence = |it: &Alternative| match it.violation.as_ref()? {
        Violation::Harm(place, harms) => Some(format!(
            "With {}, {}{}.",
            name(&it.cure),
            in_case(&it.cases, *place),
            harm_text(harms)
        )),
        _ => None,
    };
    comparison
        .alternatives
        .iter()
        .filter_map(sentence)
        .collect()
}

fn verdict(alternative: &Alternative) -> &'static str {
    match alternative.violation {
        _ if alternative.serves() => "meets the limits",
        None if alternative.lacks_reactive => "misses cos φ",
        None | Some(Violation::Target(..)) => "misses a limit",
        Some(Violation::Harm(..)) => "makes it worse",
        Some(Violation::NoSteadyState(_) | Violation::Simulation(_)) => "does not hold",
        Some(_) => "cannot serve",
    }
}

/// The headings, and a row for each remedy.
pub fn table(comparison: &Comparison) -> (Vec<String>, Vec<Vec<Cell>>) {
    let has_costs = comparison.alternatives.iter().any(|it| it.cost.is_some());
    let row = |it: &Alternative| {
        let [current, voltage] = it.thd_percents().map(|it| format!("{it:.1}"));
        let used = it
            .tightest()
            .map_or(String::new(), |it| format!("{:.0}", 100.0 * it.1.used()));
        let figures = [
            current,
            voltage,
            used,
            size(it),
            format!("{:.1}", it.loss / 1e3),
        ];
        let cost = has_costs.then(|| it.cost.map_or(String::new(), |it| format!("{it:.0}")));
        let figures = figures
            .into_iter()
            .chain(cost)
            .map(|text| (if is_solved(it) { text } else { String::new() }, None));
        [
            (capitalised(&name(&it.cure)), None),
            (verdict(it).into(), Some(it.serves())),
        ]
        .into_iter()
        .chain(figures)
        .collect()
    };
    let headings = [
        "Remedy",
        "Verdict",
        "THD, %",
        "Voltage THD, %",
        "Limit used, %",
        "Size",
        "Loss, kW",
    ];
    let headings = headings
        .into_iter()
        .chain(has_costs.then_some("Cost"))
        .map(String::from);
    (
        headings.collect(),
        comparison.alternatives.iter().map(row).collect(),
    )
}

/// Such as "An active filter, 164 A rms".
pub fn title(comparison: &Comparison) -> String {
    let shown = comparison.shown();
    match (comparison.recommended, shown.rated_current()) {
        (None, _) => "None of the remedies that were tried is enough".into(),
        (Some(0), _) => "No filter is needed".into(),
        (_, Some(current)) => format!(
            "{}, rated {} rms",
            capitalised(&name(&shown.cure)),
            quantity(current, "A")
        ),
        (_, None) => format!("{}, and no filter", capitalised(&name(&shown.cure))),
    }
}

/// The site as it is, what to do, and what that achieves.
pub fn recommendation(comparison: &Comparison) -> Vec<String> {
    let (as_it_is, shown) = (&comparison.alternatives[0], comparison.shown());
    let tightest = |it: &Alternative| {
        it.tightest()
            .map(|(place, reading)| in_case(&it.cases, place) + &reading_text(&reading))
    };
    let mut sentences = Vec::from_iter(tightest(as_it_is).map(|text| match as_it_is.serves() {
        true => {
            format!("The site meets its limits as it is. It comes nearest to one here: {text}.")
        }
        false if as_it_is.tightest().is_some_and(|it| it.1.used() <= 1.0) => {
            "The site meets its limits on distortion as it is, but not its power factor.".into()
        }
        false => format!("The site does not meet its limits as it is: {text}."),
    }));
    match comparison.recommended {
        None => {
            sentences.push("None of the remedies that were tried meets them without harm.".into())
        }
        Some(0) => sentences.push("We recommend no filter.".into()),
        Some(_) => {
            let ([current, voltage], [new_current, new_voltage]) =
                (as_it_is.thd_percents(), shown.thd_percents());
            let reason = if comparison.is_by_cost {
                "cheapest"
            } else {
                "least"
            };
            sentences.extend([
                format!("We recommend {}. That is the {reason} remedy that meets them in every case.", with_sizes(shown)),
                format!(
                    "At full load, the current's THD then goes from {current:.1} to {new_current:.1} % and the voltage's from {voltage:.1} to {new_voltage:.1} %, for a loss of {:.1} kW.",
                    shown.loss / 1e3
                ),
            ]);
        }
    }
    let is_priced = comparison.alternatives.iter().any(|it| it.cost.is_some());
    let unpriced = comparison
        .alternatives
        .iter()
        .find(|it| is_priced && it.serves() && it.cost.is_none());
    sentences.extend(unpriced.map(|it| {
        format!(
            "Costs did not decide, since a price is missing for {}.",
            name(&it.cure)
        )
    }));
    let alone = comparison.alternatives.iter().find(|it| {
        it.cure
            == Cure {
                has_filter: true,
                ..Cure::default()
            }
    });
    if let Some((it, Violation::Harm(place, harms))) =
        alone.and_then(|it| Some((it, it.violation.as_ref()?)))
    {
        sentences.push(format!(
            "An active filter alone would do harm: {}{}.",
            in_case(&it.cases, *place),
            harm_text(harms)
        ));
    }
    sentences
}

pub fn json(comparison: &Comparison, flags: fn(&[Change]) -> String) -> Value {
    let alternative = |it: &Alternative| {
        let [current, voltage] = it.thd_percents().map(|thd| is_solved(it).then_some(thd));
        json!({
            "name": name(&it.cure),
            "serves": it.serves(),
            "limit": it.violation.as_ref().map(violation_name),
            "thd_percent": current,
            "voltage_thd_percent": voltage,
            "tightest": it.tightest().filter(|_| is_solved(it)).map(|it| reading_json(&it.1)),
            "size": is_solved(it).then(|| size(it)),
            "rated_current_a": it.rated_current().filter(|_| is_solved(it)),
            "loss_w": is_solved(it).then_some(it.loss),
            "cost": it.cost.filter(|_| is_solved(it)),
            "flags": it.cure.has_filter.then(|| flags(&it.changes)),
        })
    };
    json!({
        "alternatives": Vec::from_iter(comparison.alternatives.iter().map(alternative)),
        "recommended": comparison.recommended.map(|_| name(&comparison.shown().cure)),
        "recommendation": recommendation(comparison).join(" "),
    })
}

//! A log's verdict, as text, as JSON and in a report.

use maud::{Markup, PreEscaped, html};
use saf_measure::Extent;
use saf_measure::rounding::significant;
use saf_measure::standard::Standard;
use serde_json::{Value, json};

use super::markup::{row, table};
use super::number::rounded;
use super::paragraphs::{capitalised, columns};
use super::plot::{self, BLUE, Mark, Plot, Series};
use super::standards::SECOND_HAND;
use crate::study::compliance::{Compliance, Reading, Rule};

const HEADINGS: [&str; 6] = [
    "Rule", "Limits", "Tightest", "Value, %", "Limit, %", "Exceeded",
];
/// A rule's row names so many of the figures that break it.
const MOST_NAMED: usize = 6;

fn title(compliance: &Compliance) -> String {
    let outcome = match (compliance.passed(), compliance.least_ratio) {
        (Some(true), _) => "met".into(),
        (Some(false), _) => "not met".into(),
        (None, Some(ratio)) => format!("met only if the short-circuit ratio is {ratio} or more"),
        (None, None) => "not judged".into(),
    };
    let so_far = if compliance.is_provisional() {
        ", provisionally"
    } else {
        ""
    };
    let judges = |is_voltage| {
        compliance
            .rules
            .iter()
            .any(|it| it.is_voltage == is_voltage)
    };
    let scope = match [false, true].map(judges) {
        _ if compliance.passed() == Some(false) || !compliance.standard.limits_currents() => "",
        [true, false] => ", for the current alone",
        [false, true] => ", for the voltage alone",
        _ => "",
    };
    format!("{}: {outcome}{so_far}{scope}", compliance.standard.name())
}

/// What the limits rest on, and what the verdict does not cover.
fn remarks(compliance: &Compliance) -> Vec<String> {
    let (standard, supply) = (&compliance.standard, &compliance.supply);
    let assumed = if compliance.is_voltage_assumed {
        "an assumed "
    } else {
        ""
    };
    let mut basis = format!(
        "Limits for {assumed}{} V",
        significant(supply.line_voltage, 3)
    );
    if compliance.rules.iter().any(|it| !it.is_voltage) {
        basis += &format!(
            ", a demand current of {} A rms and ",
            rounded(supply.demand_current)
        );
        basis += &match (compliance.ratio(), standard) {
            (Some(ratio), _) => format!("a short-circuit ratio of {}", significant(ratio, 3)),
            (None, Standard::GbT14549(_)) => {
                "the base short-circuit power, as the grid's is unknown".into()
            }
            (None, _) => "the lowest short-circuit ratio, as the grid's is unknown".into(),
        };
    }
    let mut causes = Vec::from_iter(
        compliance
            .rules
            .iter()
            .filter_map(|it| it.shortcoming.as_ref()),
    );
    causes.sort();
    causes.dedup();
    let provisional = causes.into_iter().map(|it| format!("Provisional: {it}"));
    let gaps = compliance.gaps.iter().map(|it| format!("Not judged: {it}"));
    let caveat = standard
        .caveat(supply.line_voltage)
        .map(|it| capitalised(&it));
    [basis]
        .into_iter()
        .chain(provisional)
        .chain(gaps)
        .chain(caveat)
        .map(|it| it + ".")
        .collect()
}

fn name(rule: &Rule, reading: &Reading) -> String {
    let total = if rule.is_voltage { "THD" } else { "TDD" };
    reading.order.map_or(total.into(), |it| it.to_string())
}

fn cells(rule: &Rule) -> [String; 6] {
    let used = |it: &Reading| it.percent / it.limit_percent;
    let tightest =
        rule.readings.iter().fold(
            &rule.readings[0],
            |a, b| if used(b) > used(a) { b } else { a },
        );
    let mut broken = rule
        .readings
        .iter()
        .filter(|it| !it.passed)
        .map(|it| name(rule, it));
    let named = Vec::from_iter(broken.by_ref().take(MOST_NAMED)).join(", ");
    [
        format!(
            "{}, {}",
            if rule.is_voltage {
                "Voltage"
            } else {
                "Current"
            },
            rule.statistic.name()
        ),
        format!("{} ×", rule.factor),
        tightest
            .order
            .map_or(name(rule, tightest), |it| format!("order {it}")),
        format!("{:.2}", tightest.percent),
        format!("{:.2}", tightest.limit_percent),
        match broken.count() {
            0 if named.is_empty() => "none".into(),
            0 => named,
            more => format!("{named} and {more} more"),
        },
    ]
}

pub fn paragraph(compliance: &Compliance) -> Vec<String> {
    let headings = (!compliance.rules.is_empty()).then(|| HEADINGS.map(String::from));
    let table = columns(
        &[0, 2, 5],
        headings
            .into_iter()
            .chain(compliance.rules.iter().map(cells)),
    );
    [vec![title(compliance)], table, remarks(compliance)].concat()
}

pub fn json(compliance: &Compliance) -> Value {
    let rule = |it: &Rule| {
        json!({
            "signal": it.signal(),
            "statistic": it.statistic,
            "factor": it.factor,
            "passed": it.passed(),
            "shortcoming": it.shortcoming,
            "readings": it.readings,
        })
    };
    json!({
        "standard": compliance.standard.name(),
        "passed": compliance.passed(),
        "provisional": compliance.is_provisional(),
        "line_voltage_v": compliance.supply.line_voltage,
        "demand_current_a": compliance.supply.demand_current,
        "short_circuit_ratio": compliance.ratio(),
        "least_short_circuit_ratio": compliance.least_ratio,
        "rules": Vec::from_iter(compliance.rules.iter().map(rule)),
        "not_judged": compliance.gaps,
        "remarks": remarks(compliance),
    })
}

pub fn html(compliance: &Compliance) -> Markup {
    let rules = &compliance.rules;
    let plots = Vec::from_iter(rules.iter().filter_map(bars));
    html! {
        h3 { span class=[compliance.passed().map(|it| if it { "passed" } else { "failed" })] { (title(compliance)) } }
        @if !rules.is_empty() {
            (table("figures", &[&HEADINGS[..], &[""]].concat(), rules.iter().map(|it| row(&cells(it), Some(it.passed())))))
        }
        p.note { @for remark in remarks(compliance) { (remark) (PreEscaped("<br/>")) } (SECOND_HAND) }
        @if !plots.is_empty() { (PreEscaped(plot::svg(&plots, 250))) }
    }
}

/// `None` if it has no orders.
fn bars(rule: &Rule) -> Option<Plot> {
    let orders = || {
        rule.readings
            .iter()
            .filter_map(|it| Some((it.order? as f64, it)))
    };
    let first = orders().next()?.0;
    let logged = [(first - 1.0, 0.0)]
        .into_iter()
        .chain(orders().map(|(order, it)| (order, it.percent)));
    let limits = orders().map(|(order, it)| {
        Series::limit(
            if order == first { "limit" } else { "" },
            Extent(order - 0.5, order + 0.5),
            it.limit_percent,
        )
    });
    let series = [Series::new("logged", BLUE, Mark::Bars(-0.3, 0.3), logged)]
        .into_iter()
        .chain(limits);
    let whole = if rule.is_voltage {
        "fundamental"
    } else {
        "demand current"
    };
    Some(Plot::new(
        format!("{}, % of the {whole}", cells(rule)[0]),
        "Order",
        series.collect(),
    ))
}

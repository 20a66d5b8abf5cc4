//! A log's demand current and percentiles, as text, as JSON and in a report.

use maud::{Markup, PreEscaped, html};
use saf_measure::Extent;
use saf_measure::standard::Statistic;
use saf_records::{Cause, LeftOut, Moment, Percentiles, Survey, span};
use serde_json::{Value, json};

use super::compliance;
use super::markup::{row, table};
use super::number::rounded;
use super::paragraphs::columns;
use super::plot::{self, BLUE, GREEN, GREY, Mark, ORANGE, Plot, Points, RED, Series};
use crate::study::compliance::Compliance;

/// The tables leave out orders that stay below this many percent.
const SMALLEST_SHOWN: f64 = 0.1;
/// A plot shows the lowest and the highest value in each of so many stretches of the log.
const STRETCHES: usize = 450;
/// The report lists so many stretches of rows that were left out.
const MOST_GAPS: usize = 30;

fn percent_of_demand(survey: &Survey) -> f64 {
    100.0 / survey.demand_current
}

fn facts(survey: &Survey) -> Vec<[String; 2]> {
    let (first, last) = (
        &survey.moments[0],
        &survey.moments[survey.moments.len() - 1],
    );
    let length = survey
        .step
        .map_or(String::new(), |step| format!(" of {}", span(step)));
    let worst = &survey.moments[survey.worst];
    let log = format!(
        "{} intervals{length}, {} to {}",
        survey.moments.len(),
        first.stamp,
        last.stamp
    );
    let count = |cause: Cause| {
        let rows = survey
            .left_out
            .iter()
            .filter(|it| it.cause == cause)
            .count();
        (rows > 0).then(|| format!("{rows} that {}", cause.words()))
    };
    let left_out = Vec::from_iter(Cause::ALL.into_iter().filter_map(count)).join("; ");
    vec![
        ["Log".into(), log],
        [
            "Rows left out".into(),
            if left_out.is_empty() {
                "none".into()
            } else {
                left_out
            },
        ],
        [
            "Demand current".into(),
            format!("{} A rms", rounded(survey.demand_current)),
        ],
        [
            "Worst interval".into(),
            format!(
                "{}, with {} A rms of harmonics",
                worst.stamp,
                rounded(worst.harmonic_current)
            ),
        ],
    ]
}

/// The rows that were left out, in stretches with one cause.
fn gaps(survey: &Survey) -> impl Iterator<Item = &[LeftOut]> {
    let reach = 1.5 * survey.step.unwrap_or(1.0);
    survey
        .left_out
        .chunk_by(move |a, b| a.cause == b.cause && b.time - a.time <= reach)
}

fn cause_key(cause: Cause) -> &'static str {
    match cause {
        Cause::Outage => "outage",
        Cause::Flagged => "flagged",
        Cause::NoValues => "no_values",
    }
}

/// A table of percentiles.
struct Listing {
    title: String,
    headings: Vec<&'static str>,
    rows: Vec<Vec<String>>,
}

fn listings(survey: &Survey) -> Vec<Listing> {
    let values = survey.short_time().map_or("the rows".into(), |it| {
        format!("each week's {} values", span(it))
    });
    let listing = |what: &str, total: &str, all: &[Percentiles], factor: f64| {
        let daily = all.first()?.of(Statistic::DailyP99).map(|_| "99th of 3 s");
        let cells = |it: &Percentiles| {
            let figures = [
                it.of(Statistic::WeeklyP95),
                it.of(Statistic::WeeklyP99),
                it.of(Statistic::DailyP99),
                Some(it.highest),
            ];
            let figures = figures
                .into_iter()
                .flatten()
                .map(|figure| format!("{:.2}", factor * figure));
            let label = it.order.map_or(total.to_owned(), |order| order.to_string());
            [label].into_iter().chain(figures).collect()
        };
        let is_shown =
            |it: &&Percentiles| it.order.is_none() || factor * it.highest >= SMALLEST_SHOWN;
        Some(Listing {
            title: format!("{what}: percentiles of {values}, in the highest phase"),
            headings: ["Order", "95th", "99th"]
                .into_iter()
                .chain(daily)
                .chain(["Highest row"])
                .collect(),
            rows: all.iter().filter(is_shown).map(cells).collect(),
        })
    };
    let current = listing(
        "Current, % of the demand current",
        "TDD",
        &survey.current,
        percent_of_demand(survey),
    );
    let voltage = listing("Voltage, % of the fundamental", "THD", &survey.voltage, 1.0);
    current.into_iter().chain(voltage).collect()
}

pub fn paragraphs(survey: &Survey, verdicts: &[Compliance]) -> Vec<Vec<String>> {
    let lines = |listing: Listing| {
        let headings = listing.headings.iter().map(|it| it.to_string()).collect();
        let table = columns(&[], [headings].into_iter().chain(listing.rows));
        [vec![listing.title], table].concat()
    };
    let mut parts = vec![columns(&[0, 1], facts(survey))];
    parts.extend(verdicts.iter().map(compliance::paragraph));
    parts.extend(listings(survey).into_iter().map(lines));
    parts
}

pub fn json(survey: &Survey, verdicts: &[Compliance]) -> Value {
    let moment = |it: &Moment| {
        json!({
            "time": it.stamp,
            "fundamental_rms_a": it.fundamental,
            "harmonic_rms_a": it.harmonic_current,
        })
    };
    let figures = |it: &Percentiles, factor: f64| {
        let of = |statistic| it.of(statistic).map(|figure| factor * figure);
        json!({
            "p95": of(Statistic::WeeklyP95),
            "p99": of(Statistic::WeeklyP99),
            "daily_p99": of(Statistic::DailyP99),
            "max": factor * it.highest,
        })
    };
    let of_demand = percent_of_demand(survey);
    let current = |it: &Percentiles| json!({ "order": it.order, "rms_a": figures(it, 1.0), "percent": figures(it, of_demand) });
    let voltage = |it: &Percentiles| json!({ "order": it.order, "percent": figures(it, 1.0) });
    let gap = |it: &[LeftOut]| json!({ "cause": cause_key(it[0].cause), "rows": it.len(), "first": it[0].stamp, "last": it[it.len() - 1].stamp });
    json!({
        "left_out": Vec::from_iter(gaps(survey).map(gap)),
        "verdicts": Vec::from_iter(verdicts.iter().map(compliance::json)),
        "intervals": survey.moments.len(),
        "interval_s": survey.step,
        "duration_s": survey.duration(),
        "demand_current_a": survey.demand_current,
        "worst_interval": moment(&survey.moments[survey.worst]),
        "chosen_interval": moment(&survey.moments[survey.chosen]),
        "harmonic_rms_a": survey.current.first().map(|it| figures(it, 1.0)),
        "tdd_percent": survey.current.first().map(|it| figures(it, of_demand)),
        "current_orders": Vec::from_iter(survey.current.iter().skip(1).map(current)),
        "voltage_thd_percent": survey.voltage.first().map(|it| figures(it, 1.0)),
        "voltage_orders": Vec::from_iter(survey.voltage.iter().skip(1).map(voltage)),
    })
}

pub fn html(survey: &Survey, verdicts: &[Compliance]) -> Markup {
    let gap = |it: &[LeftOut]| {
        row(
            &[
                it[0].stamp.clone(),
                it[it.len() - 1].stamp.clone(),
                format!("{} that {}", it.len(), it[0].cause.words()),
            ],
            None,
        )
    };
    html! {
        @for verdict in verdicts { (compliance::html(verdict)) }
        h3 { "The log" }
        (table("figures", &[], facts(survey).iter().map(|it| row(it, None))))
        (PreEscaped(trend(survey, verdicts)))
        @if !survey.left_out.is_empty() {
            (table("", &["Left out from", "to", "Rows"], gaps(survey).take(MOST_GAPS).map(gap)))
            @if let more @ 1.. = gaps(survey).skip(MOST_GAPS).count() { p.note { "The analysis as JSON lists " (more) " more." } }
        }
        h3 { "Percentiles" }
        @for Listing { title, headings, rows } in listings(survey) {
            p.note { (title) }
            (table("figures", &headings, rows.iter().map(|it| row(it, None))))
        }
    }
}

fn trend(survey: &Survey, verdicts: &[Compliance]) -> String {
    let first = &survey.moments[0].stamp;
    let (unit, x_label) = match survey.duration() {
        None => (1.0, format!("Rows after {first}")),
        Some(..=7200.0) => (60.0, format!("Minutes after {first}")),
        Some(..=172_800.0) => (3600.0, format!("Hours after {first}")),
        Some(_) => (86_400.0, format!("Days after {first}")),
    };
    let course = |label, colour, of: fn(&Moment) -> Option<f64>| {
        let points: Points = survey
            .moments
            .iter()
            .filter_map(|it| Some((it.time / unit, of(it)?)))
            .collect();
        Series::new(label, colour, Mark::Line, outline(&points))
    };
    let across = Extent(0.0, survey.moments[survey.moments.len() - 1].time / unit);
    let level = |label, colour, height| Series {
        colour,
        ..Series::limit(label, across, height)
    };
    let percentiles = |of: &Percentiles| {
        let all = [
            ("95th percentile", GREEN, Statistic::WeeklyP95),
            ("99th", ORANGE, Statistic::WeeklyP99),
        ];
        all.map(|(label, colour, it)| level(label, colour, of.of(it).unwrap_or(f64::NAN)))
    };
    // The lowest that any standard sets for the total.
    let limit = |is_voltage: bool| {
        let of = |verdict: &Compliance| {
            let rule = verdict
                .rules
                .iter()
                .find(|it| it.is_voltage == is_voltage)?;
            let unit = if is_voltage {
                1.0
            } else {
                verdict.supply.demand_current / 100.0
            };
            Some(
                unit * rule
                    .readings
                    .iter()
                    .find(|it| it.order.is_none())?
                    .limit_percent,
            )
        };
        verdicts
            .iter()
            .filter_map(of)
            .reduce(f64::min)
            .map(|it| level("limit", RED, it))
    };
    let left_out = Points::from_iter(survey.left_out.iter().map(|it| (it.time / unit, 0.0)));
    let thinned = left_out
        .iter()
        .copied()
        .step_by(left_out.len() / STRETCHES + 1);

    let mut fundamental = vec![
        course("", BLUE, |it| Some(it.fundamental)),
        level("demand current", GREEN, survey.demand_current),
    ];
    fundamental
        .extend((!left_out.is_empty()).then(|| Series::new("left out", GREY, Mark::Dots, thinned)));
    let worst = &survey.moments[survey.worst];
    let mut harmonics = vec![course("", BLUE, |it| Some(it.harmonic_current))];
    harmonics.extend(percentiles(&survey.current[0]));
    harmonics.push(Series::new(
        "worst",
        GREY,
        Mark::Line,
        [0.0, worst.harmonic_current].map(|height| (worst.time / unit, height)),
    ));
    harmonics.extend(limit(false));
    let mut plots = vec![
        Plot::new("Fundamental current, A rms", &x_label, fundamental),
        Plot::new("Harmonic current, A rms", &x_label, harmonics),
    ];
    if let Some(total) = survey.voltage.first() {
        let thd = [course("", BLUE, |it| it.voltage_thd_percent)]
            .into_iter()
            .chain(percentiles(total))
            .chain(limit(true));
        plots.push(Plot::new("Voltage THD, %", &x_label, thd.collect()));
    }
    plot::svg(&plots, 250)
}

/// Few enough points to draw, with every peak among them.
fn outline(points: &[(f64, f64)]) -> Points {
    let extremes = |stretch: &[(f64, f64)]| {
        let by_height = |a: &&(f64, f64), b: &&(f64, f64)| a.1.total_cmp(&b.1);
        let both = [
            stretch.iter().min_by(by_height),
            stretch.iter().max_by(by_height),
        ];
        let mut both: Points = both.into_iter().flatten().copied().collect();
        both.sort_by(|a, b| a.0.total_cmp(&b.0));
        both
    };
    points
        .chunks(points.len() / STRETCHES + 1)
        .flat_map(extremes)
        .collect()
}

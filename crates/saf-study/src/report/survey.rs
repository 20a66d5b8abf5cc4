//! A log's demand current and percentiles, as text, as JSON and in a report.

use maud::{Markup, PreEscaped, html};
use saf_measure::Extent;
use saf_records::{Moment, Percentiles, Survey, span};
use serde_json::{Value, json};

use super::markup::{row, table};
use super::number::rounded;
use super::paragraphs::columns;
use super::plot::{self, BLUE, GREEN, Mark, ORANGE, Plot, Points, RED, Series};

/// The tables leave out orders that stay below this many percent.
const SMALLEST_SHOWN: f64 = 0.1;
/// A plot shows the lowest and the highest value in each of so many stretches of the log.
const STRETCHES: usize = 450;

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
    vec![
        ["Log".into(), log],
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
        let daily = all.first()?.daily_99th.map(|_| "99th of 3 s");
        let cells = |it: &Percentiles| {
            let figures = [
                Some(it.weekly_95th),
                Some(it.weekly_99th),
                it.daily_99th,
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

pub fn paragraphs(survey: &Survey) -> Vec<Vec<String>> {
    let lines = |listing: Listing| {
        let headings = listing.headings.iter().map(|it| it.to_string()).collect();
        let table = columns(&[], [headings].into_iter().chain(listing.rows));
        [vec![listing.title], table].concat()
    };
    let mut parts = vec![columns(&[0, 1], facts(survey))];
    parts.extend(listings(survey).into_iter().map(lines));
    parts
}

pub fn json(survey: &Survey) -> Value {
    let moment = |it: &Moment| {
        json!({
            "time": it.stamp,
            "fundamental_rms_a": it.fundamental,
            "harmonic_rms_a": it.harmonic_current,
        })
    };
    let figures = |it: &Percentiles, factor: f64| {
        json!({
            "p95": factor * it.weekly_95th,
            "p99": factor * it.weekly_99th,
            "daily_p99": it.daily_99th.map(|figure| factor * figure),
            "max": factor * it.highest,
        })
    };
    let of_demand = percent_of_demand(survey);
    let current = |it: &Percentiles| json!({ "order": it.order, "rms_a": figures(it, 1.0), "percent": figures(it, of_demand) });
    let voltage = |it: &Percentiles| json!({ "order": it.order, "percent": figures(it, 1.0) });
    json!({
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

pub fn html(survey: &Survey) -> Markup {
    html! {
        h3 { "The log" }
        (table("figures", &[], facts(survey).iter().map(|it| row(it, None))))
        (PreEscaped(trend(survey)))
        h3 { "Percentiles" }
        @for Listing { title, headings, rows } in listings(survey) {
            p.note { (title) }
            (table("figures", &headings, rows.iter().map(|it| row(it, None))))
        }
    }
}

fn trend(survey: &Survey) -> String {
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
        [
            level("95th percentile", GREEN, of.weekly_95th),
            level("99th", ORANGE, of.weekly_99th),
        ]
    };

    let fundamental = vec![
        course("", BLUE, |it| Some(it.fundamental)),
        level("demand current", GREEN, survey.demand_current),
    ];
    let worst = &survey.moments[survey.worst];
    let mut harmonics = vec![course("", BLUE, |it| Some(it.harmonic_current))];
    harmonics.extend(percentiles(&survey.current[0]));
    harmonics.push(Series::new(
        "worst",
        RED,
        Mark::Line,
        [0.0, worst.harmonic_current].map(|height| (worst.time / unit, height)),
    ));
    let mut plots = vec![
        Plot::new("Fundamental current, A rms", &x_label, fundamental),
        Plot::new("Harmonic current, A rms", &x_label, harmonics),
    ];
    if let Some(total) = survey.voltage.first() {
        let thd = [course("", BLUE, |it| it.voltage_thd_percent)]
            .into_iter()
            .chain(percentiles(total));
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

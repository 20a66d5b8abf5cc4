//! The results of scenarios for a terminal, and as JUnit test cases.

use super::junit::{Case, Outcome, Suite};
use super::paragraphs::columns;
use super::{comparison, network, number};
use crate::scenario::metering::{MEASURES, THD};
use crate::scenario::{Document, ScenarioError};
use crate::study::check::Check;
use crate::study::simulation::Results;
use crate::study::warning::Warning;

/// What is shown of a steady state that has no expectations.
const OVERVIEW: [&str; 11] = [
    "load_thd_percent",
    THD,
    "total_distortion_percent",
    "displacement_power_factor",
    "v_dc",
    "neutral_current_rms",
    "filter_current_rms",
    "filter_current_peak",
    "losses_w",
    "modulation_index",
    "saturated_percent",
];

enum Line {
    Text(String),
    Cells([String; 5]),
}

/// A table of every scenario. If `is_brief`, those that pass show only their published figures, or
/// else a single line for all their variants.
pub fn table(all: &[Results], is_brief: bool) -> String {
    let heading = [
        "",
        "Result",
        if all.iter().any(has_published) {
            "Published"
        } else {
            ""
        },
        "Limit",
        "",
    ];
    let mut lines = vec![Line::Cells(heading.map(String::from))];
    match is_brief {
        true => add_briefly(&mut lines, all),
        false => (all.iter()).for_each(|it| add_scenario(&mut lines, it, |_| true)),
    }
    layout(&lines).trim_end().to_owned() + "\n\n" + &tally(all) + "\n"
}

fn has_published(results: &Results) -> bool {
    results.checks.iter().any(|check| check.published.is_some())
}

fn add_briefly(lines: &mut Vec<Line>, all: &[Results]) {
    let (own_section, one_line): (Vec<_>, Vec<_>) = (all.iter().filter(|it| it.passed))
        .partition(|it| has_published(it) || it.checks.is_empty());
    for results in own_section {
        add_scenario(lines, results, |check| check.published.is_some());
    }
    if !one_line.is_empty() {
        add_gap(lines);
        let note = "Other scenarios, each by its worst variant";
        lines.push(Line::Text(note.into()));
    }
    for variants in one_line.chunk_by(|a, b| a.description == b.description) {
        let headlines = variants.iter().filter_map(|it| Some((it, headline(it)?)));
        if let Some((worst, check)) = headlines.min_by(|a, b| a.1.margin.total_cmp(&b.1.margin)) {
            lines.push(cells(format!("  {}: {}", worst.name, check.label), check));
        }
        variants.iter().for_each(|it| add_warnings(lines, it));
    }
    // What fails comes last, where it stays on the screen.
    for results in all.iter().filter(|it| !it.passed) {
        add_scenario(lines, results, |_| true);
    }
}

/// The worst of the checks that the first limit makes.
fn headline(results: &Results) -> Option<&Check> {
    let first = results.checks.first()?;
    let alike = |check: &&Check| check.measure == first.measure && check.window == first.window;
    results
        .checks
        .iter()
        .take_while(alike)
        .min_by(|a, b| a.margin.total_cmp(&b.margin))
}

/// An empty line, except under the heading.
fn add_gap(lines: &mut Vec<Line>) {
    if lines.len() > 1 {
        lines.push(Line::Text(String::new()));
    }
}

fn add_scenario(lines: &mut Vec<Line>, results: &Results, is_shown: impl Fn(&&Check) -> bool) {
    add_gap(lines);
    lines.push(Line::Text(match results.description.as_str() {
        "" => results.name.clone(),
        description => format!("{}: {description}", results.name),
    }));
    for check in results.checks.iter().filter(is_shown) {
        lines.push(cells(format!("  {}", full_label(check)), check));
    }
    if results.checks.is_empty() {
        let row = |(label, value)| [format!("  {label}"), value, "".into(), "".into(), "".into()];
        lines.extend(overview(results).into_iter().map(row).map(Line::Cells));
    }
    add_site(lines, results);
    lines.extend(
        results
            .error
            .iter()
            .map(|error| Line::Text(format!("  FAILED: {error}"))),
    );
    add_warnings(lines, results);
}

fn add_warnings(lines: &mut Vec<Line>, results: &Results) {
    let warnings = results.warnings.iter();
    lines.extend(warnings.map(|warning| Line::Text(format!("  warning: {warning}"))));
}

fn add_site(lines: &mut Vec<Line>, results: &Results) {
    let mut rows = comparison::rows(results);
    if !rows.is_empty() {
        rows.insert(0, comparison::HEADINGS.map(String::from));
    }
    lines.extend(
        columns(&[0], rows)
            .iter()
            .map(|it| Line::Text(format!("  {it}"))),
    );
    for table in network::tables(results)
        .into_iter()
        .filter(|_| results.site.is_some())
    {
        lines.push(Line::Text(String::new()));
        lines.extend(
            columns(&[0], table)
                .iter()
                .map(|it| Line::Text(format!("  {it}"))),
        );
    }
    if let Some(site) = results.site.as_ref().filter(|it| it.pcc != it.filter_bus) {
        let note = format!(
            "  The voltage and the limits are those at {:?}; the filter is on {:?}.",
            site.pcc, site.filter_bus
        );
        lines.push(Line::Text(note));
    }
    let scan = results.site.iter().filter_map(|site| site.scan.as_ref());
    lines.extend(scan.map(|it| Line::Text(format!("  {}", it.summary()))));
    let resonances = results.site.iter().flat_map(|site| &site.resonances);
    lines.extend(resonances.map(|it| Line::Text(format!("  {}", comparison::resonance(it)))));
}

/// Labels and values of the steady state, but for those that a site's comparison shows.
pub fn overview(results: &Results) -> Vec<(&'static str, String)> {
    let is_compared = |key| results.without_filter.is_some() && comparison::COMPARED.contains(key);
    let keys = OVERVIEW.iter().filter(|key| !is_compared(key));
    let measures = keys.filter_map(|key| MEASURES.iter().find(|measure| measure.key == *key));
    let steady = results.figures.steady.as_ref();
    let rows = measures.filter_map(|it| Some((it.label, number::range(it, steady?))));
    rows.collect()
}

pub fn full_label(check: &Check) -> String {
    match check.window.as_str() {
        "steady state" => check.label.clone(),
        window => format!("{}, {window}", check.label),
    }
}

fn cells(label: String, check: &Check) -> Line {
    let verdict = if check.passed { "ok" } else { "FAILED" };
    Line::Cells([
        label,
        number::result(check),
        number::published(check),
        number::limit(check),
        verdict.into(),
    ])
}

/// The rows line up across the text between them.
fn layout(lines: &[Line]) -> String {
    let rows = lines.iter().filter_map(|line| match line {
        Line::Cells(cells) => Some(cells),
        Line::Text(_) => None,
    });
    let mut rows = columns(&[0, 3, 4], rows).into_iter();
    let shown = lines.iter().map(|line| match line {
        Line::Text(text) => text.trim_end().to_owned(),
        Line::Cells(_) => rows.next().unwrap_or_default(),
    });
    shown.map(|line| line + "\n").collect()
}

/// One sentence on all scenarios.
pub fn tally(all: &[Results]) -> String {
    let checks = || all.iter().flat_map(|results| &results.checks);
    let (scenarios, count) = (counted(all.len(), "scenario"), checks().count());
    let failed = all.iter().filter(|results| !results.passed).count();
    let passed = checks().filter(|check| check.passed).count();
    let of_checks = format!("{passed} of {} passed", counted(count, "check"));
    let who = match all {
        [only] => only.name.clone(),
        _ => format!("{failed} of {scenarios}"),
    };
    let why = match (
        all,
        all.iter().filter(|results| results.is_unstable()).count(),
    ) {
        (_, 0) => String::new(),
        ([_], _) => ", since the filter is unstable".to_owned(),
        (_, unstable) => format!(", {unstable} with an unstable filter"),
    };
    match (failed, count) {
        (0, 0) => format!("Ran {scenarios}, with no expectations to check."),
        (0, _) => format!("{of_checks}, in {scenarios}."),
        (_, 0) => format!("{who} FAILED{why}."),
        _ => format!("{who} FAILED{why}; {of_checks}."),
    }
}

/// A line for each scenario that an FMU refused.
pub fn refusals(all: &[Results]) -> Vec<String> {
    let refused = all.iter().filter(|results| results.is_refused());
    let line = |results: &Results| Some(format!("{}: {}", results.name, results.error.as_ref()?));
    refused.filter_map(line).collect()
}

/// Names, descriptions and variants.
pub fn list(documents: &[Document]) -> Result<String, ScenarioError> {
    let mut text = String::new();
    for document in documents {
        let description = document.get("description").and_then(toml::Value::as_str);
        text += &format!("{:22} {}\n", document.name(), description.unwrap_or(""));
        let variants = document.variants()?;
        for variant in variants.iter().filter(|_| variants.len() > 1) {
            text += &format!("  {}\n", variant.name());
        }
    }
    Ok(text)
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn joined<'w>(warnings: impl IntoIterator<Item = &'w Warning>, separator: &str) -> String {
    let texts: Vec<_> = warnings.into_iter().map(Warning::to_string).collect();
    texts.join(separator)
}

pub fn suite(results: &Results) -> Suite {
    let run = Case {
        name: "runs to the end".into(),
        outcome: results
            .error
            .as_ref()
            .map_or(Outcome::Passed, |error| Outcome::Failed(error.to_string())),
        output: joined(&results.warnings, "\n"),
    };
    let instability = results.is_unstable().then(|| {
        let causes = results.warnings.iter().filter(|each| each.is_unstable());
        Case {
            name: "is stable".into(),
            outcome: Outcome::Failed(joined(causes, "\n")),
            output: String::new(),
        }
    });
    let checks = results.checks.iter().map(|check| {
        let output = format!("{}; limit {}", number::result(check), number::limit(check));
        Case {
            name: full_label(check),
            outcome: if check.passed {
                Outcome::Passed
            } else {
                Outcome::Failed(output.clone())
            },
            output,
        }
    });
    Suite {
        name: results.name.clone(),
        cases: [run].into_iter().chain(instability).chain(checks).collect(),
    }
}

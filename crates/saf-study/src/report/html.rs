//! The report: one HTML file with no scripts and no outside resources.

use fmi_host::importer::system::{Component, Setting};

use super::markup::{Page, cells, escape, paragraph, row, table, verdict};
use super::{comparison, figures, number, one_line, standards, summary};
use crate::scenario::{Scenario, brief, settings};
use crate::study::simulation::Results;

pub fn render(scenarios: &[Scenario], all: &[Results]) -> String {
    let (class, word) = match all.iter().all(|results| results.passed) {
        false => ("failed", "Failed"),
        true if all.iter().all(|results| results.checks.is_empty()) => ("neutral", "No verdict"),
        true => ("passed", "Passed"),
    };
    let (subject, index) = match all {
        [only] => (only.name.clone(), String::new()),
        _ => (summary::counted(all.len(), "scenario"), index(all)),
    };
    let sections: String = (scenarios.iter().zip(all).enumerate())
        .map(|(place, (scenario, results))| {
            let heading = format!("<h2 id=\"s{place}\">{}</h2>\n", escape(&results.name));
            let heading = if all.len() > 1 { heading.as_str() } else { "" };
            format!(
                "<section>\n{heading}{}</section>\n",
                section(scenario, results)
            )
        })
        .collect();
    let footer =
        "Amplitudes are peak values unless marked rms. A result is that of the worst phase.";
    let page = Page {
        class,
        title: &format!("{word}: {subject}"),
        subtitle: &summary::tally(all),
        made: "Simulated",
        footer,
    };
    page.around(&(index + &sections))
}

fn index(all: &[Results]) -> String {
    let rows = all.iter().enumerate().map(|(place, results)| {
        let link = format!(
            "<td><a href=\"#s{place}\">{}</a></td>",
            escape(&results.name)
        );
        let tightest = results.tightest().map_or_else(Default::default, |check| {
            [
                summary::full_label(check),
                number::result(check),
                number::limit(check),
            ]
        });
        format!(
            "<tr>{link}{}{}</tr>\n",
            cells("td", &tightest),
            verdict(results.passed)
        )
    });
    table(
        "figures",
        &["Scenario", "Tightest check", "Result", "Limit", ""],
        rows,
    )
}

fn section(scenario: &Scenario, results: &Results) -> String {
    let mut html = paragraph("", &results.description);
    for error in results.error.iter() {
        html += &paragraph(
            "warning failed",
            &format!("The run did not reach its end: {error}"),
        );
    }
    for warning in &results.warnings {
        let class = if warning.is_unstable() {
            "warning failed"
        } else {
            "warning"
        };
        html += &paragraph(class, &warning.to_string());
    }
    html += &checks(results);
    if let Some(steady) = &results.figures.steady {
        let rows = summary::overview(results)
            .into_iter()
            .map(|(label, value)| row(&[label, &value], ""));
        html += &format!(
            "<h3>Steady state, {} to {} s</h3>\n",
            brief(steady.from),
            brief(steady.to)
        );
        let compared = comparison::rows(results);
        if !compared.is_empty() {
            let rows = compared.iter().map(|cells| row(cells, ""));
            html += &table("figures", &comparison::HEADINGS, rows);
        }
        html += &table("figures", &[], rows);
    }
    html += &site(scenario, results);
    let trace = results.trace.as_ref();
    if let Some(trace) = trace.filter(|trace| !trace.close_up.is_empty()) {
        html += &format!(
            "<h3>Waveforms</h3>\n{}{}{}",
            paragraph("note", waveform_note(scenario)),
            figures::currents(trace),
            figures::phases(trace)
        );
    }
    html += &match (&results.figures.ieee519, &results.error) {
        (Some(_), _) => standards::sections(&results.figures, results.without_filter.as_ref()),
        (None, None) => paragraph(
            "note",
            "The run is too short for the IEEE 519 check, which needs about 0.2 s.",
        ),
        (None, Some(_)) => String::new(),
    };
    if let Some(trace) = trace {
        html += &format!(
            "<h3>The whole run</h3>\n{}",
            figures::whole_run(trace, scenario)
        );
    }
    html + &parameters(scenario)
}

fn site(scenario: &Scenario, results: &Results) -> String {
    let Some(site) = &results.site else {
        return String::new();
    };
    let note =
        "As it stands at the end of the run. A ring marks a current that the filter's sensor sees.";
    let mut html = format!(
        "<h3>The site</h3>\n{}{}",
        paragraph("note", note),
        one_line::svg(scenario)
    );
    if site.short_circuit_current.is_some() {
        html += &figures::bus_impedance(&scenario.final_site, &site.resonances);
        let found: Vec<_> = site.resonances.iter().map(comparison::resonance).collect();
        let found = match found.is_empty() {
            true => "no resonance".to_owned(),
            false => format!("a {}", found.join("; a ")),
        };
        let note = format!(
            "The grid in parallel with the banks and linear loads has {found}. Drives and the filter are left out; a conducting drive raises a resonance somewhat."
        );
        html += &paragraph("note", &note);
    }
    html
}

fn waveform_note(scenario: &Scenario) -> &'static str {
    match scenario.number("hardware", "switching") == Some(1.0) {
        true => {
            "The last two periods at the communication points. They include the switched bridge's PWM ripple and orders above 50, which THD leaves out."
        }
        false => {
            "The last two periods at the communication points. The bridge is averaged, so they lack the ripple that switching adds. They include orders above 50, which THD leaves out."
        }
    }
}

fn checks(results: &Results) -> String {
    if results.checks.is_empty() {
        return String::new();
    }
    let has_published = results.checks.iter().any(|check| check.published.is_some());
    let rows = results.checks.iter().map(|check| {
        let texts = [
            summary::full_label(check),
            number::result(check),
            number::published(check),
            number::limit(check),
        ];
        row(&texts, &verdict(check.passed))
    });
    table(
        "figures",
        &[
            "Check",
            "Result",
            if has_published { "Published" } else { "" },
            "Limit",
            "",
        ],
        rows,
    )
}

fn parameters(scenario: &Scenario) -> String {
    let (duration, step) = (
        brief(scenario.timebase.duration),
        brief(scenario.timebase.step),
    );
    let run = format!(
        "{duration} s in communication steps of {step} s. Values in bold are the scenario's; the others are defaults."
    );
    let mut html = format!("<h3>Parameters</h3>\n{}", paragraph("note", &run));
    html.extend(scenario.system.components.iter().map(component));
    if !scenario.system.events.is_empty() {
        let rows = scenario.event_texts.iter().map(|event| row(&[event], ""));
        html += &format!("<h4>Events</h4>\n{}", table("", &[], rows));
    }
    html
}

fn component(component: &Component) -> String {
    let rows = settings::parameters(component.fmu).map(|variable| {
        let given = Setting::find(&component.settings, &variable.name);
        let text = given
            .map(settings::spelled)
            .or_else(|| variable.start.clone());
        let value = component
            .number(&variable.name)
            .map(brief)
            .or(text)
            .unwrap_or_default();
        let value = number::with_unit(&value, settings::unit(variable));
        let class = if given.is_some() {
            " class=\"given\""
        } else {
            ""
        };
        format!(
            "<tr{class}>{}</tr>\n",
            cells("td", &[&variable.name, &value, &variable.description])
        )
    });
    let table = table("parameters", &["Parameter", "Value", "Meaning"], rows);
    format!(
        "<h4>{}</h4>\n{table}",
        escape(&component.fmu.description.model_name)
    )
}

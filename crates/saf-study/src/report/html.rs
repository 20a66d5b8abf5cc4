//! The report: one HTML file with no scripts and no outside resources.

use fmi_host::importer::system::{Component, Setting};
use maud::{Markup, PreEscaped, html};

use super::markup::{Page, cells, row, table};
use super::{comparison, figures, network, number, one_line, standards, summary};
use crate::scenario::{Scenario, brief, settings};
use crate::study::simulation::Results;

pub fn render(scenarios: &[Scenario], all: &[Results]) -> String {
    let (class, word) = match all.iter().all(|results| results.passed) {
        false => ("failed", "Failed"),
        true if all.iter().all(|results| results.checks.is_empty()) => ("neutral", "No verdict"),
        true => ("passed", "Passed"),
    };
    let subject = match all {
        [only] => only.name.clone(),
        _ => summary::counted(all.len(), "scenario"),
    };
    let page = Page {
        class,
        title: &format!("{word}: {subject}"),
        subtitle: &summary::tally(all),
        made: "Simulated",
        footer: "Amplitudes are peak values unless marked rms. A result is that of the worst phase.",
    };
    page.around(html! {
        @if all.len() > 1 { (index(all)) }
        @for (place, (scenario, results)) in scenarios.iter().zip(all).enumerate() {
            section {
                @if all.len() > 1 { h2 id={ "s" (place) } { (results.name) } }
                (section(scenario, results))
            }
        }
    })
}

fn index(all: &[Results]) -> Markup {
    let rows = all.iter().enumerate().map(|(place, results)| {
        let columns = [summary::full_label, number::result, number::limit];
        let tightest = columns.map(|cell| results.tightest().map(cell).unwrap_or_default());
        let link = html! { a href={ "#s" (place) } { (results.name) } };
        html! { tr { td { (link) } (cells(&tightest, Some(results.passed))) } }
    });
    let headings = ["Scenario", "Tightest check", "Result", "Limit", ""];
    table("figures", &headings, rows)
}

fn section(scenario: &Scenario, results: &Results) -> Markup {
    let (compared, overview) = (comparison::rows(results), summary::overview(results));
    html! {
        p { (results.description) }
        @if let Some(error) = &results.error {
            p.warning.failed { "The run did not reach its end: " (error) }
        }
        @for warning in &results.warnings { p.warning.failed[warning.is_unstable()] { (warning) } }
        @if !results.checks.is_empty() { (checks(results)) }
        @if let Some(steady) = &results.figures.steady {
            h3 { "Steady state, " (brief(steady.from)) " to " (brief(steady.to)) " s" }
            @if !compared.is_empty() {
                (table("figures", &comparison::HEADINGS, compared.iter().map(|it| row(it, None))))
            }
            (table("figures", &[], overview.iter().map(|it| row(&[it.0, &it.1], None))))
        }
        (site(scenario, results))
        @if let Some(trace) = results.trace.as_ref().filter(|it| !it.close_up.is_empty()) {
            h3 { "Waveforms" }
            p.note { (waveform_note(scenario)) }
            (PreEscaped(figures::currents(trace) + &figures::phases(trace)))
        }
        @if results.figures.ieee519.is_some() {
            (standards::sections(&results.figures, results.without_filter.as_ref()))
        } @else if results.error.is_none() {
            p.note { "The run is too short for the IEEE 519 check, which needs about 0.2 s." }
        }
        @if let Some(trace) = &results.trace {
            h3 { "The whole run" }
            (PreEscaped(figures::whole_run(trace, scenario)))
        }
        (parameters(scenario))
    }
}

fn site(scenario: &Scenario, results: &Results) -> Markup {
    let Some(site) = &results.site else {
        return html! {};
    };
    let found: Vec<_> = site.resonances.iter().map(comparison::resonance).collect();
    html! {
        h3 { "The site" }
        p.note { "As it stands at the end of the run. A ring marks a current that a filter's sensor sees. An arrow leads from a figure without the filter to that with it." }
        (PreEscaped(one_line::svg(scenario, Some(results))))
        @for rows in network::tables(results) {
            (table("figures", &Vec::from_iter(rows[0].iter().map(String::as_str)), rows[1..].iter().map(|it| row(it, None))))
        }
        @if let Some(scan) = &site.scan {
            (PreEscaped(figures::scan(scan)))
            p.note { "The grid is given by its impedance: " (scan.summary()) "." }
        }
        @if site.short_circuit_current.is_some() {
            (PreEscaped(figures::bus_impedance(&scenario.final_site, &site.resonances)))
            p.note {
                "At the filter's bus, the supply with the banks, linear loads and motors has "
                @if found.is_empty() { "no resonance" } @else { "a " (found.join("; a ")) }
                ". Drives and the filter are left out; a conducting drive raises a resonance somewhat."
            }
        }
    }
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

fn checks(results: &Results) -> Markup {
    let has_published = results.checks.iter().any(|check| check.published.is_some());
    let published = if has_published { "Published" } else { "" };
    let columns = [
        summary::full_label,
        number::result,
        number::published,
        number::limit,
    ];
    let rows =
        (results.checks.iter()).map(|it| row(&columns.map(|cell| cell(it)), Some(it.passed)));
    table(
        "figures",
        &["Check", "Result", published, "Limit", ""],
        rows,
    )
}

fn parameters(scenario: &Scenario) -> Markup {
    let timebase = &scenario.timebase;
    html! {
        h3 { "Parameters" }
        p.note {
            (brief(timebase.duration)) " s in communication steps of " (brief(timebase.step))
            " s. Values in bold are the scenario's; the others are defaults."
        }
        @for each in &scenario.system.components {
            h4 { (each.fmu.description.model_name) }
            (component(each))
        }
        @if !scenario.event_texts.is_empty() {
            h4 { "Events" }
            (table("", &[], scenario.event_texts.iter().map(|event| row(&[event], None))))
        }
    }
}

fn component(component: &Component) -> Markup {
    let rows = settings::parameters(component.fmu).map(|variable| {
        let given = Setting::find(&component.settings, &variable.name);
        let text = given.map(settings::spelled).or(variable.start.clone());
        let value = component.number(&variable.name).map(brief).or(text);
        let value = number::with_unit(&value.unwrap_or_default(), settings::unit(variable));
        let texts = [&variable.name, &value, &variable.description];
        html! { tr class=[given.map(|_| "given")] { (cells(&texts, None)) } }
    });
    table("parameters", &["Parameter", "Value", "Meaning"], rows)
}

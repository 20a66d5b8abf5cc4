//! documentation/index.html: an FMU's ports, parameters and equations.

use maud::{Render, html};
use saf_model::fmi::{Causality, Edition, Number, Preset, Unit, Value, Variable};

/// A heading, and how to fill the cell of a variable.
type Column = (&'static str, fn(&Variable, &Preset) -> String);

const NAME: Column = ("Name", |variable, _| variable.name.into());
const REFERENCE: Column = ("Reference", |variable, _| variable.reference.to_string());
const MEANING: Column = ("Meaning", |variable, _| variable.description.into());
const UNIT: Column = ("Unit", |variable, _| match variable.unit {
    Unit::One => String::new(),
    unit => unit.symbol().into(),
});
const START: Column = ("Default", |variable, preset| {
    shown(&preset.default_of(variable))
});
const RANGE: Column = ("Range", |variable, _| {
    match variable.min.zip(variable.max) {
        Some((min, max)) => format!("{} to {}", Number(min), Number(max)),
        None => String::new(),
    }
});

const RESULT: &[Column] = &[NAME, REFERENCE, UNIT, MEANING];
const SETTING: &[Column] = &[NAME, REFERENCE, UNIT, START, RANGE, MEANING];

const TABLES: [(&str, Causality, &[Column]); 5] = [
    (
        "Inputs",
        Causality::Input,
        &[NAME, REFERENCE, UNIT, START, MEANING],
    ),
    ("Outputs", Causality::Output, RESULT),
    ("Parameters", Causality::Parameter, SETTING),
    ("Tunable parameters", Causality::Tunable, SETTING),
    ("Other variables", Causality::Local, RESULT),
];

pub fn html(edition: &Edition) -> String {
    let info = edition.info;
    format!(
        include_str!("manual.html"),
        name = info.name,
        description = edition.description.trim_end_matches('.').render().0,
        interfaces = match edition.model_exchange {
            true => "co-simulation and Model Exchange",
            false => "co-simulation",
        },
        stop_time = Number(edition.experiment.stop_time),
        step_size = Number(edition.experiment.step_size),
        tables = TABLES.map(|layout| table(edition, layout)).concat() + &events(&edition.preset),
        equations = html! { @for line in info.equations.lines() { p { (line) } "\n" } }.0,
        version = env!("CARGO_PKG_VERSION"),
        license = env!("CARGO_PKG_LICENSE"),
    )
}

fn table(edition: &Edition, (title, causality, columns): (&str, Causality, &[Column])) -> String {
    let variables = edition.info.variables();
    let cells = |variable| Vec::from_iter(columns.iter().map(|it| it.1(variable, &edition.preset)));
    let rows = variables.filter(|it| it.causality == causality).map(cells);
    let headings: Vec<_> = columns.iter().map(|(heading, _)| *heading).collect();
    section(title, &headings, rows.collect())
}

fn events(preset: &Preset) -> String {
    let mut rows = Vec::new();
    for event in &preset.events {
        for (variable, value) in &event.settings {
            let delay = Number(event.delay).to_string();
            rows.push(vec![delay, variable.name.into(), shown(value)]);
        }
    }
    let headings = ["Seconds after the start", "Parameter", "New value"];
    section("Timed events", &headings, rows)
}

fn shown(value: &Value) -> String {
    match value {
        Value::Text(text) => format!("\"{text}\""),
        Value::Number(_) => value.to_string(),
    }
}

fn section(title: &str, headings: &[&str], rows: Vec<Vec<String>>) -> String {
    let section = html! {
        @if !rows.is_empty() {
            h2 { (title) }
            table {
                tr { @for heading in headings { th { (heading) } } }
                @for row in rows { "\n" tr { @for cell in row { td { (cell) } } } }
            }
        }
    };
    section.into_string()
}

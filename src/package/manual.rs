//! documentation/index.html: an FMU's ports, parameters and equations.

use quick_xml::escape::escape;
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
    ("Other states and derivatives", Causality::Local, RESULT),
];

pub fn html(edition: &Edition) -> String {
    let info = edition.model.info;
    let paragraph = |line: &str| format!("<p>{}</p>\n", escape(line));
    format!(
        include_str!("manual.html"),
        name = info.name,
        description = escape(edition.description.trim_end_matches('.')),
        interfaces = match edition.model_exchange {
            true => "co-simulation and Model Exchange",
            false => "co-simulation",
        },
        stop_time = Number(edition.experiment.stop_time),
        step_size = Number(edition.experiment.step_size),
        tables = TABLES.map(|layout| table(edition, layout)).concat() + &events(&edition.preset),
        equations = info.equations.lines().map(paragraph).collect::<String>(),
        version = env!("CARGO_PKG_VERSION"),
        license = env!("CARGO_PKG_LICENSE"),
    )
}

fn table(edition: &Edition, (title, causality, columns): (&str, Causality, &[Column])) -> String {
    let variables = edition.model.info.variables();
    let rows = variables
        .filter(|it| it.causality == causality)
        .map(|variable| {
            row(
                "td",
                columns
                    .iter()
                    .map(|(_, cell)| cell(variable, &edition.preset)),
            )
        });
    let headings: Vec<_> = columns.iter().map(|(heading, _)| *heading).collect();
    section(title, &headings, rows.collect())
}

fn events(preset: &Preset) -> String {
    let mut rows = String::new();
    for event in &preset.events {
        for (variable, value) in &event.settings {
            let cells = [
                Number(event.delay).to_string(),
                variable.name.into(),
                shown(value),
            ];
            rows += &row("td", cells.into_iter());
        }
    }
    section(
        "Timed events",
        &["Seconds after the start", "Parameter", "New value"],
        rows,
    )
}

fn shown(value: &Value) -> String {
    match value {
        Value::Text(text) => format!("\"{text}\""),
        Value::Number(_) => value.to_string(),
    }
}

fn section(title: &str, headings: &[&str], rows: String) -> String {
    if rows.is_empty() {
        return rows;
    }
    let headings = row("th", headings.iter().map(|heading| heading.to_string()));
    format!("<h2>{title}</h2>\n<table>\n{headings}{rows}</table>\n")
}

fn row(tag: &str, cells: impl Iterator<Item = String>) -> String {
    let cells = cells.map(|cell| format!("<{tag}>{}</{tag}>", escape(cell)));
    format!("<tr>{}</tr>\n", cells.collect::<String>())
}

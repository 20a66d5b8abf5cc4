//! documentation/index.html: an FMU's ports, parameters and equations.

use quick_xml::escape::escape;

use crate::fmi::{Causality, Info, Kind, Number, Unit, Variable};

/// A heading, and how to fill the cell of a variable.
type Column = (&'static str, fn(&Variable) -> String);

const NAME: Column = ("Name", |variable| variable.name.into());
const REFERENCE: Column = ("Reference", |variable| variable.reference.to_string());
const MEANING: Column = ("Meaning", |variable| variable.description.into());
const UNIT: Column = ("Unit", |variable| match variable.unit {
    Unit::One => String::new(),
    unit => unit.symbol().into(),
});
const START: Column = ("Default", |variable| match variable.kind {
    Kind::String(text) => format!("\"{text}\""),
    Kind::Real | Kind::Integer => Number(variable.start).to_string(),
});
const RANGE: Column = ("Range", |variable| match variable.min.zip(variable.max) {
    Some((min, max)) => format!("{} to {}", Number(min), Number(max)),
    None => String::new(),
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

pub fn html(info: &Info) -> String {
    let paragraph = |line: &str| format!("<p>{}</p>\n", escape(line));
    format!(
        include_str!("manual.html"),
        name = info.name,
        description = escape(info.description.trim_end_matches('.')),
        interfaces = match info.model_exchange {
            true => "co-simulation and Model Exchange",
            false => "co-simulation",
        },
        stop_time = Number(info.experiment.stop_time),
        step_size = Number(info.experiment.step_size),
        tables = TABLES.map(|layout| table(info, layout)).concat(),
        equations = info.equations.lines().map(paragraph).collect::<String>(),
        version = env!("CARGO_PKG_VERSION"),
        license = env!("CARGO_PKG_LICENSE"),
    )
}

fn table(info: &Info, (title, causality, columns): (&str, Causality, &[Column])) -> String {
    let variables = info.variables().filter(|it| it.causality == causality);
    let rows: String = variables
        .map(|variable| row("td", columns.iter().map(|(_, cell)| cell(variable))))
        .collect();
    if rows.is_empty() {
        return rows;
    }
    let headings = row("th", columns.iter().map(|(heading, _)| heading.to_string()));
    format!("<h2>{title}</h2>\n<table>\n{headings}{rows}</table>\n")
}

fn row(tag: &str, cells: impl Iterator<Item = String>) -> String {
    let cells = cells.map(|cell| format!("<{tag}>{}</{tag}>", escape(cell)));
    format!("<tr>{}</tr>\n", cells.collect::<String>())
}

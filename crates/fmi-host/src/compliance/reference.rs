//! Inputs and the results that are due for them, matched to an FMU's variables.

use serde::{Deserialize, Serialize};

use super::value::Value;
use crate::importer::{Description, ScalarVariable, Type};

const MAX_STEPS: f64 = 1e7;
/// Of a variable's peak. Two solvers with their usual settings agree this well.
const DEFAULT_TOLERANCE: f64 = 1e-3;

/// Signals over time, as a file holds them.
pub struct Table {
    /// For messages.
    pub file: String,
    pub names: Vec<String>,
    /// At least one, in the order of time. Two at one time are the sides of a jump.
    pub rows: Vec<Row>,
}

pub struct Row {
    pub line: usize,
    pub time: f64,
    pub cells: Vec<Cell>,
}

/// Only the variable's type tells which of the two is meant.
pub struct Cell {
    pub text: String,
    pub number: Option<f64>,
}

pub struct Reference {
    pub results: Table,
    pub inputs: Option<Table>,
    /// The difference that is allowed, as a share of a variable's peak.
    pub tolerance: Option<f64>,
    /// A difference that is always allowed.
    pub absolute_tolerance: f64,
    /// The step with which the results were made.
    pub step: Option<f64>,
    /// The solver's relative tolerance with which they were made.
    pub solver_tolerance: Option<f64>,
}

/// The files do not fit the FMU.
#[derive(Debug, thiserror::Error)]
pub enum Mismatch {
    #[error(
        "{file}: no column names {wanted} of {model}; head each column with a name from its modelDescription.xml"
    )]
    NoColumn {
        file: String,
        wanted: &'static str,
        model: String,
    },
    #[error("{file}, line {line}: {name:?} is {cell:?}, but it takes {wanted}")]
    Cell {
        file: String,
        line: usize,
        name: String,
        cell: String,
        wanted: &'static str,
    },
    #[error(
        "{file}: its {length} s take more than {MAX_STEPS:e} steps of {step} s; give a longer step"
    )]
    TooLong {
        file: String,
        length: f64,
        step: f64,
    },
}

/// A reference for one FMU.
#[derive(Serialize, Deserialize)]
pub struct Trial {
    pub results: Signals,
    pub inputs: Signals,
    pub step: f64,
    pub tolerance: f64,
    pub absolute_tolerance: f64,
    pub solver_tolerance: Option<f64>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Signals {
    pub lines: Vec<usize>,
    pub times: Vec<f64>,
    /// Each with its variable's place in the description.
    pub columns: Vec<(usize, Vec<Value>)>,
    /// The names of the columns that fit no variable.
    pub strangers: Vec<String>,
}

impl Trial {
    /// Its name in the scratch folder.
    pub const FILE: &str = "reference";

    /// `step` comes before that of the reference, of the default experiment, and of the rows.
    pub fn new(
        reference: &Reference,
        description: &Description,
        step: Option<f64>,
    ) -> Result<Self, Mismatch> {
        let results = Signals::new(&reference.results, description, "a variable", |_| true)?;
        let is_settable = |it: &ScalarVariable| matches!(&*it.causality, "input" | "parameter");
        let inputs = reference.inputs.as_ref();
        let inputs = inputs.map(|table| Signals::new(table, description, "an input", is_settable));

        let declared = description.root.child("DefaultExperiment");
        let declared = declared
            .and_then(|it| it.number("stepSize"))
            .filter(|&it| it > 0.0 && it.is_finite());
        let step = step
            .or(reference.step)
            .or(declared)
            .unwrap_or_else(|| results.usual_interval());
        let length = results.times[results.times.len() - 1] - results.times[0];
        if length / step > MAX_STEPS {
            let file = reference.results.file.clone();
            return Err(Mismatch::TooLong { file, length, step });
        }
        // Results are no closer to the truth than their solver was asked to be.
        let usual = DEFAULT_TOLERANCE.max(reference.solver_tolerance.unwrap_or(0.0));
        Ok(Self {
            results,
            inputs: inputs.transpose()?.unwrap_or_default(),
            step,
            tolerance: reference.tolerance.unwrap_or(usual),
            absolute_tolerance: reference.absolute_tolerance,
            solver_tolerance: reference.solver_tolerance,
        })
    }
}

impl Signals {
    fn new(
        table: &Table,
        description: &Description,
        wanted: &'static str,
        fits: impl Fn(&ScalarVariable) -> bool,
    ) -> Result<Self, Mismatch> {
        let (mut columns, mut strangers) = (Vec::new(), Vec::new());
        for (column, name) in table.names.iter().enumerate() {
            let mut variables = description.variables.iter().enumerate();
            let Some((place, variable)) = variables.find(|(_, it)| &it.name == name && fits(it))
            else {
                strangers.push(name.clone());
                continue;
            };
            let values = table.rows.iter().map(|Row { line, cells, .. }| {
                value_of(&cells[column], variable.kind).map_err(|wanted| Mismatch::Cell {
                    file: table.file.clone(),
                    line: *line,
                    name: name.clone(),
                    cell: cells[column].text.chars().take(40).collect(),
                    wanted,
                })
            });
            columns.push((place, values.collect::<Result<_, _>>()?));
        }
        if columns.is_empty() {
            let (file, model) = (table.file.clone(), format!("{:?}", description.model_name));
            return Err(Mismatch::NoColumn {
                file,
                wanted,
                model,
            });
        }
        let (lines, times) = table.rows.iter().map(|row| (row.line, row.time)).unzip();
        Ok(Self {
            lines,
            times,
            columns,
            strangers,
        })
    }

    /// The median, which the extra rows at events do not move.
    fn usual_interval(&self) -> f64 {
        let intervals = self.times.windows(2).map(|it| it[1] - it[0]);
        let mut intervals: Vec<_> = intervals.filter(|&it| it > 0.0).collect();
        intervals.sort_by(f64::total_cmp);
        let median = intervals.get(intervals.len() / 2).copied().unwrap_or(1.0);
        // Without the rounding of the subtraction, which an FMU with a fixed step would refuse.
        format!("{median:.9e}").parse().unwrap_or(median)
    }
}

/// Or else what the cell should have held.
fn value_of(Cell { text, number }: &Cell, kind: Type) -> Result<Value, &'static str> {
    let whole = number.filter(|&it| f64::from(it as i32) == it);
    let number = match (kind, &*text.to_ascii_lowercase()) {
        (Type::String, _) => return Ok(Value::Text(text.clone())),
        (Type::Real, _) => {
            number.ok_or("a finite number, without a unit or a mark between thousands")
        }
        (Type::Boolean, "true") => Ok(1.0),
        (Type::Boolean, "false") => Ok(0.0),
        (Type::Boolean, _) => whole
            .filter(|it| [0.0, 1.0].contains(it))
            .ok_or("0, 1, false or true"),
        (Type::Integer | Type::Enumeration, _) => whole.ok_or("a whole number of 32 bits"),
    };
    number.map(Value::Number)
}

//! The values of some variables after some of the steps of a run.

use serde::{Deserialize, Serialize};

use crate::compliance::value::Value;

#[derive(Default, Serialize, Deserialize)]
pub struct Trace {
    /// The number of steps before each row, ascending.
    steps: Vec<usize>,
    /// Each ends at its last change, since most variables never change.
    columns: Vec<Vec<Value>>,
}

impl Trace {
    pub fn push(&mut self, steps: usize, sample: Vec<Value>) {
        self.columns.resize_with(sample.len(), Vec::new);
        for (column, value) in self.columns.iter_mut().zip(sample) {
            match column.last() {
                Some(last) if last.is_near(&value, 0.0) => continue,
                Some(last) => column.resize(self.steps.len(), last.clone()),
                None => {}
            }
            column.push(value);
        }
        self.steps.push(steps);
    }

    pub fn rows(&self) -> usize {
        self.steps.len()
    }

    /// The row that was taken after so many steps.
    pub fn row_after(&self, steps: usize) -> Option<usize> {
        self.steps.binary_search(&steps).ok()
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &Value> {
        self.columns.iter().map(move |column| at(column, row))
    }

    /// `None` for text, and for numbers that are not all finite.
    pub fn signal(&self, column: usize) -> Option<Vec<f64>> {
        let column = self.columns.get(column)?;
        let numbers = (0..self.rows()).map(|row| at(column, row).number());
        numbers.map(|it| it.filter(|it| it.is_finite())).collect()
    }

    /// A variable's magnitude, from some fifty of its values.
    pub fn rough_peak(&self, column: usize) -> f64 {
        let column = &self.columns[column];
        let values = column.iter().step_by(column.len().div_ceil(50));
        peak(&values.filter_map(Value::number).collect::<Vec<_>>())
    }
}

fn at(column: &[Value], row: usize) -> &Value {
    &column[row.min(column.len() - 1)]
}

pub fn peak(signal: &[f64]) -> f64 {
    signal.iter().fold(0.0, |peak, it| it.abs().max(peak))
}

/// The least and the greatest value.
pub fn extent(signal: &[f64]) -> (f64, f64) {
    let widen = |(least, most): (f64, f64), &it| (least.min(it), most.max(it));
    signal
        .iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

pub fn spread(signal: &[f64]) -> f64 {
    let (least, most) = extent(signal);
    most - least
}

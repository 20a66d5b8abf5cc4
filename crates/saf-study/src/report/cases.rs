//! The table of a sweep, written row by row so that an interruption loses nothing.

use std::collections::BTreeMap;
use std::io::{self, Write};

use saf_measure::OrderLimits;
use toml::Value;

use super::summary;
use crate::study::check::Check;
use crate::study::sweep::{Case, Sweep};

const STEADY_COLUMNS: [&str; 5] = [
    "thd_percent",
    "v_dc_lowest",
    "v_dc_highest",
    "filter_current_peak",
    "saturated_percent",
];

pub struct Table<W: Write> {
    writer: csv::Writer<W>,
    checks: usize,
    /// Rows wait here until those before them are written.
    waiting: BTreeMap<usize, Vec<String>>,
    next: usize,
}

impl<W: Write> Table<W> {
    pub fn new(file: W, sweep: &Sweep) -> io::Result<Self> {
        let mut checks = Vec::new();
        for (expectation, number) in sweep.base.expectations.iter().zip(1..) {
            checks.extend(expectation.limits.iter().map(|limit| {
                let order = limit
                    .order
                    .map(|order| format!(".{order}"))
                    .unwrap_or_default();
                format!("expect.{number}.{}{order}", limit.measure.key)
            }));
        }
        let standards = &sweep.base.standards;
        if standards.ieee519.is_binding {
            let measures = Check::CURRENT_MEASURES
                .iter()
                .chain(&Check::VOLTAGE_MEASURES);
            checks.extend(measures.map(|measure| format!("ieee519.{measure}")));
        }
        let supply = standards.supply(1.0);
        for standard in &standards.chosen {
            let limits = standard.voltages(supply.line_voltage);
            let are_limited = [limits.total.is_some(), limits.of_orders().next().is_some()];
            let measures = Check::VOLTAGE_MEASURES
                .iter()
                .zip(are_limited)
                .filter(|it| it.1);
            checks.extend(measures.map(|it| format!("{}.{}", standard.key(), it.0)));
        }
        let on_current = standards
            .chosen
            .iter()
            .filter(|it| it.currents(&supply) != OrderLimits::NONE);
        checks.extend(on_current.map(|it| format!("{}.{}", it.key(), Check::CURRENT_MEASURES[1])));
        let mut header = vec!["case"];
        header.extend(sweep.axes.iter().map(|axis| axis.key.as_str()));
        header.extend(
            ["passed", "margin", "tightest"]
                .iter()
                .chain(&STEADY_COLUMNS),
        );
        header.extend(
            checks
                .iter()
                .map(String::as_str)
                .chain(["error", "warnings"]),
        );
        let mut writer = csv::Writer::from_writer(file);
        writer.write_record(header)?;
        writer.flush()?;
        Ok(Self {
            writer,
            checks: checks.len(),
            waiting: BTreeMap::new(),
            next: 1,
        })
    }

    pub fn add(&mut self, case: &Case) -> io::Result<()> {
        self.waiting.insert(case.number, self.row(case));
        while let Some(row) = self.waiting.remove(&self.next) {
            self.writer.write_record(row)?;
            self.next += 1;
        }
        self.writer.flush()
    }

    /// Writes the rows that wait for a case that was interrupted.
    pub fn finish(mut self) -> io::Result<()> {
        for row in self.waiting.values() {
            self.writer.write_record(row)?;
        }
        self.writer.flush()
    }

    fn row(&self, case: &Case) -> Vec<String> {
        let results = &case.results;
        let tightest = results.tightest();
        let mut row = vec![case.number.to_string()];
        row.extend(case.values.iter().map(|value| match value {
            Value::String(words) => text(words),
            &Value::Float(value) => number(value),
            other => other.to_string(),
        }));
        row.push(results.passed.to_string());
        row.push(
            tightest
                .map(|check| number(check.margin))
                .unwrap_or_default(),
        );
        row.push(tightest.map(summary::full_label).unwrap_or_default());
        let keys = ["v_dc", "filter_current_peak", "saturated_percent"];
        let steady = results
            .figures
            .steady
            .iter()
            .flat_map(|steady| keys.iter().flat_map(|key| steady.values(key)));
        row.extend(padded(
            [case.thd()].into_iter().chain(steady),
            STEADY_COLUMNS.len(),
        ));
        row.extend(padded(
            results.checks.iter().map(|check| check.value),
            self.checks,
        ));
        row.push(
            results
                .error
                .as_ref()
                .map(|error| text(&error.to_string()))
                .unwrap_or_default(),
        );
        row.push(text(&summary::joined(&results.warnings, " | ")));
        row
    }
}

fn padded(values: impl Iterator<Item = f64>, count: usize) -> impl Iterator<Item = String> {
    values
        .chain(std::iter::repeat(f64::NAN))
        .take(count)
        .map(number)
}

fn number(value: f64) -> String {
    if value.is_finite() {
        format!("{value:?}")
    } else {
        String::new()
    }
}

/// A spreadsheet would take text such as `-5,+7` for a formula.
fn text(words: &str) -> String {
    let mark = if words.trim_start().starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    format!("{mark}{words}")
}

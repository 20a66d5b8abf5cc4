//! The cases of a sizing against their limits, as rows of a table and as JSON.

use saf_measure::spectrum::Spectrum;
use serde_json::{Value, json};

use super::limits::figure_name;
use crate::report::number::with_decimals;
use crate::sizing::target::Reading;
use crate::sizing::{Case, Levels, Point, meaningful_thd, worst_thd};
use crate::study::size::{Outcome, SizedForLoad};

/// A case before a cure and after it. One of the two may be unknown.
pub struct CaseResult<'c> {
    pub case: &'c Case,
    pub before: Option<&'c Levels>,
    pub after: Option<&'c Levels>,
    /// Of all filters together, in A rms.
    pub filter_current: Option<f64>,
}

/// Its text, and whether it meets a limit that counts.
pub type Cell = (String, Option<bool>);

pub fn of_design(sized: &SizedForLoad) -> Vec<CaseResult<'_>> {
    let has_filter = !matches!(sized.outcome, Outcome::NotNeeded);
    let result = |(place, case)| CaseResult {
        case,
        before: Some(&sized.before[place]),
        after: has_filter.then(|| &sized.after[place]),
        filter_current: has_filter.then(|| sized.rms_current(place)),
    };
    let cases = sized
        .cases
        .iter()
        .enumerate()
        .filter(|_| sized.unsolved().is_none());
    cases.map(result).collect()
}

/// Such as "IEEE 519, current". The readings of one column are judged together.
fn column(reading: &Reading) -> String {
    match &reading.standard {
        Some(it) => format!(
            "{}, {}",
            it.name(),
            if reading.figure.is_of_voltage() {
                "voltage"
            } else {
                "current"
            }
        ),
        None => format!("Target for {}", figure_name(reading.figure)),
    }
}

impl CaseResult<'_> {
    fn pair(&self, figure: impl Fn(&Levels) -> String) -> String {
        Vec::from_iter(self.before.into_iter().chain(self.after).map(figure)).join(" → ")
    }

    fn used(&self, levels: &Levels, title: &str) -> Option<f64> {
        Reading::tightest(
            self.case
                .readings(levels)
                .into_iter()
                .filter(|it| column(it) == title),
        )
        .map(|it| it.used())
    }

    fn cells(&self, limits: &[String]) -> Vec<Cell> {
        let thd =
            |it: &Spectrum| with_decimals(meaningful_thd(worst_thd(it)).unwrap_or(f64::NAN), 1);
        let power_factor = |it: &Point| {
            let angle = it.phase_angle();
            format!(
                "{:.2}{}",
                angle.cos().abs(),
                if angle.sin() < -0.1 { " lead" } else { "" }
            )
        };
        let plain = [
            self.case.title().to_owned(),
            self.pair(|it| thd(&it.pcc.current)),
            self.pair(|it| thd(&it.pcc.voltage)),
            self.pair(|it| power_factor(&it.pcc)),
        ];
        let limit = |title: &String| match self
            .after
            .or(self.before)
            .and_then(|it| self.used(it, title))
        {
            Some(last) => (
                self.pair(|it| with_decimals(100.0 * self.used(it, title).unwrap_or(f64::NAN), 0)),
                self.case.is_nominal().then_some(last <= 1.0),
            ),
            None => (String::new(), None),
        };
        let current = self
            .filter_current
            .map(|it| with_decimals(it, usize::from(it < 100.0)));
        (plain.into_iter().chain(current).map(|it| (it, None)))
            .chain(limits.iter().map(limit))
            .collect()
    }
}

/// The headings, and a row for each case. A limit's column gives the share that is used of the tightest.
pub fn matrix(results: &[CaseResult]) -> (Vec<String>, Vec<Vec<Cell>>) {
    let mut limits = Vec::new();
    for result in results {
        for title in result
            .after
            .or(result.before)
            .iter()
            .flat_map(|it| result.case.readings(it))
            .map(|it| column(&it))
        {
            if !limits.contains(&title) {
                limits.push(title);
            }
        }
    }
    let has_filter = results.iter().any(|it| it.filter_current.is_some());
    let plain = ["Case", "THD, %", "Voltage THD, %", "cos φ"]
        .into_iter()
        .chain(has_filter.then_some("Filter, A"));
    let headings = plain
        .map(String::from)
        .chain(limits.iter().map(|it| format!("{it}, % used")));
    (
        headings.collect(),
        results.iter().map(|it| it.cells(&limits)).collect(),
    )
}

pub fn reading_json(reading: &Reading) -> Value {
    json!({
        "figure": figure_name(reading.figure),
        "standard": reading.standard.as_ref().map(|it| it.name()),
        "percent": reading.percent,
        "limit_percent": reading.limit_percent,
    })
}

pub fn json(result: &CaseResult) -> Value {
    let levels = |it: &Levels| {
        let tightest = Reading::tightest(result.case.readings(it));
        json!({
            "thd_percent": worst_thd(&it.pcc.current),
            "harmonic_current_a": it.pcc.harmonic_current(),
            "voltage_thd_percent": worst_thd(&it.pcc.voltage),
            "displacement_power_factor": it.pcc.phase_angle().cos(),
            "current_phase_deg": -it.pcc.phase_angle().to_degrees(),
            "bank_current_percent": it.banks.iter().copied().reduce(f64::max),
            "limits_met": tightest.as_ref().map(|it| it.used() <= 1.0),
            "tightest": tightest.as_ref().map(reading_json),
        })
    };
    json!({
        "name": result.case.title(),
        "role": result.case.role,
        "without_filter": result.before.map(levels),
        "with_filter": result.after.map(levels),
        "rms_current_a": result.filter_current,
    })
}

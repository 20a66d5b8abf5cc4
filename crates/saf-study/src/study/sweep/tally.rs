//! What is kept of a sweep's cases, in memory that does not grow with their number.

use std::collections::BTreeMap;

use toml::Value;

use super::case::Case;
use crate::study::check::Check;
use crate::study::simulation::RunError;
use crate::study::warning::Warning;

/// A larger sweep is thinned for the plot.
const MOST_DOTS: u64 = 3000;

/// What a plot needs of a case.
pub struct Dot {
    pub values: Vec<Value>,
    pub passed: bool,
    pub has_warnings: bool,
    /// The result of each check, and then the THD.
    pub figures: Vec<f64>,
}

/// The check with the least margin in any case.
pub struct Tightest {
    pub check: Check,
    /// Among its case's checks.
    pub place: usize,
    case: usize,
    dot: Dot,
}

/// The cases with one kind of warning.
pub struct WarningGroup {
    pub cases: usize,
    pub first_case: usize,
    /// That of the first case.
    pub warning: Warning,
    /// Among that case's warnings.
    place: usize,
}

#[derive(Default)]
pub struct Tally {
    pub planned: usize,
    pub finished: usize,
    pub passed: usize,
    /// Cases that were refused or ended early.
    pub without_result: usize,
    refused: usize,
    pub unstable: usize,
    warnings: BTreeMap<String, WarningGroup>,
    pub worst: Option<Case>,
    pub tightest: Option<Tightest>,
    dots: BTreeMap<usize, Dot>,
}

impl Dot {
    fn of(case: &Case) -> Self {
        let checks = case.results.checks.iter().map(|check| check.value);
        Self {
            values: case.values.clone(),
            passed: case.results.passed,
            has_warnings: !case.results.warnings.is_empty(),
            figures: checks.chain([case.thd()]).collect(),
        }
    }
}

impl Tally {
    pub fn new(planned: usize) -> Self {
        Self {
            planned,
            ..Self::default()
        }
    }

    /// The order of the calls does not matter: among equals, the lower number counts.
    pub fn add(&mut self, case: Case) {
        self.finished += 1;
        self.passed += usize::from(case.results.passed);
        self.without_result += usize::from(case.results.error.is_some());
        self.refused += usize::from(case.results.is_refused());
        self.unstable += usize::from(case.results.is_unstable());
        self.add_warnings(&case);
        // A large prime scatters the kept cases, where every nth would follow the grid.
        if (case.number as u64 * 15_485_863) % (self.planned as u64) < MOST_DOTS {
            self.dots.insert(case.number, Dot::of(&case));
        }
        for (place, check) in case.results.checks.iter().enumerate() {
            let is_tighter =
                |old: &Tightest| (check.margin, case.number) < (old.check.margin, old.case);
            if self.tightest.as_ref().is_none_or(is_tighter) {
                self.tightest = Some(Tightest {
                    check: check.clone(),
                    place,
                    case: case.number,
                    dot: Dot::of(&case),
                });
            }
        }
        let is_worse = |old: &Case| (case.rank(), case.number) < (old.rank(), old.number);
        if self.worst.as_ref().is_none_or(is_worse) {
            self.worst = Some(case);
        }
    }

    fn add_warnings(&mut self, case: &Case) {
        let mut counted = Vec::new();
        for (place, warning) in case.results.warnings.iter().enumerate() {
            let kind = warning.kind();
            if counted.contains(&kind) {
                continue;
            }
            let new = || WarningGroup {
                cases: 0,
                first_case: case.number,
                warning: warning.clone(),
                place,
            };
            let group = self.warnings.entry(kind.clone()).or_insert_with(new);
            let cases = group.cases + 1;
            if case.number < group.first_case {
                *group = new();
            }
            group.cases = cases;
            counted.push(kind);
        }
    }

    /// In the order in which the cases first give them.
    pub fn warnings(&self) -> Vec<&WarningGroup> {
        let mut groups: Vec<_> = self.warnings.values().collect();
        groups.sort_by_key(|group| (group.first_case, group.place));
        groups
    }

    /// Why the first case was refused, if every case was.
    pub fn refusal_of_all(&self) -> Option<&RunError> {
        let first = self.worst.as_ref().filter(|_| self.refused == self.planned);
        first?.results.error.as_ref()
    }

    pub fn failed(&self) -> usize {
        self.finished - self.passed
    }

    pub fn unfinished(&self) -> usize {
        self.planned - self.finished
    }

    pub fn pass_percent(&self) -> f64 {
        100.0 * self.passed as f64 / self.finished as f64
    }

    /// The cases to plot, always with that of the tightest check.
    pub fn dots(&self) -> impl Iterator<Item = &Dot> {
        let tightest = self.tightest.iter();
        let thinned_out = tightest.filter(|tightest| !self.dots.contains_key(&tightest.case));
        (self.dots.values()).chain(thinned_out.map(|tightest| &tightest.dot))
    }
}

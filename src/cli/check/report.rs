//! The verdicts that follow from the findings and the waivers. The serialised names are the JSON format.

use std::path::Path;

use fmi_host::compliance::{CheckResult, Finding, Hint, Status};
use serde::Serialize;

use super::waivers::{Need, Waiver};

/// The version of the JSON format.
const VERSION: u32 = 1;

/// What an FMU must do to pass.
pub struct Gate {
    pub waivers: Vec<Waiver>,
    pub is_strict: bool,
    /// Whether the FMUs' code is run.
    pub runs: bool,
}

#[derive(Serialize)]
pub struct Report {
    version: u32,
    pub passed: bool,
    pub strict: bool,
    pub fmus: Vec<FmuReport>,
    pub waivers: Vec<Waiver>,
}

#[derive(Serialize)]
pub struct FmuReport {
    pub file: String,
    pub passed: bool,
    /// Why an FMU in which no fault was found has not passed.
    pub unchecked: Option<String>,
    pub checks: Vec<CheckReport>,
}

#[derive(Serialize)]
pub struct CheckReport {
    pub check: String,
    #[serde(skip)]
    pub claim: &'static str,
    pub status: Status,
    /// The reason for which its findings do not count.
    pub waived: Option<String>,
    /// Whether it keeps the FMU from passing.
    #[serde(skip)]
    pub bars: bool,
    findings: Vec<Finding>,
    unlisted: usize,
}

impl Report {
    pub fn new(fmus: Vec<FmuReport>, gate: Gate) -> Self {
        let has_unneeded = gate.waivers.iter().any(|it| it.status == Need::Unneeded);
        Self {
            version: VERSION,
            passed: fmus.iter().all(|fmu| fmu.passed) && !(gate.is_strict && has_unneeded),
            strict: gate.is_strict,
            fmus,
            waivers: gate.waivers,
        }
    }
}

impl Gate {
    pub fn judge(&mut self, path: &Path, results: Vec<CheckResult>) -> FmuReport {
        let is_examined = results.iter().any(|it| it.shows_substance(self.runs));
        let mut checks: Vec<_> = results
            .into_iter()
            .map(|it| self.judge_check(path, it))
            .collect();
        let would_pass_unseen = !is_examined && checks.iter().all(|check| !check.bars);
        let stopper = checks
            .iter_mut()
            .rfind(|it| it.waived.is_some() && it.status.is_no_pass());
        if let Some(stopper) = stopper.filter(|_| would_pass_unseen) {
            (stopper.waived, stopper.bars) = (None, true);
            stopper.findings.push(Finding {
                status: Status::Passed,
                message: "its waiver does not hold, since too little else can be checked".into(),
                hint: None,
            });
        }

        let barring = || checks.iter().filter(|check| check.bars);
        let is_faultless = barring().all(|check| check.status == Status::Unchecked);
        FmuReport {
            file: path.display().to_string(),
            passed: barring().next().is_none(),
            unchecked: barring()
                .next()
                .filter(|_| is_faultless)
                .map(|check| check.messages().remove(0)),
            checks,
        }
    }

    fn judge_check(
        &mut self,
        path: &Path,
        CheckResult { check, findings }: CheckResult,
    ) -> CheckReport {
        let (name, status) = (check.name(), findings.status);
        let need = match status {
            Status::Warning | Status::Unchecked | Status::Failed => Need::Needed,
            _ if findings.is_blocked => Need::Untested,
            _ => Need::Unneeded,
        };
        let mut waived = None;
        for waiver in self
            .waivers
            .iter_mut()
            .filter(|it| it.check == name && it.names(path))
        {
            waiver.status = waiver.status.max(need);
            waived = waived.or((need == Need::Needed).then(|| waiver.reason.clone()));
        }
        CheckReport {
            check: name,
            claim: check.topic.claim(),
            status,
            bars: waived.is_none()
                && (status.is_no_pass() || self.is_strict && status == Status::Warning),
            waived,
            findings: findings.listed.into_iter().map(with_flag).collect(),
            unlisted: findings.unlisted,
        }
    }
}

fn with_flag(mut finding: Finding) -> Finding {
    finding.message += match finding.hint.take() {
        Some(Hint::RaiseTimeLimit) => " (--timeout raises the limit)",
        Some(Hint::SwitchRunOff) => " (--no-run checks only the files)",
        Some(Hint::RunIsOff) => " (--no-run was given)",
        Some(Hint::GiveReference) => " (--reference names one)",
        Some(Hint::WidenTolerance) => " (--step and --tolerance set these)",
        None => "",
    };
    finding
}

impl CheckReport {
    /// One line for each finding, the worst first.
    pub fn messages(&self) -> Vec<String> {
        let mut findings: Vec<_> = self.findings.iter().collect();
        findings.sort_by_key(|finding| std::cmp::Reverse(finding.status));
        let lines = findings.iter().map(|it| one_line(&it.message));
        let rest = (self.unlisted > 0).then(|| format!("and {} more", self.unlisted));
        lines.chain(rest).collect()
    }
}

/// Neither an FMU's text nor a user's can steer the terminal.
pub fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

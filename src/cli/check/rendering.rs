//! The report as text, and as JUnit's suites.

use fmi_host::compliance::Status;
use saf_study::report::junit::{Case, Outcome, Suite};

use super::report::{CheckReport, FmuReport, Report, one_line};
use super::waivers::{Need, Waiver};

const STRICT: &str = "a warning fails, since --strict was given";

pub fn text(fmu: &FmuReport) -> String {
    let verdict = match (
        &fmu.unchecked,
        fmu.checks.iter().filter(|it| it.waived.is_some()).count(),
    ) {
        (Some(reason), _) => format!("NOT CHECKED: {reason}"),
        _ if !fmu.passed => "FAILED".to_owned(),
        (_, 0) => "passed".to_owned(),
        (_, waived) => format!("passed, with {waived} waived"),
    };
    let mut text = format!("{}: {verdict}\n", one_line(&fmu.file));
    for result in &fmu.checks {
        let mut lines = lines(result);
        let (mark, summary) = match result.status {
            _ if result.waived.is_some() => ("waived", lines.remove(0)),
            Status::Passed => ("ok", result.claim.to_owned()),
            Status::Skipped => ("skipped", lines.remove(0)),
            Status::Warning if !result.bars => ("warning", lines.remove(0)),
            Status::Unchecked => ("not run", lines.remove(0)),
            Status::Warning | Status::Failed => ("FAILED", lines.remove(0)),
        };
        text += &format!("  {mark:8}{:26} {summary}\n", result.check);
        for line in lines {
            text += &format!("{:37}{line}\n", "");
        }
    }
    text + "\n"
}

/// What follows the last FMU.
pub fn summary(report: &Report) -> String {
    let mut text = String::new();
    for waiver in &report.waivers {
        let mark = match waiver.status {
            Need::Unneeded if report.strict => "FAILED",
            Need::Unneeded => "warning",
            _ => "note",
        };
        text.extend(remark(waiver).map(|remark| format!("{mark}: {remark}\n")));
    }
    let fmus = &report.fmus;
    if fmus.len() > 1 {
        let passes = fmus.iter().filter(|fmu| fmu.passed).count();
        let rest = match fmus.iter().filter(|fmu| fmu.unchecked.is_some()).count() {
            0 => String::new(),
            unchecked => format!(", and {unchecked} could not be checked"),
        };
        text += &format!("{passes} of {} FMUs passed{rest}\n", fmus.len());
    }
    text
}

/// One for each FMU, and one for the waivers that are no longer needed.
pub fn suites(report: &Report) -> Vec<Suite> {
    let of_fmus = report.fmus.iter().map(|fmu| Suite {
        name: fmu.file.clone(),
        cases: fmu.checks.iter().map(case).collect(),
    });
    let unneeded = report
        .waivers
        .iter()
        .filter(|it| it.status == Need::Unneeded);
    let cases = unneeded.map(|waiver| {
        let remark = remark(waiver).unwrap_or_default();
        let (outcome, output) = match report.strict {
            true => (Outcome::Failed(remark), String::new()),
            false => (Outcome::Passed, remark),
        };
        Case {
            name: format!("{} of {}", waiver.check, waiver.fmu),
            outcome,
            output,
        }
    });
    let of_waivers = Suite {
        name: "waivers".into(),
        cases: cases.collect(),
    };
    of_fmus
        .chain((!of_waivers.cases.is_empty()).then_some(of_waivers))
        .collect()
}

fn case(result: &CheckReport) -> Case {
    let text = lines(result).join("\n");
    let (outcome, output) = match result.status {
        _ if result.waived.is_some() => (Outcome::Skipped(text), String::new()),
        Status::Passed | Status::Warning if !result.bars => (Outcome::Passed, text),
        Status::Skipped => (Outcome::Skipped(text), String::new()),
        Status::Unchecked => (
            Outcome::Error(format!("not checked: {text}")),
            String::new(),
        ),
        _ => (Outcome::Failed(text), String::new()),
    };
    Case {
        name: result.check.clone(),
        outcome,
        output,
    }
}

/// The findings, and why they count otherwise than their status says.
fn lines(result: &CheckReport) -> Vec<String> {
    let mut lines = result.messages();
    lines.extend(
        result
            .waived
            .as_ref()
            .map(|reason| format!("waived: {}", one_line(reason))),
    );
    lines.extend((result.bars && result.status == Status::Warning).then(|| STRICT.to_owned()));
    lines
}

fn remark(
    Waiver {
        fmu,
        check,
        status,
        source,
        ..
    }: &Waiver,
) -> Option<String> {
    let remark = match status {
        Need::Unneeded => "is no longer needed; remove it",
        Need::Unmatched => "names no FMU of this run",
        Need::Untested | Need::Needed => return None,
    };
    Some(one_line(&format!(
        "{source}: the waiver of {check} for {fmu} {remark}"
    )))
}

//! What a check found. The serialised names are the JSON format.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::importer::ScalarVariable;

/// A check lists this many findings, and counts the rest.
const MAX_FINDINGS: usize = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Passed,
    Skipped,
    /// Legal or doubtful, and known to trouble importers. It does not fail the FMU.
    Warning,
    /// The FMU may be valid, but this program or this host cannot tell.
    Unchecked,
    Failed,
}

impl Status {
    pub fn is_no_pass(self) -> bool {
        self >= Self::Unchecked
    }
}

/// An option that bears on a finding, for the command line to name.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Hint {
    RaiseTimeLimit,
    SwitchRunOff,
    RunIsOff,
    GiveReference,
    WidenTolerance,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finding {
    pub status: Status,
    pub message: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hint: Option<Hint>,
}

/// What one check found.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Findings {
    /// The worst of the findings, listed or not.
    pub status: Status,
    pub listed: Vec<Finding>,
    pub unlisted: usize,
    /// It was skipped though it may apply, so it says nothing of the FMU.
    pub is_blocked: bool,
    /// It ran out of time, but what it has recorded serves the later checks.
    pub is_partial: bool,
}

impl Findings {
    pub fn failed(message: impl fmt::Display) -> Self {
        Self::only(Status::Failed, message)
    }

    pub fn skipped(reason: impl fmt::Display) -> Self {
        Self::only(Status::Skipped, reason)
    }

    pub fn blocked(reason: impl fmt::Display) -> Self {
        Self {
            is_blocked: true,
            ..Self::skipped(reason)
        }
    }

    pub fn unchecked(reason: impl fmt::Display) -> Self {
        Self::only(Status::Unchecked, reason)
    }

    /// Gives the last finding a hint.
    pub fn with(mut self, hint: Hint) -> Self {
        self.hint(hint);
        self
    }

    pub fn hint(&mut self, hint: Hint) {
        if let Some(finding) = self.listed.last_mut() {
            finding.hint = Some(hint);
        }
    }

    /// What was done in time may be sound, but a part is no pass.
    pub fn out_of_time(&mut self, message: impl fmt::Display) {
        self.add(Status::Unchecked, message);
        self.hint(Hint::RaiseTimeLimit);
    }

    /// A failure if the standard forbids it and the evidence is certain, or else a warning.
    pub fn fail_if(&mut self, is_certain: bool, message: impl fmt::Display) {
        match is_certain {
            true => self.fail(message),
            false => self.warn(message),
        }
    }

    /// A failure to start, of an FMU that declares `needsExecutionTool`.
    pub fn for_want_of_a_tool(self) -> Self {
        let messages: Vec<_> = self.listed.into_iter().map(|it| it.message).collect();
        Self::unchecked(format_args!(
            "it declares that it needs its own tool, and does not start here: {}",
            messages.join("; ")
        ))
    }

    pub fn fail(&mut self, message: impl fmt::Display) {
        self.add(Status::Failed, message);
    }

    /// A failure at a line of modelDescription.xml.
    pub fn fail_at(&mut self, line: usize, message: impl fmt::Display) {
        self.fail(format_args!("line {line}: {message}"));
    }

    /// `fault` completes a sentence that starts with the variable's name.
    pub fn fail_for(&mut self, variable: &ScalarVariable, fault: impl fmt::Display) {
        self.fail_at(variable.line, format_args!("{:?} {fault}", variable.name));
    }

    pub fn warn(&mut self, message: impl fmt::Display) {
        self.add(Status::Warning, message);
    }

    pub fn skip(&mut self, reason: impl fmt::Display) {
        self.add(Status::Skipped, reason);
    }

    /// Says how much was checked, when that is less than usual.
    pub fn note(&mut self, message: impl fmt::Display) {
        self.add(Status::Passed, message);
    }

    fn only(status: Status, message: impl fmt::Display) -> Self {
        let mut findings = Self::default();
        findings.add(status, message);
        findings
    }

    fn add(&mut self, status: Status, message: impl fmt::Display) {
        // The finding that decides the status is always listed.
        if self.listed.len() >= MAX_FINDINGS && status <= self.status {
            self.unlisted += 1;
            return;
        }
        self.status = self.status.max(status);
        let message = message.to_string();
        if !self.listed.iter().any(|known| known.message == message) {
            self.listed.push(Finding {
                status,
                message,
                hint: None,
            });
        }
    }
}

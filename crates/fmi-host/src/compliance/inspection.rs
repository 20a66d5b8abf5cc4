//! Takes one FMU through the checks, as far as it lets them go.

use std::io;
use std::path::Path;
use std::process::Command;

use super::checks::{Check, Topic};
use super::child::Supervisor;
use super::findings::{Findings, Hint, Status};
use super::options::Options;
use super::reference::{Mismatch, Reference, Trial};
use super::{archive, behaviour, contents, rules};
use crate::importer::{Description, DescriptionError, Library, LoadError, Unpacked};

#[derive(Debug)]
pub struct CheckResult {
    pub check: Check,
    pub findings: Findings,
}

impl CheckResult {
    /// Whether it shows that the checks got as far as running the FMU, or without `runs` as far as
    /// reading its description.
    pub fn shows_substance(&self, runs: bool) -> bool {
        let Findings {
            status,
            is_partial,
            is_blocked,
            ..
        } = self.findings;
        match self.check.topic {
            Topic::Run => is_partial || matches!(status, Status::Passed | Status::Warning),
            Topic::Schema => !runs && !is_blocked,
            _ => false,
        }
    }
}

/// No fault of the FMU.
#[derive(Debug, thiserror::Error)]
pub enum CheckError {
    #[error(transparent)]
    File(LoadError),
    #[error(transparent)]
    Reference(#[from] Mismatch),
    #[error("cannot run a check in a child process: {0}")]
    Child(#[from] io::Error),
}

/// Gives one result for each of [`Check::all`].
///
/// `child` makes the command of a process that calls [`serve`](super::child::serve) with the
/// folder that it is given.
pub fn check_fmu(
    path: &Path,
    options: Options,
    reference: Option<&Reference>,
    child: fn(&Path) -> io::Result<Command>,
) -> Result<Vec<CheckResult>, CheckError> {
    let mut found = Vec::new();
    let rest = check_until_blocked(path, options, reference, child, &mut found)?;
    let all = found.into_iter().chain(std::iter::repeat(rest));
    let results = Check::all().zip(all);
    Ok(results
        .map(|(check, findings)| CheckResult { check, findings })
        .collect())
}

/// Adds to `found` in the order of the checks, and returns what to say of those that remain.
fn check_until_blocked(
    path: &Path,
    options: Options,
    reference: Option<&Reference>,
    child: fn(&Path) -> io::Result<Command>,
    found: &mut Vec<Findings>,
) -> Result<Findings, CheckError> {
    let unpacked = match Unpacked::open(path) {
        Ok(unpacked) => unpacked,
        Err(LoadError::Archive(fault)) => {
            found.push(Findings::failed(fault));
            return Ok(Findings::blocked("the archive was refused"));
        }
        Err(error) => return Err(CheckError::File(error)),
    };
    let folder = unpacked.folder();
    let description = Description::read(folder);
    if let Err(LoadError::Description(other @ DescriptionError::OtherStandard(_))) = description {
        let rest = Findings::blocked("the rules are those of FMI 2.0");
        found.extend([rest.clone(), Findings::unchecked(other)]);
        return Ok(rest);
    }
    found.push(archive::check(path, &unpacked.names));
    let description = match description {
        Ok(description) => description,
        Err(fault) => {
            found.push(Findings::failed(fault));
            return Ok(Findings::blocked("the description could not be read"));
        }
    };
    let trial = reference.map(|it| Trial::new(it, &description, options.step));
    let trial = trial.transpose()?;
    found.push(contents::encoding(folder));
    found.push(contents::layout(&description, &unpacked));
    for rule in Check::all().filter_map(|check| rules::of(check.topic)) {
        let mut findings = Findings::default();
        rule(&description, &mut findings);
        found.push(findings);
    }

    if !options.run {
        return Ok(Findings::blocked("only the files were checked").with(Hint::RunIsOff));
    }
    if let Some(findings) = missing_binary(&description, &unpacked) {
        found.push(findings);
        return Ok(Findings::blocked("there is no library to run"));
    }
    let supervisor = Supervisor::new(folder, options, trial.as_ref(), child)?;
    Ok(check_behaviour(
        &description,
        &unpacked,
        &supervisor,
        trial.is_some(),
        found,
    )?)
}

fn missing_binary(description: &Description, unpacked: &Unpacked) -> Option<Findings> {
    let mut interfaces = description.interfaces().peekable();
    if interfaces.peek().is_none() {
        return Some(Findings::failed("the description declares no interface"));
    }
    interfaces.find_map(|interface| match description.identifier(interface) {
        Err(fault) => Some(Findings::failed(fault)),
        Ok(name) => Library::find(unpacked.folder(), name)
            .is_err()
            .then(|| no_binary(unpacked)),
    })
}

fn no_binary(unpacked: &Unpacked) -> Findings {
    Findings::unchecked(contents::why_no_binary(unpacked)).with(Hint::SwitchRunOff)
}

fn check_behaviour(
    description: &Description,
    unpacked: &Unpacked,
    supervisor: &Supervisor,
    has_reference: bool,
    found: &mut Vec<Findings>,
) -> io::Result<Findings> {
    for check in Check::all().skip(found.len()) {
        let is_single = check
            .interface
            .is_some_and(|it| behaviour::is_single(description, it));
        let footing = check.rests_on(is_single);
        let skipped = behaviour::why_not(check, description, has_reference);
        let mut findings = match skipped.or_else(|| obstacle(&footing, found)) {
            Some(skipped) => skipped,
            None => supervisor.run(check)?,
        };
        if check.topic == Topic::Binary && findings.status.is_no_pass() {
            found.push(judge_load_failure(findings, description, unpacked));
            return Ok(Findings::blocked("the library did not load"));
        }
        // Results that hang on a clock or on chance may have repeated by luck.
        let determinism = footing.iter().find(|it| it.topic == Topic::Determinism);
        if let (Some(&determinism), Status::Failed) = (determinism, findings.status) {
            let again = supervisor.run(determinism)?;
            if again.status == Status::Failed {
                found[place_of(determinism)] = again;
                findings = obstacle(&footing, found).unwrap_or(findings);
            }
        }
        found.push(findings);
    }
    Ok(Findings::default())
}

/// Why a check that rests on `footing` is not made.
fn obstacle(footing: &[Check], found: &[Findings]) -> Option<Findings> {
    footing.iter().find_map(|&check| {
        let findings = &found[place_of(check)];
        let outcome = match findings.status {
            _ if findings.is_blocked => return Some(findings.clone()),
            Status::Failed => "failed",
            Status::Unchecked if !findings.is_partial => "could not be made",
            _ => return None,
        };
        let name = check.name();
        Some(Findings::blocked(format_args!(
            "it rests on {name}, which {outcome}"
        )))
    })
}

fn place_of(check: Check) -> usize {
    Check::all().take_while(|&it| it != check).count()
}

/// A library that does not load is broken, unless this host is not what it was made for.
fn judge_load_failure(
    failure: Findings,
    description: &Description,
    unpacked: &Unpacked,
) -> Findings {
    let needs_tool = |interface| description.declares(interface, "needsExecutionTool");
    if contents::is_for_another_processor(unpacked) {
        no_binary(unpacked)
    } else if description.interfaces().any(needs_tool) {
        failure.for_want_of_a_tool()
    } else {
        failure
    }
}

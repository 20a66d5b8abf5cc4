//! Takes one FMU through the checks, as far as it lets them go.

use std::io;
use std::path::Path;
use std::process::Command;

use super::checks::{Check, Topic};
use super::child::Supervisor;
use super::findings::{Findings, Hint};
use super::options::Options;
use super::{archive, behaviour, contents, rules};
use crate::importer::{Description, DescriptionError, Library, LoadError, Unpacked};

#[derive(Debug)]
pub struct CheckResult {
    pub check: Check,
    pub findings: Findings,
}

/// No fault of the FMU.
#[derive(Debug, thiserror::Error)]
pub enum CheckError {
    #[error(transparent)]
    File(LoadError),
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
    child: fn(&Path) -> io::Result<Command>,
) -> Result<Vec<CheckResult>, CheckError> {
    let mut found = Vec::new();
    let rest = check_until_blocked(path, options, child, &mut found)?;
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
    child: fn(&Path) -> io::Result<Command>,
    found: &mut Vec<Findings>,
) -> Result<Findings, CheckError> {
    let unpacked = match Unpacked::open(path) {
        Ok(unpacked) => unpacked,
        Err(LoadError::Archive(fault)) => {
            found.push(Findings::failed(fault));
            return Ok(Findings::skipped("the archive was refused"));
        }
        Err(error) => return Err(CheckError::File(error)),
    };
    let folder = unpacked.folder();
    let description = Description::read(folder);
    if let Err(LoadError::Description(other @ DescriptionError::OtherStandard(_))) = description {
        let rest = Findings::skipped("the rules are those of FMI 2.0");
        found.extend([rest.clone(), Findings::unchecked(other)]);
        return Ok(rest);
    }
    found.push(archive::check(path, &unpacked.names));
    let description = match description {
        Ok(description) => description,
        Err(fault) => {
            found.push(Findings::failed(fault));
            return Ok(Findings::skipped("the description could not be read"));
        }
    };
    found.push(contents::encoding(folder));
    found.push(contents::layout(&description, &unpacked));
    for rule in Check::all().filter_map(|check| rules::of(check.topic)) {
        let mut findings = Findings::default();
        rule(&description, &mut findings);
        found.push(findings);
    }

    if !options.run {
        return Ok(Findings::skipped("only the files were checked").with(Hint::RunIsOff));
    }
    if let Some(findings) = missing_binary(&description, &unpacked) {
        found.push(findings);
        return Ok(Findings::skipped("there is no library to run"));
    }
    let supervisor = Supervisor::new(folder, options, child)?;
    Ok(check_behaviour(
        &description,
        &unpacked,
        &supervisor,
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
    found: &mut Vec<Findings>,
) -> io::Result<Findings> {
    let mut stalled = Vec::new();
    for check in Check::all().skip(found.len()) {
        let findings = match behaviour::why_not(check, description) {
            Some(reason) => Findings::skipped(reason),
            None if stalled.contains(&check.interface) => Findings::skipped("the FMU does not run"),
            None => supervisor.run(check)?,
        };
        match check.topic {
            Topic::Binary if findings.status.is_no_pass() => {
                found.push(judge_load_failure(findings, description, unpacked));
                return Ok(Findings::skipped("the library did not load"));
            }
            Topic::Run if findings.status.is_no_pass() => stalled.push(check.interface),
            _ => {}
        }
        found.push(findings);
    }
    Ok(Findings::default())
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

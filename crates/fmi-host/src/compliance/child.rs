//! Runs one check in a child process, and turns a crash or a hang into a finding.
//!
//! The two sides talk through files in a scratch folder, because the FMU may print anything.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use super::behaviour::{self, Bench};
use super::checks::{Check, Topic};
use super::findings::{Findings, Hint};
use super::options::Options;
use super::reference::Trial;
use super::scratch;
use crate::importer::memory;

const REQUEST: &str = "request";
const ANSWER: &str = "answer";
/// How much of the child's last error output is quoted after a crash.
const QUOTED_BYTES: usize = 400;

#[derive(Serialize, Deserialize)]
struct Request {
    check: String,
    fmu_folder: PathBuf,
    options: Options,
}

pub struct Supervisor {
    scratch: TempDir,
    fmu_folder: PathBuf,
    options: Options,
    command: fn(&Path) -> io::Result<Command>,
}

impl Supervisor {
    pub fn new(
        fmu_folder: &Path,
        options: Options,
        trial: Option<&Trial>,
        command: fn(&Path) -> io::Result<Command>,
    ) -> io::Result<Self> {
        let scratch = tempfile::Builder::new().prefix("saf-check-").tempdir()?;
        if let Some(trial) = trial {
            scratch::save(&scratch.path().join(Trial::FILE), trial)?;
        }
        Ok(Self {
            scratch,
            fmu_folder: std::path::absolute(fmu_folder)?,
            options,
            command,
        })
    }

    pub fn run(&self, check: Check) -> io::Result<Findings> {
        let scratch = std::path::absolute(self.scratch.path())?;
        let request = Request {
            check: check.name(),
            fmu_folder: self.fmu_folder.clone(),
            options: self.options,
        };
        scratch::save(&scratch.join(REQUEST), &request)?;
        let _ = fs::remove_file(scratch.join(ANSWER));
        let mut child = (self.command)(&scratch)?
            // Files that the FMU writes go here, and not into the user's folder.
            .current_dir(&scratch)
            .envs((check.topic == Topic::Memory).then_some(memory::EXACT_HEAP))
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()?;
        let last_words = listen(&mut child);

        // Only `reload` judges how the process ends, so that a fault there is reported once.
        let is_answered = || check.topic != Topic::Reload && scratch.join(ANSWER).exists();
        let ending = wait(&mut child, self.options.time_limit, is_answered)?;
        if (is_answered() || ending.is_some_and(|status| status.success()))
            && let Ok(answer) = scratch::load(&scratch.join(ANSWER))
        {
            return Ok(answer);
        }

        let place = Bench::last_place(&scratch);
        let mut fault = match ending {
            None => format!(
                "hang: stopped in {place} at the time limit of {} s",
                self.options.time_limit.as_secs_f64()
            ),
            Some(status) => format!("crash: the process ended in {place} with {status}"),
        };
        if let Ok(text) = last_words.recv_timeout(Duration::from_millis(200))
            && !text.is_empty()
        {
            fault += &format!(", after printing {text:?}");
        }
        if let Some((venture, mut findings)) = Bench::last_venture(&scratch) {
            findings.warn(format_args!(
                "{venture}: {fault}; the check went no further"
            ));
            return Ok(findings);
        }
        Ok(match ending {
            None => Findings::failed(fault).with(Hint::RaiseTimeLimit),
            Some(_) => Findings::failed(fault),
        })
    }
}

/// Gives the child's exit status, or `None` if it had to be stopped.
fn wait(
    child: &mut Child,
    limit: Duration,
    is_done: impl Fn() -> bool,
) -> io::Result<Option<ExitStatus>> {
    let start = Instant::now();
    while start.elapsed() < limit && !is_done() {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        thread::sleep(Duration::from_millis(2));
    }
    child.kill()?;
    child.wait().map(|_| None)
}

/// Drains the child's standard error, and sends its end.
fn listen(child: &mut Child) -> mpsc::Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    if let Some(mut stream) = child.stderr.take() {
        thread::spawn(move || {
            let (mut tail, mut buffer) = (Vec::new(), [0; 8192]);
            while let Ok(count @ 1..) = stream.read(&mut buffer) {
                tail.extend(&buffer[..count]);
                tail.drain(..tail.len().saturating_sub(QUOTED_BYTES));
            }
            sender.send(String::from_utf8_lossy(&tail).trim().to_owned())
        });
    }
    receiver
}

/// The child's side: runs the check that is asked for in `scratch`.
pub fn serve(scratch: &Path) -> io::Result<()> {
    // The pipe closes when the parent dies, and a hanging FMU must not outlive it.
    thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        std::process::abort()
    });
    let request: Request = scratch::load(&scratch.join(REQUEST))?;
    let bench = Bench::new(request.fmu_folder, request.options, scratch)?;
    let check = Check::all().find(|check| check.name() == request.check);
    let findings = behaviour::run(check.ok_or(io::ErrorKind::InvalidInput)?, &bench);
    scratch::save(&scratch.join(ANSWER), &findings)
}

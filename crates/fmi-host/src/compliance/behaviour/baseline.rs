//! The baseline: what a fresh instance in a fresh process gives at each communication point.

use std::path::PathBuf;
use std::time::Instant;
use std::{fs, io};

use serde::{Deserialize, Serialize};

use super::bench::{Bench, write_whole};
use super::fault::{Fault, Result};
use super::session::Session;
use super::value::Value;
use crate::compliance::findings::Findings;
use crate::importer::{Fmu, Interface};

const MAX_STEPS: usize = 5000;
/// Recording takes at most this share of the time limit, as a check may repeat it several times.
const TIME_SHARE: u32 = 20;
/// A difference within this share of a variable's peak is only a warning: a variable-step solver
/// that restarts does not repeat itself bit for bit.
const TOLERANCE: f64 = 1e-6;

#[derive(Serialize, Deserialize)]
pub struct Baseline {
    is_stimulated: bool,
    /// Whether the stimuli were seen to move an output.
    pub responds: bool,
    /// The watched variables after initialisation, and after each step.
    samples: Vec<Vec<Value>>,
}

impl Baseline {
    /// Records the first steps of an initialised session. The flag is false if the run has ended.
    ///
    /// The session may be a step further than the record.
    pub fn record(bench: &Bench, session: &mut Session) -> Result<(Self, bool)> {
        let began = Instant::now();
        let has_time = || began.elapsed() < bench.options.time_limit / TIME_SHARE;
        // However slow they are, two steps of co-simulation are the FMU's own doing. In Model
        // Exchange the solver may be the slow one, and repeating its step would look like a hang.
        let least = if session.solver.is_some() { 0 } else { 2 };
        let mut samples = vec![session.sample()?];
        let mut goes_on = true;
        while goes_on && session.steps_done < session.experiment.steps.min(MAX_STEPS) {
            goes_on = session.advance()?;
            if goes_on {
                let sample = session.sample()?;
                if session.steps_done > least && !has_time() {
                    break;
                }
                samples.push(sample);
            }
        }
        let baseline = Self {
            is_stimulated: session.inputs.are_driven,
            responds: false,
            samples,
        };
        Ok((baseline, goes_on))
    }

    pub fn save(&self, bench: &Bench, interface: Interface) -> Result {
        let bytes = minicbor_serde::to_vec(self).map_err(io::Error::other)?;
        Ok(write_whole(&Self::file(bench, interface), &bytes)?)
    }

    pub fn load(bench: &Bench, interface: Interface) -> Result<Self> {
        let bytes = fs::read(Self::file(bench, interface))?;
        Ok(minicbor_serde::from_slice(&bytes).map_err(io::Error::other)?)
    }

    fn file(bench: &Bench, interface: Interface) -> PathBuf {
        bench
            .scratch
            .join(format!("baseline-{}", interface.element()))
    }

    /// An instance in the middle of the baseline.
    pub fn halfway<'a>(
        bench: &'a Bench,
        fmu: &'a Fmu,
        findings: &mut Findings,
    ) -> Result<Session<'a>> {
        let baseline = Self::load(bench, fmu.interface)?;
        let mut session = baseline.start(bench, fmu, "halfway")?;
        let half = baseline.steps().div_ceil(2);
        baseline.follow(&mut session, half, "in a new process", findings)?;
        Ok(session)
    }

    pub fn steps(&self) -> usize {
        self.samples.len() - 1
    }

    /// An initialised instance that is driven as the baseline was.
    pub fn start<'a>(&self, bench: &'a Bench, fmu: &'a Fmu, name: &str) -> Result<Session<'a>> {
        let mut session = Session::new(bench, fmu, name)?;
        session.inputs.are_driven = self.is_stimulated;
        session.initialize()?;
        Ok(session)
    }

    /// Whether an output in `sample` is not the baseline's after `steps` steps.
    pub fn outputs_differ(&self, session: &Session, steps: usize, sample: &[Value]) -> bool {
        let pairs = sample.iter().zip(&self.samples[steps]);
        let mut watched = session.watched.iter().zip(pairs);
        watched.any(|(variable, (a, b))| variable.causality == "output" && !a.is_near(b, 0.0))
    }

    pub fn outputs_ever_differ(&self, session: &Session, other: &Self) -> bool {
        let mut samples = other.samples.iter().enumerate().take(self.samples.len());
        samples.any(|(steps, sample)| self.outputs_differ(session, steps, sample))
    }

    /// Advances to `steps` steps, comparing before the first and after each.
    /// `situation` starts the message of a difference.
    pub fn follow(
        &self,
        session: &mut Session,
        steps: usize,
        situation: &'static str,
        findings: &mut Findings,
    ) -> Result {
        let mut follow = || {
            self.compare(session, situation, findings)?;
            while session.steps_done < steps {
                if !session.advance()? {
                    return Err(Fault::EarlyEnd);
                }
                self.compare(session, situation, findings)?;
            }
            Ok(())
        };
        follow().map_err(Fault::during(situation))
    }

    fn compare(&self, session: &mut Session, situation: &str, findings: &mut Findings) -> Result {
        let sample = session.sample()?;
        let pairs = sample.iter().zip(&self.samples[session.steps_done]);
        for (column, (actual, fresh)) in pairs.enumerate() {
            if actual.is_near(fresh, 0.0) {
                continue;
            }
            if !actual.is_near(fresh, TOLERANCE * self.peak(column, fresh)) {
                return Err(Fault::Difference {
                    name: session.watched[column].name.clone(),
                    actual: actual.clone(),
                    fresh: fresh.clone(),
                    time: session.time(),
                });
            }
            findings.warn(format_args!(
                "{situation}: results differ from a fresh instance's, by less than {TOLERANCE:e}"
            ));
        }
        Ok(())
    }

    /// The variable's magnitude, from `value` and some fifty samples over the run.
    fn peak(&self, column: usize, value: &Value) -> f64 {
        let samples = self.samples.iter().step_by(self.samples.len().div_ceil(50));
        let values = samples.map(|sample| &sample[column]).chain([value]);
        values
            .filter_map(Value::number)
            .map(f64::abs)
            .fold(0.0, f64::max)
    }
}

//! The baseline: what a fresh instance in a fresh process gives, at each of the first communication
//! points and at milestones through the rest of the experiment.

use std::path::PathBuf;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::bench::Bench;
use super::fault::{Fault, Result};
use super::session::Session;
use super::solver::Events;
use super::trace::Trace;
use crate::compliance::findings::{Findings, Status};
use crate::compliance::scratch;
use crate::compliance::value::Value;
use crate::importer::{Fmu, Interface};

const MAX_FIRST_STEPS: usize = 5000;
/// The first steps take at most this share of the time limit, as a check may repeat them often.
const TIME_SHARE: u32 = 20;
const MILESTONES: usize = 256;
/// So many points are kept at each milestone, for what goes wrong just after a rollback to it.
const MILESTONE_POINTS: usize = 3;
/// A difference within this share of a variable's peak is only a warning: a variable-step solver
/// that restarts does not repeat itself bit for bit.
const TOLERANCE: f64 = 1e-6;

#[derive(Serialize, Deserialize)]
pub struct Baseline {
    pub is_stimulated: bool,
    /// Whether the stimuli were seen to move an output.
    pub responds: bool,
    /// Whether even a plain repetition has small differences, which need no second warning.
    pub is_noisy: bool,
    /// Whether time ran out.
    pub is_cut_short: bool,
    /// Whether it was meant to stop before the one with still inputs.
    pub is_abridged: bool,
    /// How many steps a check of the whole experiment takes.
    pub reach: usize,
    /// The steps from one milestone to the next.
    pub stride: usize,
    /// Those of Model Exchange, over the whole run.
    pub events: Events,
    first_steps: usize,
    trace: Trace,
}

impl Baseline {
    /// Records an initialised session for `steps` steps, or until the FMU or the deadline ends it.
    pub fn record(bench: &Bench, session: &mut Session, steps: usize) -> Result<Self> {
        let began = Instant::now();
        let has_time = || began.elapsed() < bench.options.time_limit / TIME_SHARE;
        // However slow they are, two steps of co-simulation are the FMU's own doing. In Model
        // Exchange the solver may be the slow one.
        let least = if session.solver.is_some() { 0 } else { 2 };
        let (stride, mut first_steps) = (steps.div_ceil(MILESTONES).max(1), 0);
        let mut trace = Trace::default();
        trace.push(0, session.sample()?);
        let mut is_cut_short = false;
        while session.steps_done < steps {
            match session.advance() {
                Ok(true) => {}
                Ok(false) => break,
                Err(Fault::OutOfTime(_)) => {
                    is_cut_short = true;
                    break;
                }
                Err(fault) => return Err(fault),
            }
            let done = session.steps_done;
            if done == first_steps + 1 && done <= MAX_FIRST_STEPS && (done <= least || has_time()) {
                first_steps = done;
            }
            if done == first_steps || done % stride < MILESTONE_POINTS || done == steps {
                trace.push(done, session.sample()?);
            } else {
                session.sample_results()?;
            }
        }
        Ok(Self {
            is_stimulated: session.inputs.are_driven,
            responds: false,
            is_noisy: false,
            is_abridged: false,
            is_cut_short,
            // The FMU cannot pass now, so the other checks need not each use up their time too.
            reach: if is_cut_short {
                first_steps
            } else {
                session.steps_done
            },
            stride,
            events: session
                .solver
                .as_ref()
                .map(|it| it.events.clone())
                .unwrap_or_default(),
            first_steps,
            trace,
        })
    }

    pub fn save(&self, bench: &Bench, interface: Interface) -> Result {
        Ok(scratch::save(
            &Self::file(bench, interface, self.is_stimulated),
            self,
        )?)
    }

    /// The one with changing inputs, if there is one.
    pub fn load(bench: &Bench, interface: Interface) -> Result<Self> {
        let is_stimulated = Self::file(bench, interface, true).exists();
        Ok(scratch::load(&Self::file(bench, interface, is_stimulated))?)
    }

    /// That, and if it is abridged the one with still inputs, which goes to the experiment's end.
    pub fn load_all(bench: &Bench, interface: Interface) -> Result<Vec<Self>> {
        let mut all = vec![Self::load(bench, interface)?];
        if all[0].is_abridged {
            all.push(scratch::load(&Self::file(bench, interface, false))?);
        }
        Ok(all)
    }

    pub fn file(bench: &Bench, interface: Interface, is_stimulated: bool) -> PathBuf {
        let inputs = if is_stimulated { "changing" } else { "still" };
        bench
            .scratch
            .join(format!("baseline-{}-{inputs}", interface.element()))
    }

    /// An instance in the middle of the first steps.
    pub fn halfway<'a>(bench: &'a Bench, fmu: &'a Fmu) -> Result<Session<'a>> {
        let baseline = Self::load(bench, fmu.interface)?;
        let mut session = baseline.start(bench, fmu, "halfway")?;
        session.run_to(baseline.steps().div_ceil(2))?;
        Ok(session)
    }

    /// The first steps, of which each is recorded.
    pub fn steps(&self) -> usize {
        self.first_steps
    }

    /// An initialised instance that is driven as the baseline was.
    pub fn start<'a>(&self, bench: &'a Bench, fmu: &'a Fmu, name: &str) -> Result<Session<'a>> {
        let mut session = Session::new(bench, fmu, name)?;
        session.inputs.are_driven = self.is_stimulated;
        session.initialize()?;
        Ok(session)
    }

    /// Whether an output in `sample` is not the baseline's after `steps` of the first steps.
    pub fn outputs_differ<'v>(
        &self,
        session: &Session,
        steps: usize,
        sample: impl IntoIterator<Item = &'v Value>,
    ) -> bool {
        let pairs = sample.into_iter().zip(self.trace.row(steps));
        let mut watched = session.watched.iter().zip(pairs);
        watched.any(|(variable, (a, b))| variable.causality == "output" && !a.is_near(b, 0.0))
    }

    pub fn outputs_ever_differ(&self, session: &Session, other: &Self) -> bool {
        let mut steps = 0..=self.steps().min(other.steps());
        steps.any(|steps| self.outputs_differ(session, steps, other.trace.row(steps)))
    }

    /// Advances to `steps` steps, comparing before the first and wherever there is a record.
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
        let Some(row) = self.trace.row_after(session.steps_done) else {
            // The same calls as in the recording, since some FMUs compute when they are read.
            return session.sample_results().map(drop);
        };
        let sample = session.sample()?;
        for (column, (actual, fresh)) in sample.iter().zip(self.trace.row(row)).enumerate() {
            if actual.is_near(fresh, 0.0) {
                continue;
            }
            let peak = self.trace.rough_peak(column);
            let peak = peak.max(fresh.number().map_or(0.0, f64::abs));
            if !actual.is_near(fresh, TOLERANCE * peak) {
                return Err(Fault::Difference {
                    name: session.watched[column].name.clone(),
                    actual: actual.clone(),
                    fresh: fresh.clone(),
                    time: session.time(),
                });
            }
            // Only the first tells where the difference comes from.
            if !self.is_noisy && findings.status < Status::Warning {
                findings.warn(format_args!(
                    "{situation}: results differ from a fresh instance's, by less than {TOLERANCE:e}"
                ));
            }
        }
        Ok(())
    }
}

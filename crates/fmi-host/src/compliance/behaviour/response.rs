//! The results with the inputs held, which do not depend on how an importer steps or interpolates.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::bench::Bench;
use super::fault::Result;
use super::session::Session;
use super::trace::Trace;
use crate::compliance::value::Value;
use crate::importer::ScalarVariable;

#[derive(Serialize, Deserialize)]
pub struct Response {
    /// Whether the inputs are held beside their start values, which stirs a model at rest.
    pub is_stirred: bool,
    /// A row after initialisation, and one after each step.
    pub trace: Trace,
    /// The same with a quarter of the step, if the FMU has taken that. It shows the solver's error.
    pub finer: Trace,
}

impl Response {
    /// Initialises the session and takes `steps` steps, whose lengths are in turn these `shares` of
    /// the experiment's. Only co-simulation takes another share than 1.
    pub fn record(
        session: &mut Session,
        is_stirred: bool,
        shares: &[f64],
        steps: usize,
    ) -> Result<Self> {
        session.initialize_with(|session| {
            let stimuli = session.inputs.stimuli.iter().filter(|_| is_stirred);
            let held: Vec<_> = stimuli
                .map(|it| (it.input, Value::Number(it.leap)))
                .collect();
            session.tune(&held)
        })?;
        let mut trace = Trace::default();
        trace.push(0, session.sample_results()?);
        let (experiment, mut elapsed) = (session.experiment, 0.0);
        for (done, share) in (1..=steps).zip(shares.iter().cycle()) {
            let time = experiment.start + elapsed * experiment.step;
            let goes_on = match session.solver {
                Some(_) => session.step()?,
                None => session.do_step(time, share * experiment.step)?,
            };
            if !goes_on {
                break;
            }
            elapsed += share;
            trace.push(done, session.sample_results()?);
        }
        Ok(Self {
            is_stirred,
            trace,
            finer: Trace::default(),
        })
    }

    /// Where that of co-simulation is kept for Model Exchange.
    pub fn file(bench: &Bench) -> PathBuf {
        bench.scratch.join("response")
    }
}

/// The results to judge, with their columns. A discrete one may count steps, or switch early on a
/// solver's small error, so those serve only where there are no others.
pub fn signals<'a>(session: &Session<'a>) -> Vec<(usize, &'a ScalarVariable)> {
    let results = session.results();
    let has_continuous = results.iter().any(|it| it.is_continuous());
    let all = results.iter().copied().enumerate();
    all.filter(|(_, it)| it.is_continuous() == has_continuous)
        .collect()
}

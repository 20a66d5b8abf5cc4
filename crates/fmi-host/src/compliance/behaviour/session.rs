//! One instance of either interface, taken through the experiment.

use std::time::Instant;

use super::bench::{Bench, Traced};
use super::experiment::{Experiment, Inputs, MAX_VARIABLES};
use super::fault::{Fault, Result};
use super::solver::Solver;
use crate::compliance::findings::Findings;
use crate::compliance::value::Value;
use crate::importer::{Description, Fmu, Instance, Interface, ScalarVariable, State, Status, Type};

/// A check that is merely slow stops at this share of its time limit, before it looks like a hang.
const TIME_SHARE: f64 = 0.9;

pub struct Session<'a> {
    bench: &'a Bench,
    pub fmu: &'a Fmu,
    pub instance: Traced<'a>,
    pub experiment: Experiment,
    /// The variables that are recorded, outputs first.
    pub watched: Vec<&'a ScalarVariable>,
    /// How many of those are results, and neither inputs nor parameters.
    result_count: usize,
    pub inputs: Inputs<'a>,
    pub steps_done: usize,
    /// Model Exchange's, once it is initialised.
    pub solver: Option<Solver>,
    /// After it no step is begun, and the solver gives up even within one.
    pub deadline: Instant,
}

/// Where the importer is in a run, which goes with a saved state.
pub struct Bookmark {
    pub steps_done: usize,
    solver: Option<Solver>,
}

impl<'a> Session<'a> {
    pub fn new(bench: &'a Bench, fmu: &'a Fmu, name: &str) -> Result<Self> {
        Ok(Self::of(Traced::new(bench, fmu, name, false)?, bench, fmu))
    }

    pub fn of(instance: Traced<'a>, bench: &'a Bench, fmu: &'a Fmu) -> Self {
        let description = &fmu.description;
        let has_outputs = description.with_causality("output").next().is_some();
        // Locals are a last resort: some exporters keep the processor time in one.
        let results = if has_outputs { "output" } else { "local" };
        let watched = [results, "input", "parameter"].into_iter();
        let watched = watched.flat_map(|causality| description.with_causality(causality));
        let experiment = Experiment::new(description, bench.options.step);
        Self {
            bench,
            fmu,
            result_count: description
                .with_causality(results)
                .take(MAX_VARIABLES)
                .count(),
            instance,
            experiment,
            watched: watched.take(MAX_VARIABLES).collect(),
            inputs: Inputs::new(description, experiment),
            steps_done: 0,
            solver: None,
            deadline: bench.deadline(TIME_SHARE),
        }
    }

    /// A fresh instance in place of this one, which may have failed.
    pub fn renewed(mut self) -> Result<Self> {
        let (bench, fmu) = (self.bench, self.fmu);
        if is_single(&fmu.description, fmu.interface) {
            self.call("fmi2Reset").reset()?;
            return Ok(Self::of(self.instance, bench, fmu));
        }
        drop(self);
        Self::new(bench, fmu, "renewed")
    }

    pub fn results(&self) -> &[&'a ScalarVariable] {
        &self.watched[..self.result_count]
    }

    /// The instance, for a call of `function`.
    pub fn call(&mut self, function: &str) -> &mut Instance<'a> {
        self.instance.call(function)
    }

    pub fn initialize(&mut self) -> Result {
        self.initialize_with(|_| Ok(()))
    }

    pub fn initialize_with(&mut self, in_mode: impl FnOnce(&mut Self) -> Result) -> Result {
        self.enter_initialization()?;
        in_mode(self)?;
        self.call("fmi2ExitInitializationMode")
            .exit_initialization()?;
        if self.fmu.interface == Interface::ModelExchange {
            let solver = Solver::start(&mut self.instance, &self.fmu.description, &self.experiment);
            self.solver = Some(solver.map_err(Fault::during("in the initial event"))?);
        }
        Ok(())
    }

    pub fn enter_initialization(&mut self) -> Result {
        let Experiment {
            start,
            steps,
            tolerance,
            ..
        } = self.experiment;
        // Some FMUs need a stop time. This one leaves room for rounding.
        let stop = self.experiment.time(steps.saturating_add(1));
        self.steps_done = 0;
        self.call("fmi2SetupExperiment")
            .setup_experiment(tolerance, start, Some(stop))?;
        Ok(self
            .call("fmi2EnterInitializationMode")
            .enter_initialization()?)
    }

    pub fn time(&self) -> f64 {
        self.experiment.time(self.steps_done)
    }

    pub fn bookmark(&self) -> Bookmark {
        Bookmark {
            steps_done: self.steps_done,
            solver: self.solver.clone(),
        }
    }

    /// Goes back to a state that was saved at `bookmark`.
    pub fn restore(&mut self, state: State, bookmark: &Bookmark) -> Result {
        self.call("fmi2SetFMUstate").set_state(state)?;
        self.steps_done = bookmark.steps_done;
        self.solver = bookmark.solver.clone();
        Ok(())
    }

    /// Sets the inputs and takes a step. False means that the FMU has ended the run by itself.
    pub fn advance(&mut self) -> Result<bool> {
        self.set_inputs()?;
        self.step()
    }

    /// Advances to `steps` steps, and reads the results after each as an importer does.
    pub fn run_to(&mut self, steps: usize) -> Result {
        while self.steps_done < steps && self.advance()? {
            self.sample_results()?;
        }
        Ok(())
    }

    pub fn set_inputs(&mut self) -> Result {
        let time = self.time();
        // A solver sets them at each time that it tries.
        if self.inputs.are_set() && self.solver.is_none() {
            self.inputs
                .set_at(self.instance.step_call("fmi2SetReal"), time)?;
        }
        Ok(())
    }

    pub fn step(&mut self) -> Result<bool> {
        let end = self.experiment.time(self.steps_done + 1);
        let goes_on = match &mut self.solver {
            Some(solver) => solver.advance(&mut self.instance, &self.inputs, end, self.deadline)?,
            None => self.do_step(self.time(), self.experiment.step)?,
        };
        self.steps_done += usize::from(goes_on);
        Ok(goes_on)
    }

    /// A step of co-simulation.
    pub fn do_step(&mut self, time: f64, step: f64) -> Result<bool> {
        if Instant::now() > self.deadline {
            return Err(Fault::OutOfTime(time));
        }
        let outcome = match self.instance.steps_are_final {
            true => self.instance.step_call("fmi2DoStep").do_step(time, step),
            false => self
                .instance
                .step_call("fmi2DoStep")
                .do_revocable_step(time, step),
        };
        let Err(source) = outcome else {
            return Ok(true);
        };
        if source.status == Status::Discard
            && let Ok(true) = self.call("fmi2GetBooleanStatus").has_terminated()
        {
            return Ok(false);
        }
        Err(Fault::Step { time, step, source })
    }

    /// Reads the watched variables, and fails on an output that is not finite.
    pub fn sample(&mut self) -> Result<Vec<Value>> {
        self.read(self.watched.len())
    }

    /// The same for the results alone, which are all that an importer reads at every step.
    pub fn sample_results(&mut self) -> Result<Vec<Value>> {
        self.read(self.result_count)
    }

    fn read(&mut self, count: usize) -> Result<Vec<Value>> {
        let time = self.time();
        let instance = self.instance.step_call("fmi2GetReal or another getter");
        let read = |variable: &&ScalarVariable| match Value::read(instance, variable) {
            Ok(Value::Number(value)) if variable.causality == "output" && !value.is_finite() => {
                let name = variable.name.clone();
                Err(Fault::Output { name, value, time })
            }
            other => other.map_err(Fault::about(variable)),
        };
        self.watched[..count].iter().map(read).collect()
    }

    pub fn get(&mut self, variable: &ScalarVariable) -> Result<Value> {
        get(&mut self.instance, variable)
    }

    pub fn set(&mut self, variable: &ScalarVariable, value: &Value) -> Result {
        set(&mut self.instance, variable, value)
    }

    /// Sets inputs and tunable parameters during a run, which in Model Exchange takes an event.
    pub fn tune(&mut self, values: &[(&ScalarVariable, Value)]) -> Result {
        let change = |instance: &mut Traced| {
            let mut values = values.iter();
            values.try_for_each(|(variable, value)| set(instance, variable, value))
        };
        match &mut self.solver {
            Some(solver) => solver.event(&mut self.instance, change),
            None => change(&mut self.instance),
        }
    }

    pub fn terminate(&mut self) -> Result {
        Ok(self.call("fmi2Terminate").terminate()?)
    }

    /// So that the messages which we keep do not look like the FMU's memory.
    pub fn clear_log(&mut self) {
        self.instance.step_call("the logger").take_log();
    }

    pub fn judge_log(&mut self, findings: &mut Findings) {
        // An FMU that declares no category must pass a null pointer (section 2.1.5).
        if self.fmu.description.root.items("LogCategories").is_empty() {
            return;
        }
        let messages = self.call("the logger").take_log();
        if let Some(message) = messages.iter().find(|message| message.category.is_none()) {
            findings.warn(format_args!(
                "{:?} is logged with a null category, though the description declares categories",
                message.text
            ));
        }
    }
}

/// Whether a process may make only one instance.
pub fn is_single(description: &Description, interface: Interface) -> bool {
    description.declares(interface, "canBeInstantiatedOnlyOncePerProcess")
}

pub fn get(instance: &mut Traced, variable: &ScalarVariable) -> Result<Value> {
    let instance = instance.call(&function_for("Get", variable));
    Value::read(instance, variable).map_err(Fault::about(variable))
}

pub fn set(instance: &mut Traced, variable: &ScalarVariable, value: &Value) -> Result {
    let instance = instance.call(&function_for("Set", variable));
    value
        .write(instance, variable)
        .map_err(Fault::about(variable))
}

fn function_for(verb: &str, variable: &ScalarVariable) -> String {
    match variable.kind {
        Type::Enumeration => format!("fmi2{verb}Integer"),
        kind => format!("fmi2{verb}{kind:?}"),
    }
}

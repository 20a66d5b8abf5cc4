//! The instance's part of stored-state format 2: its run and its variables. Every name here is
//! released.

use super::mode::Mode;
use super::snapshot::{Pending, Progress, Snapshot};
use crate::fmi::stored::envelope::{self, damaged};
use crate::fmi::stored::{Entries, Transfer, cbor};
use crate::fmi::{
    Blueprint, Causality, Info, Interface, Kind, Outcome, Preset, Silence, Value, Values, Variable,
};

const INTERFACES: [(Interface, &str); 2] = [
    (Interface::CoSimulation, "CoSimulation"),
    (Interface::ModelExchange, "ModelExchange"),
];
const MODES: [(Mode, &str); 7] = [
    (Mode::Instantiated, "Instantiated"),
    (Mode::Initializing, "Initializing"),
    (Mode::Stepping, "Stepping"),
    (Mode::Event, "Event"),
    (Mode::Continuous, "Continuous"),
    (Mode::Terminated, "Terminated"),
    (Mode::Failed, "Failed"),
];
const PENDING: [(Pending, &str); 4] = [
    (Pending::Nothing, "Nothing"),
    (Pending::FirstInputs, "FirstInputs"),
    (Pending::Tunables, "Tunables"),
    (Pending::Parameters, "Parameters"),
];

impl Snapshot {
    pub fn serialize(&self) -> Outcome<Vec<u8>> {
        let (mut copy, mut state) = (self.clone(), Transfer::saving());
        state.text("fmu", &mut self.blueprint.info.name.into());
        copy.transfer_run_and_variables(&mut state);
        if let (Some(model), true) = (&mut copy.model, self.progress.has_current_model()) {
            state.group("state", |state| model.transfer(state));
        }
        Ok(envelope::seal(&cbor::write(&state.finish()?)?))
    }

    /// `entries` are those of this model, less `fmu`.
    pub(super) fn load(blueprint: &'static Blueprint, entries: Entries) -> Outcome<Self> {
        let mut snapshot = Self::at_start(blueprint, Interface::CoSimulation, &Preset::default());
        let mut state = Transfer::loading(entries);
        snapshot.transfer_run_and_variables(&mut state);
        let mut entries = state.finish().map_err(damaged)?;
        let numbers = blueprint.info.variables().filter(|it| it.is_given());
        for variable in numbers.filter(|it| !matches!(it.kind, Kind::String(_))) {
            for values in [&snapshot.values, &snapshot.in_force] {
                variable.check(values.get(variable)).map_err(damaged)?;
            }
        }
        if snapshot.progress.has_current_model() {
            entries = snapshot.load_model(entries).map_err(damaged)?;
        }
        match entries.0.keys().next() {
            None => Ok(snapshot),
            Some(name) => Err(format!(
                "the state holds {name:.80}, which this FMU does not know; it is damaged, or needs \
                 a newer release"
            )),
        }
    }

    /// Designs the model anew from its parameters, and gives it its stored state.
    fn load_model(&mut self, entries: Entries) -> Outcome<Entries> {
        let (info, mut start) = (self.blueprint.info, self.progress.start());
        start.is_resumed = true;
        let build = |values: &Values| (self.blueprint.factory.build)(values, start, &mut Silence);
        let mut built = build(&self.in_force);
        // A text that is yet to be taken up may be one that the model refuses.
        if built.is_err() && self.progress.pending == Pending::Tunables {
            let mut values = self.in_force.clone();
            for variable in info
                .tunables()
                .filter(|it| matches!(it.kind, Kind::String(_)))
            {
                values.assign(variable, &Value::at_start(variable));
            }
            built = build(&values);
        }
        let mut model = built?;
        let mut state = Transfer::loading(entries);
        state.group("state", |state| model.transfer(state));
        // If that refusal has come, the model does not stand for its parameters.
        let was_refused =
            self.progress.pending == Pending::Tunables && self.progress.mode == Mode::Failed;
        self.model = (!was_refused).then_some(model);
        state.finish()
    }

    fn transfer_run_and_variables(&mut self, state: &mut Transfer) {
        state.group("run", |state| transfer_run(&mut self.progress, state));
        let (info, interface) = (self.blueprint.info, self.progress.interface);
        transfer_variables(info, interface, &mut self.values, state);
        if state.is_loading() {
            // Where a state has none, the importer's own values are in force.
            self.in_force = self.values.clone();
        }
        for variable in info.tunables() {
            transfer_value("in_force", variable, &mut self.in_force, state);
        }
    }
}

impl Progress {
    /// After new parameters, the model is built anew before its next use.
    fn has_current_model(&self) -> bool {
        self.pending != Pending::Parameters
    }
}

fn transfer_run(run: &mut Progress, state: &mut Transfer) {
    state.word("interface", &mut run.interface, &INTERFACES);
    state.word("mode", &mut run.mode, &MODES);
    state.word("pending", &mut run.pending, &PENDING);
    state.numbers("start_time", &mut run.start_time);
    state.numbers("time", &mut run.time);
    state.numbers("has_advanced", &mut run.advanced);
    state.numbers("has_handled_event", &mut run.events.begun);
    state.numbers("has_restarted", &mut run.events.restarted);
    state.optional("next_event_time", &mut run.events.next_time);
}

/// Other values follow from these, and storing them would record what had been read.
fn transfer_variables(
    info: &Info,
    interface: Interface,
    values: &mut Values,
    state: &mut Transfer,
) {
    let is_importers =
        |it: &Variable| interface == Interface::ModelExchange && info.is_state(it.reference);
    for variable in info.variables() {
        if variable.is_given() || is_importers(variable) {
            transfer_value("variables", variable, values, state);
        }
        if variable.causality == Causality::Input {
            let mut slope = values.slope(variable);
            state.optional(&format!("slopes.{}", variable.name), &mut slope);
            if let Some(slope) = slope {
                values.set_slope(variable.reference, slope);
            }
        }
    }
}

fn transfer_value(group: &str, variable: &Variable, values: &mut Values, state: &mut Transfer) {
    let name = format!("{group}.{}", variable.name);
    if let Kind::String(_) = variable.kind {
        let mut text = values.text(variable).to_owned();
        state.text(&name, &mut text);
        values.set_text(variable, &text);
    } else {
        let former = variable.former.filter(|_| state.is_loading());
        let mut number = former.unwrap_or(values.get(variable));
        state.numbers(&name, &mut number);
        values.set(variable, number);
    }
}

//! A fixed-step Jacobi master: at each communication point it reads all outputs, sets all inputs
//! and steps all FMUs. Connections and probes carry Reals only.

use std::collections::BTreeSet;
use std::slice::ChunksExact;

use super::instance::Instance;
use super::status::{CallError, Status};
use super::system::{Event, Port, Setting, System, Value};

/// A call that an FMU refused.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{model}: {}", if call.reason.is_empty() { call.to_string() } else { call.reason.clone() })]
pub struct FmuFailure {
    pub model: String,
    pub call: CallError,
}

/// What an FMU logged with the status fmi2Warning.
#[derive(Clone, Debug, PartialEq)]
pub struct LoggedWarning {
    pub model: String,
    pub text: String,
}

/// The outputs at consecutive communication points, one row for each.
pub struct Block {
    values: Vec<f64>,
    row_length: usize,
    rows: usize,
}

impl Block {
    /// [`Master::probe_columns`] says where the probed ports lie in a row.
    pub fn rows(&self) -> ChunksExact<'_, f64> {
        self.values[..self.rows * self.row_length].chunks_exact(self.row_length)
    }
}

/// Which outputs a block holds after its first row. That holds all, so that an FMU can report one
/// that is no longer finite.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    All,
    /// The connected ones and the watched probes. The other columns hold nothing of use.
    Few,
}

/// One instance, with the columns that it fills and those that it reads.
struct Slave<'f> {
    instance: Instance<'f>,
    outputs: Vec<u32>,
    first_column: usize,
    /// How many of them, from the first on, are read at every point.
    few_outputs: usize,
    inputs: Vec<u32>,
    input_columns: Vec<usize>,
    input_values: Vec<f64>,
}

pub struct Master<'s, 'f> {
    system: &'s System<'f>,
    slaves: Vec<Slave<'f>>,
    step: f64,
    last_point: u64,
    /// The point whose outputs are read next, or at which an FMU failed.
    point: u64,
    coming_events: &'s [Event<'f>],
    probe_columns: Vec<usize>,
    block: Block,
}

impl<'s, 'f> Master<'s, 'f> {
    /// Instantiates and initialises the FMUs for a run from point 0, at time 0, to `last_point`.
    /// `watched` are those of `probes` that are read at every point.
    pub fn new(
        system: &'s System<'f>,
        probes: &[Port],
        watched: &[Port],
        step: f64,
        last_point: u64,
    ) -> Result<Self, FmuFailure> {
        // Sorted, so that each FMU's outputs lie side by side and one call reads them.
        let place = |port: &Port| (port.component, port.variable.reference);
        let wired = system.connections.iter().map(|wire| &wire.from);
        let few: BTreeSet<_> = wired.clone().chain(watched).map(place).collect();
        let key = |port: &Port| {
            (
                port.component,
                !few.contains(&place(port)),
                port.variable.reference,
            )
        };
        let mut columns: Vec<_> = wired.chain(probes).map(key).collect();
        columns.sort_unstable();
        columns.dedup();
        let column = |port: &Port| columns.partition_point(|other| *other < key(port));
        let first_column = |place| columns.partition_point(|&(owner, ..)| owner < place);

        let mut slaves = Vec::new();
        for (place, component) in system.components.iter().enumerate() {
            let failure = |call| failure(system, place, call);
            let wires = system.connections.iter();
            let feeding: Vec<_> = wires.filter(|wire| wire.to.component == place).collect();
            let outputs = columns[first_column(place)..first_column(place + 1)].iter();
            let mut instance = (component.fmu.instantiate(&component.name)).map_err(failure)?;
            initialise(&mut instance, system, &mut slaves).map_err(failure)?;
            slaves.push(Slave {
                instance,
                few_outputs: outputs.clone().filter(|(_, is_rare, _)| !is_rare).count(),
                outputs: outputs.map(|&(.., reference)| reference).collect(),
                first_column: first_column(place),
                inputs: feeding
                    .iter()
                    .map(|wire| wire.to.variable.reference)
                    .collect(),
                input_columns: feeding.iter().map(|wire| column(&wire.from)).collect(),
                input_values: vec![0.0; feeding.len()],
            });
        }
        Ok(Self {
            system,
            slaves,
            step,
            last_point,
            point: 0,
            coming_events: &system.events,
            probe_columns: probes.iter().map(column).collect(),
            block: Block {
                values: Vec::new(),
                row_length: columns.len().max(1),
                rows: 0,
            },
        })
    }

    /// Where each probed port lies in a row of a [`Block`].
    pub fn probe_columns(&self) -> &[usize] {
        &self.probe_columns
    }

    pub fn point(&self) -> u64 {
        self.point
    }

    pub fn is_finished(&self) -> bool {
        self.point > self.last_point
    }

    /// What the last [`Self::advance`] read, also if it failed part of the way.
    pub fn block(&self) -> &Block {
        &self.block
    }

    /// Goes on for `most_points`, or up to the next event or the end.
    pub fn advance(&mut self, most_points: u64, reading: Reading) -> Result<(), FmuFailure> {
        self.block.rows = 0;
        self.apply_due_events()
            .and_then(|()| {
                let next_event = self.coming_events.first().map(|event| event.point);
                let end = next_event.unwrap_or(u64::MAX).min(self.last_point + 1);
                self.exchange(most_points.min(end - self.point) as usize, reading)
            })
            .map_err(|(place, call)| failure(self.system, place, call))
    }

    fn apply_due_events(&mut self) -> Result<(), (usize, CallError)> {
        while let [event, later @ ..] = self.coming_events
            && event.point <= self.point
        {
            for (place, setting) in &event.changes {
                set(&mut self.slaves[*place].instance, setting).map_err(|call| (*place, call))?;
            }
            self.coming_events = later;
        }
        Ok(())
    }

    fn exchange(&mut self, points: usize, reading: Reading) -> Result<(), (usize, CallError)> {
        let block = &mut self.block;
        block.values.resize(points * block.row_length, 0.0);
        for row in block.values.chunks_exact_mut(block.row_length) {
            let reads_all = reading == Reading::All || block.rows == 0;
            for (place, slave) in self.slaves.iter_mut().enumerate() {
                slave.read(row, reads_all).map_err(|call| (place, call))?;
            }
            block.rows += 1;
            if self.point < self.last_point {
                let time = self.point as f64 * self.step;
                for (place, slave) in self.slaves.iter_mut().enumerate() {
                    (slave.step(row, time, self.step)).map_err(|call| (place, call))?;
                }
            }
            self.point += 1;
        }
        Ok(())
    }

    pub fn terminate(&mut self) -> Result<(), FmuFailure> {
        for (place, slave) in self.slaves.iter_mut().enumerate() {
            (slave.instance.terminate()).map_err(|call| failure(self.system, place, call))?;
        }
        Ok(())
    }

    /// The warnings that the FMUs have logged since the last call of this.
    pub fn take_warnings(&mut self) -> Vec<LoggedWarning> {
        let mut warnings = Vec::new();
        for (slave, component) in self.slaves.iter_mut().zip(&self.system.components) {
            let log = slave.instance.take_log().into_iter();
            let logged = log.filter(|message| message.status == Status::Warning);
            warnings.extend(logged.map(|message| LoggedWarning {
                model: component.fmu.description.model_name.clone(),
                text: message.text,
            }));
        }
        warnings
    }
}

impl Slave<'_> {
    #[inline]
    fn read(&mut self, row: &mut [f64], reads_all: bool) -> Result<(), CallError> {
        let count = if reads_all {
            self.outputs.len()
        } else {
            self.few_outputs
        };
        if count == 0 {
            return Ok(());
        }
        let values = &mut row[self.first_column..][..count];
        self.instance.get_reals(&self.outputs[..count], values)
    }

    #[inline]
    fn step(&mut self, row: &[f64], time: f64, step: f64) -> Result<(), CallError> {
        if !self.inputs.is_empty() {
            for (value, &column) in self.input_values.iter_mut().zip(&self.input_columns) {
                *value = row[column];
            }
            self.instance.set_reals(&self.inputs, &self.input_values)?;
        }
        self.instance.do_step(time, step)
    }
}

/// Initialises the component that comes after those that are `ready`.
fn initialise(
    instance: &mut Instance,
    system: &System,
    ready: &mut [Slave],
) -> Result<(), CallError> {
    let place = ready.len();
    for setting in &system.components[place].settings {
        set(instance, setting)?;
    }
    instance.setup_experiment(None, 0.0, None)?;
    instance.enter_initialization()?;
    for wire in &system.connections {
        let (from, to) = (wire.from, wire.to);
        if to.component == place
            && let Some(source) = ready.get_mut(from.component)
        {
            let mut value = [0.0];
            (source.instance).get_reals(&[from.variable.reference], &mut value)?;
            instance.set_reals(&[to.variable.reference], &value)?;
        }
    }
    instance.exit_initialization()
}

fn set(instance: &mut Instance, Setting { variable, value }: &Setting) -> Result<(), CallError> {
    match value {
        Value::Real(number) => instance.set_reals(&[variable.reference], &[*number]),
        Value::Integer(number) => instance.set_integers(&[variable.reference], &[*number]),
        Value::Text(text) => instance.set_string(variable.reference, text),
    }
}

#[cold]
fn failure(system: &System, place: usize, call: CallError) -> FmuFailure {
    let model = system.components[place].fmu.description.model_name.clone();
    FmuFailure { model, call }
}

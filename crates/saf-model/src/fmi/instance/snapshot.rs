//! An instance's whole state.

use super::factory::AnyModel;
use super::mode::Mode;
use crate::fmi::{Blueprint, Interface, Preset, Start, Values};

#[derive(Clone)]
pub struct Snapshot {
    pub(super) blueprint: &'static Blueprint,
    pub(super) progress: Progress,
    pub(super) model: Option<Box<dyn AnyModel>>,
    pub(super) values: Values,
    /// The tunable parameters as the model sees them. Timed events change only these, so the
    /// importer reads back what it set, and cannot undo an event by setting that again.
    pub(super) in_force: Values,
}

/// Where an instance stands in its run.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct Progress {
    pub interface: Interface,
    pub mode: Mode,
    pub pending: Pending,
    /// Whether time has left the start. Until then, parameters can change.
    pub advanced: bool,
    pub start_time: f64,
    pub time: f64,
    pub events: Events,
}

/// What the model has yet to take up. Sets only note it, so that many cost one initialisation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pending {
    Nothing,
    FirstInputs,
    Tunables,
    Parameters,
}

/// What the importer knows of the model's events, under Model Exchange.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Events {
    /// Whether any event has been handled.
    pub begun: bool,
    /// Whether the model has started anew since the importer last asked for events.
    pub restarted: bool,
    pub next_time: Option<f64>,
}

impl Progress {
    /// In co-simulation, after a step, with nothing to take up. The four fields lie side by side,
    /// so that this is one comparison.
    #[inline(always)]
    pub fn is_stepping_on(&self) -> bool {
        let word = |interface: Interface, mode: Mode, pending: Pending, advanced: bool| {
            u32::from_ne_bytes([interface as u8, mode as u8, pending as u8, advanced.into()])
        };
        word(self.interface, self.mode, self.pending, self.advanced)
            == word(
                Interface::CoSimulation,
                Mode::Stepping,
                Pending::Nothing,
                true,
            )
    }

    pub fn start(&self) -> Start {
        Start {
            time: self.start_time,
            interface: self.interface,
            is_resumed: false,
        }
    }
}

impl Snapshot {
    pub(super) fn at_start(
        blueprint: &'static Blueprint,
        interface: Interface,
        preset: &Preset,
    ) -> Self {
        let mut values = Values::at_start(blueprint.info);
        for (variable, value) in &preset.defaults {
            values.assign(variable, value);
        }
        Self {
            blueprint,
            progress: Progress {
                interface,
                mode: Mode::Instantiated,
                pending: Pending::Parameters,
                start_time: 0.0,
                time: 0.0,
                advanced: false,
                events: Events::default(),
            },
            in_force: values.clone(),
            values,
            model: None,
        }
    }
}

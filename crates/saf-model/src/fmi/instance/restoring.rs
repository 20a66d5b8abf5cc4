//! Taking an instance back to a snapshot, or to a stored state of any released format.

use super::snapshot::Snapshot;
use super::table::class;
use super::{Instance, format_1};
use crate::fmi::stored::cbor;
use crate::fmi::stored::envelope::{self, damaged};
use crate::fmi::{Log, Outcome};

impl<L: Log> Instance<L> {
    pub fn snapshot(&self) -> Snapshot {
        self.now.clone()
    }

    pub fn restore(&mut self, snapshot: &Snapshot) -> Outcome {
        self.check_model(snapshot.blueprint.info.name)?;
        self.check_interface(snapshot)?;
        self.now = snapshot.clone();
        // A step as long as the last goes unchecked, but this model may be another.
        let model = self.now.model.as_ref();
        if model.is_some_and(|it| it.check_step(self.span.last_step, 0.0).is_err()) {
            self.span.last_step = 0.0;
        }
        self.fresh = class::GIVEN;
        self.span.has_ended = false;
        self.find_next_event();
        Ok(())
    }

    pub fn deserialize(&self, bytes: &[u8]) -> Outcome<Snapshot> {
        let (blueprint, (format, body)) = (self.now.blueprint, envelope::open(bytes)?);
        let mut entries = match (format, &cbor::read(body).map_err(damaged)?[..]) {
            (1, [run]) => format_1::migrate(blueprint, run, None),
            (1, [run, model]) => format_1::migrate(blueprint, run, Some(model)),
            (2, [entries]) => entries.clone(),
            _ => return Err(damaged("its body does not fit its format")),
        };
        self.check_model(
            entries
                .text("fmu")
                .ok_or_else(|| damaged("it names no FMU"))?,
        )?;
        entries.0.remove("fmu");
        let snapshot = Snapshot::load(blueprint, entries)?;
        self.check_interface(&snapshot)?;
        Ok(snapshot)
    }

    fn check_model(&self, model: &str) -> Outcome {
        match self.now.blueprint.info.name {
            own if own == model => Ok(()),
            own => Err(format!("the state is one of {model}, not of {own}")),
        }
    }

    fn check_interface(&self, snapshot: &Snapshot) -> Outcome {
        if snapshot.progress.interface != self.now.progress.interface {
            return Err("co-simulation and Model Exchange cannot use each other's states".into());
        }
        Ok(())
    }
}

//! Getting and setting variables.

use super::{Instance, Mode, Pending, built, call, class};
use crate::fmi::{Causality, Interface, Log, Number, Outcome, Refusal, Variable};

/// The most bytes in a String parameter.
const LONGEST_TEXT: usize = 65_536;

impl<L: Log> Instance<L> {
    pub fn get_reals(&mut self, references: &[u32], values: &mut [f64]) -> Outcome {
        let stale = self.table.classes.among(references) & !self.fresh;
        if stale & class::UNKNOWN != 0 {
            return self.check_references(references, "Real");
        }
        if stale != 0 {
            self.refresh(stale)?;
        }
        self.read(references.iter().copied(), values)
    }

    /// Copies up-to-date values out, unless one is not finite.
    pub(super) fn read(
        &mut self,
        from: impl Iterator<Item = u32> + Clone,
        to: &mut [f64],
    ) -> Outcome {
        let value = |reference| self.now.values.number(reference);
        // A sum is quicker than a look at each.
        if !from.clone().map(value).sum::<f64>().is_finite()
            && let Some(culprit) = from.clone().find(|&it| !value(it).is_finite())
        {
            return Err(self.not_finite(self.table.variable(culprit).map_or("", |it| it.name)));
        }
        for (reference, slot) in from.zip(to) {
            *slot = value(reference);
        }
        Ok(())
    }

    #[cold]
    pub(super) fn not_finite(&mut self, name: &str) -> Refusal {
        self.fail(format!(
            "{name} is no longer finite at {} s; check the size and sign of the inputs, and try a \
             shorter step",
            Number(self.time())
        ))
    }

    /// Computes the outputs and locals only when someone reads them.
    #[inline(always)]
    pub(super) fn refresh(&mut self, stale: u8) -> Outcome {
        if self.now.progress.mode == Mode::Instantiated {
            return Err("outputs have no value before fmi2EnterInitializationMode".into());
        }
        self.take_up_changes_to_read()?;
        let now = &mut self.now;
        let model = built(&mut now.model)?;
        if now.progress.interface == Interface::ModelExchange {
            model.evaluate(now.progress.time, &mut now.values, &mut self.indicators);
            self.fresh = class::ALL_KNOWN;
            return Ok(());
        }
        if self.fresh & class::OUTPUT == 0 {
            model.write_outputs(&mut now.values);
        }
        if stale & class::LOCAL != 0 {
            model.write_locals(&mut now.values);
        }
        self.fresh |= stale | class::OUTPUT | class::PROMPT;
        Ok(())
    }

    pub fn set_reals(&mut self, references: &[u32], values: &[f64]) -> Outcome {
        self.set_numbers(
            "Real",
            references.iter().copied().zip(values.iter().copied()),
        )
    }

    pub fn get_integers(&self, references: &[u32], values: &mut [i32]) -> Outcome {
        for (&reference, slot) in references.iter().zip(values) {
            *slot = self.now.values.get(self.find(reference, "Integer")?) as i32;
        }
        Ok(())
    }

    pub fn set_integers(&mut self, references: &[u32], values: &[i32]) -> Outcome {
        let values = values.iter().copied().map(f64::from);
        self.set_numbers("Integer", references.iter().copied().zip(values))
    }

    pub fn text(&self, reference: u32) -> Outcome<&str> {
        Ok(self.now.values.text(self.find(reference, "String")?))
    }

    pub fn set_texts(&mut self, references: &[u32], texts: &[impl AsRef<str>]) -> Outcome {
        let pairs = references.iter().zip(texts.iter().map(AsRef::as_ref));
        for (&reference, text) in pairs.clone() {
            let variable = self.find(reference, "String")?;
            if text.len() > LONGEST_TEXT {
                let name = variable.name;
                let refusal = format!("{name} can hold at most {LONGEST_TEXT} bytes");
                return self.noting_refusal(Err(refusal));
            }
            self.check_changeable(variable, text != self.now.values.text(variable))?;
        }
        for (&reference, text) in pairs {
            let variable = self.find(reference, "String")?;
            if text != self.now.values.text(variable) {
                self.now.values.set_text(variable, text);
                self.now.in_force.set_text(variable, text);
                self.note_change_of(variable);
            }
        }
        Ok(())
    }

    /// Sets all the values or none.
    #[inline(never)]
    fn set_numbers(
        &mut self,
        kind: &str,
        pairs: impl Iterator<Item = (u32, f64)> + Clone,
    ) -> Outcome {
        for (reference, value) in pairs.clone() {
            let variable = self.find(reference, kind)?;
            self.check_changeable(variable, value != self.now.values.get(variable))?;
            self.noting_refusal(variable.check(value))?;
        }
        for (reference, value) in pairs {
            let variable = self.find(reference, kind)?;
            // Of what the FMU computes, only a continuous state has passed the checks.
            if !variable.is_given() {
                self.prepare_for_new_states()?;
            } else if value != self.now.values.get(variable) {
                self.now.in_force.set(variable, value);
                self.note_change_of(variable);
            }
            self.now.values.set(variable, value);
        }
        Ok(())
    }

    /// Some importers write every parameter again and again, so the same value is no change.
    fn check_changeable(&self, variable: &Variable, differs: bool) -> Outcome {
        let name = variable.name;
        if !variable.is_given() {
            self.check_settable_state(variable)
        } else if variable.causality == Causality::Parameter
            && self.now.progress.advanced
            && differs
        {
            Err(format!(
                "{name} is fixed once time has advanced; call fmi2Reset, then set it"
            ))
        } else {
            Ok(())
        }
    }

    /// `fmi2SetReal` takes a continuous state whenever `fmi2SetContinuousStates` does.
    fn check_settable_state(&self, variable: &Variable) -> Outcome {
        let (name, progress) = (variable.name, &self.now.progress);
        let is_state = self.states.iter().any(|it| it.0 == variable.reference);
        if !is_state || progress.interface != Interface::ModelExchange {
            Err(format!("{name} is computed by the FMU and cannot be set"))
        } else if !call::SET_STATES.is_allowed_in(progress.mode) {
            Err(format!(
                "{name} is a state, which cannot be set before fmi2ExitInitializationMode"
            ))
        } else {
            Ok(())
        }
    }

    fn note_change_of(&mut self, variable: &Variable) {
        self.fresh &= match !variable.is_parameter() && self.now.progress.mode.is_running() {
            true => self.spared_by_inputs,
            false => class::GIVEN,
        };
        self.note(
            match (variable.is_parameter(), self.now.progress.advanced) {
                (true, false) => Pending::Parameters,
                (true, true) => Pending::Tunables,
                (false, false) => Pending::FirstInputs,
                (false, true) => Pending::Nothing,
            },
        );
    }

    #[cold]
    pub fn check_references(&self, references: &[u32], kind: &str) -> Outcome {
        let check = |&reference| self.find(reference, kind).map(drop);
        references.iter().try_for_each(check)
    }

    pub(super) fn find(&self, reference: u32, kind: &str) -> Outcome<&'static Variable> {
        match self.table.variable(reference) {
            Some(variable) if variable.kind.name() == kind => Ok(variable),
            Some(variable) => Err(format!(
                "value reference {reference} is {}, of type {} and not {kind}",
                variable.name,
                variable.kind.name()
            )),
            None => Err(format!(
                "unknown value reference {reference}; modelDescription.xml lists those of {}",
                self.now.blueprint.info.name
            )),
        }
    }
}

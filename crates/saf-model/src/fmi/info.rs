//! What a model declares about itself.

use super::{Causality, Variable};

/// Everything about a model that is known without running it.
#[derive(Clone, Copy)]
pub struct Info {
    pub name: &'static str,
    pub description: &'static str,
    /// The governing equations, as plain text with one to a line.
    pub equations: &'static str,
    /// The variables, in groups that models can share.
    pub groups: &'static [&'static [Variable]],
    /// Outputs that follow an input or another state at once, as (output, known). No other output does.
    pub feedthrough: &'static [(Variable, Variable)],
    pub experiment: Experiment,
    pub model_exchange: bool,
    pub event_indicators: usize,
    pub directional_derivatives: bool,
}

impl Info {
    pub fn variables(&self) -> impl Iterator<Item = &'static Variable> + use<> {
        self.groups.iter().copied().flatten()
    }

    pub fn variable(&self, reference: u32) -> Option<&'static Variable> {
        self.variables()
            .find(|variable| variable.reference == reference)
    }

    pub fn tunables(&self) -> impl Iterator<Item = &'static Variable> + use<> {
        self.variables()
            .filter(|it| it.causality == Causality::Tunable)
    }

    pub fn named(&self, name: &str) -> Option<&'static Variable> {
        self.variables().find(|variable| variable.name == name)
    }

    /// The model's own, and under Model Exchange one of the instance's, which marks the start.
    pub const fn all_event_indicators(&self) -> usize {
        self.event_indicators + self.model_exchange as usize
    }

    /// The continuous states and their derivatives, as value references in FMI's order.
    pub fn states(&self) -> impl Iterator<Item = (u32, u32)> + use<> {
        self.variables()
            .filter_map(|rate| Some((rate.derivative_of?, rate.reference)))
    }

    pub fn is_state(&self, reference: u32) -> bool {
        self.states().any(|(state, _)| state == reference)
    }
}

/// The default experiment, in seconds.
#[derive(Clone, Copy)]
pub struct Experiment {
    pub stop_time: f64,
    pub step_size: f64,
}

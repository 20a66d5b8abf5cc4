//! What makes an FMU one of a scenario: other defaults, and timed events.
//!
//! The library is the same for all, so it reads them from a file among the FMU's resources. The GUID
//! is a fingerprint of that file, so an FMU can never run without it or with another.

use std::fmt::Write;

use super::values::Value;
use super::{Causality, Info, Kind, Number, Variable};

pub const PRESET_FILE: &str = "scenario.txt";
/// The most bytes in that file.
pub const LARGEST_PRESET: usize = 16 << 20;

/// A value for a parameter. A text is one line.
pub type Setting = (&'static Variable, Value);

#[derive(Clone, Debug, Default)]
pub struct Preset {
    pub defaults: Vec<Setting>,
    /// In the order of time.
    pub events: Vec<TimedEvent>,
}

/// New values of tunable parameters, which hold from the first communication point at or after
/// `delay`.
#[derive(Clone, Debug)]
pub struct TimedEvent {
    /// In seconds after the start; above zero.
    pub delay: f64,
    pub settings: Vec<Setting>,
}

impl Preset {
    pub fn default_of(&self, variable: &Variable) -> Value {
        let mut defaults = self.defaults.iter();
        match defaults.find(|(own, _)| own.reference == variable.reference) {
            Some((_, value)) => value.clone(),
            None => Value::at_start(variable),
        }
    }

    pub fn set_default(&mut self, (variable, value): Setting) {
        (self.defaults).retain(|(own, _)| own.reference != variable.reference);
        self.defaults.push((variable, value));
    }

    /// The file: a line `name = value` for each setting, and `after SECONDS` before an event's.
    /// `title` is one line.
    pub fn print(&self, title: &str) -> String {
        let lines = |settings: &[Setting]| {
            let line = |(variable, value): &Setting| format!("{} = {value}\n", variable.name);
            settings.iter().map(line).collect::<String>()
        };
        let mut text = format!("# {title}. The FMU refuses this file if it is changed.\n");
        text += &lines(&self.defaults);
        for TimedEvent { delay, settings } in &self.events {
            let _ = write!(text, "after {}\n{}", Number(*delay), lines(settings));
        }
        text
    }

    /// Reads what [`Preset::print`] wrote for this model.
    pub fn parse(info: &Info, text: &str) -> Option<Self> {
        let mut preset = Self::default();
        for line in text.lines().skip(1) {
            if let Some(delay) = line.strip_prefix("after ") {
                preset.events.push(TimedEvent {
                    delay: delay.parse().ok()?,
                    settings: Vec::new(),
                });
                continue;
            }
            let (name, value) = line.split_once(" = ")?;
            let variable = info.named(name).filter(|it| it.is_parameter())?;
            let value = match variable.kind {
                Kind::String(_) => Value::Text(value.into()),
                _ => Value::Number(
                    value
                        .parse()
                        .ok()
                        .filter(|it| variable.check(*it).is_ok())?,
                ),
            };
            match preset.events.last_mut() {
                None => preset.defaults.push((variable, value)),
                Some(event) if variable.causality == Causality::Tunable => {
                    event.settings.push((variable, value));
                }
                Some(_) => return None,
            }
        }
        Some(preset)
    }
}

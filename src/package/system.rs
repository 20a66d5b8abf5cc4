//! A scenario as FMUs that hold its values and events, and their wiring.

use std::io;

use saf_model::fmi::{
    Blueprint, Edition, Experiment, LARGEST_PRESET, Number, Preset, Setting, TimedEvent, Value,
};
use saf_model::models::parameters::GRID;

pub struct System {
    pub name: String,
    pub description: String,
    pub experiment: Experiment,
    pub components: Vec<Component>,
    /// From an output to an input, each as component and variable.
    pub connections: Vec<[(String, String); 2]>,
}

pub struct Component {
    pub name: String,
    pub edition: Edition,
}

impl System {
    /// Adds `model` with these defaults, and with `changes` at their times, which do not fall.
    pub fn add(
        &mut self,
        name: &str,
        model: &'static Blueprint,
        defaults: Vec<Setting>,
        changes: Vec<(f64, Setting)>,
    ) -> io::Result<()> {
        let mut preset = Preset::default();
        let at_start = defaults.into_iter().map(|setting| (0.0, setting));
        for (delay, (variable, value)) in at_start.chain(changes) {
            let setting = (variable, on_one_line(value));
            match preset.events.last_mut() {
                _ if delay == 0.0 => preset.set_default(setting),
                Some(event) if event.delay == delay => event.settings.push(setting),
                _ => preset.events.push(TimedEvent {
                    delay,
                    settings: vec![setting],
                }),
            }
        }
        // The title goes into the GUID, and OMSimulator takes FMUs with one GUID for one file.
        let (scenario, experiment) = (plain_text(&self.name), self.experiment);
        let [stop, step] = [experiment.stop_time, experiment.step_size].map(Number);
        let file = preset.print(&format!(
            "{scenario}: {name}, for {stop} s in steps of {step} s"
        ));
        if file.len() > LARGEST_PRESET {
            return Err(io::Error::other(format!(
                "the events of {scenario} take over {} MiB in the FMU; use fewer, or shorter spectra",
                LARGEST_PRESET >> 20
            )));
        }
        let mut description = model.info.description.trim_end_matches('.').to_owned();
        description += &format!(". Its defaults are those of the scenario {scenario}");
        description += match preset.events.is_empty() {
            true => ".",
            false => ", whose timed events it plays.",
        };
        // Model Exchange would refuse these defaults.
        let has_grid = GRID
            .iter()
            .any(|it| preset.default_of(it) != Value::at_start(it));
        let edition = Edition {
            model,
            info: model.info,
            description,
            experiment,
            model_exchange: model.info.model_exchange && !has_grid,
            preset,
            preset_file: Some(file),
        };
        let name = name.to_owned();
        self.components.push(Component { name, edition });
        Ok(())
    }

    /// The name as OMSimulator and Modelica take it: a letter, then letters, digits and `_`.
    pub(super) fn identifier(&self) -> String {
        let plain = (self.name).replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        match plain.starts_with(|c: char| c.is_ascii_alphabetic()) {
            true => plain,
            false => format!("saf_{plain}"),
        }
    }
}

/// One line, without the characters that XML forbids.
pub(super) fn plain_text(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}

/// A list or a spectrum with the same meaning, as any importer can show it. OpenModelica pastes a
/// default between quotes as it is.
fn on_one_line(value: Value) -> Value {
    let Value::Text(text) = value else {
        return value;
    };
    let text = text.trim_matches(|c: char| c.is_whitespace() || "\"'[]{}".contains(c));
    let lines = text.split(['\n', '\r']).map(str::trim);
    let entries: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    Value::Text(plain_text(&entries.join("; ")).replace('−', "-").into())
}

//! The migration of the instance's part of stored-state format 1 to format 2.
//!
//! Format 1 has two maps: the run with the variables by value reference, and the model's fields.

use crate::fmi::Blueprint;
use crate::fmi::stored::Entries;

const RENAMED: [(&str, &str); 10] = [
    ("model", "fmu"),
    ("progress.interface", "run.interface"),
    ("progress.mode", "run.mode"),
    ("progress.pending", "run.pending"),
    ("progress.start_time", "run.start_time"),
    ("progress.time", "run.time"),
    ("progress.advanced", "run.has_advanced"),
    ("progress.events.begun", "run.has_handled_event"),
    ("progress.events.restarted", "run.has_restarted"),
    ("progress.events.next_time", "run.next_event_time"),
];

pub fn migrate(blueprint: &Blueprint, run: &Entries, model: Option<&Entries>) -> Entries {
    let mut new = Entries::default();
    for (from, to) in RENAMED {
        new.copy(run, from, to);
    }
    let name = |group: &str, reference: f64| match blueprint.info.variable(reference as u32) {
        Some(variable) => format!("{group}.{}", variable.name),
        None => format!("{group}.{reference}"),
    };
    for (from, to) in [("numbers", "variables"), ("slopes", "slopes")] {
        for pair in run.numbers(from).unwrap_or_default().chunks_exact(2) {
            new.set_numbers(name(to, pair[0]), &pair[1..]);
        }
    }
    for index in 0.. {
        let Some(&[reference]) = run.numbers(&format!("texts.{index}.0")) else {
            break;
        };
        let text = format!("texts.{index}.1");
        new.copy(run, &text, &name("variables", reference));
    }
    if let Some(model) = model.filter(|_| new.text("run.pending") != Some("Parameters")) {
        for (name, entry) in (blueprint.migrate_format_1)(model).0 {
            new.0.insert(format!("state.{name}"), entry);
        }
    }
    new
}

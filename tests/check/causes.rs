//! One fault gives one finding, and the checks that rest on it say so.

use crate::seeding::{Specimen, compile, library_path};

const DETERMINISM: [&str; 2] = ["determinism", "me-determinism"];

#[test]
fn results_that_differ_in_each_process() {
    let report = Specimen::committing("random start").check(&[]);
    report.assert_fails("determinism", "not deterministic, for a new process");
    assert_eq!(report.alarms(), DETERMINISM);
    for check in ["reset", "instances", "state", "rollback", "feedthrough"] {
        report.assert_says(check, "skipped", "it rests on determinism, which failed");
    }
    report.assert_says("me-reload", "skipped", "it rests on me-determinism");
    assert_eq!(report.check("output-derivatives")["status"], "passed");
}

#[test]
fn results_that_differ_in_each_instance() {
    let report = Specimen::committing("counts its instances").check(&[]);
    report.assert_fails("determinism", "a freed instance leaves something");
    assert_eq!(report.alarms(), DETERMINISM);

    let specimen = Specimen::committing("drifting rate").lacking("CoSimulation");
    let report = specimen.check(&[]);
    assert!(report.checks_with("failed").contains(&"me-determinism"));
}

#[test]
fn results_that_differ_only_from_second_to_second() {
    let specimen = Specimen::committing("seeded by the clock");
    let specimen = specimen.with(&library_path(), &compile(&["--cfg=clock"]));
    assert_eq!(specimen.check(&[]).checks_with("failed"), DETERMINISM);
}

#[test]
fn differences_in_the_last_digits_give_one_warning() {
    let report = Specimen::committing("slightly random start").check(&[]);
    report.assert_warns("determinism", "by less than 1e-6");
    assert_eq!(report.alarms(), DETERMINISM);
}

#[test]
fn a_state_that_does_not_restore_is_not_serialised() {
    let report = Specimen::committing("restores nothing").check(&[]);
    assert_eq!(report.alarms(), ["state", "me-state"]);
    report.assert_says(
        "serialization",
        "skipped",
        "it rests on state, which failed",
    );
}

#[test]
fn an_ignored_step_is_no_disagreement() {
    let report = Specimen::committing("ignores step").check(&["--step", "0.005"]);
    assert_eq!(report.alarms(), ["step-size"]);
    report.assert_says("me-agreement", "skipped", "it rests on step-size");
}

#[test]
fn a_missing_function_fails_only_the_symbols() {
    let specimen = Specimen::sound().with(
        &library_path(),
        &compile(&["--cfg=incomplete", "-Adead_code"]),
    );
    let report = specimen.check(&[]);
    assert_eq!(report.alarms(), ["symbols"]);
    report.assert_says("me-reset", "skipped", "it rests on symbols, which failed");
}

//! Faults in Model Exchange. Each row is: the specimen's fault, the check, its words.

use crate::seeding::Specimen;

fn alone(fault: &str) -> Specimen {
    Specimen::committing(fault).lacking("CoSimulation")
}

macro_rules! faults {
    ($($name:ident: $fault:literal, $check:literal, $words:literal;)*) => {$(
        #[test]
        fn $name() {
            alone($fault).check(&[]).assert_fails($check, $words);
        }
    )*};
}

faults! {
    refused_derivatives: "refuses derivatives", "me-run", "fmi2GetDerivatives gave fmi2Error";
    a_derivative_that_is_not_finite: "late NaN rate", "me-run", "e-1 s, entry 1 of fmi2GetDerivatives";
    a_nominal_of_zero: "zero nominal", "me-run", "gives 0, which is not above 0";
    an_endless_event: "endless event", "me-run", "still asks for another iteration";
    an_event_time_in_the_past: "stale event time", "me-run", "stays at 1.050000e-1 s";
    a_crash_in_a_time_event: "crash in time event", "me-run", "ended in fmi2NewDiscreteStates";
    a_crash_in_a_state_event: "crash in state event", "me-run", "ended in fmi2NewDiscreteStates";
    a_crash_in_a_step_event: "crash in step event", "me-run", "ended in fmi2NewDiscreteStates";
    a_vector_that_is_not_the_variables: "other rate", "me-vectors", "but \"der(x)\" is";
    a_jump_that_is_not_announced: "silent jump", "me-events", "valuesOfContinuousStatesChanged";
    a_state_that_survives_reset: "reset keeps a state", "me-reset", "after fmi2Reset";
    a_state_that_is_not_restored: "restores nothing", "me-state", "after fmi2SetFMUstate";
    an_incomplete_serialization: "serialises too little", "me-serialization", "DeSerialize";
    a_wrong_partial_by_an_input: "wrong partial", "me-directional-derivatives", "gives 2.0";
    a_wrong_partial_by_a_state: "wrong state partial", "me-directional-derivatives", "gives -3.0";
    no_reading_in_initialization: "no reading in initialization", "me-modes", "initialisation mode";
    a_crash_in_logging: "crash in logging", "me-logging", "fmi2SetDebugLogging";
}

/// x = exp(-3t) is 0.72979 when it jumps by 1 at 0.105 s.
#[test]
fn a_jump_without_reinit() {
    let specimen = Specimen::sound().edited(r#" reinit="true""#, "");
    let specimen = specimen.edited(r#"start="0" "#, r#"start="0" min="0" max="0" "#);
    let report = specimen.check(&[]);
    report.assert_fails("me-events", "at 1.050000e-1 s takes \"x\" from 7.29");
    report.assert_fails("me-events", "lacks reinit");
    assert_eq!(report.checks_with("failed"), ["me-events"]);
}

#[test]
fn either_interface_passes_alone() {
    let report = alone("none").check(&[]);
    report.assert_passes();
    assert_eq!(report.checks_with("passed").len(), 12 + 19);

    let specimen = Specimen::sound().lacking("ModelExchange");
    let report = specimen.edited(r#" reinit="true""#, "").check(&[]);
    report.assert_passes();
    assert_eq!(report.checks_with("passed").len(), 12 + 22);
}

/// An explicit method would need a billion steps, and the FMU discards a step that overshoots.
#[test]
fn a_stiff_model_is_run_to_its_end() {
    let specimen = alone("stiff").edited(r#"start="3""#, r#"start="1e9""#);
    let report = specimen.check(&[]);
    report.assert_passes();
    assert_eq!(report.checks_with("passed").len(), 12 + 19);
    assert_eq!(report.findings_of("me-run"), 0);
}

#[test]
fn events_that_stop_the_time_are_told() {
    let report = alone("chatters").check(&["--timeout", "6"]);
    report.assert_unchecked("me-run", "does not get past 5.18");
}

#[test]
fn one_interface_that_does_not_run_does_not_hide_the_other() {
    let report = Specimen::committing("crash in step").check(&[]);
    assert_eq!(report.checks_with("failed"), ["run"]);
    assert!(report.checks_with("passed").contains(&"me-serialization"));
}

//! Faults in what the library does. Each row is: the specimen's fault, the check, its words.

use crate::seeding::Specimen;

macro_rules! faults {
    ($assert:ident: $($name:ident: $fault:literal, $check:literal, $words:literal;)*) => {$(
        #[test]
        fn $name() {
            Specimen::committing($fault).check(&[]).$assert($check, $words);
        }
    )*};
}

faults! { assert_fails:
    a_refused_start: "refuses to start", "run", "fmi2ExitInitializationMode gave fmi2Error: refused";
    a_crash_in_a_step: "crash in step", "run", "crash: the process ended in fmi2DoStep";
    a_crash_when_freed: "crash in free", "run", "fmi2FreeInstance";
    an_exit_with_status_zero: "exit", "run", "crash: the process ended in fmi2DoStep";
    an_output_that_is_not_finite: "late NaN", "run", "\"y\" is not finite: NaN at 9.2";
    a_crash_in_reset: "crash in reset", "reset", "last words";
    a_state_that_survives_reset: "reset keeps a state", "reset", "after fmi2Reset: \"y\"";
    a_parameter_that_survives_reset: "reset keeps a parameter", "reset", "\"k\" is 3.03";
    state_shared_by_instances: "global state", "instances", "beside another instance";
    a_state_that_is_not_restored: "restores nothing", "state", "after fmi2SetFMUstate";
    an_incomplete_serialization: "serialises too little", "serialization", "DeSerialize";
    a_refused_change_of_step: "fixed step", "variable-step", "a step of 5.000e-3 s";
    refused_input_derivatives: "refuses slopes", "input-derivatives", "for \"u\"";
    refused_output_derivatives: "refuses rates", "output-derivatives", "for \"y\"";
    a_wrong_partial_derivative: "wrong partial", "directional-derivatives", "difference gives 2.0";
    no_reading_in_initialization: "no reading in initialization", "modes", "in initialisation mode: for \"y\"";
    no_reading_after_the_end: "no reading in terminated", "modes", "after fmi2Terminate: for \"y\"";
    a_crash_in_logging: "crash in logging", "logging", "crash: the process ended in fmi2SetDebugLogging";
    a_refused_log_category: "refuses its category", "logging", "for \"error\"";
}

faults! { assert_warns:
    a_null_log_category: "null category", "run", "null category";
    ignored_input_derivatives: "ignores slopes", "input-derivatives", "change nothing";
}

#[test]
fn a_null_log_category_is_right_where_none_is_declared() {
    let categories = r#"<LogCategories><Category name="error"/></LogCategories>"#;
    let specimen = Specimen::committing("null category").edited(categories, "");
    specimen.check(&["--strict"]).assert_passes();
}

#[test]
fn a_hang() {
    let report = Specimen::committing("hang").check(&["--timeout", "3"]);
    report.assert_fails(
        "run",
        "hang: stopped in fmi2DoStep at the time limit of 3 s",
    );
}

#[test]
fn a_guid_that_the_library_does_not_know() {
    let specimen = Specimen::sound().edited("fault:none", "stale");
    specimen.check(&[]).assert_fails("run", "fmi2Instantiate");
}

#[test]
fn a_value_reference_that_the_library_does_not_know() {
    let specimen = Specimen::sound().edited(r#"Reference="4""#, r#"Reference="9""#);
    specimen
        .check(&[])
        .assert_fails("run", "for \"der(x)\", fmi2GetReal gave fmi2Error");
}

#[test]
fn a_start_value_that_the_library_does_not_hold() {
    let specimen = Specimen::sound().edited(r#"start="3""#, r#"start="4""#);
    specimen
        .check(&[])
        .assert_fails("parameters", "\"k\" starts at 3.0");
}

#[test]
fn one_crash_does_not_hide_the_other_checks() {
    let report = Specimen::committing("crash in reset").check(&[]);
    assert_eq!(report.checks_with("failed"), ["reset", "me-reset"]);
    assert_eq!(report.checks_with("skipped"), ["reference", "me-reference"]);
}

#[test]
fn printing_and_ending_the_run_early_are_no_faults() {
    Specimen::committing("prints").check(&[]).assert_passes();
    Specimen::committing("ends early")
        .check(&[])
        .assert_passes();
}

#[test]
fn what_is_not_declared_is_not_demanded() {
    let once = r#"canBeInstantiatedOnlyOncePerProcess="true" canInterpolateInputs="false""#;
    let specimen = Specimen::committing("refuses slopes");
    let report = specimen
        .edited(r#"canInterpolateInputs="true""#, once)
        .check(&[]);
    report.assert_passes();
    assert_eq!(
        report.checks_with("skipped"),
        [
            "instances",
            "input-derivatives",
            "reference",
            "me-reference"
        ]
    );
}

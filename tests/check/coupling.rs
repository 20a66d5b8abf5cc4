//! Faults that a plain run does not show, and that break a co-simulation.

use crate::seeding::{Report, Specimen};

const LISTED: &str = r#"dependencies="1 4""#;
const WITHOUT_U: &str = r#"dependencies="4""#;

fn stepped(fault: &str) -> Specimen {
    Specimen::committing(fault)
        .without_partials()
        .lacking("ModelExchange")
        .edited(r#" reinit="true""#, "")
}

fn exchanged(fault: &str) -> Specimen {
    Specimen::committing(fault)
        .without_partials()
        .lacking("CoSimulation")
}

/// No other check raises an alarm.
#[track_caller]
fn assert_only(report: &Report, check: &str, status: &str, words: &str) {
    report.assert_says(check, status, words);
    assert_eq!(report.alarms(), [check], "{:#}", report.json);
    assert_eq!(report.json["passed"], status == "warning");
}

macro_rules! found {
    ($($name:ident: $specimen:expr, $check:literal $status:literal $words:literal;)*) => {$(
        #[test]
        fn $name() {
            assert_only(&$specimen.check(&[]), $check, $status, $words);
        }
    )*};
}

found! {
    an_output_on_an_unlisted_input: exchanged("none").edited(LISTED, WITHOUT_U),
        "me-dependencies" "failed" r#""y" depends on "u""#;
    an_output_on_an_unlisted_state: exchanged("none").edited(LISTED, r#"dependencies="1""#),
        "me-dependencies" "failed" r#""y" depends on "x""#;
    a_derivative_on_an_unlisted_state: exchanged("none").edited(r#"index="5"/"#, r#"index="5" dependencies="1"/"#),
        "me-dependencies" "failed" r#""der(x)" depends on "x""#;
    a_dependency_that_starts_late: exchanged("late feedthrough").edited(LISTED, WITHOUT_U),
        "me-dependencies" "failed" r#""y" depends on "u""#;
    a_dependency_far_from_the_start: exchanged("feedthrough above 5").edited(LISTED, WITHOUT_U),
        "me-dependencies" "failed" "from 0.0 to 10.0";
    a_dependency_behind_refused_values: exchanged("refuses u below 0").edited(LISTED, WITHOUT_U),
        "me-dependencies" "failed" r#""y" depends on "u""#;
    an_output_on_an_unlisted_integer: exchanged("gear acts").with_discrete_inputs(""),
        "me-dependencies" "failed" r#""y" depends on "gear""#;
    an_output_on_an_unlisted_text: exchanged("label acts").with_discrete_inputs(""),
        "me-dependencies" "failed" r#""y" depends on "label""#;
    an_initial_unknown_on_an_unlisted_input: stepped("none").edited(r#"index="2"/"#, r#"index="2" dependencies="4"/"#),
        "dependencies" "failed" r#""y" depends on "u" in initialisation mode"#;
    an_output_that_follows_at_once: stepped("none").edited(LISTED, WITHOUT_U),
        "feedthrough" "warning" r#""y" follows "u" at once"#;
    an_output_that_follows_a_boolean_at_once: stepped("on acts").with_discrete_inputs(""),
        "feedthrough" "warning" r#""y" follows "on" at once"#;

    one_place_for_all_states: stepped("one saved state"), "state" "failed" "saved states share storage";
    states_that_point_to_one_place: exchanged("restores the last saved"), "me-state" "failed" "saved states share storage";
    a_state_that_is_not_overwritten: stepped("keeps the earlier state"), "state" "failed" "into an earlier state";
    a_state_that_is_incomplete_late: stepped("restores no x late"), "rollback" "failed" "later in the run";
    the_same_in_model_exchange: exchanged("restores no x late"), "me-rollback" "failed" "later in the run";
    a_rollback_that_fails_after_many: stepped("tires of rollbacks"), "rollback" "failed" "each step is taken back";

    a_step_that_ignores_its_size: stepped("ignores step"), "step-size" "failed" "half the length give the same";
    long_steps_that_are_cut: stepped("cuts long steps"), "step-size" "failed" "twice the length give the same";
    short_steps_that_are_dropped: stepped("drops short steps"), "step-size" "failed" "stands still";
    an_ignored_size_beside_a_right_clock: stepped("ignores step beside a clock"), "step-size" "warning" "does not settle";
    an_ignored_size_that_may_be_fixed: stepped("ignores step").edited(r#"StepSize="true""#, r#"StepSize="false""#),
        "step-size" "warning" "half the length give the same";
    a_size_that_is_taken_once: stepped("keeps its first step"), "step-size" "warning" "from step to step";
    another_decay_in_model_exchange: Specimen::committing("other decay in exchange").without_partials(),
        "me-agreement" "warning" "in co-simulation";
    another_gain_in_model_exchange: Specimen::committing("other gain in exchange").without_partials(),
        "me-agreement" "warning" "in co-simulation";

    no_result_once_an_input_moves: stepped("NaN above 0.05"), "inputs" "failed" r#""y" is not finite"#;
    no_result_below_the_start: stepped("root of u"), "input-range" "warning" r#"with "u" at -0.01"#;
    no_result_within_declared_bounds: exchanged("root of u").edited(r#"start="0" "#, r#"start="0" min="-1" max="2" "#),
        "me-input-range" "failed" r#"with "u" at -0.01"#;
    no_result_for_an_integer: stepped("divides by gear").with_discrete_inputs(r#"min="0" max="5""#).edited(LISTED, ""),
        "input-range" "failed" r#"with "gear" at 0"#;
}

// Only glibc counts each byte.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
found! {
    a_few_bytes_lost_in_each_step: stepped("step leaks"), "memory" "warning" "32 bytes with each step";
    a_kilobyte_lost_in_each_step: stepped("step leaks much"), "memory" "failed" "fmi2FreeInstance does not free it";
    a_leak_in_each_step_of_a_solver: exchanged("step leaks"), "me-memory" "warning" "with each step";
    a_history_that_is_freed_in_the_end: stepped("keeps its history"), "memory" "warning" "with each step";
    a_megabyte_lost_in_each_instance: stepped("instance leaks"), "memory" "failed" "with each instance";
    a_little_lost_in_each_instance: stepped("instance leaks a little"), "memory" "warning" "112 bytes with each instance";
    a_leak_in_each_saved_state: stepped("overwriting leaks"), "memory" "warning" "with each state";
}

#[test]
fn directional_derivatives_that_are_not_linear() {
    for (fault, words) in [
        ("ignores the seed", "does not scale with the seed"),
        ("last seed only", "does not add up over 2 seeds"),
        ("first unknown only", "when several unknowns are asked for"),
        ("adds to the buffer", "is added to it"),
    ] {
        let report = Specimen::committing(fault).check(&[]);
        let checks = ["directional-derivatives", "me-directional-derivatives"];
        assert_eq!(report.alarms(), checks, "{fault}");
        for check in checks {
            report.assert_says(check, "failed", words);
        }
    }
}

#[test]
fn co_simulation_shows_an_unlisted_state_by_its_partial_derivative() {
    let report = Specimen::sound()
        .edited(LISTED, r#"dependencies="1""#)
        .check(&[]);
    assert_eq!(report.alarms(), ["dependencies", "me-dependencies"]);
    report.assert_fails("dependencies", r#""y" depends on "x""#);
}

/// The faults start after 9,000 of 10,000 steps.
#[test]
fn a_long_experiment_is_checked_to_its_end() {
    for (fault, check, words) in [
        ("unsaved latch", "rollback", "later in the run"),
        ("late NaN once moved", "inputs", "is not finite"),
        ("late chance", "determinism", "a new process"),
    ] {
        assert_only(
            &stepped(fault).check(&["--step", "1e-4"]),
            check,
            "failed",
            words,
        );
    }
}

/// Its inputs change for only 10,000 of these 20,000 steps.
#[test]
fn a_long_experiment_in_model_exchange_is_checked_to_its_end() {
    let hidden = exchanged("late feedthrough").edited(LISTED, WITHOUT_U);
    for (specimen, check, words) in [
        (
            exchanged("restores no x late"),
            "me-rollback",
            "later in the run",
        ),
        (hidden, "me-dependencies", r#""y" depends on "u""#),
    ] {
        let report = specimen.check(&["--step", "5e-5"]);
        assert_only(&report, check, "failed", words);
        report.assert_says("me-inputs", "passed", "the first 10000 of its 20000 steps");
    }
}

#[test]
fn a_crash_at_a_value_that_may_make_no_sense_is_a_warning() {
    let specimen = |bounds| stepped("crash below gear 0").with_discrete_inputs(bounds);
    let report = specimen("").check(&[]);
    report.assert_warns("input-range", r#"with "gear" at -1"#);
    report.assert_warns("input-range", "crash: the process ended in fmi2SetInteger");
    specimen(r#"min="0""#).check(&["--strict"]).assert_passes();
}

#[test]
fn what_only_looks_like_a_fault_passes() {
    for specimen in [
        stepped("fills a buffer"),
        stepped("keeps its history for a rollback"),
        stepped("refuses u below 0"),
        stepped("root of u").edited(r#"start="0" "#, r#"start="0" min="0" "#),
        stepped("fixed step").edited(r#"StepSize="true""#, r#"StepSize="false""#),
        exchanged("gear acts")
            .with_discrete_inputs("")
            .edited(LISTED, r#"dependencies="1 4 6""#),
        // With this step, Euler's method is 6 % off.
        Specimen::sound().edited(r#"stepSize="0.01""#, r#"stepSize="0.1""#),
    ] {
        specimen.check(&["--strict"]).assert_passes();
    }
}

#[test]
fn a_declared_feedthrough_is_only_told() {
    let report = Specimen::sound().check(&[]);
    report.assert_says(
        "feedthrough",
        "passed",
        r#"as declared, "y" follows "u" at once"#,
    );
}

//! Results against a reference. The references here come from closed forms.

use std::fs;
use std::process::Output;

use crate::seeding::{Report, Sandbox, Specimen};

const FINE: [&str; 2] = ["--step", "1e-4"];
/// u falls from 1 to 0 on a line until 0.5 s, and then jumps to 2.
const INPUT: &str = "\"time\",\"u\"\n0,1\n0.5,0\n0.5,2\n1,2\n";

/// x with the inputs at rest: it decays, and jumps by 1 at 0.105 s.
fn free(time: f64) -> f64 {
    let kick = if time > 0.105 {
        (-3.0 * (time - 0.105)).exp()
    } else {
        0.0
    };
    (-3.0 * time).exp() + kick
}

/// What `INPUT` adds to x.
fn forced(time: f64) -> f64 {
    match time <= 0.5 {
        true => 5.0 / 9.0 * (1.0 - (-3.0 * time).exp()) - 2.0 / 3.0 * time,
        false => 2.0 / 3.0 + (forced(0.5) - 2.0 / 3.0) * (-3.0 * (time - 0.5)).exp(),
    }
}

fn table(heading: &str, value: impl Fn(f64) -> f64) -> String {
    let rows = (0..=10).map(|row| f64::from(row) / 10.0);
    rows.fold(format!("{heading}\n"), |text, time| {
        text + &format!("{time},{:.6}\n", value(time))
    })
}

fn output(specimen: &Specimen, files: &[(&str, &[u8])], flags: &[&str]) -> Output {
    let sandbox = Sandbox::holding(&specimen.bytes());
    for (name, bytes) in files {
        fs::write(sandbox.path(name), bytes).unwrap();
    }
    let mut arguments = vec!["specimen.fmu", "--json", "--reference", "m_ref.csv"];
    if files.iter().any(|it| it.0 == "m_in.csv") {
        arguments.extend(["--input", "m_in.csv"]);
    }
    sandbox.check(&[&arguments, flags].concat())
}

fn compare(specimen: &Specimen, files: &[(&str, &str)], flags: &[&str]) -> Report {
    let files = Vec::from_iter(files.iter().map(|(name, text)| (*name, text.as_bytes())));
    Report::new(&output(specimen, &files, flags))
}

#[test]
fn either_interface_follows_ramps_and_jumps() {
    let u = |time: f64| if time < 0.5 { 1.0 - 2.0 * time } else { 2.0 };
    let results = table("time,y", |time| free(time) + forced(time) + 2.0 * u(time));
    let files = [("m_ref.csv", &*results), ("m_in.csv", INPUT)];
    let report = compare(&Specimen::sound(), &files, &FINE);
    report.assert_says("reference", "passed", "read after the inputs were set");
    assert_eq!(report.check("me-reference")["status"], "skipped");

    let specimen = Specimen::sound().lacking("CoSimulation");
    let report = compare(&specimen, &files, &["--tolerance", "1e-5"]);
    report.assert_says("me-reference", "passed", "compared 11 rows of 1 variable");
    compare(&specimen, &files[..1], &[]).assert_fails("me-reference", "at 0 s (line 2)");
}

#[test]
fn it_shows_where_they_part() {
    let results = table("time,y", |time| {
        free(time) + if time > 0.55 { time / 100.0 } else { 0.0 }
    });
    let files = [("m_ref.csv", &*results)];
    let report = compare(&Specimen::sound(), &files, &FINE);
    report.assert_fails(
        "reference",
        "\"y\" parts from the reference at 0.6 s (line 8): it is 0.391",
    );
    report.assert_fails(
        "reference",
        "5 of 11 rows differ by more than 1.301e-3, and at 1 s by 1.00",
    );
    compare(
        &Specimen::sound(),
        &files,
        &[FINE, ["--tolerance", "0.01"]].concat(),
    )
    .assert_passes();
}

/// With the default step, Euler's method is 1 % off.
#[test]
fn the_cross_checks_options_give_the_step_and_the_tolerance() {
    let results = table("\"time\",\"y\"", free);
    let with = |options| {
        compare(
            &Specimen::sound(),
            &[("m_ref.csv", &results), ("m_ref.opt", options)],
            &[],
        )
    };
    with("StartTime, 0.0\nStopTime, 1.0\nStepSize, 0.0\nRelTol, 0.0001\n")
        .assert_fails("reference", "step of 0.01 s");
    with("StepSize, 0.0001 // in seconds\nSolverType, FixedStep\n").assert_passes();
    with("StepSize,0.01\nAbsTol,0.05\n").assert_passes();
}

#[test]
fn rows_between_the_steps_and_at_an_event() {
    let rows =
        [0.0, 0.0333, 0.105, 0.105 + 1e-12, 0.7777].map(|time| format!("{time},{}\n", free(time)));
    let results = format!("time,x\n{}", rows.concat());
    let files = [("m_ref.csv", &*results)];
    let fixed = Specimen::sound().edited(r#"StepSize="true""#, r#"StepSize="false""#);
    compare(&fixed, &files, &["--step", "3e-4"]).assert_passes();
    compare(&Specimen::sound().lacking("CoSimulation"), &files, &[]).assert_passes();
}

#[test]
fn discrete_inputs_are_held_and_discrete_results_are_exact() {
    let specimen = Specimen::sound().with_discrete_inputs("");
    let inputs = ("m_in.csv", "time,gear,on\n0,1000,false\n0.5,2000,TRUE\n");
    let results = "time,gear,on\n0,1000,0\n0.4,1000,0\n0.5,2000,1\n1,2000,true\n";
    compare(&specimen, &[inputs, ("m_ref.csv", results)], &["--strict"]).assert_passes();
    let report = compare(
        &specimen,
        &[inputs, ("m_ref.csv", &results.replace("1,2000", "1,2001"))],
        &[],
    );
    report.assert_fails("reference", "\"gear\" parts from the reference at 1 s");
}

#[test]
fn a_result_that_is_missing_is_no_agreement() {
    let results = table("time,y", free);
    let report = compare(
        &Specimen::committing("ends early"),
        &[("m_ref.csv", &results)],
        &FINE,
    );
    report.assert_fails("reference", "the FMU ends the run before 0.6 s");

    let files = [
        ("m_ref.csv", "time,y\n0,1\n1,1\n"),
        ("m_in.csv", "time,u\n0,0\n1,-1\n"),
    ];
    let report = compare(&Specimen::committing("root of u"), &files, &[]);
    report.assert_says("reference", "failed", "it is NaN");

    let files = [("m_ref.csv", "time,y,z\n0,1,1\n")];
    compare(&Specimen::sound(), &files, &[]).assert_warns("reference", "[\"z\"] name no variable");
}

#[test]
fn a_spreadsheets_file_reads_alike() {
    // "1,300" could be a thousand and more, but the other cells tell the decimal mark.
    let clean = "time,y\n0,1\n0.2,1.300\n0.5,0.9\n";
    let saved = format!(
        "\u{feff}Run 7\r\n\r\n{};\r\n",
        clean
            .replace(',', ";")
            .replace('.', ",")
            .replace('\n', "\r\n")
    );
    let saved = Vec::from_iter(saved.encode_utf16().flat_map(u16::to_le_bytes));
    for (bytes, line) in [(clean.as_bytes(), 4), (&saved, 6)] {
        let report = Report::new(&output(&Specimen::sound(), &[("m_ref.csv", bytes)], &FINE));
        report.assert_fails("reference", &format!("at 0.5 s (line {line})"));
        report.assert_fails(
            "reference",
            "not 0.9; 1 of 3 rows differ by more than 1.300e-3",
        );
    }
}

#[test]
fn a_bad_file_is_refused_with_its_line() {
    for (results, words) in [
        ("", "no table found"),
        ("time,y\n", "no table found"),
        (
            "time,z\n0,1\n",
            "no column names a variable of \"Specimen\"",
        ),
        ("time,y,y\n0,1,1\n", "two columns are headed \"y\""),
        (
            "time,y\n0,1\n0,5,1\n",
            "line 3: it has 3 cells under 2 headings",
        ),
        (
            "time,y\n0,1\n#REF!,1\n",
            "line 3: it starts with a spreadsheet's error",
        ),
        ("time,y\n1,1\n0,1\n", "line 3: the time goes back"),
        ("time,y\n0,1\n5 ms,1\n", "line 3: the time is \"5 ms\""),
        (
            "time,y\n0,1\n1,NaN\n",
            "line 3: \"y\" is \"NaN\", but it takes a finite number",
        ),
        ("time;y\n0;1,300\n", "line 2: \"y\" is \"1,300\""),
        ("time,y\n0,1\n1e9,1\n", "give a longer step"),
    ] {
        let output = output(
            &Specimen::sound(),
            &[("m_ref.csv", results.as_bytes())],
            &[],
        );
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && error.contains(words),
            "{results}: {error}"
        );
    }
}

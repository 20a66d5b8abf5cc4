//! `saf sweep`.

use crate::{Desk, SHORT, assert_near, numbers, xml_text_and_elements};

const RANDOM: &str =
    "sweep a.toml --random hardware.capacitance=+-20% --random mains.mains_frequency=49..51";

#[test]
fn a_grid_gives_its_rows_the_pass_rate_and_a_worst_case_that_reruns() {
    // With the filter off, THD is the fifth over the fundamental of 10 A.
    let desk = Desk::with(SHORT.replace("max = 0.01", "max = 25") + "[control]\nenabled = 0");
    let mut command = desk.command("sweep a.toml --json --grid load.scale=1..2:3 --grid");
    let output = command
        .arg("load.spectrum=1 10; 5 2, 1 10; 5 3, +1 10; 5 1")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1), "{output:?}");
    let findings: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_near(&findings["pass_rate_percent"], 200.0 / 3.0, 1e-9);

    let column = desk.columns("sweep/cases.csv");
    assert_eq!(
        numbers(column("load.scale")),
        [1.0, 1.0, 1.0, 1.5, 1.5, 1.5, 2.0, 2.0, 2.0]
    );
    assert_eq!(column("load.spectrum")[2], "'+1 10; 5 1");
    assert_eq!(
        column("passed"),
        ["true", "false", "true"].repeat(3).to_vec()
    );
    for (thd, expected) in numbers(column("expect.1.thd_percent"))
        .into_iter()
        .zip([20.0, 30.0, 10.0].repeat(3))
    {
        assert_near(&thd.into(), expected, 1e-6);
    }
    let worst = &findings["worst"]["check"];
    assert_near(&worst["margin"], -0.2, 1e-6);
    assert_eq!(&desk.results("sweep/worst.toml")["checks"][0], worst);
    let (_, elements) = xml_text_and_elements(&desk.read("sweep/plot.svg"));
    assert_eq!(
        elements.iter().filter(|name| *name == "circle").count(),
        2 * 9
    );
}

#[test]
fn results_follow_the_seed_and_not_the_threads() {
    let desk = Desk::with(SHORT);
    let files = |options: &str| {
        let run = desk.saf(&format!("{RANDOM} --cases 8 {options}")).expect(0);
        assert!(
            run.stderr
                .contains("tuned anew for each hardware.capacitance")
        );
        (
            ["cases.csv", "worst.toml", "plot.svg"].map(|name| desk.read(&format!("sweep/{name}"))),
            run.stdout,
        )
    };
    let first = files("--threads 1");
    assert!(first == files("--threads 5"));
    let drawn = numbers(desk.columns("sweep/cases.csv")("hardware.capacitance"));
    assert!(drawn.iter().all(|value| (3.52e-3..5.28e-3).contains(value)));
    assert!(drawn.iter().any(|&value| value < 4.4e-3) && drawn.iter().any(|&value| value > 4.4e-3));
    assert!(first.0[0] != files("--seed 2").0[0]);
}

#[test]
fn the_runs_warnings_are_grouped_by_kind() {
    let desk = Desk::with("version = 1\nrun.duration = 0.2");
    let command =
        "sweep a.toml --grid run.step=20us,300us,400us,500us --grid load.dc_resistance=33..66:5";
    let text = desk.saf(command).expect(0).stdout;
    let lines: Vec<_> = text
        .lines()
        .filter(|line| line.contains("warning"))
        .collect();
    let start = "  warning in 15 cases, such as case 6: ";
    assert!(
        lines.len() == 2 && lines.iter().all(|line| line.starts_with(start)),
        "{text}"
    );
    assert!(lines[0].contains("The step of 300.0 us is too long"));
    let rows = desk.columns("sweep/cases.csv")("warnings");
    assert!(rows[4].is_empty() && rows[19].contains("500.0 us") && rows[19].contains("up to 18"));
    assert!(
        desk.read("sweep/plot.svg")
            .contains("passed with a warning")
    );
    let json = desk.saf(&format!("{command} --json --threads 7")).json();
    let group = &json["warnings"][0];
    assert!(group["cases"] == 15 && group["first_case"] == 6);
    assert_eq!(group["text"], lines[0][start.len()..]);
    assert_eq!(json["worst"]["warnings"].as_array().unwrap().len(), 2);
}

#[test]
fn an_unstable_case_fails_and_is_the_worst() {
    // The unstable case has the lower THD.
    let desk = Desk::with(
        "version = 1\nrun.duration = 0.4\ncontrol.inductance = 3.3e-3\ncontrol.learn_gains = 0",
    );
    let command = "sweep a.toml --json --grid hardware.inductance=15mH,1.9mH,3.3mH";
    let json = desk.saf(command).expect(1).json();
    assert!(json["cases_unstable"] == 1 && json["cases_passed"] == 2 && json["worst"]["case"] == 2);
    desk.saf("simulate sweep/worst.toml").expect(1);
}

#[test]
fn a_refused_case_does_not_end_the_sweep() {
    let desk = Desk::with(SHORT);
    let run = desk
        .saf("sweep a.toml --grid control.current_gain=-1,1000,0")
        .expect(1);
    assert!(
        run.stdout
            .contains("1 of 3 cases passed (33.3 %); 2 gave no result"),
        "{run:?}"
    );
    let errors = desk.columns("sweep/cases.csv")("error");
    assert!(
        errors[0].contains("must be from")
            && errors[1].contains("unstable")
            && errors[2].is_empty()
    );
}

#[test]
fn a_sweep_whose_cases_are_all_refused_is_bad_input() {
    for (arguments, cause) in [
        ("--grid control.current_gain=-1,1000", "must be from"),
        (
            "--random hardware.switching=0..1 --cases 101",
            "whole number",
        ),
    ] {
        Desk::with(SHORT)
            .saf(&format!("sweep a.toml {arguments}"))
            .expect_refusal(&["every case was refused", cause]);
    }
}

#[test]
fn bad_input_is_refused_before_anything_is_written() {
    let desk = Desk::with(SHORT);
    for (arguments, cause) in [
        ("", "--grid"),
        ("--grid hardware.inductanse=1e-3,2e-3", "`inductance`"),
        ("--random hardware.inductanse=+-30%", "`inductance`"),
        ("--grid load.scale=1..2", "1..5:9"),
        ("--random hardware.switching=0..1", "whole number"),
        ("--grid load.scale", "KEY=VALUES"),
        ("--grid event.1.time=0.1,0.2", "event"),
        ("--random hardware.grid_inductance=+-30%", "FROM..TO"),
        ("--grid load.scale=1,2 --random load.scale=1..2", "twice"),
        (
            "--grid load.scale=1..2:5000 --grid mains.scale=1..2:5000",
            "at most",
        ),
    ] {
        desk.saf(&format!("sweep a.toml {arguments}"))
            .expect_refusal(&[cause]);
    }
    desk.saf("sweep weak-grid --grid load.dc_resistance=33")
        .expect_refusal(&["6mh", "--variant"]);
    assert_eq!(desk.file_count(), 1);
}

#[cfg(unix)]
#[test]
fn an_interrupted_sweep_keeps_its_finished_rows() {
    use std::process::{Command, Stdio};
    use std::time::Duration;

    let desk = Desk::with(SHORT);
    let mut command = desk.command(&format!("{RANDOM} --cases 1000000 --threads 2 --json"));
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let rows = || {
        std::fs::read_to_string(desk.path("sweep/cases.csv")).map_or(0, |csv| csv.lines().count())
    };
    while rows() < 4 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(20));
    }
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    let findings: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let verdicts = desk.columns("sweep/cases.csv")("passed");
    assert!(verdicts.len() >= 3 && verdicts.iter().all(|passed| passed == "true"));
    assert!(findings["cases_finished"] == verdicts.len() && findings["passed"] == false);
    desk.saf("simulate sweep/worst.toml").expect(0);
}

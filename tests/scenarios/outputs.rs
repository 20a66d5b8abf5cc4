//! Waveforms, JUnit and the report.

use std::f64::consts::TAU;
use std::process::Stdio;

use crate::{Desk, SHORT, assert_near, numbers, xml_text_and_elements};

const MARKUP: &str = "<script>alert('&')</script>";

#[test]
fn a_plain_fourier_sum_over_the_csv_gives_the_reported_figures() {
    let desk = Desk::new();
    let results = desk.results("bridge-7khz --set run.duration=0.4 --csv waves.csv");
    let column = desk.columns("waves.csv");
    for (index, phase) in ["a", "b", "c"].iter().enumerate() {
        let [load, filter, mains] = ["i_load", "i_filter", "i_mains"]
            .map(|name| numbers(column(&format!("{name}_{phase}"))));
        assert!(
            load.iter()
                .zip(&filter)
                .zip(&mains)
                .all(|((a, b), sum)| a + b == *sum)
        );
        let amplitude = |current: &[f64], order: f64| {
            let terms = || {
                current[20_001..]
                    .iter()
                    .zip(0..)
                    .map(|(value, n)| (value, TAU * order * f64::from(n) / 2000.0))
            };
            let sum = |part: fn(f64) -> f64| {
                terms()
                    .map(|(value, angle)| value * part(angle))
                    .sum::<f64>()
            };
            sum(f64::cos).hypot(sum(f64::sin)) / 10_000.0
        };
        let removed = 100.0 * (1.0 - amplitude(&mains, 13.0) / amplitude(&load, 13.0));
        assert_near(&results["checks"][3]["values"][index], removed, 1e-6);
        let squares: f64 = (2..=50)
            .map(|order| amplitude(&mains, order.into()).powi(2))
            .sum();
        let thd = 100.0 * squares.sqrt() / amplitude(&mains, 1.0);
        assert_near(&results["steady"]["thd_percent"][index], thd, 1e-6);
    }
}

/// Without waveforms, most outputs are read only where something measures them.
#[test]
fn writing_the_waveforms_changes_no_result() {
    let desk = Desk::with(
        "version = 1\nrun.duration = 1.5\nhardware.grid_inductance = 1e-4\n\
         [[drive]]\npower = 8e3\nreactor_percent = 4\n\
         [[event]]\ntime = 0.5\nmains.scale = 0.2\n[[event]]\ntime = 0.56\nmains.scale = 1\n\
         [[expect]]\nfrom = 0.31\nto = 0.37\nthd_percent = { max = 100 }",
    );
    let [plain, with_waveforms] =
        ["", " --csv waves.csv --csv-every 1000"].map(|it| desk.results(&format!("a.toml{it}")));
    assert_eq!(plain, with_waveforms);
    assert!(plain["warnings"].to_string().contains("trips"), "{plain}");
    assert!(plain["without_filter"]["windows"][0]["v_dc"][0].is_number());
}

#[test]
fn several_scenarios_get_a_thinned_file_each_inside_the_folder() {
    let desk = Desk::with(format!(
        "{SHORT}[[variant]]\nname = 'x'\n[[variant]]\nname = '/../y'"
    ));
    desk.saf("simulate a.toml --csv waves --csv-every 10000")
        .expect(0);
    for file in ["waves/a-x.csv", "waves/a-_.._y.csv"] {
        assert_eq!(numbers(desk.columns(file)("time")), [0.0, 0.2, 0.4]);
    }
    desk.saf("simulate a.toml a.toml --csv waves")
        .expect_refusal(&["its own `name`"]);
}

#[test]
fn junit_has_a_case_for_each_check() {
    let desk = Desk::with(format!(
        "name = \"{MARKUP}\"\n{SHORT}v_dc = {{ max = 100 }}"
    ));
    desk.saf("simulate a.toml --junit ci/junit.xml").expect(1);
    let (text, elements) = xml_text_and_elements(&desk.read("ci/junit.xml"));
    assert_eq!(
        elements.iter().filter(|name| *name == "testcase").count(),
        3
    );
    assert_eq!(elements.iter().filter(|name| *name == "failure").count(), 1);
    assert!(text.contains(MARKUP) && text.contains("limit ≤ 100 V"));
}

#[test]
fn the_report_is_self_contained_and_starts_with_the_verdict() {
    let desk = Desk::with(format!(
        "name = \"{MARKUP}\"\ndescription = \"{MARKUP}\"\n{SHORT}name = \"{MARKUP}\""
    ));
    for (changes, status, verdict, limits) in [
        ("", 0, "Passed", ">met<"),
        ("--set control.enabled=0", 1, "Failed", ">not met<"),
    ] {
        desk.saf(&format!("simulate a.toml --report report.html {changes}"))
            .expect(status);
        let (text, elements) = xml_text_and_elements(&desk.read("report.html"));
        let parts = [
            &format!("<h1>{verdict}: {MARKUP}"),
            "Currents in phase a",
            limits,
            "Harmonics",
            "DC link, V",
            "Saturation",
            "0.0033 H",
        ];
        let places = parts.map(|part| text.find(part).expect(part));
        assert!(places.is_sorted(), "{places:?}");
        assert!(
            !elements
                .iter()
                .any(|name| ["script", "link", "img"].contains(&name.as_str()))
        );
        assert!(!text.contains("NaN") && !text.contains("url("));
    }
}

#[test]
fn the_report_claims_ripple_only_of_a_switched_bridge() {
    let desk = Desk::with(SHORT);
    for (switching, has_ripple) in [(0, false), (1, true)] {
        desk.saf(&format!(
            "simulate a.toml --report r.html --set hardware.switching={switching}"
        ));
        let report = desk.read("r.html");
        let waveforms = report
            .split("<h3>Waveforms")
            .nth(1)
            .unwrap()
            .split("<svg")
            .next()
            .unwrap();
        assert_eq!(waveforms.contains("PWM ripple"), has_ripple);
        assert_eq!(waveforms.contains("averaged"), !has_ripple);
    }
}

#[test]
fn a_report_is_made_of_a_run_with_one_step_no_mains_or_no_expectations() {
    for values in [
        "run.duration = 1e-5",
        "run.duration = 0.3\nmains.scale = 0",
        "run.step = 0.01",
    ] {
        let desk = Desk::with(format!("version = 1\n{values}"));
        desk.saf("simulate a.toml --report report.html").expect(0);
        let (text, _) = xml_text_and_elements(&desk.read("report.html"));
        assert!(text.contains("No verdict") && !text.contains("NaN"));
    }
}

#[test]
fn ieee_519_counts_only_where_the_scenario_asks_for_it() {
    // 4 A peak of the fifth are 5.66 % of 50 A rms: within 7 %, but not within 4 %.
    let site = SHORT.replace("max = 0.01", "max = 40.1") + "[control]\nenabled = 0\n";
    Desk::with(&site)
        .saf("simulate a.toml --report report.html")
        .expect(0);
    let desk = Desk::with(site + "[ieee519]\ndemand_current = 50");
    desk.saf("simulate a.toml --set ieee519.short_circuit_ratio=20")
        .expect(0);
    let all = desk
        .saf("simulate a.toml --json --set mains.mains_frequency=49.7")
        .expect(1)
        .json();
    let assessment = &all["scenarios"][0]["ieee519"];
    for (reading, limit) in [(&assessment["orders"][3], 4.0), (&assessment["tdd"], 5.0)] {
        assert_near(&reading["mains_percent"], 8.0 / 2_f64.sqrt(), 1e-4);
        assert!(reading["limit_percent"] == limit && reading["passed"] == false);
    }
}

#[test]
fn a_closed_pipe_changes_neither_the_verdict_nor_the_files() {
    let desk = Desk::with(SHORT);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = desk.command("simulate a.toml --junit junit.xml");
    let output = command
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
    assert!(desk.path("junit.xml").exists());
}

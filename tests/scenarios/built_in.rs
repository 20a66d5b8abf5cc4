//! The built-in scenarios.

use std::fs;

use crate::Desk;

#[test]
fn all_pass_with_the_published_cases_first_and_no_file_written() {
    let desk = Desk::new();
    let table = desk.saf("simulate").expect(0).stdout;
    let place = |text| {
        table
            .find(text)
            .unwrap_or_else(|| panic!("{text} in {table}"))
    };
    assert!(place("Published") < place("99.96 %"));
    assert!(place("97.9 %") < place("weak-grid"));
    assert!(table.lines().count() < 50, "{table}");
    assert_eq!(desk.file_count(), 0);
}

#[test]
fn with_the_filter_off_every_one_fails() {
    let all = Desk::new()
        .saf("simulate --json --set control.enabled=0")
        .expect(1)
        .json();
    assert_eq!(all["passed"], false);
    let scenarios = all["scenarios"].as_array().unwrap();
    assert!(scenarios.len() > 20);
    for scenario in scenarios {
        assert!(
            scenario["passed"] == false && scenario["error"].is_null(),
            "{}",
            scenario["name"]
        );
    }
}

#[test]
fn the_drive_has_the_switched_figure_that_the_manual_gives() {
    let results = Desk::new().results("drive --set hardware.switching=1");
    crate::assert_near(&results["checks"][0]["value"], 0.044, 0.004);
}

#[test]
fn every_file_in_the_folder_is_built_in() {
    let desk = Desk::new();
    let list = desk.saf("simulate --list").expect(0).stdout;
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenarios")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(
            list.lines()
                .any(|line| line.starts_with(&format!("{name} "))),
            "{name}"
        );
        let printed = desk.saf(&format!("simulate --print {name}")).stdout;
        assert_eq!(printed, fs::read_to_string(&path).unwrap());
    }
}

#[test]
fn a_printed_variant_runs_as_the_built_in_one_does() {
    let printed = Desk::new().saf("simulate --print phase-jump-back").stdout;
    let desk = Desk::with(printed);
    let results = desk.results("a.toml");
    assert_eq!(results, desk.results("phase-jump-back"));
    crate::assert_near(&results["steady"]["voltage_phase_deg"], -30.0, 1e-6);
}

#[test]
fn a_scenario_of_version_1_keeps_opening() {
    let desk = Desk::with(include_str!("version_1.toml"));
    desk.write("site.csv", "order,percent,phase_deg\n1,100,0\n5,20,180\n");
    let all = desk.saf("simulate a.toml --json").expect(0).json();
    let names = ["stored-rectifier", "stored-record"];
    for (scenario, name) in all["scenarios"].as_array().unwrap().iter().zip(names) {
        assert_eq!(scenario["name"], name);
        assert_eq!(scenario["checks"].as_array().unwrap().len(), 23);
    }
}

#[test]
fn the_example_in_the_manual_passes() {
    let manual = include_str!("../../docs/scenarios.md");
    let example = manual.split("```toml").nth(1).unwrap().split("```").next();
    Desk::with(example.unwrap())
        .saf("simulate a.toml")
        .expect(0);
}

#[test]
fn the_long_studies_open() {
    for study in [
        include_str!("../../benches/one-hour.toml"),
        include_str!("../../benches/robustness.toml"),
    ] {
        Desk::with(study).saf("build a.toml").expect(0);
    }
}

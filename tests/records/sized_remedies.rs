//! Remedies side by side, the client's report, and what a study leaves behind.

use std::fs;

use serde_json::Value;

use crate::folder::{Folder, assert_near, number};
use crate::sized_cases::works;
use crate::sized_sites::{assert_within, highest};
use crate::sizing::WORKSHOP;

const QUICK: &str = "--light-load 100 --mains-unbalance 0 --mains-tolerance 0";

fn remedy<'s>(sizing: &'s Value, name: &str) -> &'s Value {
    let all = sizing["comparison"]["alternatives"].as_array().unwrap();
    all.iter()
        .find(|it| it["name"] == name)
        .unwrap_or_else(|| panic!("no {name:?} in {all:?}"))
}

fn files(folder: &Folder) -> Vec<String> {
    let mut names = Vec::from_iter(
        fs::read_dir(folder.path())
            .unwrap()
            .map(|it| it.unwrap().file_name().into_string().unwrap()),
    );
    names.sort();
    names
}

#[test]
fn each_remedy_gives_what_a_scenario_with_it_does() {
    let folder = works(
        "linear = [{ power = '300 kW', power_factor = 0.85 }]\nbank = [{ reactive_power = '50 kvar' }]\n",
    );
    let prices = "--price filter=100,reactor=10,choke=8,detuning=20,trap=500,twelve-pulse=400";
    let sizing = folder.passes(&format!(
        "size a.toml --target-standard ieee519 {QUICK} {prices}"
    ));
    for (name, changes) in [
        ("nothing", ""),
        (
            "a 5 % line reactor on each drive",
            "--set drive.reactor_percent=5",
        ),
        (
            "a 6 % DC choke in each drive",
            "--set drive.choke_percent=6",
        ),
        ("detuning each bank by 7 %", "--set bank.detuning_percent=7"),
        (
            "twelve-pulse drives",
            "--set drive.pulses=12 --set drive.reactor_percent=5",
        ),
    ] {
        let run = folder.passes(&format!(
            "simulate a.toml --set control.enabled=0 {changes}"
        ));
        let steady = &run["scenarios"][0]["without_filter"]["steady"];
        assert_within(
            &remedy(&sizing, name)["thd_percent"],
            highest(&steady["thd_percent"]),
            0.1,
        );
        assert_within(
            &remedy(&sizing, name)["voltage_thd_percent"],
            highest(&steady["voltage_thd_percent"]),
            0.1,
        );
    }
    remedy(&sizing, "a trap tuned to order 4.7");
    let both = remedy(
        &sizing,
        "a 5 % line reactor on each drive and an active filter",
    );
    let again = folder.passes(&format!(
        "size a.toml --target-standard ieee519 {QUICK} {}",
        both["flags"].as_str().unwrap()
    ));
    assert_eq!(both["rated_current_a"], again["design"]["rated_current_a"]);
    assert_near(
        &both["cost"],
        250.0 * 10.0 + 100.0 * number(&both["rated_current_a"]),
        1e-6,
    );

    assert_eq!(
        again["target"]["demand_current_a"],
        sizing["target"]["demand_current_a"]
    );

    let all = sizing["comparison"]["alternatives"]
        .as_array()
        .unwrap()
        .iter();
    let cheapest = all
        .filter(|it| it["serves"] == true)
        .min_by(|a, b| number(&a["cost"]).total_cmp(&number(&b["cost"])));
    assert_eq!(
        sizing["comparison"]["recommended"],
        cheapest.unwrap()["name"]
    );
    folder.refuses("size a.toml --price filters=cheap", "filter=120.5");
}

#[test]
fn no_filter_is_recommended_where_none_is_needed_or_a_reactor_will_do() {
    let folder = works("linear = [{ power = '450 kW' }]\n");
    let recommended = |flags: &str| {
        folder.passes(&format!("size a.toml --compare {QUICK} {flags}"))["comparison"]["recommended"].take()
    };
    assert_eq!(recommended("--set drive.power=40kW"), "nothing");
    let lagging = "--set drive.power=40kW --set linear.power_factor=0.8 --target-power-factor 0.95";
    assert_eq!(recommended(lagging), "an active filter");
    assert_eq!(
        recommended("--target-tdd 11"),
        "a 5 % line reactor on each drive"
    );
}

#[test]
fn the_filter_is_tried_on_each_bus_with_a_drive() {
    let folder = Folder::with(
        "a.toml",
        "version = 1\nmains.voltage = 400\ntransformer = { rating = '630 kVA', impedance_percent = 6 }\n\
         cable = [{ from = 'main', to = 'far', length = 200, resistance_per_km = 0.1, reactance_per_km = 0.08 }]\n\
         drive = [{ bus = 'far', power = '150 kW', reactor_percent = 5 }]\n",
    );
    let command = format!("size a.toml --target-standard ieee519 {QUICK}");
    let sizing = folder.passes(&format!("{command} --compare"));
    let far = remedy(&sizing, "an active filter on the bus \"far\"");
    let again = folder.passes(&format!("{command} {}", far["flags"].as_str().unwrap()));
    assert_eq!(
        [&again["site"]["filter_bus"], &again["site"]["pcc"]],
        ["far", "main"]
    );
    assert_eq!(far["rated_current_a"], again["design"]["rated_current_a"]);

    let upstream = "--set drive.bus=main --set hardware.bus=far --set pcc=main --set linear.1.bus=far --set linear.1.power=20kW";
    let refused = folder.result(&format!("{command} {upstream}"), 1);
    assert_eq!(
        refused["remedies"][0]["flags"],
        "--set hardware.bus=main --set pcc=main"
    );
}

#[test]
fn the_report_leads_with_the_recommendation_and_keeps_a_users_text_as_text() {
    let folder = works("");
    folder.write("workshop.csv", WORKSHOP);
    for input in ["a.toml --set drive.name=<i>", "workshop.csv"] {
        let cover = "--project <b>&Co --client </title> --date 2027-03-01";
        let sizing = folder.passes(&format!(
            "size {input} --target-standard ieee519 {QUICK} --report r.html {cover}"
        ));
        let page = fs::read_to_string(folder.path().join("r.html")).unwrap();
        let options = roxmltree::ParsingOptions {
            allow_dtd: true,
            ..Default::default()
        };
        let document = roxmltree::Document::parse_with_options(&page, options).unwrap();
        assert!(
            !document
                .descendants()
                .any(|it| ["b", "i", "script"].contains(&it.tag_name().name()))
        );
        let text: String = document
            .descendants()
            .filter(|it| it.is_text())
            .filter_map(|it| it.text())
            .collect();
        let (mut rest, advice) = (
            text.replace('\u{a0}', " "),
            sizing["comparison"]["recommendation"].as_str().unwrap(),
        );
        let parts = [
            "<b>&Co",
            "For </title> · 2027-03-01",
            advice,
            "Cases against limits",
            "The site",
            "Nameplates",
            "Assumptions",
            "A rms",
        ];
        for part in parts {
            rest = rest
                .split_once(part)
                .unwrap_or_else(|| panic!("no {part:?}"))
                .1
                .to_owned();
        }
        assert!(!text.contains(" --"), "it names a flag");
    }
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_site_is_read() {
    let folder = Folder::with("a.toml", "not even a scenario");
    fs::create_dir(folder.path().join("taken")).unwrap();
    for flags in [
        "--out taken",
        "--report taken",
        "--out a.toml/b.toml",
        "--report a.toml/b.html",
    ] {
        folder.refuses(&format!("size a.toml {flags}"), "cannot write");
    }
    folder.refuses("size a.toml --report a.toml", "would replace");
    folder.refuses("size a.toml --out b --report b", "one of its own");
    assert_eq!(files(&folder), ["a.toml", "taken"]);
}

#[cfg(unix)]
#[test]
fn no_signal_leaves_a_draft() {
    let folder = works("run.duration = 1e4\nevent = [{ time = 9e3, drive.power = '100 kW' }]\n");
    let unpacked = Folder::new();
    for (command, signal) in [
        ("size a.toml --report r.html", "-TERM"),
        ("size a.toml", "-INT"),
        ("simulate a.toml --csv w.csv --csv-every 999", "-HUP"),
    ] {
        let mut saf = crate::support::saf();
        let mut child = saf
            .current_dir(folder.path())
            .env("TMPDIR", unpacked.path())
            .args(command.split(' '))
            .spawn()
            .unwrap();
        // It has its handler before it unpacks an FMU or makes a draft.
        std::thread::sleep(std::time::Duration::from_secs(2));
        std::process::Command::new("kill")
            .args([signal, &child.id().to_string()])
            .status()
            .unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert_eq!(
            (files(&folder), files(&unpacked)),
            (vec!["a.toml".to_owned()], Vec::new())
        );
    }
}

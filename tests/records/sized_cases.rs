//! One filter for every case of a site, which never does harm.

use std::fs;

use serde_json::Value;

use crate::folder::{Folder, assert_near, assert_warns, number};
use crate::sized_sites::{assert_within, highest, steady};
use crate::support::sites::nameplates;

/// 400 V behind 1 MVA, with a 250 kW drive.
pub fn works(more: &str) -> Folder {
    let site = "version = 1\nmains.voltage = '400 V'\ntransformer = { rating = '1 MVA', impedance_percent = 6 }\n\
                drive = [{ name = 'fan', power = '250 kW', reactor_percent = 3 }]\n";
    Folder::with("a.toml", site.to_owned() + more)
}

pub fn cases(sizing: &Value) -> &[Value] {
    sizing["cases"].as_array().unwrap()
}

fn names(sizing: &Value) -> Vec<&str> {
    let nominal = cases(sizing).iter().filter(|it| it["role"] != "allowance");
    nominal.map(|it| it["name"].as_str().unwrap()).collect()
}

#[test]
fn one_filter_serves_all_variants_and_the_scenario_keeps_them() {
    let folder = works(
        "description = 'Hall 2'\n[[variant]]\nname = 'day'\n[[variant]]\nname = 'standby'\n\
         transformer = { rating = '500 kVA', impedance_percent = 15, x_over_r = 20 }\ndrive.fan.power = '200 kW'\n",
    );
    let sizing = folder.passes(
        "size a.toml --target-standard ieee519 --add-reactor 4 --set drive.fan.choke_percent=1",
    );
    assert_eq!(
        names(&sizing),
        ["day", "day, 30 % load", "standby", "standby, 30 % load"]
    );
    let runs = folder.passes("simulate a-sized.toml");
    let used = |variant: usize| {
        let checks = runs["scenarios"][variant]["checks"]
            .as_array()
            .unwrap()
            .iter();
        let of_current = checks.filter(|it| {
            ["tdd_percent", "limit_used_percent"].contains(&it["measure"].as_str().unwrap())
        });
        of_current
            .map(|it| 1.0 - number(&it["margin"]))
            .fold(0.0, f64::max)
    };
    // The weaker supply has the stricter limits, so it sets the shares.
    assert!(used(0) < 0.95 && used(1) > 0.96, "{} {}", used(0), used(1));

    let written: toml::Table = fs::read_to_string(folder.path().join("a-sized.toml"))
        .unwrap()
        .parse()
        .unwrap();
    assert_eq!(written["description"].as_str(), Some("Hall 2"));
    assert_eq!(written["drive"][0]["power"].as_str(), Some("250 kW"));
    assert_eq!(
        written["variant"][1]["transformer"]["rating"].as_str(),
        Some("500 kVA")
    );
    let drive = &runs["scenarios"][1]["site"]["elements"][0];
    let per_percent = 400.0_f64.powi(2) / 200e3 / (100.0 * 100.0 * std::f64::consts::PI);
    assert_within(&drive["line_inductance"], 4.0 * per_percent, 0.01);
    assert_within(&drive["dc_inductance"], per_percent, 0.01);
    folder.run_plain(
        "sweep a-sized.toml --variant standby --grid drive.fan.power=100kW,150kW --out swept",
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("swept/cases.csv"))
            .unwrap()
            .matches(",true,")
            .count(),
        2
    );
    folder.refuses(
        "sweep a-sized.toml --grid drive.fan.power=100kW",
        "--variant",
    );
}

#[test]
fn each_state_of_a_stepped_bank_is_simulated_and_the_worst_is_shown() {
    let folder = works(
        "mains.distortion = '5 2 70; 7 1'\nlinear = [{ power = '400 kW', power_factor = 0.85 }]\n\
                        bank = [{ reactive_power = '240 kvar', detuning_percent = 7, steps = 3, steps_on = 1 }]\n",
    );
    let sizing = folder.passes("size a.toml --light-load 100");
    assert_eq!(
        names(&sizing),
        ["full load", "0 of 3 steps", "2 of 3 steps", "3 of 3 steps"]
    );
    let mut worst = 0.0_f64;
    for (place, steps) in [(0, 1), (4, 0), (6, 3)] {
        let run = steady(
            &folder,
            &format!("a-sized.toml --set bank.steps_on={steps}"),
        );
        assert_near(
            &cases(&sizing)[place]["with_filter"]["thd_percent"],
            highest(&run["thd_percent"]),
            0.03,
        );
        assert!(highest(&run["current_phase_deg"]) < 0.05, "the mains lead");
        worst = worst.max(highest(&run["thd_percent"]));
    }
    assert_near(&sizing["simulated"]["mains_thd_percent"], worst, 0.03);
}

#[test]
fn the_design_holds_at_the_edge_of_the_mains_tolerance_and_only_its_rating_grows() {
    let folder = works("");
    let [allowed, nominal] = [
        "--out wide.toml",
        "--mains-unbalance 0 --mains-tolerance 0 --out narrow.toml",
    ]
    .map(|flags| folder.passes(&format!("size a.toml {flags}")));
    assert_within(
        &allowed["rms_current_a"],
        number(&nominal["rms_current_a"]),
        0.1,
    );
    assert_eq!(allowed["allowances_percent"]["unbalance"], 2.0);
    for scale in [0.9, 1.0, 1.1] {
        let mains = format!("--set mains.unbalance_percent=2 --set mains.scale={scale}");
        let run = steady(&folder, &format!("wide.toml {mains}"));
        assert!(
            highest(&run["filter_current_rms"]) <= number(&allowed["design"]["rated_current_a"])
        );
        folder.result(&format!("simulate narrow.toml {mains}"), 1);
    }
}

#[test]
fn a_bank_counts_and_the_filter_neither_repeats_nor_fights_it() {
    let motors = "linear = [{ power = '400 kW', power_factor = 0.8 }]\n";
    let bare = works(motors).passes("size a.toml --no-verify");
    // The motors' 300 kvar at the bus's voltage, which the active current lowers by 0.7 %, and the drive's.
    let drive = number(&works("").passes("size a.toml --no-verify")["reactive_current_a"]);
    assert_within(
        &bare["reactive_current_a"],
        0.993 * 300e3 / (400.0 * 3_f64.sqrt()) + drive,
        0.5,
    );

    let folder = works(&format!(
        "{motors}bank = [{{ reactive_power = '300 kvar', detuning_percent = 7 }}]\n"
    ));
    let sizing = folder.passes("size a.toml");
    assert_near(&sizing["reactive_current_a"], drive, 1.0);
    assert_near(
        &cases(&sizing)[0]["with_filter"]["current_phase_deg"],
        -0.15,
        0.2,
    );
    // At light load the bank alone makes the mains lead, and the filter carries only harmonics.
    let light = &cases(&sizing)[1];
    assert_near(
        &light["with_filter"]["current_phase_deg"],
        number(&light["without_filter"]["current_phase_deg"]),
        0.5,
    );
    assert!(number(&light["rms_current_a"]) < number(&sizing["harmonic_current_a"]));

    let partly =
        works(motors).passes("size a.toml --target-power-factor 0.95 --target-standard ieee519");
    assert_near(
        &cases(&partly)[0]["with_filter"]["displacement_power_factor"],
        0.95,
        0.002,
    );
    folder.refuses(
        "size a.toml --target-power-factor 0.95 --no-reactive",
        "leave out --no-reactive",
    );
}

#[test]
fn a_filter_that_would_do_harm_is_refused_and_detuning_is_named() {
    // The bank resonates with the transformer at order 11, and the motors damp that until a filter hides them.
    let folder = works(
        "mains.distortion = '11 0.7'\nlinear = [{ power = '450 kW', power_factor = 0.9 }]\n\
                        bank = [{ reactive_power = '139 kvar' }]\n",
    );
    for flags in ["", "--no-verify"] {
        let refused = folder.result(&format!("size a.toml {flags}"), 1);
        assert_eq!(refused["limits"][0]["limit"], "harm");
        assert_eq!(refused["remedies"][0]["flags"], "--detune 7");
        assert!(!folder.path().join("a-sized.toml").exists());
    }
    folder.passes("size a.toml --detune 7");
    let run = &folder.passes("simulate a-sized.toml")["scenarios"][0];
    assert!(
        highest(&run["steady"]["thd_percent"])
            < 0.2 * highest(&run["without_filter"]["steady"]["thd_percent"])
    );
    works("").refuses("size a.toml --detune 7", "needs a bank");
}

#[test]
fn a_drive_with_no_reactor_gets_a_filter_that_holds_for_half_a_minute() {
    let folder = works("");
    let command = "size a.toml --set drive.fan.reactor_percent=0";
    let sizing = folder.passes(&format!("{command} --target-tdd 12"));
    assert_warns(&sizing, "Orders above 13 are left");
    let run = steady(&folder, "a-sized.toml --set run.duration=30");
    assert_within(
        &sizing["rms_current_a"],
        highest(&run["filter_current_rms"]),
        5.0,
    );

    let beyond = folder.result(
        &format!("{command} --target-tdd 1 --harmonics 5,7,11,13"),
        1,
    );
    assert_eq!(beyond["limits"][0]["limit"], "target");
}

#[test]
fn no_filter_is_larger_than_its_supply() {
    let folder = works("");
    let refused = folder.result("size a.toml --set transformer.rating=300kVA --set drive.fan.reactor_percent=0.5 --no-verify", 1);
    assert_eq!(refused["limits"][0]["limit"], "supply");
    assert!(refused["rms_current_a"].is_null() && refused["design"].is_null());
    assert_eq!(refused["remedies"][0]["flags"], "--add-reactor 3");
}

#[test]
fn a_unit_from_a_catalogue_needs_only_its_rating() {
    let folder = works("");
    let command = "size a.toml --target-standard ieee519";
    let needed = number(&folder.passes(command)["design"]["rated_current_a"]);
    let enough = folder.passes(&format!("{command} --rating {}", 1.05 * needed));
    assert_near(
        &enough["design"]["current_limit_a"],
        2.5 * 1.05 * needed,
        1e-6,
    );
    assert_warns(&enough, "are assumed");
    folder.passes("simulate a-sized.toml");

    let command = format!("{command} --rating {}", 0.9 * needed);
    let small = folder.result(&command, 1);
    assert_eq!(small["limits"][0]["limit"], "rating");
    assert!(small["remedies"].to_string().contains("--filters 2"));
    folder.passes(&format!("{command} --filters 2"));
    assert_eq!(steady(&folder, "a-sized.toml")["saturated_percent"], 0.0);
}

/// Returns whether it was served without a remedy, and its THD without the filter and with it.
fn served_or_cured(seed: u64) -> (bool, [f64; 2]) {
    let site = nameplates(seed, seed.is_multiple_of(3));
    let folder = Folder::with("a.toml", &site);
    let mut sizing: Value = serde_json::from_slice(&folder.run("size a.toml").stdout).unwrap();
    let is_served = sizing["served"] == true;
    if !is_served {
        let flags = sizing["remedies"][0]["flags"].as_str();
        let flags = flags.unwrap_or_else(|| panic!("no remedy for {seed}: {}", sizing["limits"]));
        println!("{seed}: {} {flags}", sizing["limits"][0]["limit"]);
        sizing = folder.passes(&format!("size a.toml {flags}"));
    }
    let given: toml::Table = site.parse().unwrap();
    let carried = given["transformer"]["rating"].as_float().unwrap()
        / (1.5 * 2_f64.sqrt() * number(&sizing["mains_amplitude_v"]));
    assert!(
        number(&sizing["design"]["rated_current_a"]) < carried,
        "{seed}"
    );

    let run = &folder.passes("simulate a-sized.toml")["scenarios"][0];
    let thds =
        [&run["without_filter"]["steady"], &run["steady"]].map(|it| highest(&it["thd_percent"]));
    assert!(thds[1] < thds[0], "{seed}: {thds:?}");
    let at_edge =
        folder.run("simulate a-sized.toml --set mains.unbalance_percent=2 --set mains.scale=1.1");
    let at_edge =
        &serde_json::from_slice::<Value>(&at_edge.stdout).unwrap()["scenarios"][0]["steady"];
    assert_eq!(at_edge["saturated_percent"], 0.0, "{seed}");
    (is_served, thds)
}

#[test]
#[ignore = "takes five minutes; .ci/run runs it"]
fn two_hundred_sites_get_a_design_or_a_remedy_that_works() {
    let halves = std::thread::scope(|scope| {
        let half = |first| {
            scope.spawn(move || Vec::from_iter((first..200).step_by(2).map(served_or_cured)))
        };
        [0, 1].map(half).map(|it| it.join().unwrap())
    });
    let mut all = halves.concat();
    all.sort_by(|a, b| a.1[1].total_cmp(&b.1[1]));
    let served = all.iter().filter(|it| it.0).count();
    println!(
        "{served} are served as they are; the median THD is {:.2?} %, and the worst {:.2?} %",
        all[100].1, all[199].1
    );
    assert!(served >= 190, "{served}");
}

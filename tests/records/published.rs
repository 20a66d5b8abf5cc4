//! Other people's records, which are not part of this repository. `docs/records.md` lists them.

use std::fs;
use std::path::Path;

use crate::folder::{Folder, assert_near, assert_warns};
use crate::sizing::assert_holds;

/// A folder with copies of these files from `SAF_RECORDS`.
fn copies_of(names: &[&str]) -> Folder {
    let source = std::env::var_os("SAF_RECORDS").expect("SAF_RECORDS names the records' folder");
    let folder = Folder::new();
    for name in names {
        let path = Path::new(&source).join(name);
        let contents = fs::read(&path).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        folder.write(name.rsplit('/').next().unwrap(), contents);
    }
    folder
}

#[test]
#[ignore = "needs the public records in SAF_RECORDS"]
fn the_site_meters_record_is_analysed_before_its_transient_and_sized() {
    let folder = copies_of(&["keating_1999.CFG", "keating_1999.DAT"]);
    let analysis = folder.passes("analyze keating_1999.CFG");
    assert_near(&analysis["frequency_hz"], 59.97, 0.005);
    for (phase, (rms, thd)) in [(115.4, 6.8), (132.0, 4.9), (155.6, 4.7)]
        .into_iter()
        .enumerate()
    {
        assert_near(&analysis["fundamental_rms_a"][phase], rms, 0.05);
        assert_near(&analysis["thd_percent"][phase], thd, 0.05);
    }
    assert_near(&analysis["current_sum_percent"], 21.0, 0.5);
    let sizing = assert_holds(&folder, "keating_1999.CFG");
    assert!(sizing["design"]["v_dc_min_v"].as_f64() > Some(600.0 * 2_f64.sqrt()));
}

#[test]
#[ignore = "needs the public records in SAF_RECORDS"]
fn the_medium_voltage_record_is_analysed_and_sized() {
    let folder = copies_of(&["mhkit_PowRaw.csv"]);
    let analysis = folder.passes("analyze mhkit_PowRaw.csv");
    assert_near(&analysis["frequency_hz"], 59.96, 0.005);
    for (phase, (rms, thd)) in [(17.67, 2.6), (17.66, 2.9), (17.59, 3.1)]
        .into_iter()
        .enumerate()
    {
        assert_near(&analysis["fundamental_rms_a"][phase], rms, 0.005);
        assert_near(&analysis["thd_percent"][phase], thd, 0.05);
    }
    assert_warns(&analysis, "power is negative");
    assert_holds(&folder, "mhkit_PowRaw.csv");
}

#[test]
#[ignore = "needs the public records in SAF_RECORDS"]
fn the_format_samples_are_read_and_refused_as_too_short() {
    let folder = copies_of(&[
        "comtrade/sample_ascii.cfg",
        "comtrade/sample_ascii.dat",
        "comtrade/sample_bin.cfg",
        "comtrade/sample_bin.dat",
        "comtrade/sample_float32.cff",
    ]);
    for (name, first_value) in [
        ("sample_ascii.cfg", "= -9.39606 "),
        ("sample_bin.cfg", "= -9.03863 "),
        ("sample_float32.cff", "= 2.80969 "),
    ] {
        folder.refuses(&format!("analyze {name}"), "too short");
        folder.refuses(&format!("analyze {name}"), first_value);
    }
}

#[test]
#[ignore = "needs the public records in SAF_RECORDS"]
fn the_scans_of_public_feeders_are_fitted() {
    for (name, hertz, misfit) in [
        ("epri_ckt5_74433.csv", 60, 2.5),
        ("european_lv_899.csv", 50, 0.5),
        ("ieee123_65.csv", 60, 1.6),
        ("ieee13_634.csv", 60, 0.5),
        ("ieee8500_m1026706.csv", 60, 0.6),
    ] {
        let folder = copies_of(&[&format!("grids/{name}")]);
        let mains = format!("mains = {{ mains_frequency = {hertz}, impedance = '{name}' }}");
        folder.write(
            "a.toml",
            format!("version = 1\n{mains}\ncontrol.enabled = 0\nlinear.power = '1 kW'"),
        );
        let fit = &folder.passes("simulate a.toml")["scenarios"][0]["site"]["scan"]["positive"];
        assert!(
            fit["misfit_percent"].as_f64().unwrap() < misfit,
            "{name}: {fit}"
        );
    }
}

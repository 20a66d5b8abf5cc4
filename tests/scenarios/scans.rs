//! A grid that is given by a scan of its impedance.

use std::f64::consts::TAU;

use num_complex::Complex64 as Complex;
use serde_json::Value;

use super::Desk;

const HEADINGS: &str = "frequency_hz,resistance_ohm,reactance_ohm";
const DRIVE: &str = "drive = [{ bus = 'main', power = '250 kW', reactor_percent = 3 }]\n";
/// Its bank lies upstream of the transformer, and resonates near order 7.
const NETWORK: &str = r#"
mains = { voltage = "11 kV", short_circuit_power = "60 MVA" }
transformer = [{ to = "main", voltage = "400 V", rating = "630 kVA", impedance_percent = 5 }]
bank = [{ bus = "mains", reactive_power = "1200 kvar" }]
linear = [{ bus = "mains", power = "1 MW" }]
"#;
const SCANNED: &str = "[mains]\nvoltage = '400 V'\nimpedance = 'grid/scan.csv'\n";
const LONE_DRIVE: &str = "[[drive]]\npower = '250 kW'\nreactor_percent = 3\n";

/// Of [`NETWORK`] at 400 V, from the tables in docs/sites.md: the impedance, and the voltage at no load.
fn thevenin(hertz: f64) -> (Complex, Complex) {
    let (order, base) = (hertz / 50.0, |power: f64| 400_f64.powi(2) / power);
    let coil =
        |size: f64, x_over_r: f64| Complex::new(1.0, order * x_over_r) * size / x_over_r.hypot(1.0);
    let bank = Complex::new(0.002, -1.0 / order) * base(1.2e6);
    let utility = coil(base(60e6), 10.0);
    let upstream = (utility.inv() + bank.inv() + 1.0 / base(1e6)).inv();
    (upstream + coil(0.05 * base(630e3), 6.0), upstream / utility)
}

fn scan(rows: impl IntoIterator<Item = u32>, impedance: impl Fn(f64) -> Complex) -> String {
    let row = |hertz: u32| {
        let z = impedance(hertz.into());
        format!("\n{hertz},{:.7},{:.7}", z.re, z.im)
    };
    HEADINGS.to_owned() + &String::from_iter(rows.into_iter().map(row))
}

fn whole_scan() -> String {
    scan((10..=2500).step_by(10), |it| thevenin(it).0)
}

fn desk(scan: impl AsRef<[u8]>, loads: &str) -> Desk {
    let desk = Desk::with(format!(
        "version = 1\n{SCANNED}scale = {}\n{loads}",
        thevenin(50.0).1.norm()
    ));
    desk.write("grid/scan.csv", scan);
    desk
}

fn json(desk: &Desk, command: &str) -> Value {
    desk.saf(&format!("{command} --json")).json()
}

fn assert_near(found: &Value, expected: &Value, share: f64) {
    let [found, expected] = [found, expected].map(|it| it.as_f64().unwrap());
    assert!(
        (found / expected - 1.0).abs() < share,
        "{found} for {expected}"
    );
}

#[test]
fn a_drive_behind_the_scan_has_the_distortion_that_it_has_behind_the_network() {
    let whole = Desk::with(format!("version = 1\n{DRIVE}{NETWORK}")).results("a.toml");
    let scanned = desk(whole_scan(), LONE_DRIVE).results("a.toml");
    for key in ["voltage_thd_percent", "load_thd_percent"] {
        let [found, expected] =
            [&scanned, &whole].map(|it| &it["without_filter"]["steady"][key][0]);
        assert_near(found, expected, 0.002);
    }
    let [found, expected] = [&scanned, &whole].map(|it| &it["site"]["resonances"][0]);
    assert_near(&found["order"], &expected["order"], 0.003);
    assert!(scanned["site"]["scan"]["positive"]["misfit_percent"].as_f64() < Some(0.5));
}

#[test]
fn a_neutral_current_meets_the_zero_sequence() {
    let zero = |hertz: f64| {
        (Complex::new(0.03, TAU * hertz * 2e-4).inv()
            + Complex::new(0.2, -1e3 / (TAU * hertz)).inv())
        .inv()
    };
    let rows = whole_scan()
        .lines()
        .skip(1)
        .map(|row| {
            let z = zero(row.split(',').next().unwrap().parse().unwrap());
            format!("\n{row},{},{}", z.re, z.im)
        })
        .collect::<String>();
    let load = "[load]\nspectrum = '1 100; 3 20; 5 10; z7 5'\n";
    let found = desk(
        format!("{HEADINGS},zero_resistance_ohm,zero_reactance_ohm{rows}"),
        load,
    )
    .results("a.toml");
    let harmonics = &found["without_filter"]["steady"]["harmonics"];
    for (order, volts) in [
        (3, 20.0 * zero(150.0)),
        (5, 10.0 * thevenin(250.0).0),
        (7, 5.0 * zero(350.0)),
    ] {
        assert_near(
            &harmonics[order - 1]["voltage"][1],
            &volts.norm().into(),
            0.005,
        );
    }
    let without = desk(whole_scan(), load).saf("simulate a.toml").stdout;
    assert!(without.contains("has no zero sequence"), "{without}");
}

#[test]
fn size_tune_and_build_take_the_scan_as_they_take_the_network() {
    let (whole, scanned) = (
        Desk::with(format!("version = 1\n{DRIVE}{NETWORK}")),
        desk(whole_scan(), LONE_DRIVE),
    );
    let [found, expected] =
        [&scanned, &whole].map(|it| json(it, "size a.toml --out other/sized.toml"));
    assert_near(
        &found["harmonic_current_a"],
        &expected["harmonic_current_a"],
        0.01,
    );
    assert!(found["site"]["scans"][0]["positive"]["misfit_percent"].is_number());

    let filter =
        "[hardware]\ninductance = '100 µH'\n[control]\nlearn_gains = 0\nharmonics = '11,13'\n";
    whole.write("b.toml", whole.read("a.toml") + filter);
    scanned.write("b.toml", scanned.read("a.toml") + filter);
    let [found, expected] = [&scanned, &whole].map(|it| json(it, "tune b.toml"));
    assert_near(
        &found["poles"][0]["decay_rate"],
        &expected["poles"][0]["decay_rate"],
        0.02,
    );
    assert!(
        scanned
            .saf("build a.toml")
            .stderr
            .contains("follows the scan scan.csv within")
    );
    assert_eq!(scanned.saf("check fmus/a/Site.fmu --no-run").status, 0);
    scanned.saf("simulate a.toml --report a.html");
    assert!(scanned.read("a.html").contains("passive fit"));
    assert_eq!(scanned.saf("simulate a.toml --csv grid/scan.csv").status, 2);

    // The sized scenario holds the fit, and needs the file no more.
    std::fs::remove_file(scanned.path("grid/scan.csv")).unwrap();
    let run = scanned.saf("simulate other/sized.toml");
    assert!(
        run.status == 0 && run.stdout.contains("parallel resonance"),
        "{run:?}"
    );
}

#[test]
fn a_scan_that_a_spreadsheet_saved_reads_as_the_clean_one() {
    let fit = |scan: Vec<u8>| json(&desk(scan, LONE_DRIVE), "tune a.toml")["scan"].take();
    let (clean, expected) = (whole_scan(), fit(whole_scan().into()));
    let german = clean
        .replace(',', ";")
        .replace('.', ",")
        .replace('\n', ";;\r\n");
    let mut reversed = Vec::from_iter(clean.lines().skip(1));
    reversed.reverse();
    let utf_16 = format!("\u{feff}{}", clean.replace(',', "\t"));
    for saved in [
        format!("\u{feff}Bus 4;;\r\n\r\n{german}").into(),
        format!(
            "\"Frequency (Hz)\",\"R1 (Ω)\",\"X1 in Ohm\"\n{}\n,,\n",
            reversed.join("\n")
        )
        .into(),
        utf_16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        assert_eq!(fit(saved), expected);
    }
}

#[test]
fn a_scan_that_cannot_serve_gets_a_message() {
    let (all, good) = (|| (10..=2500).step_by(10), |hertz| thevenin(hertz).0);
    let jumping = |hertz: f64| good(hertz) * if hertz > 900.0 { 0.3 } else { 1.0 };
    for (scan, words) in [
        (
            scan(all(), |it| -good(it)),
            "not physical: its resistance at 10 Hz",
        ),
        (
            scan((50..=2500).step_by(10), |it| good(it).conj()),
            "not physical: its reactance at 50 Hz",
        ),
        (
            scan(all(), jumping),
            "not physical: the nearest passive network",
        ),
        (
            scan((10..=600).step_by(10), good),
            "too short: it runs from 10 to 600 Hz",
        ),
        (scan(1..=50, |it| good(50.0 * it)), "too short"),
        (
            scan((500..=2500).step_by(10), good),
            "too short: it runs from 500",
        ),
        (
            scan((50..=2500).step_by(200), good),
            "too coarse: it has no row between 50 and 250 Hz",
        ),
        (
            whole_scan().replace("\n350,", "\n350,n/a,0\n355,"),
            "line 36: resistance_ohm is \"n/a\"",
        ),
        (
            whole_scan() + "\n350,1,1",
            "350 Hz has other values on line 36",
        ),
        (
            whole_scan().replace("reactance_ohm", "X (mOhm)"),
            "no column reactance_ohm",
        ),
        (String::new(), "no headings"),
    ] {
        let run = desk(scan, LONE_DRIVE).saf("simulate a.toml");
        assert!(
            run.status == 2 && run.stderr.contains(words),
            "{words}: {run:?}"
        );
    }
    let sharp = |hertz: f64| {
        (Complex::new(0.002, hertz * 2e-4).inv() + Complex::new(0.0, hertz * 0.0355)).inv()
    };
    let skin = |hertz: f64| Complex::new(hertz / 50.0, 3.0 * hertz / 50.0) * 0.004;
    for (scan, words) in [
        (
            scan((10..=1500).step_by(10), good),
            "above 1500 Hz, the grid is a guess",
        ),
        (
            scan((50..=2500).step_by(50), sharp),
            "too coarse for its resonance between 350 and 400 Hz",
        ),
        (scan(all(), skin), "differs from its passive fit"),
    ] {
        let run = desk(scan, LONE_DRIVE).saf("tune a.toml");
        assert!(run.stdout.contains(words), "{words}: {run:?}");
    }
}

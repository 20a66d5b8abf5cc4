//! What a run says of itself without being asked: oscillation, saturation and trips.

use std::f64::consts::{LN_2, TAU};

use serde_json::Value;

use crate::{Desk, numbers, xml_text_and_elements};

/// The 33 Ω bridge, with no expectations.
const BARE: &str = "version = 1\n";
/// The fixed gains oscillate with this; the learnt ones bear it.
const MISTUNED: &str = "control.learn_gains=0 control.inductance=3.3mH hardware.inductance=1.7mH";

fn flags(changes: &str) -> String {
    let flags = changes
        .split_whitespace()
        .map(|each| format!(" --set {each}"));
    flags.collect()
}

/// The exit status and the warnings of `scenario` with these changes.
fn run(scenario: &str, changes: &str) -> (i32, Vec<String>) {
    let run = Desk::with(scenario).saf(&format!("simulate a.toml --json{}", flags(changes)));
    let warnings = run.json()["scenarios"][0]["warnings"].take();
    (run.status, serde_json::from_value(warnings).unwrap())
}

/// The one warning that holds all `parts`.
#[track_caller]
fn expect(scenario: &str, changes: &str, status: i32, parts: &[&str]) -> String {
    let (found, warnings) = run(scenario, changes);
    let mut fitting = warnings
        .iter()
        .filter(|text| parts.iter().all(|part| text.contains(part)));
    match (fitting.next(), fitting.next()) {
        (Some(warning), None) if found == status => warning.clone(),
        _ => panic!("{changes}: status {found}, {parts:?} in {warnings:#?}"),
    }
}

fn number_after(text: &str, words: &str) -> f64 {
    let rest = text.split_once(words).unwrap().1;
    rest.split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
fn an_oscillation_fails_the_run_in_every_output() {
    let desk = Desk::with(BARE);
    let command = format!(
        "simulate a.toml --report r.html --junit j.xml{}",
        flags(MISTUNED)
    );
    let table = desk.saf(&command).expect(1).stdout;
    let json = desk.saf(&format!("{command} --json")).expect(1).json();
    let (report, _) = xml_text_and_elements(&desk.read("r.html"));
    let (junit, elements) = xml_text_and_elements(&desk.read("j.xml"));
    let warnings = json["scenarios"][0]["warnings"].to_string();
    for output in [&table, &warnings, &report, &junit] {
        for part in [
            "oscillates near 13",
            "tuned for 3.3 mH and the plant has 1.7 mH",
            "`inductance` in [control]",
            "saturates",
        ] {
            assert!(output.contains(part), "{part} in {output}");
        }
    }
    assert!(table.ends_with("a FAILED, since the filter is unstable.\n"));
    assert!(json["passed"] == false && report.contains("<h1>Failed"));
    assert_eq!(elements.iter().filter(|name| *name == "failure").count(), 1);
}

#[test]
fn an_oscillation_is_found_wherever_it_lies_and_whatever_the_checks_say() {
    for changes in [
        "hardware.inductance=1mH",
        "hardware.inductance=1.9mH hardware.switching=1 mains.mains_frequency=47.3",
        "run.wiring=plant-current-voltage",
        "run.duration=0.2",
        "load.dc_resistance=1MOhm",
        "hardware.inductance=1.4mH control.sample_rate=7kHz control.harmonics=5,7,11,13",
    ] {
        expect(
            BARE,
            &format!("{MISTUNED} {changes}"),
            1,
            &["unstable", "oscillates"],
        );
    }
    let lenient = "version = 1\n[[expect]]\nthd_percent = { max = 25 }";
    expect(lenient, MISTUNED, 1, &["oscillates"]);
    let late_event = "version = 1\n[[event]]\ntime = 0.98\nload.dc_resistance = 40";
    expect(late_event, MISTUNED, 1, &["oscillates", "to 0.98 s"]);
    let small_link = "control.capacitance=4.4mF hardware.capacitance=0.2mF";
    expect(BARE, small_link, 1, &["oscillates", "the plant has 200 µF"]);
}

/// Fixed gains feed this bank's resonance while order 19 lies just below it, up to about 49 Hz.
const RESONANT: &str = "version = 1\nmains = { mains_amplitude = 326.6, mains_frequency = 45 }\n\
    hardware = { inductance = 170e-6, resistance = 6e-3, capacitance = 5e-3, grid_inductance = 251e-6, grid_resistance = 0.013 }\n\
    control = { current_limit = 250, learn_gains = 0, harmonics = '5,7,19', mains_frequency = 47 }\n\
    linear = [{ resistance = 20 }]\nload.spectrum = '1 100; 5 20; 7 10'\n\
    [[bank]]\ncapacitance = 318e-6\nresistance = 0.01\n";

/// The start and the end of the first stretch that a warning gives after these words.
fn stretch(warning: &str, words: &str) -> [f64; 2] {
    let rest = warning.split_once(words).unwrap().1;
    ["from", " to "].map(|word| number_after(rest, word))
}

#[test]
fn an_oscillation_that_passes_with_no_event_fails_the_run_and_has_its_time() {
    let changes = "mains.frequency_slope=2 run.duration=3.6";
    let desk = Desk::with(RESONANT);
    let command = format!(
        "simulate a.toml --json --report r.html --junit j.xml --csv w.csv --csv-every 5{}",
        flags(changes)
    );
    let json = desk.saf(&command).expect(1).json();
    let warning = expect(
        RESONANT,
        changes,
        1,
        &["oscillates", "\"bank 1\" resonates"],
    );
    assert_eq!(json["scenarios"][0]["warnings"][0], warning.as_str());
    for file in ["r.html", "j.xml"] {
        let (text, _) = xml_text_and_elements(&desk.read(file));
        assert!(text.contains(warning.split('"').next().unwrap()), "{text}");
    }
    // Where the waveforms differ from the period before by 5 % of the load's 87 A rms, and the
    // allowance for ripple.
    let column = desk.columns("w.csv");
    let phases = ["a", "b", "c"].map(|phase| numbers(column(&format!("i_filter_{phase}"))));
    let time = |turns: f64| (22.5_f64.powi(2) + turns).sqrt() - 22.5;
    let row = |turns: f64| (time(turns) / 5e-5).round() as usize;
    let is_large = |&period: &f64| {
        let angles = (0..200).map(|k| period + f64::from(k) / 200.0);
        let changes =
            angles.flat_map(|it| phases.each_ref().map(|i| i[row(it)] - i[row(it - 1.0)]));
        (changes.map(|it| it * it).sum::<f64>() / 600.0).sqrt() > 7.0
    };
    let large: Vec<_> = (10..174).map(f64::from).filter(is_large).collect();
    let seen = [time(large[0]), time(large[large.len() - 1] + 1.0)];
    let reported = stretch(&warning, "It shows");
    assert!(seen[0] > 0.3 && seen[1] < 3.2, "{seen:?}");
    for (seen, reported) in seen.iter().zip(reported) {
        assert!((seen - reported).abs() < 0.05, "{seen}: {warning}");
    }
}

#[test]
fn the_advice_names_only_the_banks_that_are_to_blame_at_the_time() {
    let advice = |scenario: &str, changes: &str| expect(scenario, changes, 1, &["oscillates"]);
    let switched = format!(
        "{RESONANT}connected = 0\n[[event]]\ntime = 0.3\nbank.connected = 1\n[[event]]\ntime = 1.3\nbank.connected = 0"
    );
    let plain = advice(&switched, "run.duration=1.8");
    assert!(
        plain.contains("to 1.3 s") && plain.contains("`detuning_percent`"),
        "{plain}"
    );
    assert!(
        !plain.contains("`sensed") && !plain.contains("`chapter_design`"),
        "{plain}"
    );

    let spare = format!("{RESONANT}inductance = 3e-5\n[[bank]]\ncapacitance = 1e-4\nconnected = 0");
    let (status, warnings) = run(&spare, "run.duration=1.5 bank.1.capacitance=250uF");
    let all = warnings.join("\n");
    assert!(
        status == 1 && all.contains("The grid impedance feeds"),
        "{all}"
    );
    for unfitting in ["detun", "`sensed", "`line_inductance`", "ripple"] {
        assert!(!all.contains(unfitting), "{all}");
    }
}

#[test]
fn an_oscillation_above_order_50_is_found_where_thd_hides_it() {
    let changes = "control.sample_rate=40kHz run.step=5us run.duration=0.3 control.inductance=3.3mH hardware.inductance=1mH";
    let warning = expect(BARE, changes, 1, &["oscillates"]);
    assert!(number_after(&warning, "near") > 2500.0, "{warning}");
}

/// The rate in 1/s at which the filter current grows at `frequency` in the waveforms of a 0.6 s
/// run, in the sequence that grows faster.
fn growth_in_csv(desk: &Desk, frequency: f64) -> f64 {
    let column = desk.columns("w.csv");
    let phases = ["a", "b", "c"].map(|phase| numbers(column(&format!("i_filter_{phase}"))));
    let amplitude = |sequence: f64, first: usize| {
        let (mut re, mut im) = (0.0, 0.0);
        for (current, shift) in phases.iter().zip([0.0, 1.0 / 3.0, 2.0 / 3.0]) {
            for n in 0..10_000 {
                let change = current[first + n] - current[first + n - 2000];
                let hann = 1.0 - (TAU * n as f64 / 1e4).cos();
                let angle = TAU * (sequence * frequency * 1e-5 * n as f64 - shift);
                (re, im) = (
                    re + hann * change * angle.cos(),
                    im + hann * change * angle.sin(),
                );
            }
        }
        f64::hypot(re, im)
    };
    let rate = |sequence| (amplitude(sequence, 50_000) / amplitude(sequence, 40_000)).ln() / 0.1;
    rate(1.0).max(rate(-1.0))
}

#[test]
fn a_slow_oscillation_is_reported_with_the_rate_that_its_waveform_has() {
    for (inductance, status, words) in [("1.94mH", 1, "doubles every"), ("1.96mH", 0, "takes")] {
        let changes = format!("{MISTUNED} hardware.inductance={inductance} run.duration=0.6");
        let warning = expect(BARE, &changes, status, &["oscillation", words]);
        let desk = Desk::with(BARE);
        let results = desk.results(&format!("a.toml --csv w.csv{}", flags(&changes)));
        assert_eq!(results["steady"]["saturated_percent"], 0.0);
        let rate = growth_in_csv(&desk, number_after(&warning, "near"));
        let ratio = number_after(&warning, words) * rate.abs() / LN_2;
        assert!(
            (0.95..1.05).contains(&ratio) && (rate > 0.0) == (status == 1),
            "{rate}: {warning}"
        );
    }
}

#[test]
fn saturation_throughout_names_the_limit_and_keeps_the_exit_status() {
    for (changes, remedy) in [
        ("control.current_limit=5", "raise `current_limit`"),
        (
            "control.v_dc_min=530 control.v_dc_max=560 hardware.v_dc_start=545",
            "raise `v_dc_min`",
        ),
    ] {
        expect(
            BARE,
            changes,
            0,
            &["saturates in each of the last 10", remedy],
        );
    }
}

#[test]
fn saturation_that_no_event_causes_has_its_time() {
    // The rising frequency asks for ever more voltage across the inductor.
    let rising = "version = 1\nrun.duration = 3\ncontrol = { learn_gains = 0, mains_frequency = 50 }\n\
        mains = { mains_frequency = 45, frequency_slope = 5 }\nload.spectrum = '1 56; 5 16.8; 7 12.6'\n\
        [[event]]\ntime = 2.5\nload.scale = 0.5\n";
    let warning = expect(rising, "", 0, &["no event to cause it", "lacks voltage"]);
    let [from, to] = stretch(&warning, "saturates");
    assert!((to - 2.5).abs() < 0.03, "{warning}");
    let window = |from: f64| {
        format!("[[expect]]\nfrom = {from}\nperiods = 4\nsaturated_percent = {{ max = 100 }}\n")
    };
    let measured =
        Desk::with(format!("{rising}{}{}", window(from - 0.2), window(from))).results("a.toml");
    let percent = |place: usize| {
        measured["windows"][place]["saturated_percent"]
            .as_f64()
            .unwrap()
    };
    assert!(
        percent(0) < 5.0 && percent(1) >= 5.0,
        "{} and {}",
        percent(0),
        percent(1)
    );

    let meant = format!("{rising}[[expect]]\nfrom = 0.5\nsaturated_percent = {{ min = 0.1 }}");
    assert_eq!(run(&meant, ""), (0, vec![]));
}

#[test]
fn a_trip_is_reported_and_fails_only_if_no_event_explains_it() {
    let outage = "version = 1\n[[event]]\ntime = 0.3\nmains.scale = 0\n";
    expect(outage, "", 0, &["trips at 0.31", "still off"]);
    let restored = format!("{outage}[[event]]\ntime = 0.5\nmains.scale = 1");
    expect(&restored, "", 0, &["trips at 0.31", "runs again from 0.5"]);
    let changes = "control.inductance=3.3mH hardware.inductance=1mH hardware.switching=1 control.sample_rate=7kHz control.harmonics=5,7,11,13";
    expect(
        BARE,
        changes,
        1,
        &["unstable: it trips", "the plant has 1 mH"],
    );
    expect(
        BARE,
        changes,
        1,
        &["over 1.5 times current_limit", "again later"],
    );
}

#[test]
fn a_filter_that_never_starts_says_why() {
    for (changes, cause) in [
        ("control.enable_time=5", "`enable_time` is 5 s"),
        (
            "hardware.v_dc_start=0 hardware.precharge_resistance=1000",
            "still charging",
        ),
        ("mains.scale=0", "`mains_amplitude`"),
        ("mains.reversed=1", "periods of mains"),
    ] {
        expect(
            BARE,
            &format!("run.duration=0.3 {changes}"),
            0,
            &["never starts", cause],
        );
    }
}

#[test]
fn a_result_worse_than_with_no_filter_is_reported() {
    // Orders that are not chosen grow, and this load has no others.
    let even = "version = 1\nload.spectrum = '1 40 0; 4 4 0'\ncontrol.learn_gains = 0";
    let warning = expect(even, "", 0, &["worse than with no filter", "`harmonics`"]);
    let drawn = number_after(&warning, "draws");
    assert!((drawn - 4.0 / 2_f64.sqrt()).abs() < 0.01, "{warning}");
    assert_eq!(run(even, "control.harmonics=4"), (0, vec![]));
}

#[test]
fn a_passing_result_worse_than_with_no_filter_has_its_time() {
    let passing = "version = 1\nrun.duration = 2.5\ncontrol.learn_gains = 0\nload.spectrum = '1 40'\n\
        event = [{ time = 0.5, load.spectrum = '1 40; 4 4' }, { time = 2, load.spectrum = '1 40' }]";
    let warning = expect(passing, "", 0, &["worse than with no filter"]);
    let [from, to] = stretch(&warning, "no filter");
    assert!((0.5..0.6).contains(&from) && to == 2.0, "{warning}");
    assert!(!warning.contains("`step`"), "{warning}");
}

/// An averaged bridge behind a grid impedance.
const WEAK: &str = "version = 1\nmains.mains_amplitude = 326.6\ncontrol = { current_limit = 250, learn_gains = 0 }\n\
    hardware = { inductance = 170e-6, resistance = 6e-3, capacitance = 5e-3 }\n\
    transformer = { rating = '120kVA', impedance_percent = 6 }\n";

#[test]
fn an_order_that_was_not_chosen_and_grows_is_named_and_no_ripple_is_blamed() {
    let even = format!("{WEAK}load.spectrum = '1 100; 2 25'");
    let grown = expect(&even, "", 0, &["order 2 (100 Hz) was not chosen"]);
    assert!(
        (number_after(&grown, "against") - 25.0 / 2_f64.sqrt()).abs() < 0.05,
        "{grown}"
    );
    expect(
        &even,
        "",
        0,
        &["more distorted", "Order 2 grows most: add it"],
    );
    assert_eq!(run(&even, "control.harmonics=2"), (0, vec![]));

    let between = format!("{WEAK}load.spectrum = '1 100; +2.1 40'");
    let warning = expect(&between, "", 0, &["more distorted", "between the orders"]);
    assert!(!warning.contains("ripple"), "{warning}");
}

#[test]
fn an_overloaded_bank_that_is_detuned_is_not_told_to_be() {
    let tuned_to_5 = format!(
        "{WEAK}load.spectrum = '1 100; 5 60'\nbank = [{{ reactive_power = '40kvar', detuning_percent = 3 }}]"
    );
    let parts = ["is overloaded", "change its `detuning_percent`"];
    expect(&tuned_to_5, "control.enabled=0", 0, &parts);
}

#[test]
fn tune_names_the_loads_that_it_leaves_out() {
    let loads = "drive = [{ power = '50kW', reactor_percent = 3 }, { name = 'bare', power = '20kW', reactor_percent = 0 }]\n\
        single_phase = [{ name = 'office', phase = 'a', power = '5kW' }]";
    let warnings = |site: &str| {
        let desk = Desk::with(format!("{site}{loads}"));
        desk.saf("tune a.toml --json").json()["warnings"][0].clone()
    };
    let warning = warnings(WEAK);
    let names = "leave out \"bare\", \"office\", since";
    assert!(warning.as_str().unwrap().contains(names), "{warning}");
    assert!(warnings("version = 1\n").is_null());
}

#[test]
fn tune_warns_of_a_growth_above_one_and_a_half() {
    let desk = Desk::with(WEAK);
    let tuning = desk.saf("tune a.toml --json").expect(0).json();
    let [factor, hertz] =
        ["factor", "frequency_hz"].map(|it| tuning["largest_growth"][it].as_f64().unwrap());
    let warning = tuning["warnings"][0].as_str().unwrap();
    assert!(
        factor > 1.5 && warning.contains(&format!("{factor:.2} times")),
        "{warning}"
    );
    assert_eq!(number_after(warning, "near"), hertz.abs().round());
    assert!(desk.saf("tune a.toml").stdout.contains(warning));
    assert_eq!(
        desk.saf("tune --json").json()["warnings"],
        serde_json::json!([])
    );
}

#[test]
fn a_load_that_changes_by_itself_and_a_real_sensor_s_noise_are_no_oscillation() {
    let beat = "version = 1\nrun.duration = 3\nload.spectrum = '1 40; 5 5; 7.5 3; 7.52 3'";
    // After the sag, the drive draws nothing until its capacitor has run down.
    let waking = format!(
        "{WEAK}run.duration = 3\ndrive = [{{ dc_resistance = 6, dc_capacitance = 2, line_inductance = 2.5e-4 }}]\n\
        bank = [{{ reactive_power = '20kvar', detuning_percent = 7 }}]\nevent = [{{ time = 0.5, mains.scale = 0.93 }}]"
    );
    let typical =
        format!("{WEAK}run.duration = 10\ndrive = [{{ power = '100kW', reactor_percent = 5 }}]");
    for (scenario, changes) in [
        (beat, ""),
        (beat, "hardware.grid_inductance=1mH"),
        (&waking, ""),
        (&waking, "bank.connected=0"),
        (
            &typical,
            "hardware.imperfections=typical mains.mains_frequency=60",
        ),
    ] {
        assert_eq!(run(scenario, changes), (0, vec![]), "{scenario} {changes}");
    }
}

#[test]
fn ripple_aliases_and_transients_are_no_cause_for_a_warning() {
    let switched = "hardware.switching=1 mains.mains_frequency=47.3";
    for changes in [
        "control.enabled=0".to_owned(),
        "control.inductance=3.3mH hardware.inductance=2.05mH".to_owned(),
        format!("{switched} load.dc_resistance=3300 hardware.dead_time=3us"),
        format!("{switched} control.sample_rate=3kHz"),
        format!("{switched} control.sample_rate=19kHz run.step=50us"),
        format!("{switched} mains.frequency_slope=3"),
        "control.sample_rate=7kHz run.step=20us run.duration=0.234 run.wiring=plant-current-voltage mains.mains_frequency=60 mains.frequency_slope=1 load.dc_resistance=600".to_owned(),
        "hardware.capacitance=0.2 hardware.v_dc_start=720 run.duration=0.3".to_owned(),
        "load.dc_inductance=5 run.duration=0.3".to_owned(),
    ] {
        assert_eq!(run(BARE, &changes), (0, vec![]), "{changes}");
    }
    // The load's capacitor runs down, and its harmonics grow with each period.
    let waking = "version = 1\nrun.duration = 0.464\nhardware.grid_inductance = 1e-3\n\
        load = { dc_resistance = 1000, dc_capacitance = 0.05, line_inductance = 3e-3 }\n\
        [[event]]\ntime = 0.316\nload.dc_resistance = 50";
    assert_eq!(run(waking, ""), (0, vec![]));
    for event in [
        "load.dc_resistance = 22",
        "mains.scale = 0.6",
        "mains.phase_deg = 30",
    ] {
        for time in [0.25, 0.3, 0.35, 0.39, 0.44, 0.49] {
            let scenario =
                format!("version = 1\nrun.duration = 0.5\n[[event]]\ntime = {time}\n{event}");
            assert_eq!(run(&scenario, ""), (0, vec![]), "{event} at {time} s");
        }
    }
}

#[test]
fn of_the_built_in_scenarios_only_the_outage_has_warnings() {
    let all = Desk::new().saf("simulate --json").expect(0).json();
    let is_warned = |each: &&Value| each["warnings"] != serde_json::json!([]);
    let warned = all["scenarios"]
        .as_array()
        .unwrap()
        .iter()
        .filter(is_warned);
    assert_eq!(
        warned.map(|each| &each["name"]).collect::<Vec<_>>(),
        ["outage"]
    );
}

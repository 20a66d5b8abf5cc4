//! A network that cannot exist is refused with the line, the cause and the remedy.

use crate::networks::{CABLE, GENERATOR, network};

const SECOND: &str = "[[transformer]]\nto = 'main'\nrating = 1e6\nimpedance_percent = 6\n";

/// The line that holds `marked` is the one to be named.
#[track_caller]
fn assert_refused(top: &str, tables: &[&str], marked: &str, words: &[&str]) {
    let desk = network(top, tables);
    let text = desk.read("a.toml");
    let line = 1 + text[..text.rfind(marked).unwrap()].matches('\n').count();
    let place = format!("a.toml, line {line}:");
    desk.saf("simulate a.toml")
        .expect_refusal(&[&[&*place], words].concat());
}

#[test]
fn a_misspelt_bus() {
    let nearest = ["did you mean \"main\"?"];
    assert_refused(
        "",
        &["[[motor]]\npower = 1e4\nbus = 'mian'\n"],
        "mian",
        &nearest,
    );
    assert_refused("pcc = 'mian'", &[], "mian", &nearest);
    assert_refused("", &[GENERATOR, "bus = 'mian'\n"], "mian", &nearest);
    assert_refused(
        "",
        &[&CABLE.replace("main", "mian")],
        "mian",
        &["nothing feeds", nearest[0]],
    );
}

#[test]
fn a_bus_that_nothing_feeds() {
    let load = "[[linear]]\nbus = 'far'\npower = 1e4\n";
    assert_refused(
        "",
        &[CABLE, "connected = 0\n", load],
        "connected",
        &["nothing feeds the bus \"far\"", "`connected = 1`"],
    );
    let desk = network("", &[]);
    (desk.saf("simulate a.toml --set mains.connected=0"))
        .expect_refusal(&["the mains are open", "[[generator]]"]);
}

#[test]
fn a_loop_of_unlike_phase_shifts() {
    let (unlike, remedy) = (
        "voltage = 400\nvector_group = 'Dyn5'\n",
        ["differ by 180°", "same clock number"],
    );
    assert_refused("", &[SECOND, unlike], "Dyn5", &remedy);
    let event = "connected = 0\n[[event]]\ntime = 0.1\ntransformer.2.connected = 1\n";
    assert_refused("", &[SECOND, unlike, event], "time", &remedy);
    let other = SECOND.replace("main", "far");
    assert_refused(
        "",
        &[&other, "voltage = 400\nvector_group = 'Dd0'\n", CABLE],
        "[[cable]]",
        &["differ by 30°"],
    );
    // A changeover never closes it.
    let changeover = format!("{event}transformer.t1.connected = 0\n");
    network("", &[SECOND, unlike, &changeover])
        .saf("tune a.toml")
        .expect(0);
}

#[test]
fn a_voltage_that_does_not_match() {
    let words = [
        "690 V, which does not match the 400 V of the bus",
        "[[transformer]]",
    ];
    assert_refused(
        "",
        &[SECOND, "voltage = 690\nvector_group = 'Dyn11'\n"],
        "690",
        &words,
    );
    assert_refused(
        "",
        &[&SECOND.replace("main", "far"), "voltage = 690\n", CABLE],
        "690",
        &words,
    );
    assert_refused("", &[&GENERATOR.replace("400", "690")], "690", &words);
    assert_refused(
        "",
        &["[[motor]]\npower = 1e4\nvoltage = 690\n"],
        "690",
        &words,
    );
}

#[test]
fn other_slips() {
    let delta = SECOND.replace("main", "far") + "voltage = 400\nvector_group = 'Dd0'\n";
    let single = "[[single_phase]]\nphase = 'a'\npower = 1e3\n";
    for (tables, marked, words) in [
        (
            &[SECOND, "voltage = 400\nvector_group = 'Dyn0'\n"][..],
            "Dyn0",
            "an odd clock number",
        ),
        (&[SECOND], "to =", "needs its secondary's `voltage`"),
        (
            &[&delta, single, "bus = 'far'\n"],
            "bus =",
            "needs a neutral",
        ),
        (&[&delta, single], "[[single", "needs a `bus`"),
        (
            &["[[cable]]\nfrom = 'main'\nto = 'far'\n"],
            "[[cable]]",
            "needs its `length`",
        ),
        (
            &["[[generator]]\nrating = 1e5\n"],
            "rating",
            "needs `subtransient_percent`",
        ),
        (
            &["[[trap]]\nreactive_power = 1e5\n"],
            "reactive_power",
            "needs `tuned_order`",
        ),
        (
            &["[[thyristor]]\nfiring_angle_deg = 3\n"],
            "[[thyristor]]",
            "give `dc_current`",
        ),
        (
            &["[[harmonic_load]]\npower = 1e4\n"],
            "[[harmonic",
            "needs a `spectrum`",
        ),
        (
            &["[[drive]]\npower = 1e4\npulses = 9\n"],
            "pulses",
            "a multiple of 6",
        ),
        (
            &["[[drive]]\nhp = 10\npower = 1e4\n"],
            "power",
            "`hp` already sets `power`",
        ),
        (
            &["[[bank]]\nreactive_power = 1e4\nsteps = 2\nsteps_on = 3\n"],
            "steps_on",
            "cannot exceed",
        ),
        (
            &["[[filter]]\nbus = 'main'\n"],
            "bus =",
            "has a filter already",
        ),
        (
            &["[[event]]\ntime = 0.1\ntransformer.rating = 1e5\n"],
            "rating",
            "can only switch",
        ),
    ] {
        assert_refused("", tables, marked, &[words]);
    }
}

//! Seeded low-voltage sites as they are built.

use std::fmt::Write;

/// Numbers from 0 to 1, by SplitMix64.
pub fn uniform(seed: u64) -> impl FnMut() -> f64 {
    let mut state = seed.wrapping_mul(7919);
    move || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ (mixed >> 31)) as f64 / u64::MAX as f64
    }
}

/// The nameplates of a site, as a scenario. With `has_bare_drive`, its first has neither reactor nor choke.
pub fn nameplates(seed: u64, has_bare_drive: bool) -> String {
    let mut draw = uniform(seed);
    let mut between = |low: f64, high: f64| low + (high - low) * draw();
    let volts = [400.0, 480.0, 690.0][between(0.0, 3.0) as usize];
    let frequency = [50, 60][between(0.0, 2.0) as usize];
    let rating = 100e3 * 25_f64.powf(between(0.0, 1.0));
    let background = between(1.0, 3.0);
    let distortion = [(5, 0.85), (7, 0.48), (11, 0.18), (13, 0.12)]
        .map(|(order, share)| format!("{order} {} {}", share * background, between(0.0, 360.0)));
    let mut site = format!(
        "version = 1
        mains = {{ mains_amplitude = {}, mains_frequency = {frequency}, distortion = '{}' }}
        transformer = {{ rating = {rating}, impedance_percent = {} }}\n",
        volts * (2.0_f64 / 3.0).sqrt(),
        distortion.join("; "),
        between(4.0, 6.5)
    );
    let mut add = |table: &str, keys: String| writeln!(site, "[[{table}]]\n{keys}").unwrap();

    let (drives, of_drives) = (between(1.0, 7.0) as usize, between(0.1, 0.45) * rating);
    for number in 0..drives {
        let power = between(0.5, 1.5) * of_drives / drives as f64;
        let smoothing = match between(0.0, 1.0) < 0.6 {
            true => format!("reactor_percent = {}", between(2.0, 5.0)),
            false => format!("choke_percent = {}", between(3.0, 6.0)),
        };
        let smoothing = smoothing.repeat((number > 0 || !has_bare_drive).into());
        add("drive", format!("power = {power}\n{smoothing}"));
    }
    let (power, factor) = (between(0.1, 0.45) * rating, between(0.8, 0.95));
    add(
        "linear",
        format!("power = {power}\npower_factor = {factor}"),
    );
    if between(0.0, 1.0) < 0.3 && volts < 500.0 {
        for phase in ["a", "b", "c"] {
            let power = between(0.005, 0.025) * rating;
            add(
                "single_phase",
                format!("phase = '{phase}'\npower = {power}"),
            );
        }
    }
    // No bank, a plain one, a detuned one, or three detuned steps.
    let (steps, detuning) = [(0, 0), (1, 0), (1, 7), (3, 7)][between(0.0, 4.0) as usize];
    let reactive = between(0.05, 0.2) * rating / f64::from(steps.max(1));
    for _ in 0..steps {
        add(
            "bank",
            format!("reactive_power = {reactive}\ndetuning_percent = {detuning}"),
        );
    }
    site
}

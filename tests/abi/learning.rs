//! The default controller on sites that it knows nothing of. `--nocapture` prints
//! the figures of docs/learning.md.

use std::f64::consts::TAU;

use rayon::prelude::*;

use crate::bank_sites::{BankSite, STEP, distortion_over, run};
use crate::signals::{MAINS_PERIOD, phasor};
use crate::site::{record, rms, site};
use crate::support::Instance;
use crate::support::sites::uniform;

const FIXED_GAINS: (&str, f64) = ("learn_gains", 0.0);
const FILTER_CURRENTS: [&str; 3] = ["i_filter_a", "i_filter_b", "i_filter_c"];

fn peak(columns: &[Vec<f64>]) -> f64 {
    columns
        .iter()
        .flatten()
        .fold(0.0, |peak, it| it.abs().max(peak))
}

#[track_caller]
fn assert_no_trip(site: &Instance) {
    let log = site.log();
    assert!(!log.contains("gates are off"), "{log}");
}

#[test]
fn the_sixteen_bank_sites_are_clean_within_two_seconds() {
    BankSite::sixteen().par_iter().for_each(|bank| {
        let mut site = bank.start(&[], true);
        run(&mut site, 1.8);
        let distortion = distortion_over(&mut site, 0.2);
        println!("{distortion:.2} % for {bank:?}");
        assert!(distortion < 0.5, "{distortion} % for {bank:?}");
        assert_no_trip(&site);
    });
}

#[test]
fn fixed_gains_make_a_bank_site_worse_than_no_filter() {
    let bank = BankSite::reference(20.0, 7.0, false);
    let mut site = bank.start(&[FIXED_GAINS], true);
    run(&mut site, 0.8);
    // ngspice gives 12.7 % with no filter.
    assert!((bank.unfiltered_distortion() - 12.7).abs() < 0.1);
    assert!(distortion_over(&mut site, 0.2) > 18.0);
}

#[test]
fn a_bank_may_be_switched_in_and_out() {
    let banks = BankSite::sixteen().into_par_iter().enumerate();
    banks.for_each(|(index, bank)| {
        let mut site = bank.start(&[], false);
        // The instants cover the sixth of a period in which the drive's current repeats.
        run(&mut site, 0.6 + index as f64 * 2e-4);
        for is_in in [true, false] {
            site.set_text("elements", &bank.elements(is_in, 1.0));
            let current = peak(&record(&mut site, STEP, 0.9, &FILTER_CURRENTS));
            let distortion = distortion_over(&mut site, 0.1);
            println!("in: {is_in}, {current:.0} A, {distortion:.2} % for {bank:?}");
            assert!(
                current < 275.0 && distortion < 2.0,
                "{current} A, {distortion} % for {bank:?}"
            );
        }
        assert_no_trip(&site);
    });
}

fn assert_seeded_sites_are_cleaned(count: u64) {
    let study = |seed| {
        let bank = BankSite::seeded(seed);
        let mut site = bank.start(&[], true);
        run(&mut site, 1.8);
        let (with, without) = (
            distortion_over(&mut site, 0.2),
            bank.unfiltered_distortion(),
        );
        assert!(
            with < 0.5 * without,
            "{with} % against {without} % for {bank:?}"
        );
        let has_dropped = site.log().contains("dropped");
        (with, without, has_dropped, bank)
    };
    let mut results: Vec<_> = (0..count).into_par_iter().map(study).collect();
    results.sort_by(|a, b| a.0.total_cmp(&b.0));
    let clean = results.iter().filter(|it| it.0 < 3.0).count();
    let dropping = results.iter().filter(|it| it.2).count();
    let closest = results.iter().map(|it| it.0 / it.1).fold(0.0, f64::max);
    let (median, worst) = (results[results.len() / 2].0, results[results.len() - 1]);
    println!("{clean} of {count} under 3 %; median {median:.2} %; {dropping} dropped an order");
    println!("at most {closest:.2} of the distortion is left; the worst is {worst:?}");
    assert_eq!(clean, results.len());
}

#[test]
fn seeded_sites_are_cleaned() {
    assert_seeded_sites_are_cleaned(12);
}

#[test]
#[ignore = "takes minutes"]
fn five_hundred_seeded_sites_are_cleaned() {
    assert_seeded_sites_are_cleaned(500);
}

/// Runs a site whose sensors have noise of 1 % of the rating, and whose drive steps between 20 and
/// 100 % of its power about once a second.
fn assert_gains_stay_sound(bank: BankSite, duration: f64) {
    let (mut site, mut draw) = (bank.start(&[("sensor_noise", 2.5)], true), uniform(1));
    run(&mut site, 1.0);
    let (mut at_step, mut later) = (0_f64, 0_f64);
    while site.time < duration {
        site.set_text("elements", &bank.elements(true, 0.2 + 0.8 * draw()));
        at_step = at_step.max(distortion_over(&mut site, 0.2));
        for _ in 0..(16.0 * draw()) as usize {
            later = later.max(distortion_over(&mut site, 0.1));
        }
    }
    println!("{at_step:.2} % at a step and {later:.2} % later for {bank:?}");
    assert!(
        at_step < 4.0 && later < 3.0,
        "{at_step} % and {later} % for {bank:?}"
    );
    assert_eq!(site.log(), "", "{bank:?}");
}

#[test]
fn noise_and_a_restless_load_leave_the_gains_sound_for_a_minute() {
    let banks = [false, true].map(|is_sensed| BankSite::reference(20.0, 7.0, is_sensed));
    (banks.into_par_iter()).for_each(|bank| assert_gains_stay_sound(bank, 60.0));
}

/// The filter's defaults with a load of fixed tones, on stiff mains unless `parameters` give a grid.
fn with_tones(spectrum: &str, parameters: &[(&str, f64)]) -> Instance {
    let mut site = site(&[parameters], "");
    site.set_text("spectrum", spectrum);
    site.initialize();
    site
}

#[test]
fn what_was_not_chosen_grows_by_a_quarter_at_most() {
    let growth = |order: f64, parameters: &[(&str, f64)]| {
        let spectrum = format!("1 40 0; 5 8 180; 7 4 0; {order:+} 0.6 0");
        let mut site = with_tones(&spectrum, parameters);
        run(&mut site, 0.5);
        let columns = record(&mut site, STEP, 0.1, &["i_mains_a", "i_load_a"]);
        let [mains, load] = [0, 1].map(|it| phasor(&columns[it], 5.0 * order.abs()).norm());
        mains / load
    };
    let orders = [
        -4.0, -2.0, -0.4, 0.4, 0.6, 1.4, 1.6, 2.0, 2.4, 4.0, 6.2, 24.0, 50.0,
    ];
    let growths = orders.map(|order| growth(order, &[]));
    println!("{orders:?} grow by {growths:.2?}");
    assert!(growths.iter().all(|&it| it < 1.25), "{growths:?}");
    // Between two resonators it is 1/(1 − σ·T/4), with σ = 0.088·ω.
    assert!((growths[9] - 1.0 / (1.0 - 0.088 * TAU / 4.0)).abs() < 0.015);
    assert!(growth(4.0, &[FIXED_GAINS]) > 1.8);
}

/// In seconds, until the mains current's distance from its final waveform stays under a tenth of
/// its largest. The distance is an rms over a sixth of a period.
fn settling_time(parameters: &[(&str, f64)], ohms: [f64; 2]) -> f64 {
    let bridge = |ohms| format!("drive dc_resistance={ohms}");
    let mut site = site(&[parameters], &bridge(ohms[0]));
    site.initialize();
    run(&mut site, 0.5);
    site.set_text("elements", &bridge(ohms[1]));
    let columns = record(
        &mut site,
        STEP,
        0.4,
        &["i_mains_a", "i_mains_b", "i_mains_c"],
    );
    let (count, period) = (columns[0].len(), (MAINS_PERIOD / STEP).round() as usize);
    let distance = |k: usize| {
        let each = columns
            .iter()
            .map(|it| it[k] - it[count - period + k % period]);
        rms(&each.collect::<Vec<_>>())
    };
    let distances: Vec<_> = (0..4 * period).map(distance).collect();
    let smoothed: Vec<_> = distances.windows(period / 6).map(rms).collect();
    let largest = smoothed.iter().copied().fold(0.0, f64::max);
    let last = smoothed.iter().rposition(|&it| it > 0.1 * largest).unwrap();
    (last + period / 6) as f64 * STEP
}

#[test]
fn a_load_step_is_over_within_a_period() {
    for ohms in [[66.0, 33.0], [33.0, 66.0]] {
        let [learnt, fixed] = [&[][..], &[FIXED_GAINS]].map(|it| settling_time(it, ohms));
        println!("{learnt:.4} s, and {fixed:.4} s with fixed gains");
        assert!(learnt < 0.015 && fixed > 0.02, "{learnt} s and {fixed} s");
    }
}

/// A load that needs a quarter of the filter's 40 A, behind `inductance` with an X/R of 6.
fn quarter_loaded(inductance: f64, sensor_noise: f64) -> Instance {
    let parameters = [
        ("current_limit", 40.0),
        ("sensor_noise", sensor_noise),
        ("grid_inductance", inductance),
        ("grid_resistance", inductance * TAU / MAINS_PERIOD / 6.0),
    ];
    let spectrum = "1 20 -25; 5 6.5 40; 7 1 10; 11 1.7 -120; 13 0.3 0; 17 0.9 70";
    let mut site = with_tones(spectrum, &parameters);
    run(&mut site, 0.6);
    site
}

/// Runs on, and returns the largest share of that load's fifth or eleventh that is left in any
/// period, from the `first` on for half a second.
fn left_from_period(first: u32, site: &mut Instance) -> f64 {
    run(site, f64::from(first - 1) * MAINS_PERIOD);
    let scale = site.get("scale");
    let of_period = |_| {
        let mains = record(site, STEP, MAINS_PERIOD, &["i_mains_a"]).remove(0);
        (phasor(&mains, 5.0).norm() / 6.5).max(phasor(&mains, 11.0).norm() / 1.7) / scale
    };
    (0..25).map(of_period).fold(0.0, f64::max)
}

fn assert_overloads_leave(most: f64, first_period: u32, inductance: f64, scales: &[f64]) {
    for &scale in scales {
        for duration in [0.013, 0.1, 0.5, 3.0] {
            let mut site = quarter_loaded(inductance, 0.0);
            site.set("scale", scale);
            run(&mut site, duration);
            site.set("scale", 1.0);
            let left = left_from_period(first_period, &mut site);
            let case = format!("{scale} times the load for {duration} s behind {inductance} H");
            println!("{left:.3} after {case}");
            assert!(left < most, "{left} after {case}");
            assert_eq!(site.log(), "", "{case}");
        }
    }
}

#[test]
fn an_overload_on_stiff_mains_is_over_within_three_periods() {
    assert_overloads_leave(0.02, 4, 0.0, &[2.0, 5.0, 9.0, 30.0]);
}

#[test]
fn an_absurd_overload_or_a_grid_takes_a_few_periods_more() {
    assert_overloads_leave(0.1, 5, 0.0, &[100.0]);
    assert_overloads_leave(0.1, 8, 0.0, &[1000.0]);
    assert_overloads_leave(0.1, 8, 0.1e-3, &[2.0, 5.0, 9.0]);
    assert_overloads_leave(0.1, 8, 2e-3, &[2.0, 5.0]);
}

/// The load's own change drops a voltage across the grid, as if a bank resonated with it.
#[test]
fn a_load_that_ramps_is_not_taken_for_a_bank() {
    for inductance in [0.1e-3, 0.5e-3, 2e-3, 4e-3] {
        for milliseconds in [100, 200, 300, 600, 2000] {
            let mut site = quarter_loaded(inductance, 0.06);
            for k in 1..=milliseconds {
                site.set("scale", 1.0 + f64::from(k) / f64::from(milliseconds));
                run(&mut site, 1e-3);
            }
            let left = left_from_period(12, &mut site);
            assert!(
                left < 0.03,
                "{left} after {milliseconds} ms behind {inductance} H"
            );
            assert_eq!(site.log(), "");
        }
    }
}

#[test]
fn an_oscillation_that_learning_cannot_stop_is_dropped_and_tried_again() {
    // At eight times the design's own rate, the resonators undamp the bank between their orders.
    let bank = BankSite::reference(20.0, 7.0, false);
    let mut site = bank.start(&[("decay_rate", 220.0)], true);
    let columns = record(
        &mut site,
        STEP,
        5.0,
        &["dropped_orders", "dropped_frequency"],
    );
    let first = columns[0].iter().position(|&it| it > 0.0).unwrap();
    let (log, frequency) = (site.log(), columns[1][first]);
    println!("{log}");
    assert!(
        log.contains(&format!("an oscillation at {frequency:.0} Hz")),
        "{log}"
    );
    assert!(columns[0][first..].contains(&0.0));
    assert_eq!(
        site.get("dropped_orders") + site.get("dropped_frequency"),
        0.0
    );
    let distortion = distortion_over(&mut site, 0.2);
    assert!(distortion < 1.0, "{distortion}");
}

#[test]
fn distorted_mains_and_an_overload_are_no_oscillation() {
    let bank = BankSite::reference(20.0, 7.0, false);
    let mut site = bank.start(&[("current_limit", 60.0)], true);
    let inputs = site.fmu.references(&["v_mains_*"]);
    while site.time < 2.0 {
        let phase = |k: f64| TAU * (site.time / MAINS_PERIOD - k / 3.0);
        let tones = [(1.0, 326.6), (2.0, 3.0), (5.0, 13.0), (7.0, 7.0)];
        let voltage = |k| {
            tones
                .iter()
                .map(|(h, volts)| volts * (h * phase(k)).cos())
                .sum()
        };
        site.set_reals(&inputs, &[0.0, 1.0, 2.0].map(voltage));
        site.step(STEP);
    }
    assert!(site.get("saturation") > 0.0);
    assert_eq!(site.log(), "");
}

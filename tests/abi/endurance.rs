//! Sized filters with typical parts stay steady on realistic sites, for as long as they run.

use rayon::prelude::*;

use crate::realistic_sites::{Run, WINDOW};
use crate::support::sites::nameplates;

/// In seconds, after the start or a change.
const SETTLING: f64 = 2.0;
/// In points of distortion, above the run's median.
const LARGEST_RISE: f64 = 0.5;

/// Runs on, and returns how far the worst window after the settling is above the median.
fn rise(run: &mut Run, duration: f64) -> f64 {
    let mut windows = run
        .distortions(duration)
        .split_off((SETTLING / WINDOW).round() as usize);
    windows.sort_by(f64::total_cmp);
    windows[windows.len() - 1] - windows[windows.len() / 2]
}

/// Returns the logs that are not empty.
fn assert_steady(
    seeds: impl IntoParallelIterator<Item = u64>,
    study: impl Fn(&str) -> (f64, Run) + Sync,
) -> Vec<String> {
    let study = |seed| {
        let (rise, run) = study(&nameplates(seed, false));
        (rise, seed, run.site.log())
    };
    let mut results: Vec<_> = seeds.into_par_iter().map(study).collect();
    results.sort_by(|a, b| b.0.total_cmp(&a.0));
    let logging: Vec<_> = results.iter().filter(|it| !it.2.is_empty()).collect();
    println!(
        "the largest rises: {:.3?}; with a warning: {logging:.3?}",
        &results[..3]
    );
    assert!(results[0].0 < LARGEST_RISE);
    logging.into_iter().map(|it| it.2.clone()).collect()
}

fn assert_steady_for(
    duration: f64,
    seeds: impl IntoParallelIterator<Item = u64>,
    changes: &[(&str, f64)],
) {
    let logs = assert_steady(seeds, |site| {
        let mut run = Run::start(site, changes);
        (rise(&mut run, duration), run)
    });
    assert!(logs.is_empty());
}

#[test]
fn realistic_sites_stay_steady() {
    assert_steady_for(12.0, 0..24, &[]);
}

/// Beside these sites' resonances, an order that is not yet learnt grows slowly out of the noise.
#[test]
fn slow_growth_is_learnt_from_while_it_is_small() {
    assert_steady_for(12.0, [26, 27, 29, 42, 84, 125], &[]);
}

#[test]
#[ignore = "takes minutes"]
fn two_hundred_sites_stay_steady_for_a_minute() {
    assert_steady_for(60.0, 0..200, &[]);
}

#[test]
#[ignore = "takes minutes"]
fn five_sites_stay_steady_for_ten_minutes() {
    assert_steady_for(600.0, 200..205, &[]);
}

#[test]
#[ignore = "takes a minute"]
fn five_sites_stay_steady_with_a_switched_bridge() {
    assert_steady_for(60.0, 205..210, &[("switching", 1.0)]);
}

/// Opens all banks and closes them one by one. Then the frequency drifts down by 2.5 Hz.
/// Returns the logs that are not empty.
fn assert_steady_after_changes(seeds: impl IntoParallelIterator<Item = u64>) -> Vec<String> {
    assert_steady(seeds, |site| {
        let mut run = Run::start(site, &[]);
        let (banks, mut worst) = (site.matches("[bank]").count(), rise(&mut run, 4.0));
        for closed in (0..=banks).filter(|_| banks > 0) {
            run.close_banks(closed);
            worst = worst.max(rise(&mut run, 6.0));
        }
        run.mains.set("frequency_slope", -2.5 / 4.8);
        run.distortions(4.8);
        run.mains.set("frequency_slope", 0.0);
        run.mains
            .set("mains_frequency", run.site.get("mains_frequency") - 2.5);
        (worst.max(rise(&mut run, 6.0)), run)
    })
}

/// On site 137, the drift makes two low orders look like a sensed bank.
#[test]
fn the_sites_are_steady_again_after_switched_banks_and_a_drift() {
    let logs = assert_steady_after_changes((0..8).into_par_iter().chain([137]));
    assert!(logs.is_empty());
}

#[test]
#[ignore = "takes minutes"]
fn two_hundred_sites_are_steady_again_after_switched_banks_and_a_drift() {
    let logs = assert_steady_after_changes(0..200);
    assert!(logs.iter().all(|log| log.lines().count() == 1));
    // The inrush of an empty bank trips some filters once, and one drops an order as its banks open.
    let count = |words| logs.iter().filter(|log| log.contains(words)).count();
    let (trips, drops) = (count("current is over"), count("is dropped"));
    assert!(trips <= 5 && drops <= 1 && trips + drops == logs.len());
}

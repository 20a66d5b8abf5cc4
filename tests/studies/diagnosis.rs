//! Made-up currents, for the short bursts that no sound controller gives.

use std::f64::consts::TAU;

use saf_study::scenario::metering::Sample;
use saf_study::scenario::{Document, Scenario};
use saf_study::study::diagnosis::Monitor;
use saf_study::study::warning::Warning;

use crate::catalog;

/// The warnings for a load of 100 A peak, and a filter current with a tone at 320 Hz whose
/// amplitude is `envelope` of the time. Also the share of the points that were read whole.
fn watch(events: &str, envelope: impl Fn(f64) -> f64) -> (Vec<Warning>, f64) {
    let text = format!("version = 1\nrun.duration = 6\nmains.mains_frequency = 60\n{events}");
    let (document, catalog) = (Document::parse(&text, "", "").unwrap(), catalog());
    let scenario = Scenario::new(&document, &catalog).unwrap();
    let sample = |point: u64| {
        let time = scenario.timebase.time(point);
        let wave = |hertz: f64| [0.0, 1.0, 2.0].map(|k| (TAU * (hertz * time - k / 3.0)).cos());
        let (fundamental, fifth, tone) = (wave(60.0), wave(-300.0), wave(320.0));
        Sample {
            i_load: [0, 1, 2].map(|k| 100.0 * fundamental[k] + 30.0 * fifth[k]),
            i_filter: [0, 1, 2].map(|k| envelope(time) * tone[k] - 30.0 * fifth[k]),
            state: 2.0,
            ..Sample::default()
        }
    };
    let mut monitor = Monitor::new(&scenario);
    let (mut first, mut whole, last) = (0, 0, scenario.timebase.last);
    while first <= last {
        let (wanted, is_whole) = monitor.demand(first);
        let events = scenario.system.events.iter().map(|it| it.point);
        let ends = events.chain([wanted, last + 1]).filter(|&it| it > first);
        let end = ends.min().unwrap();
        let mut samples: Vec<_> = (first..end).map(sample).collect();
        match is_whole {
            true => whole += end - first,
            false => (samples[1..].iter_mut()).for_each(|it| it.i_filter = [f64::NAN; 3]),
        }
        monitor.add(first, &samples);
        first = end;
    }
    (monitor.finish(), whole as f64 / last as f64)
}

/// It doubles in each period up to 6 A at `peak`, and is then put down as fast.
fn burst(time: f64, peak: f64) -> f64 {
    6.0 * (-60.0 * (time - peak).abs()).exp2()
}

#[test]
fn each_short_burst_is_found_with_its_time() {
    let peaks = [2.0, 4.505];
    let (warnings, _) = watch("", |time| peaks.iter().map(|&it| burst(time, it)).sum());
    let [
        Warning::Oscillates {
            oscillation, times, ..
        },
    ] = warnings.as_slice()
    else {
        panic!("{} warnings", warnings.len());
    };
    assert!(oscillation.is_unstable() && (oscillation.frequency - 320.0).abs() <= 10.0);
    assert_eq!(times.listed.len(), 2);
    for (&[from, to], peak) in times.listed.iter().zip(peaks) {
        assert!(
            (peak - 0.05..peak + 0.01).contains(&from) && (peak..peak + 0.12).contains(&to),
            "{times}"
        );
    }
}

#[test]
fn a_burst_is_settling_only_just_after_the_start_or_an_event() {
    let event = "event = [{ time = 2, mains.scale = 1 }]";
    for (peak, warnings) in [(0.3, 0), (0.6, 1), (2.3, 0), (2.6, 1)] {
        assert_eq!(
            watch(event, |time| burst(time, peak)).0.len(),
            warnings,
            "{peak} s"
        );
    }
    for (end, warnings) in [(2.75, 0), (2.9, 1)] {
        let lasting = |time| if (2.0..end).contains(&time) { 6.0 } else { 0.0 };
        assert_eq!(watch(event, lasting).0.len(), warnings, "{end} s");
    }
}

#[test]
fn what_jumps_and_dies_away_is_no_oscillation_however_slowly_it_does() {
    for rate in [2.0, 30.0] {
        let ringing = |time: f64| f64::from(time > 1.0) * 10.0 * (rate * (1.0 - time)).exp();
        assert!(watch("", ringing).0.is_empty(), "{rate} 1/s");
    }
}

#[test]
fn of_a_healthy_run_only_the_end_is_read_whole() {
    let (warnings, share) = watch("", |_| 0.0);
    assert!(warnings.is_empty() && share < 10.1 / 360.0, "{share}");
}

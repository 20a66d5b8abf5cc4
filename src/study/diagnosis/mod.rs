//! Watches a run for what no expectation need ask about: oscillation, saturation and trips. It
//! sees only the FMUs' outputs. `docs/scenarios.md` has the rules.

pub mod doubts;
mod load_share;
mod oscillation;
mod saturation;

use super::warning::{Oscillation, Suspect, Trips, Warning};
use crate::importer::system::Event;
use crate::measure::periodicity::Resampler;
use crate::measure::{Span, Timebase};
use crate::scenario::Scenario;
use crate::scenario::metering::{SATURATED, Sample};
use crate::signal::space_vector::from_phases;
use oscillation::{Currents, Detector};
use saturation::SaturationMeter;

/// So many periods before each event and before the end are examined, as far as no other event
/// lies in them.
const PERIODS: usize = 10;
const FEWEST_PERIODS: usize = 5;
/// An event explains the trips in so many periods after it.
const EVENT_PERIODS: usize = 5;
/// So many trips that no event explains are a cycle of starting and tripping.
const TRIP_CYCLE: usize = 3;
/// With the bridge short of voltage for this much of the time, one such trip ended an oscillation.
const OSCILLATING_PERCENT: f64 = 50.0;

/// Whole periods without an event.
struct Interval {
    last: u64,
    periods: usize,
}

pub struct Monitor<'s> {
    scenario: &'s Scenario<'s>,
    detector: Detector,
    /// The next one is the last.
    intervals: Vec<Interval>,
    resampler: Option<Resampler<2>>,
    /// The latest, and the time at which it was seen.
    oscillation: Option<(Oscillation, f64)>,
    /// That of the last interval.
    worsened_distortion: Option<[f64; 2]>,
    saturation: SaturationMeter,
    running_since: Option<u64>,
    last_state: f64,
    trips: Option<Trips>,
    unexplained_trips: usize,
}

impl<'s> Monitor<'s> {
    pub fn new(scenario: &'s Scenario<'s>) -> Self {
        let timebase = &scenario.timebase;
        let events = scenario.system.events.iter().map(|event| event.point);
        let starts = [0].into_iter().chain(events.clone());
        let ends = events
            .map(|point| point.saturating_sub(1))
            .chain([timebase.last]);
        let intervals = starts.zip(ends).map(|(first, last)| Interval {
            last,
            periods: whole_periods(timebase, first, last).min(PERIODS),
        });
        let mut intervals: Vec<_> = intervals
            .filter(|each| each.periods >= FEWEST_PERIODS)
            .collect();
        intervals.reverse();
        let mut monitor = Self {
            scenario,
            detector: Detector::new(scenario),
            intervals,
            resampler: None,
            oscillation: None,
            worsened_distortion: None,
            saturation: SaturationMeter::new(timebase),
            running_since: None,
            last_state: 0.0,
            trips: None,
            unexplained_trips: 0,
        };
        monitor.resampler = monitor.next_resampler();
        monitor
    }

    /// Where it needs more of a sample than the state.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        let span = |it: &Interval| self.scenario.timebase.span_covering(it.periods, it.last);
        self.intervals
            .iter()
            .map(span)
            .chain(self.saturation.spans())
    }

    /// A block must not reach across an event.
    pub fn add(&mut self, first: u64, samples: &[Sample]) {
        for (index, sample) in samples.iter().enumerate() {
            if sample.state != self.last_state {
                self.change_state(first + index as u64, sample);
            }
        }
        self.saturation.add(first, samples);
        let Some(resampler) = &mut self.resampler else {
            return;
        };
        let (from, inside) = resampler.span.clip(first, samples);
        for (sample, point) in inside.iter().zip(from..) {
            let currents = [from_phases(sample.i_load), from_phases(sample.i_filter)];
            resampler.add(&self.scenario.timebase, point, currents);
        }
        if first + samples.len() as u64 > resampler.span.last {
            self.examine_interval();
            self.resampler = self.next_resampler();
        }
    }

    #[cold]
    fn change_state(&mut self, point: u64, sample: &Sample) {
        let time = self.scenario.timebase.time(point);
        if self.running_since.is_some() {
            let trips = self.trips.get_or_insert(Trips {
                first_time: time,
                ..Trips::default()
            });
            trips.count += 1;
            let since = |event: &Event| whole_periods(&self.scenario.timebase, event.point, point);
            let last_event = self.scenario.system.events.last();
            self.unexplained_trips +=
                usize::from(last_event.is_none_or(|last| since(last) >= EVENT_PERIODS));
        }
        if let Some(trips) = &mut self.trips {
            trips.restart_time = sample.is_running().then_some(time);
        }
        self.running_since = sample.is_running().then_some(point);
        self.last_state = sample.state;
    }

    fn next_resampler(&self) -> Option<Resampler<2>> {
        let &Interval { last, periods } = self.intervals.last()?;
        let timebase = &self.scenario.timebase;
        let bins = self
            .detector
            .bins_per_period(timebase.frequency(last as f64));
        Some(Resampler::new(timebase, last, periods, bins))
    }

    /// Only the periods since the filter last started count.
    fn examine_interval(&mut self) {
        self.worsened_distortion = None;
        let (Some(Interval { last, periods }), Some(resampler), Some(running_since)) = (
            self.intervals.pop(),
            self.resampler.take(),
            self.running_since,
        ) else {
            return;
        };
        let timebase = &self.scenario.timebase;
        let running = whole_periods(timebase, running_since, last).min(periods);
        let [load, filter] = resampler.finish(timebase, running);
        let currents = Currents {
            load,
            filter,
            mains_frequency: timebase.frequency(last as f64),
        };
        self.worsened_distortion = self.detector.worsened_distortion(&currents);
        // Ringing matters only at the end of the run, and never hides an instability.
        let ringing_counts = self.intervals.is_empty() && self.oscillation.is_none();
        if let Some(found) = self.detector.oscillation(&currents)
            && (found.is_unstable() || ringing_counts)
        {
            self.oscillation = Some((found, timebase.time(last)));
        }
    }

    pub fn finish(self) -> Vec<Warning> {
        let scenario = self.scenario;
        let number = |key| scenario.number("control", key).unwrap_or(0.0);
        let mut warnings = Vec::new();
        if let Some((oscillation, time)) = self.oscillation {
            let suspects = suspects(scenario);
            warnings.push(Warning::Oscillates {
                oscillation,
                time,
                suspects,
            });
        }
        let saturation = self.saturation.finish();
        if let Some(mut trips) = self.trips {
            let was_oscillating =
                saturation.is_some_and(|it| it.voltage && it.percent >= OSCILLATING_PERCENT);
            trips.is_unstable =
                self.unexplained_trips >= if was_oscillating { 1 } else { TRIP_CYCLE };
            let suspects = suspects(scenario);
            warnings.push(Warning::Trips { trips, suspects });
        } else if self.running_since.is_none() && number("enabled") != 0.0 {
            warnings.push(match number("enable_time") {
                time if time >= scenario.timebase.duration => Warning::EnabledTooLate { time },
                _ if self.last_state == Sample::PRECHARGE => Warning::StillPrecharging,
                _ => Warning::NeverStarts,
            });
        }
        let is_unstable = warnings.iter().any(Warning::is_unstable);
        if let Some(saturation) = saturation.filter(|_| !expects_saturation(scenario)) {
            warnings.push(Warning::Saturates {
                saturation,
                is_unstable,
            });
        }
        if let Some([load, mains]) = self.worsened_distortion {
            warnings.push(Warning::WorseThanNoFilter {
                load,
                mains,
                is_unstable,
            });
        }
        warnings
    }
}

fn whole_periods(timebase: &Timebase, first: u64, last: u64) -> usize {
    (timebase.turns(last as f64) - timebase.turns(first as f64) + 1e-9) as usize
}

/// Whether a limit asks for saturation at the end of the run.
fn expects_saturation(scenario: &Scenario) -> bool {
    let expectations = scenario.expectations.iter();
    let at_end = expectations.filter(|each| each.span.last == scenario.timebase.last);
    let mut limits = at_end.flat_map(|each| &each.limits);
    limits.any(|limit| limit.measure.key == SATURATED && limit.min.is_some_and(|min| min > 0.0))
}

/// What in the scenario lies outside what the controller's design assumes.
fn suspects(scenario: &Scenario) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    for (key, unit, tolerated) in [
        ("inductance", "H", 0.9..2.0),
        ("capacitance", "F", 0.5..20.0),
    ] {
        if let [Some(built), Some(tuned)] =
            ["hardware", "control"].map(|section| scenario.number(section, key))
            && !tolerated.contains(&(built / tuned))
        {
            suspects.push(Suspect::Mistuned {
                key,
                unit,
                built,
                tuned,
            });
        }
    }
    let gains = [
        "current_gain",
        "decay_rate",
        "voltage_gain",
        "voltage_integral_gain",
    ];
    let is_given = |key: &&str| {
        scenario
            .number("control", key)
            .is_some_and(|gain| gain > 0.0)
    };
    suspects.extend(gains.into_iter().filter(is_given).map(Suspect::OwnGain));
    let sample_rate = scenario.number("control", "sample_rate").unwrap_or(0.0);
    if scenario.timebase.step * sample_rate > 1.001 {
        suspects.push(Suspect::LongStep);
    }
    if !scenario.site.grid.is_zero() {
        let is = |key, value| scenario.number("control", key) == Some(value);
        if is("learn_gains", 0.0) || is("chapter_design", 1.0) {
            suspects.push(Suspect::FixedGains);
        }
        suspects.push(match scenario.site.banks().next() {
            Some(_) => Suspect::Bank,
            None => Suspect::GridImpedance,
        });
    }
    suspects
}

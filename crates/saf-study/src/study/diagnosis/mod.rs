//! Watches a whole run for what no expectation need ask about: oscillation, saturation and trips.
//! It sees only the FMUs' outputs. `docs/scenarios.md` has the rules.

pub mod doubts;
mod duty;
mod interval;
mod load_share;
mod oscillation;
mod saturation;
mod screen;
mod stretches;
mod suspects;

use saf_measure::{Span, Timebase};

use super::warning::{Oscillation, Saturation, Times, Trips, Warning};
use crate::scenario::Scenario;
use crate::scenario::metering::{SATURATED, Sample};
use interval::{FEWEST_PERIODS, Interval, Recording};
use oscillation::{Detector, LIMIT_CYCLE_PERIODS, Large, WORSE_PERIODS};
use saturation::SaturationMeter;
use stretches::Stretches;

/// What begins within so many periods of an event or of the filter's start is their settling.
const SETTLING_PERIODS: usize = 25;
/// But only if it is over within so many. Those leave a controller the time to learn a new site.
const LONGEST_SETTLING: usize = 50;
/// An event explains the trips in so many periods after it.
const EVENT_PERIODS: usize = 5;
/// So many trips that no event explains are a cycle of starting and tripping.
const TRIP_CYCLE: usize = 3;
/// With the bridge short of voltage for this much of the time, one such trip ended an oscillation.
const OSCILLATING_PERCENT: f64 = 50.0;

/// When one kind of fault shows, and its worst case with the point at which that was seen.
struct Findings<'s, T> {
    stretches: Stretches<'s>,
    worst: Option<(T, u64)>,
}

impl<'s, T> Findings<'s, T> {
    fn new(timebase: &'s Timebase) -> Self {
        Self {
            stretches: Stretches::new(timebase),
            worst: None,
        }
    }

    /// `calm_periods` have passed since the latest event or start.
    fn is_beyond_settling(&self, window: Span, calm_periods: usize) -> bool {
        match self.stretches.is_continued_by(window) {
            true => calm_periods >= LONGEST_SETTLING,
            false => calm_periods >= SETTLING_PERIODS,
        }
    }

    fn add(&mut self, window: Span, counts: bool, found: T, size: fn(&T) -> f64) {
        if self.stretches.add(window, counts)
            && (self.worst.as_ref()).is_none_or(|(worst, _)| size(&found) >= size(worst))
        {
            self.worst = Some((found, window.last));
        }
    }

    fn finish(self) -> Option<(T, u64, Times)> {
        let (worst, point) = self.worst?;
        Some((worst, point, self.stretches.finish()))
    }
}

pub struct Monitor<'s> {
    scenario: &'s Scenario<'s>,
    detector: Detector,
    interval: Option<Interval<'s>>,
    /// The last point and the periods of each. The next one is the last.
    later_intervals: Vec<(u64, usize)>,
    saturation_meter: SaturationMeter<'s>,
    oscillations: Findings<'s, Oscillation>,
    /// The load's and the mains' distortion.
    worsenings: Findings<'s, [f64; 2]>,
    saturations: Findings<'s, Saturation>,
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
        let mut later_intervals: Vec<_> = (starts.zip(ends))
            .map(|(first, last)| (last, timebase.periods_between(first, last)))
            .filter(|&(_, periods)| periods >= FEWEST_PERIODS)
            .collect();
        later_intervals.reverse();
        let has_neutral = scenario.number("hardware", "wires") == Some(4.0);
        let mut monitor = Self {
            scenario,
            detector: Detector::new(scenario),
            interval: None,
            later_intervals,
            saturation_meter: SaturationMeter::new(timebase, has_neutral),
            oscillations: Findings::new(timebase),
            worsenings: Findings::new(timebase),
            saturations: Findings::new(timebase),
            running_since: None,
            last_state: 0.0,
            trips: None,
            unexplained_trips: 0,
        };
        monitor.begin_interval();
        monitor
    }

    /// The point before which a block from `first` must end, and whether all its samples must be
    /// whole. Otherwise only the first must, and the others need just the state and saturation.
    pub fn demand(&self, first: u64) -> (u64, bool) {
        (self.interval.as_ref()).map_or((u64::MAX, false), |it| it.demand(first))
    }

    /// A block must meet [`Self::demand`], and must not reach across an event.
    pub fn add(&mut self, first: u64, samples: &[Sample]) {
        for (index, sample) in samples.iter().enumerate() {
            if sample.state != self.last_state {
                self.change_state(first + index as u64, sample);
            }
        }
        if let Some((window, saturation)) = self.saturation_meter.add(first, samples) {
            // What begins with an event or the start has its cause there, however long it lasts.
            let lacks_cause = !self.saturations.stretches.is_continued_by(window)
                && self.calm_periods(window.last) >= SETTLING_PERIODS
                && !expects_saturation(self.scenario, |span| span.overlaps(window));
            (self.saturations).add(window, lacks_cause, saturation, |it| it.percent);
        }
        let Some(interval) = &mut self.interval else {
            return;
        };
        let is_over = first + samples.len() as u64 > interval.last;
        if let Some(recording) = interval.add(first, samples, self.running_since, &self.detector) {
            self.examine(&recording);
        }
        if is_over {
            self.begin_interval();
        }
    }

    fn begin_interval(&mut self) {
        let (next, timebase) = (self.later_intervals.pop(), &self.scenario.timebase);
        self.interval =
            next.map(|(last, periods)| Interval::new(timebase, last, periods, &self.detector));
    }

    #[cold]
    fn change_state(&mut self, point: u64, sample: &Sample) {
        let timebase = &self.scenario.timebase;
        let time = timebase.time(point);
        if self.running_since.is_some() {
            let trips = self.trips.get_or_insert(Trips {
                first_time: time,
                ..Trips::default()
            });
            trips.count += 1;
            let last_event = self.scenario.system.events.last();
            self.unexplained_trips += usize::from(
                last_event
                    .is_none_or(|it| timebase.periods_between(it.point, point) >= EVENT_PERIODS),
            );
        }
        if let Some(trips) = &mut self.trips {
            trips.restart_time = sample.is_running().then_some(time);
        }
        self.running_since = sample.is_running().then_some(point);
        self.last_state = sample.state;
    }

    /// The periods from the latest event or the filter's start to `point`.
    fn calm_periods(&self, point: u64) -> usize {
        let events = &self.scenario.system.events;
        let past = &events[..events.partition_point(|event| event.point <= point)];
        self.running_since.map_or(0, |start| {
            let disturbed = past.last().map_or(start, |event| event.point.max(start));
            self.scenario.timebase.periods_between(disturbed, point)
        })
    }

    fn examine(&mut self, recording: &Recording) {
        let Recording {
            last,
            ends_interval,
            doubts,
            has_grown,
            ref currents,
        } = *recording;
        let window = |periods| self.scenario.timebase.span_covering(periods, last);
        let is_last = ends_interval && self.later_intervals.is_empty();
        let calm = self.calm_periods(last);
        let (recent, latest) = (window(LIMIT_CYCLE_PERIODS), window(WORSE_PERIODS));
        let oscillation = match ends_interval {
            true => self.detector.oscillation(currents),
            false if doubts.may_oscillate => match self.detector.large_oscillation(currents) {
                Some(Large::Unstable(found)) => Some(found),
                Some(Large::DyingAway) => {
                    self.oscillations.stretches.prolong(recent);
                    None
                }
                None => None,
            },
            false => None,
        };
        // Ringing matters only at the end of the run, and never hides an instability.
        let ringing_counts = is_last && self.oscillations.worst.is_none();
        if let Some(found) = oscillation.filter(|it| it.is_unstable() || ringing_counts) {
            if !found.is_unstable() {
                self.oscillations = Findings::new(&self.scenario.timebase);
            }
            let counts = ends_interval || self.oscillations.is_beyond_settling(recent, calm);
            (self.oscillations).add(recent, counts, found, |it| it.change);
        }
        if has_grown
            && !oscillation.is_some_and(|it| it.is_unstable())
            && let Some(found) = self.detector.burst(currents)
        {
            let counts = self.oscillations.is_beyond_settling(recent, calm);
            (self.oscillations).add(recent, counts, found, |it| it.change);
        }
        if (ends_interval || doubts.may_be_worse)
            && let Some(found) = self.detector.worsened_distortion(currents)
        {
            let excess = |[load, mains]: &[f64; 2]| mains - load;
            let counts = is_last || self.worsenings.is_beyond_settling(latest, calm);
            (self.worsenings).add(latest, counts, found, excess);
        }
    }

    pub fn finish(self) -> Vec<Warning> {
        let (scenario, end) = (self.scenario, self.scenario.timebase.last);
        let number = |key| scenario.number("control", key).unwrap_or(0.0);
        let mut warnings = Vec::new();
        if let Some((oscillation, point, times)) = self.oscillations.finish() {
            warnings.push(Warning::Oscillates {
                oscillation,
                times,
                suspects: suspects::of_instability(scenario, point),
            });
        }
        let at_end = self.saturation_meter.at_end();
        if let Some(mut trips) = self.trips {
            let was_oscillating =
                at_end.is_some_and(|it| it.voltage && it.percent >= OSCILLATING_PERCENT);
            trips.is_unstable =
                self.unexplained_trips >= if was_oscillating { 1 } else { TRIP_CYCLE };
            let suspects = suspects::of_instability(scenario, end);
            warnings.push(Warning::Trips { trips, suspects });
        } else if self.running_since.is_none() && number("enabled") != 0.0 {
            warnings.push(match number("enable_time") {
                time if time >= scenario.timebase.duration => Warning::EnabledTooLate { time },
                _ if self.last_state == Sample::PRECHARGE => Warning::StillPrecharging,
                _ => Warning::NeverStarts,
            });
        }
        let is_unstable = warnings.iter().any(Warning::is_unstable);
        let without_cause = (self.saturations.finish()).map(|(it, _, times)| (it, Some(times)));
        let at_end = at_end.filter(|_| !expects_saturation(scenario, |span| span.last == end));
        for (saturation, times) in without_cause.into_iter().chain(at_end.map(|it| (it, None))) {
            warnings.push(Warning::Saturates {
                saturation,
                times,
                is_unstable,
            });
        }
        if let Some(([load, mains], point, times)) = self.worsenings.finish() {
            warnings.push(Warning::WorseThanNoFilter {
                load,
                mains,
                times,
                suspects: suspects::of_growth(scenario, point),
                is_unstable,
            });
        }
        warnings
    }
}

/// Whether a limit asks for saturation in a window that `fits`.
fn expects_saturation(scenario: &Scenario, fits: impl Fn(Span) -> bool) -> bool {
    let fitting = scenario.expectations.iter().filter(|each| fits(each.span));
    let mut limits = fitting.flat_map(|each| &each.limits);
    limits.any(|limit| limit.measure.key == SATURATED && limit.min.is_some_and(|min| min > 0.0))
}

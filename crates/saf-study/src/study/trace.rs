//! A picture of a run for the report, whose size does not depend on the run's length.

use saf_measure::{Span, Timebase};

use crate::scenario::metering::{Sample, Statistics};

const SLICES: u64 = 600;
const SHORT_RUN_HALF_PERIODS: u64 = 30;
const MOST_CLOSE_UP_POINTS: u64 = 4000;
const CLOSE_UP_PERIODS: f64 = 2.0;

pub struct Trace {
    /// The whole run in equal slices, each with the time at which it starts.
    pub slices: Vec<(f64, Statistics)>,
    /// The last two periods, with their times.
    pub close_up: Vec<(f64, Sample)>,
    points_per_slice: u64,
    close_up_span: Span,
}

impl Trace {
    pub fn new(timebase: &Timebase) -> Self {
        let last = timebase.last;
        let first = timebase.periods_before(last, CLOSE_UP_PERIODS).unwrap_or(0);
        // Peaks repeat every half period. Shorter slices would beat with them, unless the run is
        // short enough to show each.
        let half_period = (0.5 / (timebase.frequency(0.0) * timebase.step)).ceil() as u64;
        let shortest = if last > SHORT_RUN_HALF_PERIODS * half_period {
            half_period
        } else {
            1
        };
        Self {
            slices: Vec::new(),
            close_up: Vec::new(),
            points_per_slice: last.div_ceil(SLICES).max(shortest),
            close_up_span: Span { first, last },
        }
    }

    pub fn add(&mut self, timebase: &Timebase, first: u64, samples: &[Sample]) {
        for (sample, point) in samples.iter().zip(first..) {
            if point.is_multiple_of(self.points_per_slice) && point < timebase.last {
                self.slices
                    .push((timebase.time(point), Statistics::default()));
            }
            if let Some((_, slice)) = self.slices.last_mut() {
                slice.add(sample);
            }
        }
        let span = self.close_up_span;
        let stride = (span.last - span.first)
            .div_ceil(MOST_CLOSE_UP_POINTS)
            .max(1);
        let (first, samples) = span.clip(first, samples);
        let kept = samples
            .iter()
            .zip(first..)
            .filter(|(_, point)| point.is_multiple_of(stride));
        self.close_up
            .extend(kept.map(|(sample, point)| (timebase.time(point), *sample)));
    }
}

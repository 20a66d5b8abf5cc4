//! Counts, period by period, how long the filter is at a limit.

use std::collections::VecDeque;

use saf_measure::{Span, Timebase};

use crate::scenario::metering::Sample;
use crate::study::warning::Saturation;

/// So many periods at the end of a run are judged together.
const PERIODS: usize = 10;
/// Fewer periods of running may all belong to the start.
const FEWEST_PERIODS: usize = 4;
/// Less than this shaves only the tips off the steepest edges.
const LEAST_PERCENT: f64 = 5.0;

#[derive(Clone, Copy)]
struct Period {
    span: Span,
    running: u64,
    saturated: u64,
    /// All values of the `saturation` output, as one set of bits.
    limits: u8,
}

/// Its periods are counted back from the end of the run.
pub struct SaturationMeter<'t> {
    timebase: &'t Timebase,
    has_neutral: bool,
    periods_left: usize,
    open: Option<Period>,
    /// The latest is the first.
    closed: VecDeque<Period>,
}

impl<'t> SaturationMeter<'t> {
    pub fn new(timebase: &'t Timebase, has_neutral: bool) -> Self {
        let mut meter = Self {
            timebase,
            has_neutral,
            periods_left: timebase.periods_between(0, timebase.last),
            open: None,
            closed: VecDeque::new(),
        };
        meter.open_period();
        meter
    }

    fn open_period(&mut self) {
        let edge = |left: usize| (self.timebase).periods_before(self.timebase.last, left as f64);
        self.open = self.periods_left.checked_sub(1).and_then(|left| {
            self.periods_left = left;
            let (first, last) = (edge(left + 1)? + 1, edge(left)?);
            Some(Period {
                span: Span { first, last },
                running: 0,
                saturated: 0,
                limits: 0,
            })
        });
    }

    /// If a period ends here, the latest few, provided that each of them is saturated.
    pub fn add(&mut self, first: u64, samples: &[Sample]) -> Option<(Span, Saturation)> {
        let mut found = None;
        while let Some(period) = &mut self.open {
            for sample in period.span.clip(first, samples).1 {
                period.running += u64::from(sample.is_running());
                if sample.saturation != 0.0 {
                    period.saturated += 1;
                    period.limits |= sample.saturation as u8;
                }
            }
            if period.span.last >= first + samples.len() as u64 {
                break;
            }
            self.closed.truncate(PERIODS - 1);
            self.closed.push_front(*period);
            self.open_period();
            found = self.latest_periods();
        }
        found
    }

    fn latest_periods(&self) -> Option<(Span, Saturation)> {
        let first = self.closed.get(FEWEST_PERIODS - 1)?.span.first;
        let last = self.closed.front()?.span.last;
        let periods = self.closed.iter().take(FEWEST_PERIODS);
        let is_saturated = |it: &Period| self.sum([it].into_iter()).percent >= LEAST_PERCENT;
        (periods.clone().all(is_saturated)).then(|| (Span { first, last }, self.sum(periods)))
    }

    /// If the filter is at a limit in each of the run's last periods.
    pub fn at_end(&self) -> Option<Saturation> {
        let mut periods = self.closed.iter().filter(|it| it.running > 0);
        let sum = self.sum(periods.clone());
        let is_throughout = periods.all(|it| it.saturated > 0);
        (is_throughout && sum.periods >= FEWEST_PERIODS && sum.percent >= LEAST_PERCENT)
            .then_some(sum)
    }

    fn sum<'p>(&self, periods: impl Iterator<Item = &'p Period> + Clone) -> Saturation {
        let total = |count: fn(&Period) -> u64| periods.clone().map(count).sum::<u64>() as f64;
        let limits = periods.clone().fold(0, |all, it| all | it.limits);
        Saturation {
            periods: periods.clone().count(),
            percent: 100.0 * total(|it| it.saturated) / total(|it| it.running),
            voltage: limits & 1 != 0,
            current: limits & 2 != 0,
            link: limits & 4 != 0,
            has_neutral: self.has_neutral,
        }
    }
}

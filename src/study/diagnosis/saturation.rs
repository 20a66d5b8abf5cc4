//! Notices a filter that is at a limit in each of a run's last periods.

use crate::measure::{Span, Timebase};
use crate::scenario::metering::Sample;
use crate::study::warning::Saturation;

const PERIODS: u32 = 10;
/// Fewer periods of running may all belong to the start.
const FEWEST_PERIODS: usize = 4;
/// Less than this shaves only the tips off the steepest edges.
const LEAST_PERCENT: f64 = 5.0;

#[derive(Default)]
struct Counts {
    running: u64,
    saturated: u64,
    /// All values of the `saturation` output, as one set of bits.
    limits: u8,
}

/// The counts of each period, from the last one back.
pub struct SaturationMeter(Vec<(Span, Counts)>);

impl SaturationMeter {
    pub fn new(timebase: &Timebase) -> Self {
        let edge = |periods: u32| timebase.periods_before(timebase.last, periods.into());
        let spans = (0..PERIODS).map_while(|before| {
            let (first, last) = (edge(before + 1)? + 1, edge(before)?);
            Some((Span { first, last }, Counts::default()))
        });
        Self(spans.collect())
    }

    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.0.iter().map(|(span, _)| *span)
    }

    pub fn add(&mut self, first: u64, samples: &[Sample]) {
        for (span, counts) in self.0.iter_mut().take_while(|(span, _)| span.last >= first) {
            for sample in span.clip(first, samples).1 {
                counts.running += u64::from(sample.is_running());
                if sample.saturation != 0.0 {
                    counts.saturated += 1;
                    counts.limits |= sample.saturation as u8;
                }
            }
        }
    }

    pub fn finish(&self) -> Option<Saturation> {
        let periods = self.0.iter().map(|(_, counts)| counts);
        let periods: Vec<_> = periods.filter(|counts| counts.running > 0).collect();
        let sum = |count: fn(&&Counts) -> u64| periods.iter().map(count).sum::<u64>() as f64;
        let percent = 100.0 * sum(|counts| counts.saturated) / sum(|counts| counts.running);
        let limits = periods.iter().fold(0, |all, counts| all | counts.limits);
        let is_throughout = periods.iter().all(|counts| counts.saturated > 0);
        (is_throughout && periods.len() >= FEWEST_PERIODS && percent >= LEAST_PERCENT).then_some(
            Saturation {
                periods: periods.len(),
                percent,
                voltage: limits & 1 != 0,
                current: limits & 2 != 0,
                link: limits & 4 != 0,
            },
        )
    }
}

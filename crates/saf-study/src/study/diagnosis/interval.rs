//! The whole periods between two events: all are screened, and the doubtful ones are recorded.

use saf_measure::Timebase;
use saf_measure::periodicity::Resampler;
use saf_signal::space_vector::{Complex, from_phases};

use super::oscillation::{Currents, Detector, Doubts};
use super::screen::Screen;
use crate::scenario::metering::Sample;

/// An examination looks back over so many periods. The last ones of an interval always get one,
/// which also finds what is still too faint for the screen.
const PERIODS: usize = 10;
pub const FEWEST_PERIODS: usize = 5;
/// Recording stops in this period after the last doubt, so even a single one leaves enough to examine.
const HELD_PERIODS: usize = FEWEST_PERIODS + 1;

/// Periods that want an examination.
pub struct Recording {
    /// The point at which they end.
    pub last: u64,
    pub ends_interval: bool,
    pub doubts: Doubts,
    /// Whether the screen saw growth, in them or just before.
    pub has_grown: bool,
    pub currents: Currents,
}

pub struct Interval<'t> {
    timebase: &'t Timebase,
    pub last: u64,
    screen: Screen<'t>,
    /// Of the latest period that was screened.
    doubts: Doubts,
    periods_to_hold: usize,
    periods_since_growth: usize,
    recorder: Option<Resampler<2>>,
}

impl<'t> Interval<'t> {
    pub fn new(timebase: &'t Timebase, last: u64, periods: usize, detector: &Detector) -> Self {
        let mut interval = Self {
            timebase,
            last,
            screen: Screen::new(timebase, last, periods),
            doubts: Doubts::default(),
            periods_to_hold: 0,
            periods_since_growth: HELD_PERIODS,
            recorder: None,
        };
        interval.switch_recorder(detector);
        interval
    }

    /// The point before which a block from `first` must end, and whether it needs whole samples.
    pub fn demand(&self, first: u64) -> (u64, bool) {
        let is_recording = (self.recorder.as_ref()).is_some_and(|it| it.span.first <= first);
        (self.screen.point_after(first), is_recording)
    }

    /// Only the periods since the filter last started are handed out.
    pub fn add(
        &mut self,
        first: u64,
        samples: &[Sample],
        running_since: Option<u64>,
        detector: &Detector,
    ) -> Option<Recording> {
        while self.screen.is_due(first) {
            if let Some(glimpse) = self.screen.add(currents(samples.first()?)) {
                self.doubts = detector.doubts(&glimpse, self.timebase.frequency(first as f64));
                self.periods_to_hold = match self.doubts.any() && running_since.is_some() {
                    true => HELD_PERIODS,
                    false => self.periods_to_hold.saturating_sub(1),
                };
                self.periods_since_growth = match self.doubts.may_oscillate && glimpse.is_growing {
                    true => 0,
                    false => self.periods_since_growth + 1,
                };
                self.switch_recorder(detector);
            }
        }
        let recorder = self.recorder.as_mut()?;
        let left_before = recorder.periods_left();
        let (from, inside) = recorder.span.clip(first, samples);
        for (sample, point) in inside.iter().zip(from..) {
            recorder.add(self.timebase, point, currents(sample));
        }
        let left = recorder.periods_left();
        let has_grown = self.periods_since_growth < HELD_PERIODS;
        if left == left_before || !(left == 0 || has_grown || self.doubts.any()) {
            return None;
        }
        let last = self.timebase.periods_before(self.last, left as f64)?;
        let running = self.timebase.periods_between(running_since?, last);
        let [load, filter] = recorder.latest(running);
        (load.count() >= FEWEST_PERIODS).then(|| Recording {
            last,
            ends_interval: left == 0,
            doubts: self.doubts,
            has_grown,
            currents: Currents {
                load,
                filter,
                mains_frequency: self.timebase.frequency(last as f64),
            },
        })
    }

    /// For the period that comes next.
    fn switch_recorder(&mut self, detector: &Detector) {
        let (timebase, left) = (self.timebase, self.screen.periods_left());
        if left > PERIODS && self.periods_to_hold == 0 {
            self.recorder = None;
        } else if self.recorder.is_none() {
            let bins = detector.bins_per_period(timebase.frequency(self.last as f64));
            self.recorder = Some(Resampler::new(timebase, self.last, left, PERIODS, bins));
        }
    }
}

#[inline]
fn currents(sample: &Sample) -> [Complex; 2] {
    [from_phases(sample.i_load), from_phases(sample.i_filter)]
}

//! The span of a run, and the timed events within it.

use super::snapshot::Pending;
use super::{ENDLESS, Instance, LATEST_TIME, Span, check_time, class};
use crate::fmi::{Log, Number, Outcome, Refusal};

/// A master's last step, or a solver's trial, may pass the stop time by this share of the run, or
/// by this many seconds.
const OVERSHOOT: (f64, f64) = (0.1, 1e-4);

/// How far an importer's rounded time may be from an instant to count as on it.
pub(super) fn rounding(time: f64) -> f64 {
    1e-9 + 1e-14 * time.abs()
}

impl<L: Log> Instance<L> {
    pub fn setup_experiment(&mut self, start_time: f64, stop_time: Option<f64>) -> Outcome {
        check_time("the start time", start_time)?;
        let stop = stop_time.unwrap_or(f64::INFINITY);
        if stop.is_nan() || stop < start_time {
            return Err(format!(
                "the stop time {} s must not lie before the start time {} s",
                Number(stop),
                Number(start_time)
            ));
        }
        let overshoot = (OVERSHOOT.0 * (stop - start_time)).max(OVERSHOOT.1);
        self.span = Span {
            stop,
            latest: LATEST_TIME.min(stop + overshoot),
            ..ENDLESS
        };
        let progress = &mut self.now.progress;
        (progress.start_time, progress.time) = (start_time, start_time);
        self.find_next_event();
        Ok(())
    }

    #[cold]
    pub(super) fn past_the_stop(&self, what: &str, time: f64) -> Refusal {
        let (time, stop) = (Number(time), Number(self.span.stop));
        format!("{what} at {time} s, after the stop time {stop} s; set a later stop time")
    }

    fn due_time(&self, delay: f64) -> f64 {
        let time = self.now.progress.start_time + delay;
        time - rounding(time)
    }

    /// The preset's events up to the present time count as played.
    pub(super) fn find_next_event(&mut self) {
        let (events, progress) = (&self.preset.events, &self.now.progress);
        let is_played = |delay| progress.advanced && self.due_time(delay) <= progress.time;
        let index = events.partition_point(|event| is_played(event.delay));
        let time = (events.get(index)).map_or(f64::INFINITY, |event| self.due_time(event.delay));
        self.next_event = (index, time);
    }

    /// Plays the events that the last step has reached.
    #[cold]
    pub(super) fn play_events(&mut self) {
        let (first, _) = self.next_event;
        self.find_next_event();
        for event in &self.preset.events[first..self.next_event.0] {
            for (variable, value) in &event.settings {
                self.now.in_force.assign(variable, value);
            }
        }
        self.note(Pending::Tunables);
        self.fresh = class::GIVEN;
    }
}

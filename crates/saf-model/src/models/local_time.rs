//! A model's own time, which starts at zero whatever the importer's start time.

use crate::fmi::{Refusal, Step};

/// One communication step may hold this many internal steps, which take a few seconds.
const MOST_INTERNAL_STEPS: f64 = 1e7;

#[derive(Clone, Copy, Debug)]
pub struct LocalTime {
    start: f64,
    longest_step: f64,
}

impl LocalTime {
    pub fn new(start: f64, internal_step: f64) -> Self {
        Self {
            start,
            longest_step: MOST_INTERNAL_STEPS * internal_step,
        }
    }

    pub fn own(&self, time: f64) -> f64 {
        time - self.start
    }

    /// Rounded up, so that an event is due when the importer reaches its time.
    pub fn importers(&self, own_time: f64) -> f64 {
        let time = own_time + self.start;
        if self.own(time) < own_time {
            time.next_up()
        } else {
            time
        }
    }

    /// The step's ends in the model's own time.
    pub fn own_step(&self, step: Step) -> Result<(f64, f64), Refusal> {
        if step.to - step.from > self.longest_step {
            return Err(format!(
                "A step of {:e} s is more than one call computes with these parameters. Keep steps below {:.1e} s.",
                step.to - step.from,
                self.longest_step
            ));
        }
        Ok((self.own(step.from), self.own(step.to)))
    }
}

//! Joins the windows in which something is found into stretches of time, in constant memory.

use saf_measure::{Span, Timebase};

use crate::study::warning::Times;

/// A pause of fewer periods does not end a stretch.
const LEAST_PAUSE: f64 = 10.0;
/// Further stretches are only counted.
const MOST_LISTED: usize = 5;

pub struct Stretches<'t> {
    timebase: &'t Timebase,
    latest: Option<Span>,
    latest_counts: bool,
    earlier: Times,
}

impl<'t> Stretches<'t> {
    pub fn new(timebase: &'t Timebase) -> Self {
        Self {
            timebase,
            latest: None,
            latest_counts: false,
            earlier: Times::default(),
        }
    }

    pub fn is_continued_by(&self, window: Span) -> bool {
        let turns = |point: u64| self.timebase.turns(point as f64);
        (self.latest).is_some_and(|it| turns(window.first) - turns(it.last) < LEAST_PAUSE)
    }

    /// A stretch is reported whole if any of its windows `counts`. Returns whether one has so far.
    pub fn add(&mut self, window: Span, counts: bool) -> bool {
        if !self.is_continued_by(window) {
            self.close();
        }
        self.latest.get_or_insert(window).last = window.last;
        self.latest_counts |= counts;
        self.latest_counts
    }

    /// Lets a window that counts for nothing by itself lengthen the stretch before it.
    pub fn prolong(&mut self, window: Span) {
        if self.is_continued_by(window) {
            self.add(window, false);
        }
    }

    fn close(&mut self) {
        let counts = std::mem::take(&mut self.latest_counts);
        let Some(Span { first, last }) = self.latest.take().filter(|_| counts) else {
            return;
        };
        match self.earlier.listed.len() < MOST_LISTED {
            true => (self.earlier.listed).push([first, last].map(|it| self.timebase.time(it))),
            false => self.earlier.more += 1,
        }
    }

    pub fn finish(mut self) -> Times {
        self.close();
        self.earlier
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_windows_join_and_only_the_first_stretches_are_listed() {
        let timebase = Timebase::new(4000.0, 1e-2, 50.0, 0.0);
        let mut stretches = Stretches::new(&timebase);
        for second in 0..3600 {
            for (offset, counts) in [(0, false), (25, second > 0), (40, false)] {
                let first = 100 * second + offset;
                let last = first + 10;
                stretches.add(Span { first, last }, counts);
            }
        }
        assert_eq!(
            stretches.finish().to_string(),
            "from 1 to 1.5 s, 2 to 2.5 s, 3 to 3.5 s, 4 to 4.5 s, 5 to 5.5 s and 3594 more times"
        );
    }
}

//! The communication points of a run, and the mains angle that is prescribed at each.

use std::f64::consts::TAU;

use super::harmonic_fit::PhaseRamp;
use super::spectrum::HIGHEST_ORDER;

/// Orders nearer than this share of the sample rate to its half cannot be told from their aliases.
const USABLE_SHARE: f64 = 0.45;
/// Rounding in a time that is given, in steps.
const SLACK: f64 = 1e-4;
/// How far the angle on a ramp may lie off a straight line, in turns.
const MOST_CHORD_ERROR: f64 = 1e-7;
const STEADY_PERIODS: f64 = 10.0;

/// Communication points by number, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub first: u64,
    pub last: u64,
}

impl Span {
    pub fn overlaps(self, other: Self) -> bool {
        self.first <= other.last && other.first <= self.last
    }

    /// Those of `items`, which start at point `first`, that lie in the span, and their first point.
    pub fn clip<T>(self, first: u64, items: &[T]) -> (u64, &[T]) {
        let index = |point: u64| point.saturating_sub(first).min(items.len() as u64) as usize;
        (
            first.max(self.first),
            &items[index(self.first)..index(self.last + 1)],
        )
    }
}

/// A part of the run over which the frequency changes at a constant rate.
#[derive(Clone, Copy)]
struct Segment {
    /// The point at which it begins, and the turns made by then.
    from: f64,
    turns: f64,
    /// In turns per step, and its change per step.
    speed: f64,
    acceleration: f64,
}

#[derive(Clone)]
pub struct Timebase {
    pub duration: f64,
    pub step: f64,
    /// The number of the last point; the first is 0.
    pub last: u64,
    segments: Vec<Segment>,
    /// The frequency last set, which a ramp leaves behind.
    set_frequency: f64,
}

impl Timebase {
    pub fn new(duration: f64, step: f64, frequency: f64, slope: f64) -> Self {
        Self {
            duration,
            step,
            last: (duration / step - SLACK).ceil() as u64,
            segments: vec![Segment {
                from: 0.0,
                turns: 0.0,
                speed: frequency * step,
                acceleration: slope * step * step,
            }],
            set_frequency: frequency,
        }
    }

    /// From `point` on. Ending a ramp keeps the frequency that it reached.
    pub fn change_frequency(&mut self, point: u64, frequency: Option<f64>, slope: Option<f64>) {
        let from = point as f64;
        let new_frequency = frequency.filter(|&new| new != self.set_frequency);
        self.set_frequency = frequency.unwrap_or(self.set_frequency);
        let acceleration = slope.map(|slope| slope * self.step * self.step);
        self.segments.push(Segment {
            from,
            turns: self.turns(from),
            speed: new_frequency.unwrap_or(self.frequency(from)) * self.step,
            acceleration: acceleration.unwrap_or(self.segment_at(from).acceleration),
        });
    }

    /// Dividing gives 0.3 where multiplying would give 0.30000000000000004.
    pub fn time(&self, point: u64) -> f64 {
        let rate = self.step.recip();
        match (rate - rate.round()).abs() < 1e-12 * rate {
            true => point as f64 / rate.round(),
            false => point as f64 * self.step,
        }
    }

    /// The first point at or after `time`.
    pub fn point_from(&self, time: f64) -> u64 {
        (time / self.step - SLACK).ceil() as u64
    }

    /// Mains periods since the start, without phase jumps. `point` may lie between two points.
    pub fn turns(&self, point: f64) -> f64 {
        let segment = self.segment_at(point);
        let since = point - segment.from;
        segment.turns + since * (segment.speed + 0.5 * segment.acceleration * since)
    }

    /// The inverse of [`Self::turns`].
    pub fn point_at(&self, turns: f64) -> f64 {
        let later = self
            .segments
            .partition_point(|segment| segment.turns <= turns);
        let segment = self.segments[later.saturating_sub(1)];
        let since = turns - segment.turns;
        let final_speed = (segment.speed.powi(2) + 2.0 * segment.acceleration * since).sqrt();
        segment.from + 2.0 * since / (segment.speed + final_speed)
    }

    pub fn frequency(&self, point: f64) -> f64 {
        let segment = self.segment_at(point);
        (segment.speed + segment.acceleration * (point - segment.from)) / self.step
    }

    /// For how many points from `point` on the angle may be taken to rise evenly.
    pub fn even_points(&self, point: u64) -> u64 {
        let acceleration = self.segment_at(point as f64).acceleration;
        ((8.0 * MOST_CHORD_ERROR / acceleration.abs()).sqrt() as u64).max(1)
    }

    /// The mains angle over `count` points from `first`, counted from the turn `origin`.
    pub fn phase_ramp(&self, first: u64, count: usize, origin: f64) -> PhaseRamp {
        let (from, to) = (first as f64, (first + count as u64) as f64);
        let advance = (self.turns(to) - self.turns(from)) / count as f64;
        PhaseRamp {
            last: TAU * (self.turns(to) - advance - origin),
            advance: TAU * advance,
        }
    }

    pub fn points_per_period(&self, point: u64) -> f64 {
        (self.frequency(point as f64) * self.step).recip()
    }

    /// The highest order that the step resolves at the end of `span`.
    pub fn resolved_order(&self, span: Span) -> usize {
        HIGHEST_ORDER.min((USABLE_SHARE * self.points_per_period(span.last)) as usize)
    }

    pub fn lowest_frequency(&self) -> f64 {
        let ends = self
            .segments
            .iter()
            .map(|segment| (segment.from - 0.5).max(0.0));
        let ends = ends.chain([self.last as f64]);
        ends.map(|point| self.frequency(point))
            .fold(f64::INFINITY, f64::min)
    }

    fn segment_at(&self, point: f64) -> Segment {
        let later = self
            .segments
            .partition_point(|segment| segment.from <= point);
        self.segments[later.saturating_sub(1)]
    }

    /// The point nearest to so many periods later, if the run gets there.
    pub fn periods_after(&self, point: u64, periods: f64) -> Option<u64> {
        let found = self.point_at(self.turns(point as f64) + periods).round();
        (0.0..=self.last as f64)
            .contains(&found)
            .then_some(found as u64)
    }

    pub fn periods_before(&self, point: u64, periods: f64) -> Option<u64> {
        self.periods_after(point, -periods)
    }

    /// How many whole periods lie between two points. It is 0 if `last` comes first.
    pub fn periods_between(&self, first: u64, last: u64) -> usize {
        (self.turns(last as f64) - self.turns(first as f64) + 1e-9) as usize
    }

    pub fn whole(&self) -> Span {
        let (first, last) = (0, self.last);
        Span { first, last }
    }

    /// The fewest points that reach over so many periods before `last`.
    pub fn span_covering(&self, periods: usize, last: u64) -> Span {
        let start = self.point_at(self.turns(last as f64) - periods as f64);
        let first = start.max(0.0) as u64;
        Span { first, last }
    }

    /// The last 10 periods of the run.
    pub fn steady(&self) -> Span {
        self.steady_until(self.last)
    }

    pub fn steady_until(&self, last: u64) -> Span {
        let first = self.periods_before(last, STEADY_PERIODS).unwrap_or(0);
        Span { first, last }
    }

    /// The last whole periods of `span`, to the nearest point, if it has any.
    pub fn whole_periods(&self, Span { first, last }: Span) -> Option<Span> {
        let periods = (self.turns(last as f64) - self.turns(first as f64 - 0.5 - SLACK)).floor();
        // The point a whole number of periods before the last would count the same angle twice.
        let first = self
            .periods_before(last, periods)
            .unwrap_or(first)
            .max(first)
            + 1;
        (periods >= 1.0 && first <= last).then_some(Span { first, last })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_angle_follows_a_ramp_and_keeps_the_frequency_reached() {
        let mut timebase = Timebase::new(3.0, 1e-5, 50.0, 0.0);
        timebase.change_frequency(100_000, None, Some(2.0));
        timebase.change_frequency(200_000, None, Some(0.0));
        assert!((timebase.turns(300_000.0) - (50.0 + 51.0 + 52.0)).abs() < 1e-9);
        assert!((timebase.point_at(50.0 + 25.25) - 150_000.0).abs() < 1e-6);
        assert_eq!(timebase.time(30_000), 0.3);
    }

    #[test]
    fn a_window_holds_whole_periods_to_the_nearest_point() {
        let timebase = Timebase::new(1.0, 1e-5, 47.5, 0.0);
        let steady = timebase.whole_periods(timebase.steady()).unwrap();
        assert_eq!(steady.last - steady.first + 1, 21_053);
        assert_eq!(
            timebase.whole_periods(Span {
                first: 0,
                last: 2000
            }),
            None
        );
        assert_eq!(timebase.periods_before(2000, 1.0), None);
    }
}

//! A stroboscope on the currents: a few samples at the same mains angles in every period. They
//! cost next to nothing, and tell which periods deserve to be recorded and examined.

use std::array::from_fn;
use std::collections::VecDeque;
use std::f64::consts::TAU;

use saf_measure::Timebase;
use saf_signal::space_vector::Complex;

/// With so many samples, no two orders of a six-pulse load up to 49 alias onto each other.
const SAMPLES: usize = 17;
/// A transient jumps within two periods, and then falls. An oscillation rises in more of them.
const RISES: usize = 3;
/// It must also have doubled within so many periods, which noise and a slow beat do not.
const DOUBLING_PERIODS: usize = 10;

/// One period's figures in A rms, each for the load's current and then the other.
pub struct Glimpse {
    /// The other is the filter's.
    pub currents: [f64; 2],
    /// Likewise, against the period before and without the fundamental.
    pub changes: [f64; 2],
    /// The other is that of the mains.
    pub distortions: [f64; 2],
    /// Whether the filter's change has been growing from period to period.
    pub is_growing: bool,
}

pub struct Screen<'t> {
    timebase: &'t Timebase,
    last_turn: f64,
    /// With the one that is being sampled.
    periods_left: usize,
    index: usize,
    next_point: u64,
    /// The load's and the filter's current.
    samples: [[Complex; SAMPLES]; 2],
    previous: Option<[[Complex; SAMPLES]; 2]>,
    /// The filter's, with the latest first.
    filter_changes: VecDeque<f64>,
    /// The positive-sequence fundamental at each sample, turning backwards.
    turned_back: [Complex; SAMPLES],
}

impl<'t> Screen<'t> {
    /// For so many periods that end at the point `last`.
    pub fn new(timebase: &'t Timebase, last: u64, periods: usize) -> Self {
        let mut screen = Self {
            timebase,
            last_turn: timebase.turns(last as f64),
            periods_left: periods,
            index: 0,
            next_point: 0,
            samples: [[Complex::ZERO; SAMPLES]; 2],
            previous: None,
            filter_changes: VecDeque::new(),
            turned_back: from_fn(|index| Complex::cis(-TAU * index as f64 / SAMPLES as f64)),
        };
        screen.next_point = screen.point(0);
        screen
    }

    pub fn periods_left(&self) -> usize {
        self.periods_left
    }

    pub fn is_due(&self, point: u64) -> bool {
        self.next_point <= point
    }

    /// The first point after `point` at which it wants a sample.
    pub fn point_after(&self, point: u64) -> u64 {
        let later = (self.index + 1..).map(|index| self.point(index));
        let mut points = [self.next_point].into_iter().chain(later);
        points.find(|&it| it > point).unwrap_or(u64::MAX)
    }

    /// Takes the sample that is due, and sums up a period at its last one.
    pub fn add(&mut self, [load, filter]: [Complex; 2]) -> Option<Glimpse> {
        (self.samples[0][self.index], self.samples[1][self.index]) = (load, filter);
        self.index = (self.index + 1) % SAMPLES;
        self.periods_left -= usize::from(self.index == 0);
        self.next_point = self.point(self.index);
        (self.index == 0).then(|| self.glimpse())
    }

    /// `index` counts from the start of the period that is being sampled.
    fn point(&self, index: usize) -> u64 {
        if index >= self.periods_left * SAMPLES {
            return u64::MAX;
        }
        let start = self.last_turn - self.periods_left as f64;
        (self.timebase).point_at(start + index as f64 / SAMPLES as f64) as u64
    }

    fn glimpse(&mut self) -> Glimpse {
        let now @ [load, filter] = self.samples;
        let before = self.previous.replace(now).unwrap_or(now);
        let changes = [0, 1].map(|signal| from_fn(|k| now[signal][k] - before[signal][k]));
        let changes = changes.map(|it| self.rms_without(&it, &[1]));
        self.filter_changes.truncate(DOUBLING_PERIODS);
        self.filter_changes.push_front(changes[1]);
        let mains = from_fn(|k| load[k] + filter[k]);
        Glimpse {
            currents: now.map(|it| self.rms_without(&it, &[])),
            changes,
            is_growing: self.is_growing(),
            distortions: [load, mains].map(|it| self.rms_without(&it, &[-1, 0, 1])),
        }
    }

    fn is_growing(&self) -> bool {
        let sizes = &self.filter_changes;
        sizes.len() > RISES
            && (0..RISES).all(|age| sizes[age] > sizes[age + 1])
            && sizes.iter().any(|earlier| sizes[0] > 2.0 * earlier)
    }

    /// Of a phase, without these signed orders.
    fn rms_without(&self, samples: &[Complex; SAMPLES], orders: &[isize]) -> f64 {
        let square_of = |order: &isize| {
            let step = order.rem_euclid(SAMPLES as isize) as usize;
            let turned = (0..SAMPLES).map(|k| samples[k] * self.turned_back[k * step % SAMPLES]);
            (turned.sum::<Complex>() / SAMPLES as f64).norm_sqr()
        };
        let all = samples.iter().map(Complex::norm_sqr).sum::<f64>() / SAMPLES as f64;
        (0.5 * (all - orders.iter().map(square_of).sum::<f64>()).max(0.0)).sqrt()
    }
}

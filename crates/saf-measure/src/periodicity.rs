//! How a three-phase signal differs from one mains period to the next.
//!
//! A steady state repeats, whatever its harmonics. So the difference holds only what grows, dies
//! away or lies between the orders.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use saf_signal::space_vector::Complex;

use super::fft;
use super::timebase::{Span, Timebase};

/// A space vector over whole mains periods, as its means over equal steps of the mains angle.
pub struct Periods {
    bins: Vec<Complex>,
    bins_per_period: usize,
}

/// Makes [`Periods`] of each of `N` signals, taken as linear between the points. It keeps only the
/// latest periods.
pub struct Resampler<const N: usize> {
    /// The points that it needs.
    pub span: Span,
    first_turn: f64,
    bins_per_period: usize,
    /// Of the bin that is being filled, in points.
    edges: [f64; 2],
    integrals: [Complex; N],
    previous: [Complex; N],
    bins: VecDeque<[Complex; N]>,
    /// The number of the edge that ends the bin which is being filled. What ends at 0 is dropped.
    edge: usize,
    periods: usize,
    kept_periods: usize,
}

/// The peak amplitudes of a Hann-windowed transform, at steps of a fraction of an order.
pub struct Tones {
    amplitudes: Vec<f64>,
    periods: usize,
}

impl<const N: usize> Resampler<N> {
    /// For so many periods that end at the point `last`.
    pub fn new(
        timebase: &Timebase,
        last: u64,
        periods: usize,
        kept_periods: usize,
        bins_per_period: usize,
    ) -> Self {
        let first_turn = timebase.turns(last as f64) - periods as f64;
        let start = timebase.point_at(first_turn).max(0.0);
        Self {
            span: timebase.span_covering(periods, last),
            first_turn,
            bins_per_period,
            edges: [start - 1.0, start],
            integrals: [Complex::ZERO; N],
            previous: [Complex::ZERO; N],
            bins: VecDeque::with_capacity((kept_periods + 1) * bins_per_period),
            edge: 0,
            periods,
            kept_periods,
        }
    }

    /// Takes each point of the span in turn.
    #[inline]
    pub fn add(&mut self, timebase: &Timebase, point: u64, values: [Complex; N]) {
        let point = point as f64;
        let mut from = point - 1.0;
        while self.edges[1] <= point {
            self.integrate(from, self.edges[1], point, &values);
            from = self.edges[1];
            self.close_bin(timebase);
        }
        self.integrate(from, point, point, &values);
        self.previous = values;
    }

    /// Over a part of the step that ends at `point`.
    #[inline]
    fn integrate(&mut self, from: f64, to: f64, point: f64, values: &[Complex; N]) {
        let older = (to - from) * (point - 0.5 * (from + to));
        let newer = to - from - older;
        for ((sum, value), previous) in self.integrals.iter_mut().zip(values).zip(self.previous) {
            *sum += value * newer + previous * older;
        }
    }

    fn close_bin(&mut self, timebase: &Timebase) {
        let scale = (self.edges[1] - self.edges[0]).recip();
        if self.bins.len() == (self.kept_periods + 1) * self.bins_per_period {
            self.bins.pop_front();
        }
        self.bins.push_back(self.integrals.map(|sum| sum * scale));
        self.integrals = [Complex::ZERO; N];
        self.edge += 1;
        let turns = self.first_turn + self.edge as f64 / self.bins_per_period as f64;
        // Rounding must not put the last edge past the last point.
        let next = match self.edge > self.periods * self.bins_per_period {
            true => f64::INFINITY,
            false => timebase.point_at(turns).min(self.span.last as f64),
        };
        self.edges = [self.edges[1], next];
    }

    /// Those that are not complete yet.
    pub fn periods_left(&self) -> usize {
        self.periods - self.edge.saturating_sub(1) / self.bins_per_period
    }

    /// The latest complete periods of each signal, up to `most`.
    pub fn latest(&self, most: usize) -> [Periods; N] {
        let periods = (self.periods - self.periods_left())
            .min(self.kept_periods)
            .min(most);
        let end = self.bins.len() - self.edge.saturating_sub(1) % self.bins_per_period;
        let kept = self.bins.range(end - periods * self.bins_per_period..end);
        std::array::from_fn(|signal| Periods {
            bins: kept.clone().map(|bin| bin[signal]).collect(),
            bins_per_period: self.bins_per_period,
        })
    }
}

impl Periods {
    pub fn count(&self) -> usize {
        self.bins.len() / self.bins_per_period
    }

    /// `count` periods that end so many periods before the last.
    pub fn part(&self, count: usize, before_end: usize) -> Self {
        let end = self.bins.len() - before_end * self.bins_per_period;
        self.with(self.bins[end - count * self.bins_per_period..end].to_vec())
    }

    /// Each period less the one before it.
    pub fn change(&self) -> Self {
        let later = self.bins[self.bins_per_period..].iter();
        self.with(later.zip(&self.bins).map(|(new, old)| new - old).collect())
    }

    pub fn plus(&self, other: &Self) -> Self {
        let pairs = self.bins.iter().zip(&other.bins);
        self.with(pairs.map(|(own, other)| own + other).collect())
    }

    /// Of a phase.
    pub fn rms(&self) -> f64 {
        let squares: f64 = self.bins.iter().map(Complex::norm_sqr).sum();
        (0.5 * squares / self.bins.len() as f64).sqrt()
    }

    /// The rms without the positive-sequence fundamental.
    pub fn rms_beside_fundamental(&self) -> f64 {
        let back = Complex::cis(-TAU / self.bins_per_period as f64);
        let sum = (self.bins.iter().rev()).fold(Complex::ZERO, |sum, bin| sum * back + bin);
        let fundamental = sum / self.bins.len() as f64;
        let left = self.rms().powi(2) - 0.5 * fundamental.norm_sqr();
        left.max(0.0).sqrt()
    }

    pub fn tones(&self) -> Tones {
        let length = self.bins.len();
        let mut lines = self.bins.clone();
        fft::forward(length).process(&mut lines);
        // The Hann window, as a convolution of the spectrum.
        let neighbours =
            |line: usize| lines[(line + 1) % length] + lines[(line + length - 1) % length];
        let windowed = (0..length).map(|line| lines[line] - 0.5 * neighbours(line));
        Tones {
            amplitudes: windowed
                .map(|line| line.norm_sqr().sqrt() / length as f64)
                .collect(),
            periods: self.count(),
        }
    }

    fn with(&self, bins: Vec<Complex>) -> Self {
        let bins_per_period = self.bins_per_period;
        Self {
            bins,
            bins_per_period,
        }
    }
}

impl Tones {
    /// Each line's order, which is negative for the negative sequence, and its amplitude.
    pub fn lines(&self) -> impl Iterator<Item = (f64, f64)> {
        let length = self.amplitudes.len();
        self.amplitudes
            .iter()
            .enumerate()
            .map(move |(line, &amplitude)| {
                let folded = if 2 * line < length { 0 } else { length };
                (
                    (line as f64 - folded as f64) / self.periods as f64,
                    amplitude,
                )
            })
    }

    pub fn amplitude(&self, line: usize) -> f64 {
        self.amplitudes[line]
    }

    pub fn is_peak(&self, line: usize) -> bool {
        let length = self.amplitudes.len();
        let beside = [line + 1, line + length - 1].map(|other| self.amplitudes[other % length]);
        beside.iter().all(|&other| other <= self.amplitudes[line])
    }

    /// The rms, in a phase, of the orders that `counts` accepts.
    pub fn rms(&self, counts: impl Fn(f64) -> bool) -> f64 {
        // The window spreads a tone's power over this many lines.
        const NOISE_BANDWIDTH: f64 = 1.5;
        let counted = self.lines().filter(|&(order, _)| counts(order));
        let squares: f64 = counted.map(|(_, amplitude)| amplitude.powi(2)).sum();
        (0.5 * squares / NOISE_BANDWIDTH).sqrt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn harmonics_cancel_and_a_tone_between_them_is_left() {
        let timebase = Timebase::new(0.3, 1e-5, 47.3, 2.0);
        let mut resampler = Resampler::new(&timebase, timebase.last, 12, 5, 1024);
        for point in resampler.span.first..=resampler.span.last {
            let tone = |order: f64| Complex::cis(order * TAU * timebase.turns(point as f64));
            let signal = 100.0 * tone(1.0) + 20.0 * tone(-5.0) + 0.1 * tone(-8.5);
            resampler.add(&timebase, point, [signal]);
        }
        let [periods] = resampler.latest(12);
        assert_eq!((periods.count(), resampler.bins.len()), (5, 6 * 1024));
        assert!((periods.rms_beside_fundamental() - 20.0 / 2_f64.sqrt()).abs() < 1e-2);
        // Half-way between two orders, a tone changes its sign with each period.
        let tones = periods.change().tones();
        let strongest = tones.lines().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        assert!(strongest.0 == -8.5 && (strongest.1 - 0.2).abs() < 1e-4);
        assert!((tones.rms(|_| true) - 0.2 / 2_f64.sqrt()).abs() < 1e-4);
    }
}

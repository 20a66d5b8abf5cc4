//! The frame that turns with the source, in which each bus's fundamental is measured.
//!
//! A mean over one whole period leaves only the positive sequence of the fundamental. The frame takes
//! its frequency from the source alone, so that no part of the site can pull it.

use std::f64::consts::TAU;

use saf_signal::simd::Pair;
use saf_signal::space_vector::Complex;

use super::follower::Instant;
use super::norton::Vector;
use super::radau::{self, Stages, WEIGHTS};
use super::stretch::space_vector;
use crate::source::small_rotations;

/// The share of the source's slip that is taken up after each period. With it, an error halves.
const FREQUENCY_GAIN: f64 = 0.5;
/// The range of its frequency, over the nominal one.
const RANGE: (f64, f64) = (0.5, 2.0);
/// A source whose amplitude changes by more than this factor in a period shows no reliable angle.
const STEADY: f64 = 1.05;
/// In radians. With a step added, the angle from a mark is still a small one.
const MARK_SPACING: f64 = 1.0 / 32.0;

#[derive(Clone, Debug)]
pub struct Frame {
    nominal_omega: f64,
    pub omega: f64,
    /// When this period began, and the number of those before it.
    pub since: f64,
    pub turns: f64,
    pub source: Phasor,
    /// That of the source's last phasor that was reliable.
    pub direction: Complex,
    /// The last multiple of [`MARK_SPACING`] that its angle has passed, and e^(jθ) there.
    mark: (f64, Complex),
}

/// A fundamental, as it is being measured.
#[derive(Clone, Copy, Debug, Default)]
pub struct Phasor {
    /// Over the last period.
    pub value: Complex,
    /// The part of the next that is gathered.
    pub sum: Complex,
}

/// The shares of a period that a step covers: before the period's end, and after it if it ends.
pub type Shares = (f64, Option<f64>);

impl Phasor {
    #[inline(always)]
    pub fn add(&mut self, voltage: &Vector, instant: &Instant, (before, after): Shares) {
        let (cosine, sine) = (instant.cosine * WEIGHTS, instant.sine * WEIGHTS);
        let [re, im] = space_vector(*voltage);
        let parts = [re * cosine + im * sine, im * cosine - re * sine];
        let mean = Complex::new(parts[0].sum().first(), parts[1].sum().first());
        self.sum += mean * before;
        if let Some(after) = after {
            self.value = std::mem::replace(&mut self.sum, mean * after);
        }
    }
}

impl Frame {
    pub fn new(omega: f64) -> Self {
        Self {
            nominal_omega: omega,
            omega,
            since: 0.0,
            turns: 0.0,
            source: Phasor::default(),
            direction: Complex::ONE,
            mark: (0.0, Complex::ONE),
        }
    }

    /// Begins a period, in which the source is expected to have this phasor.
    pub fn start(&mut self, time: f64, source: Complex) {
        (self.since, self.source) = (time, Phasor::default());
        self.direction = Complex::cis(source.arg());
    }

    #[inline(always)]
    pub fn instant(&mut self, time: f64, elapsed: Stages) -> Instant {
        let angle = (elapsed + Pair::both(time - self.since)) * self.omega;
        let mark = f64::from((angle.first() / MARK_SPACING) as i32) * MARK_SPACING;
        if mark != self.mark.0 {
            self.mark = (mark, Complex::cis(mark));
        }
        let (turn, [cosine, sine]) = (self.mark.1, small_rotations(angle - Pair::both(mark)));
        Instant {
            elapsed,
            angle: angle + Pair::both(TAU * self.turns),
            cosine: cosine * turn.re - sine * turn.im,
            sine: sine * turn.re + cosine * turn.im,
        }
    }

    /// Takes a step from `time` on.
    #[inline(always)]
    pub fn advance(&mut self, time: f64, source: &Vector, instant: &Instant) -> Shares {
        let (period, before) = (TAU / self.omega, self.source.value);
        let share = radau::last(instant.elapsed) / period;
        let beyond = (time - self.since) / period + share - 1.0;
        let shares = match beyond >= 0.0 {
            true => (share - beyond, Some(beyond)),
            false => (share, None),
        };
        self.source.add(source, instant, shares);
        if shares.1.is_some() {
            (self.since, self.turns) = (self.since + period, self.turns + 1.0);
            let (growth, slip) = (self.source.value / before).to_polar();
            if before.norm() > 1e-3 && (STEADY.recip()..STEADY).contains(&growth) {
                let ratio = (self.omega + FREQUENCY_GAIN * slip / period) / self.nominal_omega;
                self.omega = self.nominal_omega * ratio.clamp(RANGE.0, RANGE.1);
                self.direction = Complex::cis(self.source.value.arg());
            }
        }
        shares
    }
}

//! The phasors of three space vectors at each order, through a triangular window over two periods.
//!
//! Each axis counts as a real signal, so that one line holds both sequences of its order.

use std::array::from_fn;

use saf_signal::complex_lanes::{ComplexLanes, LANES};
use saf_signal::period_window::SECTORS;
use saf_signal::simd;
use saf_signal::space_vector::Complex;

/// The order of the first line. The others follow in steps of one.
pub const FIRST_ORDER: usize = 2;
/// Two above the highest order that can be chosen.
pub const LAST_ORDER: usize = 52;
pub const MOST_LINES: usize = LAST_ORDER - FIRST_ORDER + 1;

/// A vector's peak phasor on each of the two axes.
pub type Axes = [Complex; 2];

/// For the two axes of each vector, at four neighbouring lines.
pub type Sums = [ComplexLanes; 6];

#[derive(Clone, Debug, Default)]
pub struct Spectrometer(Vec<Lines>);

#[derive(Clone, Debug, Default)]
pub struct Lines {
    /// Over the open sector.
    pub open: Sums,
    /// Over the window that ends with this period, and the one that begins with it.
    pub ending: Sums,
    pub beginning: Sums,
}

impl Spectrometer {
    pub fn new(lines: usize) -> Self {
        Self(vec![Lines::default(); lines.div_ceil(LANES)])
    }

    pub fn clear(&mut self) {
        self.0.fill(Lines::default());
    }

    /// The sums of the line at `index`, beside its neighbours'.
    pub fn lines(&mut self, index: usize) -> &mut Lines {
        &mut self.0[index / LANES]
    }

    /// Adds a sample to each line. `oscillator` is a unit vector that turns with the fundamental.
    pub fn add(&mut self, oscillator: Complex, [a, b, c]: [Complex; 3]) {
        let (all, sample) = (&mut self.0, &[a.re, a.im, b.re, b.im, c.re, c.im]);
        simd::widest!(add_to, (all: &mut [Lines], oscillator: Complex, sample: &[f64; 6]));
    }

    /// `sector` counts from the period's start.
    pub fn close_sector(&mut self, sector: usize) {
        let rising = (sector as f64 + 0.5) / SECTORS as f64;
        for lines in &mut self.0 {
            for axis in 0..6 {
                let open = std::mem::take(&mut lines.open[axis]);
                lines.ending[axis] = lines.ending[axis] + open * (1.0 - rising);
                lines.beginning[axis] = lines.beginning[axis] + open * rising;
            }
        }
    }

    /// What the window gives at the line at `index`, at the end of a period of so many ticks.
    pub fn phasors(&self, index: usize, ticks: f64) -> [Axes; 3] {
        let sums = &self.0[index / LANES].ending;
        let phasor = |axis: usize| sums[axis].get(index) * (2.0 / ticks);
        from_fn(|vector| [phasor(2 * vector), phasor(2 * vector + 1)])
    }

    pub fn close_period(&mut self) {
        for lines in &mut self.0 {
            lines.ending = std::mem::take(&mut lines.beginning);
        }
    }
}

#[inline(always)]
fn add_to(all: &mut [Lines], oscillator: Complex, sample: &[f64; 6]) {
    let first = oscillator.conj();
    let second = first * first;
    let fourth = second * second;
    let powers = [second, second * first, fourth, fourth * first];
    let (mut turns, leap) = (ComplexLanes::of(|it| powers[it]), ComplexLanes::all(fourth));
    for lines in all {
        for (axis, sum) in lines.open.iter_mut().enumerate() {
            *sum = *sum + turns * sample[axis];
        }
        turns = turns * leap;
    }
}

/// The mean over the axes of a·b*. For a balanced set, `product(a, a)` is its peak squared.
pub fn product(a: Axes, b: Axes) -> Complex {
    0.5 * (a[0] * b[0].conj() + a[1] * b[1].conj())
}

pub fn square(a: Axes) -> f64 {
    product(a, a).re
}

pub fn difference(a: Axes, b: Axes) -> Axes {
    [a[0] - b[0], a[1] - b[1]]
}

//! What real current sensors and their converters do to the measurement filter's means.

use std::array::from_fn;

use super::sensor_wiring::SensorWiring;
use super::space_vector::{Phases, SQRT_3};

/// In seconds and amperes. The wiring, the lag and the gain are the outer sensor's; the rest hold
/// for both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SensorErrors {
    pub wiring: SensorWiring,
    pub lag: f64,
    pub gain: f64,
    /// Added in phase a and taken off in phase b. Three wires would not see a common one.
    pub offset: f64,
    /// Rms, in each phase at each tick.
    pub noise: f64,
    pub resolution: f64,
    pub seed: u32,
}

impl SensorErrors {
    pub fn are_none(&self) -> bool {
        [self.lag, self.offset, self.noise, self.resolution] == [0.0; 4]
            && self.gain == 1.0
            && self.wiring == SensorWiring::CORRECT
    }

    /// Adds offset and noise, and rounds. The noise follows from the seed, `sensor` and `tick`
    /// alone, so it has no state, and no step size or restored state can change it.
    pub fn reading(&self, currents: Phases, sensor: u32, tick: u64) -> Phases {
        let stream = scrambled(u64::from(self.seed) << 32 | u64::from(sensor));
        from_fn(|k| {
            let random = scrambled(scrambled(3 * tick + k as u64) ^ stream);
            let reading =
                currents[k] + self.offset * [1.0, -1.0, 0.0][k] + self.noise * bell(random);
            let steps = reading / self.resolution;
            match steps.is_finite() {
                true => steps.round() * self.resolution,
                false => reading,
            }
        })
    }
}

/// The output function of SplitMix64 (Steele, Lea and Flood).
fn scrambled(bits: u64) -> u64 {
    let bits = bits.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// Nearly normal, with mean 0 and variance 1: the sum of four uniform numbers. With no logarithm
/// in it, it is the same on every platform.
fn bell(bits: u64) -> f64 {
    let sum: u64 = (0..4).map(|part| (bits >> (16 * part)) & 0xffff).sum();
    (sum as f64 / 65535.0 - 2.0) * SQRT_3
}

/// A first-order lag, τ·dy/dt = x − y, ahead of the triangular window.
///
/// The two commute, so the lag can follow the window, and needs no continuous state. The window
/// gives x and its exact slope at each tick, and the lag is solved along the cubic through them.
#[derive(Clone, Debug)]
pub struct Lag {
    /// e^(−Ts/τ)
    decay: f64,
    /// ∫ uⁿ·e^(−u·Ts/τ) du, over the last sample period, with u counting back from the tick.
    moments: [f64; 3],
    /// At the last tick: the window's area and mean, the mean's slope per sample period, and x − y.
    pub area: Phases,
    pub mean: Phases,
    pub slope: Phases,
    pub deficit: Phases,
}

impl Lag {
    /// `lag` is in sample periods, and may be 0.
    pub fn new(lag: f64) -> Self {
        let exponent = -lag.abs().recip();
        let (decay, first) = (exponent.exp(), -lag * exponent.exp_m1());
        let second = lag * (first - decay);
        Self {
            decay,
            moments: [first, second, lag * (2.0 * second - decay)],
            area: [0.0; 3],
            mean: [0.0; 3],
            slope: [0.0; 3],
            deficit: [0.0; 3],
        }
    }

    /// Takes the window's mean and the area of the period that has ended, and returns y.
    pub fn tick(&mut self, mean: Phases, area: Phases) -> Phases {
        let [constant, linear, square] = self.moments;
        for k in 0..3 {
            let (now, before) = (area[k] - self.area[k], self.slope[k]);
            let bulge = 6.0 * (mean[k] - self.mean[k]) - 3.0 * (now + before);
            self.deficit[k] = self.decay * self.deficit[k]
                + now * constant
                + (before - now) * linear
                + bulge * (linear - square);
            self.slope[k] = now;
        }
        (self.area, self.mean) = (area, mean);
        from_fn(|k| mean[k] - self.deficit[k])
    }
}

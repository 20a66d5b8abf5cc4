//! Damps a resonance that lies above the proportional loop's reach.
//!
//! The loop's delay gives the filter a negative conductance somewhere above a tenth of the sample
//! rate, whatever the law. Feeding the voltage's changes forward moves that band. A change that is
//! m ticks old when it acts adds a conductance in proportion to −cos(m·θ), so taps that follow the
//! voltage's own autocorrelation put the most conductance where the voltage rings.

use std::array::from_fn;

use saf_signal::space_vector::{Complex, dot};

use crate::delay::HORIZON;

const TAPS: usize = 3;
const MEMORY: usize = HORIZON + TAPS + 1;
/// Second differences below this share of the nominal voltage hardly move the taps.
const QUIET: f64 = 2e-3;
/// The step of normalised LMS: the share of the autocorrelation that the taps take in each sector.
const STEP: f64 = 0.02;
/// The share that they lose in each sector, so that they return to 0 once the ringing has stopped.
const LEAK: f64 = 0.01;
/// The taps' largest norm. On a weak grid they close a loop, whose gain this keeps below 1.
const LARGEST: f64 = 0.45;

#[derive(Clone, Debug, Default)]
pub struct DamperState {
    pub last_voltage: Complex,
    /// Of the voltage from tick to tick, newest first.
    pub changes: [Complex; MEMORY],
    /// Sums over the open sector of the second difference times itself, and times its past.
    pub power: f64,
    pub correlations: [f64; TAPS],
    pub taps: [f64; TAPS],
}

impl DamperState {
    /// With the taps that ringing at `angle` radians a tick leads to.
    pub fn aimed_at(angle: f64) -> Self {
        let taps: [f64; TAPS] = from_fn(|tap| -(angle * (HORIZON + tap) as f64).cos());
        Self {
            taps: within_bound(taps.map(|tap: f64| tap * STEP / LEAK)),
            ..Self::default()
        }
    }

    /// Takes the voltage less its fundamental, and returns what to add to the bridge's.
    pub fn feed_forward(&mut self, voltage: Complex) -> Complex {
        let change = voltage - std::mem::replace(&mut self.last_voltage, voltage);
        self.changes = from_fn(|age| age.checked_sub(1).map_or(change, |it| self.changes[it]));
        (0..TAPS).map(|k| self.changes[k] * self.taps[k]).sum()
    }

    /// Adds this tick to the autocorrelation. `nominal` is the mains' amplitude.
    pub fn listen(&mut self, nominal: f64) {
        let bend = |age: usize| self.changes[age] - self.changes[age + 1];
        self.power += bend(0).norm_sqr() + (QUIET * nominal).powi(2);
        for (tap, correlation) in self.correlations.iter_mut().enumerate() {
            *correlation += dot(bend(0), bend(HORIZON + tap));
        }
    }

    /// Moves the taps, at the end of a sector in which it has listened.
    pub fn adapt(&mut self) {
        let step = STEP / std::mem::take(&mut self.power);
        let correlations = std::mem::take(&mut self.correlations);
        self.taps = within_bound(from_fn(|k| {
            self.taps[k] * (1.0 - LEAK) - step * correlations[k]
        }));
    }

    /// From the measured voltage to the bridge's, for a vector that turns by `pole` a tick.
    pub fn response(&self, pole: Complex) -> Complex {
        let (delay, taps) = (pole.conj(), self.taps.iter().rev());
        taps.fold(Complex::ZERO, |sum, tap| sum * delay + tap) * (1.0 - delay)
    }

    /// Visits what [`Self::feed_forward`] remembers.
    pub fn visit(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        visit(&mut self.last_voltage);
        self.changes[..TAPS - 1].iter_mut().for_each(visit);
    }
}

fn within_bound(taps: [f64; TAPS]) -> [f64; TAPS] {
    let norm = taps.iter().map(|tap| tap * tap).sum::<f64>().sqrt();
    taps.map(|tap| tap * (LARGEST / norm.max(LARGEST)))
}

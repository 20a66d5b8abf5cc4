//! The grid's impedance between the source and the coupling point.
//!
//! Seen from the filter, it adds to L and R, and the load's drop across it lowers the source:
//! (L + L_g)·di/dt = v − R_g·i_load − L_g·di_load/dt − (R + R_g)·i − u·v_dc. The load current is
//! led through its samples without jumps, so the flux (L + L_g)·i + L_g·i_load is kept exactly.

use saf_signal::ramp::Ramp;
use saf_signal::space_vector::Complex;

#[derive(Clone, Debug)]
pub struct Grid {
    inductance: f64,
    resistance: f64,
    /// The load current that the circuit has reached; unknown before the first step.
    pub load: Option<Complex>,
    /// Its zero sequence, which only a filter with four wires sees.
    pub zero_load: Option<f64>,
    pub voltage_drop: Complex,
    /// The mains current when the drop was last renewed, the time since, and the time before.
    pub mains_current: Complex,
    pub elapsed: f64,
    pub last_interval: f64,
    /// The mains' zero-sequence current when the drop was last renewed, and the drop that it makes.
    pub zero_current: Option<f64>,
    pub zero_drop: f64,
}

impl Grid {
    /// `None` for stiff mains.
    pub fn new(inductance: f64, resistance: f64) -> Option<Self> {
        let grid = Self {
            inductance,
            resistance,
            load: None,
            voltage_drop: Complex::ZERO,
            mains_current: Complex::ZERO,
            elapsed: 0.0,
            last_interval: 0.0,
            zero_load: None,
            zero_current: None,
            zero_drop: 0.0,
        };
        (inductance > 0.0 || resistance > 0.0).then_some(grid)
    }

    /// Starts a step from `mains.origin` to `to`, and returns the source that the filter sees.
    pub fn start_step(&mut self, mains: &Ramp, load: &Ramp, filter: Complex, to: f64) -> Ramp {
        let (first, last) = (self.load.unwrap_or(load.value), load.at(to));
        if self.load.replace(last).is_none() {
            self.mains_current = first + filter;
        }
        self.less_drop(mains, first, last, to)
    }

    /// The same for the zero sequence.
    pub fn start_zero_step(&mut self, mains: &Ramp, load: &Ramp, to: f64) -> Ramp {
        let last = load.at(to).re;
        let first = self.zero_load.replace(last).unwrap_or(load.value.re);
        self.less_drop(mains, first.into(), last.into(), to)
    }

    fn less_drop(&self, mains: &Ramp, first: Complex, last: Complex, to: f64) -> Ramp {
        let rate = (last - first) / (to - mains.origin);
        Ramp {
            origin: mains.origin,
            value: mains.value - first * self.resistance - rate * self.inductance,
            slope: mains.slope - rate * self.resistance,
        }
    }

    /// Ends a step, and renews the drop. Its inductive part is a mean over the step, since a sample
    /// of it would alias the PWM.
    pub fn end_step(&mut self, filter: Complex, zero_current: f64, step: f64) {
        self.elapsed += step;
        // A step much shorter than the last would magnify the error of the load's extrapolation.
        if self.elapsed < 0.4 * self.last_interval {
            return;
        }
        let current = self.load.unwrap_or_default() + filter;
        let rate = (current - self.mains_current) / self.elapsed;
        self.voltage_drop = current * self.resistance + rate * self.inductance;
        let before = self
            .zero_current
            .replace(zero_current)
            .unwrap_or(zero_current);
        self.zero_drop = zero_current * self.resistance
            + (zero_current - before) / self.elapsed * self.inductance;
        (self.mains_current, self.last_interval, self.elapsed) = (current, self.elapsed, 0.0);
    }
}

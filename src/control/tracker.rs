//! The discrete design's inner loop: it makes the filter current follow a plan.
//!
//! The plan is the current that the nominal inductor would carry. Feedforward steers it to its
//! target in one period of the bridge, and feedback acts only on the difference from it. When the
//! bridge saturates, the plan falls behind instead of the feedback winding up.

use serde::{Deserialize, Serialize};

use super::CurrentSettings;
use super::stability::SampledInductor;
use crate::signal::space_vector::Complex;
use crate::signal::triangle_window::TriangleWindow;

/// The values of a current at the next tick, at this one and at the two before.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Course(pub [Complex; 4]);

impl Course {
    #[inline]
    pub fn next(&self) -> Complex {
        self.0[0]
    }

    /// What the measurement filter shows of it at this tick.
    #[inline]
    pub fn as_measured(&self) -> Complex {
        TriangleWindow::of_corners(self.0[1], self.0[2], self.0[3])
    }

    /// Adds the value two ticks ahead, and moves on by a tick.
    #[inline]
    pub fn push(&mut self, value: Complex) {
        self.0 = [value, self.0[0], self.0[1], self.0[2]];
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tracker {
    gain: f64,
    retention: f64,
    /// The voltage that changes the current by 1 A in a sample period.
    impedance: f64,
    mains_gain: Complex,
    /// Resonators at ±ω, which learn the mains voltage. Feeding the measured voltage forward
    /// instead would be positive feedback on a weak grid.
    mains: [Complex; 2],
    plan: Course,
}

impl Tracker {
    /// `gain` is K in Ω.
    pub fn new(settings: &CurrentSettings, gain: f64) -> Self {
        let CurrentSettings {
            inductance,
            resistance,
            ratings,
            ..
        } = *settings;
        let inductor = SampledInductor::new(inductance, resistance, ratings.sample_rate);
        let omega = ratings.angular_frequency();
        // Well below both the proportional loop and the distance between the two resonators.
        let rate = (0.1 * gain / inductance).min(0.5 * omega);
        let lead = Complex::cis(2.5 * omega / ratings.sample_rate);
        let loop_impedance = Complex::new(resistance, omega * inductance) * lead + gain;
        Self {
            gain,
            retention: inductor.retention,
            impedance: inductor.admittance.recip(),
            mains_gain: loop_impedance * (rate / ratings.sample_rate),
            mains: Default::default(),
            plan: Course::default(),
        }
    }

    pub fn start(&mut self, mains: [Complex; 2]) {
        self.mains = mains;
    }

    #[inline]
    pub fn plan(&self) -> &Course {
        &self.plan
    }

    #[inline]
    pub fn mains_voltage(&self) -> Complex {
        self.mains[0] + self.mains[1]
    }

    /// The voltage that changes the current by `change` in a sample period.
    #[inline]
    pub fn voltage_for(&self, change: Complex) -> Complex {
        -change * self.impedance
    }

    /// Takes the current's difference from the plan, and returns the bridge voltage at which the
    /// plan would stay as it is.
    #[inline]
    pub fn holding_voltage(&mut self, deviation: Complex, rotation: Complex) -> Complex {
        self.mains[0] = self.mains[0] * rotation + self.mains_gain * deviation;
        self.mains[1] = self.mains[1] * rotation.conj() + self.mains_gain.conj() * deviation;
        let resistive = self.voltage_for(self.plan.next() * (1.0 - self.retention));
        self.mains_voltage() + deviation * self.gain + resistive
    }

    /// The voltage, on top of the holding voltage, that takes the plan to `target`.
    #[inline]
    pub fn steering_voltage(&self, target: Complex) -> Complex {
        self.voltage_for(target - self.plan.next())
    }

    /// Moves the plan on, to `target` less what a `shortfall` of voltage costs, and returns that.
    #[inline]
    pub fn commit(&mut self, target: Complex, shortfall: Complex) -> Complex {
        let reached = target + shortfall * self.impedance.recip();
        self.plan.push(reached);
        reached
    }

    pub fn visit_states(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        self.mains
            .iter_mut()
            .chain(&mut self.plan.0)
            .for_each(visit);
    }
}

//! The discrete design's inner loop: model-following control of the filter current.
//!
//! The plan is the current that the nominal inductor would carry. Deadbeat feedforward steers it to
//! its target in one period of the bridge, and feedback acts only on the deviation from it. When
//! the bridge saturates, the plan falls behind instead of the feedback winding up.

use saf_signal::space_vector::Complex;

use super::delay::{LOOP_DELAY, Trajectory};
use super::inductor::SampledInductor;
use super::settings::CurrentSettings;
use super::synchroniser::MainsEstimate;

#[derive(Clone, Debug)]
pub struct Tracker {
    /// K, in Ω.
    gain: f64,
    inductor_pole: f64,
    /// The voltage that changes the current by 1 A in a sample period.
    impedance: f64,
    observer_gain: Complex,
}

#[derive(Clone, Debug, Default)]
pub struct TrackerState {
    /// A disturbance observer: resonators at +ω and −ω, which learn the mains voltage. Feeding the
    /// measured voltage forward instead would be positive feedback on a weak grid.
    pub mains: [Complex; 2],
    pub plan: Trajectory,
}

impl TrackerState {
    pub fn start(&mut self, mains: &MainsEstimate) {
        // The first tick turns the observer once before it uses the voltage.
        self.mains = mains.fundamentals_after(LOOP_DELAY - 1.0);
    }

    pub fn mains_voltage(&self) -> Complex {
        self.mains[0] + self.mains[1]
    }

    pub fn visit(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        (self.mains.iter_mut().chain(&mut self.plan.0)).for_each(visit);
    }
}

impl Tracker {
    pub fn new(settings: &CurrentSettings, gain: f64) -> Self {
        let CurrentSettings {
            inductance,
            resistance,
            ratings,
            ..
        } = *settings;
        let inductor = SampledInductor::nominal(settings);
        let omega = ratings.angular_frequency();
        // A decade below the proportional loop, and a quarter of the gap between the resonators.
        let rate = (0.1 * gain / inductance).min(0.5 * omega);
        let lead = Complex::cis(LOOP_DELAY * omega / ratings.sample_rate);
        let loop_impedance = Complex::new(resistance, omega * inductance) * lead + gain;
        Self {
            gain,
            inductor_pole: inductor.pole,
            impedance: inductor.input_gain.recip(),
            observer_gain: loop_impedance * (rate / ratings.sample_rate),
        }
    }

    /// The voltage that changes the current by `change` in a sample period.
    pub fn voltage_for(&self, change: Complex) -> Complex {
        -change * self.impedance
    }

    /// Takes the current's deviation from the plan, and returns the bridge voltage at which the
    /// plan would stay as it is.
    pub fn holding_voltage(
        &self,
        state: &mut TrackerState,
        deviation: Complex,
        rotation: Complex,
    ) -> Complex {
        let [forward, backward] = &mut state.mains;
        *forward = *forward * rotation + self.observer_gain * deviation;
        *backward = *backward * rotation.conj() + self.observer_gain.conj() * deviation;
        let resistive = self.voltage_for(state.plan.newest() * (1.0 - self.inductor_pole));
        state.mains_voltage() + deviation * self.gain + resistive
    }

    /// The voltage, on top of the holding voltage, that takes the plan to `target`.
    pub fn steering_voltage(&self, state: &TrackerState, target: Complex) -> Complex {
        self.voltage_for(target - state.plan.newest())
    }

    /// Moves the plan on, to `target` less what a `shortfall` of voltage costs, and returns that.
    pub fn commit(&self, state: &mut TrackerState, target: Complex, shortfall: Complex) -> Complex {
        let reached = target + shortfall * self.impedance.recip();
        state.plan.push(reached);
        reached
    }
}

//! The chapter's current controller: dξ/dt = Φ·ξ + Q·x̃ and ū = Γ·ξ + K·x̃ (eq:imc), sampled.
//!
//! It works in power variables, x = V_m·i·e^(−jθ) = x_d + j·x_q. Both axes have the same gains, so
//! one bank of complex resonators holds the two internal models.

use serde::{Deserialize, Serialize};

use super::CurrentSettings;
use super::controller::Situation;
use super::gains::CurrentGains;
use super::limits::{Limiter, Saturation};
use super::modulation::modulate;
use super::resonators::Resonators;
use super::stability::LinearLaw;
use super::sylvester::modal_gains;
use super::synchroniser::Synchroniser;
use crate::signal::period_window::PeriodMean;
use crate::signal::space_vector::{Complex, Phases};

/// Ω's modes and Q's element for each.
#[derive(Clone, Debug)]
pub struct Modes {
    /// In the turning frame: 0, then each order with both signs.
    pub orders: Vec<i32>,
    pub gains: Vec<Complex>,
}

impl Modes {
    pub fn design(settings: &CurrentSettings, gains: CurrentGains) -> Result<Self, String> {
        let pairs = settings
            .orders
            .synchronous()
            .into_iter()
            .flat_map(|order| [order, -order]);
        let orders: Vec<i32> = std::iter::once(0).chain(pairs).collect();
        let omega = settings.ratings.angular_frequency();
        let frequencies: Vec<f64> = orders
            .iter()
            .map(|&order| f64::from(order) * omega)
            .collect();
        let gains = modal_gains(&frequencies, gains.decay_rate, gains.gain)
            .ok_or("The Sylvester equation has no usable solution. Lower decay_rate.")?;
        Ok(Self { orders, gains })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ChapterLaw {
    gain: f64,
    /// Q·Ts
    input_gains: Vec<Complex>,
    /// V_m
    scale: f64,
    rotation: Complex,
    compensate_reactive: bool,
    compensate_unbalance: bool,
    limiter: Limiter,
    model: Resonators,
    /// X_ld0 + j·X_lq0
    load_mean: PeriodMean<Complex>,
    /// The phasor of the load's negative-sequence fundamental, in A.
    load_unbalance: PeriodMean<Complex>,
    /// The part of ū that the bridge could not give at the last tick.
    shortfall: Complex,
}

impl ChapterLaw {
    pub fn new(settings: &CurrentSettings, gains: CurrentGains) -> Result<Self, String> {
        let modes = Modes::design(settings, gains)?;
        let ratings = &settings.ratings;
        Ok(Self {
            gain: gains.gain,
            input_gains: modes
                .gains
                .iter()
                .map(|gain| gain / ratings.sample_rate)
                .collect(),
            scale: ratings.mains_amplitude,
            rotation: Complex::ONE,
            compensate_reactive: settings.compensate_reactive,
            compensate_unbalance: settings.compensate_unbalance,
            limiter: Limiter::new(ratings.current_limit, false),
            model: Resonators::new(modes.orders),
            load_mean: PeriodMean::default(),
            load_unbalance: PeriodMean::default(),
            shortfall: Complex::ZERO,
        })
    }

    pub fn tune(&mut self, rotation: Complex) {
        self.rotation = rotation;
        self.model
            .tune(rotation, u32::MAX, |index, _| self.input_gains[index]);
    }

    /// Sets the constant mode to the mains voltage, so that the gates come on without a surge.
    pub fn start(&mut self, mains: &Synchroniser) {
        self.model.visit_states(&mut |state| *state = Complex::ZERO);
        self.model
            .set_state(0, Complex::from(self.scale * mains.amplitude()));
        self.shortfall = Complex::ZERO;
    }

    /// Follows the load's means, and returns its current.
    pub fn observe(&mut self, now: &Situation) -> Complex {
        let load = now.measured.mains_current - now.measured.filter_current;
        let direction = now.mains.direction();
        self.load_mean
            .add(load * direction.conj() * self.scale, now.stride);
        self.load_unbalance.add(load * direction, now.stride);
        load
    }

    pub fn tick(&mut self, now: &Situation) -> (Phases, Saturation) {
        let load = self.observe(now);
        let direction = now.mains.direction();
        let (to_power, from_power) = (direction.conj() * self.scale, direction / self.scale);

        // x* = (X_ld0 + η − x_ld, −x_lq) (eq:idealref, eq:refeta), less what is left to the mains.
        let eta = now.charging_power / 1.5;
        let kept_reactive = if self.compensate_reactive {
            0.0
        } else {
            self.load_mean.mean().im
        };
        let mut reference =
            Complex::new(self.load_mean.mean().re + eta, kept_reactive) * from_power;
        reference -= load;
        if !self.compensate_unbalance {
            reference += self.load_unbalance.mean() * direction.conj();
        }
        let cut = self.limiter.cut(reference);

        let error = (now.measured.filter_current - cut.unwrap_or(reference)) * to_power;
        let wanted = self.command(error) * from_power;
        let bridge = modulate(wanted, now.v_dc);
        self.shortfall = (wanted - bridge.voltage) * to_power;
        (
            bridge.duty,
            Saturation {
                voltage: bridge.saturated,
                current: cut.is_some(),
                link: false,
            },
        )
    }

    /// ū from x̃. Anti-windup: the model gets the error that would have asked for no more than the
    /// bridge gave, which leaves it with F's stable eigenvalues.
    fn command(&mut self, error: Complex) -> Complex {
        self.model.tick(error - self.shortfall / self.gain) + error * self.gain
    }
}

impl LinearLaw for ChapterLaw {
    fn visit_states(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        self.model.visit_states(visit);
    }

    fn respond(&mut self, measured: Complex) -> Complex {
        let voltage = self.command(measured);
        // Seen from the stationary frame, the states turn with the mains.
        let rotation = self.rotation;
        self.model.visit_states(&mut |state| *state *= rotation);
        voltage
    }
}

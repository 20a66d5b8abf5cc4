//! The chapter's current controller: dξ/dt = Φ·ξ + Q·x̃ and ū = Γ·ξ + K·x̃ (section 4.2), sampled.
//!
//! It works in power variables, x = V_m·i·e^(−jθ) = x_d + j·x_q. Both axes have the same gains, so
//! one bank of complex resonators holds the two internal models.

use saf_signal::period_window::PeriodMean;
use saf_signal::space_vector::{Complex, Phases};

use super::error::DesignError;
use super::gains::CurrentGains;
use super::law::{CurrentLaw, Inputs};
use super::limits::{Limiter, Saturation};
use super::modulation::modulate;
use super::resonators::{ResonatorStates, Resonators};
use super::settings::CurrentSettings;
use super::stability::Feedback;
use super::sylvester::modal_gains;
use super::synchroniser::MainsEstimate;

/// Ω's modes and Q's element for each.
#[derive(Clone, Debug)]
pub struct Modes {
    /// In the turning frame: 0, then each order with both signs.
    pub orders: Vec<i32>,
    pub gains: Vec<Complex>,
}

impl Modes {
    pub fn design(settings: &CurrentSettings, gains: CurrentGains) -> Result<Self, DesignError> {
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
            .ok_or(DesignError::SingularSylvester)?;
        Ok(Self { orders, gains })
    }
}

#[derive(Clone, Debug)]
pub struct ChapterLaw {
    /// Of Ω's modes.
    pub orders: Vec<i32>,
    /// K
    gain: f64,
    /// Q·Ts
    input_gains: Vec<Complex>,
    /// V_m
    scale: f64,
    compensate_reactive: bool,
    compensate_unbalance: bool,
    limiter: Limiter,
}

#[derive(Clone, Debug)]
pub struct ChapterSchedule {
    rotation: Complex,
    model: Resonators,
}

#[derive(Clone, Debug)]
pub struct ChapterState {
    /// ξ
    pub model: ResonatorStates,
    /// X_ld0 + j·X_lq0
    pub load_mean: PeriodMean<Complex>,
    /// The phasor of the load's negative-sequence fundamental, in A.
    pub load_unbalance: PeriodMean<Complex>,
    /// The part of ū that the bridge could not give at the last tick.
    pub shortfall: Complex,
}

impl ChapterLaw {
    pub fn new(settings: &CurrentSettings, gains: CurrentGains) -> Result<Self, DesignError> {
        let modes = Modes::design(settings, gains)?;
        let ratings = &settings.ratings;
        let sampled = |gain: &Complex| gain / ratings.sample_rate;
        Ok(Self {
            orders: modes.orders,
            gain: gains.gain,
            input_gains: modes.gains.iter().map(sampled).collect(),
            scale: ratings.mains_amplitude,
            compensate_reactive: settings.compensate_reactive,
            compensate_unbalance: settings.compensate_unbalance,
            limiter: Limiter::new(settings),
        })
    }

    /// ū from x̃. Anti-windup: the model gets the error that would have asked for no more than the
    /// bridge gave, which leaves it with F's stable eigenvalues.
    fn command(
        &self,
        schedule: &ChapterSchedule,
        state: &mut ChapterState,
        error: Complex,
    ) -> Complex {
        let realisable = error - state.shortfall / self.gain;
        schedule.model.tick(&mut state.model, realisable) + error * self.gain
    }
}

impl CurrentLaw for ChapterLaw {
    type Schedule = ChapterSchedule;
    type State = ChapterState;

    fn at_rest(&self) -> (ChapterSchedule, ChapterState) {
        let schedule = ChapterSchedule {
            rotation: Complex::ONE,
            model: Resonators::new(self.orders.len()),
        };
        let state = ChapterState {
            model: ResonatorStates::at_rest(self.orders.len()),
            load_mean: PeriodMean::default(),
            load_unbalance: PeriodMean::default(),
            shortfall: Complex::ZERO,
        };
        (schedule, state)
    }

    /// Q is solved for all modes together, so none can be left out.
    fn tune(&self, schedule: &mut ChapterSchedule, _: &Self::State, rotation: Complex, _: u32) {
        schedule.rotation = rotation;
        let gain = |index: usize, _| [self.input_gains[index]];
        schedule.model.tune(&self.orders, rotation, u32::MAX, gain);
    }

    /// Sets the constant mode to the mains voltage.
    fn start(&self, state: &mut ChapterState, mains: &MainsEstimate) {
        state.model.visit(&mut |mode| *mode = Complex::ZERO);
        state.model.set(0, (self.scale * mains.amplitude()).into());
        state.shortfall = Complex::ZERO;
    }

    /// Follows the load's means.
    fn observe(&self, _: &ChapterSchedule, state: &mut ChapterState, now: &Inputs) {
        let (load, direction) = (now.measured.load_current(), now.mains.direction());
        let power = load * direction.conj() * self.scale;
        state.load_mean.add(power, now.advance);
        state.load_unbalance.add(load * direction, now.advance);
    }

    fn tick(
        &self,
        schedule: &ChapterSchedule,
        state: &mut ChapterState,
        now: &Inputs,
    ) -> (Phases, Saturation) {
        self.observe(schedule, state, now);
        let direction = now.mains.direction();
        let (to_power, from_power) = (direction.conj() * self.scale, direction / self.scale);

        // x* = (X_ld0 + η − x_ld, −x_lq), less what is left to the mains.
        let (eta, load_mean) = (now.charging_power / 1.5, state.load_mean.mean());
        let kept_reactive = if self.compensate_reactive {
            let load_reactive = load_mean.im / self.scale;
            self.scale * (load_reactive - now.reactive_to_cancel(load_reactive))
        } else {
            load_mean.im
        };
        let mut reference = Complex::new(load_mean.re + eta, kept_reactive) * from_power;
        reference -= now.measured.load_current();
        if !self.compensate_unbalance {
            reference += state.load_unbalance.mean() * direction.conj();
        }
        let cut = self.limiter.cut(reference, now.zero_current.all);

        let error = (now.measured.filter_current - cut.unwrap_or(reference)) * to_power;
        let wanted = self.command(schedule, state, error) * from_power;
        let bridge = modulate(wanted, now.v_dc);
        state.shortfall = (wanted - bridge.voltage) * to_power;
        let saturation = Saturation {
            voltage: bridge.saturated,
            current: cut.is_some(),
            ..Saturation::default()
        };
        (bridge.duty, saturation)
    }

    fn respond(
        &self,
        schedule: &ChapterSchedule,
        state: &mut ChapterState,
        measured: Feedback,
    ) -> Complex {
        let voltage = self.command(schedule, state, measured.mains);
        // Seen from the stationary frame, the states turn with the mains.
        state.model.visit(&mut |mode| *mode *= schedule.rotation);
        voltage
    }

    fn visit_linear_states(state: &mut ChapterState, visit: &mut dyn FnMut(&mut Complex)) {
        state.model.visit(visit);
    }
}

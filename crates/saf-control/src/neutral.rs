//! The controller of the fourth leg: the discrete design once more, for the zero sequence.
//!
//! The neutral's wire is built like a phase's and carries three times the zero-sequence current
//! i_0, which so sees four times a phase's impedance. In units of a quarter of its voltage, the
//! plant and the tuning are those of the space vector. The signal is real, and the resonators at
//! +h and −h stay conjugate.

use saf_signal::period_window::PeriodMinimum;
use saf_signal::space_vector::{Complex, Phases, extremes, zero_sequence};

use super::delay::Trajectory;
use super::gains::CurrentGains;
use super::harmonic_gain::HarmonicGain;
use super::law::Inputs;
use super::limits::{RankedShares, Saturation, ZeroCurrent, serve_in_turn};
use super::priority::Priority;
use super::resonators::{ResonatorStates, Resonators};
use super::settings::CurrentSettings;
use super::stability::{Feedback, LinearLaw};
use super::tracker::{Tracker, TrackerState};

/// The zero sequence's impedance over a phase's.
const IMPEDANCE_RATIO: f64 = 4.0;

#[derive(Clone, Debug)]
pub struct NeutralLaw {
    /// +1 and −1, then both signs of each chosen order.
    pub orders: Vec<i32>,
    /// In steady state, and in a boost.
    gains: [HarmonicGain; 2],
    tracker: Tracker,
    /// On i_0, and on a phase, in A.
    limit: f64,
    current_limit: f64,
    compensate_unbalance: bool,
    pub priority: Option<Priority>,
    rotation: Complex,
    resonators: Resonators,
    pub state: NeutralState,
    /// Between the two halves of a tick.
    aim: Aim,
}

#[derive(Clone, Debug)]
pub struct NeutralState {
    pub cancelling: ResonatorStates,
    /// The wanted current less the planned one.
    pub withheld: Trajectory,
    pub tracker: TrackerState,
    /// How much of the wanted current the limits allow.
    pub share: PeriodMinimum,
    /// With a priority: how much of each demand the neutral's own limit allows.
    pub ranked_shares: RankedShares,
}

/// One tick's zero-sequence currents at the horizon.
#[derive(Clone, Copy, Debug, Default)]
struct Aim {
    /// What would cancel the load's, and the part of that to inject.
    wanted: Complex,
    target: Complex,
    /// The fundamental in the target.
    unbalance: f64,
    /// The measured current less the plan.
    deviation: Complex,
    is_cut: bool,
}

impl NeutralLaw {
    /// At rest and tuned to the nominal frequency; `None` with three wires.
    pub fn design(settings: &CurrentSettings) -> Option<Self> {
        let limit = settings.neutral_limit? / 3.0;
        let (ratings, gains) = (&settings.ratings, CurrentGains::design(settings));
        let mut magnitudes = vec![1];
        magnitudes.extend(settings.orders.signed().iter().map(|order| order.abs()));
        magnitudes.dedup();
        let orders: Vec<_> = magnitudes.iter().flat_map(|&it| [it, -it]).collect();
        let mut law = Self {
            gains: [HarmonicGain::steady, HarmonicGain::boosted]
                .map(|design| design(settings, gains, orders.len())),
            tracker: Tracker::new(settings, gains.gain),
            limit,
            current_limit: ratings.current_limit,
            compensate_unbalance: settings.compensate_unbalance,
            priority: settings.targets.priority,
            rotation: Complex::ONE,
            resonators: Resonators::new(orders.len()),
            state: NeutralState {
                cancelling: ResonatorStates::at_rest(orders.len()),
                withheld: Trajectory::default(),
                tracker: TrackerState::default(),
                share: PeriodMinimum::default(),
                ranked_shares: Default::default(),
            },
            aim: Aim::default(),
            orders,
        };
        law.tune(ratings.rotation(ratings.mains_frequency), u32::MAX, 0.0);
        Some(law)
    }

    pub fn tune(&mut self, rotation: Complex, highest: u32, boost_level: f64) {
        self.rotation = rotation;
        (self.resonators).tune(&self.orders, rotation, highest, |_, pole| {
            let [steady, boosted] = &self.gains;
            [boosted.blended(steady.at(pole), pole, boost_level)]
        });
    }

    /// A tick with the gates off, in which it keeps learning the load.
    pub fn observe(&mut self, now: &Inputs) {
        let aim = self.learn(now.measured.mains_zero.into(), Complex::ZERO);
        self.state.tracker.mains = Default::default();
        self.commit(aim.wanted, Complex::ZERO, Complex::ZERO);
    }

    /// The first half of a tick with the gates on. The neutral is served after the DC link, by one
    /// factor that is held for a period, and the space vector gets what it leaves of each phase.
    ///
    /// With a priority only the neutral's own limit acts here, and [`Self::give_way`] follows.
    pub fn aim(&mut self, now: &Inputs) -> ZeroCurrent {
        let measured = now.measured;
        let mut aim = self.learn(measured.mains_zero.into(), measured.filter_zero.into());
        if let Some(priority) = self.priority {
            let (harmonics, base) = (aim.target.re - aim.unbalance, [aim.deviation.re; 3]);
            let demands = [harmonics, aim.unbalance, 0.0].map(|it| [it; 3]);
            let shares = &mut self.state.ranked_shares;
            let parts = serve_in_turn(priority, shares, base, demands, self.limit, now.advance);
            self.aim = aim;
            let ranked = self.give_way([parts[0], parts[1]]);
            let all = (self.aim.target + aim.deviation).re;
            return ZeroCurrent { all, ranked };
        }
        let active = now.charging_power.abs() / (1.5 * now.mains.amplitude());
        let bound = self
            .limit
            .min(self.current_limit - active.min(now.active_limit));
        let room = (bound - aim.deviation.re * aim.target.re.signum()).max(0.0);
        let size = aim.target.re.abs();
        let fits = if size > room { room / size } else { 1.0 };
        let share = self.state.share.add(fits, now.advance);
        (aim.target, aim.is_cut) = (aim.target * share, share < 1.0);
        self.aim = aim;
        ZeroCurrent {
            all: (aim.target + aim.deviation).re,
            ranked: [0.0; 2],
        }
    }

    /// Scales the harmonics and the unbalance that are aimed at, and returns what is left of them.
    pub fn give_way(&mut self, shares: [f64; 2]) -> [f64; 2] {
        let aim = &mut self.aim;
        let harmonics = (aim.target.re - aim.unbalance) * shares[0];
        aim.unbalance *= shares[1];
        aim.target = (harmonics + aim.unbalance).into();
        aim.is_cut |= shares != [1.0; 2];
        [harmonics, aim.unbalance]
    }

    /// The second half: moves the three duties together against the neutral's, which is one half,
    /// as far as the four legs can span.
    pub fn steer(&mut self, duty: Phases, v_dc: f64, limits: &mut Saturation) -> Phases {
        let aim = self.aim;
        let (asked, scale) = (self.voltage(&aim).re, IMPEDANCE_RATIO / v_dc);
        let shares = duty.map(|own| own - zero_sequence(duty));
        let (lowest, highest) = extremes(shares);
        let shift = (asked * scale).min(1.0 - highest).max(-1.0 - lowest);
        self.commit(aim.wanted, aim.target, (asked - shift / scale).into());
        limits.voltage |= shift != asked * scale;
        limits.current |= aim.is_cut;
        shares.map(|share| 0.5 + share + shift)
    }

    fn learn(&mut self, mains_current: Complex, filter_current: Complex) -> Aim {
        let state = &mut self.state;
        let unlimited = mains_current + state.withheld.as_measured();
        let wanted = self.resonators.tick(&mut state.cancelling, unlimited);
        let fundamental = state.cancelling.get(0) + state.cancelling.get(1);
        Aim {
            wanted,
            target: wanted - fundamental * f64::from(!self.compensate_unbalance),
            unbalance: fundamental.re * f64::from(self.compensate_unbalance),
            deviation: filter_current - state.tracker.plan.as_measured(),
            is_cut: false,
        }
    }

    fn voltage(&mut self, aim: &Aim) -> Complex {
        let state = &mut self.state.tracker;
        (self.tracker).holding_voltage(state, aim.deviation, self.rotation)
            + self.tracker.steering_voltage(state, aim.target)
    }

    fn commit(&mut self, wanted: Complex, target: Complex, shortfall: Complex) {
        let reached = (self.tracker).commit(&mut self.state.tracker, target, shortfall);
        self.state.withheld.push(wanted - reached);
    }
}

impl LinearLaw for NeutralLaw {
    fn visit_states(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        self.state.cancelling.visit(visit);
        self.state.tracker.visit(visit);
        self.state.withheld.0.iter_mut().for_each(visit);
    }

    fn respond(&mut self, measured: Feedback) -> Complex {
        let aim = self.learn(measured.mains, measured.filter);
        let voltage = self.voltage(&aim);
        self.commit(aim.wanted, aim.target, Complex::ZERO);
        voltage
    }
}

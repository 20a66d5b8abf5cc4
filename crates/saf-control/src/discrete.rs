//! The internal model designed in discrete time.
//!
//! Resonators learn the filter current that would cancel each chosen order at the horizon. Their
//! input is the mains current as it would be had all of that been injected, so no limit can wind
//! them up. The limits then decide what is injected, and the [`Tracker`] injects it.

use saf_signal::period_window::{PeriodMean, PeriodMinimum};
use saf_signal::space_vector::{Complex, Phases, dot, peak, to_lines};

use super::adaptation::{Adaptation, AdaptationState};
use super::delay::Trajectory;
use super::gains::CurrentGains;
use super::harmonic_gain::{HarmonicGain, lead};
use super::law::{CurrentLaw, Inputs};
use super::learning::{Factors, Signals};
use super::limits::{CurrentComponents, Limiter, Saturation, Shares, share_that_fits};
use super::link_guard::LinkGuard;
use super::modulation::{Modulation, modulate};
use super::resonators::{ResonatorStates, Resonators};
use super::settings::CurrentSettings;
use super::stability::Feedback;
use super::synchroniser::MainsEstimate;
use super::tracker::{Tracker, TrackerState};

/// Giving up less than this share of the current limit does not count as saturation.
const NEGLIGIBLE: f64 = 1e-3;

#[derive(Clone, Debug)]
pub struct DiscreteLaw {
    /// The orders to cancel in the mains current: +1 and −1, then the harmonics.
    pub cancelled: Vec<i32>,
    /// The common orders that were not chosen, in which the filter's own current is held at zero.
    /// Distorted mains and the other resonators' flanks would otherwise drive some.
    pub blocked: Vec<i32>,
    gain: HarmonicGain,
    /// ω·L
    reactance: f64,
    compensate_reactive: bool,
    compensate_unbalance: bool,
    tracker: Tracker,
    pub limiter: Limiter,
    guard: LinkGuard,
    /// `None` keeps the gains for stiff mains.
    pub adaptation: Option<Adaptation>,
}

#[derive(Clone, Debug)]
pub struct DiscreteSchedule {
    rotation: Complex,
    /// The fundamental's turn over the horizon.
    lead: Complex,
    /// The second input's gains are those for stiff mains less the learnt ones. What is not
    /// injected meets no site, so it must reach the resonators through the former.
    cancelling: Resonators<2>,
    blocking: Resonators,
}

#[derive(Clone, Debug)]
pub struct DiscreteState {
    pub cancelling: ResonatorStates,
    pub blocking: ResonatorStates,
    /// The wanted distortion.
    pub distortion: Trajectory,
    /// The wanted current less the planned one.
    pub withheld: Trajectory,
    pub tracker: TrackerState,
    pub shares: Shares,
    /// The load's fundamental current ahead of the voltage, in A.
    pub load_reactive: PeriodMean<f64>,
    /// The share of the reactive current that the bridge voltage allows.
    pub reactive_room: PeriodMinimum,
    /// The fundamental that voltage saturation takes from the plan: active + j·reactive.
    pub lost_fundamental: PeriodMean<Complex>,
    pub adaptation: Option<Box<AdaptationState>>,
}

/// The filter current that would cancel the load's, at the horizon.
struct Wanted {
    all: Complex,
    /// The chosen harmonics, and the unbalance if it is compensated.
    distortion: Complex,
    /// The unbalance in it.
    unbalance: Complex,
}

impl CurrentLaw for DiscreteLaw {
    type Schedule = DiscreteSchedule;
    type State = DiscreteState;

    fn at_rest(&self) -> (DiscreteSchedule, DiscreteState) {
        let schedule = DiscreteSchedule {
            rotation: Complex::ONE,
            lead: Complex::ONE,
            cancelling: Resonators::new(self.cancelled.len()),
            blocking: Resonators::new(self.blocked.len()),
        };
        let state = DiscreteState {
            cancelling: ResonatorStates::at_rest(self.cancelled.len()),
            blocking: ResonatorStates::at_rest(self.blocked.len()),
            distortion: Trajectory::default(),
            withheld: Trajectory::default(),
            tracker: TrackerState::default(),
            shares: Shares::default(),
            load_reactive: PeriodMean::default(),
            reactive_room: PeriodMinimum::default(),
            lost_fundamental: PeriodMean::default(),
            adaptation: (self.adaptation.as_ref())
                .map(|it| it.at_rest(self.cancelled.len()).into()),
        };
        (schedule, state)
    }

    fn tune(
        &self,
        schedule: &mut DiscreteSchedule,
        state: &DiscreteState,
        rotation: Complex,
        highest: u32,
    ) {
        (schedule.rotation, schedule.lead) = (rotation, lead(rotation));
        let learning = self.adaptation.as_ref().zip(state.adaptation.as_deref());
        let learnt = |order| {
            learning.map_or((Factors::OF_STIFF_MAINS, 1.0), |it| {
                it.1.learner.factors(order)
            })
        };
        (schedule.cancelling).tune(&self.cancelled, rotation, highest, |index, pole| {
            let order = self.cancelled[index];
            let (factors, backoff) = learnt(order);
            let gain = backoff
                * match learning {
                    Some((design, own)) => design.gain(own, &self.gain, order, pole),
                    None => self.gain.at(pole),
                };
            let own = gain * factors.cancelling;
            [own, gain - own]
        });
        // These hear the filter's whole current, so a boost of their gains would disturb it.
        (schedule.blocking).tune(&self.blocked, rotation, highest, |index, pole| {
            let (factors, backoff) = learnt(self.blocked[index]);
            [self.gain.at(pole) * factors.blocking * backoff]
        });
    }

    fn start(&self, state: &mut DiscreteState, mains: &MainsEstimate) {
        state.tracker.start(mains);
        state.lost_fundamental = PeriodMean::default();
        if let Some(own) = &mut state.adaptation {
            own.start();
        }
    }

    /// Keeps learning the load.
    fn observe(&self, schedule: &DiscreteSchedule, state: &mut DiscreteState, now: &Inputs) {
        follow_reactive(state, now);
        let unserved =
            (state.adaptation.as_ref()).map_or(Complex::ZERO, |it| it.unserved.as_measured());
        let wanted = self.learn(
            schedule,
            state,
            now.measured.mains_current,
            Complex::ZERO,
            unserved,
        );
        self.commit(state, &wanted, Complex::ZERO, Complex::ZERO);
        if let Some(own) = &mut state.adaptation {
            own.observe(wanted.distortion, state.load_reactive.mean(), now);
        }
    }

    fn tick(
        &self,
        schedule: &DiscreteSchedule,
        state: &mut DiscreteState,
        now: &Inputs,
    ) -> (Phases, Saturation) {
        follow_reactive(state, now);
        let deviation = now.measured.filter_current - state.tracker.plan.as_measured();
        let (unserved, damping) = self.listen(state, deviation, now);
        let mut wanted = self.learn(
            schedule,
            state,
            now.measured.mains_current,
            deviation,
            unserved,
        );
        let learnt = wanted.distortion;
        if let Some(coasting) = self.coasting(state) {
            let all = schedule.cancelling.tick(coasting, Complex::ZERO);
            wanted.distortion = self.less_fundamental(all, coasting);
            wanted.unbalance = self.unbalance(coasting);
        }
        let holding = damping
            + (self.tracker).holding_voltage(&mut state.tracker, deviation, schedule.rotation);

        let direction = now.mains.direction() * schedule.lead;
        let (target, mut saturation) = self.limit(state, &wanted, direction, deviation, now);

        let steering = self.tracker.steering_voltage(&state.tracker, target);
        let bridge = modulate_from(holding, steering, now.v_dc);
        saturation.voltage |= bridge.saturated;
        let reached = self.commit(state, &wanted, target, holding + steering - bridge.voltage);
        let lost = (target - reached) * direction.conj();
        state.lost_fundamental.add(lost, now.advance);
        if let (Some(design), Some(own)) = (&self.adaptation, &mut state.adaptation) {
            let served = (self.limiter).served(&state.shares, wanted.distortion, wanted.unbalance);
            own.unserved.push((learnt - served) + (target - reached));
            saturation.surge = design.is_surge(holding, now);
            design.conclude(own, saturation, &state.load_reactive, now);
        }
        (bridge.duty, saturation)
    }

    fn respond(
        &self,
        schedule: &DiscreteSchedule,
        state: &mut DiscreteState,
        measured: Feedback,
    ) -> Complex {
        let deviation = measured.filter - state.tracker.plan.as_measured();
        let wanted = self.learn(schedule, state, measured.mains, deviation, Complex::ZERO);
        let tracker = &self.tracker;
        let voltage = tracker.holding_voltage(&mut state.tracker, deviation, schedule.rotation)
            + tracker.steering_voltage(&state.tracker, wanted.distortion);
        self.commit(state, &wanted, wanted.distortion, Complex::ZERO);
        let damper = state.adaptation.as_mut().map(|it| &mut it.learner.damper);
        voltage + damper.map_or(Complex::ZERO, |it| it.feed_forward(measured.voltage))
    }

    fn visit_linear_states(state: &mut DiscreteState, visit: &mut dyn FnMut(&mut Complex)) {
        state.cancelling.visit(visit);
        state.tracker.visit(visit);
        state.blocking.visit(visit);
        if let Some(own) = &mut state.adaptation {
            own.learner.damper.visit(visit);
        }
        (state.withheld.0.iter_mut().chain(&mut state.distortion.0)).for_each(visit);
    }
}

impl DiscreteLaw {
    pub fn new(settings: &CurrentSettings, gains: CurrentGains) -> Self {
        let (ratings, orders) = (&settings.ratings, &settings.orders);
        let cancelled = [&[1, -1], orders.signed()].concat();
        let blocked = orders.common_others(ratings.mains_frequency, ratings.sample_rate);
        let resonators = [&cancelled[..], &blocked].concat();
        Self {
            adaptation: (settings.learn_gains)
                .then(|| Adaptation::new(settings, gains, &resonators)),
            gain: HarmonicGain::steady(settings, gains, resonators.len()),
            cancelled,
            blocked,
            reactance: ratings.angular_frequency() * settings.inductance,
            compensate_reactive: settings.compensate_reactive,
            compensate_unbalance: settings.compensate_unbalance,
            tracker: Tracker::new(settings, gains.gain),
            limiter: Limiter::new(settings),
            guard: LinkGuard::new(settings),
        }
    }

    /// Lets the learner hear this tick. Returns the part of the error that never meets the site, and
    /// the damper's voltage.
    fn listen(
        &self,
        state: &mut DiscreteState,
        deviation: Complex,
        now: &Inputs,
    ) -> (Complex, Complex) {
        let (Some(design), Some(own)) = (&self.adaptation, &mut state.adaptation) else {
            return Default::default();
        };
        let unserved = own.unserved.as_measured();
        let unserved = unserved + now.sharing.circulating.unwrap_or_default();
        let filter = deviation + state.distortion.as_measured() - unserved;
        let unserved = unserved + filter * now.sharing.droop();
        let unlimited = now.measured.mains_current + state.withheld.as_measured();
        let heard = Signals {
            sensed: unlimited - unserved,
            unlimited,
            voltage: now.mains.distortion_of(now.measured.voltage),
            filter,
        };
        (unserved, design.listen(own, heard, &state.cancelling, now))
    }

    fn coasting<'s>(&self, state: &'s mut DiscreteState) -> Option<&'s mut ResonatorStates> {
        self.adaptation
            .as_ref()?
            .coasting(state.adaptation.as_mut()?)
    }

    /// `deviation` is the measured filter current less the plan.
    fn learn(
        &self,
        schedule: &DiscreteSchedule,
        state: &mut DiscreteState,
        mains_current: Complex,
        deviation: Complex,
        unserved: Complex,
    ) -> Wanted {
        let unlimited_mains = mains_current + state.withheld.as_measured();
        let unlimited_filter = deviation + state.distortion.as_measured();
        let all = (schedule.cancelling).tick(&mut state.cancelling, unlimited_mains)
            + (schedule.blocking).tick(&mut state.blocking, unlimited_filter);
        if unserved != Complex::ZERO
            && state
                .adaptation
                .as_ref()
                .is_some_and(|it| it.learner.has_learnt())
        {
            schedule.cancelling.push(&mut state.cancelling, unserved);
        }
        let distortion = self.less_fundamental(all, &state.cancelling);
        state.distortion.push(distortion);
        Wanted {
            all,
            distortion,
            unbalance: self.unbalance(&state.cancelling),
        }
    }

    fn unbalance(&self, cancelling: &ResonatorStates) -> Complex {
        cancelling.get(1) * f64::from(self.compensate_unbalance)
    }

    /// The sum of the resonators, less the fundamental that is left in the mains.
    fn less_fundamental(&self, all: Complex, cancelling: &ResonatorStates) -> Complex {
        match self.compensate_unbalance {
            true => all - cancelling.get(0),
            false => all - cancelling.get(0) - cancelling.get(1),
        }
    }

    fn commit(
        &self,
        state: &mut DiscreteState,
        wanted: &Wanted,
        target: Complex,
        shortfall: Complex,
    ) -> Complex {
        let reached = self.tracker.commit(&mut state.tracker, target, shortfall);
        state.withheld.push(wanted.all - reached);
        reached
    }

    /// The target for the plan. `direction` is the mains voltage's at the horizon.
    fn limit(
        &self,
        state: &mut DiscreteState,
        wanted: &Wanted,
        direction: Complex,
        deviation: Complex,
        now: &Inputs,
    ) -> (Complex, Saturation) {
        let lost = state.lost_fundamental.mean();
        let within_limit = |active: f64| active.clamp(-now.active_limit, now.active_limit);
        let active = within_limit(now.charging_power / (1.5 * now.mains.amplitude()) + lost.re);

        let mut reactive = lost.im;
        if self.compensate_reactive {
            let of_load = (state.adaptation.as_ref())
                .map_or(state.load_reactive.mean(), |it| it.load_reactive);
            reactive -= now.reactive_to_cancel(of_load);
        }
        let room = self.reactive_room(state, reactive, direction, now);

        // The limit is on the real current, which is off the plan by `deviation`.
        let components = CurrentComponents {
            active: direction * active + deviation,
            reactive: direction * Complex::new(0.0, reactive * room),
            distortion: wanted.distortion,
            unbalance: wanted.unbalance,
            zero: now.zero_current,
        };
        let (served, zero, is_cut) =
            (self.limiter).apportion(&mut state.shares, components, now.advance);
        let mut target = served - deviation;
        let mut saturation = Saturation {
            voltage: reactive * (1.0 - room) > NEGLIGIBLE * now.active_limit,
            current: is_cut,
            ..Saturation::default()
        };

        let charging = dot(target, direction);
        if let Some(bound) = self.guard.bound(charging, now.measured.v_dc) {
            target += direction * (within_limit(bound) - charging);
            saturation.link = true;
        }
        let learning = self.adaptation.as_ref().zip(state.adaptation.as_mut());
        let deviation =
            learning.map_or(deviation, |(design, own)| design.at_horizon(own, deviation));
        if let Some(cut) = self.limiter.cut(target + deviation, zero) {
            target = cut - deviation;
            saturation.current = true;
        }
        (target, saturation)
    }

    /// The share of a leading current that fits into the hexagon beside what comes before it.
    fn reactive_room(
        &self,
        state: &mut DiscreteState,
        reactive: f64,
        direction: Complex,
        now: &Inputs,
    ) -> f64 {
        let mut taken = state.tracker.mains_voltage();
        if !self.limiter.has_reactive_priority() {
            taken += self.tracker.voltage_for(state.distortion.last_change());
        }
        let lift = direction * (self.reactance * reactive);
        let fits = reactive <= 0.0 || peak(to_lines(taken + lift)) <= now.v_dc;
        let share = if fits {
            1.0
        } else {
            share_that_fits(to_lines(taken), to_lines(lift), now.v_dc)
        };
        state.reactive_room.add(share, now.advance)
    }
}

/// A mean over the period, since any ripple on one axis would make new harmonics.
fn follow_reactive(state: &mut DiscreteState, now: &Inputs) {
    let load = now.measured.load_current() * now.mains.direction().conj();
    state.load_reactive.add(load.im, now.advance);
}

/// Modulates `holding` and as much of `steering` as fits. The current then moves straight towards
/// its target, and so stays within any limit that both ends keep.
fn modulate_from(holding: Complex, steering: Complex, v_dc: f64) -> Modulation {
    let whole = modulate(holding + steering, v_dc);
    if !whole.saturated || peak(to_lines(holding)) >= v_dc {
        return whole;
    }
    let share = share_that_fits(to_lines(holding), to_lines(steering), v_dc);
    Modulation {
        saturated: true,
        ..modulate(holding + steering * share, v_dc)
    }
}

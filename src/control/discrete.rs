//! The internal model designed in discrete time.
//!
//! Resonators learn the filter current that would cancel each chosen order two ticks ahead. Their
//! input is the mains current as it would be had all of that been injected, so no limit can wind
//! them up. The limits then decide what is injected, and the [`Tracker`] injects it.

use serde::{Deserialize, Serialize};

use super::CurrentSettings;
use super::controller::Situation;
use super::gains::CurrentGains;
use super::limits::{Demand, Limiter, Saturation, share_that_fits};
use super::link_guard::LinkGuard;
use super::modulation::{Modulation, modulate};
use super::resonators::Resonators;
use super::stability::LinearLaw;
use super::synchroniser::Synchroniser;
use super::tracker::{Course, Tracker};
use crate::signal::period_window::{PeriodMean, PeriodMinimum};
use crate::signal::space_vector::{Complex, Phases, dot, peak, to_lines};

/// Giving up less than this share of the current limit does not count as saturation.
const NEGLIGIBLE: f64 = 1e-3;

/// The filter current that would cancel the load's, two ticks ahead.
struct Wanted {
    all: Complex,
    /// The chosen harmonics, and the unbalance if it is compensated.
    distortion: Complex,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DiscreteLaw {
    /// Decay rate times sample period.
    learning: f64,
    /// Ten times the sum of `learning` over the resonators.
    crowding: f64,
    rotation: Complex,
    /// The rotation from the centre of the measurement window to the planned tick.
    lead: Complex,
    /// ω·L
    reactance: f64,
    compensate_reactive: bool,
    compensate_unbalance: bool,
    /// Orders +1 and −1, then the harmonics.
    model: Resonators,
    /// Holds the filter's own current at zero in the common orders that were not chosen. Distorted
    /// mains and the other resonators' flanks would otherwise drive some.
    silencer: Resonators,
    /// The wanted distortion.
    distortion: Course,
    /// The wanted current less the planned one.
    withheld: Course,
    tracker: Tracker,
    limiter: Limiter,
    guard: LinkGuard,
    /// The load's fundamental current ahead of the voltage, in A.
    load_reactive: PeriodMean<f64>,
    /// The share of the reactive current that the bridge voltage allows.
    reactive_room: PeriodMinimum,
    /// The fundamental that voltage saturation takes from the plan: active + j·reactive.
    lost_fundamental: PeriodMean<Complex>,
}

impl DiscreteLaw {
    pub fn new(settings: &CurrentSettings, gains: CurrentGains) -> Self {
        let ratings = &settings.ratings;
        let orders = [&[1, -1], settings.orders.signed()].concat();
        let silenced =
            (settings.orders).common_others(ratings.mains_frequency, ratings.sample_rate);
        let learning = gains.decay_rate / ratings.sample_rate;
        Self {
            learning,
            crowding: 10.0 * learning * (orders.len() + silenced.len()) as f64,
            rotation: Complex::ONE,
            lead: Complex::ONE,
            reactance: ratings.angular_frequency() * settings.inductance,
            compensate_reactive: settings.compensate_reactive,
            compensate_unbalance: settings.compensate_unbalance,
            model: Resonators::new(orders),
            silencer: Resonators::new(silenced),
            distortion: Course::default(),
            withheld: Course::default(),
            tracker: Tracker::new(settings, gains.gain),
            limiter: Limiter::new(ratings.current_limit, settings.reactive_priority),
            guard: LinkGuard::new(settings),
            load_reactive: PeriodMean::default(),
            reactive_room: PeriodMinimum::default(),
            lost_fundamental: PeriodMean::default(),
        }
    }

    /// Follows the frequency, and serves no order above `highest`.
    pub fn tune(&mut self, rotation: Complex, highest: u32) {
        (self.rotation, self.lead) = (rotation, rotation.powu(3));
        let gain = |_, pole: Complex| {
            // Near the tracker's bandwidth a wrong L raises the loop gain most, so the more
            // resonators there are, the slower the high ones learn. 2 − 2·cos θ ≈ θ².
            let slowing = 1.0 + self.crowding * (2.0 - 2.0 * pole.re).min(0.6);
            // The rest undoes three ticks of delay and the window's droop, (2 + cos θ)/3.
            pole * pole * pole * (-3.0 * self.learning / ((2.0 + pole.re) * slowing))
        };
        self.model.tune(rotation, highest, gain);
        self.silencer.tune(rotation, highest, gain);
    }

    /// Hands the mains voltage to the tracker, so that the gates come on without a surge.
    pub fn start(&mut self, mains: &Synchroniser) {
        // The first voltage acts 2.5 ticks after the window's centre, and is turned once before.
        self.tracker.start(mains.fundamentals_after(1.5));
        self.lost_fundamental = PeriodMean::default();
    }

    /// With the gates off, keeps learning the load.
    pub fn observe(&mut self, now: &Situation) {
        self.follow_reactive(now);
        let wanted = self.learn(now.measured.mains_current, Complex::ZERO);
        self.commit(&wanted, Complex::ZERO, Complex::ZERO);
    }

    #[inline]
    pub fn tick(&mut self, now: &Situation) -> (Phases, Saturation) {
        self.follow_reactive(now);
        let deviation = now.measured.filter_current - self.tracker.plan().as_measured();
        let wanted = self.learn(now.measured.mains_current, deviation);
        let holding = self.tracker.holding_voltage(deviation, self.rotation);

        let direction = now.mains.direction() * self.lead;
        let mut saturation = Saturation::default();
        let target = self.allowed_current(&wanted, direction, deviation, now, &mut saturation);

        let steering = self.tracker.steering_voltage(target);
        let bridge = modulate_from(holding, steering, now.v_dc);
        saturation.voltage |= bridge.saturated;
        let reached = self.commit(&wanted, target, holding + steering - bridge.voltage);
        self.lost_fundamental
            .add((target - reached) * direction.conj(), now.stride);
        (bridge.duty, saturation)
    }

    /// A mean over the period, since any ripple on one axis would make new harmonics.
    #[inline]
    fn follow_reactive(&mut self, now: &Situation) {
        let load = now.measured.mains_current - now.measured.filter_current;
        self.load_reactive
            .add((load * now.mains.direction().conj()).im, now.stride);
    }

    /// `deviation` is the measured filter current less the plan.
    #[inline]
    fn learn(&mut self, mains_current: Complex, deviation: Complex) -> Wanted {
        let all = self.model.tick(mains_current + self.withheld.as_measured())
            + self
                .silencer
                .tick(deviation + self.distortion.as_measured());
        let mut distortion = all - self.model.state(0);
        if !self.compensate_unbalance {
            distortion -= self.model.state(1);
        }
        self.distortion.push(distortion);
        Wanted { all, distortion }
    }

    #[inline]
    fn commit(&mut self, wanted: &Wanted, target: Complex, shortfall: Complex) -> Complex {
        let reached = self.tracker.commit(target, shortfall);
        self.withheld.push(wanted.all - reached);
        reached
    }

    /// The target for the plan. `direction` is the mains voltage's at the planned tick.
    #[inline]
    fn allowed_current(
        &mut self,
        wanted: &Wanted,
        direction: Complex,
        deviation: Complex,
        now: &Situation,
        saturation: &mut Saturation,
    ) -> Complex {
        let lost = self.lost_fundamental.mean();
        let within_limit = |active: f64| active.clamp(-now.active_limit, now.active_limit);
        let active = within_limit(now.charging_power / (1.5 * now.mains.amplitude()) + lost.re);

        let mut reactive = lost.im;
        if self.compensate_reactive {
            reactive -= self.load_reactive.mean();
        }
        let room = self.reactive_room(reactive, direction, now);
        saturation.voltage = reactive * (1.0 - room) > NEGLIGIBLE * now.active_limit;

        // The limit is on the real current, which is off the plan by `deviation`.
        let demand = Demand {
            active: direction * active + deviation,
            reactive: direction * Complex::new(0.0, reactive * room),
            distortion: wanted.distortion,
        };
        let mut target;
        (target, saturation.current) = self.limiter.apportion(demand, now.stride);
        target -= deviation;

        let charging = dot(target, direction);
        if let Some(bound) = self.guard.bound(charging, now.measured.v_dc) {
            target += direction * (within_limit(bound) - charging);
            saturation.link = true;
        }
        if let Some(cut) = self.limiter.cut(target + deviation) {
            target = cut - deviation;
            saturation.current = true;
        }
        target
    }

    /// The share of a leading current that fits into the hexagon beside what comes before it.
    #[inline]
    fn reactive_room(&mut self, reactive: f64, direction: Complex, now: &Situation) -> f64 {
        let change = self.distortion.0[0] - self.distortion.0[1];
        let mut taken = self.tracker.mains_voltage();
        if !self.limiter.has_reactive_priority() {
            taken += self.tracker.voltage_for(change);
        }
        let lift = direction * (self.reactance * reactive);
        let fits = reactive <= 0.0 || peak(to_lines(taken + lift)) <= now.v_dc;
        let share = if fits {
            1.0
        } else {
            share_that_fits(to_lines(taken), to_lines(lift), now.v_dc)
        };
        self.reactive_room.add(share, now.stride)
    }
}

/// Modulates `holding` and as much of `steering` as fits. The current then moves straight towards
/// its target, and so stays within any limit that both ends keep.
#[inline]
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

impl LinearLaw for DiscreteLaw {
    fn visit_states(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        self.model.visit_states(visit);
        self.tracker.visit_states(visit);
        self.silencer.visit_states(visit);
        self.withheld
            .0
            .iter_mut()
            .chain(&mut self.distortion.0)
            .for_each(visit);
    }

    fn respond(&mut self, measured: Complex) -> Complex {
        let deviation = measured - self.tracker.plan().as_measured();
        let wanted = self.learn(measured, deviation);
        let voltage = self.tracker.holding_voltage(deviation, self.rotation)
            + self.tracker.steering_voltage(wanted.distortion);
        self.commit(&wanted, wanted.distortion, Complex::ZERO);
        voltage
    }
}

//! Listens to the site, and decides each order's gain, when to boost it, and what to drop.

use std::f64::consts::TAU;

use super::damper::DamperState;
use super::gain_boost::BoostState;
use super::gain_factor::{Factors, Surroundings, own_admittance};
use super::noise::NoiseBound;
use super::order::{DropNotice, Order};
use super::oscillation_detector::offset;
use super::site_model::{Network, SiteModel};
use super::spectrometer::{FIRST_ORDER, LAST_ORDER, Spectrometer};
use crate::law::Inputs;
use crate::settings::CurrentSettings;
use crate::sharing::Sharing;
use saf_signal::period_window::SECTORS;
use saf_signal::space_vector::Complex;

/// In orders: how far a resonator's flank can undamp a resonance.
const REACH: usize = 12;
/// In orders: an oscillation this near to a resonator is that one's alone.
const ON_ORDER: f64 = 0.3;
/// In a cycle of the spectrometer's last order, which keeps it below half the sample rate.
const FEWEST_SAMPLES: f64 = 2.5;
/// In shares of the nominal voltage: less distortion than this has nothing to tell.
const QUIET_VOLTAGE: f64 = 1e-3;
/// In the same shares: such a jump is an empty bank that is switched in, or a fault. The site is
/// another now.
const SWITCHED_VOLTAGE: f64 = 0.5;
/// An error whose power rises by this factor in each of so many periods wakes the spectrometer.
const RISING_POWER: f64 = 1.1;
const RISING_PERIODS: usize = 3;
/// To save time, it stops after so many periods without distorted voltage, growth or saturation.
const AWAKE_PERIODS: usize = 25;
/// The length of its window, in periods.
const FILLING_PERIODS: usize = 2;
/// In periods of its running: what fills all lines for longer is no start, but noisy sensors.
const STARTING_PERIODS: usize = 10;
/// In periods of learning: the first estimates need so many, and until then growth is no verdict.
const DWELL_PERIODS: usize = 4;
/// In periods of learning: by then an order that shows nothing is taken to meet stiff mains.
const KNOWN_AFTER: usize = 8;
/// So many orders must show a sensed bank. A bridge can look like one at a single order.
const BANK_ORDERS: usize = 2;
/// A boost is allowed while no factor is further than this from 1, which is 30° of its phase margin.
const NEARLY_STIFF: f64 = 0.5;
/// In periods, five minutes at 50 Hz: after so long without a drop, each order is forgiven one.
const FORGIVEN_AFTER: usize = 15_000;

#[derive(Clone, Debug)]
pub struct Learner {
    settings: CurrentSettings,
    /// K, in Ω.
    gain: f64,
    /// For each of the state's orders, whether it has a resonator.
    has_resonator: Vec<bool>,
}

#[derive(Clone, Debug, Default)]
pub struct LearnerState {
    /// From [`FIRST_ORDER`] up.
    pub orders: Vec<Order>,
    pub spectrometer: Spectrometer,
    pub boost: BoostState,
    pub damper: DamperState,
    /// Of the open period.
    pub sector: usize,
    /// Whether the voltage was distorted in the open sector, and in the last one.
    pub is_distorted: [bool; 2],
    /// Over the open period, and the last one.
    pub error_power: [f64; 2],
    pub was_limited: bool,
    /// Of [`Signals::unlimited`], over the open period.
    pub unlimited_power: f64,
    pub rising_periods: usize,
    /// The periods for which the spectrometer will still run, and for which it has run.
    pub awake_for: usize,
    pub awake_since: usize,
    /// The periods in which the site has been learnt, up to [`KNOWN_AFTER`].
    pub known_for: usize,
    pub periods_since_drop: usize,
    /// Of the last oscillation, in Hz.
    pub dropped_frequency: f64,
    // These follow from the orders.
    dropped: usize,
    flank: f64,
    /// The largest distance of a factor from 1.
    departure: f64,
}

/// What the learner hears at a tick, each without its fundamental.
#[derive(Clone, Copy)]
pub struct Signals {
    pub sensed: Complex,
    pub voltage: Complex,
    pub filter: Complex,
    /// The sensed current as it would be without limits: the linear loop's own error.
    pub unlimited: Complex,
}

impl Learner {
    /// `resonators` are signed orders, and `gain` is K.
    pub fn new(settings: &CurrentSettings, gain: f64, resonators: &[i32]) -> Self {
        let ratings = settings.ratings;
        let orders = resonators.iter().map(|it| it.unsigned_abs() as usize);
        let resolved = ratings.sample_rate / (FEWEST_SAMPLES * ratings.mains_frequency);
        let last = (orders.clone().max().unwrap_or(1) + REACH).min(resolved as usize);
        let lines = FIRST_ORDER..=last.min(LAST_ORDER);
        Self {
            settings: settings.clone(),
            gain,
            has_resonator: (lines.map(|line| orders.clone().any(|it| it == line))).collect(),
        }
    }

    pub fn at_rest(&self) -> LearnerState {
        LearnerState {
            orders: vec![Order::default(); self.has_resonator.len()],
            spectrometer: Spectrometer::new(self.has_resonator.len()),
            ..LearnerState::default()
        }
    }

    /// A tick with the gates on. Returns whether a boost starts.
    pub fn listen(&self, state: &mut LearnerState, heard: Signals, now: &Inputs) -> bool {
        let nominal = self.settings.ratings.mains_amplitude;
        let distortion = heard.voltage.norm_sqr();
        state.is_distorted[0] |= distortion > (QUIET_VOLTAGE * nominal).powi(2);
        if distortion > (SWITCHED_VOLTAGE * nominal).powi(2)
            && state.known_for >= KNOWN_AFTER
            && state.has_learnt()
        {
            state.forget_site();
        }
        state.error_power[0] += heard.sensed.norm_sqr();
        if state.awake_for > 0 {
            state.unlimited_power += heard.unlimited.norm_sqr();
            let sample = [heard.sensed, heard.voltage, heard.filter];
            state.spectrometer.add(now.mains.oscillator, sample);
            state.damper.listen(nominal);
        }
        (state.boost).ease_off(|| now.mains.frequency / self.settings.ratings.sample_rate);
        let Some(change) = state.boost.error.add(heard.sensed, now.advance) else {
            return false;
        };
        (state.boost).close_sector(change, &self.settings, state.may_boost())
    }

    /// Follows [`Self::listen`] at the end of a sector.
    pub fn close_sector(&self, state: &mut LearnerState, now: &Inputs) -> Option<DropNotice> {
        if state.awake_for > 0 {
            state.spectrometer.close_sector(state.sector);
            state.damper.adapt();
        }
        state.is_distorted = [false, state.is_distorted[0]];
        if state.is_distorted[1] {
            state.wake();
        }
        state.sector = (state.sector + 1) % SECTORS;
        match state.sector {
            0 => self.close_period(state, now),
            _ => None,
        }
    }

    fn close_period(&self, state: &mut LearnerState, now: &Inputs) -> Option<DropNotice> {
        let [power, last_power] = state.error_power;
        state.error_power = [0.0, power];
        state.rising_periods = match power > RISING_POWER * last_power {
            true => state.rising_periods + 1,
            false => 0,
        };
        state.periods_since_drop = (state.periods_since_drop + 1) % FORGIVEN_AFTER;
        if state.periods_since_drop == 0 {
            for order in &mut state.orders {
                order.drops = order.drops.saturating_sub(1);
            }
        }
        let mut notice = None;
        if state.awake_for > 0 {
            let oscillation = self.examine_orders(state, now);
            notice = oscillation.and_then(|it| self.drop_near(it, state, now.mains.frequency));
            state.resume();
            state.awake_for -= 1;
            state.awake_since = (state.awake_since + 1).min(STARTING_PERIODS);
        }
        let was_limited = std::mem::take(&mut state.was_limited);
        if was_limited || state.rising_periods >= RISING_PERIODS || state.dropped > 0 {
            state.wake();
        }
        notice
    }

    /// Learns from the period's phasors. Returns the order, no whole number, of the strongest
    /// oscillation that they prove.
    fn examine_orders(&self, state: &mut LearnerState, now: &Inputs) -> Option<f64> {
        let ratings = &self.settings.ratings;
        let ticks = ratings.sample_rate / now.mains.frequency;
        let is_filled = state.awake_since >= FILLING_PERIODS;
        let spectrometer = &state.spectrometer;
        let periods = |index, order: &Order| [order.phasors, spectrometer.phasors(index, ticks)];
        let lines = state.orders.iter().enumerate();
        let noise = NoiseBound::of(lines.map(|(index, it)| periods(index, it)), ratings);
        let unlimited_power = std::mem::take(&mut state.unlimited_power) / ticks;
        let limit = state.was_limited.then_some(unlimited_power);
        let (mut strongest, mut highest_level) = (None, 0.0);
        for (index, order) in state.orders.iter_mut().enumerate() {
            let [before, phasors] = periods(index, order);
            (order.phasors, order.pause) = (phasors, order.pause.saturating_sub(1));
            if !is_filled {
                continue;
            }
            if self.has_resonator[index] {
                order.site.learn([before, phasors], noise);
                // A start's leakage fits no network, and must not linger in the baseline.
                if noise.fills_all_lines && state.awake_since < STARTING_PERIODS {
                    order.site.baseline = None;
                }
            }
            let detector = &mut order.detector;
            if state.known_for < DWELL_PERIODS {
                detector.fed_periods = 0;
            }
            if detector.detects([before, phasors], limit, ratings) && detector.level > highest_level
            {
                highest_level = detector.level;
                strongest = Some((FIRST_ORDER + index) as f64 + offset(before, phasors));
            }
        }
        state.spectrometer.close_period();
        self.set_factors(state, TAU / ticks, now.sharing);
        state.known_for = (state.known_for + usize::from(is_filled)).min(KNOWN_AFTER);
        strongest
    }

    /// `turn` is the fundamental's angle in a tick.
    fn set_factors(&self, state: &mut LearnerState, turn: f64, sharing: Sharing) {
        let ratings = &self.settings.ratings;
        let around = Surroundings {
            rated_admittance: ratings.current_limit / ratings.mains_amplitude,
            has_sensed_bank: state.shows_sensed_bank(),
        };
        let (mut network, mut last_number) = (Network::default(), 1);
        let orders = (FIRST_ORDER..)
            .zip(&mut state.orders)
            .zip(&self.has_resonator);
        for ((number, order), _) in orders.filter(|it| *it.1) {
            let ratio = number as f64 / std::mem::replace(&mut last_number, number) as f64;
            network = match around.has_sensed_bank {
                true => order.site.or_continued_from(network, ratio),
                false => order.site.network,
            };
            let own = own_admittance(
                &self.settings,
                self.gain,
                &state.damper,
                turn * number as f64,
            );
            order.factors = Factors::new(network, number, own, around);
            if sharing.has_unseen_peers() {
                order.factors = order.factors.at_half_angle();
            }
        }
    }

    /// Drops the nearest resonator that is left on each side of an oscillation at `place`, in
    /// orders, or the one that it lies on.
    fn drop_near(&self, place: f64, state: &mut LearnerState, mains: f64) -> Option<DropNotice> {
        let distance = |index: usize| (FIRST_ORDER + index) as f64 - place;
        let nearest = |from: f64, to: f64| {
            let left = (0..state.orders.len())
                .filter(|&it| self.has_resonator[it] && state.orders[it].pause == 0);
            let within = left.filter(|&it| (from..=to).contains(&distance(it)));
            within.min_by(|&a, &b| distance(a).abs().total_cmp(&distance(b).abs()))
        };
        let on = nearest(-ON_ORDER, ON_ORDER);
        let below = on.or(nearest(-(REACH as f64), 0.0));
        let above = on.or(nearest(0.0, REACH as f64));
        let (below, above) = (below.or(above)?, above.or(below)?);
        let mut pause = state.orders[below].drop_for_a_while();
        if above != below {
            pause = pause.min(state.orders[above].drop_for_a_while());
        }
        for (index, order) in state.orders.iter_mut().enumerate() {
            if distance(index).abs() < 2.0 {
                (
                    order.detector.fed_periods,
                    order.detector.limit_cycle_periods,
                ) = (0, 0);
            }
        }
        (state.periods_since_drop, state.dropped_frequency) = (0, place * mains);
        Some(DropNotice {
            orders: [below, above].map(|index| FIRST_ORDER + index),
            frequency: state.dropped_frequency,
            pause: pause as f64 / mains,
        })
    }

    /// Takes the factors that it would learn on a site with this `network` at each order.
    pub fn assume(
        &self,
        state: &mut LearnerState,
        sharing: Sharing,
        network: impl Fn(usize) -> Network,
    ) {
        for (number, order) in (FIRST_ORDER..).zip(&mut state.orders) {
            order.site.network = network(number);
        }
        let turn = self.settings.ratings.angular_frequency() / self.settings.ratings.sample_rate;
        self.set_factors(state, turn, sharing);
        state.resume();
    }
}

impl LearnerState {
    /// Works out what follows from the orders.
    pub fn resume(&mut self) {
        self.dropped = self.orders.iter().filter(|it| it.pause > 0).count();
        let flanks = (FIRST_ORDER..).zip(&self.orders);
        self.flank = flanks
            .map(|(number, it)| it.factors.cancelling.im.abs() / number as f64)
            .sum();
        let departure = |it: &Order| (it.factors.cancelling * it.backoff() - 1.0).norm_sqr();
        self.departure = (self.orders.iter().map(departure).fold(0.0, f64::max)).sqrt();
    }

    /// Starts afresh with all that needs an unbroken run. What is known of the site is kept.
    pub fn restart(&mut self) {
        self.boost = BoostState::at_start();
        self.damper.changes = Default::default();
        (self.awake_for, self.rising_periods) = (0, 0);
        self.unlimited_power = 0.0;
    }

    fn forget_site(&mut self) {
        for order in &mut self.orders {
            (order.site, order.factors) = (SiteModel::default(), Factors::OF_STIFF_MAINS);
        }
        self.known_for = 1;
    }

    fn wake(&mut self) {
        if self.awake_for == 0 {
            self.awake_since = 0;
            self.spectrometer.clear();
            for order in &mut self.orders {
                (order.phasors, order.detector, order.site.baseline) = Default::default();
            }
        }
        self.awake_for = AWAKE_PERIODS;
    }

    /// Such a bank is a capacitor at every order above its resonance, so more of those must show it
    /// than deny it. A drifting frequency can make a low order or two look like one.
    fn shows_sensed_bank(&self) -> bool {
        let networks = self.orders.iter().map(|it| it.site.network);
        let above = networks.skip_while(|it| !it.is_above_sensed_resonance());
        let showing = above
            .clone()
            .filter(Network::is_above_sensed_resonance)
            .count();
        showing >= BANK_ORDERS && showing > above.filter(|it| it.admittance.im < 0.0).count()
    }

    /// Fast gains are safe only where the site hardly answers.
    fn may_boost(&self) -> bool {
        let is_known = self.known_for >= KNOWN_AFTER || self.is_distorted == [false; 2];
        is_known && self.departure < NEARLY_STIFF
    }

    /// Whether the sector that has just ended can have changed a gain.
    pub fn may_have_changed(&self) -> bool {
        self.awake_for > 0 || self.sector == 0
    }

    /// Whether any gain differs from that for stiff mains.
    pub fn has_learnt(&self) -> bool {
        self.departure > 0.0
    }

    /// Σ|Im factor|/order. The resonators' flanks at the fundamental add up to 2·σ/ω times this.
    pub fn flank(&self) -> f64 {
        self.flank
    }

    /// How many orders are dropped now.
    pub fn dropped(&self) -> usize {
        self.dropped
    }

    /// The factors on the gain of the resonator at a signed order, and the share of it that is left.
    pub fn factors(&self, order: i32) -> (Factors, f64) {
        let index = (order.unsigned_abs() as usize).wrapping_sub(FIRST_ORDER);
        match self.orders.get(index) {
            Some(it) if order < 0 => (it.factors.mirrored(), it.backoff()),
            Some(it) => (it.factors, it.backoff()),
            None => (Factors::OF_STIFF_MAINS, 1.0),
        }
    }
}

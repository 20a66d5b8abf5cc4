//! What the discrete design does besides, when it learns its gains: it boosts them after a change of
//! the load, damps ringing, and rides a surge of the voltage.

use saf_signal::period_window::{PeriodMean, SECTORS};
use saf_signal::space_vector::{Complex, peak, to_phases};

use super::delay::{HORIZON, Trajectory};
use super::gains::CurrentGains;
use super::harmonic_gain::HarmonicGain;
use super::law::Inputs;
use super::learning::{DropNotice, Learner, LearnerState, Signals};
use super::limits::Saturation;
use super::resonators::ResonatorStates;
use super::settings::CurrentSettings;

/// Without a boost, unbalance is learnt this many times as fast as a harmonic. A drive with a
/// small reactor turns it into order 3 and back, and that pair is stable only with the one ahead.
const UNBALANCE_RATE: f64 = 2.5;
/// On a weak grid the learnt gains pass a change of the load's fundamental on to the filter, and the
/// DC link's loop would swing with it. So the fundamental is learnt faster by this, per unit of flank.
const FUNDAMENTAL_RATE: f64 = 2.5;
/// Without a boost, the reactive current follows the load's by this share in each sector. A quicker
/// one amplifies the interharmonics beside the fundamental.
const REACTIVE_STEP: f64 = 0.01;
/// Units that share by droop need this share to settle within seconds.
const REACTIVE_STEP_WITH_DROOP: f64 = 0.04;
/// A surge puts this share of the nominal voltage across the inductor.
const SURGE: f64 = 0.15;

#[derive(Clone, Debug)]
pub struct Adaptation {
    pub learner: Learner,
    boosted: HarmonicGain,
    /// The sectors after which the resonators have heard the whole of a new load.
    coasting_sectors: usize,
    /// In V², and the current that a volt across the inductor adds until the horizon.
    surge: f64,
    surge_admittance: f64,
    current_limit: f64,
}

#[derive(Clone, Debug)]
pub struct AdaptationState {
    pub learner: LearnerState,
    /// The wanted distortion less the planned one.
    pub unserved: Trajectory,
    /// The resonators as they were when a boost began. They drive the bridge until the others have
    /// heard the new load, whose fundamental would meanwhile leak into the DC link.
    pub coasting: ResonatorStates,
    /// In A, as it is compensated.
    pub load_reactive: f64,
    pub last_deviation: Complex,
    /// With the gates off no site answers, so the load is learnt with boosted gains.
    pub is_observing: bool,
    /// Until it has been logged.
    pub notice: Option<DropNotice>,
}

impl Adaptation {
    /// `resonators` are the signed orders of both banks.
    pub fn new(settings: &CurrentSettings, gains: CurrentGains, resonators: &[i32]) -> Self {
        let ratings = &settings.ratings;
        Self {
            learner: Learner::new(settings, gains.gain, resonators),
            boosted: HarmonicGain::boosted(settings, gains, resonators.len()),
            coasting_sectors: match settings.orders.has_even() {
                true => SECTORS - 1,
                false => SECTORS / 2 + 1,
            },
            surge: (SURGE * ratings.mains_amplitude).powi(2),
            surge_admittance: HORIZON as f64 / (settings.inductance * ratings.sample_rate),
            current_limit: ratings.current_limit,
        }
    }

    /// For a bank of so many cancelling resonators.
    pub fn at_rest(&self, resonators: usize) -> AdaptationState {
        AdaptationState {
            learner: self.learner.at_rest(),
            unserved: Trajectory::default(),
            coasting: ResonatorStates::at_rest(resonators),
            load_reactive: 0.0,
            last_deviation: Complex::ZERO,
            is_observing: false,
            notice: None,
        }
    }

    /// The gain for stiff mains at the present boost.
    pub fn gain(
        &self,
        state: &AdaptationState,
        steady: &HarmonicGain,
        order: i32,
        pole: Complex,
    ) -> Complex {
        let rate = match order {
            1 => 1.0 + FUNDAMENTAL_RATE * state.learner.flank(),
            -1 => UNBALANCE_RATE,
            _ => 1.0,
        };
        self.boosted
            .blended(steady.at(pole) * rate, pole, state.boost_level())
    }

    /// The start of a tick with the gates on. Returns the damper's voltage.
    pub fn listen(
        &self,
        state: &mut AdaptationState,
        heard: Signals,
        cancelling: &ResonatorStates,
        now: &Inputs,
    ) -> Complex {
        let damping = state.learner.damper.feed_forward(heard.voltage);
        if self.learner.listen(&mut state.learner, heard, now) {
            state.coasting.copy_from(cancelling);
        }
        damping
    }

    pub fn coasting<'s>(&self, state: &'s mut AdaptationState) -> Option<&'s mut ResonatorStates> {
        let boost = &state.learner.boost;
        (boost.periods == 1 && boost.sectors <= self.coasting_sectors)
            .then_some(&mut state.coasting)
    }

    /// Whether the voltage has jumped so that the current would pass its limit before any duty could
    /// act, as when an empty bank is switched in. `holding` is the bridge voltage that expects none.
    pub fn is_surge(&self, holding: Complex, now: &Inputs) -> bool {
        let across = now.measured.voltage - holding;
        let ahead = || now.measured.filter_current + across * self.surge_admittance;
        across.norm_sqr() > self.surge && peak(to_phases(ahead())) > self.current_limit
    }

    /// Takes the current's deviation from the plan, and returns the one to allow for at the horizon.
    /// In a surge that is where its trend leads. At other times the trend may be the limit's own
    /// doing, and following it would chatter.
    pub fn at_horizon(&self, state: &mut AdaptationState, deviation: Complex) -> Complex {
        let trend = deviation - std::mem::replace(&mut state.last_deviation, deviation);
        match state.learner.damper.last_voltage.norm_sqr() > self.surge {
            true => deviation + trend * HORIZON as f64,
            false => deviation,
        }
    }

    /// The end of a tick with the gates on.
    pub fn conclude(
        &self,
        state: &mut AdaptationState,
        saturation: Saturation,
        load_reactive: &PeriodMean<f64>,
        now: &Inputs,
    ) {
        state.learner.was_limited |= saturation.code() != 0;
        if now.advance.ends_sector() {
            state.notice = self.learner.close_sector(&mut state.learner, now);
            let step = match now.sharing.droop() > 0.0 {
                true => REACTIVE_STEP_WITH_DROOP,
                false => REACTIVE_STEP,
            };
            state.load_reactive = match state.boost_level() == 1.0 {
                true => load_reactive.recent_mean(),
                false => state.load_reactive + step * (load_reactive.mean() - state.load_reactive),
            };
        }
    }
}

impl AdaptationState {
    /// Before the first tick with the gates on.
    pub fn start(&mut self) {
        self.learner.restart();
        (self.is_observing, self.last_deviation) = (false, Complex::ZERO);
    }

    /// A tick with the gates off, in which none of `distortion` is injected.
    pub fn observe(&mut self, distortion: Complex, load_reactive: f64, now: &Inputs) {
        self.unserved.push(distortion);
        (self.is_observing, self.load_reactive) = (true, load_reactive);
        self.learner.damper.last_voltage = now.mains.distortion_of(now.measured.voltage);
    }

    /// From 0 in steady state to 1 in a boost.
    pub fn boost_level(&self) -> f64 {
        if self.is_observing {
            1.0
        } else {
            self.learner.boost.level
        }
    }
}

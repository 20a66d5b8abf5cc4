//! One tick of the current controller: synchronise, supervise, run the chosen law.

use saf_signal::period_window::SectorStep;
use saf_signal::space_vector::{Complex, Phases, greater};

use super::chosen_law::ChosenLaw;
use super::delay::{COMPUTING, TICK_TO_VOLTAGE};
use super::error::DesignError;
use super::law::Inputs;
use super::limits::{Saturation, ZeroCurrent};
use super::measurement::Measurement;
use super::modulation::modulation_index;
use super::neutral::NeutralLaw;
use super::power_factor::PowerFactorTarget;
use super::residual::Residual;
use super::sensor_check::SensorCheck;
use super::settings::CurrentSettings;
use super::sharing::Sharing;
use super::supervisor::{Mode, Notice, Supervisor, SupervisorState};
use super::synchroniser::{MainsEstimate, Synchroniser};

/// No rotation is zero.
const UNTUNED: (Complex, u32, f64) = (Complex::ZERO, 0, 0.0);

#[derive(Clone)]
pub struct CurrentController {
    current_limit: f64,
    synchroniser: Synchroniser,
    supervisor: Supervisor,
    pub sharing: Sharing,
    pub sensor_check: Option<Box<SensorCheck>>,
    /// Where an order is removed only in part.
    pub residual: Option<Residual>,
    pub power_factor: PowerFactorTarget,
    pub law: ChosenLaw,
    /// With four wires.
    pub neutral: Option<Box<NeutralLaw>>,
    pub state: ControllerState,
    /// The rotation, the highest order and the boost that the laws are tuned to.
    tuned_to: (Complex, u32, f64),
}

#[derive(Clone, Debug)]
pub struct ControllerState {
    pub mains: MainsEstimate,
    pub supervisor: SupervisorState,
    /// The law is tuned to leave the orders above this alone.
    pub highest_served: u32,
    pub last_v_dc: f64,
    /// The duties that act now, then those that wait their turn. `None` has the gates off.
    pub duties: [Option<Phases>; 1 + COMPUTING],
    pub saturation: Saturation,
}

impl CurrentController {
    /// Designs the law, and refuses it if its sampled loop is unstable.
    pub fn new(settings: &CurrentSettings) -> Result<Self, DesignError> {
        let controller = Self::unchecked(settings)?;
        controller.law.check_stability(settings)?;
        Ok(controller)
    }

    /// Without the check, which takes far longer than the design.
    pub fn unchecked(settings: &CurrentSettings) -> Result<Self, DesignError> {
        let law = ChosenLaw::design(settings)?;
        let synchroniser = Synchroniser::new(&settings.ratings);
        let supervisor = Supervisor::new(settings);
        Ok(Self {
            state: ControllerState {
                mains: synchroniser.at_rest(),
                supervisor: supervisor.at_rest(),
                highest_served: u32::MAX,
                last_v_dc: 0.0,
                duties: Default::default(),
                saturation: Saturation::default(),
            },
            current_limit: settings.ratings.current_limit,
            tuned_to: UNTUNED,
            synchroniser,
            supervisor,
            sharing: settings.sharing,
            sensor_check: SensorCheck::design(settings).map(Box::new),
            residual: Residual::design(settings),
            power_factor: PowerFactorTarget::new(settings),
            law,
            neutral: NeutralLaw::design(settings).map(Box::new),
        })
    }

    /// Works out what follows from a state that was set from outside.
    pub fn resume(&mut self) {
        self.synchroniser.resume(&mut self.state.mains);
        self.tuned_to = UNTUNED;
        self.tune();
    }

    fn tune(&mut self) {
        let (rotation, highest) = (self.state.mains.rotation(), self.state.highest_served);
        let boost_level = self.boost_level().unwrap_or(0.0);
        let wanted = (rotation, highest, boost_level);
        let is_learning = (self.law.adaptation()).is_some_and(|it| it.learner.may_have_changed());
        if std::mem::replace(&mut self.tuned_to, wanted) == wanted && !is_learning {
            return;
        }
        self.law.tune(rotation, highest);
        if let Some(neutral) = &mut self.neutral {
            neutral.tune(rotation, highest, boost_level);
        }
    }

    /// Orders above `highest` are left alone from the next sector on, where the law can.
    ///
    /// Returns how the tick falls into the mains period, and anything to report.
    #[inline(always)]
    pub fn tick(
        &mut self,
        time: f64,
        mut measured: Measurement,
        charging_power: f64,
        highest: u32,
    ) -> (SectorStep, Option<Notice>) {
        self.sharing.take_own_part(&mut measured);
        let advance = self
            .synchroniser
            .tick(&mut self.state.mains, measured.voltage);
        let was_running = self.is_running();
        if let Some(check) = &mut self.sensor_check {
            check.tick(&measured, &self.state.mains, advance);
            if check.forbids_gates(was_running) {
                self.hold_off(time);
            }
        }
        if let Some(residual) = &mut self.residual {
            residual.hide(&mut measured, self.state.mains.oscillator, advance);
        }
        let measured = &measured;
        if advance.ends_sector() {
            self.state.highest_served = highest.max(1);
            // Gains that are learnt are set after the law's tick, in which they change.
            if self.boost_level().is_none() {
                self.tune();
            }
        }
        let state = &mut self.state;
        let mains = &state.mains;
        let notice = (self.supervisor).tick(&mut state.supervisor, time, measured, mains, advance);
        let trend = measured.v_dc - std::mem::replace(&mut state.last_v_dc, measured.v_dc);
        let mut now = Inputs {
            measured,
            mains,
            advance,
            charging_power,
            active_limit: self.current_limit * state.supervisor.soft_start(),
            zero_current: ZeroCurrent::default(),
            reactive_band: (self.power_factor).tick(measured, mains, self.sharing.share, advance),
            sharing: self.sharing,
            v_dc: greater(measured.v_dc + TICK_TO_VOLTAGE * trend, 0.5 * measured.v_dc),
        };
        if state.supervisor.mode == Mode::Running {
            if !was_running {
                self.law.start(mains);
            }
            if let Some(neutral) = &mut self.neutral {
                now.zero_current = neutral.aim(&now);
            }
            let mut duty;
            (duty, state.saturation) = self.law.tick(&now);
            if let Some(neutral) = &mut self.neutral {
                if neutral.priority.is_some() {
                    neutral.give_way(self.law.ranked_shares());
                }
                duty = neutral.steer(duty, now.v_dc, &mut state.saturation);
            }
            state.duties.copy_within(1.., 0);
            state.duties[COMPUTING] = Some(duty);
            if state.saturation.surge {
                (state.duties[0], state.saturation.current) = (None, true);
            }
        } else {
            self.law.observe(&now);
            if let Some(neutral) = &mut self.neutral {
                neutral.observe(&now);
            }
            (state.duties, state.saturation) = Default::default();
        }
        if let Some(boost_level) = self.boost_level()
            && (advance.ends_sector() || boost_level != self.tuned_to.2)
        {
            self.tune();
        }
        (advance, notice)
    }

    /// `None` with fixed gains.
    fn boost_level(&self) -> Option<f64> {
        self.law.adaptation().map(|it| it.boost_level())
    }

    /// Trips from outside: the gates stay off at the tick at `time`, and for the restart delay.
    pub fn hold_off(&mut self, time: f64) {
        self.supervisor.hold_off(&mut self.state.supervisor, time);
    }

    /// The duties for the sample period that has begun; `None` with the gates off.
    pub fn duty(&self) -> Option<Phases> {
        self.state.duties[0]
    }

    /// Those for the sample period after it, unless a trip or a surge comes first.
    pub fn next_duty(&self) -> Option<Phases> {
        self.state.duties[1]
    }

    pub fn is_running(&self) -> bool {
        self.state.supervisor.mode == Mode::Running
    }

    pub fn diagnostics(&self) -> Diagnostics {
        let learner = self.law.adaptation().map(|it| &it.learner);
        let dropping = learner.filter(|it| it.dropped() > 0);
        Diagnostics {
            dropped_orders: dropping.map_or(0, |it| it.dropped()),
            dropped_frequency: dropping.map_or(0.0, |it| it.dropped_frequency),
            frequency: self.state.mains.frequency,
            modulation_index: self.duty().map_or(0.0, modulation_index),
            saturation: self.state.saturation.code(),
            state: self.state.supervisor.mode as u8,
            phase_order: self.state.mains.phase_order(),
        }
    }
}

/// The values of the outputs of the same names.
pub struct Diagnostics {
    pub frequency: f64,
    pub modulation_index: f64,
    pub saturation: u8,
    pub state: u8,
    pub phase_order: f64,
    pub dropped_orders: usize,
    pub dropped_frequency: f64,
}

//! The controller as three FMUs share it: a clock, the sensors, and one or both loops.

use std::fmt::{Arguments, Display};

use saf_control::{CurrentController, Notice, VoltageLoop, VoltageState};
use saf_signal::clock::Clock;
use saf_signal::simd;
use saf_signal::space_vector::{Phases, lesser};

use super::coupling_watch::CouplingWatch;
use super::lateness_watch::LatenessWatch;
use super::local_time::LocalTime;
use super::parameters::{BANK_REACTIVE_POWER, SHARE};
use super::ports::{
    DROPPED_FREQUENCY, DROPPED_ORDERS, FREQUENCY, MODULATION_INDEX, P_CHARGE, PHASE_ORDER,
    SATURATION, STATE,
};
use super::sensors::Sensors;
use super::settings::{current_settings, voltage_gains};
use super::step_watch::StepWatch;
use crate::fmi::{Log, Refusal, Start, Values, Variable};

pub const DIAGNOSTICS: [Variable; 5] =
    [FREQUENCY, MODULATION_INDEX, SATURATION, STATE, PHASE_ORDER];
pub const DROPS: [Variable; 2] = [DROPPED_ORDERS, DROPPED_FREQUENCY];

/// What else the FMU holds besides the current loop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    CurrentLoop,
    BothLoops,
    WholeFilter,
    /// A whole filter that never runs.
    Disconnected,
}

#[derive(Clone)]
pub struct ControlUnit {
    pub clock: Clock,
    pub sensors: Sensors,
    pub current: CurrentController,
    /// Its place among a site's several units, from 1.
    pub unit_number: Option<usize>,
    /// Without it, the charging power is an input.
    pub voltage: Option<(VoltageLoop, VoltageState)>,
    pub step_watch: StepWatch,
    pub lateness_watch: LatenessWatch,
    /// It is shown the voltage only where the FMU draws a current.
    pub coupling_watch: CouplingWatch,
    /// The highest order that the present communication step can serve.
    highest_served: u32,
}

impl ControlUnit {
    pub fn new(values: &Values, scope: Scope, start: Start) -> Result<Self, Refusal> {
        let settings = current_settings(values)?;
        // The check of its stability takes as long as 20,000 steps.
        let current = match start.is_resumed || scope == Scope::Disconnected {
            true => CurrentController::unchecked(&settings)?,
            false => CurrentController::new(&settings)?,
        };
        let gains = (scope != Scope::CurrentLoop)
            .then(|| voltage_gains(values))
            .transpose()?;
        let at_rest = |gains| {
            (
                VoltageLoop::new(&settings.ratings, gains),
                VoltageState::default(),
            )
        };
        Ok(Self {
            clock: Clock::from_rate(settings.ratings.sample_rate),
            sensors: Sensors::new(values)?,
            current,
            unit_number: None,
            voltage: gains.map(at_rest),
            step_watch: StepWatch::new(
                &settings,
                matches!(scope, Scope::CurrentLoop | Scope::BothLoops),
            ),
            lateness_watch: LatenessWatch::default(),
            coupling_watch: CouplingWatch::new(values),
            highest_served: u32::MAX,
        })
    }

    pub fn retune(&mut self, values: &Values) {
        self.current.sharing.share = values.get(&SHARE);
        self.retune_bank(values);
    }

    pub fn retune_bank(&mut self, values: &Values) {
        self.current.power_factor.bank_power = values.get(&BANK_REACTIVE_POWER);
    }

    pub fn duty(&self) -> Option<Phases> {
        self.current.duty()
    }

    pub fn watch_step(&mut self, step: f64, log: &mut dyn Log) {
        self.highest_served = self.step_watch.highest_served(step, log);
    }

    /// Before this time no tick is due, and no step from `now` on is long enough to need watching.
    pub fn quiet_until(&self, now: f64) -> f64 {
        let before_tick = self.clock.next_tick() - 2.0 * self.clock.slack();
        match self.highest_served {
            u32::MAX if !self.coupling_watch.is_alert() => {
                lesser(before_tick, now + self.step_watch.longest_step)
            }
            _ => f64::NEG_INFINITY,
        }
    }

    /// Runs the tick that is due at `time`.
    pub fn tick(
        &mut self,
        time: f64,
        v_dc: f64,
        values: &Values,
        local_time: &LocalTime,
        log: &mut dyn Log,
    ) {
        let unit = self;
        simd::widest!(
            ControlUnit::run_tick,
            (
                unit: &mut ControlUnit,
                time: f64,
                v_dc: f64,
                values: &Values,
                local_time: &LocalTime,
                log: &mut dyn Log,
            )
        );
    }

    #[inline(always)]
    fn run_tick(
        &mut self,
        time: f64,
        v_dc: f64,
        values: &Values,
        local_time: &LocalTime,
        log: &mut dyn Log,
    ) {
        self.clock.catch_up(time + self.clock.slack());
        let time = self.clock.last_tick();
        let power = match &self.voltage {
            Some((voltage, state)) => voltage.power(state),
            None => values.get(&P_CHARGE),
        };
        let unit = self.unit_number.unwrap_or(0);
        let measured = self.sensors.close(v_dc, self.clock.count, unit);
        let (advance, notice) = (self.current).tick(time, measured, power, self.highest_served);
        if let Some((voltage, state)) = &mut self.voltage {
            voltage.tick(state, v_dc, advance, self.current.is_running());
        }
        if let Some(notice) = notice {
            self.report_gates_off(local_time.importers(time), notice, log);
        }
        if advance.ends_sector()
            && let Some(drop) = self.current.law.take_drop()
        {
            self.report(local_time.importers(time), format_args!("{drop}"), log);
        }
        if advance.ends_sector()
            && let Some(check) = &mut self.current.sensor_check
            && let Some(finding) = check.notice.take()
        {
            self.report(local_time.importers(time), format_args!("{finding}"), log);
        }
    }

    /// A diverging coupling shows as any fault, and the fault's own remedy would mislead.
    fn report_gates_off(&self, time: f64, notice: Notice, log: &mut dyn Log) {
        let divergence = self.coupling_watch.divergence();
        let cause: &dyn Display = divergence.as_ref().map_or(&notice, |it| it);
        self.report(time, format_args!("the gates are off because {cause}"), log);
    }

    fn report(&self, time: f64, news: Arguments, log: &mut dyn Log) {
        match self.unit_number {
            Some(number) => log.warn(format_args!("At {time:.4} s, in unit {number}, {news}.")),
            None => log.warn(format_args!("At {time:.4} s {news}.")),
        }
    }

    /// Model Exchange: runs a tick if one is due, and returns whether it did.
    pub fn tick_on_event(
        &mut self,
        time: f64,
        v_dc: f64,
        values: &mut Values,
        local_time: &LocalTime,
        log: &mut dyn Log,
    ) -> bool {
        let due = self.clock.is_due(time);
        if due {
            let lateness = time - self.clock.next_tick();
            (self.lateness_watch).check_tick(lateness, self.clock.period(), log);
            self.sensors.read_states(values);
            self.tick(time, v_dc, values, local_time, log);
            self.sensors.write_states(values);
        }
        due
    }

    /// Writes the sensors' derivatives.
    pub fn write_derivatives(&self, time: f64, values: &mut Values) {
        let (phase, period) = (self.clock.phase(time), self.clock.period());
        self.sensors.write_derivatives(phase, period, values);
    }

    pub fn write_diagnostics(&self, values: &mut Values) {
        let diagnostics = self.current.diagnostics();
        values.set(&FREQUENCY, diagnostics.frequency);
        values.set(&MODULATION_INDEX, diagnostics.modulation_index);
        values.set(&SATURATION, diagnostics.saturation.into());
        values.set(&STATE, diagnostics.state.into());
        values.set(&PHASE_ORDER, diagnostics.phase_order);
        values.set(&DROPPED_ORDERS, diagnostics.dropped_orders as f64);
        values.set(&DROPPED_FREQUENCY, diagnostics.dropped_frequency);
    }
}

//! `SafVoltageController`: the averaging DC-link loop alone.

use saf_control::{StallDetector, StallState, VoltageLoop, VoltageState};
use saf_signal::clock::Clock;
use saf_signal::period_window::SectorClock;

use super::local_time::LocalTime;
use super::parameters::{CAPACITANCE, SAMPLE_RATE};
use super::ports::{P_CHARGE, V_DC_MEASURED};
use super::settings;
use crate::fmi::{Event, Experiment, Info, Log, Model, Refusal, Start, Step, Values};

#[derive(Clone, Debug)]
pub struct SafVoltageController {
    local_time: LocalTime,
    pub(super) clock: Clock,
    /// Mains periods per tick. This FMU sees no mains, so its window has the nominal length.
    turns: f64,
    pub(super) sectors: SectorClock,
    voltage: VoltageLoop,
    pub(super) state: VoltageState,
    /// Nor does it see the gates. An input for them would be left open in existing models, which
    /// Modelica refuses and Simulink sets to 0.
    stall_detector: StallDetector,
    pub(super) stall: StallState,
}

impl Model for SafVoltageController {
    const INFO: &'static Info = &Info {
        name: "SafVoltageController",
        description: "Averaging DC-link controller of a shunt active filter. It averages over 1/mains_frequency.",
        equations: "\
z = v_dc^2 - (v_dc_min^2 + v_dc_max^2)/2; a subscript a marks the mean over the last period T
eta(t) = -K_P (z(t) - z(t - T)) - epsilon T K_I z_a(t) + eta_a(t - T/2)
epsilon = 3 / (C V^2)
p_charge = 3/2 eta, limited to 90 % of what current_limit carries
The integral rests while v_dc does not answer it, as with the gates off",
        groups: &[
            &[V_DC_MEASURED, P_CHARGE, CAPACITANCE, SAMPLE_RATE],
            &settings::RATINGS,
            &settings::VOLTAGE_LOOP,
        ],
        feedthrough: &[],
        experiment: Experiment {
            stop_time: 0.3,
            step_size: 1e-5,
        },
        model_exchange: true,
        event_indicators: 0,
        directional_derivatives: false,
    };

    fn new(values: &Values, start: Start, _: &mut dyn Log) -> Result<Self, Refusal> {
        let ratings = settings::ratings(values)?;
        let clock = Clock::from_rate(ratings.sample_rate);
        Ok(Self {
            local_time: LocalTime::new(start.time, clock.period()),
            clock,
            turns: ratings.mains_frequency / ratings.sample_rate,
            sectors: SectorClock::default(),
            voltage: VoltageLoop::new(&ratings, settings::voltage_gains(values)?),
            state: VoltageState::default(),
            stall_detector: StallDetector::new(&ratings),
            stall: StallState::default(),
        })
    }

    fn restart(&mut self, _: &Values, _: Start) -> Result<(), Refusal> {
        // Nothing depends on the inputs before the first tick.
        Ok(())
    }

    fn step(&mut self, step: Step, values: &Values, _: &mut dyn Log) -> Result<(), Refusal> {
        let (from, to) = self.local_time.own_step(step)?;
        let slope = values.slope(&V_DC_MEASURED).unwrap_or(0.0);
        while self.clock.is_due(to) {
            let time = self.clock.next_tick();
            self.tick(time, values.get(&V_DC_MEASURED) + slope * (time - from));
        }
        Ok(())
    }

    fn write_outputs(&self, values: &mut Values) {
        values.set(&P_CHARGE, self.voltage.power(&self.state));
    }

    fn evaluate(&self, _: f64, values: &mut Values, _: &mut [f64]) {
        self.write_outputs(values);
    }

    fn handle_event(&mut self, time: f64, values: &mut Values, _: &mut dyn Log) -> Event {
        let time = self.local_time.own(time);
        if self.clock.is_due(time) {
            self.tick(time, values.get(&V_DC_MEASURED));
        }
        Event {
            states_changed: false,
            next_time: Some(self.local_time.importers(self.clock.next_tick())),
        }
    }
}

impl SafVoltageController {
    fn tick(&mut self, time: f64, v_dc: f64) {
        // A solver that steps over time events must not slow the loop, up to a period at once.
        let ticks = self.clock.catch_up(time + self.clock.slack());
        for _ in 0..ticks.min(self.turns.recip()) as usize {
            let acting = self.stall_detector.is_acting(&mut self.stall, v_dc);
            let advance = self.sectors.advance(self.turns);
            self.stall.unanswered += self.voltage.tick(&mut self.state, v_dc, advance, acting);
        }
    }
}

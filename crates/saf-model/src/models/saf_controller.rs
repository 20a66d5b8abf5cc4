//! `SafController` and `SafCurrentController`, which differ only in who gives the charging power.

use saf_signal::ramp::Ramp;
use saf_signal::space_vector::{Phases, from_phases, sum};

use super::control_unit::{ControlUnit, DIAGNOSTICS, DROPS, Scope};
use super::local_time::LocalTime;
use super::parameters::NEUTRAL_CURRENT_LIMIT;
use super::ports::{DUTY, GATES_ON, I_FILTER, I_LOAD, P_CHARGE, V_DC_MEASURED, V_MAINS};
use super::sensors::{self, zero_pair};
use super::settings;
use crate::fmi::{
    Causality, Event, Experiment, Info, Log, Model, Refusal, Start, Step, Values, Variable,
};

pub type SafController = Controller<true>;
pub type SafCurrentController = Controller<false>;

const I_FILTER_MEASURED: [Variable; 3] = Variable::all_acting_as(I_FILTER, Causality::Input);
const MEASURED: [&[Variable; 3]; 3] = [&V_MAINS, &I_LOAD, &I_FILTER_MEASURED];

/// The variables of both FMUs, with those of one put in.
macro_rules! groups {
    ($own:expr) => {
        &[
            &V_MAINS,
            &I_LOAD,
            &I_FILTER_MEASURED,
            &[V_DC_MEASURED],
            &DUTY,
            &[GATES_ON],
            &DIAGNOSTICS,
            &settings::HARDWARE,
            &settings::RATINGS,
            &settings::CURRENT_LOOP,
            $own,
            &sensors::STATES,
            &sensors::DERIVATIVES,
            &settings::TOPOLOGY,
            &[NEUTRAL_CURRENT_LIMIT],
            &settings::SENSORS,
            &sensors::ZERO_STATES,
            &sensors::ZERO_DERIVATIVES,
            &DROPS,
        ]
    };
}

const CURRENT_LOOP: Info = Info {
    name: "SafCurrentController",
    description: "Internal-model current controller of a shunt active filter, without the DC-link loop.",
    equations: "\
Measurement: a triangular window over two sample periods; duties act one period later
Resonator of order h: w[k] = p w[k-1] + g e[k], p = exp(j h omega Ts)
e is the mains current as it would be without limits
Filter current = sum of w, with reactive current and p_charge / (3/2 V), within the limits
With chapter_design: dxi/dt = Phi xi + Q x_error, u v_dc = Gamma xi + K x_error",
    groups: groups!(&[P_CHARGE.acting_as(Causality::Input)]),
    feedthrough: &[],
    experiment: Experiment {
        stop_time: 0.3,
        step_size: 1e-5,
    },
    model_exchange: true,
    event_indicators: 0,
    directional_derivatives: false,
};

const BOTH_LOOPS: Info = Info {
    name: "SafController",
    description: "Current and DC-link controllers of a shunt active filter, for users with their own plant.",
    equations: "\
p_charge follows from v_dc as in SafVoltageController, over the measured mains period
The duties follow from it as in SafCurrentController",
    groups: groups!(&settings::VOLTAGE_LOOP),
    ..CURRENT_LOOP
};

#[derive(Clone)]
pub struct Controller<const WITH_VOLTAGE_LOOP: bool> {
    local_time: LocalTime,
    pub(super) time: f64,
    pub(super) control: ControlUnit,
}

impl<const WITH_VOLTAGE_LOOP: bool> Model for Controller<WITH_VOLTAGE_LOOP> {
    const INFO: &'static Info = if WITH_VOLTAGE_LOOP {
        &BOTH_LOOPS
    } else {
        &CURRENT_LOOP
    };

    fn new(values: &Values, start: Start, _: &mut dyn Log) -> Result<Self, Refusal> {
        let scope = if WITH_VOLTAGE_LOOP {
            Scope::BothLoops
        } else {
            Scope::CurrentLoop
        };
        let control = ControlUnit::new(values, scope, start)?;
        Ok(Self {
            local_time: LocalTime::new(start.time, control.clock.period()),
            time: 0.0,
            control,
        })
    }

    fn restart(&mut self, _: &Values, _: Start) -> Result<(), Refusal> {
        // Nothing depends on the inputs before the first tick.
        Ok(())
    }

    fn retune(&mut self, _: f64, values: &Values) -> Result<(), Refusal> {
        self.control.retune(values);
        Ok(())
    }

    fn step(&mut self, step: Step, values: &Values, log: &mut dyn Log) -> Result<(), Refusal> {
        let (from, to) = self.local_time.own_step(step)?;
        self.control.watch_step(to - from, log);
        let (samples, slopes) = measured(values);
        let ramp = |value, slope| Ramp {
            origin: from,
            value,
            slope,
        };
        let [voltage, load, filter] =
            [0, 1, 2].map(|port| ramp(from_phases(samples[port]), from_phases(slopes[port])));
        let mains = Ramp {
            value: load.value + filter.value,
            slope: load.slope + filter.slope,
            ..load
        };
        let v_dc_slope = values.slope(&V_DC_MEASURED).unwrap_or(0.0);
        let mut time = from;
        while time < to {
            let ControlUnit { clock, sensors, .. } = &mut self.control;
            let tick = clock.tick_by(to);
            let end = tick.unwrap_or(to);
            let (first, length) = (clock.phase(time), clock.periods(end - time));
            sensors
                .voltage
                .add_line(first, length, voltage.at(time), voltage.at(end));
            sensors
                .mains_current
                .add_line(first, length, mains.at(time), mains.at(end));
            sensors
                .filter_current
                .add_line(first, length, filter.at(time), filter.at(end));
            if let Some(window) = &mut sensors.zero_currents {
                let pair = |[_, load, filter]: [Phases; 3]| zero_pair(sum(load, filter), filter);
                let zero = ramp(pair(samples), pair(slopes));
                window.add_line(first, length, zero.at(time), zero.at(end));
            }
            if tick.is_some() {
                let v_dc = values.get(&V_DC_MEASURED) + v_dc_slope * (end - from);
                self.control.tick(end, v_dc, values, &self.local_time, log);
            }
            time = end;
        }
        self.time = to;
        Ok(())
    }

    fn write_outputs(&self, values: &mut Values) {
        let duty = self.control.duty();
        values.set_phases(&DUTY, duty.unwrap_or([0.5; 3]));
        values.set(&GATES_ON, u8::from(duty.is_some()).into());
        self.control.write_diagnostics(values);
    }

    fn idle_states(&self) -> usize {
        self.control.sensors.idle_states()
    }

    fn write_locals(&self, values: &mut Values) {
        self.control.sensors.write_states(values);
        self.control.write_derivatives(self.time, values);
    }

    fn evaluate(&self, time: f64, values: &mut Values, _: &mut [f64]) {
        self.control
            .write_derivatives(self.local_time.own(time), values);
        self.write_outputs(values);
    }

    fn handle_event(&mut self, time: f64, values: &mut Values, log: &mut dyn Log) -> Event {
        let (time, v_dc) = (self.local_time.own(time), values.get(&V_DC_MEASURED));
        Event {
            states_changed: self
                .control
                .tick_on_event(time, v_dc, values, &self.local_time, log),
            next_time: Some(self.local_time.importers(self.control.clock.next_tick())),
        }
    }
}

/// The three inputs and their slopes over a step. All are held unless all have slopes: a lag that is
/// common to the two currents leaves no error in their sum, and a lag in one would.
fn measured(values: &Values) -> ([Phases; 3], [Phases; 3]) {
    let slopes = match MEASURED.map(|port| values.phase_slopes(port)) {
        [Some(voltage), Some(load), Some(filter)] => [voltage, load, filter],
        _ => Default::default(),
    };
    (MEASURED.map(|port| values.phases(port)), slopes)
}

//! The plant as `SafPlant` and `ShuntActiveFilter` show it, whichever parts it has.

use saf_network::bridge::{Bridge, Leg};
use saf_network::detailed_plant::DetailedPlant;
use saf_network::gate_driver::GateDriver;
use saf_network::plant::{Hardware, Plant};
use saf_network::pwm::Pwm;
use saf_network::wires::phases_of;
use saf_signal::impedance::Impedance;
use saf_signal::ramp::{PhaseRamp, Segment};
use saf_signal::space_vector::{Complex, Phases, from_phases, to_phases};

use super::detailed_states::{self, DER_I_BRIDGE, DER_V_CAPACITOR, I_BRIDGE, V_CAPACITOR};
use super::lateness_watch::LatenessWatch;
use super::norton::{self, NortonPorts};
use super::parameters::{
    DEAD_TIME, GRID_INDUCTANCE, GRID_RESISTANCE, PRECHARGE_RESISTANCE, RESISTANCE, SAMPLE_RATE,
    SWITCHING, V_DC_START,
};
use super::ports::{I_FILTER, P_LOSS, V_DC, V_MAINS};
use super::{plain_states, settings};
use crate::fmi::{Log, Refusal, Values, Variable};

pub const PARAMETERS: [Variable; 4] = [V_DC_START, SWITCHING, DEAD_TIME, PRECHARGE_RESISTANCE];

/// Keeps an indicator positive while its diode has only just changed, in A or V.
const INDICATOR_OFFSET: f64 = 1e-6;

/// `None` for the averaged bridge.
pub fn pwm(values: &Values, log: &mut dyn Log) -> Result<Option<Pwm>, Refusal> {
    let (rate, dead_time) = (values.get(&SAMPLE_RATE), values.get(&DEAD_TIME));
    let switched = values.is_on(&SWITCHING);
    if dead_time * rate > 0.25 {
        return Err(format!(
            "dead_time ({dead_time} s) is over a quarter of the PWM period. Shorten it or lower sample_rate."
        ));
    }
    if dead_time > 0.0 && !switched {
        log.warn(format_args!(
            "dead_time has no effect on the averaged bridge. Set switching to 1."
        ));
    }
    Ok(switched.then(|| Pwm::new(rate, dead_time)))
}

/// In each leg. The precharge resistor is bypassed while the gates are on.
pub fn series_resistance(values: &Values, gates_are_on: bool) -> f64 {
    match gates_are_on {
        true => values.get(&RESISTANCE),
        false => values.get(&RESISTANCE) + values.get(&PRECHARGE_RESISTANCE),
    }
}

/// Zero in an FMU that has none.
pub fn grid(values: &Values) -> Impedance {
    Impedance {
        resistance: values.get(&GRID_RESISTANCE),
        inductance: values.get(&GRID_INDUCTANCE),
        capacitance: 0.0,
    }
}

#[derive(Clone, Debug)]
#[expect(
    clippy::large_enum_variant,
    reason = "a box would cost each step a load"
)]
pub enum PowerStage {
    Plain(Plant),
    Detailed(DetailedPlant),
}

impl PowerStage {
    /// At rest, in series with the grid's impedance if the FMU has one.
    pub fn new(values: &Values, log: &mut dyn Log) -> Result<Self, Refusal> {
        let (hardware, details) = (settings::hardware(values), settings::details(values)?);
        let grid = grid(values);
        let (precharge, v_dc) = (values.get(&PRECHARGE_RESISTANCE), values.get(&V_DC_START));
        let pwm = pwm(values, log)?;
        let stage = if details.are_none() {
            let in_series = Hardware {
                inductance: hardware.inductance + grid.inductance,
                resistance: hardware.resistance + grid.resistance,
                ..hardware
            };
            Self::Plain(Plant::new(&in_series, precharge, pwm, v_dc))
        } else {
            Self::Detailed(DetailedPlant::new(
                hardware, details, grid, precharge, pwm, v_dc,
            ))
        };
        if stage.finest_step() < 1e-8 {
            return Err("The circuit's time constant is below 0.2 us. Raise inductance or capacitance, or lower the resistances.".into());
        }
        Ok(stage)
    }

    /// Of `other`, which has the same parts and values.
    #[inline(always)]
    pub fn take_state(&mut self, other: &Self) {
        match (self, other) {
            (Self::Detailed(own), Self::Detailed(other)) => own.take_state(other),
            (Self::Plain(own), Self::Plain(other)) => own.take_state(other),
            _ => {}
        }
    }

    /// The shortest internal step that it keeps taking, in seconds.
    pub fn finest_step(&self) -> f64 {
        match self {
            Self::Plain(plant) => plant.finest_step(),
            Self::Detailed(plant) => plant.finest_step(),
        }
    }

    pub fn driver(&self) -> &GateDriver {
        match self {
            Self::Plain(plant) => &plant.driver,
            Self::Detailed(plant) => &plant.driver,
        }
    }

    /// From `time` on, switches with `duty`, or leaves only the diodes.
    pub fn drive(&mut self, time: f64, duty: Option<Phases>) {
        match self {
            Self::Plain(plant) => plant.drive(time, duty),
            Self::Detailed(plant) => plant.drive(time, duty),
        }
    }

    /// At rest: forgets all gates so far, and applies the first.
    pub fn start(&mut self, pwm: Option<Pwm>, duty: Option<Phases>) {
        match self {
            Self::Plain(it) => (it.driver, it.bridge) = (GateDriver::new(pwm), Bridge::default()),
            Self::Detailed(it) => (it.driver, it.legs) = (GateDriver::new(pwm), [Leg::Open; 4]),
        }
        self.drive(0.0, duty);
    }

    /// Integrates between two times within `voltage`, with no sensor looking on.
    #[inline(always)]
    pub fn advance(&mut self, [from, to]: [f64; 2], voltage: &Segment) {
        let vector = voltage.vector();
        match self {
            Self::Plain(plant) => plant.advance(from, to, &vector, |_, _, _, _| {}),
            Self::Detailed(plant) => {
                let source = PhaseRamp::new(&vector, &voltage.zero());
                plant.start_step(voltage.times[0], voltage.times[1], voltage.ends[0]);
                plant.advance(from, to, &source, |_| {});
                if to == voltage.times[1] {
                    plant.end_step(voltage.duration());
                }
            }
        }
    }

    /// From the mains.
    #[inline(always)]
    pub fn currents(&self) -> Phases {
        match self {
            Self::Plain(plant) => to_phases(plant.state.current),
            Self::Detailed(plant) => phases_of(plant.terminal_currents(&plant.state)),
        }
    }

    /// With the Norton ports on: those of this stage, which is still at rest.
    pub fn norton_ports(&self, step: f64) -> NortonPorts<Self> {
        let mut closed = self.clone();
        closed.start(None, Some([0.5; 3]));
        let conductance = norton::conductance(step, &closed, |stage, voltage| {
            stage.advance(voltage.times, voltage);
            stage.currents()
        });
        NortonPorts::new(step, conductance, self.clone())
    }

    pub fn has_ripple_filter(&self) -> bool {
        matches!(self, Self::Detailed(plant) if plant.details.ripple_filter.is_some())
    }

    pub fn idle_states(&self) -> usize {
        (I_BRIDGE.len() + V_CAPACITOR.len()) * usize::from(!self.has_ripple_filter())
    }

    pub fn write_currents_and_link(&self, values: &mut Values) {
        let v_dc = match self {
            Self::Plain(plant) => plant.state.v_dc,
            Self::Detailed(plant) => plant.state.v_dc,
        };
        values.set_phases(&I_FILTER, self.currents());
        values.set(&V_DC, v_dc);
    }

    pub fn write_outputs(&self, values: &mut Values) {
        self.write_currents_and_link(values);
        let loss = match self {
            Self::Plain(plant) => plain_loss(plant, plant.state.current, values),
            Self::Detailed(plant) => plant.mean_loss,
        };
        values.set(&P_LOSS, loss);
    }

    /// Writes all continuous states. Idle ones and their rates may still hold other parameters' values.
    pub fn write_states(&self, values: &mut Values) {
        for variables in [&I_BRIDGE, &V_CAPACITOR, &DER_I_BRIDGE, &DER_V_CAPACITOR] {
            values.set_phases(variables, [0.0; 3]);
        }
        match self {
            Self::Plain(plant) => plain_states::write(plant.state, values),
            Self::Detailed(plant) => detailed_states::write(plant, values),
        }
    }

    /// Writes the derivatives at the states in `values`. An averaged bridge takes `duty` in place of
    /// that of the last event.
    pub fn write_derivatives(&self, duty: Option<Phases>, values: &mut Values) {
        match self {
            Self::Plain(plant) => {
                let modulation = duty.map_or(plant.bridge.modulation(), from_phases);
                plain_states::write_derivatives(plant, modulation, values);
            }
            Self::Detailed(plant) => {
                let legs = duty.map_or(plant.legs, |duty| plant.averaged_legs(duty));
                detailed_states::write_derivatives(plant, &legs, values);
            }
        }
    }

    /// Model Exchange: writes the losses and the legs' three event indicators.
    pub fn evaluate(&self, values: &mut Values, indicators: &mut [f64]) {
        let source = values.phases(&V_MAINS);
        let (loss, margins) = match self {
            Self::Plain(plant) => {
                let state = plain_states::read(values);
                let margins =
                    (plant.bridge).margins(state.current, from_phases(source), state.v_dc);
                (plain_loss(plant, state.current, values), margins)
            }
            Self::Detailed(plant) => {
                let state = detailed_states::read(plant, values);
                // The neutral's leg shares an indicator, so that the FMU needs no more of them.
                let [a, b, c, neutral] = plant.margins(&state, source);
                (plant.loss(&state), [a, b, c.min(neutral)])
            }
        };
        values.set(&P_LOSS, loss);
        for (indicator, margin) in indicators.iter_mut().zip(margins) {
            *indicator = margin + INDICATOR_OFFSET;
        }
    }

    /// Warns if the event at `time` comes too late for the edge that it handles.
    pub fn check_edge(&self, time: f64, watch: &mut LatenessWatch, log: &mut dyn Log) {
        let driver = self.driver();
        if let Some(pwm) = &driver.pwm {
            watch.check_edge(time - driver.next_switching, pwm.period(), log);
        }
    }

    /// A Model Exchange event: applies `duty` and settles the diodes. Returns whether a state changed.
    pub fn switch(&mut self, time: f64, duty: Option<Phases>, values: &mut Values) -> bool {
        match self {
            Self::Plain(plant) => plain_states::switch(plant, time, duty, values),
            Self::Detailed(plant) => detailed_states::switch(plant, time, duty, values),
        }
    }
}

fn plain_loss(plant: &Plant, current: Complex, values: &Values) -> f64 {
    1.5 * series_resistance(values, plant.driver.duty.is_some()) * current.norm_sqr()
}

//! `RectifierLoad`: a six-pulse diode bridge.

use saf_network::lone_bridge::LoneBridge;
use saf_network::rectifier::{Elements, State};
use saf_signal::ramp::Segment;
use saf_signal::space_vector::{Complex, Phases, from_phases, to_phases};

use super::coupling_watch::CouplingWatch;
use super::norton::{self, AccuracyWatch, NortonPorts};
use super::ports::{self, V_MAINS};
use super::sampled_input::SampledInput;
use super::source::{self, tunable};
use crate::fmi::{Causality, Info, Log, Model, Refusal, Start, Step, Unit, Values, Variable};

const I_LOAD: [Variable; 3] = Variable::all_acting_as(ports::I_LOAD, Causality::Output);
const DC_RESISTANCE: Variable = tunable(170, "dc_resistance", Unit::Ohm, 33.0)
    .within(1e-3, 1e12)
    .about("Load resistor on the DC side");
const LINE_INDUCTANCE: Variable = tunable(171, "line_inductance", Unit::Henry, 0.0)
    .within(0.0, 1.0)
    .about("Inductance in each line, which makes commutations overlap");
const LINE_RESISTANCE: Variable = tunable(172, "line_resistance", Unit::Ohm, 0.0)
    .within(0.0, 1e6)
    .about("Resistance in each line");
const DC_INDUCTANCE: Variable = tunable(173, "dc_inductance", Unit::Henry, 0.0)
    .within(0.0, 1e3)
    .about("Choke between the bridge and the capacitor");
const DC_CAPACITANCE: Variable = tunable(174, "dc_capacitance", Unit::Farad, 0.0)
    .within(0.0, 1e3)
    .about("Capacitor across dc_resistance; 0 is none");
const PRECHARGED: Variable = Variable::switch(175, "precharged", true)
    .about("1 starts the capacitor at the line-to-line peak; 0 starts it empty, with the inrush");
const DC_VOLTAGE: Variable =
    Variable::output(176, "dc_voltage", Unit::Volt).about("Voltage across dc_resistance");
const DC_CURRENT: Variable =
    Variable::output(177, "dc_current", Unit::Ampere).about("Current through the DC choke");

#[derive(Clone)]
pub struct RectifierLoad {
    elements: Elements,
    bridge: LoneBridge,
    pub(super) state: State,
    pub(super) extrapolator: SampledInput,
    /// The mains voltages at the end of the last step. Going on from there, and not from the new
    /// sample, spares the capacitor a jump at every step.
    pub(super) mains: Option<Phases>,
    pub(super) norton: Option<NortonPorts<State>>,
    pub(super) accuracy_watch: AccuracyWatch,
    pub(super) coupling_watch: CouplingWatch,
    start_time: f64,
}

impl Model for RectifierLoad {
    const INFO: &'static Info = &Info {
        name: "RectifierLoad",
        description: "Six-pulse diode bridge with optional line impedance, DC choke and capacitor",
        equations: "line_inductance · d(i_load)/dt = v_mains − line_resistance · i_load − v_terminal, in each phase\n\
            Ideal diodes join a terminal to the upper rail while i_load > 0, and to the lower one while i_load < 0\n\
            dc_inductance · d(dc_current)/dt = v_upper − v_lower − dc_voltage, with dc_current ≥ 0\n\
            dc_capacitance · d(dc_voltage)/dt = dc_current − dc_voltage / dc_resistance",
        groups: &[
            &V_MAINS,
            &I_LOAD,
            &[DC_VOLTAGE, DC_CURRENT],
            &[DC_RESISTANCE, DC_INDUCTANCE, DC_CAPACITANCE, PRECHARGED],
            &[LINE_INDUCTANCE, LINE_RESISTANCE],
            &norton::VARIABLES,
        ],
        feedthrough: &[],
        experiment: source::EXPERIMENT,
        model_exchange: false,
        event_indicators: 0,
        directional_derivatives: false,
    };
    const INITIAL_FEEDTHROUGH: &'static [(&'static [Variable], &'static [Variable])] =
        &[(&I_LOAD, &V_MAINS), (&[DC_VOLTAGE, DC_CURRENT], &V_MAINS)];
    const PROMPT_OUTPUTS: &'static [Variable] = &I_LOAD;

    fn new(values: &Values, start: Start, log: &mut dyn Log) -> Result<Self, Refusal> {
        let elements = elements(values);
        let norton = norton::step(values, start)?.map(|step| norton_ports(step, &elements, log));
        let mut bridge = LoneBridge::new(None);
        Ok(Self {
            elements,
            state: first_state(
                &mut bridge,
                &within_reach(elements, norton.as_ref()),
                values.phases(&V_MAINS),
                values,
            ),
            bridge,
            norton,
            accuracy_watch: AccuracyWatch::default(),
            coupling_watch: CouplingWatch::new(values),
            start_time: start.time,
            extrapolator: SampledInput::default(),
            mains: None,
        })
    }

    fn restart(&mut self, values: &Values, _: Start) -> Result<(), Refusal> {
        let elements = within_reach(self.elements, self.norton.as_ref());
        self.state = first_state(&mut self.bridge, &elements, values.phases(&V_MAINS), values);
        Ok(())
    }

    fn retune(&mut self, _: f64, values: &Values) -> Result<(), Refusal> {
        self.elements = elements(values);
        Ok(())
    }

    fn check_step(&self, size: f64, rounding: f64) -> Result<(), Refusal> {
        norton::check_step(self.norton.as_ref(), size, rounding)
    }

    fn step(&mut self, step: Step, values: &Values, log: &mut dyn Log) -> Result<(), Refusal> {
        let expected = || match &self.norton {
            None => self.extrapolator.0.expected(step.from),
            Some(ports) => ports.expected(),
        };
        let from = step.from - self.start_time;
        self.coupling_watch.look(from, values, expected, log);
        if self.norton.is_some() {
            self.norton_step(from, step.to - self.start_time, values, log);
            return Ok(());
        }
        if self.mains.is_none() && from_phases(values.phases(&V_MAINS)) == Complex::ZERO {
            // Some masters feed zeros in the first step. The circuit starts with the mains.
            return Ok(());
        }
        let mains = self.extrapolator.ramp(values, &V_MAINS, step.from, step.to);
        let (end, duration) = (to_phases(mains.at(step.to)), step.to - step.from);
        let start = self.mains.replace(end).unwrap_or_else(|| {
            self.state = first_state(
                &mut self.bridge,
                &self.elements,
                values.phases(&V_MAINS),
                values,
            );
            to_phases(mains.value)
        });
        self.state = (self.bridge).advance(&self.elements, &self.state, [start, end], duration);
        Ok(())
    }

    fn write_outputs(&self, values: &mut Values) {
        values.set_phases(&I_LOAD, self.state.line_currents);
        values.set(&DC_VOLTAGE, self.state.dc_voltage);
        values.set(&DC_CURRENT, self.state.dc_current);
        norton::write_outputs(self.norton.as_ref(), values);
    }

    fn write_prompt_outputs(&self, values: &mut Values) {
        values.set_phases(&I_LOAD, self.state.line_currents);
    }
}

impl RectifierLoad {
    fn norton_step(&mut self, from: f64, to: f64, values: &Values, log: &mut dyn Log) {
        let elements = within_reach(self.elements, self.norton.as_ref());
        let Some(ports) = &mut self.norton else {
            return;
        };
        let mut advanced = |state: State, voltage: &Segment| {
            let state = match voltage.times[0] {
                0.0 => first_state(&mut self.bridge, &elements, voltage.ends[0], values),
                _ => state,
            };
            (self.bridge).advance(&elements, &state, voltage.ends, voltage.duration())
        };
        let (given, passes) = (ports.drawn(values), ports.take_sample(values, from, to));
        if let Some(voltage) = &passes.settling {
            ports.settled = advanced(ports.settled, voltage);
            let currents = [given, ports.settled.line_currents];
            (self.accuracy_watch).check(from, currents, LINE_INDUCTANCE.name, log);
        }
        self.state = advanced(ports.settled, &passes.ahead);
        ports.expect(self.state.line_currents, &passes.ahead);
    }
}

/// G is that of one line, which a commutation joins to another.
fn norton_ports(step: f64, elements: &Elements, log: &mut dyn Log) -> NortonPorts<State> {
    let inductance = match elements.line_inductance {
        0.0 => norton::stand_in_inductance(step, elements.dc_resistance, LINE_INDUCTANCE.name, log),
        own => own,
    };
    let conductance = (elements.line_resistance + inductance * ohms_per_henry(step)).recip();
    NortonPorts::new(step, conductance, State::default())
}

fn ohms_per_henry(step: f64) -> f64 {
    2.0 / (step * (1.0 + norton::DAMPING))
}

/// With no less inductance in the lines than the ports' G allows for.
fn within_reach(elements: Elements, ports: Option<&NortonPorts<State>>) -> Elements {
    let least = ports.map_or(0.0, |it| {
        (it.conductance.recip() - elements.line_resistance) / ohms_per_henry(it.step)
    });
    Elements {
        line_inductance: elements.line_inductance.max(least),
        ..elements
    }
}

fn elements(values: &Values) -> Elements {
    Elements {
        line_resistance: values.get(&LINE_RESISTANCE),
        line_inductance: values.get(&LINE_INDUCTANCE),
        dc_inductance: values.get(&DC_INDUCTANCE),
        dc_capacitance: values.get(&DC_CAPACITANCE),
        dc_resistance: values.get(&DC_RESISTANCE),
    }
}

fn first_state(
    bridge: &mut LoneBridge,
    elements: &Elements,
    mains: Phases,
    values: &Values,
) -> State {
    if !elements.store_energy() {
        // Any time will do.
        bridge.advance(elements, &State::default(), [mains; 2], 1e-6)
    } else if elements.dc_capacitance > 0.0 && values.is_on(&PRECHARGED) {
        State::charged_from(mains)
    } else {
        State::default()
    }
}

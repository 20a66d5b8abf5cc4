//! `SafPlant`: the power stage alone, for users with their own controller.

use saf_network::plant::Plant;
use saf_signal::ramp::PhaseRamp;
use saf_signal::space_vector::{Complex, Phases, from_phases};

use super::coupling_watch::CouplingWatch;
use super::detailed_states::{
    DER_I_BRIDGE, DER_V_CAPACITOR, I_BRIDGE, V_CAPACITOR, feedthrough_with_losses,
};
use super::lateness_watch::LatenessWatch;
use super::local_time::LocalTime;
use super::norton::{self, NortonPorts};
use super::parameters::{COUPLING_INDUCTANCE, INDUCTANCE, V_DC_START};
use super::plain_states::{self, DERIVATIVES, STATES};
use super::ports::{DUTY, GATES_ON, P_LOSS, V_DC, V_MAINS};
use super::power_stage::{self, PowerStage};
use super::sampled_input::SampledPhases;
use super::settings;
use crate::fmi::{
    Causality, Event, Experiment, Info, Log, Model, Refusal, Silence, Start, Step, Values, Variable,
};

#[derive(Clone, Debug)]
pub struct SafPlant {
    local_time: LocalTime,
    pub(super) plant: PowerStage,
    pub(super) mains: SampledPhases,
    pub(super) lateness_watch: LatenessWatch,
    pub(super) coupling_watch: CouplingWatch,
    pub(super) norton: Option<NortonPorts<PowerStage>>,
}

impl Model for SafPlant {
    const INFO: &'static Info = &Info {
        name: "SafPlant",
        description: "Power stage of a shunt active filter: inductors, bridge and DC link.",
        equations: "\
L di_filter/dt = v_mains - R i_filter - u v_dc
C dv_dc/dt = 3/2 Re(u conj(i_filter))
Averaged: u is the space vector of the duties, each cut to 0 ... 1
Switched: a leg is high for the middle duty of each PWM period
Gates off: only the diodes conduct, through R + precharge_resistance
LCL filter: coupling_inductance, then damping_resistance and ripple_capacitance to a star, then L and R
Four wires: the neutral is built like a phase, with a duty of 0.5; all four duties shift to fit 0 ... 1
The link pays each leg's on_voltage |i| + on_resistance i^2, and switching_energy scaled by |i| v_dc",
        groups: &[
            &V_MAINS,
            &Variable::all_acting_as(DUTY, Causality::Input),
            &[GATES_ON.acting_as(Causality::Input).starting_at(1.0)],
            &STATES,
            &settings::HARDWARE,
            &power_stage::PARAMETERS,
            &DERIVATIVES,
            &[P_LOSS],
            &settings::TOPOLOGY,
            &settings::LOSSES,
            &I_BRIDGE,
            &V_CAPACITOR,
            &DER_I_BRIDGE,
            &DER_V_CAPACITOR,
            &norton::VARIABLES,
        ],
        feedthrough: feedthrough_with_losses![],
        experiment: Experiment {
            stop_time: 0.1,
            step_size: 1e-5,
        },
        model_exchange: true,
        event_indicators: 4,
        directional_derivatives: true,
    };

    fn new(values: &Values, start: Start, log: &mut dyn Log) -> Result<Self, Refusal> {
        let mut plant = PowerStage::new(values, log)?;
        plant.drive(0.0, duty(values));
        let local_time = LocalTime::new(start.time, plant.finest_step());
        Ok(Self {
            local_time,
            norton: norton::step(values, start)?.map(|step| plant.norton_ports(step)),
            plant,
            mains: SampledPhases::default(),
            lateness_watch: LatenessWatch::default(),
            coupling_watch: CouplingWatch::new(values),
        })
    }

    fn restart(&mut self, values: &Values, _: Start) -> Result<(), Refusal> {
        let settled = self.norton.as_mut().map(|it| &mut it.settled);
        for plant in settled.into_iter().chain([&mut self.plant]) {
            plant.start(power_stage::pwm(values, &mut Silence)?, duty(values));
        }
        Ok(())
    }

    fn check_step(&self, size: f64, rounding: f64) -> Result<(), Refusal> {
        norton::check_step(self.norton.as_ref(), size, rounding)
    }

    fn step(&mut self, step: Step, values: &Values, log: &mut dyn Log) -> Result<(), Refusal> {
        let (from, to) = self.local_time.own_step(step)?;
        if to <= from {
            return Ok(());
        }
        let expected = || match &self.norton {
            None => self.mains.vector.0.expected(from),
            Some(ports) => ports.expected(),
        };
        self.coupling_watch.look(from, values, expected, log);
        if let Some(ports) = &mut self.norton {
            let passes = ports.take_sample(values, from, to);
            if let Some(voltage) = &passes.settling {
                ports.settled.advance(voltage.times, voltage);
            }
            take_duty(&mut ports.settled, from, values);
            self.plant.take_state(&ports.settled);
            self.plant.advance([from, to], &passes.ahead);
            ports.expect(self.plant.currents(), &passes.ahead);
            return Ok(());
        }
        take_duty(&mut self.plant, from, values);
        let source = self.mains.vector.ramp(values, &V_MAINS, from, to);
        match &mut self.plant {
            PowerStage::Plain(plant) => plant.advance(from, to, &source, |_, _, _, _| {}),
            PowerStage::Detailed(plant) => {
                let zero = self.mains.zero.ramp(values, &V_MAINS, from, to);
                plant.start_step(from, to, values.phases(&V_MAINS));
                plant.advance(from, to, &PhaseRamp::new(&source, &zero), |_| {});
                plant.end_step(to - from);
            }
        }
        Ok(())
    }

    fn write_outputs(&self, values: &mut Values) {
        self.plant.write_outputs(values);
        norton::write_outputs(self.norton.as_ref(), values);
    }

    fn idle_states(&self) -> usize {
        self.plant.idle_states()
    }

    fn write_locals(&self, values: &mut Values) {
        self.plant.write_states(values);
        self.plant
            .write_derivatives(self.followed_duty(values), values);
    }

    fn evaluate(&self, _: f64, values: &mut Values, indicators: &mut [f64]) {
        self.plant
            .write_derivatives(self.followed_duty(values), values);
        self.plant.evaluate(values, indicators);
        if let Some(gates) = indicators.get_mut(3) {
            *gates = values.get(&GATES_ON) - 0.5;
        }
    }

    fn wants_event(&self, values: &Values) -> bool {
        let (wanted, driver) = (duty(values), self.plant.driver());
        wanted.is_some() != driver.duty.is_some() || (driver.pwm.is_some() && wanted != driver.duty)
    }

    fn handle_event(&mut self, time: f64, values: &mut Values, log: &mut dyn Log) -> Event {
        let time = self.local_time.own(time);
        self.plant.check_edge(time, &mut self.lateness_watch, log);
        let states_changed = self.plant.switch(time, duty(values), values);
        let edge = self.plant.driver().next_switching;
        Event {
            states_changed,
            next_time: edge.is_finite().then(|| self.local_time.importers(edge)),
        }
    }

    fn partial_derivative(&self, values: &Values, unknown: u32, known: u32) -> f64 {
        // At the start no current flows, so of the parameters only v_dc_start and the inductances
        // have an effect.
        let known = if known == V_DC_START.reference {
            V_DC.reference
        } else {
            known
        };
        let [Some(unknown), Some(known)] = [unknown, known].map(|it| Self::INFO.variable(it))
        else {
            return 0.0;
        };
        let row = (DERIVATIVES.iter()).position(|rate| rate.reference == unknown.reference);
        match (&self.plant, row) {
            _ if known.is_parameter() => self.by_parameter(values, unknown, known),
            (PowerStage::Plain(plant), Some(row)) => self.exactly(plant, values, row, known),
            _ => self.by_difference(values, unknown, known),
        }
    }
}

impl SafPlant {
    /// The averaged bridge follows its duties between events.
    fn followed_duty(&self, values: &Values) -> Option<Phases> {
        let driver = self.plant.driver();
        (driver.duty.is_some() && driver.pwm.is_none()).then(|| cut_duty(values))
    }

    /// A current's rate is inverse to the inductance that it flows in.
    fn by_parameter(&self, values: &Values, unknown: &Variable, known: &Variable) -> f64 {
        let is_among = |list: &[Variable], it: &Variable| {
            list.iter().any(|each| each.reference == it.reference)
        };
        let inductors: &[_] = match self.plant.has_ripple_filter() {
            _ if is_among(&DER_I_BRIDGE, unknown) => &[INDUCTANCE],
            _ if !is_among(&DERIVATIVES[..3], unknown) => &[],
            true => &[COUPLING_INDUCTANCE],
            false => &[INDUCTANCE, COUPLING_INDUCTANCE],
        };
        match is_among(inductors, known) {
            true => -values.get(unknown) / inductors.iter().map(|it| values.get(it)).sum::<f64>(),
            false => 0.0,
        }
    }

    /// The plain rates are linear in states and source together, and affine in the modulation.
    fn exactly(&self, plant: &Plant, values: &Values, row: usize, known: &Variable) -> f64 {
        let seed = |variable: Variable| f64::from(variable.reference == known.reference);
        let rate = |states, source, u| plain_states::rates(plant, states, source, u)[row];
        let followed = self.followed_duty(values);
        let modulation = followed.map_or(plant.bridge.modulation(), from_phases);
        let mut partial = rate(STATES.map(seed), from_phases(V_MAINS.map(seed)), modulation);
        if followed.is_some() {
            let acts = |duty: Variable| (0.0..=1.0).contains(&values.get(&duty));
            let change = from_phases(DUTY.map(|duty| if acts(duty) { seed(duty) } else { 0.0 }));
            let states = STATES.map(|state| values.get(&state));
            partial +=
                rate(states, Complex::ZERO, change) - rate(states, Complex::ZERO, Complex::ZERO);
        }
        partial
    }

    /// A central difference, which is exact but for rounding wherever the dependence is at most
    /// quadratic: in all but the losses' share of the link's rate.
    fn by_difference(&self, values: &Values, unknown: &Variable, known: &Variable) -> f64 {
        if unknown.reference == known.reference {
            return 1.0;
        }
        let (mut moved, centre) = (values.clone(), values.get(known));
        let reach = 1e-6 * centre.abs().max(known.nominal.unwrap_or(1.0));
        let [above, below] = [reach, -reach].map(|change| {
            moved.set(known, centre + change);
            self.evaluate(0.0, &mut moved, &mut []);
            moved.get(unknown)
        });
        (above - below) / (2.0 * reach)
    }
}

/// With four wires they count from the neutral's, at 0.5, and so reach further.
fn cut_duty(values: &Values) -> Phases {
    let beyond = 0.5 * f64::from(settings::has_neutral(values));
    values
        .phases(&DUTY)
        .map(|duty| duty.clamp(0.0 - beyond, 1.0 + beyond))
}

fn take_duty(plant: &mut PowerStage, time: f64, values: &Values) {
    let duty = duty(values);
    if duty != plant.driver().duty {
        plant.drive(time, duty);
    }
}

fn duty(values: &Values) -> Option<Phases> {
    values.is_on(&GATES_ON).then(|| cut_duty(values))
}

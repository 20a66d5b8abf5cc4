//! `ShuntActiveFilter`: the plant and both controllers in one.

use saf_network::grid::Grid;
use saf_signal::simd;
use saf_signal::space_vector::sum;

use super::control_unit::{ControlUnit, DIAGNOSTICS, DROPS, Scope};
use super::detailed_states::{
    DER_I_BRIDGE, DER_V_CAPACITOR, I_BRIDGE, V_CAPACITOR, feedthrough_with_losses,
};
use super::filter_ports::FilterPorts;
use super::local_time::LocalTime;
use super::parameters::{GRID, GRID_INDUCTANCE, GRID_RESISTANCE, NEUTRAL_CURRENT_LIMIT};
use super::ports::{I_FILTER, I_LOAD, I_MAINS, P_LOSS, V_DC, V_MAINS, V_PCC};
use super::power_stage::{self, PowerStage};
use super::terminals::Terminals;
use super::{norton, plain_states, sensors, settings};
use crate::fmi::{
    Event, Experiment, Info, Interface, Log, Model, Refusal, Start, Step, Values, Variable,
};

#[derive(Clone)]
pub struct ShuntActiveFilter {
    local_time: LocalTime,
    pub(super) time: f64,
    /// Steps that end before this are quiet. Each other step renews it.
    quiet_until: f64,
    pub(super) plant: PowerStage,
    pub(super) control: ControlUnit,
    pub(super) terminals: Terminals,
    pub(super) norton: Option<Box<FilterPorts>>,
}

impl Model for ShuntActiveFilter {
    const INFO: &'static Info = &Info {
        name: "ShuntActiveFilter",
        description: "Shunt active filter with its controllers. i_mains = i_load + i_filter.",
        equations: "\
L di_filter/dt = v_pcc - R i_filter - u v_dc
C dv_dc/dt = 3/2 Re(u conj(i_filter))
v_pcc = v_mains - R_grid i_mains - L_grid di_mains/dt
i_mains = i_load + i_filter
u is the space vector of the three duties, which the controller sets as in SafController
An LCL filter, a fourth wire and losses are those of SafPlant",
        groups: &[
            &V_MAINS,
            &I_LOAD,
            &plain_states::STATES,
            &I_MAINS,
            &V_PCC,
            &DIAGNOSTICS,
            &settings::HARDWARE,
            &settings::RATINGS,
            &power_stage::PARAMETERS,
            &GRID,
            &settings::CURRENT_LOOP,
            &settings::VOLTAGE_LOOP,
            &sensors::STATES,
            &plain_states::DERIVATIVES,
            &sensors::DERIVATIVES,
            &[P_LOSS],
            &settings::TOPOLOGY,
            &[NEUTRAL_CURRENT_LIMIT],
            &settings::SENSORS,
            &settings::LOSSES,
            &I_BRIDGE,
            &V_CAPACITOR,
            &sensors::ZERO_STATES,
            &DER_I_BRIDGE,
            &DER_V_CAPACITOR,
            &sensors::ZERO_DERIVATIVES,
            &DROPS,
            &norton::VARIABLES,
        ],
        feedthrough: feedthrough_with_losses![
            (I_MAINS[0], I_LOAD[0]),
            (I_MAINS[1], I_LOAD[1]),
            (I_MAINS[2], I_LOAD[2]),
            (I_MAINS[0], I_FILTER[0]),
            (I_MAINS[1], I_FILTER[1]),
            (I_MAINS[2], I_FILTER[2]),
            (V_PCC[0], V_MAINS[0]),
            (V_PCC[1], V_MAINS[1]),
            (V_PCC[2], V_MAINS[2]),
        ],
        experiment: Experiment {
            stop_time: 0.3,
            step_size: 1e-5,
        },
        model_exchange: true,
        event_indicators: 3,
        directional_derivatives: false,
    };
    const GAINS_FROM_SIMD: bool = true;
    const PROMPT_OUTPUTS: &'static [Variable] = &[
        I_FILTER[0],
        I_FILTER[1],
        I_FILTER[2],
        V_DC,
        norton::CURRENT[0],
        norton::CURRENT[1],
        norton::CURRENT[2],
    ];

    fn new(values: &Values, start: Start, log: &mut dyn Log) -> Result<Self, Refusal> {
        let grid = Grid::new(values.get(&GRID_INDUCTANCE), values.get(&GRID_RESISTANCE));
        if grid.is_some() && start.interface == Interface::ModelExchange {
            return Err("grid_inductance and grid_resistance have no Model Exchange form, since the coupling-point voltage needs the load current's derivative. Set both to 0 and put the impedance in your own circuit, or use co-simulation.".into());
        }
        let norton_step = norton::step(values, start)?;
        if grid.is_some() && norton_step.is_some() {
            return Err("With the Norton ports on, the grid's impedance belongs in your grid, since the load's current flows through it too. Set grid_inductance and grid_resistance to 0, or use Site.".into());
        }
        let plant = PowerStage::new(values, log)?;
        let mut control = ControlUnit::new(values, Scope::WholeFilter, start)?;
        // A step holds the load's current and not the filter's, so they cannot be told apart later.
        let sharing = &mut control.current.sharing;
        sharing.is_taken = start.interface == Interface::CoSimulation && !sharing.is_on_mains_side;
        Ok(Self {
            local_time: LocalTime::new(start.time, plant.finest_step().min(control.clock.period())),
            time: 0.0,
            quiet_until: 0.0,
            norton: norton_step.map(|step| FilterPorts::new(step, &plant).into()),
            plant,
            control,
            terminals: Terminals::new(grid, values),
        })
    }

    fn restart(&mut self, values: &Values, _: Start) -> Result<(), Refusal> {
        self.terminals = Terminals::new(self.terminals.grid.take(), values);
        Ok(())
    }

    fn retune(&mut self, _: f64, values: &Values) -> Result<(), Refusal> {
        self.control.retune(values);
        self.quiet_until = 0.0;
        Ok(())
    }

    fn check_step(&self, size: f64, rounding: f64) -> Result<(), Refusal> {
        norton::check_step(self.norton_ports(), size, rounding)
    }

    #[inline(always)]
    fn quiet_step(&mut self, step: Step, values: &mut Values) -> bool {
        let (from, to) = (self.local_time.own(step.from), self.local_time.own(step.to));
        let PowerStage::Plain(plant) = &mut self.plant else {
            return false;
        };
        if !(from < to && to < self.quiet_until) {
            return false;
        }
        self.time = to;
        (self.terminals).quiet_step(plant, &mut self.control, (from, to), values);
        plain_states::write(plant.state, values);
        true
    }

    #[inline(always)]
    fn step(&mut self, step: Step, values: &Values, log: &mut dyn Log) -> Result<(), Refusal> {
        let (from, to) = self.local_time.own_step(step)?;
        if to <= from {
            return Ok(());
        }
        self.control.watch_step(to - from, log);
        let expected = || match &self.norton {
            None => self.terminals.mains.vector.0.expected(from),
            Some(norton) => norton.ports.expected(),
        };
        // Only in steps that are never quiet, so that both kinds give the same state.
        if self.control.clock.is_due(to) || self.control.coupling_watch.is_alert() {
            (self.control.coupling_watch).look(from, values, expected, log);
        }
        match &mut self.plant {
            PowerStage::Plain(plant) if self.norton.is_none() => {
                let control = &mut self.control;
                (self.terminals).step(plant, control, (from, to), values, &self.local_time, log);
                self.quiet_until = self.terminals.quiet_until(plant, control, to);
            }
            _ => self.step_apart((from, to), values, log),
        }
        self.time = to;
        Ok(())
    }

    fn write_outputs(&self, values: &mut Values) {
        self.plant.write_outputs(values);
        values.set_phases(&I_MAINS, self.terminals.i_mains.sum());
        values.set_phases(&V_PCC, self.terminals.v_pcc.sum());
        self.control.write_diagnostics(values);
        norton::write_outputs(self.norton_ports(), values);
    }

    fn write_prompt_outputs(&self, values: &mut Values) {
        self.plant.write_currents_and_link(values);
        norton::write_current(self.norton_ports(), values);
    }

    fn idle_states(&self) -> usize {
        // The sensors' come last.
        match self.control.sensors.idle_states() {
            0 => 0,
            idle => idle + self.plant.idle_states(),
        }
    }

    fn write_locals(&self, values: &mut Values) {
        self.plant.write_states(values);
        self.control.sensors.write_states(values);
        self.write_derivatives(self.time, values);
    }

    fn evaluate(&self, time: f64, values: &mut Values, indicators: &mut [f64]) {
        self.write_derivatives(self.local_time.own(time), values);
        self.plant.evaluate(values, indicators);
        values.set_phases(
            &I_MAINS,
            sum(values.phases(&I_LOAD), values.phases(&I_FILTER)),
        );
        values.set_phases(&V_PCC, values.phases(&V_MAINS));
        self.control.write_diagnostics(values);
    }

    fn handle_event(&mut self, time: f64, values: &mut Values, log: &mut dyn Log) -> Event {
        let (time, v_dc) = (self.local_time.own(time), values.get(&V_DC));
        self.plant
            .check_edge(time, &mut self.control.lateness_watch, log);
        let ticked = self
            .control
            .tick_on_event(time, v_dc, values, &self.local_time, log);
        let blocked = self.plant.switch(time, self.control.duty(), values);
        let next = (self.control.clock.next_tick()).min(self.plant.driver().next_switching);
        Event {
            states_changed: ticked || blocked,
            next_time: Some(self.local_time.importers(next)),
        }
    }
}

impl ShuntActiveFilter {
    /// The other kinds of step, apart so that they take no registers from the plain one.
    #[inline(never)]
    fn step_apart(&mut self, times: (f64, f64), values: &Values, log: &mut dyn Log) {
        let filter = self;
        simd::widest!(ShuntActiveFilter::other_step, (filter: &mut ShuntActiveFilter, times: (f64, f64), values: &Values, log: &mut dyn Log));
    }

    #[inline(always)]
    fn other_step(&mut self, times: (f64, f64), values: &Values, log: &mut dyn Log) {
        let (control, local_time) = (&mut self.control, &self.local_time);
        if let Some(ports) = &mut self.norton {
            let circuit = (&mut self.plant, &mut self.terminals);
            ports.step(circuit, control, times, values, local_time, log);
        } else if let PowerStage::Detailed(plant) = &mut self.plant {
            (self.terminals).step(plant, control, times, values, local_time, log);
        }
    }

    fn norton_ports(&self) -> Option<&norton::NortonPorts<PowerStage>> {
        self.norton.as_ref().map(|it| &it.ports)
    }

    fn write_derivatives(&self, time: f64, values: &mut Values) {
        self.plant.write_derivatives(None, values);
        self.control.write_derivatives(time, values);
    }
}

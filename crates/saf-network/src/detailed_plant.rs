//! The power stage with any of an LCL filter, a leg for the neutral, and losses in the bridge.
//!
//! In co-simulation it is the only part of a network. Model Exchange needs its rates and diodes
//! spelt out instead. `docs/hardware.md` has the circuit.

use std::array::from_fn;

use saf_signal::impedance::Impedance;
use saf_signal::ramp::PhaseRamp;
use saf_signal::space_vector::Phases;

use super::bridge::Leg;
use super::components::{Details, Filter, Stage};
use super::gate_driver::{GateDriver, four_duties};
use super::losses::sum_of_squares;
use super::network::{Bus, Network, Stretch, USUAL_FREQUENCY};
use super::plant::Hardware;
use super::pwm::Pwm;
use super::wires::{Inductors, Wires, balanced, phases_of, span, with_return};

/// In V. Below this, the losses draw no more current from the link than they do at it.
const LEAST_LINK: f64 = 1.0;

/// The continuous state, or its rate of change. Currents count from the mains towards the bridge.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct State {
    pub bridge_currents: Wires,
    /// These two are zero without an LCL filter.
    pub coupling_currents: Wires,
    pub capacitor_voltages: Wires,
    pub v_dc: f64,
}

impl State {
    fn capacitor_currents(&self) -> Wires {
        from_fn(|k| self.coupling_currents[k] - self.bridge_currents[k])
    }
}

#[derive(Clone, Debug)]
pub struct DetailedPlant {
    hardware: Hardware,
    pub details: Details,
    precharge_resistance: f64,
    /// The grid's, which only the phases have.
    grid_resistance: Wires,
    bridge_side: Inductors,
    mains_side: Inductors,
    /// It is handed the state and the legs for each stretch.
    pub network: Network,
    pub state: State,
    pub legs: [Leg; 4],
    pub driver: GateDriver,
    /// In J since the importer's step began, and in W over its last step.
    lost_energy: f64,
    pub mean_loss: f64,
}

impl DetailedPlant {
    /// At rest, with its gates off.
    pub fn new(
        hardware: Hardware,
        details: Details,
        grid: Impedance,
        precharge_resistance: f64,
        pwm: Option<Pwm>,
        v_dc: f64,
    ) -> Self {
        let (grid_inductance, grid_resistance) = (grid.inductance, grid.resistance);
        let filter = Filter::new(&hardware, true, &details, v_dc);
        let inductors = |own: f64, grid: f64| {
            let neutral = f64::from(details.has_neutral) / own;
            let phase = (own + grid).recip();
            Inductors([phase, phase, phase, neutral])
        };
        let inductance = hardware.inductance;
        let (mut bridge_side, mut mains_side) =
            (inductors(inductance, grid_inductance), Inductors([0.0; 4]));
        if let Some(filter) = details.ripple_filter {
            bridge_side = inductors(inductance, 0.0);
            mains_side = inductors(filter.coupling_inductance, grid_inductance);
        }
        Self {
            hardware,
            details,
            precharge_resistance,
            grid_resistance: [grid_resistance, grid_resistance, grid_resistance, 0.0],
            bridge_side,
            mains_side,
            network: Network::new(grid, USUAL_FREQUENCY, vec![filter], Bus::default()),
            state: State {
                v_dc,
                ..State::default()
            },
            legs: [Leg::Open; 4],
            driver: GateDriver::new(pwm),
            lost_energy: 0.0,
            mean_loss: 0.0,
        }
    }

    /// The shortest internal step that the plant keeps taking, in seconds.
    pub fn finest_step(&self) -> f64 {
        self.network.longest_step.min(self.driver.edge_spacing())
    }

    /// Whether each wire is there.
    pub fn wires(&self) -> [bool; 4] {
        [true, true, true, self.details.has_neutral]
    }

    /// The currents from the mains, or their rates.
    pub fn terminal_currents(&self, state: &State) -> Wires {
        match self.details.ripple_filter {
            Some(_) => state.coupling_currents,
            None => state.bridge_currents,
        }
    }

    /// Takes the first of the importer's samples for a live bus. Some masters feed zeros in their
    /// first step.
    pub fn start_step(&mut self, from: f64, to: f64, sample: Phases) {
        if from < 1.5 * (to - from) {
            self.precharge(sample);
        }
    }

    pub fn end_step(&mut self, step: f64) {
        self.mean_loss = std::mem::take(&mut self.lost_energy) / step;
    }

    /// Charges an LCL filter that is still empty, as on a bus that has long been live.
    pub fn precharge(&mut self, [a, b, c]: Phases) {
        if self.details.ripple_filter.is_some() && self.state.capacitor_voltages == [0.0; 4] {
            self.state.capacitor_voltages = balanced([a, b, c, 0.0], self.wires());
        }
    }

    /// From `time` on, switches with `duty`, or leaves only the diodes.
    pub fn drive(&mut self, time: f64, duty: Option<Phases>) {
        let currents = self.state.bridge_currents;
        let gates: &[_] = match self.details.has_neutral {
            true => &self.driver.four_gates(time, duty),
            false => &self.driver.gates(time, duty),
        };
        for (k, &gate) in gates.iter().enumerate() {
            self.legs[k] = self.legs[k].gated(gate, currents[k]);
        }
    }

    /// The legs of an averaged bridge at `duty`.
    pub fn averaged_legs(&self, duty @ [a, b, c]: Phases) -> [Leg; 4] {
        match self.details.has_neutral {
            true => four_duties(duty).map(Leg::Driven),
            false => [Leg::Driven(a), Leg::Driven(b), Leg::Driven(c), Leg::Open],
        }
    }

    /// In W: all that the filter turns into heat.
    pub fn loss(&self, state: &State) -> f64 {
        let damping = self.details.ripple_filter.map_or(0.0, |filter| {
            filter.damping_resistance * sum_of_squares(&state.capacitor_currents())
        });
        self.series_resistance() * sum_of_squares(&state.bridge_currents)
            + damping
            + self.bridge_loss(state)
    }

    fn bridge_loss(&self, state: &State) -> f64 {
        let losses = self.details.losses.filter(|_| self.driver.duty.is_some());
        losses.map_or(0.0, |it| {
            it.power(&state.bridge_currents, state.v_dc.max(0.0))
        })
    }

    fn series_resistance(&self) -> f64 {
        self.hardware.resistance + f64::from(self.driver.duty.is_none()) * self.precharge_resistance
    }

    /// The source less the drop across the grid's resistance, and the voltages on the mains' side
    /// of the bridge's inductors. Each set has a reference of its own.
    fn voltages(&self, state: &State, [a, b, c]: Phases) -> (Wires, Wires) {
        let (source, drawn) = ([a, b, c, 0.0], self.terminal_currents(state));
        let outer = from_fn(|k| source[k] - self.grid_resistance[k] * drawn[k]);
        let Some(filter) = &self.details.ripple_filter else {
            return (outer, outer);
        };
        let currents = state.capacitor_currents();
        let inner =
            |k: usize| state.capacitor_voltages[k] + filter.damping_resistance * currents[k];
        (outer, from_fn(inner))
    }

    /// The inductors of the legs that conduct, and the voltages that drive them.
    fn conduction(&self, state: &State, inner: Wires, legs: &[Leg; 4]) -> (Inductors, Wires) {
        let resistance = self.series_resistance();
        let conducting = from_fn(|k| self.bridge_side.0[k] * f64::from(legs[k] != Leg::Open));
        let driving = from_fn(|k| {
            let share = legs[k].potential().unwrap_or(0.0);
            inner[k] - resistance * state.bridge_currents[k] - share * state.v_dc
        });
        (Inductors(conducting), driving)
    }

    /// With the losses drawn from the link.
    pub fn rates(&self, state: &State, source: Phases, legs: &[Leg; 4]) -> State {
        let (outer, inner) = self.voltages(state, source);
        let (inductors, driving) = self.conduction(state, inner, legs);
        let fed = |k: usize| legs[k].potential().unwrap_or(0.0) * state.bridge_currents[k];
        let drawn = self.bridge_loss(state) / state.v_dc.max(LEAST_LINK);
        let mut rates = State {
            bridge_currents: inductors.rates(driving),
            v_dc: ((0..4).map(fed).sum::<f64>() - drawn) / self.hardware.capacitance,
            ..State::default()
        };
        if let Some(filter) = &self.details.ripple_filter {
            rates.coupling_currents = self.mains_side.rates(from_fn(|k| outer[k] - inner[k]));
            rates.capacitor_voltages = state.capacitor_currents().map(|it| it / filter.capacitance);
        }
        rates
    }

    /// The potential over the negative rail that each leg takes if it is open.
    fn floating_potentials(&self, state: &State, source: Phases) -> Wires {
        let (_, inner) = self.voltages(state, source);
        let (inductors, driving) = self.conduction(state, inner, &self.legs);
        let rail = inductors.star_point(driving).unwrap_or_else(|| {
            let (lowest, highest) = match self.details.has_neutral {
                true => span(inner),
                false => span(phases_of(inner)),
            };
            0.5 * (lowest + highest - state.v_dc)
        });
        inner.map(|voltage| voltage - rail)
    }

    /// Each leg's distance from a change of its diodes, in A or V; negative once one is due.
    pub fn margins(&self, state: &State, source: Phases) -> Wires {
        let potentials = self.floating_potentials(state, source);
        from_fn(|k| match self.legs[k] {
            Leg::Open if self.wires()[k] => potentials[k].min(state.v_dc - potentials[k]),
            leg => leg.forward_current(state.bridge_currents[k]).unwrap_or(1.0),
        })
    }

    /// Blocks the diodes whose current has ended, and fires those that are forward biased.
    pub fn settle(&mut self, source: Phases) {
        loop {
            let currents = &mut self.state.bridge_currents;
            *currents = balanced(*currents, self.legs.map(|leg| leg != Leg::Open));
            let forward = |k: usize| self.legs[k].forward_current(currents[k]);
            match (0..4).find(|&k| forward(k).is_some_and(|current| current <= 0.0)) {
                Some(ended) => self.legs[ended] = Leg::Open,
                None => break,
            }
        }
        // One at a time, most strongly biased first: each moves the others' potentials.
        loop {
            let margins = self.margins(&self.state, source);
            let biased = (0..4).filter(|&k| self.legs[k] == Leg::Open && margins[k] < 0.0);
            let Some(k) = biased.min_by(|&a, &b| margins[a].total_cmp(&margins[b])) else {
                break;
            };
            let is_high = self.floating_potentials(&self.state, source)[k] > 0.5 * self.state.v_dc;
            self.legs[k] = match is_high {
                true => Leg::UpperDiode,
                false => Leg::LowerDiode,
            };
        }
    }

    /// Integrates from edge to edge.
    #[inline(always)]
    pub fn advance(
        &mut self,
        from: f64,
        to: f64,
        source: &PhaseRamp,
        mut observe: impl FnMut(&Stretch),
    ) {
        let mut time = from;
        self.network.start_at(from);
        while time < to {
            if self.driver.next_switching <= time {
                self.drive(time, self.driver.duty);
            }
            time = to.min(self.driver.next_switching);
            let resistance = self.series_resistance();
            self.network.filters[0].set_gating(self.driver.duty.is_some(), resistance);
            self.network.mains_current = phases_of(self.terminal_currents(&self.state));
            match &mut self.network.filters[0] {
                Filter::ThreeWire(stage) => hand_over(stage, &self.state, self.legs),
                Filter::FourWire(stage) => hand_over(stage, &self.state, self.legs),
            }
            self.network.advance(time, source, |stretch| {
                self.lost_energy += stretch.lost_energy;
                observe(stretch);
            });
            (self.state, self.legs) = match &self.network.filters[0] {
                Filter::ThreeWire(stage) => take_back(stage),
                Filter::FourWire(stage) => take_back(stage),
            };
        }
    }

    /// Of `other`, which has the same parts and values.
    #[inline(always)]
    pub fn take_state(&mut self, other: &Self) {
        self.network.take_state(&other.network);
        self.driver.take_state(&other.driver);
        (self.state, self.legs) = (other.state, other.legs);
        (self.lost_energy, self.mean_loss) = (other.lost_energy, other.mean_loss);
    }
}

fn hand_over<const WIRES: usize>(stage: &mut Stage<WIRES>, state: &State, legs: [Leg; 4]) {
    let bridge = &mut stage.bridge;
    bridge.conduct(from_fn(|k| legs[k]), bridge.conduction().1);
    (bridge.state.line_currents, bridge.state.dc_voltage) =
        (phases_of(state.bridge_currents), state.v_dc);
    if let Some(lcl) = &mut stage.network {
        lcl.coupling_currents = phases_of(state.coupling_currents);
        lcl.capacitor_voltages = phases_of(state.capacitor_voltages);
    }
}

fn take_back<const WIRES: usize>(stage: &Stage<WIRES>) -> (State, [Leg; 4]) {
    let wires = |phases @ [a, b, c]: Phases| match WIRES {
        4 => with_return(phases),
        _ => [a, b, c, 0.0],
    };
    let (lcl, (legs, _)) = (stage.network.as_ref(), stage.bridge.conduction());
    let state = State {
        bridge_currents: wires(stage.bridge.state.line_currents),
        coupling_currents: lcl.map_or([0.0; 4], |it| wires(it.coupling_currents)),
        capacitor_voltages: lcl.map_or([0.0; 4], |it| wires(it.capacitor_voltages)),
        v_dc: stage.bridge.state.dc_voltage,
    };
    (
        state,
        from_fn(|k| legs.get(k).copied().unwrap_or(Leg::Open)),
    )
}

//! The power stage with any of an LCL filter, a leg for the neutral, and losses in the bridge.
//!
//! It works wire by wire, where [`Plant`](super::plant::Plant) needs one space vector and is
//! several times as fast. `docs/hardware.md` has the circuit.

use std::array::from_fn;

use saf_signal::ramp::PhaseRamp;
use saf_signal::ripple_filter::RippleFilter;
use saf_signal::space_vector::Phases;

use super::bridge::Leg;
use super::gate_driver::{GateDriver, four_duties};
use super::losses::{BridgeLosses, pay, sum_of_squares};
use super::plant::{DIODE_WATCH, Hardware, just_past_change};
use super::pwm::Pwm;
use super::wires::{Inductors, Wires, balanced, phases_of, span};

/// The longest step, in units of the shortest time constant. The series then errs by 1e-5 a step.
const LONGEST_STEP: f64 = 0.25;
/// In V. Below this, the losses draw no more current from the link than they do at it.
const LEAST_LINK: f64 = 1.0;

/// What a power stage can have beyond three inductors and an ideal bridge.
#[derive(Clone, Copy, Debug)]
pub struct Details {
    pub has_neutral: bool,
    pub ripple_filter: Option<RippleFilter>,
    pub losses: Option<BridgeLosses>,
}

impl Details {
    pub fn are_none(&self) -> bool {
        !self.has_neutral && self.ripple_filter.is_none() && self.losses.is_none()
    }
}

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
    fn moved(self, rate: &Self, time: f64) -> Self {
        let moved = |own: Wires, rate: Wires| from_fn(|k| own[k] + rate[k] * time);
        Self {
            bridge_currents: moved(self.bridge_currents, rate.bridge_currents),
            coupling_currents: moved(self.coupling_currents, rate.coupling_currents),
            capacitor_voltages: moved(self.capacitor_voltages, rate.capacitor_voltages),
            v_dc: self.v_dc + rate.v_dc * time,
        }
    }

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
    /// With the gates off, and with them on.
    longest_steps: [f64; 2],
    pub state: State,
    pub legs: [Leg; 4],
    pub driver: GateDriver,
    /// In J since the importer's step began, and in W over its last step.
    lost_energy: f64,
    pub mean_loss: f64,
}

impl DetailedPlant {
    /// At rest, with its gates off. `grid` is an inductance and a resistance in each phase.
    pub fn new(
        hardware: Hardware,
        details: Details,
        (grid_inductance, grid_resistance): (f64, f64),
        precharge_resistance: f64,
        pwm: Option<Pwm>,
        v_dc: f64,
    ) -> Self {
        let inductors = |own: f64, grid: f64| {
            let neutral = f64::from(details.has_neutral) / own;
            let phase = (own + grid).recip();
            Inductors([phase, phase, phase, neutral])
        };
        let inductance = hardware.inductance;
        let mut fastest = (hardware.resistance + grid_resistance) / inductance
            + (inductance * hardware.capacitance).sqrt().recip();
        let (mut bridge_side, mut mains_side) =
            (inductors(inductance, grid_inductance), Inductors([0.0; 4]));
        if let Some(filter) = details.ripple_filter {
            bridge_side = inductors(inductance, 0.0);
            mains_side = inductors(filter.coupling_inductance, grid_inductance);
            let parallel = filter.parallel_inductance(inductance);
            fastest += (filter.damping_resistance + grid_resistance) / parallel
                + (parallel * filter.capacitance).sqrt().recip();
        }
        Self {
            hardware,
            details,
            precharge_resistance,
            grid_resistance: [grid_resistance, grid_resistance, grid_resistance, 0.0],
            bridge_side,
            mains_side,
            longest_steps: [precharge_resistance / inductance, 0.0]
                .map(|extra| LONGEST_STEP / (fastest + extra)),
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
        (self.longest_steps[0].min(DIODE_WATCH)).min(self.driver.edge_spacing())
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

    /// The rates, with the losses drawn from the link.
    pub fn rates(&self, state: &State, source: Phases, legs: &[Leg; 4]) -> State {
        let mut rates = self.linear_rates(state, source, legs);
        let drawn = self.bridge_loss(state) / state.v_dc.max(LEAST_LINK);
        rates.v_dc -= drawn / self.hardware.capacitance;
        rates
    }

    /// In W: all that the filter turns into heat.
    pub fn loss(&self, state: &State) -> f64 {
        self.resistors_loss(state) + self.bridge_loss(state)
    }

    fn resistors_loss(&self, state: &State) -> f64 {
        let damping = self.details.ripple_filter.map_or(0.0, |filter| {
            filter.damping_resistance * sum_of_squares(&state.capacitor_currents())
        });
        self.series_resistance() * sum_of_squares(&state.bridge_currents) + damping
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

    /// Without the bridge's losses, and so linear in `state` and `source` together.
    fn linear_rates(&self, state: &State, source: Phases, legs: &[Leg; 4]) -> State {
        let (outer, inner) = self.voltages(state, source);
        let (inductors, driving) = self.conduction(state, inner, legs);
        let fed = |k: usize| legs[k].potential().unwrap_or(0.0) * state.bridge_currents[k];
        let mut rates = State {
            bridge_currents: inductors.rates(driving),
            v_dc: (0..4).map(fed).sum::<f64>() / self.hardware.capacitance,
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

    /// Integrates from edge to edge. `observe` gets each stretch's two times, and the terminals'
    /// currents at them.
    #[inline(never)]
    pub fn advance(
        &mut self,
        from: f64,
        to: f64,
        source: &PhaseRamp,
        mut observe: impl FnMut(f64, f64, Wires, Wires),
    ) {
        let mut time = from;
        while time < to {
            if self.driver.next_switching <= time {
                self.drive(time, self.driver.duty);
            }
            let before = self.terminal_currents(&self.state);
            let longest = self.longest_steps[usize::from(self.driver.duty.is_some())];
            let limit = to.min(self.driver.next_switching).min(time + longest);
            let end = self.stretch(time, limit, source);
            observe(time, end, before, self.terminal_currents(&self.state));
            time = end;
        }
    }

    /// Integrates to `to`, or to just past a diode's change, and returns the time reached.
    fn stretch(&mut self, from: f64, mut to: f64, source: &PhaseRamp) -> f64 {
        let is_driven = |k: usize| matches!(self.legs[k], Leg::Driven(_)) || !self.wires()[k];
        let diodes_decide = !(0..4).all(is_driven);
        if diodes_decide {
            to = to.min(from + DIODE_WATCH);
            self.settle(source.at(from));
        }
        let after = self.solution(from, source);
        if diodes_decide {
            let margins = |time| self.margins(&after(time - from), source.at(time));
            to = just_past_change(from, to, || margins(from), margins(to)).unwrap_or(to);
        }
        let states = [self.state, after(0.5 * (to - from)), after(to - from)];
        let simpson =
            |[first, middle, last]: Phases| (to - from) * (first + 4.0 * middle + last) / 6.0;
        let in_resistors = simpson(states.each_ref().map(|it| self.resistors_loss(it)));
        let in_bridge = simpson(states.each_ref().map(|it| self.bridge_loss(it)));
        self.state = states[2];
        // The diodes keep the link from reversing.
        self.state.v_dc = self.state.v_dc.max(0.0);
        self.lost_energy +=
            in_resistors + pay(&mut self.state.v_dc, self.hardware.capacitance, in_bridge);
        if diodes_decide {
            self.settle(source.at(to));
        }
        to
    }

    /// The state at any time after `from`, by its Taylor series to fourth order.
    fn solution(&self, from: f64, source: &PhaseRamp) -> impl Fn(f64) -> State + use<> {
        let (state, legs) = (self.state, &self.legs);
        let first = self.linear_rates(&state, source.at(from), legs);
        let second = self.linear_rates(&first, source.slope, legs);
        let third = self.linear_rates(&second, [0.0; 3], legs);
        let fourth = self.linear_rates(&third, [0.0; 3], legs);
        move |time| {
            let tail = second.moved(&third.moved(&fourth, time / 4.0), time / 3.0);
            state.moved(&first.moved(&tail, time / 2.0), time)
        }
    }
}

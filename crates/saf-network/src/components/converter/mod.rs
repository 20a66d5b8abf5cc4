//! A bridge between line impedances and a DC side: a rectifier, or the filter's power stage.

mod rounding;

use std::array::from_fn;
use std::ops::Sub;

use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, Phases, SQRT_3, from_phases};

use super::paths::Paths;
use crate::bridge::{Gate, Leg};
use crate::network::norton::{
    ALL_PHASES, Admittance, Vector, Weights, each, inverse, over_neutral, product, weighted,
};
use crate::network::part::{Margins, NO_CURRENT, Part, SAFE, Switch, TOLERANCE};
use crate::network::radau::{self, Gain, Stages};
use crate::rectifier::{Elements, State};
use crate::site::{Breaker, DiodeBridge};
use crate::wires::with_return;

/// In Ω. A line with no inductance has at least this, so that a commutation has an admittance.
pub(super) const LEAST_RESISTANCE: f64 = 1e-5;

/// A fourth leg is on the neutral.
#[derive(Clone, Debug)]
pub struct Converter<const LEGS: usize = 3> {
    circuit: DiodeBridge,
    /// Once it is told to open, each line does so when its current ends.
    pub breaker: Breaker,
    /// For each of the first three legs, 1 if it is on its phase, and 0 if it is on the neutral or absent.
    reach: Weights,
    is_present: [bool; LEGS],
    legs: [Leg; LEGS],
    /// Whether the DC current flows through both diodes of a leg, which shorts both sides.
    freewheeling: bool,
    /// The legs as they were, while a trial has blocked some early.
    unblocked: Option<[Leg; LEGS]>,
    paths: Paths<LEGS>,
    pub state: State,
    prepared: Prepared,
    on_bus: Option<Admittance>,
    trial: Trial<LEGS>,
}

/// At one frequency, for the present legs.
#[derive(Clone, Debug, Default)]
struct Prepared {
    /// What a state of 1 adds to the voltage in a line, on the DC load and in the choke.
    inductor: Stages,
    capacitor: Stages,
    choke: Stages,
    /// The impedance of the capacitor and resistor alone, and of the whole DC side.
    dc_load: Gain,
    dc_side: Gain,
    line_admittance: Gain,
    /// i_dc is this times w·v less `dc_weight` times the DC side's own voltage.
    dc_admittance: Gain,
    dc_weight: Pair,
}

#[derive(Clone, Debug)]
struct Trial<const LEGS: usize> {
    /// Of the lines' inductors, and of what lies between them and the bus.
    line_emf: Vector<LEGS>,
    /// Of the DC side.
    dc_emf: Stages,
    terminals: Vector<LEGS>,
    currents: Vector<LEGS>,
    dc_current: Stages,
}

impl<const LEGS: usize> Trial<LEGS> {
    const NONE: Self = Self {
        line_emf: [Pair::ZERO; LEGS],
        dc_emf: Pair::ZERO,
        terminals: [Pair::ZERO; LEGS],
        currents: [Pair::ZERO; LEGS],
        dc_current: Pair::ZERO,
    };
}

impl<const LEGS: usize> Converter<LEGS> {
    pub fn new(circuit: DiodeBridge, breaker: Breaker) -> Self {
        let (reach, is_present) = match circuit.phase {
            // The next leg is the neutral's.
            Some(phase) => (
                each(|k| Pair::both(f64::from(k == phase))),
                from_fn(|k| k != (phase + 2) % 3),
            ),
            None => (ALL_PHASES, [true; LEGS]),
        };
        Self {
            circuit,
            breaker,
            reach,
            is_present,
            legs: [Leg::Open; LEGS],
            freewheeling: false,
            unblocked: None,
            paths: Paths::new(&[Leg::Open; LEGS], false),
            state: State::default(),
            prepared: Prepared::default(),
            on_bus: None,
            trial: Trial::NONE,
        }
    }

    pub fn circuit(&self) -> &DiodeBridge {
        &self.circuit
    }

    pub fn values_to_change(&mut self) -> &mut Elements {
        self.on_bus = None;
        &mut self.circuit.values
    }

    /// A bridge that is switched in on a bus at `voltage` is precharged as at the start.
    pub fn retune(&mut self, circuit: DiodeBridge, breaker: Breaker, voltage: Phases) {
        let is_switched_in = breaker.connected && !self.breaker.connected;
        (self.circuit, self.breaker, self.on_bus) = (circuit, breaker, None);
        if is_switched_in && self.legs == [Leg::Open; LEGS] {
            self.precharge(voltage);
        }
    }

    pub fn conduction(&self) -> ([Leg; LEGS], bool) {
        (self.legs, self.freewheeling)
    }

    pub fn conduct(&mut self, legs: [Leg; LEGS], freewheeling: bool) {
        if (legs, freewheeling) != self.conduction() {
            (self.legs, self.freewheeling) = (legs, freewheeling);
            (self.paths, self.on_bus) = (Paths::new(&legs, freewheeling), None);
        }
    }

    #[inline(always)]
    pub fn take_state(&mut self, other: &Self) {
        if self.circuit.values != other.circuit.values {
            *self.values_to_change() = other.circuit.values;
        }
        self.state = other.state;
        self.conduct(other.legs, other.freewheeling);
    }

    /// Takes these values, and goes on from `state` with the diodes that its currents show.
    pub fn resume(&mut self, values: &Elements, state: &State) {
        if self.circuit.values != *values {
            *self.values_to_change() = *values;
        }
        let currents: [f64; LEGS] = with_return(state.line_currents);
        let fed: f64 = currents.iter().map(|current| current.max(0.0)).sum();
        let freewheeling = state.dc_current > fed + NO_CURRENT;
        let legs = from_fn(|k| match currents[k] {
            NO_CURRENT.. => Leg::UpperDiode,
            current if current < -NO_CURRENT || freewheeling && self.is_present[k] => {
                Leg::LowerDiode
            }
            _ => Leg::Open,
        });
        self.state = *state;
        self.conduct(legs, freewheeling);
    }

    /// Joins all its lines, as a commutation does two of them.
    pub fn short(&mut self) {
        let leg = |k: usize| match self.is_present[k] {
            true => Leg::Driven(0.0),
            false => Leg::Open,
        };
        self.conduct(from_fn(leg), false);
    }

    /// Applies the gates. A leg that is let go hands its current to a diode.
    pub fn drive(&mut self, gates: [Gate; LEGS]) {
        let currents: [f64; LEGS] = with_return(self.state.line_currents);
        self.conduct(
            from_fn(|k| self.legs[k].gated(gates[k], currents[k])),
            self.freewheeling,
        );
    }

    /// In each leg, in the last trial step.
    pub fn trial_currents(&self) -> &Vector<LEGS> {
        &self.trial.currents
    }

    #[inline(always)]
    fn bridge_voltage(&self) -> Stages {
        self.trial.dc_emf + self.prepared.dc_side * self.trial.dc_current
    }

    /// The potential over the negative rail that each leg takes if it is open.
    #[inline(always)]
    fn potentials(&self, v_dc: Stages) -> Vector<LEGS> {
        let (paths, terminals) = (&self.paths, &self.trial.terminals);
        let star_point = if paths.open_legs < LEGS {
            // The drops across the conducting lines sum to zero.
            paths.mean_share * v_dc - weighted(&paths.conducting, terminals)
        } else {
            let highest = terminals.iter().copied().fold(terminals[0], Pair::greater);
            let lowest = terminals.iter().copied().fold(terminals[0], Pair::lesser);
            (v_dc - highest - lowest) * 0.5
        };
        each(|k| terminals[k] + star_point)
    }

    /// The legs' margins, and that of freewheeling.
    #[inline(always)]
    fn all_margins(&self) -> (Vector<LEGS>, Stages) {
        let (currents, connected) = (&self.trial.currents, self.breaker.connected);
        let least = Pair::both(if connected { 0.0 } else { NO_CURRENT });
        let forward = |k: usize| match self.legs[k] {
            Leg::Driven(_) | Leg::Open => SAFE,
            _ => self.paths.forward[k] * currents[k] - least,
        };
        if self.freewheeling {
            let fed = |k: usize| match self.legs[k] {
                Leg::Driven(share) => currents[k] * share,
                _ => currents[k].greater(Pair::ZERO),
            };
            return (
                each(|k| if connected { SAFE } else { forward(k) }),
                (0..LEGS).map(fed).fold(self.trial.dc_current, Pair::sub),
            );
        }
        let v_dc = self.bridge_voltage();
        if !self.paths.has_diodes {
            return ([SAFE; LEGS], v_dc);
        }
        if !connected || self.paths.open_legs == 0 {
            return (each(forward), v_dc);
        }
        let potentials = self.potentials(v_dc);
        let margin = |k: usize| match self.legs[k] {
            Leg::Open if self.is_present[k] => potentials[k].lesser(v_dc - potentials[k]),
            _ => forward(k),
        };
        (each(margin), v_dc)
    }

    /// The legs with each diode that may conduct set to the sign of its current.
    fn legs_by_current(&self, currents: [f64; LEGS]) -> [Leg; LEGS] {
        from_fn(|k| match self.legs[k] {
            Leg::Driven(share) => Leg::Driven(share),
            Leg::Open if !(self.breaker.connected && self.is_present[k]) => Leg::Open,
            _ if currents[k] > 0.0 => Leg::UpperDiode,
            _ => Leg::LowerDiode,
        })
    }

    fn follow_currents(&mut self) {
        if self.breaker.connected {
            let currents = with_return(self.state.line_currents);
            self.conduct(self.legs_by_current(currents), true);
        }
    }

    fn block(&mut self, has_ended: [bool; LEGS]) {
        let mut legs = from_fn(|k| match has_ended[k] {
            true => Leg::Open,
            false => self.legs[k],
        });
        // Diodes to one rail alone have no way back.
        let all_are = |diode| legs.iter().all(|&leg| leg == diode || leg == Leg::Open);
        if all_are(Leg::UpperDiode) || all_are(Leg::LowerDiode) {
            legs = [Leg::Open; LEGS];
        }
        self.conduct(legs, self.freewheeling);
    }

    /// The legs once the most strongly biased one has fired, with its partner if none conducts.
    fn fired(&self, margins: &[f64; LEGS]) -> [Leg; LEGS] {
        let (mut legs, potentials) = (
            self.legs,
            self.potentials(self.bridge_voltage()).map(radau::last),
        );
        let present = || (0..LEGS).filter(|&k| self.is_present[k]);
        if legs == [Leg::Open; LEGS] {
            let by_potential = |a: &usize, b: &usize| potentials[*a].total_cmp(&potentials[*b]);
            legs[present().max_by(by_potential).unwrap_or(0)] = Leg::UpperDiode;
            legs[present().min_by(by_potential).unwrap_or(0)] = Leg::LowerDiode;
        } else if let Some(k) = present().min_by(|&a, &b| margins[a].total_cmp(&margins[b])) {
            let is_high = potentials[k] > 0.5 * radau::last(self.bridge_voltage());
            legs[k] = if is_high {
                Leg::UpperDiode
            } else {
                Leg::LowerDiode
            };
        }
        legs
    }

    /// [`Part::prepare`], with `feeder` between the bus and each line.
    pub fn prepare_behind(&mut self, s: Complex, feeder: Complex) {
        let (values, paths) = (&self.circuit.values, &self.paths);
        let wires = if self.is_present == [true; LEGS] {
            1.0
        } else {
            0.5
        };
        let inductor = s * (wires * values.line_inductance);
        let line = inductor
            + feeder
            + match values.line_inductance {
                0.0 => (wires * values.line_resistance).max(LEAST_RESISTANCE),
                _ => wires * values.line_resistance,
            };
        let (capacitor, choke) = (s * values.dc_capacitance, s * values.dc_inductance);
        let load = inverse(capacitor + values.dc_resistance.recip());
        let (dc_admittance, dc_weight) = match paths.coupling > 0.0 {
            true => (
                inverse(line + (load + choke) * paths.coupling),
                paths.coupling,
            ),
            false if self.freewheeling => (inverse(load + choke), 1.0),
            false => (Complex::ZERO, 0.0),
        };
        let line_admittance = inverse(line);
        self.prepared = Prepared {
            inductor: radau::stages(inductor),
            capacitor: radau::stages(load * capacitor),
            choke: radau::stages(choke),
            dc_load: Gain::new(load),
            dc_side: Gain::new(load + choke),
            line_admittance: Gain::new(line_admittance),
            dc_admittance: Gain::new(dc_admittance),
            dc_weight: Pair::both(dc_weight),
        };
        let mut on_bus = Admittance::new(&paths.through(), dc_admittance, &self.reach);
        if let Some(circulating) = &paths.circulating {
            on_bus = on_bus.beside(&Admittance::new(circulating, line_admittance, &self.reach));
        }
        self.on_bus = Some(on_bus);
    }

    /// [`Part::free_currents`], with a voltage behind that feeder.
    #[inline(always)]
    pub fn free_currents_behind(&mut self, feeder: Option<&Vector<LEGS>>) -> Vector {
        let (state, prepared) = (&self.state, &self.prepared);
        let currents: [f64; LEGS] = with_return(state.line_currents);
        let own = |k: usize| prepared.inductor * currents[k];
        self.trial.line_emf = each(|k| feeder.map_or(own(k), |emf| own(k) + emf[k]));
        self.trial.dc_emf =
            prepared.capacitor * state.dc_voltage - prepared.choke * state.dc_current;
        let (currents, _) = self.currents_at(&self.trial.line_emf);
        self.reached(each(|k| currents[k]))
    }

    /// [`Part::respond`], with the same.
    #[inline(always)]
    pub fn respond_behind(&mut self, voltage: &Vector, feeder: Option<&Vector<LEGS>>) -> Vector {
        let reached: Vector<LEGS> = over_neutral(self.reached(*voltage));
        self.trial.terminals = each(|k| feeder.map_or(reached[k], |emf| reached[k] + emf[k]));
        let sources = each(|k| reached[k] + self.trial.line_emf[k]);
        (self.trial.currents, self.trial.dc_current) = self.currents_at(&sources);
        self.reached(each(|k| self.trial.currents[k]))
    }

    /// Without the phases that it is not on.
    #[inline(always)]
    fn reached(&self, phases: Vector) -> Vector {
        match self.circuit.phase {
            Some(_) => each(|k| phases[k] * self.reach[k]),
            None => phases,
        }
    }

    /// In the lines and in the DC side, with `sources` behind the lines.
    #[inline(always)]
    fn currents_at(&self, sources: &Vector<LEGS>) -> (Vector<LEGS>, Stages) {
        let (paths, prepared) = (&self.paths, &self.prepared);
        let drive = weighted(&paths.shares, sources) - self.trial.dc_emf * prepared.dc_weight;
        let dc_current = prepared.dc_admittance * drive;
        let mut currents = each(|k| paths.along[k] * dc_current);
        if let Some(circulating) = &paths.circulating {
            let across = product(circulating, sources);
            currents = each(|k| currents[k] + prepared.line_admittance * across[k]);
        }
        (currents, dc_current)
    }
}

impl<const LEGS: usize> Part for Converter<LEGS> {
    fn prepare(&mut self, s: Complex) {
        self.prepare_behind(s, Complex::ZERO);
    }

    fn admittance(&self) -> Option<&Admittance> {
        self.on_bus.as_ref()
    }

    #[inline(always)]
    fn free_currents(&mut self) -> Vector {
        self.free_currents_behind(None)
    }

    #[inline(always)]
    fn respond(&mut self, voltage: &Vector) -> Vector {
        self.respond_behind(voltage, None)
    }

    fn is_sensed(&self) -> bool {
        self.breaker.sensed
    }

    fn precharge(&mut self, voltage: Phases) {
        if self.circuit.precharged && self.circuit.values.dc_capacitance > 0.0 {
            let amplitude = from_phases(voltage).norm();
            self.state.dc_voltage = match self.circuit.phase {
                Some(_) => amplitude,
                None => SQRT_3 * amplitude,
            };
        }
    }
}

impl<const LEGS: usize> Switch for Converter<LEGS> {
    #[inline(always)]
    fn margins(&self) -> Option<Margins> {
        let (legs, freewheeling) = self.all_margins();
        // A fourth leg shares the last place with freewheeling.
        let last = legs
            .get(3)
            .map_or(freewheeling, |leg| leg.lesser(freewheeling));
        Some([legs[0], legs[1], legs[2], last])
    }

    fn switch(&mut self) -> bool {
        let (margins, freewheeling) = self.all_margins();
        let (margins, freewheeling) = (margins.map(radau::last), radau::last(freewheeling));
        let is_due = margins.map(|margin| margin < TOLERANCE);
        let has_ended: [bool; LEGS] = from_fn(|k| is_due[k] && self.legs[k] != Leg::Open);
        if has_ended != [false; LEGS] {
            self.block(has_ended);
        } else if is_due.contains(&true) {
            self.conduct(self.fired(&margins), false);
        } else if freewheeling < TOLERANCE {
            let legs = self.legs_by_current(self.trial.currents.map(radau::last));
            self.conduct(legs, !self.freewheeling);
        }
        is_due.contains(&true) || freewheeling < TOLERANCE
    }

    fn misplaced_power(&self) -> f64 {
        self.power_lost_by_rounding()
    }

    #[inline(always)]
    fn commit(&mut self) {
        let (
            Trial {
                currents,
                dc_current,
                ..
            },
            prepared,
        ) = (&self.trial, &self.prepared);
        let dc_voltage =
            prepared.capacitor * self.state.dc_voltage + prepared.dc_load * *dc_current;
        self.state = State {
            line_currents: [0, 1, 2].map(|k| radau::last(currents[k])),
            dc_current: radau::last(*dc_current),
            dc_voltage: radau::last(dc_voltage),
        };
        if self.freewheeling {
            self.follow_currents();
        }
    }
}

//! Six thyristors that carry an ideal DC current, each gated for 120° from its firing angle.

use std::array::from_fn;

use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, Phases};

use super::converter::LEAST_RESISTANCE;
use crate::network::follower::{Follower, Instant};
use crate::network::norton::{
    ALL_PHASES, Admittance, Matrix, Vector, each, inverse, product, projection,
};
use crate::network::part::{Margins, Part, SAFE, Switch, TOLERANCE};
use crate::network::radau::{self, Gain, Stages};
use crate::site::{Breaker, Fundamental, Thyristors};

/// The direction of a line's current through the upper rail's valves, and through the lower's.
const SIGNS: [f64; 2] = [1.0, -1.0];

/// Which valves conduct, for each rail and phase.
pub type Valves = [[bool; 3]; 2];
const ALL_OFF: Valves = [[false; 3]; 2];

#[derive(Clone, Debug)]
pub struct ThyristorBridge {
    values: Thyristors,
    breaker: Breaker,
    valves: Valves,
    /// The direction of the bus's fundamental.
    pub reference: Complex,
    pub currents: Phases,
    pub dc_current: f64,
    prepared: Prepared,
    on_bus: Option<Admittance>,
    trial: Trial,
}

/// At one frequency, for the present valves.
#[derive(Clone, Debug, Default)]
struct Prepared {
    impedance: Gain,
    admittance: Gain,
    inductor: Stages,
    /// The projection on the currents that commutate, and each line's share of the DC current.
    circulating: Matrix,
    shares: Phases,
}

#[derive(Clone, Debug, Default)]
struct Trial {
    /// The fundamental, delayed by the firing angle. A valve is gated while it is beyond ±½.
    timing: Vector,
    dc_current: Stages,
    currents: Vector,
    /// Behind the line inductances.
    terminals: Vector,
}

impl ThyristorBridge {
    pub fn new(values: Thyristors, breaker: Breaker) -> Self {
        Self {
            values,
            breaker,
            valves: ALL_OFF,
            reference: Complex::ONE,
            currents: [0.0; 3],
            dc_current: 0.0,
            prepared: Prepared::default(),
            on_bus: None,
            trial: Trial::default(),
        }
    }

    pub fn retune(&mut self, values: Thyristors, breaker: Breaker) {
        (self.values, self.breaker, self.on_bus) = (values, breaker, None);
    }

    pub fn valves(&self) -> Valves {
        self.valves
    }

    pub fn conduct(&mut self, valves: Valves) {
        (self.valves, self.on_bus) = (valves, None);
    }

    pub fn take_state(&mut self, other: &Self) {
        (self.currents, self.dc_current) = (other.currents, other.dc_current);
        self.reference = other.reference;
        if self.valves != other.valves {
            self.conduct(other.valves);
        }
    }

    /// Joins all its lines, with no DC current.
    pub fn short(&mut self) {
        self.values.dc_current = 0.0;
        self.retune(self.values, Breaker::CLOSED);
        self.conduct([[true; 3], [true, false, false]]);
    }

    /// The phase whose valves both conduct, which shorts both sides.
    fn shorted_leg(&self) -> Option<usize> {
        (0..3).find(|&k| self.valves[0][k] && self.valves[1][k])
    }

    /// Whether it has to start or to stop as a whole.
    fn is_due(&self) -> bool {
        let is_wanted = self.breaker.connected || self.dc_current > 0.0;
        is_wanted == self.valves.contains(&[false; 3])
    }

    /// Its current if it conducts. Otherwise its reverse voltage, unless it is not gated.
    fn margin(&self, rail: usize, phase: usize) -> Stages {
        let (trial, valves, sign) = (&self.trial, self.valves[rail], SIGNS[rail]);
        let mut others = (0..3).filter(|&k| valves[k] && k != phase);
        match (valves[phase], self.shorted_leg()) {
            (true, Some(leg)) if leg == phase => {
                others.fold(trial.dc_current, |left, k| left - trial.currents[k] * sign)
            }
            (true, _) => trial.currents[phase] * sign,
            (false, Some(_)) if self.valves[1 - rail][phase] => SAFE,
            (false, _) => others.next().map_or(SAFE, |k| {
                let reverse = (trial.terminals[k] - trial.terminals[phase]) * sign;
                reverse.greater(Pair::both(0.5) - trial.timing[phase] * sign)
            }),
        }
    }

    fn currents_at(&self, voltage: &Vector) -> Vector {
        let prepared = &self.prepared;
        let sources = each(|k| voltage[k] + prepared.inductor * self.currents[k]);
        let across = product(&prepared.circulating, &sources);
        each(|k| self.trial.dc_current * prepared.shares[k] + prepared.admittance * across[k])
    }
}

impl Follower for ThyristorBridge {
    fn set_instant(&mut self, instant: &Instant) {
        let delay = Complex::cis(-self.values.firing_angle_deg.to_radians());
        let wanted = self.values.dc_current * f64::from(self.breaker.connected);
        self.trial.timing = instant.wave(self.reference * delay);
        self.trial.dc_current = instant.eased(self.dc_current, wanted);
    }

    fn follow(&mut self, fundamental: &Fundamental, _: bool) {
        self.reference = match fundamental.voltage.norm() {
            size @ 1.0.. => fundamental.voltage / size,
            _ => fundamental.in_step,
        };
    }
}

impl Part for ThyristorBridge {
    fn prepare(&mut self, s: Complex) {
        let inductor = s * self.values.line_inductance;
        let impedance = match self.values.line_inductance {
            0.0 => LEAST_RESISTANCE.into(),
            _ => inductor,
        };
        let ([upper, lower], mut shares) = (self.valves, [0.0; 3]);
        let circulating = if self.shorted_leg().is_some() {
            projection(from_fn(|k| upper[k] || lower[k]), false)
        } else {
            for (valves, sign) in self.valves.into_iter().zip(SIGNS) {
                let count = valves.iter().filter(|&&it| it).count().max(1) as f64;
                shares = from_fn(|k| shares[k] + sign * f64::from(valves[k]) / count);
            }
            let [upper, lower] = self.valves.map(|valves| projection(valves, false));
            from_fn(|row| each(|column| upper[row][column] + lower[row][column]))
        };
        self.on_bus = Some(Admittance::new(
            &circulating,
            inverse(impedance),
            &ALL_PHASES,
        ));
        self.prepared = Prepared {
            impedance: Gain::new(impedance),
            admittance: Gain::new(inverse(impedance)),
            inductor: radau::stages(inductor),
            circulating,
            shares,
        };
    }

    fn admittance(&self) -> Option<&Admittance> {
        self.on_bus.as_ref()
    }

    fn free_currents(&mut self) -> Vector {
        self.currents_at(&Vector::default())
    }

    fn respond(&mut self, voltage: &Vector) -> Vector {
        let (currents, prepared) = (self.currents_at(voltage), &self.prepared);
        self.trial.terminals = each(|k| match self.valves[0][k] || self.valves[1][k] {
            true => {
                voltage[k] + prepared.inductor * self.currents[k] - prepared.impedance * currents[k]
            }
            false => voltage[k],
        });
        self.trial.currents = currents;
        currents
    }

    fn is_sensed(&self) -> bool {
        self.breaker.sensed
    }

    fn precharge(&mut self, _: Phases) {}
}

impl Switch for ThyristorBridge {
    fn margins(&self) -> Option<Margins> {
        Some(each(|phase| match phase {
            3 => SAFE * if self.is_due() { -1.0 } else { 1.0 },
            _ => self.margin(0, phase).lesser(self.margin(1, phase)),
        }))
    }

    /// One valve at a time. A current that has ended comes before a firing.
    fn switch(&mut self) -> bool {
        let mut valves = self.valves;
        if self.is_due() {
            valves = ALL_OFF;
            for (rail, sign) in valves.iter_mut().zip(SIGNS) {
                let timing = |k: &usize| sign * radau::last(self.trial.timing[*k]);
                let gated = (0..3).max_by(|a, b| timing(a).total_cmp(&timing(b)));
                rail[gated.unwrap_or(0)] = self.breaker.connected;
            }
        } else {
            let all = (0..6).map(|it| (it / 3, it % 3));
            let due = all.filter(|&(rail, k)| radau::last(self.margin(rail, k)) < TOLERANCE);
            let Some((rail, k)) = due.min_by_key(|&(rail, k)| !valves[rail][k]) else {
                return false;
            };
            valves[rail][k] ^= true;
        }
        self.conduct(valves);
        true
    }

    fn commit(&mut self) {
        self.currents = self.trial.currents.map(radau::last);
        self.dc_current = radau::last(self.trial.dc_current);
    }
}

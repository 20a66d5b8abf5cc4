//! From duties to the gates of three or four legs, averaged or switched.

use saf_signal::space_vector::{Phases, greater};

use super::bridge::{Gate, LegSet};
use super::pwm::Pwm;
use super::wires::span;

#[derive(Clone, Debug)]
pub struct GateDriver {
    /// `None` for the averaged bridge.
    pub pwm: Option<Pwm>,
    /// `None` while the gates are off.
    pub duty: Option<Phases>,
    /// When the gates must be asked for again; infinite for never.
    pub next_switching: f64,
}

impl GateDriver {
    /// With the gates off.
    pub fn new(pwm: Option<Pwm>) -> Self {
        Self {
            pwm,
            duty: None,
            next_switching: f64::INFINITY,
        }
    }

    pub fn take_state(&mut self, other: &Self) {
        (self.duty, self.next_switching) = (other.duty, other.next_switching);
        if other.pwm.is_some() {
            self.pwm.clone_from(&other.pwm);
        }
    }

    /// The gates from `time` on for `duty`, each from 0 to 1.
    pub fn gates(&mut self, time: f64, duty: Option<Phases>) -> [Gate; 3] {
        self.duty = duty;
        self.gates_of_legs(time, duty)
    }

    /// Up to this time, [`Self::pass_planned_edge`] serves for every edge.
    pub fn planned_until(&self) -> f64 {
        let last = self.pwm.as_ref().map_or(0.0, Pwm::planned_until);
        greater(last, self.next_switching)
    }

    /// The legs that are high after the edge at `time`.
    pub fn pass_planned_edge(&mut self, time: f64) -> LegSet {
        let pwm = self.pwm.as_mut();
        let high;
        (self.next_switching, high) =
            pwm.map_or((f64::INFINITY, 0), |it| it.pass_planned_edge(time));
        high
    }

    /// [`Self::gates`] with a leg for the neutral, by [`four_duties`].
    pub fn four_gates(&mut self, time: f64, duty: Option<Phases>) -> [Gate; 4] {
        self.duty = duty;
        self.gates_of_legs(time, duty.map(four_duties))
    }

    fn gates_of_legs<const LEGS: usize>(
        &mut self,
        time: f64,
        duty: Option<[f64; LEGS]>,
    ) -> [Gate; LEGS] {
        let gates;
        (gates, self.next_switching) = match (duty, &mut self.pwm) {
            (Some(duty), Some(pwm)) => pwm.gates(time, duty),
            (Some(duty), None) => (duty.map(Some), f64::INFINITY),
            (None, _) => ([None; LEGS], f64::INFINITY),
        };
        gates
    }

    /// The mean time from one edge to the next, in seconds.
    pub fn edge_spacing(&self) -> f64 {
        (self.pwm.as_ref()).map_or(f64::INFINITY, |pwm| pwm.period() / 7.0)
    }
}

/// The four legs' duties, from the phases' against a neutral at one half. If one lies outside 0 to 1,
/// all four move together, which changes no voltage between them. So three numbers reach every
/// voltage that four legs can give, and the FMUs need no port for the fourth.
pub fn four_duties([a, b, c]: Phases) -> [f64; 4] {
    let duties = [a, b, c, 0.5];
    let (lowest, highest) = span(duties);
    let shift = match highest - lowest > 1.0 {
        true => 0.5 * (1.0 - highest - lowest),
        false => (-lowest).max(0.0) - (highest - 1.0).max(0.0),
    };
    duties.map(|duty| (duty + shift).clamp(0.0, 1.0))
}

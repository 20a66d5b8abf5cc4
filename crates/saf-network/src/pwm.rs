//! Centre-aligned pulse-width modulation with dead time.
//!
//! A leg is high for the middle `duty` of each period. There is no shadow register: a new duty is
//! compared with the carrier at once.

use std::array::from_fn;

use saf_signal::clock::Clock;
use saf_signal::space_vector::lesser;

use super::bridge::{Gate, LegSet};

/// A power of two, with room for four legs' rising and falling edges, and for the period's end.
const EDGES: usize = 16;

#[derive(Clone, Debug)]
pub struct Pwm {
    pub carrier: Clock,
    dead_time: f64,
    pub high: LegSet,
    /// For the phases' legs, then the neutral's.
    pub dead_until: [f64; 4],
    /// Follows from the rest.
    plan: Plan,
}

/// The edges of the carrier's present period, in order.
#[derive(Clone, Debug)]
struct Plan {
    duty: [f64; 4],
    /// Each time, with the legs that are high up to it.
    edges: [(f64, LegSet); EDGES],
    next: usize,
    end: f64,
    clean_until: f64,
    /// An edge within this of a time has happened by then.
    rounding: f64,
}

impl Pwm {
    pub fn new(rate: f64, dead_time: f64) -> Self {
        Self {
            carrier: Clock::from_rate(rate),
            dead_time,
            high: 0,
            dead_until: [0.0; 4],
            plan: Plan::NONE,
        }
    }

    pub fn period(&self) -> f64 {
        self.carrier.period()
    }

    /// The gates from `time` on, and when they must be asked for again.
    pub fn gates<const LEGS: usize>(
        &mut self,
        time: f64,
        duty: [f64; LEGS],
    ) -> ([Gate; LEGS], f64) {
        if self.plan.end <= time + self.plan.rounding || self.plan.duty[..LEGS] != duty {
            self.make_plan(time, duty);
        }
        let now = time + self.plan.rounding;
        let (mut until, high) = self.plan.after(now);
        let changed = high ^ std::mem::replace(&mut self.high, high);
        let mut gates = from_fn(|leg| Some([0.0, 1.0][usize::from(high >> leg & 1)]));
        if self.dead_time > 0.0 {
            for (leg, (gate, dead_until)) in gates.iter_mut().zip(&mut self.dead_until).enumerate()
            {
                if changed >> leg & 1 == 1 {
                    *dead_until = time + self.dead_time;
                }
                if now < *dead_until {
                    (*gate, until) = (None, lesser(until, *dead_until));
                }
            }
        }
        (gates, until)
    }

    /// Up to this time, an edge changes only the legs that are high: there is no dead time, and
    /// the period goes on.
    pub fn planned_until(&self) -> f64 {
        self.plan.clean_until
    }

    /// Before that time: the next edge's time, and the legs that are high until then.
    pub fn pass_planned_edge(&mut self, time: f64) -> (f64, LegSet) {
        let until;
        self.plan.next += 1;
        (until, self.high) = self.plan.after(time + self.plan.rounding);
        (until, self.high)
    }

    fn make_plan<const LEGS: usize>(&mut self, time: f64, duty: [f64; LEGS]) {
        let (period, plan) = (self.period(), &mut self.plan);
        // From the period's end, so that it is the same whenever the plan is made.
        let rounding = |end: f64| 1e-7 * period + 4.0 * f64::EPSILON * end;
        // A jump over many periods changes the rounding.
        while self
            .carrier
            .catch_up(time + rounding(self.carrier.next_tick()))
            > 1.0
        {}
        let (start, end) = (self.carrier.last_tick(), self.carrier.next_tick());
        (plan.next, plan.end, plan.rounding) = (0, end, rounding(end));
        plan.clean_until = if self.dead_time > 0.0 { start } else { end };
        plan.duty[..LEGS].copy_from_slice(&duty);

        let mut legs: [(f64, LegSet); LEGS] = from_fn(|leg| match duty[leg] > 0.0 {
            true => match 0.5 * (1.0 - duty[leg]) * period {
                // Such an edge could not be told from the period's end.
                low_time if low_time < 2.0 * plan.rounding => (0.0, 1 << leg),
                low_time => (low_time, 1 << leg),
            },
            false => (0.5 * period, 0),
        });
        for unsorted in 1..LEGS {
            for k in (0..unsorted).rev() {
                if legs[k + 1].0 < legs[k].0 {
                    legs.swap(k, k + 1);
                }
            }
        }
        let mut high = 0;
        for (k, (low_time, leg)) in legs.into_iter().enumerate() {
            plan.edges[k] = (start + low_time, high);
            high |= leg;
            plan.edges[2 * LEGS - 1 - k] = (end - low_time, high);
        }
        plan.edges[2 * LEGS] = (end, 0);
    }
}

impl Plan {
    const NONE: Self = Self {
        duty: [0.0; 4],
        edges: [(f64::INFINITY, 0); EDGES],
        next: 0,
        end: 0.0,
        clean_until: 0.0,
        rounding: 0.0,
    };

    /// The first edge after `now`, which lies before the period's end.
    fn after(&mut self, now: f64) -> (f64, LegSet) {
        while self.edges[self.next % EDGES].0 <= now {
            self.next += 1;
        }
        self.edges[self.next % EDGES]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planned_edges_give_each_leg_its_duty_up_to_the_ends_of_the_range() {
        for duty in [
            [0.3, 0.9, 0.3],
            [1.0, 0.0, 0.5],
            [1.0 - 3e-7, 1e-9, 1.0 - 5e-7],
        ] {
            let (mut pwm, mut time, mut high) = (Pwm::new(1.0, 0.0), 0.0, [0.0; 3]);
            let mut next = pwm.gates(time, duty).1;
            while time < 3.0 {
                high = from_fn(|leg| high[leg] + f64::from(pwm.high >> leg & 1) * (next - time));
                time = next;
                next = match time < pwm.planned_until() {
                    true => pwm.pass_planned_edge(time).0,
                    false => pwm.gates(time, duty).1,
                };
                assert!(time < next && next <= 4.0, "{duty:?}: {time} to {next}");
            }
            for (high, duty) in high.into_iter().zip(duty) {
                assert!((high / 3.0 - duty).abs() < 4e-7, "{high} for {duty}");
            }
        }
    }

    #[test]
    fn dead_time_delays_each_turn_on() {
        let mut pwm = Pwm::new(1.0, 0.02);
        let (mut time, mut high, mut dead) = (0.0, 0.0, 0.0);
        while time < 1.0 {
            let ([a, b, c], next) = pwm.gates(time, [0.3, 0.0, 0.9]);
            high += a.unwrap_or(0.0) * (next - time);
            dead += if c.is_none() { next - time } else { 0.0 };
            assert_eq!(b, Some(0.0));
            time = next;
        }
        assert!(
            (high - 0.28).abs() < 1e-12 && (dead - 0.04).abs() < 1e-12,
            "{high} {dead}"
        );
    }
}

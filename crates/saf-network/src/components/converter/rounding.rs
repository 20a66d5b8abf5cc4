//! A rectifier's part in moving its switchings to the ends of a step: a diode blocks early, and fires late.

use std::array::from_fn;

use saf_signal::simd::Pair;

use super::Converter;
use crate::bridge::Leg;
use crate::network::part::{OVERDUE, is_overdue};
use crate::network::radau;
use crate::wires::with_return;

/// The current that one step may misplace, as a share of the bridge's own load. A reactor of 1 % keeps
/// within it at a step of 10 µs.
const SHARE_OF_OWN: f64 = 0.05;

impl<const LEGS: usize> Converter<LEGS> {
    /// In W.
    pub fn load(&self) -> f64 {
        self.state.dc_voltage.powi(2) / self.circuit.values.dc_resistance
    }

    pub(super) fn power_lost_by_rounding(&self) -> f64 {
        let (margins, freewheeling) = self.all_margins();
        if !is_overdue(freewheeling) && !margins.into_iter().any(is_overdue) {
            return 0.0;
        }
        let before: [f64; LEGS] = with_return(self.state.line_currents);
        // What 1 V drives through a line in this step.
        let admittance = radau::last(self.prepared.line_admittance * Pair::both(1.0));
        let current = |k: usize| {
            let beyond = -radau::least(margins[k]);
            match self.legs[k] {
                Leg::Open => beyond * admittance,
                _ => beyond.max(before[k].abs()),
            }
        };
        let due = (0..LEGS).filter(|&k| is_overdue(margins[k]));
        let power = due.map(current).sum::<f64>() * self.state.dc_voltage.abs();
        let is_usual = self.breaker.connected && !self.freewheeling && !is_overdue(freewheeling);
        match is_usual && power < SHARE_OF_OWN * self.load() {
            true => power,
            false => f64::INFINITY,
        }
    }

    /// Opens the diodes whose current ends within the trial, and returns whether there were any.
    pub fn block_early(&mut self) -> bool {
        let has_ended: [bool; LEGS] =
            from_fn(|k| radau::last(self.paths.forward[k] * self.trial.currents[k]) < OVERDUE);
        let has_any = has_ended.contains(&true) && !self.freewheeling;
        if has_any {
            self.unblocked.get_or_insert(self.legs);
            self.block(has_ended);
        }
        has_any
    }

    pub fn unblock(&mut self) {
        if let Some(legs) = self.unblocked.take() {
            self.conduct(legs, false);
        }
    }

    /// After the step: fires a diode that its end has left forward biased.
    pub fn fire_late(&mut self) {
        self.unblocked = None;
        let margins = self.all_margins().0.map(radau::last);
        if margins.iter().any(|&it| it < OVERDUE) {
            self.conduct(self.fired(&margins), false);
        }
    }
}

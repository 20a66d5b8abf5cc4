//! A six-pulse bridge of ideal diodes, with R and L in each line and a choke, a capacitor and a
//! resistor on its DC side. Any element but that resistor may be absent.
//!
//! An implicit step turns each side into a source behind a resistance, and for that network the
//! conducting diodes follow in closed form. Steps use the L-stable two-stage SDIRK method, and
//! backward Euler where a diode switches, so that no current rings or overshoots there.

use std::f64::consts::FRAC_1_SQRT_2;

use saf_signal::space_vector::{Phases, SQRT_3, extremes, from_phases, peak};

/// The share of a step that each SDIRK stage spans.
const STAGE: f64 = 1.0 - FRAC_1_SQRT_2;
/// The range of the inner step, in seconds. Within it, the LC resonance decides.
const INNER_STEPS: (f64, f64) = (1e-6, 12.5e-6);
/// Bounds the work in one long step.
const MOST_INNER_STEPS: f64 = 2000.0;

/// A six-pulse bridge with a usual reactor gives 1.33 V DC for each volt between lines. This is the
/// square, and so its load over its base impedance.
pub const DC_RESISTANCE_PER_UNIT: f64 = 1.769;
/// In %. With less, only the grid smooths a drive's current.
pub const LEAST_REACTOR: f64 = 1.0;

/// In ohms, henries and farads.
#[derive(Clone, Copy, Debug)]
pub struct Elements {
    pub line_resistance: f64,
    pub line_inductance: f64,
    pub dc_inductance: f64,
    pub dc_capacitance: f64,
    pub dc_resistance: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    /// From the mains into the bridge.
    pub line_currents: Phases,
    /// Through the choke.
    pub dc_current: f64,
    /// Across the capacitor and the resistor.
    pub dc_voltage: f64,
}

impl State {
    /// A capacitor at the line-to-line peak of these mains voltages, and no current.
    pub fn charged_from(mains: Phases) -> Self {
        Self {
            dc_voltage: SQRT_3 * from_phases(mains).norm_sqr().sqrt(),
            ..Self::default()
        }
    }

    fn conduction(&self) -> [(bool, bool); 3] {
        self.line_currents
            .map(|current| (current > 0.0, current < 0.0))
    }

    fn towards(&self, other: &Self, share: f64) -> Self {
        Self {
            line_currents: between(self.line_currents, other.line_currents, share),
            dc_current: self.dc_current + share * (other.dc_current - self.dc_current),
            dc_voltage: self.dc_voltage + share * (other.dc_voltage - self.dc_voltage),
        }
    }
}

impl Elements {
    /// The reference load.
    pub const RESISTOR: Self = Self {
        line_resistance: 0.0,
        line_inductance: 0.0,
        dc_inductance: 0.0,
        dc_capacitance: 0.0,
        dc_resistance: 33.0,
    };

    /// With each impedance so many times as large.
    pub fn scaled(self, times: f64) -> Self {
        Self {
            line_resistance: self.line_resistance * times,
            line_inductance: self.line_inductance * times,
            dc_inductance: self.dc_inductance * times,
            dc_capacitance: self.dc_capacitance / times,
            dc_resistance: self.dc_resistance * times,
        }
    }

    /// The impedance that a reactor and a choke are a percentage of: voltage² over power.
    pub fn base_impedance(&self) -> f64 {
        self.dc_resistance / DC_RESISTANCE_PER_UNIT
    }

    /// The line reactor that smooths about alike. The DC current passes two reactors but one choke.
    pub fn smoothing_inductance(&self) -> f64 {
        self.line_inductance + 0.5 * self.dc_inductance
    }

    pub fn reactor_percent(&self, omega: f64) -> f64 {
        100.0 * omega * self.smoothing_inductance() / self.base_impedance()
    }

    pub fn store_energy(&self) -> bool {
        self.line_inductance + self.dc_inductance + self.dc_capacitance > 0.0
    }

    /// The most current that a line's inductance lets through by the end of a step, in units of
    /// h/2L for each volt that the voltage rises in it. Backward Euler steps overshoot the exact 1.
    pub fn steepest_answer(step: f64) -> f64 {
        1.0 + ((step / INNER_STEPS.1).floor() + 1.0).recip()
    }

    /// The state of a circuit that stores no energy.
    pub fn resistive_state(&self, mains: Phases) -> State {
        let (line_currents, dc_current) =
            conduct(mains, self.line_resistance, 0.0, self.dc_resistance);
        State {
            line_currents,
            dc_current,
            dc_voltage: self.dc_resistance * dc_current,
        }
    }

    /// The state after `duration`, while the mains voltages move evenly from `start` to `end`.
    pub fn advance(&self, state: &State, start: Phases, end: Phases, duration: f64) -> State {
        let mut next = if self.store_energy() {
            self.integrate(*state, start, end, duration)
        } else if let Some(state) = self.between_commutations(start, end) {
            return state;
        } else {
            self.resistive_state(end)
        };
        if self.line_inductance + self.line_resistance == 0.0 {
            share_at_commutation(&mut next.line_currents, start, end);
        }
        next
    }

    /// The bridge on a bare resistor, unless a commutation is within a step. This most common
    /// case needs no sorting of the phases.
    fn between_commutations(&self, start: Phases, end: Phases) -> Option<State> {
        let (lowest, highest) = extremes(end);
        let middle = end[0] + end[1] + end[2] - lowest - highest;
        let reach = peak([0, 1, 2].map(|k| end[k] - start[k])) + 1e-9 * (highest - lowest);
        if self.line_resistance > 0.0 || highest - middle <= reach || middle - lowest <= reach {
            return None;
        }
        let dc_voltage = highest - lowest;
        let dc_current = dc_voltage / self.dc_resistance;
        let through = |conducts: bool| if conducts { dc_current } else { 0.0 };
        let line_currents = end.map(|phase| through(phase == highest) - through(phase == lowest));
        Some(State {
            line_currents,
            dc_current,
            dc_voltage,
        })
    }

    fn integrate(&self, mut state: State, start: Phases, end: Phases, duration: f64) -> State {
        let count = (duration / self.longest_inner_step()).min(MOST_INNER_STEPS) as u32 + 1;
        let share = 1.0 / f64::from(count);
        let rate = f64::from(count) / duration;
        for done in 0..count {
            let mains = |part| between(start, end, (f64::from(done) + part) * share);
            let stage = self.backward_euler(&state, mains(STAGE), rate / STAGE);
            let history = state.towards(&stage, (1.0 - STAGE) / STAGE);
            let next = self.backward_euler(&history, mains(1.0), rate / STAGE);
            let before = state.conduction();
            let smooth = stage.conduction() == before && next.conduction() == before;
            // A decay far faster than the step would undershoot.
            state = if smooth && next.dc_voltage >= 0.0 {
                next
            } else {
                self.backward_euler(&state, mains(1.0), rate)
            };
        }
        state
    }

    fn longest_inner_step(&self) -> f64 {
        let (shortest, longest) = INNER_STEPS;
        let inductance = 1.5 * self.line_inductance + self.dc_inductance;
        match (inductance * self.dc_capacitance).sqrt() {
            0.0 => longest,
            resonance_time => (0.1 * resonance_time).clamp(shortest, longest),
        }
    }

    /// One step of length 1/`rate`, to the instant when the voltages are `mains`.
    fn backward_euler(&self, from: &State, mains: Phases, rate: f64) -> State {
        let line = self.line_inductance * rate;
        let choke = self.dc_inductance * rate;
        let capacitor = self.dc_capacitance * rate;
        let load = self.dc_resistance / (1.0 + self.dc_resistance * capacitor);
        let unfed_voltage = load * capacitor * from.dc_voltage;
        let (line_currents, dc_current) = conduct(
            [0, 1, 2].map(|k| mains[k] + line * from.line_currents[k]),
            self.line_resistance + line,
            unfed_voltage - choke * from.dc_current,
            load + choke,
        );
        State {
            line_currents,
            dc_current,
            dc_voltage: unfed_voltage + load * dc_current,
        }
    }
}

/// The line currents and the DC current of a bridge between three `sources`, each behind the
/// resistance `line`, and a voltage `counter` behind the resistance `load`.
fn conduct(sources: Phases, line: f64, counter: f64, load: f64) -> (Phases, f64) {
    let [top, middle, bottom] = falling_order(sources);
    let (upper_gap, lower_gap) = (
        sources[top] - sources[middle],
        sources[middle] - sources[bottom],
    );
    let mut currents = [0.0; 3];
    let mut dc_current = (upper_gap + lower_gap - counter) / (2.0 * line + load);
    if dc_current <= 0.0 {
        return (currents, 0.0);
    }
    // The middle phase joins a rail once the drop in that rail's line has closed the gap.
    let gap = upper_gap.min(lower_gap);
    if line * dc_current > gap {
        dc_current = (upper_gap + lower_gap - 0.5 * gap - counter) / (1.5 * line + load);
        let taken = 0.5 * (dc_current - gap / line);
        if upper_gap < lower_gap {
            (currents[top], currents[middle]) = (-taken, taken);
        } else {
            (currents[bottom], currents[middle]) = (taken, -taken);
        }
    }
    if line > 0.0 && counter + load * dc_current < 0.0 {
        // The choke's current freewheels through the bridge, which shorts the lines.
        let star_point = sources.iter().sum::<f64>() / 3.0;
        return (
            sources.map(|source| (source - star_point) / line),
            -counter / load,
        );
    }
    currents[top] += dc_current;
    currents[bottom] -= dc_current;
    (currents, dc_current)
}

/// With no line impedance the current jumps between phases. The sample nearest to a jump takes
/// the mean over one step around it, which keeps the instant of the jump; a bare sample would
/// alias into every order.
fn share_at_commutation(currents: &mut Phases, start: Phases, end: Phases) {
    let [top, middle, bottom] = falling_order(end);
    for rail in [top, bottom] {
        let gap = end[rail] - end[middle];
        let change = (gap - (start[rail] - start[middle])).abs();
        if gap.abs() < 0.5 * change {
            let taken = currents[rail] * (0.5 - gap.abs() / change);
            currents[rail] -= taken;
            currents[middle] += taken;
        }
    }
}

/// The phases from the highest value to the lowest.
fn falling_order([a, b, c]: Phases) -> [usize; 3] {
    match (a >= b, b >= c, a >= c) {
        (true, true, _) => [0, 1, 2],
        (true, false, true) => [0, 2, 1],
        (true, false, false) => [2, 0, 1],
        (false, true, true) => [1, 0, 2],
        (false, true, false) => [1, 2, 0],
        (false, false, _) => [2, 1, 0],
    }
}

fn between(from: Phases, to: Phases, share: f64) -> Phases {
    [0, 1, 2].map(|k| from[k] + share * (to[k] - from[k]))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 4000, ..ProptestConfig::default() })]

        #[test]
        fn every_diode_either_blocks_or_conducts_forwards(
            sources in prop::array::uniform3(-400.0..400.0),
            line in prop_oneof![Just(0.0), 0.01..100.0],
            counter in -2000.0..800.0,
            load in 0.1..100.0,
        ) {
            let (currents, dc_current) = conduct(sources, line, counter, load);
            let terminals = [0, 1, 2].map(|k| sources[k] - line * currents[k]);
            let [top, _, bottom] = falling_order(terminals).map(|k| terminals[k]);
            let fed: f64 = currents.iter().map(|current| current.max(0.0)).sum();
            let close = |x: f64, y: f64| (x - y).abs() < 1e-7;

            prop_assert!(close(currents.iter().sum(), 0.0));
            for (current, terminal) in currents.into_iter().zip(terminals) {
                prop_assert!(current <= 0.0 || close(terminal, top));
                prop_assert!(current >= 0.0 || close(terminal, bottom));
            }
            prop_assert!(close(fed, dc_current) || (fed < dc_current && close(top, bottom)));
            let dc_side = counter + load * dc_current;
            prop_assert!(close(top - bottom, dc_side) || (dc_current == 0.0 && top - bottom < dc_side));
        }
    }
}

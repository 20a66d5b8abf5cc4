//! A diode bridge alone on a given voltage, which runs straight through each step.
//!
//! The [`State`] is all that it remembers. A bridge on a bare resistor has a closed form, which is
//! twice as fast as the network.

use saf_signal::impedance::Impedance;
use saf_signal::ramp::Segment;
use saf_signal::space_vector::{Phases, sum};

use crate::components::Converter;
use crate::network::{Bus, Network, USUAL_FREQUENCY, radau};
use crate::rectifier::{Elements, State};
use crate::site::{Breaker, DiodeBridge};

/// The range of the network's step, in seconds. Within it, the LC resonance decides.
const INNER_STEPS: (f64, f64) = (1e-6, 12.5e-6);
/// Bounds the work in one long step.
const MOST_INNER_STEPS: f64 = 2000.0;

#[derive(Clone)]
pub struct LoneBridge(Network);

impl LoneBridge {
    /// `phase` is `None` for six pulses.
    pub fn new(phase: Option<usize>) -> Self {
        let bus = Bus {
            rectifiers: vec![Converter::new(DiodeBridge::on(phase), Breaker::CLOSED)],
            ..Bus::default()
        };
        Self(Network::new(
            Impedance::ZERO,
            USUAL_FREQUENCY,
            Vec::new(),
            bus,
        ))
    }

    /// The state after `duration`, while the voltages move from the first of `ends` to the second.
    #[inline]
    pub fn advance(
        &mut self,
        values: &Elements,
        state: &State,
        ends: [Phases; 2],
        duration: f64,
    ) -> State {
        let is_bare = self.0.main.rectifiers[0].circuit().phase.is_none()
            && values.line_inductance + values.line_resistance == 0.0;
        let mut next = match is_bare && !values.store_energy() {
            true => on_resistor(values.dc_resistance, ends[1]),
            false => self.integrate(values, state, ends, duration),
        };
        if is_bare {
            share_at_commutation(&mut next.line_currents, ends);
        }
        next
    }

    fn integrate(
        &mut self,
        values: &Elements,
        state: &State,
        ends: [Phases; 2],
        duration: f64,
    ) -> State {
        let network = &mut self.0;
        network.main.rectifiers[0].resume(values, state);
        let before = network.main.rectifiers[0].conduction();
        // So steps that differ only by the clock's rounding share their preparation.
        let duration = f64::from(duration as f32);
        network.longest_step = longest_step(values).max(duration / MOST_INNER_STEPS);
        (network.time, network.is_unsettled) = (0.0, false);
        let mut mean = [0.0; 3];
        network.advance(duration, &Segment::new([0.0, duration], ends), |stretch| {
            let share = (stretch.to - stretch.from) / duration;
            mean = sum(
                mean,
                stretch.mains_current.map(|it| share * radau::mean(it)),
            );
        });
        let bridge = &network.main.rectifiers[0];
        let mut next = bridge.state;
        // A bare capacitor's current jumps when a diode changes, and a sample would miss its charge.
        if bridge.conduction() != before && values.has_bare_capacitor() {
            (next.line_currents, next.dc_current) = (mean, mean.map(|it| it.max(0.0)).iter().sum());
        }
        next
    }
}

fn longest_step(values: &Elements) -> f64 {
    let inductance = 1.5 * values.line_inductance + values.dc_inductance;
    match (inductance * values.dc_capacitance).sqrt() {
        0.0 => INNER_STEPS.1,
        resonance_time => (0.1 * resonance_time).clamp(INNER_STEPS.0, INNER_STEPS.1),
    }
}

fn on_resistor(resistance: f64, mains: Phases) -> State {
    let [top, _, bottom] = falling_order(mains);
    let dc_voltage = mains[top] - mains[bottom];
    let dc_current = dc_voltage / resistance;
    let through = |conducts: bool| if conducts { dc_current } else { 0.0 };
    State {
        line_currents: [0, 1, 2].map(|k| through(k == top) - through(k == bottom)),
        dc_current,
        dc_voltage,
    }
}

/// With no line impedance the current jumps between phases. The sample nearest to a jump takes
/// the mean over one step around it, which keeps the instant of the jump; a bare sample would
/// alias into every order.
fn share_at_commutation(currents: &mut Phases, [start, end]: [Phases; 2]) {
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

//! The periodic current of a diode bridge on a given voltage.

use saf_network::lone_bridge::LoneBridge;
use saf_network::rectifier::{Elements, State};
use saf_network::site::DiodeBridge;
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::{Phases, extremes};

use super::series::{POINTS, Series};

/// The current counts as periodic once it changes by less than this share in a period.
const SETTLED: f64 = 1e-4;
const MOST_PERIODS: usize = 60;

/// A bridge that keeps its state, so that it settles quickly on a voltage like the last.
#[derive(Clone)]
pub struct Rectifier {
    pub elements: Elements,
    /// As it is rated, if it holds its power.
    pub held: Option<DiodeBridge>,
    /// `None` for six pulses.
    phase: Option<usize>,
    bridge: LoneBridge,
    state: Option<State>,
}

impl Rectifier {
    pub fn new(phase: Option<usize>, elements: Elements) -> Self {
        Self {
            elements,
            held: None,
            phase,
            bridge: LoneBridge::new(phase),
            state: None,
        }
    }

    /// With as many orders as the voltage.
    pub fn current(&mut self, voltage: &Series, frequency: f64) -> Series {
        let (highest, voltage) = (voltage.highest_order(), voltage.samples());
        let step = (frequency * POINTS as f64).recip();
        let mut state = self.state.unwrap_or_else(|| {
            // A capacitor that starts too high would not conduct, and so seem settled.
            let wires = |it: &Phases| self.phase.map_or(*it, |k| [it[k], 0.0, 0.0]);
            let spans = voltage.iter().map(wires).map(extremes).map(|(a, b)| b - a);
            State {
                dc_voltage: 0.95 * spans.fold(0.0, f64::max),
                ..State::default()
            }
        });
        let mut currents = settle(self.phase.unwrap_or(0), |currents| {
            let mut squares = 0.0;
            for (point, sample) in currents.iter_mut().enumerate() {
                let before = voltage[(point + POINTS - 1) % POINTS];
                state =
                    (self.bridge).advance(&self.elements, &state, [before, voltage[point]], step);
                *sample = state.line_currents;
                squares += state.dc_voltage.powi(2);
            }
            if let Some(rated) = &self.held {
                self.elements.dc_resistance = rated.resistance_at(squares / POINTS as f64);
            }
        });
        self.state = Some(state);
        // The next leg of a bridge on one phase is the neutral's.
        let is_on = |k| self.phase.is_none_or(|phase| phase == k);
        for sample in &mut currents {
            *sample = [0, 1, 2].map(|k| f64::from(is_on(k)) * sample[k]);
        }
        Series::of_samples(&currents, highest)
    }
}

/// Lets `run_period` write a period's currents until those in `line` repeat.
pub fn settle(line: usize, mut run_period: impl FnMut(&mut [Phases])) -> Vec<Phases> {
    let mut currents = vec![[0.0; 3]; POINTS];
    for _ in 0..MOST_PERIODS {
        let before = currents.clone();
        run_period(&mut currents);
        let pairs = currents.iter().zip(&before);
        let change: f64 = pairs
            .map(|(new, old)| (new[line] - old[line]).powi(2))
            .sum();
        if change < SETTLED.powi(2) * currents.iter().map(|it| it[line].powi(2)).sum::<f64>() {
            break;
        }
    }
    currents
}

/// A bridge with an impedance added to each of its lines.
pub fn behind(elements: Elements, impedance: Impedance) -> Elements {
    Elements {
        line_resistance: elements.line_resistance + impedance.resistance,
        line_inductance: elements.line_inductance + impedance.inductance,
        ..elements
    }
}

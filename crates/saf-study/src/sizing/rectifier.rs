//! The periodic current of a drive on a given voltage.

use saf_network::lone_bridge::LoneBridge;
use saf_network::rectifier::{Elements, State};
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
    bridge: LoneBridge,
    state: Option<State>,
}

impl Rectifier {
    pub fn new(elements: Elements) -> Self {
        Self {
            elements,
            bridge: LoneBridge::new(None),
            state: None,
        }
    }

    /// With as many orders as the voltage.
    pub fn current(&mut self, voltage: &Series, frequency: f64) -> Series {
        let (highest, voltage) = (voltage.highest_order(), voltage.samples());
        let step = (frequency * POINTS as f64).recip();
        let mut state = self.state.unwrap_or_else(|| {
            // A capacitor that starts too high would not conduct, and so seem settled.
            let spans = voltage.iter().copied().map(extremes).map(|(a, b)| b - a);
            State {
                dc_voltage: 0.95 * spans.fold(0.0, f64::max),
                ..State::default()
            }
        });
        let currents = settle(|currents| {
            for (point, sample) in currents.iter_mut().enumerate() {
                let before = voltage[(point + POINTS - 1) % POINTS];
                state =
                    (self.bridge).advance(&self.elements, &state, [before, voltage[point]], step);
                *sample = state.line_currents;
            }
        });
        self.state = Some(state);
        Series::of_samples(&currents, highest)
    }
}

/// Lets `run_period` write a period's currents until they repeat.
pub fn settle(mut run_period: impl FnMut(&mut [Phases])) -> Vec<Phases> {
    let mut currents = vec![[0.0; 3]; POINTS];
    for _ in 0..MOST_PERIODS {
        let before = currents.clone();
        run_period(&mut currents);
        let (new, old) = (currents.as_flattened(), before.as_flattened());
        let change: f64 = new
            .iter()
            .zip(old)
            .map(|(new, old)| (new - old).powi(2))
            .sum();
        if change <= SETTLED.powi(2) * new.iter().map(|it| it * it).sum::<f64>() {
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

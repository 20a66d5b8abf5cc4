//! Harmonic subgroups, measured as IEC 61000-4-7 prescribes.

use std::ops::RangeInclusive;

use saf_signal::space_vector::{Complex, Phases};

use super::timebase::{Span, Timebase};

/// Fifteen windows make the standard's very short time of 3 s.
pub const MOST_WINDOWS: usize = 15;
const CHANNELS: usize = 9;

#[derive(Clone, Copy)]
pub enum Signal {
    LoadCurrent,
    MainsCurrent,
    Voltage,
}

/// About 200 ms: 10 periods at 50 Hz, 12 at 60 Hz.
fn periods_per_window(timebase: &Timebase) -> f64 {
    if timebase.frequency(0.0) < 55.0 {
        10.0
    } else {
        12.0
    }
}

/// How many windows fit between the point `from` and the end of the run.
pub fn windows_from(timebase: &Timebase, from: u64) -> usize {
    let periods = timebase.turns(timebase.last as f64) - timebase.turns(from as f64);
    MOST_WINDOWS.min((periods / periods_per_window(timebase) + 1e-9) as usize)
}

/// A rectangular window whose edges may lie between points.
struct Window {
    edges: [f64; 2],
    /// For each order from 1, the bin below, its own and the bin above.
    bins: Vec<[[Complex; CHANNELS]; 3]>,
}

impl Window {
    fn span(&self) -> Span {
        let [first, last] = self.edges.map(|edge| edge.round() as u64);
        Span { first, last }
    }
}

pub struct Meter {
    pub periods: f64,
    windows: Vec<Window>,
}

impl Meter {
    /// For so many windows, back to back, that end with the run. `None` for none.
    pub fn new(timebase: &Timebase, count: usize) -> Option<Self> {
        let periods = periods_per_window(timebase);
        let end = timebase.turns(timebase.last as f64);
        let edge = |back: usize| timebase.point_at(end - periods * back as f64).max(0.0);
        let highest = timebase.resolved_order(timebase.steady());
        let windows = (0..count).map(|back| Window {
            edges: [edge(back + 1), edge(back)],
            bins: vec![Default::default(); highest],
        });
        (count > 0).then(|| Self {
            periods,
            windows: windows.collect(),
        })
    }

    pub fn window_count(&self) -> usize {
        self.windows.len()
    }

    /// The points that it uses.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.windows.iter().map(Window::span)
    }

    /// Adds the points from `first` on. `signals` gives a sample's, in the order of [`Signal`].
    pub fn add<S>(
        &mut self,
        timebase: &Timebase,
        first: u64,
        samples: &[S],
        signals: impl Fn(&S) -> [Phases; 3],
    ) {
        for window in &mut self.windows {
            let (first, samples) = window.span().clip(first, samples);
            let Window {
                edges: [from, to],
                bins,
            } = window;
            if samples.is_empty() {
                continue;
            }
            // A point stands for half a step either side of it, as far as that is in the window.
            let weighted = samples.iter().zip(first..).map(|(sample, point)| {
                let share = to.min(point as f64 + 0.5) - from.max(point as f64 - 0.5);
                let signals = signals(sample);
                std::array::from_fn(|k| signals[k / 3][k % 3] * share / (*to - *from))
            });
            let rows: Vec<[f64; CHANNELS]> = weighted.collect();
            let ramp = timebase.phase_ramp(first, rows.len(), timebase.turns(*from));
            for (subgroup, order) in bins.iter_mut().zip(1_u32..) {
                for (bin, offset) in subgroup.iter_mut().zip([-1.0, 0.0, 1.0]) {
                    let parts = ramp.project(&rows, f64::from(order) + offset / self.periods);
                    bin.iter_mut()
                        .zip(parts)
                        .for_each(|(sum, part)| *sum += part);
                }
            }
        }
    }

    /// The rms of these orders' subgroups over all windows. NaN if the step does not resolve one.
    pub fn rms(&self, signal: Signal, orders: RangeInclusive<usize>) -> Phases {
        [0, 1, 2].map(|phase| {
            let channel = 3 * signal as usize + phase;
            let square = |window: &Window, order: usize| match window.bins.get(order - 1) {
                Some(bins) => bins.iter().map(|bin| 2.0 * bin[channel].norm_sqr()).sum(),
                None => f64::NAN,
            };
            let of_window = |window| orders.clone().map(move |order| square(window, order));
            let sum: f64 = self.windows.iter().flat_map(of_window).sum();
            (sum / self.windows.len() as f64).sqrt()
        })
    }
}

//! The voltages and currents of a network's buses and branches.

use std::array::from_fn;
use std::ops::Range;
use std::slice::ChunksExact;

use saf_measure::harmonic_fit::{GROUP, HarmonicFit, PhaseRamp};
use saf_measure::spectrum::Spectrum;
use saf_signal::space_vector::{Complex, Phases};

/// Over a block of points: each bus's voltage and current, and then each branch's current. A site that
/// is no network has none.
#[derive(Default)]
pub struct Signals {
    /// The phases of all, side by side. The last group is filled up with zeros.
    groups: Vec<Vec<[f64; GROUP]>>,
    count: usize,
}

impl Signals {
    /// `columns` says where each phase of each signal lies in a row.
    pub fn gather(&mut self, rows: ChunksExact<f64>, columns: &[usize]) {
        self.count = columns.len() / 3;
        (self.groups).resize(columns.len().div_ceil(GROUP), Vec::new());
        for (group, columns) in self.groups.iter_mut().zip(columns.chunks(GROUP)) {
            let channels = |row: &[f64]| from_fn(|k| columns.get(k).map_or(0.0, |&it| row[it]));
            group.clear();
            group.extend(rows.clone().map(channels));
        }
    }

    /// The current that feeds a bus, and its voltage.
    pub fn at(&self, bus: usize, index: usize) -> Option<[Phases; 2]> {
        let channel = |number: usize| self.groups[number / GROUP][index][number % GROUP];
        let phases = |signal: usize| from_fn(|k| channel(3 * signal + k));
        (2 * bus + 1 < self.count).then(|| [2 * bus + 1, 2 * bus].map(phases))
    }
}

/// One signal over a window.
#[derive(Clone)]
pub struct Measured {
    pub spectrum: Spectrum,
    pub rms: Phases,
    /// The rms of all that is not the fundamental, at any frequency.
    pub distortion: Phases,
}

pub(super) struct SignalsMeter {
    fit: HarmonicFit,
    squares: Vec<[f64; GROUP]>,
}

impl SignalsMeter {
    /// For these `signals`; `None` if there are none.
    pub fn new(highest_order: usize, signals: &Signals) -> Option<Self> {
        (signals.count > 0).then(|| Self {
            fit: HarmonicFit::new(highest_order, 3 * signals.count),
            squares: vec![[0.0; GROUP]; signals.groups.len()],
        })
    }

    /// `points` are those of the block that `ramp` covers.
    pub fn add(&mut self, ramp: PhaseRamp, signals: &Signals, points: Range<usize>) {
        let groups = Vec::from_iter(signals.groups.iter().map(|it| &it[points.clone()]));
        self.fit.add_groups(ramp, &groups);
        for (squares, rows) in self.squares.iter_mut().zip(groups) {
            for row in rows {
                *squares = from_fn(|k| squares[k] + row[k].powi(2));
            }
        }
    }

    pub fn finish(&self) -> Option<Vec<Measured>> {
        let (channels, squares) = (self.fit.solve()?, self.squares.as_flattened());
        let signal = |first| Measured::of(&self.fit, &channels, first, squares, [0.0; 3]);
        Some((0..channels.len()).step_by(3).map(signal).collect())
    }
}

impl Measured {
    /// From three of a fit's `channels`, from `first` on, and each channel's sum of `squares`.
    /// `within_steps` are the sums for what the samples leave out.
    pub(super) fn of(
        fit: &HarmonicFit,
        channels: &[Vec<Complex>],
        first: usize,
        squares: &[f64],
        within_steps: Phases,
    ) -> Self {
        let count = fit.total_weight();
        let rms = |sum: f64| (sum.max(0.0) / count).sqrt();
        // From what the fit leaves: a plain mean square would count a broken period's fundamental.
        let distortion = |phase: usize| {
            let (channel, orders) = (first + phase, &channels[first + phase]);
            let left = squares[channel] - fit.inner_product(channel, orders);
            let harmonics: f64 = orders[2..].iter().map(|it| 0.5 * it.norm_sqr()).sum();
            rms(left + within_steps[phase] + count * (orders[0].norm_sqr() + harmonics))
        };
        let phases = |order| from_fn(|phase| channels[first + phase][order]);
        Self {
            spectrum: Spectrum {
                orders: (0..channels[first].len()).map(phases).collect(),
            },
            rms: from_fn(|phase| rms(squares[first + phase])),
            distortion: from_fn(distortion),
        }
    }
}

//! The voltages and currents of a network's buses and branches.

use std::array::from_fn;
use std::slice::ChunksExact;

use saf_measure::harmonic_fit::{HarmonicFit, PhaseRamp};
use saf_measure::spectrum::Spectrum;
use saf_signal::space_vector::{Complex, Phases};

/// Over a block of points: each bus's voltage and current, and then each branch's current. A site that
/// is no network has none.
#[derive(Default)]
pub struct Signals(pub(super) Vec<Vec<Phases>>);

impl Signals {
    /// `columns` says where each phase of each signal lies in a row.
    pub fn gather(&mut self, rows: ChunksExact<f64>, columns: &[usize]) {
        self.0.resize(columns.len() / 3, Vec::new());
        for (signal, columns) in self.0.iter_mut().zip(columns.chunks_exact(3)) {
            signal.clear();
            signal.extend(rows.clone().map(|row| from_fn(|k| row[columns[k]])));
        }
    }

    /// The current that feeds a bus, and its voltage.
    pub fn at(&self, bus: usize, index: usize) -> Option<[Phases; 2]> {
        Some([self.0.get(2 * bus + 1)?[index], self.0[2 * bus][index]])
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

pub(super) struct SignalMeter {
    fit: HarmonicFit,
    squares: Phases,
}

impl SignalMeter {
    pub fn new(highest_order: usize) -> Self {
        Self {
            fit: HarmonicFit::new(highest_order, 3),
            squares: [0.0; 3],
        }
    }

    pub fn add(&mut self, ramp: PhaseRamp, samples: &[Phases]) {
        self.fit.add_block(ramp, samples);
        for sample in samples {
            self.squares = from_fn(|k| self.squares[k] + sample[k].powi(2));
        }
    }

    pub fn finish(&self) -> Option<Measured> {
        let channels = self.fit.solve()?;
        Some(Measured::of(
            &self.fit,
            &channels,
            0,
            &self.squares,
            [0.0; 3],
        ))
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

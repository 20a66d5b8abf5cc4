//! Harmonics of a stream of samples, in constant memory.

use std::array::from_fn;

use saf_measure::harmonic_fit::HarmonicFit;
use saf_measure::spectrum::{NOTHING, Spectrum};
use saf_measure::{Span, Timebase};
use saf_network::site::{MOST_BANKS, Member};
use serde::Serialize;

use super::sample::Sample;
use crate::scenario::site::Site;

/// Where phase a of each signal stands among the channels.
const LOAD: usize = 0;
const MAINS: usize = 3;
const VOLTAGE: usize = 6;
const CHANNELS: usize = 9;

type Row = [f64; CHANNELS];

fn row(sample: &Sample) -> Row {
    let signals = sample.measured();
    from_fn(|channel| signals[channel / 3][channel % 3])
}

/// Fits orders 0 to 50 of the mains angle to the whole periods of a span.
pub struct SpectrumMeter {
    span: Span,
    fit: HarmonicFit,
    rows: Vec<Row>,
    squares: Squares,
}

/// Sums of squares over the samples.
#[derive(Default)]
struct Squares {
    channels: Row,
    filter: [f64; 3],
    neutral: f64,
    voltage_ripple: [f64; 3],
    banks: [f64; MOST_BANKS],
}

/// Currents are in A rms.
#[derive(Clone, Serialize)]
pub struct BankLoading {
    pub name: String,
    pub current_rms: f64,
    /// What it draws at the nominal voltage and frequency.
    pub rated_current: f64,
    pub percent: f64,
}

#[derive(Clone)]
pub struct Spectra {
    /// The load current.
    pub load: Spectrum,
    /// The mains current.
    pub mains: Spectrum,
    /// At the point of common coupling.
    pub voltage: Spectrum,
    pub load_rms: [f64; 3],
    /// The rms of the filter current that the fit leaves.
    pub filter_residual: [f64; 3],
    pub filter_rms: [f64; 3],
    pub neutral_rms: f64,
    /// The rms of all that is not the fundamental, at any frequency.
    pub mains_distortion: [f64; 3],
    pub voltage_distortion: [f64; 3],
    pub banks: Vec<BankLoading>,
}

impl Squares {
    fn add(&mut self, sample: &Sample, row: &Row) {
        let add = |sums: &mut [f64], values: &[f64]| {
            (sums.iter_mut().zip(values)).for_each(|(sum, value)| *sum += value * value);
        };
        add(&mut self.channels, row);
        add(&mut self.filter, &sample.i_filter);
        add(&mut self.voltage_ripple, &sample.v_pcc_ripple);
        add(&mut self.banks, &sample.bank_currents);
        self.neutral += row[MAINS..MAINS + 3].iter().sum::<f64>().powi(2);
    }
}

impl SpectrumMeter {
    /// `None` if the span holds no whole period, or the step resolves not even the fundamental.
    pub fn new(timebase: &Timebase, span: Span) -> Option<Self> {
        let span = timebase.whole_periods(span)?;
        let highest = timebase.resolved_order(span);
        (highest >= 1).then(|| Self {
            span,
            fit: HarmonicFit::new(highest, CHANNELS),
            rows: Vec::new(),
            squares: Squares::default(),
        })
    }

    pub fn add(&mut self, timebase: &Timebase, first: u64, samples: &[Sample]) {
        let (first, samples) = self.span.clip(first, samples);
        if samples.is_empty() {
            return;
        }
        self.rows.clear();
        self.rows.extend(samples.iter().map(row));
        for (sample, row) in samples.iter().zip(&self.rows) {
            self.squares.add(sample, row);
        }
        let origin = timebase.turns(first as f64).floor();
        let ramp = timebase.phase_ramp(first, samples.len(), origin);
        self.fit.add_block(ramp, &self.rows);
    }

    /// `site` names the banks and rates them.
    pub fn finish(&self, site: Option<&Site>) -> Option<Spectra> {
        let channels = self.fit.solve()?;
        let (count, squares) = (self.fit.total_weight(), &self.squares);
        let rms = |sum: f64| (sum.max(0.0) / count).sqrt();
        // From what the fit leaves: a plain mean square would count a broken period's fundamental.
        let distortion = |channel: usize, within_steps: f64| {
            let orders = &channels[channel];
            let left = squares.channels[channel] - self.fit.inner_product(channel, orders);
            let harmonics: f64 = orders[2..].iter().map(|it| 0.5 * it.norm_sqr()).sum();
            rms(left + within_steps + count * (orders[0].norm_sqr() + harmonics))
        };
        let loading = |site: &Site, ((bank, impedance), sum): ((&Member, _), f64)| {
            let rated_current = site.nominal_current(&impedance);
            BankLoading {
                name: bank.name.clone(),
                current_rms: rms(sum),
                rated_current,
                percent: 100.0 * rms(sum) / rated_current,
            }
        };
        let banks = site.iter().flat_map(|site| {
            let banks = site.layout.banks().zip(squares.banks);
            banks.map(|bank| loading(site, bank))
        });
        let filter_residual = from_fn(|phase| {
            let (mains, load) = (MAINS + phase, LOAD + phase);
            let orders = channels[mains].iter().zip(&channels[load]);
            let filter: Vec<_> = orders.map(|(mains, load)| mains - load).collect();
            let explained =
                self.fit.inner_product(mains, &filter) - self.fit.inner_product(load, &filter);
            rms(squares.filter[phase] - explained)
        });
        let [load, mains, voltage] = [LOAD, MAINS, VOLTAGE].map(|first| {
            let phases = |order| from_fn(|phase| channels[first + phase][order]);
            Spectrum {
                orders: (0..channels[first].len()).map(phases).collect(),
            }
        });
        Some(Spectra {
            load,
            mains,
            voltage,
            load_rms: from_fn(|phase| rms(squares.channels[LOAD + phase])),
            filter_residual,
            filter_rms: squares.filter.map(rms),
            neutral_rms: rms(squares.neutral),
            mains_distortion: from_fn(|phase| distortion(MAINS + phase, 0.0)),
            voltage_distortion: from_fn(|k| distortion(VOLTAGE + k, squares.voltage_ripple[k])),
            banks: banks.collect(),
        })
    }
}

impl Spectra {
    /// Whether the phases follow as a-c-b. The load tells if there is no voltage.
    pub fn is_reversed(&self) -> bool {
        match self.voltage.rms_from(1).iter().any(|&rms| rms > NOTHING) {
            true => self.voltage.is_reversed(),
            false => self.load.is_reversed(),
        }
    }
}

#[cfg(test)]
mod tests {
    use saf_signal::space_vector::Complex;

    use super::*;
    use crate::scenario::metering::sample::feed;

    const TONES: [(usize, f64, f64); 4] = [
        (0, 0.5, 0.0),
        (1, 17.0, 0.3),
        (7, 1e-3, -2.0),
        (50, 2.0, 1.0),
    ];

    fn worst_error(timebase: &Timebase, span: Span) -> f64 {
        let mut fit = SpectrumMeter::new(timebase, span).unwrap();
        let tone = |angle: f64, (order, size, phase): (usize, f64, f64)| {
            size * (order as f64 * angle + phase).cos()
        };
        let load = |angle| TONES.iter().map(|&each| tone(angle, each)).sum();
        feed(
            timebase,
            |angle| (load(angle), 0.0),
            |first, block| fit.add(timebase, first, block),
        );
        let mut errors = fit.finish(None).unwrap().load.orders;
        for (order, size, phase) in TONES {
            errors[order][0] -= Complex::from_polar(size, phase);
        }
        errors
            .iter()
            .map(|phasors| phasors[0].norm())
            .fold(0.0, f64::max)
    }

    #[test]
    fn one_period_that_is_no_whole_number_of_steps_is_exact() {
        for (step, frequency) in [(1e-5, 47.5), (5e-5, 59.96), (1.0 / 7000.0, 52.0)] {
            let timebase = Timebase::new(0.1, step, frequency, 0.0);
            let last = timebase.periods_after(100, 1.0).unwrap();
            assert!(worst_error(&timebase, Span { first: 100, last }) < 1e-9);
        }
    }

    #[test]
    fn a_frequency_ramp_does_not_smear_the_orders() {
        let timebase = Timebase::new(0.3, 1e-5, 50.0, 2.0);
        assert!(worst_error(&timebase, timebase.steady()) < 1e-4);
    }

    #[test]
    fn an_oscillation_between_the_orders_is_the_residual() {
        let timebase = Timebase::new(0.2, 1e-5, 50.0, 0.0);
        let mut fit = SpectrumMeter::new(&timebase, timebase.steady()).unwrap();
        let filter = |angle: f64| 5.0 * (5.0 * angle).cos() + 2_f64.sqrt() * (8.5 * angle).cos();
        feed(
            &timebase,
            |angle| (1.0, filter(angle)),
            |first, block| fit.add(&timebase, first, block),
        );
        assert!((fit.finish(None).unwrap().filter_residual[0] - 1.0).abs() < 1e-6);
    }
}

//! Harmonics of a stream of samples, in constant memory.

use std::array::from_fn;

use saf_measure::harmonic_fit::HarmonicFit;
use saf_measure::spectrum::NOTHING;
use saf_measure::{Span, Timebase};
use saf_network::site::{Branch, Busbar, Layout, MOST_BANKS};

use super::loading::{BankLoading, BranchLoading};
use super::network::{Measured, Signals, SignalsMeter};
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
    highest_order: usize,
    of_network: Option<SignalsMeter>,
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

/// A bus, and the current that feeds it.
#[derive(Clone)]
pub struct Point {
    pub bus: Busbar,
    pub is_live: bool,
    pub current: Measured,
    pub voltage: Measured,
    pub neutral_rms: f64,
}

#[derive(Clone)]
pub struct Spectra {
    /// At the filter's bus.
    pub load: Measured,
    /// The rms of the filter current that the fit leaves.
    pub filter_residual: [f64; 3],
    pub filter_rms: [f64; 3],
    pub points: Vec<Point>,
    /// Among them: the filter's, that of the mains or the generator, and the coupling point.
    places: [usize; 3],
    pub banks: Vec<BankLoading>,
    pub branches: Vec<BranchLoading>,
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
            highest_order: highest,
            of_network: None,
        })
    }

    pub fn add(
        &mut self,
        timebase: &Timebase,
        block_start: u64,
        samples: &[Sample],
        network: &Signals,
    ) {
        let (first, samples) = self.span.clip(block_start, samples);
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
        if self.of_network.is_none() {
            self.of_network = SignalsMeter::new(self.highest_order, network);
        }
        if let Some(meter) = &mut self.of_network {
            let skipped = (first - block_start) as usize;
            meter.add(ramp, network, skipped..skipped + samples.len());
        }
    }

    /// `layout` is the site's at the end of the span.
    pub fn finish(&self, site: Option<(&Site, &Layout)>) -> Option<Spectra> {
        let (channels, squares) = (self.fit.solve()?, &self.squares);
        let rms = |sum: f64| (sum.max(0.0) / self.fit.total_weight()).sqrt();
        let measured = |first, within_steps| {
            Measured::of(&self.fit, &channels, first, &squares.channels, within_steps)
        };
        let filter_residual = from_fn(|phase| {
            let (mains, load) = (MAINS + phase, LOAD + phase);
            let orders = channels[mains].iter().zip(&channels[load]);
            let filter: Vec<_> = orders.map(|(mains, load)| mains - load).collect();
            let explained =
                self.fit.inner_product(mains, &filter) - self.fit.inner_product(load, &filter);
            rms(squares.filter[phase] - explained)
        });
        let mut spectra = Spectra {
            load: measured(LOAD, [0.0; 3]),
            filter_residual,
            filter_rms: squares.filter.map(rms),
            points: vec![Point {
                bus: Busbar::default(),
                is_live: true,
                current: measured(MAINS, [0.0; 3]),
                voltage: measured(VOLTAGE, squares.voltage_ripple),
                neutral_rms: rms(squares.neutral),
            }],
            places: [0; 3],
            banks: Vec::new(),
            branches: Vec::new(),
        };
        if let Some((site, layout)) = site {
            let signals = match &self.of_network {
                Some(meter) => meter.finish()?,
                None => Vec::new(),
            };
            spectra.place(site, layout, &signals);
            let banks = layout
                .banks()
                .zip(squares.banks)
                .filter_map(|((bank, _), sum)| {
                    let (bus, star) = (bank.element.bus, bank.element.star()?);
                    let voltage = &spectra.points.get(bus)?.voltage.spectrum;
                    Some(BankLoading::new(
                        bank,
                        star,
                        rms(sum),
                        voltage,
                        site.nominal_at(bus),
                    ))
                });
            spectra.banks = banks.collect();
        }
        Some(spectra)
    }
}

impl Spectra {
    /// Puts the filter's point among a network's `signals`, and rates the branches.
    fn place(&mut self, site: &Site, layout: &Layout, signals: &[Measured]) {
        let (of_buses, of_branches) = signals.split_at(signals.len().min(2 * layout.bus_count()));
        if !signals.is_empty() {
            let points = of_buses.chunks_exact(2).map(|pair| Point {
                voltage: pair[0].clone(),
                current: pair[1].clone(),
                neutral_rms: pair[1].spectrum.rms_of_sum(),
                ..self.points[0].clone()
            });
            let mut points = Vec::from_iter(points);
            points[layout.filter_bus] = self.points.remove(0);
            self.points = points;
            self.places = [layout.filter_bus, layout.supply_bus(), layout.judged_bus()];
        }
        let live = layout.supply().live;
        for (bus, (point, busbar)) in self.points.iter_mut().zip(&layout.buses).enumerate() {
            (point.bus, point.is_live) = (busbar.clone(), live.has(bus));
        }
        let loading = |(it, current): (&Branch, _)| {
            BranchLoading::new(
                &it.name,
                it.table,
                &it.nameplate,
                current,
                site.nominal_at(it.link.buses[1]),
            )
        };
        self.branches = layout
            .branches
            .iter()
            .zip(of_branches)
            .map(loading)
            .collect();
        if site.transformer.get("rating").is_some() && !layout.are_mains_open {
            let (table, current) = ("transformer", &self.points[0].current);
            (self.branches).push(BranchLoading::new(
                table,
                table,
                &site.transformer,
                current,
                site.nominal,
            ));
        }
    }

    /// The filter's bus.
    pub fn local(&self) -> &Point {
        &self.points[self.places[0]]
    }

    /// That of the mains, or of the generator that stands in for them.
    pub fn supply(&self) -> &Point {
        &self.points[self.places[1]]
    }

    pub fn pcc(&self) -> &Point {
        &self.points[self.places[2]]
    }

    /// The current that feeds the coupling point, less that of a filter there.
    pub fn load_at_pcc(&self) -> &Measured {
        match self.places[0] == self.places[2] {
            true => &self.load,
            false => &self.pcc().current,
        }
    }

    /// Takes every figure at the filter's bus.
    pub fn move_to_filter(&mut self) {
        self.places = [self.places[0]; 3];
    }

    /// Whether the phases follow as a-c-b. The load tells if there is no voltage.
    pub fn is_reversed(&self) -> bool {
        let voltage = &self.local().voltage.spectrum;
        match voltage.rms_from(1).iter().any(|&rms| rms > NOTHING) {
            true => voltage.is_reversed(),
            false => self.load.spectrum.is_reversed(),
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
            |first, block| fit.add(timebase, first, block, &Signals::default()),
        );
        let mut errors = fit.finish(None).unwrap().load.spectrum.orders;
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
            |first, block| fit.add(&timebase, first, block, &Signals::default()),
        );
        assert!((fit.finish(None).unwrap().filter_residual[0] - 1.0).abs() < 1e-6);
    }
}

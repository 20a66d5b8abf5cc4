//! From samples to spectra: a least-squares fit in each window, and the mean over the windows.

use std::f64::consts::TAU;

use saf_measure::harmonic_fit::HarmonicFit;
use saf_measure::rounding::significant;
use saf_measure::spectrum::{HIGHEST_ORDER, Spectrum};
use saf_signal::space_vector::{Complex, dot};
use saf_signal::spectrum_text::Sequence;

use super::analysis::Analysis;
use super::fault::{Fault, OptionFault, Shortness};
use super::frequency::{self, Frequency};
use super::limits::FEWEST_SAMPLES;
use super::notes::{Note, Notes};
use super::options::Options;
use super::periods::{self, Period};
use super::selection::Group;
use super::waveform::Waveform;

/// IEC 61000-4-7 measures over 200 ms: 10 periods at 50 Hz and 12 at 60 Hz.
const WINDOW_SECONDS: f64 = 0.2;

/// `unit` is that of the waveform's times in seconds, if it is known.
pub fn analyze(
    mut waveform: Waveform,
    unit: Option<f64>,
    options: &Options,
    mut notes: Notes,
) -> Result<Analysis, Fault> {
    let samples = waveform.times.len();
    if samples < FEWEST_SAMPLES {
        return Err(Shortness::Samples(samples).into());
    }
    if options.voltages.is_empty() {
        waveform.drop_direct_voltages(&mut notes);
    }
    for (noun, channels) in [
        ("current", waveform.currents()),
        ("voltage", waveform.voltages()),
    ] {
        if channels.len() == 1 {
            notes.warn(format!(
                "The record has one {noun}. The other phases are taken to carry the same \
                 waveform, a third of a period apart."
            ));
        }
    }
    let even = waveform.even_out_times();
    let repeats = waveform
        .times
        .windows(2)
        .filter(|pair| pair[0] == pair[1])
        .count();
    if 2 * repeats > samples {
        return Err(OptionFault::CoarseTimes.into());
    }
    let mains = frequency::find(&mut waveform, unit, options, &mut notes)?;
    let nominal = mains.hertz;
    let is_usual = [50.0, 60.0]
        .iter()
        .any(|usual| (nominal / usual - 1.0).abs() < 0.06);
    if !is_usual && options.frequency.is_none() {
        notes.warn(Note::UnusualFrequency(nominal));
    }
    notes.choose(format!(
        "Samples: {samples} over {} s, {} {} Hz",
        significant(waveform.duration(), 4),
        if even {
            "at"
        } else {
            "unevenly spaced, on average"
        },
        significant(samples as f64 / waveform.duration(), 6)
    ));
    let periods = periods::choose(&waveform, nominal, options, &mut notes)?;
    frequency::confirm(&waveform, periods[0].times.start, nominal)?;
    let orders = periods
        .iter()
        .map(|period| period.orders)
        .min()
        .unwrap_or(1);
    if orders < HIGHEST_ORDER {
        notes.warn(format!(
            "The samples resolve orders up to {orders} only, and THD counts no others."
        ));
    }

    let count = (periods.len() / (WINDOW_SECONDS * nominal).round().max(2.0) as usize).max(1);
    let mut aggregate = Aggregate::default();
    for window in 0..count {
        let periods =
            &periods[window * periods.len() / count..(window + 1) * periods.len() / count];
        aggregate.add(&waveform, periods, mains, orders)?;
    }
    notes.choose(format!(
        "Analysed: {} {} from {} s{}",
        periods.len(),
        if periods.len() == 1 {
            "period"
        } else {
            "periods"
        },
        significant(periods[0].times.start, 4),
        if count > 1 {
            format!(", in {count} windows")
        } else {
            String::new()
        }
    ));
    let voltages = waveform.selection.voltages;
    Ok(Analysis {
        from_line_voltages: voltages.is_some_and(|group| group.line_to_line),
        ..aggregate.finish(notes)?
    })
}

/// Sums over the windows.
#[derive(Default)]
struct Aggregate {
    windows: f64,
    frequency: f64,
    reversed: Option<bool>,
    /// The factor on voltages whose names leave their sign open.
    voltage_sign: Option<f64>,
    /// The current's, then the voltage's: the sum of the phasors, and of their squared sizes.
    spectra: Vec<(Spectrum, Vec<[f64; 3]>)>,
    /// The mean squares of the current channels, as sampled and as fitted.
    sampled: f64,
    fitted: f64,
}

impl Aggregate {
    fn add(
        &mut self,
        waveform: &Waveform,
        periods: &[Period],
        mains: Frequency,
        orders: usize,
    ) -> Result<(), Fault> {
        let (first, last) = (&periods[0], &periods[periods.len() - 1]);
        let samples = first.samples.start..last.samples.end;
        let span = waveform.times[samples.start]..waveform.times[samples.end - 1];
        let frequency = match mains.measured {
            true => frequency::refine(waveform, &span, mains.hertz, 1),
            false => mains.hertz,
        };

        let mut fit = HarmonicFit::new(orders, waveform.values.len());
        for index in samples.clone() {
            let angle = TAU * frequency * (waveform.times[index] - span.start);
            let values = waveform.values.iter().map(|channel| channel[index].into());
            fit.add(angle, waveform.weight(index, &samples), values);
        }
        let mut channels = fit.solve().ok_or(Shortness::Uneven)?;
        for (phasors, delay) in channels.iter_mut().zip(&waveform.delays) {
            for (order, phasor) in phasors.iter_mut().enumerate() {
                *phasor *= Complex::cis(-TAU * frequency * order as f64 * delay);
            }
        }
        let (currents, voltages) = channels.split_at(waveform.currents().len());
        self.sampled +=
            periods.iter().map(|p| p.size().powi(2)).sum::<f64>() / periods.len() as f64;
        let mean_square = |x: &Vec<Complex>| {
            (x[0].norm_sqr() + x.iter().map(Complex::norm_sqr).sum::<f64>()) / 2.0
        };
        self.fitted += currents.iter().map(mean_square).sum::<f64>();

        let selection = &waveform.selection;
        let mut groups = vec![(&selection.currents, currents)];
        groups.extend(selection.voltages.as_ref().map(|group| (group, voltages)));
        let reversed = *self.reversed.get_or_insert_with(|| {
            let judge = groups.iter().rfind(|(_, channels)| channels.len() > 1);
            judge
                .is_some_and(|(group, channels)| three_phases(group, channels, false).is_reversed())
        });
        let mut spectra: Vec<_> = groups
            .iter()
            .map(|(group, channels)| three_phases(group, channels, reversed))
            .collect();
        if let (
            [current, voltage],
            [
                _,
                (
                    Group {
                        is_sign_open: true, ..
                    },
                    _,
                ),
            ],
        ) = (&mut spectra[..], &groups[..])
        {
            let power = |phase: usize| dot(voltage.orders[1][phase], current.orders[1][phase]);
            let sign = *self
                .voltage_sign
                .get_or_insert((0..3).map(power).sum::<f64>().signum());
            voltage
                .orders
                .as_flattened_mut()
                .iter_mut()
                .for_each(|phasor| *phasor *= sign);
        }
        let reference = spectra[spectra.len() - 1]
            .in_order(reversed)
            .component(1, Sequence::Positive);
        let origin = match reference.norm() > 1e-3 * spectra[spectra.len() - 1].rms_from(1)[0] {
            true => -reference.arg(),
            false => -TAU * frequency * span.start,
        };
        self.spectra.resize(
            spectra.len(),
            (Spectrum::zero(orders), vec![[0.0; 3]; orders + 1]),
        );
        for (mut spectrum, (sums, squares)) in spectra.into_iter().zip(&mut self.spectra) {
            spectrum.shift(origin);
            let totals = sums
                .orders
                .as_flattened_mut()
                .iter_mut()
                .zip(squares.as_flattened_mut());
            for ((sum, square), phasor) in totals.zip(spectrum.orders.as_flattened()) {
                *sum += phasor;
                *square += phasor.norm_sqr();
            }
        }
        self.frequency += frequency;
        self.windows += 1.0;
        Ok(())
    }

    fn finish(self, mut notes: Notes) -> Result<Analysis, Fault> {
        let stray = (1.0 - self.fitted / self.sampled).max(0.0).sqrt();
        if stray > 0.2 {
            notes.warn(format!(
                "{:.0} % of the rms current is none of the orders found: it is noise, \
                 interharmonics, higher orders or change within the window.",
                100.0 * stray
            ));
        }
        // Sizes are the rms over the windows, as IEC 61000-4-30 aggregates them, so that an
        // order whose phase wanders does not cancel. Phases are those of the mean phasor.
        let mut spectra = self.spectra.into_iter().map(|(mut spectrum, squares)| {
            for (phasor, square) in spectrum
                .orders
                .as_flattened_mut()
                .iter_mut()
                .zip(squares.as_flattened())
            {
                *phasor = Complex::from_polar((square / self.windows).sqrt(), phasor.arg());
            }
            spectrum
        });
        let current = spectra.next().ok_or(OptionFault::ZeroCurrents)?;
        Analysis::new(
            current,
            spectra.next(),
            Some(self.frequency / self.windows),
            self.reversed == Some(true),
            notes,
        )
    }
}

/// Phases a, b and c from one, two or three channels, with voltages to neutral.
fn three_phases(group: &Group, channels: &[Vec<Complex>], reversed: bool) -> Spectrum {
    let lag = if reversed { -TAU / 3.0 } else { TAU / 3.0 };
    let order_of = |order: usize| {
        let [a, b, c] =
            [0, 1, 2].map(
                |phase| match group.phases.iter().position(|&p| p == phase) {
                    Some(channel) => channels[channel][order],
                    None if channels.len() == 2 => -channels[0][order] - channels[1][order],
                    None => {
                        channels[0][order]
                            * Complex::cis(
                                order as f64 * lag * (group.phases[0] as f64 - phase as f64),
                            )
                    }
                },
            );
        match group.line_to_line {
            true => [a - c, b - a, c - b].map(|difference| difference / 3.0),
            false => [a, b, c],
        }
    };
    Spectrum {
        orders: (0..channels[0].len()).map(order_of).collect(),
    }
}

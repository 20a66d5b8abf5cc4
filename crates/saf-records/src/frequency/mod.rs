//! The mains frequency of a waveform: roughly from an FFT, then from the fundamental's phase.

mod fft;

use std::f64::consts::TAU;
use std::ops::Range;

use saf_signal::space_vector::Complex;

use super::fault::{Fault, OptionFault, Shortness};
use super::limits::FEWEST_SAMPLES;
use super::notes::Notes;
use super::options::Options;
use super::units::TimeUnit;
use super::waveform::Waveform;

/// Where 50 Hz and 60 Hz mains are looked for.
const MAINS_BAND: Range<f64> = 42.0..69.0;
/// The shortest record whose frequency can be measured. Two periods may lack a sample or two.
const FEWEST_PERIODS: f64 = 1.95;
const CONFIRMING_PERIODS: f64 = 50.0;

#[derive(Clone, Copy)]
pub struct Frequency {
    pub hertz: f64,
    /// False if it is the one that the user gave.
    pub measured: bool,
}

/// Finds the frequency, and brings the times to seconds. An unknown `unit` of time is the one
/// that makes the fundamental a mains frequency.
pub fn find(
    waveform: &mut Waveform,
    unit: Option<f64>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Frequency, Fault> {
    let duration = unit.map(|unit| unit * waveform.duration());
    let refuse_if_short = |frequency: f64, fewest: f64| match duration {
        Some(duration) if duration * frequency < fewest => Err(Shortness::Seconds(duration)),
        _ => Ok(()),
    };
    let band = options
        .frequency
        .map_or(MAINS_BAND, |given| 0.94 * given..1.06 * given);
    let run = fft::longest_run(&waveform.times);
    let from = waveform.times[run.start];
    let (frequency, seconds, measured) = match (options.frequency, unit) {
        (Some(given), Some(unit)) if refuse_if_short(given, FEWEST_PERIODS).is_err() => {
            refuse_if_short(given, 0.98)?;
            notes.choose("Frequency: as given, because the record is too short to measure it");
            (given, unit, false)
        }
        _ => {
            let units = unit.map_or(TimeUnit::ALL.map(TimeUnit::seconds).to_vec(), |unit| {
                vec![unit]
            });
            match fft::search(waveform, &run, &band, &units) {
                Ok((frequency, seconds)) => (frequency, seconds, true),
                Err(strongest) => {
                    refuse_if_short(band.start, FEWEST_PERIODS)?;
                    if strongest.is_some_and(|cycles| cycles * waveform.duration() < FEWEST_PERIODS)
                    {
                        return Err(Shortness::Cycles.into());
                    }
                    let seconds = unit.unwrap_or(1.0);
                    let strongest = strongest.map(|frequency| frequency / seconds);
                    (
                        without_fundamental(waveform, strongest, &band, options, notes)?,
                        seconds,
                        false,
                    )
                }
            }
        }
    };
    if let Some(found) = TimeUnit::ALL
        .iter()
        .find(|u| unit.is_none() && u.seconds() == seconds)
    {
        notes.choose(format!(
            "Unit of time: {}, which gives a mains frequency",
            found.symbol()
        ));
    }
    waveform.times.iter_mut().for_each(|time| *time *= seconds);
    if !measured {
        return Ok(Frequency {
            hertz: frequency,
            measured,
        });
    }
    let span = from * seconds..waveform.times[run.end - 1];
    // Over many periods the FFT is good enough to count them, and each window is refined later.
    let many = (span.end - span.start) * frequency > 100.0;
    let frequency = if many {
        frequency
    } else {
        refine(waveform, &span, frequency, 100)
    };
    if waveform.duration() * frequency < FEWEST_PERIODS {
        return Err(Shortness::Seconds(waveform.duration()).into());
    }
    Ok(Frequency {
        hertz: frequency,
        measured,
    })
}

/// Refuses currents near `time` that are mostly something else than orders of `frequency`.
///
/// A fit would not show it: over one period, the orders explain any signal.
pub fn confirm(waveform: &Waveform, time: f64, frequency: f64) -> Result<(), OptionFault> {
    let length = waveform.duration().min(CONFIRMING_PERIODS / frequency);
    let start = time.min(waveform.duration() - length);
    // A pause in the samples would pass for a slow component.
    let near = waveform.index_at(start)..waveform.index_at(start + length);
    if near.len() < FEWEST_SAMPLES {
        return Ok(());
    }
    let times = &waveform.times[near];
    let run = fft::longest_run(times);
    let span = times[run.start]..times[run.end - 1];
    let is_long = (span.end - span.start) * frequency >= FEWEST_PERIODS;
    match is_long
        .then(|| fft::foreign_component(waveform, &span, frequency))
        .flatten()
    {
        None => Ok(()),
        Some(strongest) => Err(OptionFault::ForeignCurrents {
            strongest,
            found: frequency,
            has_voltages: !waveform.voltages().is_empty(),
        }),
    }
}

/// The given frequency, if the strongest component is a harmonic of it.
fn without_fundamental(
    waveform: &Waveform,
    strongest: Option<f64>,
    band: &Range<f64>,
    options: &Options,
    notes: &mut Notes,
) -> Result<f64, Fault> {
    if let (Some(given), Some(strongest)) = (options.frequency, strongest) {
        let order = (strongest / given).round();
        if (2.0..=50.0).contains(&order) && (strongest / given - order).abs() < 0.1 {
            notes.choose("Frequency: as given, because the record has no fundamental to measure");
            return Ok(given);
        }
    }
    let (kind, band) = (waveform.references().0, band.clone());
    Err(match strongest {
        None => OptionFault::NotPeriodic(kind).into(),
        Some(strongest) => OptionFault::NoFundamental {
            kind,
            band,
            strongest,
        }
        .into(),
    })
}

/// Corrects `frequency` by how the fundamental's phase advances over `span`.
///
/// The advance is the median over at most `steps` steps, so a phase jump does not count.
pub fn refine(waveform: &Waveform, span: &Range<f64>, guess: f64, steps: usize) -> f64 {
    let mut frequency = guess;
    for _ in 0..20 {
        let room = span.end - span.start - 1.0 / frequency;
        if room * frequency < 0.5 {
            break;
        }
        let steps = steps.min((room * frequency).round() as usize).max(1);
        let step = room / steps as f64;
        let phasors: Vec<_> = (0..=steps)
            .map(|k| fundamentals(waveform, span.start + step * k as f64, frequency))
            .collect();
        let advance = |pair: &[Vec<Complex>]| {
            let turns = pair[0]
                .iter()
                .zip(&pair[1])
                .map(|(earlier, later)| later * earlier.conj());
            turns.sum::<Complex>().arg()
        };
        let mut advances: Vec<_> = phasors.windows(2).map(advance).collect();
        advances.sort_unstable_by(f64::total_cmp);
        let correction = (advances[(steps - 1) / 2] + advances[steps / 2]) / (2.0 * TAU * step);
        frequency = (frequency + correction).clamp(0.85 * guess, 1.15 * guess);
        if correction.abs() < 1e-8 * frequency {
            break;
        }
    }
    frequency
}

/// Each reference channel's Fourier integral over one period, by the trapezoidal rule.
fn fundamentals(waveform: &Waveform, from: f64, frequency: f64) -> Vec<Complex> {
    let to = from + 1.0 / frequency;
    let (_, channels) = waveform.references();
    let inner = waveform.index_at(from)..waveform.index_at(to);
    let time_at = |index: usize| {
        if inner.contains(&index) {
            waveform.times[index]
        } else {
            to
        }
    };
    let mut sums = vec![Complex::ZERO; channels.len()];
    let mut add = |time: f64, width: f64, value: &dyn Fn(&[f32]) -> f64| {
        let turn = Complex::from_polar(width, -TAU * frequency * time);
        sums.iter_mut()
            .zip(channels)
            .for_each(|(sum, channel)| *sum += turn * value(channel));
    };
    add(from, time_at(inner.start) - from, &|channel| {
        waveform.value_at(channel, from)
    });
    let mut before = from;
    for index in inner.clone() {
        let time = waveform.times[index];
        add(time, time_at(index + 1) - before, &|channel| {
            channel[index].into()
        });
        before = time;
    }
    add(to, to - before, &|channel| waveform.value_at(channel, to));
    sums
}

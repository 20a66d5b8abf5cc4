//! A first estimate of the fundamental, from the peaks of an FFT.

use std::f64::consts::PI;
use std::ops::Range;

use saf_measure::fft;
use saf_measure::spectrum::HIGHEST_ORDER;
use saf_signal::space_vector::Complex;

use crate::waveform::Waveform;

const FFT_POINTS: usize = 1 << 17;

/// The most samples that follow each other without a long pause.
pub fn longest_run(times: &[f64]) -> Range<usize> {
    let some_steps = times.windows(2).step_by(times.len() / 10_000 + 1);
    let mut steps: Vec<_> = some_steps.map(|pair| pair[1] - pair[0]).collect();
    steps.sort_unstable_by(f64::total_cmp);
    let pause = 100.0 * steps[steps.len() * 9 / 10];
    let (mut longest, mut start) = (0..0, 0);
    for run in times.chunk_by(|earlier, later| later - earlier <= pause) {
        if run.len() > longest.len() {
            longest = start..start + run.len();
        }
        start += run.len();
    }
    longest
}

/// A fundamental within `band` and the unit of time that puts it there, or else the strongest
/// component in cycles per unit of the file.
pub fn search(
    waveform: &Waveform,
    run: &Range<usize>,
    band: &Range<f64>,
    units: &[f64],
) -> Result<(f64, f64), Option<f64>> {
    let (from, to) = (waveform.times[run.start], waveform.times[run.end - 1]);
    let points = run.len().min(FFT_POINTS);
    let whole = (to - from) / (points - 1).max(1) as f64;
    // Start at the record's own step, and look further while too few periods are in view.
    let mut step = (to - from) / (run.len() - 1).max(1) as f64;
    let mut strongest = None;
    while step > 0.0 {
        let power = power_spectrum(waveform, waveform.references().1, from, step, points);
        let bin = 1.0 / (2.0 * power.len() as f64 * step);
        let peak_within = |bins: Range<f64>| {
            let bins = (bins.start.ceil() as usize).max(1)
                ..(bins.end.ceil() as usize).min(power.len() - 1);
            let peaks = bins.filter(|&k| power[k] >= power[k - 1] && power[k] > power[k + 1]);
            peaks.max_by(|&a, &b| power[a].total_cmp(&power[b]))
        };
        let mut sorted = power.clone();
        let noise = *sorted
            .select_nth_unstable_by(power.len() / 2, f64::total_cmp)
            .1;
        let top = peak_within(0.0..f64::MAX).filter(|&top| power[top] > 100.0 * noise);
        strongest = strongest.or(top.map(|top| top as f64 * bin));
        let found = units.iter().find_map(|&unit| {
            let peak = peak_within(band.start * unit / bin..band.end * unit / bin)?;
            (power[peak] > 0.01 * power[top?]).then_some((peak as f64 * bin, unit))
        });
        let sees_all = step >= whole;
        match found {
            Some((cycles, unit)) if sees_all || cycles * step * points as f64 >= 8.0 => {
                return Ok((cycles / unit, unit));
            }
            // Longer steps would only alias what is already in plain view.
            _ if sees_all
                || top.is_some_and(|top| top as f64 * bin * step * points as f64 > 64.0) =>
            {
                break;
            }
            _ => step = whole.min(4.0 * step),
        }
    }
    Err(strongest)
}

/// The frequency of the currents' strongest component within `span`, if that is none of the orders
/// of `fundamental` and has twice the power of each.
pub fn foreign_component(waveform: &Waveform, span: &Range<f64>, fundamental: f64) -> Option<f64> {
    let length = span.end - span.start;
    let samples = waveform.index_at(span.end) - waveform.index_at(span.start);
    let points = samples.clamp(2, FFT_POINTS);
    let step = length / points as f64;
    let power = power_spectrum(waveform, waveform.currents(), span.start, step, points);
    let bin = 1.0 / (2.0 * power.len() as f64 * step);
    // What lies above the orders, such as a converter's ripple, says nothing against them.
    let bins = power
        .len()
        .min(((HIGHEST_ORDER as f64 + 0.5) * fundamental / bin) as usize);
    let is_order = |k: usize| {
        let order = k as f64 * bin / fundamental;
        let reach = (0.5 / (length * fundamental)).max(0.1 + 0.004 * order);
        order > 0.5 && (order - order.round()).abs() < reach
    };
    let top = (0..bins).max_by(|&a, &b| power[a].total_cmp(&power[b]))?;
    let of_orders = (0..bins)
        .filter(|&k| is_order(k))
        .map(|k| power[k])
        .fold(0.0, f64::max);
    // Drift, or a fault's decaying offset, shows as about one cycle.
    let is_periodic = top as f64 * bin * length > 1.3;
    (is_periodic && power[top] > 2.0 * of_orders).then_some(top as f64 * bin)
}

/// The summed power of the `channels` up to half the rate, under a Hann window.
fn power_spectrum(
    waveform: &Waveform,
    channels: &[Vec<f32>],
    from: f64,
    step: f64,
    points: usize,
) -> Vec<f64> {
    let size = (4 * points).next_power_of_two().max(4096);
    let fft = fft::forward(size);
    let mut power = vec![0.0; size / 2];
    for channel in channels {
        let values: Vec<_> = (0..points)
            .map(|k| waveform.value_at(channel, from + step * k as f64))
            .collect();
        let mean = values.iter().sum::<f64>() / points as f64;
        let mut buffer = vec![Complex::ZERO; size];
        for (k, value) in values.iter().enumerate() {
            buffer[k].re = (value - mean) * (PI * k as f64 / points as f64).sin().powi(2);
        }
        fft.process(&mut buffer);
        power
            .iter_mut()
            .zip(buffer)
            .for_each(|(sum, bin)| *sum += bin.norm_sqr());
    }
    power
}

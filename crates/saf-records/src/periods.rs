//! Cutting a waveform into mains periods, and choosing those to analyse.

use std::ops::Range;

use saf_measure::rounding::significant;
use saf_measure::spectrum::HIGHEST_ORDER;

use super::fault::{Fault, OptionFault, Shortness};
use super::limits::FEWEST_PER_PERIOD;
use super::notes::{Note, Notes};
use super::options::Options;
use super::waveform::Waveform;

/// A change in the currents from one period to the next that is smaller than this is no event.
const SMALLEST_EVENT: f64 = 0.03;
/// A stretch of this many periods is a state of the load, not a disturbance.
const LASTING: usize = 10;

pub struct Period {
    pub times: Range<f64>,
    pub samples: Range<usize>,
    /// The highest order that its samples resolve.
    pub orders: usize,
    /// The mean and the rms of each current.
    levels: [[f64; 2]; 3],
}

impl Period {
    /// `None` if the samples leave a gap.
    fn starting_at(waveform: &Waveform, start: f64, length: f64) -> Option<Self> {
        let slack = 1e-9 * length;
        let samples = waveform.index_at(start - slack)..waveform.index_at(start + length - slack);
        let around = samples.start.saturating_sub(1)..(samples.end + 1).min(waveform.times.len());
        let clipped = |time: f64| time.clamp(start, start + length);
        let steps = waveform.times[around.clone()]
            .windows(2)
            .map(|pair| clipped(pair[1]) - clipped(pair[0]));
        // The mean over time, not over samples, which a solver crowds around its events.
        let usual = steps.clone().map(|step| step * step).sum::<f64>() / length;
        let allowed = (length / 40.0).max(2.5 * usual).min(length / 10.0);
        // Rounding can move a sample on the boundary to the neighbouring period.
        let per_period = (length / usual).min(samples.len() as f64 + 0.5);
        if per_period < FEWEST_PER_PERIOD || steps.fold(0.0, f64::max) > allowed {
            return None;
        }
        let mut levels = [[0.0; 2]; 3];
        let mut total = 0.0;
        for index in around {
            // Each sample holds until the next, so the levels do not jump when one changes period.
            let until = waveform
                .times
                .get(index + 1)
                .copied()
                .unwrap_or(waveform.duration());
            let weight = clipped(until) - clipped(waveform.times[index]);
            total += weight;
            for (level, channel) in levels.iter_mut().zip(waveform.currents()) {
                let value = f64::from(channel[index]);
                *level = [level[0] + weight * value, level[1] + weight * value * value];
            }
        }
        Some(Self {
            times: start..start + length,
            // One sample to spare keeps the highest order clear of its own alias.
            orders: (((per_period - 1.5) / 2.0) as usize).min(HIGHEST_ORDER),
            samples,
            levels: levels.map(|[sum, squares]| [sum / total, (squares / total).sqrt()]),
        })
    }

    /// The rms over all currents, times the root of their number.
    pub fn size(&self) -> f64 {
        self.levels
            .iter()
            .map(|[_, rms]| rms * rms)
            .sum::<f64>()
            .sqrt()
    }

    /// The relative change to the next period, or `None` if that does not follow at once.
    fn change_to(&self, next: &Self) -> Option<f64> {
        let pairs = self
            .levels
            .as_flattened()
            .iter()
            .zip(next.levels.as_flattened());
        let change = pairs
            .map(|(old, new)| (new - old).powi(2))
            .sum::<f64>()
            .sqrt();
        (self.times.end == next.times.start)
            .then(|| change / self.size().max(next.size()).max(1e-30))
    }
}

/// Periods that follow each other: those that the options name, or else a steady stretch.
pub fn choose(
    waveform: &Waveform,
    frequency: f64,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Period>, Fault> {
    let mut periods = cut(waveform, options.start.unwrap_or(0.0), 1.0 / frequency);
    if periods.is_empty() {
        let duration = waveform.duration();
        return Err(match options.start {
            Some(start) => OptionFault::LateStart { start, duration }.into(),
            None => Shortness::NoWholePeriod.into(),
        });
    }
    let by_hand = options.start.is_some() || options.periods.is_some();
    let chosen = if by_hand {
        let unbroken = stretches(&periods, f64::INFINITY)[0].end;
        match options.periods {
            Some(wanted) if wanted > unbroken => {
                return Err(OptionFault::TooManyPeriods { wanted, unbroken }.into());
            }
            wanted => 0..wanted.unwrap_or(unbroken),
        }
    } else {
        // Where the rate varies, the slow parts would hide orders.
        let best = periods
            .iter()
            .map(|period| period.orders)
            .max()
            .unwrap_or(0);
        periods.retain(|period| 5 * period.orders >= 4 * best);
        steady_stretch(&periods, notes)
    };
    let size = mean_size(&periods[chosen.clone()]);
    let largest = periods.iter().max_by(|a, b| a.size().total_cmp(&b.size()));
    if let Some(largest) = largest.filter(|largest| !by_hand && largest.size() > 1.1 * size) {
        notes.warn(format!(
            "The current is up to {:.0} % higher than in the result, at {} s.",
            100.0 * (largest.size() / size - 1.0),
            significant(largest.times.start, 4)
        ));
    }
    Ok(periods.drain(chosen).collect())
}

fn cut(waveform: &Waveform, mut start: f64, length: f64) -> Vec<Period> {
    let mut periods = Vec::new();
    let end = waveform.duration();
    // A record of so many nominal periods lacks a little of the last one when the mains are slow.
    while start + 0.98 * length <= end && start + length > start {
        match Period::starting_at(waveform, start, length) {
            Some(period) => {
                start = period.times.end;
                periods.push(period);
            }
            None => {
                // Go on after the longest step, which is the gap.
                let first = waveform.index_at(start).max(1);
                let last = waveform
                    .index_at(start + length)
                    .min(waveform.times.len() - 1);
                let step_to = |index: &usize| waveform.times[*index] - waveform.times[index - 1];
                let later = (first..=last).filter(|&index| waveform.times[index] > start);
                match later.max_by(|a, b| step_to(a).total_cmp(&step_to(b))) {
                    Some(after) => start = waveform.times[after].max(start + length / 100.0),
                    None => break,
                }
            }
        }
    }
    periods
}

/// The lasting stretch with the highest current, or else the first of the longest ones.
fn steady_stretch(periods: &[Period], notes: &mut Notes) -> Range<usize> {
    let mut changes: Vec<_> = periods
        .windows(2)
        .filter_map(|pair| pair[0].change_to(&pair[1]))
        .collect();
    changes.sort_unstable_by(f64::total_cmp);
    // A load that always fluctuates is steady in its own way. A short record has too few calm
    // periods to show that, so its calmest step stands in, and only to tell if there is an event.
    let threshold = match changes[..] {
        _ if changes.len() >= LASTING => SMALLEST_EVENT.max(4.0 * changes[changes.len() / 2]),
        [calmest, .., wildest] if wildest < 3.0 * calmest => f64::INFINITY,
        _ => SMALLEST_EVENT,
    };
    let stretches = stretches(periods, threshold);
    let size = |stretch: &Range<usize>| mean_size(&periods[stretch.clone()]);
    let lasting = || stretches.iter().filter(|stretch| stretch.len() >= LASTING);
    let highest = lasting().map(size).fold(0.0, f64::max);
    let candidates: Vec<_> = match highest > 0.0 {
        true => lasting()
            .filter(|stretch| size(stretch) >= 0.97 * highest)
            .collect(),
        false => {
            // Nobody wants the part in which the load is off.
            let largest = stretches.iter().map(size).fold(0.0, f64::max);
            stretches
                .iter()
                .filter(|stretch| size(stretch) >= 0.01 * largest)
                .collect()
        }
    };
    let chosen = candidates
        .into_iter()
        .rev()
        .max_by_key(|stretch| stretch.len());
    if let [first, _, ..] = &stretches[..] {
        let (last, next) = (&periods[first.end - 1], &periods[first.end]);
        notes.warn(Note::Unsteady {
            time: last.times.end,
            is_gap: last.change_to(next).is_none(),
        });
    }
    chosen.cloned().unwrap_or(0..periods.len())
}

/// Splits the periods at each gap, and at each change above `threshold`.
fn stretches(periods: &[Period], threshold: f64) -> Vec<Range<usize>> {
    let calm = |period: &Period, next: &Period| {
        period
            .change_to(next)
            .is_some_and(|change| change <= threshold)
    };
    let mut end = 0;
    let range = |stretch: &[Period]| {
        end += stretch.len();
        end - stretch.len()..end
    };
    periods.chunk_by(calm).map(range).collect()
}

fn mean_size(periods: &[Period]) -> f64 {
    periods.iter().map(Period::size).sum::<f64>() / periods.len() as f64
}

//! The samples of the chosen channels.

use super::channels::{ChannelKind, names};
use super::fault::{Fault, FileFault, OptionFault};
use super::limits::MOST_SAMPLES;
use super::notes::{Note, Notes};
use super::selection::Selection;

const LARGEST_VALUE: f64 = 1e12;
/// A voltage whose mean has this share of its power is a direct one.
const DIRECT_SHARE: f64 = 0.9;

pub struct Waveform {
    pub selection: Selection,
    /// Never decreasing, from 0. In seconds once the unit is known.
    pub times: Vec<f64>,
    /// The currents in A, then the voltages in V. Single precision halves the memory.
    pub values: Vec<Vec<f32>>,
    /// How long after its sample time each channel is sampled, in seconds.
    pub delays: Vec<f64>,
    first_time: f64,
}

impl Waveform {
    pub fn new(selection: Selection) -> Self {
        let count = selection.channels().count();
        Self {
            selection,
            times: Vec::new(),
            values: vec![Vec::new(); count],
            delays: vec![0.0; count],
            first_time: 0.0,
        }
    }

    /// Adds a sample, with a value for each chosen channel in the file's unit.
    pub fn push(&mut self, time: f64, values: &[f64]) -> Result<(), Fault> {
        if self.times.is_empty() {
            self.first_time = time;
        }
        let time = time - self.first_time;
        if time < self.times.last().copied().unwrap_or(0.0) || time > 1e30 {
            return Err(OptionFault::TimeRunsBackwards.into());
        }
        if self.times.len() == MOST_SAMPLES {
            return Err(FileFault::TooManySamples.into());
        }
        self.times.push(time);
        let channels = self.selection.channels().zip(&mut self.values);
        for (((channel, factor), column), value) in channels.zip(values) {
            let value = factor * value;
            if value.is_nan() || value.abs() > LARGEST_VALUE {
                let channel = channel.to_string();
                return Err(FileFault::Overrange { channel, value }.into());
            }
            column.push(value as f32);
        }
        Ok(())
    }

    pub fn currents(&self) -> &[Vec<f32>] {
        &self.values[..self.selection.currents.channels.len()]
    }

    pub fn voltages(&self) -> &[Vec<f32>] {
        &self.values[self.selection.currents.channels.len()..]
    }

    /// Leaves the voltages out if they are those of a DC link or the like, and not the mains.
    pub fn drop_direct_voltages(&mut self, notes: &mut Notes) {
        let is_direct = |values: &Vec<f32>| {
            let sum: f64 = values.iter().copied().map(f64::from).sum();
            let squares: f64 = values.iter().map(|value| f64::from(*value).powi(2)).sum();
            sum * sum >= DIRECT_SHARE * squares * values.len() as f64
        };
        let are_direct = self.voltages().iter().all(is_direct);
        if let Some(group) = self.selection.voltages.take_if(|_| are_direct) {
            self.values.truncate(self.currents().len());
            let channels = || group.channels.iter().map(|(channel, _)| channel);
            notes.choose(format!(
                "Left out, as they do not alternate: {}",
                names(channels())
            ));
            notes.leave_unused(channels().cloned());
            notes.warn(Note::NoVoltages(String::new()));
        }
    }

    /// The channels that tell the frequency: the voltages, which are the cleaner, or else the
    /// currents.
    pub fn references(&self) -> (ChannelKind, &[Vec<f32>]) {
        match self.voltages() {
            [] => (ChannelKind::Current, self.currents()),
            voltages => (ChannelKind::Voltage, voltages),
        }
    }

    /// One of this waveform's channels at any time, by linear interpolation.
    pub fn value_at(&self, channel: &[f32], time: f64) -> f64 {
        let after = self.index_at(time).clamp(1, channel.len() - 1);
        let [t0, t1] = [after - 1, after].map(|index| self.times[index]);
        let [x0, x1] = [after - 1, after].map(|index| f64::from(channel[index]));
        if t1 > t0 {
            x0 + (x1 - x0) * (time - t0) / (t1 - t0)
        } else {
            x1
        }
    }

    /// The time that the samples cover, the last one's step included.
    pub fn duration(&self) -> f64 {
        match self.times[..] {
            [.., before, last] => last + (last - before),
            _ => 0.0,
        }
    }

    /// The time that a sample stands for: half of the step to each side.
    pub fn weight(&self, index: usize, span: &std::ops::Range<usize>) -> f64 {
        let (before, after) = (index.max(span.start + 1) - 1, (index + 1).min(span.end - 1));
        (self.times[after] - self.times[before]) / (after - before).max(1) as f64
    }

    /// The first sample at or after `time`.
    pub fn index_at(&self, time: f64) -> usize {
        self.times.partition_point(|&sample| sample < time)
    }

    /// Replaces times that are an even grid, written with too few digits, by that grid.
    ///
    /// Returns whether the times are even. Gaps and a solver's varying steps are kept.
    pub fn even_out_times(&mut self) -> bool {
        let times = &self.times;
        let steps = || times.windows(2).map(|pair| pair[1] - pair[0]);
        let shortest = steps().fold(f64::INFINITY, f64::min);
        let longest = steps().fold(0.0, f64::max);
        let rounding = longest - shortest;
        let long_steps = steps()
            .filter(|step| *step > shortest + rounding / 2.0)
            .count();

        // Where stamps repeat, the samples at which they change are the ones on time.
        let changes = || (1..times.len()).filter(|&index| times[index] > times[index - 1]);
        let Some(step) = slope(changes().map(|index| (index as f64, times[index]))) else {
            return false;
        };
        let offsets = || {
            times
                .iter()
                .zip(0..)
                .map(|(time, k)| time - step * f64::from(k))
        };
        let spread = offsets().fold(f64::MIN, f64::max) - offsets().fold(f64::MAX, f64::min);
        // A lost sample also shifts the times by one step, but only now and then.
        let habitual = shortest == 0.0 || long_steps * 50 >= times.len();
        let even = spread < 0.5 * step || habitual && spread <= 1.1 * rounding;
        if even {
            for (time, k) in self.times.iter_mut().zip(0..) {
                *time = step * f64::from(k);
            }
        }
        even
    }
}

/// The slope of the least-squares line through at least two points.
fn slope(points: impl Iterator<Item = (f64, f64)> + Clone) -> Option<f64> {
    let count = points.clone().count() as f64;
    let mean_x = points.clone().map(|(x, _)| x).sum::<f64>() / count;
    let mean_y = points.clone().map(|(_, y)| y).sum::<f64>() / count;
    let spread: f64 = points.clone().map(|(x, _)| (x - mean_x).powi(2)).sum();
    let product: f64 = points.map(|(x, y)| (x - mean_x) * (y - mean_y)).sum();
    (spread > 0.0).then(|| product / spread)
}

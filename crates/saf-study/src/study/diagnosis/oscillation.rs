//! Tells an oscillation from ripple, aliases and transients, in periods without an event.

use std::f64::consts::{SQRT_2, TAU};

use saf_measure::periodicity::Periods;
use saf_signal::space_vector::Complex;

use super::load_share::{LOAD_GAIN, LoadShare};
use super::screen::Glimpse;
use crate::scenario::Scenario;
use crate::study::warning::{Oscillation, Trend};

/// A limit cycle changes the current by this share of the reference in each of so many periods.
const LIMIT_CYCLE: f64 = 0.05;
pub const LIMIT_CYCLE_PERIODS: usize = 5;
/// A burst that has grown of itself changes the current by this share of the reference at its peak.
const BURST: f64 = 0.02;
/// The mains then carry at least this share of the load's change, which a sound filter keeps from them.
const PASSED_ON: f64 = 0.5;
/// A transient falls to less than this over those periods.
const TRANSIENT_LEFT: f64 = 0.7;
/// The amplitude of a tone that stands for such a change, as a share of its rms.
const DOMINANT_TONE: f64 = 0.4;
/// The least change in a tone that is followed, as a share of the reference.
const FAINTEST_TONE: f64 = 0.003;
/// In 1/s. A tone that is steadier than this is forced by ripple or aliases.
const STEADY_RATE: f64 = 0.1;
/// In 1/s. A tone that dies away faster is an ordinary transient.
const TRANSIENT_RATE: f64 = -5.0;
/// The rms PWM ripple of a two-level bridge is about this share of v_dc/(L·sample_rate).
const RIPPLE: f64 = 0.025;
/// The staircase of an averaged bridge leaves at most this share of it.
const AVERAGED_RIPPLE: f64 = 0.2;
/// The filter makes the distortion worse if it adds this share of the load's, and this share of
/// the reference, beyond the size of its ripple.
const WORSE: (f64, f64) = (0.1, 0.02);
/// It must do so in two pairs of periods.
pub const WORSE_PERIODS: usize = 4;
/// The screen doubts a period at this share of what the examination allows, so that recording
/// begins while an oscillation is still growing towards that.
const SCREENED: f64 = 0.3;
const MOST_BINS_PER_PERIOD: usize = 8192;

/// The load's and the filter's current over the same periods.
pub struct Currents {
    pub load: Periods,
    pub filter: Periods,
    /// In Hz.
    pub mains_frequency: f64,
}

/// What the screen cannot rule out in a period.
#[derive(Clone, Copy, Default)]
pub struct Doubts {
    pub may_oscillate: bool,
    pub may_be_worse: bool,
}

impl Doubts {
    pub fn any(self) -> bool {
        self.may_oscillate || self.may_be_worse
    }
}

/// A change that is large in each of the latest periods.
pub enum Large {
    Unstable(Oscillation),
    DyingAway,
}

pub struct Detector {
    /// In Hz.
    sample_rate: f64,
    step: f64,
    /// In A rms: that of a switched bridge, and what this filter has at its terminals.
    switched_ripple: f64,
    ripple: f64,
    load_share: LoadShare,
}

impl Currents {
    /// `None` if the periods are too few to judge.
    fn changes(&self) -> Option<Self> {
        (self.filter.count() > LIMIT_CYCLE_PERIODS).then(|| Self {
            load: self.load.change(),
            filter: self.filter.change(),
            ..*self
        })
    }
}

impl Detector {
    pub fn new(scenario: &Scenario) -> Self {
        let number = |section, key| scenario.number(section, key).unwrap_or(f64::NAN);
        let sample_rate = number("control", "sample_rate");
        let v_dc = number("control", "v_dc_max");
        let switched_ripple = RIPPLE * v_dc / (number("hardware", "inductance") * sample_rate);
        let is_switched = number("hardware", "switching") == 1.0;
        let share = match is_switched {
            true => passed_by_lcl(scenario, sample_rate).clamp(AVERAGED_RIPPLE, 1.0),
            false => AVERAGED_RIPPLE,
        };
        Self {
            sample_rate,
            step: scenario.timebase.step,
            switched_ripple,
            ripple: switched_ripple * share,
            load_share: LoadShare::new(scenario),
        }
    }

    /// Enough for all that a sampled loop can do, up to half its rate, if the step resolves that.
    pub fn bins_per_period(&self, mains_frequency: f64) -> usize {
        let wanted = (1.25 * self.sample_rate / mains_frequency) as usize;
        let resolved = (1.0 / (self.step * mains_frequency)) as usize;
        let most = 1 << resolved.clamp(1, MOST_BINS_PER_PERIOD).ilog2();
        wanted.next_power_of_two().min(most)
    }

    pub fn doubts(&self, glimpse: &Glimpse, mains_frequency: f64) -> Doubts {
        let reference = self.reference_of(glimpse.currents);
        let [load_change, filter_change] = glimpse.changes;
        let allowed = LIMIT_CYCLE * reference + self.load_share.explained(load_change);
        // Two samples differ by the ripple of both.
        let noise = self.jitter(mains_frequency) * reference + SQRT_2 * self.ripple;
        let [load, mains] = glimpse.distortions;
        Doubts {
            may_oscillate: filter_change > SCREENED * allowed + noise,
            may_be_worse: mains > load + SCREENED * self.allowed_worsening(load, reference),
        }
    }

    /// Also a faint one, which only its steady growth or decay gives away.
    pub fn oscillation(&self, currents: &Currents) -> Option<Oscillation> {
        let (changes, reference) = (currents.changes()?, self.reference(currents));
        match self.sizes_if_large(&changes, reference) {
            Some(sizes) => self.unless_transient(&sizes, &changes, reference),
            None => self.exponential_tone(&changes, reference, 0.0),
        }
    }

    /// Among the thousands of windows of a long run, noise would somewhere pass for a faint
    /// oscillation, and a slow decay for a limit cycle. So this takes neither.
    pub fn large_oscillation(&self, currents: &Currents) -> Option<Large> {
        let (changes, reference) = (currents.changes()?, self.reference(currents));
        let sizes = self.sizes_if_large(&changes, reference)?;
        let is_falling = sizes.iter().rev().take(LIMIT_CYCLE_PERIODS).is_sorted();
        Some(match self.unless_transient(&sizes, &changes, reference) {
            Some(found) if found.is_unstable() && !is_falling => Large::Unstable(found),
            _ => Large::DyingAway,
        })
    }

    /// An oscillation that the screen has seen grow. The controller may put it down before it has
    /// been large for long enough to count as a limit cycle.
    pub fn burst(&self, currents: &Currents) -> Option<Oscillation> {
        let periods = (currents.filter.count() - 1).min(LIMIT_CYCLE_PERIODS);
        let [load, filter] =
            [&currents.load, &currents.filter].map(|it| it.change().part(periods, 0));
        let share = BURST + self.jitter(currents.mains_frequency);
        let threshold = share * self.reference(currents) + self.ripple;
        let mains = load.plus(&filter);
        let sizes = (0..periods).map(|before_end| {
            [&load, &filter, &mains].map(|it| it.part(1, before_end).rms_beside_fundamental())
        });
        let [of_load, of_filter, of_mains] = sizes.max_by(|a, b| a[1].total_cmp(&b[1]))?;
        let is_burst = of_filter > threshold + self.load_share.explained(of_load)
            && of_mains > PASSED_ON * of_load;
        Some(Oscillation {
            frequency: strongest_order(is_burst.then_some(&filter)?)? * currents.mains_frequency,
            change: of_filter,
            trend: Trend::Sustained,
        })
    }

    fn unless_transient(
        &self,
        sizes: &[f64],
        changes: &Currents,
        reference: f64,
    ) -> Option<Oscillation> {
        let [first, second, _, fourth, fifth] = sizes.last_chunk()?;
        // A loop on the edge of stability may ring this much too, and then its rate decides.
        let is_monotonic = sizes.is_sorted() || sizes.iter().rev().is_sorted();
        match self.exponential_tone(changes, reference, DOMINANT_TONE * fifth) {
            tone @ Some(_) if is_monotonic => tone,
            _ if fourth + fifth < TRANSIENT_LEFT * (first + second) => None,
            _ => self.limit_cycle(changes),
        }
    }

    /// The distortion of the load and of the mains in A rms, at any frequency that the controller
    /// reaches, if the filter has made it worse in each of the last two pairs of periods.
    pub fn worsened_distortion(&self, currents: &Currents) -> Option<[f64; 2]> {
        let reference = self.reference(currents);
        let nyquist = self.nyquist_order(currents);
        // The DC link's loop moves the fundamental, which spreads it by up to an order.
        let counts = |order: f64| order.abs() <= nyquist && !(-1.5..=1.5).contains(&order);
        let worsened = |before_end| {
            let load = currents.load.part(2, before_end);
            let mains = load.plus(&currents.filter.part(2, before_end));
            let [load, mains] = [load, mains].map(|x| x.tones().rms(counts));
            (mains > load + self.allowed_worsening(load, reference)).then_some([load, mains])
        };
        worsened(2).and_then(|_| worsened(0))
    }

    fn allowed_worsening(&self, load_distortion: f64, reference: f64) -> f64 {
        WORSE.0 * load_distortion
            + WORSE.1 * reference
            + self.switched_ripple
            + self.aliased_ripple()
    }

    /// The rms change in each period, if it is large in all of the last ones.
    fn sizes_if_large(&self, changes: &Currents, reference: f64) -> Option<Vec<f64>> {
        // While the DC link charges, the fundamental changes with every period.
        let size = |of: &Periods, before_end| of.part(1, before_end).rms_beside_fundamental();
        let threshold =
            (LIMIT_CYCLE + self.jitter(changes.mains_frequency)) * reference + 2.0 * self.ripple;
        let is_large = |before_end| {
            size(&changes.filter, before_end)
                > threshold + self.load_share.explained(size(&changes.load, before_end))
        };
        let all = (0..changes.filter.count()).rev();
        let sizes = all.map(|before_end| size(&changes.filter, before_end));
        (0..LIMIT_CYCLE_PERIODS)
            .all(is_large)
            .then(|| sizes.collect())
    }

    /// An oscillation that has grown until the bridge's limits hold it. It is often chaotic, so
    /// its size counts all frequencies.
    fn limit_cycle(&self, changes: &Currents) -> Option<Oscillation> {
        let last = changes.filter.part(LIMIT_CYCLE_PERIODS, 0);
        Some(Oscillation {
            frequency: strongest_order(&last)? * changes.mains_frequency,
            change: last.rms(),
            trend: Trend::Sustained,
        })
    }

    /// The tone that grows fastest or dies away slowest, by the same factor in each third of the
    /// periods, as a pole of a linear loop does. Its amplitude must exceed `least`.
    fn exponential_tone(
        &self,
        changes: &Currents,
        reference: f64,
        least: f64,
    ) -> Option<Oscillation> {
        let third = changes.filter.count() / 3;
        let floor = (FAINTEST_TONE + self.jitter(changes.mains_frequency)) * reference
            + self.aliased_ripple();
        let floor = floor.max(least);
        let last = changes.filter.part(third, 0);
        if third < 2 || 2_f64.sqrt() * last.rms() < floor {
            return None;
        }
        let [early, middle, late] =
            [2, 1, 0].map(|before| changes.filter.part(third, before * third).tones());
        let load = changes.load.part(third, 0).tones();
        let duration = third as f64 / changes.mains_frequency;
        let poles = late
            .lines()
            .enumerate()
            .filter_map(|(line, (order, amplitude))| {
                // A load that changes of itself does so at its harmonics.
                let explained = match order.fract() != 0.0 {
                    true => self.load_share.explained(load.amplitude(line)),
                    false => LOAD_GAIN * load.amplitude(line),
                };
                let is_candidate = amplitude > floor + explained
                    && late.is_peak(line)
                    && order != 1.0
                    && order.abs() <= self.nyquist_order(changes);
                if !is_candidate {
                    return None;
                }
                let first = (middle.amplitude(line) / early.amplitude(line)).ln() / duration;
                let second = (amplitude / middle.amplitude(line)).ln() / duration;
                let rate = 0.5 * (first + second);
                let is_pole = (first - second).abs() < 0.5 * rate.abs() && rate.abs() > STEADY_RATE;
                (is_pole && rate > TRANSIENT_RATE).then_some((order, amplitude, rate))
            });
        let (order, amplitude, rate) = poles.max_by(|a, b| a.2.total_cmp(&b.2))?;
        Some(Oscillation {
            frequency: order.abs() * changes.mains_frequency,
            change: amplitude / 2_f64.sqrt(),
            trend: match rate > 0.0 {
                true => Trend::Growing { rate },
                false => Trend::Decaying { rate: -rate },
            },
        })
    }

    /// The current that sizes are held against, in A rms. The ripple stands in for an idle site.
    fn reference(&self, currents: &Currents) -> f64 {
        self.reference_of([&currents.load, &currents.filter].map(|of| of.part(1, 0).rms()))
    }

    fn reference_of(&self, [load, filter]: [f64; 2]) -> f64 {
        load.max(filter).max(self.switched_ripple)
    }

    fn nyquist_order(&self, currents: &Currents) -> f64 {
        0.5 * self.sample_rate / currents.mains_frequency
    }

    /// The change that sampling alone can cause, as a share of the reference. The step and the
    /// controller's clock each move the load's edges from one period to the next.
    fn jitter(&self, mains_frequency: f64) -> f64 {
        (5.0 * self.step + self.sample_rate.recip()) * mains_frequency
    }

    /// What the communication points fold down of the ripple, whose harmonics fall with the square
    /// of their order. Resampling, and duties that wait for a point, add a little in any case.
    fn aliased_ripple(&self) -> f64 {
        let points_per_pwm_period = (self.step * self.sample_rate).recip();
        let folded = self.ripple * (4.0 / points_per_pwm_period.powi(2)).min(2.0);
        folded.max(0.15 * self.switched_ripple)
    }
}

fn strongest_order(periods: &Periods) -> Option<f64> {
    let (order, _) = (periods.tones().lines()).max_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(order.abs())
}

/// The share of the bridge's ripple that gets past an LCL filter's capacitor, into a stiff bus.
fn passed_by_lcl(scenario: &Scenario, sample_rate: f64) -> f64 {
    let [capacitance, resistance, inductance] = [
        "ripple_capacitance",
        "damping_resistance",
        "coupling_inductance",
    ]
    .map(|key| scenario.number("hardware", key).unwrap_or(0.0));
    let s = Complex::I * TAU * sample_rate;
    let shunt = s * capacitance / (1.0 + s * capacitance * resistance);
    (1.0 + s * inductance * shunt).norm().recip()
}

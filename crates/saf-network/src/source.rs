//! Three-phase periodic sources: an angle that follows a frequency ramp, and a waveform of it.

use std::f64::consts::TAU;

use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, Phases, peak};
use saf_signal::spectrum_text::{HIGHEST_ORDER, MOST_INTERHARMONICS, Tone};

/// Steps between exact evaluations of the angle, which keep rounding from adding up.
const STEPS_BETWEEN_FIXES: u32 = 1024;
/// Up to this angle, in radians, the series in [`small_rotations`] is exact to rounding.
const SMALL_ANGLE: f64 = 0.04;

/// How an angle is told to move.
#[derive(Clone, Copy)]
pub struct Timing {
    /// Hz.
    pub frequency: f64,
    /// Hz/s.
    pub slope: f64,
    pub phase_deg: f64,
}

/// The angle θ = phase + 2π∫f dt, as the unit vector e^(jθ).
#[derive(Clone)]
pub struct Angle {
    pub timing: Timing,
    /// When the timing last changed, with the turns made and the frequency reached by then.
    pub since: f64,
    pub turns_then: f64,
    /// Kept apart, so that the fraction stays exact. Only interharmonics need them.
    pub whole_turns_then: f64,
    pub frequency_then: f64,
    pub unit: Complex,
    /// The time that `unit` is for.
    pub now: f64,
    pub steps_to_fix: u32,
}

impl Angle {
    /// The angle is 2π·f·t + phase whatever the start time; a ramp begins at the start.
    pub fn new(time: f64, timing: Timing) -> Self {
        let mut angle = Self {
            timing,
            since: time,
            turns_then: (timing.frequency * time).fract(),
            whole_turns_then: (timing.frequency * time).trunc(),
            frequency_then: timing.frequency,
            unit: Complex::ONE,
            now: time,
            steps_to_fix: 0,
        };
        angle.fix(time);
        angle
    }

    /// Only a new phase makes the angle jump, and only a new frequency makes the frequency jump:
    /// ending a ramp keeps the frequency that it reached.
    pub fn retime(&mut self, time: f64, timing: Timing) {
        let turns = self.turns_at(time);
        self.turns_then = turns.fract();
        self.whole_turns_then += turns.trunc();
        self.frequency_then = if timing.frequency == self.timing.frequency {
            self.frequency_at(time)
        } else {
            timing.frequency
        };
        self.since = time;
        self.timing = timing;
        self.fix(time);
    }

    pub fn advance(&mut self, from: f64, to: f64) {
        let turned = TAU * (to - from) * self.frequency_at(0.5 * (from + to));
        if self.steps_to_fix > 0 && turned.abs() <= SMALL_ANGLE {
            self.steps_to_fix -= 1;
            let [cosine, sine] = small_rotations(Pair::both(turned));
            self.unit *= Complex::new(cosine.first(), sine.first());
            self.now = to;
        } else {
            self.fix(to);
        }
    }

    pub fn at(&self, time: f64) -> Self {
        let mut angle = self.clone();
        angle.fix(time);
        angle
    }

    /// θ itself, with all its turns.
    fn unwrapped(&self) -> f64 {
        TAU * (self.whole_turns_then + self.turns_at(self.now)) + self.timing.phase_deg.to_radians()
    }

    fn frequency_at(&self, time: f64) -> f64 {
        self.frequency_then + self.timing.slope * (time - self.since)
    }

    /// Less `whole_turns_then`.
    fn turns_at(&self, time: f64) -> f64 {
        let mean_frequency = 0.5 * (self.frequency_then + self.frequency_at(time));
        self.turns_then + mean_frequency * (time - self.since)
    }

    fn fix(&mut self, time: f64) {
        self.unit =
            Complex::cis(TAU * self.turns_at(time).fract() + self.timing.phase_deg.to_radians());
        self.now = time;
        self.steps_to_fix = STEPS_BETWEEN_FIXES;
    }
}

/// The cosines and the sines of two small angles, by their Taylor series.
#[inline(always)]
pub(crate) fn small_rotations(angles: Pair) -> [Pair; 2] {
    let square = angles * angles;
    let fourth = square * square;
    // Two terms at a time, since a single chain would wait on itself.
    let two = |first: f64, second: f64| Pair::both(first) + square * second;
    let rest = two(1.0 / 24.0, -1.0 / 720.0) + fourth * (1.0 / 40320.0);
    [
        two(1.0, -0.5) + fourth * rest,
        (two(1.0, -1.0 / 6.0) + fourth * two(1.0 / 120.0, -1.0 / 5040.0)) * angles,
    ]
}

/// A sum of harmonics and interharmonics in each of three phases.
#[derive(Clone, Debug)]
pub struct Waveform {
    fundamental: [Complex; 3],
    /// The first `count` are the higher orders, rising, each with its phasors. There is room for
    /// all, so that a new spectrum does not allocate.
    harmonics: [(u8, [Complex; 3]); HIGHEST_ORDER as usize],
    count: usize,
    interharmonics: [(f64, [Complex; 3]); MOST_INTERHARMONICS],
    interharmonic_count: usize,
    is_silent: bool,
}

impl Waveform {
    pub fn new(spectrum: impl IntoIterator<Item = Tone>, gains: Phases) -> Self {
        let mut waveform = Self {
            fundamental: [Complex::ZERO; 3],
            harmonics: [(0, [Complex::ZERO; 3]); HIGHEST_ORDER as usize],
            count: 0,
            interharmonics: [(0.0, [Complex::ZERO; 3]); MOST_INTERHARMONICS],
            interharmonic_count: 0,
            is_silent: false,
        };
        let mut by_order = [[Complex::ZERO; 3]; HIGHEST_ORDER as usize + 1];
        for tone in spectrum {
            let sums = if tone.order.fract() == 0.0 {
                &mut by_order[tone.order as usize]
            } else {
                waveform.interharmonic_count += 1;
                let (order, sums) = &mut waveform.interharmonics[waveform.interharmonic_count - 1];
                *order = tone.order;
                sums
            };
            for ((sum, phasor), gain) in sums.iter_mut().zip(tone.phasors()).zip(gains) {
                *sum += gain * phasor;
            }
        }
        waveform.fundamental = by_order[1];
        for (order, phasors) in (0..).zip(by_order).skip(2) {
            if phasors != [Complex::ZERO; 3] {
                waveform.harmonics[waveform.count] = (order, phasors);
                waveform.count += 1;
            }
        }
        waveform.is_silent = waveform.count + waveform.interharmonic_count == 0
            && waveform.fundamental == [Complex::ZERO; 3];
        waveform
    }

    pub fn is_silent(&self) -> bool {
        self.is_silent
    }

    pub fn at(&self, angle: &Angle) -> Phases {
        self.sum(angle.unit, || angle.unwrapped())
    }

    /// At θ, with all its turns.
    pub fn at_radians(&self, angle: f64) -> Phases {
        self.sum(Complex::cis(angle), || angle)
    }

    /// No phase's value exceeds this.
    pub fn bound(&self) -> f64 {
        let harmonics = self.harmonics[..self.count].iter().map(|it| it.1);
        let others = self.interharmonics[..self.interharmonic_count].iter();
        let all = harmonics
            .chain(others.map(|it| it.1))
            .chain([self.fundamental]);
        all.map(|phasors| peak(phasors.map(Complex::norm))).sum()
    }

    fn sum(&self, unit: Complex, unwrapped: impl Fn() -> f64) -> Phases {
        let mut sums = self.fundamental.map(|phasor| (phasor * unit).re);
        for (order, phasors) in &self.interharmonics[..self.interharmonic_count] {
            let turn = Complex::cis(order * unwrapped());
            sums = std::array::from_fn(|k| sums[k] + (phasors[k] * turn).re);
        }
        if self.count == 0 {
            return sums;
        }
        // Each power of e^(jθ) follows from the one before; gaps of 2 and 4 are the usual ones.
        let square = unit * unit;
        let gaps = [Complex::ONE, unit, square, square * unit];
        let fourth = square * square;
        let (mut reached, mut power) = (1, unit);
        for (order, phasors) in &self.harmonics[..self.count] {
            let gap = order.saturating_sub(reached);
            for _ in 0..gap / 4 {
                power *= fourth;
            }
            if gap % 4 != 0 {
                power *= gaps[usize::from(gap % 4)];
            }
            reached = *order;
            for (sum, phasor) in sums.iter_mut().zip(phasors) {
                *sum += (phasor * power).re;
            }
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_hour_of_uneven_steps_on_a_ramp_leaves_no_drift() {
        let timing = Timing {
            frequency: 49.7,
            slope: 1e-4,
            phase_deg: 20.0,
        };
        let mut angle = Angle::new(0.0, timing);
        let mut time = 0.0;
        for step in [1e-4, 1.2e-4, 0.9e-4].into_iter().cycle().take(35_000_000) {
            angle.advance(time, time + step);
            time += step;
        }
        let exact = TAU * (49.7 * time + 0.5e-4 * time * time) + 20_f64.to_radians();
        assert!(time > 3600.0);
        assert!((angle.unit - Complex::cis(exact)).norm() < 1e-8);
    }
}

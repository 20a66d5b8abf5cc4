//! Locks on to the positive-sequence fundamental of the mains voltage.
//!
//! The mean over one period of v·e^(−jφ) is the fundamental's phasor, free of harmonics and
//! unbalance, whatever the starting angle. It turns if φ runs at the wrong frequency, and that turn
//! corrects the frequency.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::Ratings;
use crate::signal::period_window::{PeriodMean, SECTORS, SectorClock, Stride};
use crate::signal::space_vector::Complex;

/// The frequency is followed this far either way, as a share of nominal.
pub const FREQUENCY_RANGE: f64 = 0.25;
/// Mains count as present above the first share of the nominal amplitude, until below the second.
const PRESENT: (f64, f64) = (0.4, 0.3);
/// Loop gain times period. The window delays by T/2, so 2/e damps the loop critically.
const TRACKING: f64 = 0.7;
/// Locked means a frequency error below this share.
const LOCKED: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Supply {
    Absent,
    Reversed,
    /// Present, but not yet followed closely.
    Unlocked,
    /// At a frequency that cannot be followed.
    OutOfRange,
    Locked,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Synchroniser {
    nominal_amplitude: f64,
    nominal_frequency: f64,
    sample_period: f64,
    frequency: f64,
    rotation: Complex,
    /// e^(jφ)
    oscillator: Complex,
    sectors: SectorClock,
    positive: PeriodMean<Complex>,
    negative: PeriodMean<Complex>,
    amplitude: f64,
    /// The positive phasor over its amplitude.
    offset: Complex,
    /// For how many sectors mains have been present, up to a little over a period.
    present_for: usize,
    /// For how many sectors there has been a voltage that is too low to count.
    faint_for: usize,
    supply: Supply,
}

impl Synchroniser {
    pub fn new(ratings: &Ratings) -> Self {
        Self {
            nominal_amplitude: ratings.mains_amplitude,
            nominal_frequency: ratings.mains_frequency,
            sample_period: ratings.sample_rate.recip(),
            frequency: ratings.mains_frequency,
            rotation: Complex::cis(ratings.angular_frequency() / ratings.sample_rate),
            oscillator: Complex::ONE,
            sectors: SectorClock::default(),
            positive: PeriodMean::default(),
            negative: PeriodMean::default(),
            amplitude: 0.0,
            offset: Complex::ONE,
            present_for: 0,
            faint_for: 0,
            supply: Supply::Absent,
        }
    }

    /// Takes a voltage sample. Returns how it falls into the sectors of the period.
    #[inline]
    pub fn tick(&mut self, voltage: Complex) -> Stride {
        self.oscillator *= self.rotation;
        let stride = self.sectors.advance(self.frequency * self.sample_period);
        self.negative.add(voltage * self.oscillator, stride);
        if self
            .positive
            .add(voltage * self.oscillator.conj(), stride)
            .is_some()
        {
            self.follow();
        }
        stride
    }

    fn follow(&mut self) {
        self.oscillator /= self.oscillator.norm_sqr().sqrt();
        self.amplitude = self.positive.mean().norm_sqr().sqrt();
        let negative = self.negative.mean().norm_sqr().sqrt();
        let share = if self.present_for == 0 {
            PRESENT.0
        } else {
            PRESENT.1
        };
        if self.amplitude.max(negative) < share * self.nominal_amplitude {
            self.faint_for = self
                .faint_for
                .saturating_add(usize::from(self.amplitude > 0.0));
            (self.present_for, self.supply) = (0, Supply::Absent);
            return;
        }
        self.faint_for = 0;
        self.present_for = (self.present_for + 1).min(SECTORS + 1);
        let window_is_full = self.present_for > SECTORS;
        // A line-to-line fault makes the sequences equal, and is no reversal.
        if negative > 2.0 * self.amplitude {
            self.supply = if window_is_full {
                Supply::Reversed
            } else {
                Supply::Unlocked
            };
            return;
        }
        let offset = self.positive.mean() / self.amplitude;
        let turn = (offset * self.offset.conj()).im;
        self.offset = offset;
        self.supply = if window_is_full {
            self.correct_frequency(turn)
        } else {
            Supply::Unlocked
        };
    }

    /// `turn` is the phasor's angle over the last sector, in radians.
    fn correct_frequency(&mut self, turn: f64) -> Supply {
        let wanted = self.frequency * (1.0 + TRACKING * turn / TAU);
        let range = FREQUENCY_RANGE * self.nominal_frequency;
        self.frequency = wanted.clamp(
            self.nominal_frequency - range,
            self.nominal_frequency + range,
        );
        self.rotation = Complex::cis(TAU * self.frequency * self.sample_period);
        if self.frequency != wanted {
            Supply::OutOfRange
        } else if turn.abs() < LOCKED * TAU / SECTORS as f64 {
            Supply::Locked
        } else {
            Supply::Unlocked
        }
    }

    pub fn supply(&self) -> Supply {
        self.supply
    }

    /// Whether some voltage has been there for five periods, but too little: per-unit values, say.
    pub fn is_faint(&self) -> bool {
        self.faint_for > 5 * SECTORS
    }

    /// 1 for a-b-c, −1 for reversed mains, 0 while unknown.
    pub fn phase_order(&self) -> f64 {
        match self.supply {
            Supply::Reversed => -1.0,
            _ if self.present_for > SECTORS => 1.0,
            _ => 0.0,
        }
    }

    pub fn frequency(&self) -> f64 {
        self.frequency
    }

    /// The fundamental's turn in one tick.
    #[inline]
    pub fn rotation(&self) -> Complex {
        self.rotation
    }

    /// Peak of the positive-sequence fundamental.
    #[inline]
    pub fn amplitude(&self) -> f64 {
        self.amplitude
    }

    /// The unit vector along the positive-sequence fundamental of the last sample.
    #[inline]
    pub fn direction(&self) -> Complex {
        self.offset * self.oscillator
    }

    /// The positive- and negative-sequence fundamentals, `ticks` after the last sample.
    pub fn fundamentals_after(&self, ticks: f64) -> [Complex; 2] {
        let ahead =
            self.oscillator * Complex::cis(TAU * self.frequency * self.sample_period * ticks);
        [
            self.positive.mean() * ahead,
            self.negative.mean() * ahead.conj(),
        ]
    }
}

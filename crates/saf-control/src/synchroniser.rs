//! Locks on to the positive-sequence fundamental of the mains voltage.
//!
//! The mean over one period of v·e^(−jφ) is the fundamental's phasor, free of harmonics and
//! unbalance, whatever the starting angle. It turns if φ runs at the wrong frequency, and that turn
//! corrects the frequency.

use std::f64::consts::TAU;

use saf_signal::period_window::{PeriodMean, SECTORS, SectorClock, SectorStep};
use saf_signal::space_vector::Complex;

use super::settings::{FREQUENCY_RANGE, Ratings};

/// Mains count as present above the first share of the nominal amplitude, until below the second.
const PRESENT: (f64, f64) = (0.4, 0.3);
/// Loop gain times period. The window delays by T/2, so 2/e damps the loop critically.
const TRACKING: f64 = 0.7;
/// Locked means a frequency error below this share.
const LOCKED: f64 = 0.01;
/// A smaller turn in a sector, in radians, leaves the frequency and so all tuning as they are.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    Absent,
    Reversed,
    /// Present, but not yet followed closely.
    Unlocked,
    /// At a frequency that cannot be followed.
    OutOfRange,
    Locked,
}

#[derive(Clone, Debug)]
pub struct Synchroniser {
    ratings: Ratings,
    sample_period: f64,
}

/// The synchroniser's state: what is known of the mains.
#[derive(Clone, Debug)]
pub struct MainsEstimate {
    pub frequency: f64,
    /// e^(jφ)
    pub oscillator: Complex,
    pub sectors: SectorClock,
    /// The phasors of the two sequences' fundamentals.
    pub positive: PeriodMean<Complex>,
    pub negative: PeriodMean<Complex>,
    /// The positive phasor over its amplitude.
    pub offset: Complex,
    /// For how many sectors mains have been present, up to a little over a period.
    pub present_for: usize,
    /// For how many sectors there has been a voltage that is too low to count.
    pub faint_for: usize,
    pub supply: Supply,
    // These two follow from the others.
    rotation: Complex,
    amplitude: f64,
}

impl Synchroniser {
    pub fn new(ratings: &Ratings) -> Self {
        Self {
            ratings: *ratings,
            sample_period: ratings.sample_rate.recip(),
        }
    }

    pub fn at_rest(&self) -> MainsEstimate {
        let frequency = self.ratings.mains_frequency;
        MainsEstimate {
            frequency,
            oscillator: Complex::ONE,
            sectors: SectorClock::default(),
            positive: PeriodMean::default(),
            negative: PeriodMean::default(),
            offset: Complex::ONE,
            present_for: 0,
            faint_for: 0,
            supply: Supply::Absent,
            rotation: self.ratings.rotation(frequency),
            amplitude: 0.0,
        }
    }

    /// Takes up changes to the estimate's public fields.
    pub fn resume(&self, mains: &mut MainsEstimate) {
        mains.rotation = self.ratings.rotation(mains.frequency);
        mains.amplitude = mains.positive.mean().norm_sqr().sqrt();
    }

    /// Takes a voltage sample. Returns how it falls into the sectors of the period.
    pub fn tick(&self, mains: &mut MainsEstimate, voltage: Complex) -> SectorStep {
        mains.oscillator *= mains.rotation;
        let advance = mains.sectors.advance(mains.frequency * self.sample_period);
        mains.negative.add(voltage * mains.oscillator, advance);
        mains
            .positive
            .add(voltage * mains.oscillator.conj(), advance);
        if advance.ends_sector() {
            self.follow(mains);
        }
        advance
    }

    fn follow(&self, mains: &mut MainsEstimate) {
        mains.oscillator /= mains.oscillator.norm_sqr().sqrt();
        mains.amplitude = mains.positive.mean().norm_sqr().sqrt();
        let negative = mains.negative.mean().norm_sqr().sqrt();
        let share = if mains.present_for == 0 {
            PRESENT.0
        } else {
            PRESENT.1
        };
        if mains.amplitude.max(negative) < share * self.ratings.mains_amplitude {
            mains.faint_for = mains
                .faint_for
                .saturating_add(usize::from(mains.amplitude > 0.0));
            (mains.present_for, mains.supply) = (0, Supply::Absent);
            return;
        }
        mains.faint_for = 0;
        mains.present_for = (mains.present_for + 1).min(SECTORS + 1);
        let window_is_full = mains.present_for > SECTORS;
        // A line-to-line fault makes the sequences equal, and is no reversal.
        if negative > 2.0 * mains.amplitude {
            mains.supply = if window_is_full {
                Supply::Reversed
            } else {
                Supply::Unlocked
            };
            return;
        }
        let offset = mains.positive.mean() / mains.amplitude;
        let turn = (offset * mains.offset.conj()).im;
        mains.offset = offset;
        mains.supply = if window_is_full {
            self.correct_frequency(mains, turn)
        } else {
            Supply::Unlocked
        };
    }

    /// `turn` is the phasor's angle over the last sector, in radians.
    fn correct_frequency(&self, mains: &mut MainsEstimate, turn: f64) -> Supply {
        if turn.abs() < ROUNDING {
            return Supply::Locked;
        }
        let wanted = mains.frequency * (1.0 + TRACKING * turn / TAU);
        let nominal = self.ratings.mains_frequency;
        let range = FREQUENCY_RANGE * nominal;
        mains.frequency = wanted.clamp(nominal - range, nominal + range);
        mains.rotation = self.ratings.rotation(mains.frequency);
        if mains.frequency != wanted {
            Supply::OutOfRange
        } else if turn.abs() < LOCKED * TAU / SECTORS as f64 {
            Supply::Locked
        } else {
            Supply::Unlocked
        }
    }
}

impl MainsEstimate {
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

    /// The fundamental's turn in one tick.
    pub fn rotation(&self) -> Complex {
        self.rotation
    }

    /// Peak of the positive-sequence fundamental.
    pub fn amplitude(&self) -> f64 {
        self.amplitude
    }

    /// The unit vector along the positive-sequence fundamental of the last sample.
    pub fn direction(&self) -> Complex {
        self.offset * self.oscillator
    }

    /// `voltage`, the last sample, less the fundamentals of both sequences.
    pub fn distortion_of(&self, voltage: Complex) -> Complex {
        voltage
            - self.positive.mean() * self.oscillator
            - self.negative.mean() * self.oscillator.conj()
    }

    /// The positive- and negative-sequence fundamentals, `ticks` after the last sample.
    pub fn fundamentals_after(&self, ticks: f64) -> [Complex; 2] {
        let ahead = self.oscillator * Complex::cis(self.rotation.arg() * ticks);
        [
            self.positive.mean() * ahead,
            self.negative.mean() * ahead.conj(),
        ]
    }
}

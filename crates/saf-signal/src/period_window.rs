//! Sliding windows over one mains period.
//!
//! The period is cut into equal sectors by angle. So a window follows the frequency, needs no
//! whole number of samples, and has the same size at any sample rate.

use std::ops::{Add, Mul};

pub const SECTORS: usize = 32;

/// How one sample period falls into the sectors, in sectors.
#[derive(Clone, Copy, Debug)]
pub struct SectorStep {
    inside: f64,
    /// The part in the next sector, if this sample ends one.
    beyond: Option<f64>,
}

impl SectorStep {
    pub fn ends_sector(self) -> bool {
        self.beyond.is_some()
    }
}

#[derive(Clone, Debug, Default)]
pub struct SectorClock {
    /// The share of the open sector that has passed.
    pub position: f64,
}

impl SectorClock {
    /// Moves on by `turns` of the mains period, which must not exceed one sector.
    pub fn advance(&mut self, turns: f64) -> SectorStep {
        let length = turns * SECTORS as f64;
        self.position += length;
        // A sector often ends exactly on a sample. Rounding must not decide which one closes it.
        if self.position < 1.0 - 1e-6 {
            return SectorStep {
                inside: length,
                beyond: None,
            };
        }
        self.position -= 1.0;
        SectorStep {
            inside: length - self.position,
            beyond: Some(self.position),
        }
    }
}

/// The last period's sectors, and the one that is being filled.
#[derive(Clone, Debug)]
pub struct Ring<T> {
    pub open: T,
    pub sectors: [T; SECTORS],
    /// The index of the sector that drops out next, modulo [`SECTORS`].
    pub oldest: usize,
}

impl<T: Copy> Ring<T> {
    fn filled_with(value: T) -> Self {
        Self {
            open: value,
            sectors: [value; SECTORS],
            oldest: 0,
        }
    }

    /// The sector that closed so many sectors before the last.
    fn aged(&self, age: usize) -> T {
        self.sectors[(self.oldest % SECTORS + SECTORS - 1 - age) % SECTORS]
    }

    /// Stores the open sector, starts the next with `first`, and returns the one that drops out.
    fn turn(&mut self, first: T) -> T {
        let slot = self.oldest % SECTORS;
        self.oldest = slot + 1;
        let closed = std::mem::replace(&mut self.open, first);
        std::mem::replace(&mut self.sectors[slot], closed)
    }
}

/// The mean over the last period, renewed at the end of each sector. It starts at zero.
#[derive(Clone, Debug)]
pub struct PeriodMean<T> {
    ring: Ring<T>,
    /// The sum of each quarter of the ring.
    quarters: [T; 4],
    mean: T,
}

impl<T: Copy + Default> Default for PeriodMean<T> {
    fn default() -> Self {
        Self {
            ring: Ring::filled_with(T::default()),
            quarters: [T::default(); 4],
            mean: T::default(),
        }
    }
}

impl<T: Copy + Default + Add<Output = T> + Mul<f64, Output = T>> PeriodMean<T> {
    /// Takes a sample. At the end of a sector, returns x(t) − x(t − T) as sector means.
    #[inline(always)]
    pub fn add(&mut self, sample: T, advance: SectorStep) -> Option<T> {
        self.ring.open = self.ring.open + sample * advance.inside;
        advance
            .beyond
            .map(|beyond| self.close_sector(sample * beyond))
    }

    #[inline(never)]
    fn close_sector(&mut self, first: T) -> T {
        let (newest, slot) = (self.ring.open, self.ring.oldest % SECTORS);
        let dropped = self.ring.turn(first);
        self.renew_mean(slot / (SECTORS / 4));
        newest + dropped * -1.0
    }

    /// Sums a quarter afresh, since a running sum would gather rounding errors.
    #[inline(always)]
    fn renew_mean(&mut self, quarter: usize) {
        let [a, b, c, d, e, f, g, h] = self.ring.sectors.as_chunks().0[quarter];
        self.quarters[quarter] = ((a + b) + (c + d)) + ((e + f) + (g + h));
        let [a, b, c, d] = self.quarters;
        self.mean = ((a + b) + (c + d)) * (1.0 / SECTORS as f64);
    }

    /// Lends the sectors out, and takes up any change to them.
    pub fn edit(&mut self, edit: impl FnOnce(&mut Ring<T>)) {
        edit(&mut self.ring);
        (0..4).for_each(|quarter| self.renew_mean(quarter));
    }

    /// The mean over the last half period.
    pub fn recent_mean(&self) -> T {
        let recent = (0..SECTORS / 2).map(|age| self.ring.aged(age));
        recent.fold(T::default(), Add::add) * (2.0 / SECTORS as f64)
    }

    /// The mean over the sector that closed so many sectors before the last.
    pub fn aged(&self, age: usize) -> T {
        self.ring.aged(age)
    }

    /// The mean over the last sector.
    pub fn newest(&self) -> T {
        self.ring.aged(0)
    }

    pub fn mean(&self) -> T {
        self.mean
    }
}

/// The least share, from 0 to 1, in the last period. It falls at once and rises a period later.
#[derive(Clone, Debug)]
pub struct PeriodMinimum {
    ring: Ring<f64>,
    least: f64,
}

impl Default for PeriodMinimum {
    fn default() -> Self {
        Self {
            ring: Ring::filled_with(1.0),
            least: 1.0,
        }
    }
}

impl PeriodMinimum {
    /// Takes a sample, and returns the minimum.
    #[inline(always)]
    pub fn add(&mut self, share: f64, advance: SectorStep) -> f64 {
        if share < self.ring.open {
            self.ring.open = share;
            self.least = self.least.min(share);
        }
        if advance.ends_sector() && self.ring.turn(1.0) < 1.0 {
            self.renew_least();
        }
        self.least
    }

    pub fn least(&self) -> f64 {
        self.least
    }

    #[inline(never)]
    fn renew_least(&mut self) {
        let sectors = self.ring.sectors.iter().copied();
        self.least = sectors.fold(self.ring.open, f64::min);
    }

    /// Lends the sectors out, and takes up any change to them.
    pub fn edit(&mut self, edit: impl FnOnce(&mut Ring<f64>)) {
        edit(&mut self.ring);
        self.renew_least();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::TAU;

    #[test]
    fn ripple_cancels_when_a_period_is_no_whole_number_of_samples() {
        let turns = 47.3 / 7000.0;
        let (mut clock, mut window) = (SectorClock::default(), PeriodMean::default());
        for tick in 0..1000 {
            let sample = 2.0 + (6.0 * TAU * turns * f64::from(tick)).cos();
            window.add(sample, clock.advance(turns));
            assert!(
                tick < 150 || (window.mean() - 2.0).abs() < 3e-4,
                "{}",
                window.mean()
            );
        }
    }

    #[test]
    fn a_minimum_is_held_for_one_period() {
        let (mut clock, mut window) = (SectorClock::default(), PeriodMinimum::default());
        let held = (0..1000)
            .map(|tick| {
                window.add(
                    if tick == 10 { 0.4 } else { 1.0 },
                    clock.advance(1.0 / 400.0),
                )
            })
            .filter(|&least| least == 0.4)
            .count();
        assert!((400..=413).contains(&held), "{held}");
    }
}

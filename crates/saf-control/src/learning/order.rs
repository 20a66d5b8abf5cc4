//! All that is learnt about one order, and how it backs off after an oscillation.

use std::fmt;

use super::gain_factor::Factors;
use super::oscillation_detector::OscillationDetector;
use super::site_model::SiteModel;
use super::spectrometer::Axes;

/// The first pause, in periods: long enough for a lightly damped bank to ring down.
const FIRST_PAUSE: usize = 25;
/// Each further drop doubles the pause, up to about a minute, and halves the gain, down to an eighth.
const MOST_DOUBLINGS: usize = 7;
const MOST_HALVINGS: usize = 3;

#[derive(Clone, Debug)]
pub struct Order {
    /// What the spectrometer's last window gave.
    pub phasors: [Axes; 3],
    pub site: SiteModel,
    pub detector: OscillationDetector,
    pub factors: Factors,
    /// How often it has been dropped, less what has been forgiven.
    pub drops: usize,
    /// The periods for which it stays dropped.
    pub pause: usize,
}

impl Default for Order {
    fn default() -> Self {
        Self {
            phasors: Default::default(),
            site: SiteModel::default(),
            detector: OscillationDetector::default(),
            factors: Factors::OF_STIFF_MAINS,
            drops: 0,
            pause: 0,
        }
    }
}

impl Order {
    /// Returns the pause, in periods.
    pub fn drop_for_a_while(&mut self) -> usize {
        self.pause = FIRST_PAUSE << self.drops.min(MOST_DOUBLINGS);
        self.drops = (self.drops + 1).min(MOST_DOUBLINGS);
        self.pause
    }

    /// The share of its gain that the drops leave it.
    pub fn backoff(&self) -> f64 {
        match self.pause {
            0 => 1.0 / f64::from(1 << self.drops.min(MOST_HALVINGS)),
            _ => 0.0,
        }
    }
}

/// What the log says of a drop.
#[derive(Clone, Copy, Debug)]
pub struct DropNotice {
    /// The nearest order on each side of the oscillation, or the same one twice.
    pub orders: [usize; 2],
    /// In Hz.
    pub frequency: f64,
    /// In seconds.
    pub pause: f64,
}

impl fmt::Display for DropNotice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.orders {
            [below, above] if below == above => write!(f, "order {below} is dropped")?,
            [below, above] => write!(f, "orders {below} and {above} are dropped")?,
        }
        write!(
            f,
            " because the filter fed an oscillation at {:.0} Hz; the next try, at half the gain, is in {:.1} s",
            self.frequency, self.pause
        )
    }
}

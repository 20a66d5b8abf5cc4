//! All that is learnt about one order.

use super::gain_factor::Factors;
use super::site_model::SiteModel;
use super::spectrometer::Axes;
use super::watchdog::Suspicion;

/// The first pause, in periods. Each further drop doubles it and halves the gain, up to the counts.
const FIRST_PAUSE: usize = 25;
const MOST_DOUBLINGS: usize = 7;
const MOST_HALVINGS: usize = 3;

#[derive(Clone, Debug)]
pub struct Order {
    /// What the spectrometer's last window gave.
    pub phasors: [Axes; 3],
    pub site: SiteModel,
    pub suspicion: Suspicion,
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
            suspicion: Suspicion::default(),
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

    /// The share of its gain that the watchdog leaves it.
    #[inline]
    pub fn trust(&self) -> f64 {
        match self.pause {
            0 => 1.0 / f64::from(1 << self.drops.min(MOST_HALVINGS)),
            _ => 0.0,
        }
    }
}

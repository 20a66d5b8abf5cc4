//! What one of several units in parallel takes for its own part of the job.

use saf_signal::space_vector::Complex;

use super::measurement::Measurement;

/// A unit behind a sensor on the mains' side cannot tell the load from the other units. It leaves
/// this share of its own current as an error, which is what makes the units settle on their shares.
const DROOP: f64 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sharing {
    /// Of the sensed load, from 0 to 1.
    pub share: f64,
    /// Whether the sensor also sees the other units.
    pub is_on_mains_side: bool,
    /// Whether the measurement holds only this share of the load in the first place.
    pub is_taken: bool,
    /// This unit's measured current less the mean of all that run, where a link between them tells it.
    pub circulating: Option<Complex>,
}

impl Default for Sharing {
    /// A filter that stands alone.
    fn default() -> Self {
        Self {
            share: 1.0,
            is_on_mains_side: false,
            is_taken: false,
            circulating: None,
        }
    }
}

impl Sharing {
    /// Whether other units can trade current with this one unseen by its sensor and by the site.
    pub fn has_unseen_peers(self) -> bool {
        self.share < 1.0 && !self.is_on_mains_side && self.circulating.is_none()
    }

    pub fn droop(self) -> f64 {
        if self.is_on_mains_side && self.share < 1.0 {
            DROOP
        } else {
            0.0
        }
    }

    /// Makes the measurement as if this unit stood alone before its share of the load.
    pub fn take_own_part(&self, measured: &mut Measurement) {
        if self.share == 1.0 || self.is_taken {
            return;
        }
        let own_weight = match self.is_on_mains_side {
            true => DROOP,
            false => 1.0 - self.share,
        };
        measured.mains_current =
            measured.mains_current * self.share + measured.filter_current * own_weight;
        measured.mains_zero = measured.mains_zero * self.share + measured.filter_zero * own_weight;
    }
}

//! Keeps the DC link in its band when the voltage loop is too slow for that.
//!
//! It allows only as much active current as the bridge can still stop before the link reaches an
//! edge. A filter that is sized for its load never meets this bound.

use saf_signal::space_vector::SQRT_3;

use super::delay::HORIZON;
use super::settings::CurrentSettings;

/// The guard aims this share of the band's energy inside each edge.
const MARGIN: f64 = 0.02;
/// The share of the bridge's spare voltage that is counted on for stopping.
const BRAKING_SHARE: f64 = 0.5;
/// Ticks from a measurement until the current has followed, with one in reserve.
const LATENCY: f64 = HORIZON as f64 + 1.0;

#[derive(Clone, Debug)]
pub struct LinkGuard {
    /// Bounds on v_dc².
    floor: f64,
    ceiling: f64,
    /// From v_dc² to active charge at nominal mains, in A·s/V².
    charge_per_square: f64,
    /// How fast a charging and a discharging current can be stopped, in A/s.
    charge_braking: f64,
    discharge_braking: f64,
    latency: f64,
}

impl LinkGuard {
    pub fn new(settings: &CurrentSettings) -> Self {
        let ratings = &settings.ratings;
        let (low, high) = (ratings.v_dc_min.powi(2), ratings.v_dc_max.powi(2));
        let braking = |voltage: f64| BRAKING_SHARE * voltage / settings.inductance;
        Self {
            floor: low + MARGIN * (high - low),
            ceiling: high - MARGIN * (high - low),
            charge_per_square: ratings.capacitance / (3.0 * ratings.mains_amplitude),
            charge_braking: braking(ratings.v_dc_max / SQRT_3 - ratings.mains_amplitude),
            discharge_braking: braking(ratings.mains_amplitude),
            latency: LATENCY / ratings.sample_rate,
        }
    }

    /// The nearest allowed active current, if `active` is not allowed. Positive charges the link.
    pub fn bound(&self, active: f64, v_dc: f64) -> Option<f64> {
        let square = v_dc * v_dc;
        self.towards_edge(active, self.ceiling - square, self.charge_braking)
            .or_else(|| {
                let bound = self.towards_edge(-active, square - self.floor, self.discharge_braking);
                bound.map(|current| -current)
            })
    }

    /// Stopping a current i passes the charge i·latency + i²/(2·braking). Beyond the edge the
    /// same curve, mirrored, leads back.
    fn towards_edge(&self, current: f64, room: f64, braking: f64) -> Option<f64> {
        let charge = room * self.charge_per_square;
        if current * (2.0 * braking * self.latency + current.abs()) <= 2.0 * braking * charge {
            return None;
        }
        let time = (self.latency.powi(2) + 2.0 * charge.abs() / braking).sqrt() - self.latency;
        Some((braking * time).copysign(charge))
    }
}

//! What the controllers are tuned from.

use std::f64::consts::TAU;

use saf_signal::period_window::SECTORS;
use saf_signal::ripple_filter::{OutputFilter, RippleFilter};
use saf_signal::space_vector::{Complex, SQRT_3};

use super::error::DesignError;
use super::order_shares::OrderShares;
use super::orders::Orders;
use super::priority::Priority;
use super::sharing::Sharing;

/// In Hz. Above it, the poles lie too close to 1 for the stability check.
pub const HIGHEST_SAMPLE_RATE: f64 = 2e6;
/// The mains frequency is followed this far either way, as a share of nominal.
pub const FREQUENCY_RANGE: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Design {
    /// The internal model designed in discrete time, with limits.
    Discrete,
    /// The chapter's continuous-time design, sampled.
    Chapter,
}

/// The nominal values that both loops need.
#[derive(Clone, Copy, Debug)]
pub struct Ratings {
    pub mains_amplitude: f64,
    pub mains_frequency: f64,
    pub capacitance: f64,
    pub v_dc_min: f64,
    pub v_dc_max: f64,
    pub current_limit: f64,
    pub sample_rate: f64,
}

impl Ratings {
    /// The reference for v_dc², in the middle of the band's energy.
    pub fn v_dc_squared(&self) -> f64 {
        0.5 * (self.v_dc_min.powi(2) + self.v_dc_max.powi(2))
    }

    pub fn angular_frequency(&self) -> f64 {
        TAU * self.mains_frequency
    }

    /// The turn in one tick of a vector at `frequency`.
    pub fn rotation(&self, frequency: f64) -> Complex {
        Complex::cis(TAU * frequency * self.sample_rate.recip())
    }

    /// Refuses values that are each within bounds but cannot work together.
    pub fn check(&self) -> Result<(), DesignError> {
        let Self {
            v_dc_min,
            v_dc_max,
            sample_rate,
            ..
        } = *self;
        if v_dc_min >= v_dc_max {
            return Err(DesignError::EmptyBand { v_dc_min, v_dc_max });
        }
        let (aim, line_peak) = (self.v_dc_squared().sqrt(), SQRT_3 * self.mains_amplitude);
        if aim <= line_peak {
            return Err(DesignError::LinkBelowMains { aim, line_peak });
        }
        // One sample per sector, at the highest frequency that is followed.
        let slowest = SECTORS as f64 * (1.0 + FREQUENCY_RANGE) * self.mains_frequency;
        if sample_rate < slowest {
            return Err(DesignError::RateTooLow {
                rate: sample_rate,
                needed: slowest,
            });
        }
        Ok(())
    }
}

/// How far the filter goes with each of its tasks. By default it does each in full.
#[derive(Clone, Debug)]
pub struct Targets {
    pub shares: OrderShares,
    /// The mains' displacement power factor.
    pub power_factor: f64,
    /// Of a capacitor bank that the load's sensor does not see, in var, at the start.
    pub bank_power: f64,
    /// False leaves mains that lead as they are.
    pub absorbs_reactive: bool,
    /// `None` leaves the order at the current limit to `reactive_priority`.
    pub priority: Option<Priority>,
}

impl Default for Targets {
    fn default() -> Self {
        Self {
            shares: OrderShares::default(),
            power_factor: 1.0,
            bank_power: 0.0,
            absorbs_reactive: true,
            priority: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct CurrentSettings {
    pub ratings: Ratings,
    pub design: Design,
    /// From the terminals to the bridge: with an LCL filter, both inductors.
    pub inductance: f64,
    pub resistance: f64,
    pub ripple_filter: Option<RippleFilter>,
    /// The peak current in the neutral; `None` with three wires.
    pub neutral_limit: Option<f64>,
    pub orders: Orders,
    /// K in Ω; `None` takes the design's own.
    pub gain: Option<f64>,
    /// In 1/s; `None` takes the design's own.
    pub decay_rate: Option<f64>,
    /// Whether the discrete design follows the site, or keeps its gains for stiff mains.
    pub learn_gains: bool,
    /// At the start.
    pub sharing: Sharing,
    pub compensate_reactive: bool,
    pub compensate_unbalance: bool,
    pub reactive_priority: bool,
    pub targets: Targets,
    /// Whether the load's sensor is watched for a miswiring.
    pub check_sensor: bool,
    /// When the gates may first come on, in seconds; infinite for never.
    pub enable_time: f64,
    pub restart_delay: f64,
}

impl CurrentSettings {
    pub fn output_filter(&self) -> OutputFilter {
        OutputFilter {
            inductance: self.bridge_inductance(),
            resistance: self.resistance,
            lcl: self.ripple_filter,
        }
    }

    pub fn bridge_inductance(&self) -> f64 {
        self.inductance - self.ripple_filter.map_or(0.0, |it| it.coupling_inductance)
    }
}

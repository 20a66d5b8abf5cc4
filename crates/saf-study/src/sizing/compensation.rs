//! What the filter takes off the mains.

use saf_control::Orders;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::series::{Series, Term};
use super::site::Site;

#[derive(Clone, Debug)]
pub struct Compensation {
    pub orders: Orders,
    pub reactive: bool,
    pub unbalance: bool,
    /// Whether a fourth wire lets it carry zero sequence.
    pub neutral: bool,
    /// Of the distortion, from 0 to 1. It is the controller's `share`.
    pub share: f64,
    /// Of the load's current sensor. The lag is in s.
    pub sensor_gain: f64,
    pub sensor_lag: f64,
}

impl Compensation {
    /// A filter that is switched off.
    pub fn none() -> Self {
        Self {
            orders: Orders::parse("none", 1.0, 1.0).expect("no order is too high"),
            reactive: false,
            unbalance: false,
            neutral: false,
            share: 0.0,
            sensor_gain: 1.0,
            sensor_lag: 0.0,
        }
    }

    fn is_chosen(&self, Term { order, sequence }: Term) -> bool {
        let has = |sign: i32| self.orders.signed().contains(&(sign * order as i32));
        match (order, sequence) {
            (1, Sequence::Positive) => false,
            (1, Sequence::Negative) => self.unbalance,
            (1, Sequence::Zero) => self.neutral && self.unbalance,
            (_, Sequence::Positive) => has(1),
            (_, Sequence::Negative) => has(-1),
            (_, Sequence::Zero) => self.neutral && (has(1) || has(-1)),
        }
    }

    fn sensor(&self, site: &Site, term: Term) -> Complex {
        self.sensor_gain / (1.0 + site.s(term) * self.sensor_lag)
    }

    /// The share of each term of the sensed current that is removed, but for the reactive current.
    pub fn removed(&self, site: &Site) -> Series {
        Series::from_fn(|term| {
            self.sensor(site, term) * self.share * f64::from(self.is_chosen(term))
        })
    }

    /// The filter's fundamental: minus the part of the sensed one that lies across the voltage.
    pub fn reactive_current(&self, site: &Site, sensed: Complex, voltage: Complex) -> Complex {
        let direction = Complex::cis(voltage.arg());
        let across = (self.sensor(site, Term::FUNDAMENTAL) * sensed * direction.conj()).im;
        -Complex::I * direction * across * f64::from(self.reactive)
    }
}

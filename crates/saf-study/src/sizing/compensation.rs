//! What the filter takes off the mains.

use saf_control::{OrderShares, Orders, ReactiveBand};
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::series::{Series, Term};
use super::site::Site;

#[derive(Clone, Debug)]
pub struct Compensation {
    pub orders: Orders,
    /// `None` leaves the reactive power to the mains.
    pub reactive: Option<Reactive>,
    pub unbalance: bool,
    /// Whether a fourth wire lets it carry zero sequence.
    pub neutral: bool,
    pub shares: OrderShares,
    /// Of the load's current sensor. The lag is in s.
    pub sensor_gain: f64,
    pub sensor_lag: f64,
}

/// The controller's settings for reactive power.
#[derive(Clone, Copy, Debug)]
pub struct Reactive {
    pub power_factor: f64,
    /// Of what the sensor does not see, in var at the nominal voltage.
    pub bank_power: f64,
    pub absorbs: bool,
}

impl Compensation {
    /// A filter that is switched off.
    pub fn none() -> Self {
        Self {
            orders: Orders::parse("none", 1.0, 1.0).expect("no order is too high"),
            reactive: None,
            unbalance: false,
            neutral: false,
            shares: OrderShares::default(),
            sensor_gain: 1.0,
            sensor_lag: 0.0,
        }
    }

    /// As the controller is set to remove it.
    pub fn share_of(&self, Term { order, sequence }: Term) -> f64 {
        let signed = |sign: i32| {
            let order = sign * order as i32;
            self.shares.of(order) * f64::from(self.orders.signed().contains(&order))
        };
        match (order, sequence) {
            (1, Sequence::Positive) => 0.0,
            (1, Sequence::Negative) => self.unbalance.into(),
            (1, Sequence::Zero) => (self.neutral && self.unbalance).into(),
            (_, Sequence::Positive) => signed(1),
            (_, Sequence::Negative) => signed(-1),
            (_, Sequence::Zero) => signed(1).max(signed(-1)) * f64::from(self.neutral),
        }
    }

    /// Over the orders of a six-pulse bridge, up to the `highest`.
    pub fn mean_share(&self, highest: usize) -> f64 {
        let terms = || Term::up_to(highest).filter(|it| it.is_six_pulse());
        terms().map(|it| self.share_of(it)).sum::<f64>() / terms().count() as f64
    }

    pub fn sensor(&self, site: &Site, term: Term) -> Complex {
        self.sensor_gain / (1.0 + site.s(term) * self.sensor_lag)
    }

    /// The share of each term of the sensed current that is removed, but for the reactive current.
    pub fn removed(&self, site: &Site) -> Series {
        Series::from_fn(|term| self.sensor(site, term) * self.share_of(term))
    }

    /// The filter's fundamental, which lies across the voltage.
    pub fn reactive_current(&self, site: &Site, sensed: Complex, voltage: Complex) -> Complex {
        let Some(Reactive {
            power_factor,
            bank_power,
            absorbs,
        }) = self.reactive
        else {
            return Complex::ZERO;
        };
        let direction = Complex::cis(voltage.arg());
        let read = self.sensor(site, Term::FUNDAMENTAL) * sensed * direction.conj();
        let bank = bank_power * voltage.norm() / site.line_voltage().powi(2);
        let band = ReactiveBand::new(bank, power_factor.acos().tan() * read.re.abs(), absorbs);
        -Complex::I * direction * band.excess(read.im)
    }
}

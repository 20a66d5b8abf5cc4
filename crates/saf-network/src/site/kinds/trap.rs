//! A tuned trap: a bank whose reactor puts its series resonance at a chosen order.

use saf_signal::impedance::Impedance;

use crate::site::{Circuit, Kind, Nameplate, Nominal, Rating, Star, key};

/// The reactance of its reactor at the tuned order, over its resistance.
const QUALITY_FACTOR: f64 = 40.0;

pub static KIND: Kind = Kind {
    name: "trap",
    circuit: Circuit::Star(Star::empty(false)),
    is_sensed: false,
    keys: key::OF_STAR,
    ratings: &[
        Rating::power("reactive_power", "var", &["capacitance"]),
        Rating::ratio("tuned_order", (1.5, 100.0), &["inductance"]).needed(),
        Rating::ratio("quality_factor", (0.1, 1e3), &["resistance"]),
    ],
    rate,
};

/// `reactive_power` is what it delivers at the fundamental.
fn rate(circuit: &mut Circuit, nameplate: &Nameplate, nominal: Nominal) {
    let rated = (nameplate.get("reactive_power")).zip(nameplate.get("tuned_order"));
    if let (Circuit::Star(star), Some((power, order))) = (circuit, rated) {
        let reactor = nominal.base(power) / (order.powi(2) - 1.0);
        star.impedance = Impedance {
            resistance: order * reactor / nameplate.get("quality_factor").unwrap_or(QUALITY_FACTOR),
            inductance: reactor / nominal.omega(),
            capacitance: (nominal.omega() * order.powi(2) * reactor).recip(),
        };
    }
}

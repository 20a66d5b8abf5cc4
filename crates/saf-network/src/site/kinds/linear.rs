//! A linear load: R and L in series, in a star on the neutral.

use crate::site::{Circuit, Kind, Nameplate, Nominal, Rating, Star, key};

pub static KIND: Kind = Kind {
    name: "linear",
    circuit: Circuit::Star(Star::empty(true)),
    is_sensed: true,
    keys: key::OF_STAR_WITHOUT_CAPACITOR,
    ratings: &[
        Rating::power("power", "W", &["resistance", "inductance"]),
        Rating::ratio("power_factor", (0.01, 1.0), &["inductance"]),
    ],
    rate,
};

/// It keeps its power factor unless one is given.
fn rate(circuit: &mut Circuit, nameplate: &Nameplate, nominal: Nominal) {
    if let (Circuit::Star(Star { impedance, .. }), Some(power)) = (circuit, nameplate.get("power")) {
        let own = (nominal.omega() * impedance.inductance).atan2(impedance.resistance);
        let angle = nameplate.get("power_factor").map_or(own, f64::acos);
        *impedance = nominal.inductive(nominal.base(power) * angle.cos(), angle);
    }
}

//! A load, or an inverter that exports, which is known by the spectrum of its current.

use std::f64::consts::SQRT_2;

use crate::site::{Circuit, Key, Kind, Nameplate, Nominal, Rating, key};

pub static KIND: Kind = Kind {
    name: "harmonic_load",
    circuit: Circuit::Source(1.0),
    is_sensed: true,
    keys: &[
        Key::new("scale", "", (-1e9, 1e9)),
        key::SENSED,
        key::CONNECTED,
    ],
    ratings: &[Rating::new(Key::new("power", "W", (-1e10, 1e10)), &["scale"]).plausible_from(1e3, 1e3)],
    rate,
};

/// With a `power`, its spectrum has an active current of 1 A peak.
fn rate(circuit: &mut Circuit, nameplate: &Nameplate, nominal: Nominal) {
    if let Some(power) = nameplate.get("power") {
        *circuit = Circuit::Source(SQRT_2 * nominal.current(power));
    }
}

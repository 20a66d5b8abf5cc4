//! A drive: a three-phase diode bridge on a capacitor.

use crate::rectifier::{DC_RESISTANCE_PER_UNIT, Elements};
use crate::site::nameplate::LOAD;
use crate::site::{Circuit, DiodeBridge, Key, Kind, Nameplate, Nominal, Rating, key};

pub const POWER: Rating = Rating::power("power", "W", &["dc_resistance"]);
pub const REACTOR: Rating = Rating::percent("reactor_percent", (0.0, 100.0), &["line_inductance"]);
pub const CHOKE: Rating = Rating::percent("choke_percent", (0.0, 1e3), &["dc_inductance"]);
const CONSTANT_POWER: Rating = Rating::new(Key::switch("constant_power"), &["rated_dc_voltage"]);

/// On a base impedance of 1 Ω. The capacitor is 75 µF for each kilowatt at 400 V.
pub const PER_UNIT: Elements = Elements {
    dc_resistance: DC_RESISTANCE_PER_UNIT,
    dc_capacitance: 0.012,
    line_resistance: 0.002,
    ..Elements::RESISTOR
};

pub static KIND: Kind = Kind {
    name: "drive",
    circuit: Circuit::Bridge(DiodeBridge::on(None)),
    is_sensed: true,
    keys: key::OF_DRIVE,
    ratings: &[POWER, REACTOR, CHOKE, LOAD, CONSTANT_POWER],
    rate,
};

fn rate(circuit: &mut Circuit, nameplate: &Nameplate, nominal: Nominal) {
    rate_bridge(PER_UNIT, 1.0, circuit, nameplate, nominal);
    if let (Circuit::Bridge(bridge), Some(1.0)) = (circuit, nameplate.get("constant_power")) {
        bridge.rated_dc_voltage = DC_RESISTANCE_PER_UNIT.sqrt() * nominal.line_voltage;
    }
}

/// The bridge's base impedance is `base_share` of the one that the line voltage gives.
pub fn rate_bridge(
    per_unit: Elements,
    base_share: f64,
    circuit: &mut Circuit,
    nameplate: &Nameplate,
    nominal: Nominal,
) {
    if let (Circuit::Bridge(bridge), Some(power)) = (circuit, nameplate.get("power")) {
        let base = base_share * nominal.base(power);
        let inductance = |name| nameplate.share(name).unwrap_or(0.0) * base / nominal.omega();
        bridge.values = Elements {
            line_inductance: inductance(REACTOR.key.name),
            dc_inductance: inductance(CHOKE.key.name),
            ..per_unit.scaled(base)
        };
        bridge.values.dc_resistance /= nameplate.share(LOAD.key.name).unwrap_or(1.0);
    }
}

//! Electronics on one phase: a diode bridge to the neutral, on a capacitor.

use super::drive::{CHOKE, POWER, REACTOR, rate_bridge};
use crate::rectifier::Elements;
use crate::site::nameplate::LOAD;
use crate::site::{Circuit, DiodeBridge, Kind, key};

/// On a base impedance of 1 Ω. The capacitor is about 1 µF for each watt at 230 V.
const PER_UNIT: Elements = Elements {
    dc_resistance: 1.732,
    dc_capacitance: 0.05,
    line_resistance: 0.04,
    ..Elements::RESISTOR
};

pub static KIND: Kind = Kind {
    name: "single_phase",
    circuit: Circuit::Bridge(DiodeBridge::on(Some(0))),
    is_sensed: true,
    keys: key::OF_BRIDGE,
    ratings: &[POWER.plausible_from(10.0, 1e3), REACTOR, CHOKE, LOAD],
    rate: |circuit, plate, nominal| rate_bridge(PER_UNIT, 1.0 / 3.0, circuit, plate, nominal),
};

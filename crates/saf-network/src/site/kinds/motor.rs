//! An induction motor that is already running.

use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;

use crate::site::nameplate::LOAD;
use crate::site::{Circuit, Kind, Machine, Nameplate, Nominal, Rating, key};

/// With its rotor locked, on its own kVA. The harmonics meet about this.
const PER_UNIT: Complex = Complex::new(0.04, 0.16);
const POWER_FACTOR: f64 = 0.85;

pub static KIND: Kind = Kind {
    name: "motor",
    circuit: Circuit::Machine(Machine::drawing(Some(Complex::ZERO))),
    is_sensed: true,
    keys: key::OF_MOTOR,
    ratings: &[
        Rating::power("power", "W", &["active_power"]),
        Rating::ratio("power_factor", (0.01, 1.0), &["reactive_power"]),
        LOAD,
    ],
    rate,
};

/// At part load it keeps its reactive power, which mostly magnetises it.
fn rate(circuit: &mut Circuit, nameplate: &Nameplate, nominal: Nominal) {
    let Circuit::Machine(motor) = circuit else {
        return;
    };
    motor.rated_voltage = nominal.line_voltage;
    if let Some(power) = nameplate.get("power") {
        let factor = nameplate.get("power_factor").unwrap_or(POWER_FACTOR);
        let load = nameplate.share(LOAD.key.name).unwrap_or(1.0);
        motor.impedance = Impedance::inductive(PER_UNIT * nominal.base(power / factor), nominal.omega());
        motor.power = Some(Complex::new(load, factor.acos().tan()) * power);
    }
}

//! A capacitor bank, plain or detuned, in a star that floats.

use crate::site::{Circuit, Kind, Nameplate, Nominal, Rating, Star, key};

/// Its resistance as a share of its capacitor's reactance, without and with a reactor.
pub const LOSSES: (f64, f64) = (0.002, 0.01);

pub static KIND: Kind = Kind {
    name: "bank",
    circuit: Circuit::Star(Star::empty(false)),
    is_sensed: false,
    keys: key::OF_STAR,
    ratings: &[
        Rating::power("reactive_power", "var", &["capacitance"]),
        Rating::percent("detuning_percent", (0.0, 50.0), &["inductance"]),
        Rating::whole("steps", (1.0, 100.0)),
        Rating::whole("steps_on", (0.0, 100.0)),
    ],
    rate,
};

/// `reactive_power` is what capacitor and reactor deliver together: V² / (X_C − X_L). A capacitance
/// or an inductance that is given is taken into account.
fn rate(circuit: &mut Circuit, nameplate: &Nameplate, nominal: Nominal) {
    let (power, detuning) = (
        nameplate.get("reactive_power"),
        nameplate.share("detuning_percent"),
    );
    let (Circuit::Star(star), Some(_)) = (circuit, power.or(detuning)) else {
        return;
    };
    let (bank, omega) = (&mut star.impedance, nominal.omega());
    let reactance = match power {
        Some(power) => {
            (nominal.base(power) + omega * bank.inductance) / (1.0 - detuning.unwrap_or(0.0))
        }
        None => (omega * bank.capacitance).recip(),
    };
    bank.capacitance = (omega * reactance).recip();
    bank.inductance = detuning.map_or(bank.inductance, |share| share * reactance / omega);
    bank.resistance = match bank.inductance > 0.0 {
        false => LOSSES.0 * reactance,
        true => LOSSES.1 * reactance,
    };
}

//! A synchronous generator with an earthed star, whose regulator holds its bus's voltage.

use crate::site::{Circuit, Kind, Machine, Nameplate, Nominal, key, nameplate};

const X_OVER_R: f64 = 20.0;

pub static KIND: Kind = Kind {
    name: "generator",
    circuit: Circuit::Machine(Machine::drawing(None)),
    is_sensed: false,
    keys: key::OF_GENERATOR,
    ratings: nameplate::GENERATOR,
    rate,
};

fn rate(circuit: &mut Circuit, nameplate: &Nameplate, nominal: Nominal) {
    let Circuit::Machine(generator) = circuit else {
        return;
    };
    generator.rated_voltage = nominal.line_voltage;
    let rated = (nameplate.get("rating")).zip(nameplate.share("subtransient_percent"));
    if let Some((rating, share)) = rated {
        let angle = nameplate.get("x_over_r").unwrap_or(X_OVER_R).atan();
        generator.impedance = nominal.inductive(share * nominal.base(rating), angle);
    }
}

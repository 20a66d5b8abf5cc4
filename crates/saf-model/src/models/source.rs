//! What the mains and the loads share. Their own variables take the value references from 150.

use saf_network::source::Timing;
use saf_signal::spectrum_text::{self, Tone};

use crate::fmi::{Causality, Experiment, Refusal, Unit, Values, Variable};

use super::parameters::MAINS_FREQUENCY;

pub const fn tunable(reference: u32, name: &'static str, unit: Unit, start: f64) -> Variable {
    Variable::parameter(reference, name, unit, start).acting_as(Causality::Tunable)
}

const FREQUENCY: Variable = MAINS_FREQUENCY
    .acting_as(Causality::Tunable)
    .about("Fundamental frequency; the angle stays continuous when it changes");
pub const FREQUENCY_SLOPE: Variable = tunable(150, "frequency_slope", Unit::HertzPerSecond, 0.0)
    .within(-1e4, 1e4)
    .about("Rate of a frequency ramp; setting it back to 0 keeps the frequency reached");
pub const PHASE: Variable = tunable(151, "phase_deg", Unit::Degree, 0.0)
    .within(-1e6, 1e6)
    .about("Angle of the fundamental at time 0; changing it is a phase jump");
pub const SCALE: Variable = tunable(152, "scale", Unit::One, 1.0)
    .within(0.0, 1e6)
    .about("Factor on all three phases");

/// The current that a load draws.
pub const fn spectrum_parameter(start: &'static str) -> Variable {
    Variable::text(160, "spectrum", start)
        .acting_as(Causality::Tunable)
        .about("Entries of order, peak amperes and phase in degrees, joined by semicolons. A +, - or z before the order gives its sequence; a bare order has its natural one, and an interharmonic the positive one")
}

pub const EXPERIMENT: Experiment = Experiment {
    stop_time: 0.1,
    step_size: 1e-5,
};

pub const TIMING: &[Variable] = &[FREQUENCY, FREQUENCY_SLOPE, PHASE];

pub fn timing(values: &Values) -> Timing {
    Timing {
        frequency: values.get(&FREQUENCY),
        slope: values.get(&FREQUENCY_SLOPE),
        phase_deg: values.get(&PHASE),
    }
}

pub fn spectrum(
    values: &Values,
    variable: &Variable,
) -> Result<impl Iterator<Item = Tone>, Refusal> {
    spectrum_text::read(values.text(variable))
        .map_err(|cause| format!("{}: {cause}", variable.name))
}

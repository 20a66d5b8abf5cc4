//! A three-phase input as a continuous signal.

use saf_signal::extrapolation::Extrapolator;
use saf_signal::ramp::Ramp;
use saf_signal::space_vector::{Phases, from_phases, phases_with_zero, zero_sequence};

use crate::fmi::{Values, Variable};

#[derive(Clone, Debug, Default)]
pub struct SampledInput(pub Extrapolator);

impl SampledInput {
    /// The input over a step, with the importer's slope if it gave one.
    #[inline(always)]
    pub fn ramp(&mut self, values: &Values, input: &[Variable; 3], from: f64, to: f64) -> Ramp {
        let value = from_phases(values.phases(input));
        let estimate = self.0.slope(from, to, value);
        Ramp {
            origin: from,
            value,
            slope: values.phase_slopes(input).map_or(estimate, from_phases),
        }
    }
}

/// The same with its zero sequence, for a circuit that has a neutral.
#[derive(Clone, Debug, Default)]
pub struct SampledPhases {
    pub vector: SampledInput,
    pub zero: SampledZero,
}

impl SampledPhases {
    /// The input at the end of a step.
    #[inline(always)]
    pub fn at_end(&mut self, values: &Values, input: &[Variable; 3], from: f64, to: f64) -> Phases {
        let zero = self.zero.ramp(values, input, from, to).at(to).re;
        let vector = self.vector.ramp(values, input, from, to).at(to);
        phases_with_zero(vector, zero)
    }
}

/// An input's zero sequence alone.
#[derive(Clone, Debug, Default)]
pub struct SampledZero(pub Extrapolator);

impl SampledZero {
    /// The input over a step, as a real ramp.
    #[inline(always)]
    pub fn ramp(&mut self, values: &Values, input: &[Variable; 3], from: f64, to: f64) -> Ramp {
        let value = zero_sequence(values.phases(input)).into();
        let estimate = self.0.slope(from, to, value).re;
        Ramp {
            origin: from,
            value,
            slope: values
                .phase_slopes(input)
                .map_or(estimate, zero_sequence)
                .into(),
        }
    }
}

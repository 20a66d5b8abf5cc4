//! The current value of every variable of an instance, by value reference.

use serde::{Deserialize, Serialize};

use super::{Info, Kind, Variable};

const CAPACITY: usize = 256;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Values {
    /// Reals and Integers.
    numbers: Vec<f64>,
    /// First time derivatives of inputs, where the importer has given them for this step.
    slopes: Vec<Option<f64>>,
    texts: Vec<(u32, String)>,
}

impl Values {
    pub fn at_start(info: &Info) -> Self {
        let mut values = Self {
            numbers: vec![0.0; CAPACITY],
            slopes: vec![None; CAPACITY],
            texts: Vec::new(),
        };
        for variable in info.variables() {
            match variable.kind {
                Kind::String(start) => values.texts.push((variable.reference, start.to_owned())),
                Kind::Real | Kind::Integer => values.set(variable, variable.start),
            }
        }
        values
    }

    #[inline]
    pub fn get(&self, variable: &Variable) -> f64 {
        self.numbers[variable.reference as usize]
    }

    #[inline]
    pub fn set(&mut self, variable: &Variable, value: f64) {
        self.numbers[variable.reference as usize] = value;
    }

    #[inline]
    pub fn is_on(&self, switch: &Variable) -> bool {
        self.get(switch) >= 0.5
    }

    #[inline]
    pub fn phases(&self, [a, b, c]: &[Variable; 3]) -> [f64; 3] {
        [self.get(a), self.get(b), self.get(c)]
    }

    #[inline]
    pub fn set_phases(&mut self, variables: &[Variable; 3], values: [f64; 3]) {
        for (variable, value) in variables.iter().zip(values) {
            self.set(variable, value);
        }
    }

    /// The importer's first time derivative of an input, if it gave one for this step.
    #[inline]
    pub fn slope(&self, input: &Variable) -> Option<f64> {
        self.slopes[input.reference as usize]
    }

    #[inline]
    pub fn phase_slopes(&self, [a, b, c]: &[Variable; 3]) -> Option<[f64; 3]> {
        Some([self.slope(a)?, self.slope(b)?, self.slope(c)?])
    }

    pub fn text(&self, variable: &Variable) -> &str {
        let entry = self
            .texts
            .iter()
            .find(|(reference, _)| *reference == variable.reference);
        entry.map_or("", |(_, text)| text)
    }
}

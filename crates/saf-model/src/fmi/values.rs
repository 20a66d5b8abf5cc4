//! The current value of every variable of an instance, by value reference.

use std::fmt;
use std::sync::Arc;

use super::{Info, Kind, Number, Variable};

/// Value references lie below this.
pub const CAPACITY: usize = 1024;

/// Those below this lie within the instance. Only a site's readings have higher ones.
pub const NEAR: usize = 256;

/// Inputs have value references below this.
pub const INPUT_CAPACITY: usize = u64::BITS as usize;

/// One variable's value. A text is shared, so that assigning it does not allocate.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Text(Arc<str>),
}

impl Value {
    pub fn at_start(variable: &Variable) -> Self {
        match variable.kind {
            Kind::String(start) => Self::Text(start.into()),
            Kind::Real | Kind::Integer => Self::Number(variable.start),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => Number(*number).fmt(formatter),
            Self::Text(text) => formatter.write_str(text),
        }
    }
}

/// What each step uses comes first, in the fewest cache lines.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Values {
    /// One bit for each slope that the importer has given for this step.
    given_slopes: u64,
    /// Reals and Integers.
    near: [f64; NEAR],
    far: Vec<f64>,
    /// First time derivatives of inputs.
    slopes: [f64; INPUT_CAPACITY],
    texts: Vec<(u32, Arc<str>)>,
}

impl Values {
    pub fn at_start(info: &Info) -> Self {
        let ends = info.variables().map(|it| it.reference as usize + 1);
        let mut values = Self {
            near: [0.0; NEAR],
            far: vec![0.0; ends.max().unwrap_or(0).saturating_sub(NEAR)],
            slopes: [0.0; INPUT_CAPACITY],
            given_slopes: 0,
            texts: Vec::new(),
        };
        for variable in info.variables() {
            match variable.kind {
                Kind::String(start) => values.texts.push((variable.reference, start.into())),
                Kind::Real | Kind::Integer => values.set(variable, variable.start),
            }
        }
        values
    }

    #[inline(always)]
    pub fn get(&self, variable: &Variable) -> f64 {
        self.number(variable.reference)
    }

    #[inline(always)]
    pub fn set(&mut self, variable: &Variable, value: f64) {
        self.set_number(variable.reference, value);
    }

    pub fn is_on(&self, switch: &Variable) -> bool {
        self.get(switch) >= 0.5
    }

    #[inline(always)]
    pub fn phases(&self, [a, b, c]: &[Variable; 3]) -> [f64; 3] {
        [self.get(a), self.get(b), self.get(c)]
    }

    #[inline(always)]
    pub fn set_phases(&mut self, variables: &[Variable; 3], values: [f64; 3]) {
        self.set(&variables[0], values[0]);
        self.set(&variables[1], values[1]);
        self.set(&variables[2], values[2]);
    }

    /// The importer's first time derivative of an input, if it gave one for this step.
    #[inline(always)]
    pub fn slope(&self, input: &Variable) -> Option<f64> {
        let index = input.reference as usize;
        (index < INPUT_CAPACITY && self.given_slopes & (1 << index) != 0)
            .then(|| self.slopes[index])
    }

    #[inline(always)]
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

    #[inline(always)]
    pub(super) fn number(&self, reference: u32) -> f64 {
        match self.near.get(reference as usize) {
            Some(number) => *number,
            None => self.far[reference as usize - NEAR],
        }
    }

    #[inline(always)]
    pub(super) fn set_number(&mut self, reference: u32, value: f64) {
        match self.near.get_mut(reference as usize) {
            Some(number) => *number = value,
            None => self.far[reference as usize - NEAR] = value,
        }
    }

    pub(super) fn set_slope(&mut self, input: u32, slope: f64) {
        let index = input as usize % INPUT_CAPACITY;
        self.slopes[index] = slope;
        self.given_slopes |= 1 << index;
    }

    pub(super) fn forget_slopes(&mut self) {
        self.given_slopes = 0;
    }

    pub fn set_text(&mut self, variable: &Variable, text: &str) {
        self.assign(variable, &Value::Text(text.into()));
    }

    pub fn assign(&mut self, variable: &Variable, value: &Value) {
        match value {
            Value::Number(number) => self.set(variable, *number),
            Value::Text(text) => {
                let mut texts = self.texts.iter_mut();
                if let Some((_, own)) = texts.find(|(each, _)| *each == variable.reference) {
                    own.clone_from(text);
                }
            }
        }
    }
}

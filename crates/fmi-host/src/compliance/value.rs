//! The value of a variable of any type.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::importer::{CallError, Instance, ScalarVariable, Type};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Value {
    Number(f64),
    Text(String),
}

impl Value {
    pub fn start_of(variable: &ScalarVariable) -> Option<Self> {
        let start = variable.start.as_deref()?;
        Some(match (variable.kind, start.trim()) {
            (Type::String, _) => Self::Text(start.to_owned()),
            (Type::Boolean, "true") => Self::Number(1.0),
            (Type::Boolean, "false") => Self::Number(0.0),
            (_, number) => Self::Number(number.parse().ok()?),
        })
    }

    pub fn read(instance: &mut Instance, variable: &ScalarVariable) -> Result<Self, CallError> {
        let (reference, mut real, mut integer) = (variable.reference, [0.0], [0]);
        match variable.kind {
            Type::Real => instance
                .get_reals(&[reference], &mut real)
                .map(|()| Self::Number(real[0])),
            Type::Integer | Type::Enumeration => instance
                .get_integers(&[reference], &mut integer)
                .map(|()| Self::Number(integer[0].into())),
            Type::Boolean => instance
                .get_boolean(reference)
                .map(|on| Self::Number(on.into())),
            Type::String => instance.get_string(reference).map(Self::Text),
        }
    }

    pub fn write(
        &self,
        instance: &mut Instance,
        variable: &ScalarVariable,
    ) -> Result<(), CallError> {
        let reference = variable.reference;
        match (variable.kind, self) {
            (_, Self::Text(text)) => instance.set_string(reference, text),
            (Type::Real, &Self::Number(x)) => instance.set_reals(&[reference], &[x]),
            (Type::Boolean, &Self::Number(x)) => instance.set_boolean(reference, x != 0.0),
            (_, &Self::Number(x)) => instance.set_integers(&[reference], &[x as i32]),
        }
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(x) => Some(*x),
            Self::Text(_) => None,
        }
    }

    pub fn is_near(&self, other: &Self, tolerance: f64) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => {
                a == b || (a - b).abs() <= tolerance || a.is_nan() && b.is_nan()
            }
            (Self::Text(a), Self::Text(b)) => a == b,
            _ => false,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(x) => write!(f, "{x:?}"),
            Self::Text(text) => write!(f, "{text:?}"),
        }
    }
}

//! What each value reference stands for, laid out so that checking one costs a load and a compare.

use crate::fmi::values::{CAPACITY, INPUT_CAPACITY};
use crate::fmi::{Causality, Info, Kind, Variable};

/// Classes of Real variable, as bits: a get finds all that it needs with one OR a variable.
pub mod class {
    pub const GIVEN: u8 = 1;
    pub const OUTPUT: u8 = 2;
    pub const LOCAL: u8 = 4;
    pub const UNKNOWN: u8 = 8;
    pub const ALL_KNOWN: u8 = GIVEN | OUTPUT | LOCAL;
}

pub struct Table {
    /// Bounds of the Real inputs; at any other reference an empty range.
    input_bounds: [(f64, f64); INPUT_CAPACITY],
    classes: [u8; CAPACITY],
    variables: [Option<&'static Variable>; CAPACITY],
}

impl Table {
    /// Runs at compile time, so a clash of value references does not build.
    pub const fn of(info: &Info) -> Self {
        let mut table = Self {
            input_bounds: [(1.0, -1.0); INPUT_CAPACITY],
            classes: [class::UNKNOWN; CAPACITY],
            variables: [None; CAPACITY],
        };
        let mut groups = info.groups;
        while let [group, later_groups @ ..] = groups {
            let mut variables = *group;
            while let [variable, rest @ ..] = variables {
                table.enter(variable);
                variables = rest;
            }
            groups = later_groups;
        }
        table
    }

    const fn enter(&mut self, variable: &'static Variable) {
        let index = variable.reference as usize;
        assert!(
            self.variables[index].replace(variable).is_none(),
            "two variables of one model have the same value reference"
        );
        if matches!(variable.kind, Kind::Real) {
            self.classes[index] = match variable.causality {
                Causality::Parameter | Causality::Tunable => class::GIVEN,
                Causality::Input => {
                    self.input_bounds[index] = variable.bounds();
                    class::GIVEN
                }
                Causality::Output => class::OUTPUT,
                Causality::Local => class::LOCAL,
            };
        }
    }

    /// Whether this is a Real input and a value that it can take. NaN never is.
    #[inline]
    pub fn accepts_input(&self, reference: u32, value: f64) -> bool {
        let bounds = self.input_bounds.get(reference as usize);
        bounds.is_some_and(|&(min, max)| min <= value && value <= max)
    }

    #[inline]
    pub fn class(&self, reference: u32) -> u8 {
        let class = self.classes.get(reference as usize);
        class.copied().unwrap_or(class::UNKNOWN)
    }

    #[inline]
    pub fn variable(&self, reference: u32) -> Option<&'static Variable> {
        *self.variables.get(reference as usize)?
    }
}

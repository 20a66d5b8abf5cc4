//! What each value reference stands for, laid out so that checking one costs a load and a compare.

use crate::fmi::values::{CAPACITY, INPUT_CAPACITY, NEAR};
use crate::fmi::{Causality, Info, Kind, Variable};

/// Classes of Real variable, as bits: a get finds all that it needs with one OR a variable.
pub mod class {
    pub const INPUT: u8 = 32;
    pub const PARAMETER: u8 = 1;
    pub const GIVEN: u8 = INPUT | PARAMETER;
    pub const OUTPUT: u8 = 2;
    pub const LOCAL: u8 = 4;
    /// An output that each step writes.
    pub const PROMPT: u8 = 8;
    pub const UNKNOWN: u8 = 16;
    pub const ALL_KNOWN: u8 = GIVEN | OUTPUT | LOCAL | PROMPT;
}

/// By value reference. The last stands for all references beyond.
pub struct Classes([u8; CAPACITY + 1]);

pub struct Table {
    pub classes: Classes,
    variables: [Option<&'static Variable>; CAPACITY],
}

impl Table {
    /// Runs at compile time, so a clash of value references does not build.
    pub const fn of(info: &Info, mut prompt_outputs: &[Variable]) -> Self {
        let mut table = Self {
            classes: Classes([class::UNKNOWN; CAPACITY + 1]),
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
        while let [output, rest @ ..] = prompt_outputs {
            table.classes.0[output.reference as usize] = class::PROMPT;
            prompt_outputs = rest;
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
            self.classes.0[index] = match variable.causality {
                Causality::Parameter | Causality::Tunable => class::PARAMETER,
                Causality::Input => {
                    assert!(
                        index < INPUT_CAPACITY && variable.max.is_none(),
                        "an input has a low value reference and no bounds"
                    );
                    class::INPUT
                }
                Causality::Output => class::OUTPUT,
                Causality::Local => class::LOCAL,
            };
        }
    }

    pub fn variable(&self, reference: u32) -> Option<&'static Variable> {
        *self.variables.get(reference as usize)?
    }
}

impl Classes {
    pub fn among(&self, references: &[u32]) -> u8 {
        let class = |&reference: &u32| self.0[(reference as usize).min(CAPACITY)];
        references
            .iter()
            .map(class)
            .fold(0, |all, class| all | class)
    }

    /// The same where the loop is unrolled; `None` if a reference is not a near one.
    #[inline(always)]
    pub fn among_few(&self, references: &[u32]) -> Option<u8> {
        let mut classes = 0;
        for &reference in references {
            classes |= self.0[..NEAR].get(reference as usize)?;
        }
        Some(classes)
    }
}

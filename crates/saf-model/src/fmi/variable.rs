//! The one declaration of a variable, from which XML, validation and documentation derive.

use super::{Number, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Causality {
    /// A parameter that is fixed once time advances.
    Parameter,
    /// A parameter that may change between steps.
    Tunable,
    Input,
    Output,
    /// A state, a derivative or a reading that is no output.
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Real,
    Integer,
    /// Holds the start value.
    String(&'static str),
}

impl Kind {
    /// FMI's name for the type.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Real => "Real",
            Self::Integer => "Integer",
            Self::String(_) => "String",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// The value reference: unique in an FMU across all kinds, and below 1024; an input's, below 64.
    pub reference: u32,
    pub name: &'static str,
    pub description: &'static str,
    pub causality: Causality,
    pub kind: Kind,
    pub unit: Unit,
    /// Start value of a numeric parameter or input.
    pub start: f64,
    /// The value that it stood for before it existed, which a state stored then gets.
    pub former: Option<f64>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// The value reference of the continuous state whose derivative this is.
    pub derivative_of: Option<u32>,
    /// Typical magnitude of a continuous state.
    pub nominal: Option<f64>,
}

impl Variable {
    pub const fn real(
        causality: Causality,
        reference: u32,
        name: &'static str,
        unit: Unit,
    ) -> Self {
        Self {
            reference,
            name,
            description: "",
            causality,
            kind: Kind::Real,
            unit,
            start: 0.0,
            former: None,
            min: None,
            max: None,
            derivative_of: None,
            nominal: None,
        }
    }

    pub const fn input(reference: u32, name: &'static str, unit: Unit) -> Self {
        Self::real(Causality::Input, reference, name, unit)
    }

    pub const fn output(reference: u32, name: &'static str, unit: Unit) -> Self {
        Self::real(Causality::Output, reference, name, unit)
    }

    pub const fn local(reference: u32, name: &'static str, unit: Unit) -> Self {
        Self::real(Causality::Local, reference, name, unit)
    }

    pub const fn parameter(reference: u32, name: &'static str, unit: Unit, start: f64) -> Self {
        Self::real(Causality::Parameter, reference, name, unit).starting_at(start)
    }

    /// An Integer parameter, 0 or 1. Importers mishandle Booleans and Enumerations.
    pub const fn switch(reference: u32, name: &'static str, on: bool) -> Self {
        let start = if on { 1.0 } else { 0.0 };
        Self::count(reference, name, start).within(0.0, 1.0)
    }

    /// An Integer parameter.
    pub const fn count(reference: u32, name: &'static str, start: f64) -> Self {
        let mut count = Self::parameter(reference, name, Unit::One, start);
        count.kind = Kind::Integer;
        count
    }

    pub const fn text(reference: u32, name: &'static str, start: &'static str) -> Self {
        let mut text = Self::parameter(reference, name, Unit::One, 0.0);
        text.kind = Kind::String(start);
        text
    }

    pub const fn starting_at(mut self, start: f64) -> Self {
        self.start = start;
        self
    }

    pub const fn formerly(mut self, former: f64) -> Self {
        self.former = Some(former);
        self
    }

    /// Bounds, both included. Setting a value outside them is an error.
    pub const fn within(mut self, min: f64, max: f64) -> Self {
        self.min = Some(min);
        self.max = Some(max);
        self
    }

    pub const fn about(mut self, description: &'static str) -> Self {
        self.description = description;
        self
    }

    /// The same variable in another role: one FMU's output is another's input.
    pub const fn acting_as(mut self, causality: Causality) -> Self {
        self.causality = causality;
        self
    }

    pub const fn typically(mut self, nominal: f64) -> Self {
        self.nominal = Some(nominal);
        self
    }

    pub const fn rate_of(mut self, state: &Variable) -> Self {
        self.derivative_of = Some(state.reference);
        self
    }

    pub const fn is_parameter(&self) -> bool {
        matches!(self.causality, Causality::Parameter | Causality::Tunable)
    }

    /// Whether the importer gives the value, and not the model.
    pub const fn is_given(&self) -> bool {
        self.is_parameter() || matches!(self.causality, Causality::Input)
    }

    /// The finite values that can be set, both ends included.
    pub const fn bounds(&self) -> (f64, f64) {
        match (self.min, self.max) {
            (Some(min), Some(max)) => (min, max),
            _ => (f64::MIN, f64::MAX),
        }
    }

    /// Refuses a value that is out of bounds or not finite.
    pub fn check(&self, value: f64) -> Result<(), String> {
        let (min, max) = self.bounds();
        if (min..=max).contains(&value) {
            return Ok(());
        }
        let (name, given) = (self.name, Number(value));
        let (min, max) = (Number(min), Number(max));
        Err(if !value.is_finite() {
            format!("{name} cannot be {given}; it must be a finite number")
        } else if self.kind == Kind::Integer || self.unit.symbol() == "1" {
            format!("{name} cannot be {given}; it must be from {min} to {max}")
        } else {
            let unit = self.unit.symbol();
            format!("{name} cannot be {given}; it must be from {min} to {max} {unit}")
        })
    }

    pub const fn all_acting_as([a, b, c]: [Self; 3], causality: Causality) -> [Self; 3] {
        [
            a.acting_as(causality),
            b.acting_as(causality),
            c.acting_as(causality),
        ]
    }
}

/// Declares `name_a`, `name_b` and `name_c` at three consecutive value references.
macro_rules! phases {
    ($role:ident, $first:expr, $name:literal, $unit:expr, $about:literal $(, $with:ident($($argument:expr),*))*) => {
        [
            $crate::fmi::Variable::$role($first, concat!($name, "_a"), $unit)
                .about(concat!($about, ", phase a"))$(.$with($($argument),*))*,
            $crate::fmi::Variable::$role($first + 1, concat!($name, "_b"), $unit)
                .about(concat!($about, ", phase b"))$(.$with($($argument),*))*,
            $crate::fmi::Variable::$role($first + 2, concat!($name, "_c"), $unit)
                .about(concat!($about, ", phase c"))$(.$with($($argument),*))*,
        ]
    };
}
pub(crate) use phases;

//! Flags whose values have a unit.

use saf_study::scenario::quantity::{Quantity, QuantityError};

/// Reads a flag's value, such as "3.3mH", as a scenario does.
pub fn number_of(unit: &'static str) -> impl Fn(&str) -> Result<f64, QuantityError> + Clone {
    move |text| Quantity::new(unit).parse(text)
}

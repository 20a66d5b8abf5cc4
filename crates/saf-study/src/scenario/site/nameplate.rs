//! A nameplate as a table gives it.

use saf_network::site::{Key, Nameplate, Rating};

use crate::scenario::error::Result;
use crate::scenario::quantity::{Quantity, with_prefix};
use crate::scenario::section::Section;

pub fn read(
    section: &Section,
    ratings: &'static [Rating],
    warnings: &mut Vec<String>,
) -> Result<Nameplate> {
    let mut values = Vec::new();
    for rating in ratings {
        values.extend(read_one(rating, section, warnings)?.map(|value| (rating, value)));
    }
    Ok(Nameplate(values))
}

/// Forgets what the element values in `section` outdate, and takes the `newer` values.
pub fn update(nameplate: &mut Nameplate, section: &Section, newer: Nameplate) {
    nameplate.0.retain(|(it, _)| {
        !section.has(it.key.name) && !it.replaces.iter().any(|other| section.has(other))
    });
    nameplate.0.splice(0..0, newer.0);
}

pub fn quantity(key: &Key) -> Quantity<'static> {
    let quantity = Quantity::new(key.unit).within(key.range.0..=key.range.1);
    match key.unit {
        "W" | "VA" | "var" => quantity.typically(1e5),
        _ => quantity,
    }
}

fn read_one(rating: &Rating, section: &Section, warnings: &mut Vec<String>) -> Result<Option<f64>> {
    let (Key { name, unit, .. }, quantity) = (rating.key, quantity(&rating.key));
    let Some(written) = section.table.get(name) else {
        return Ok(None);
    };
    if let Some(other) = rating.replaces.iter().find(|other| section.has(other)) {
        let cause = format!("`{name}` already sets `{other}`; give only one of them");
        return Err(section.fault(other, cause));
    }
    if ["W", "var"].contains(&unit) && quantity.of_value(written).is_ok_and(|it| it <= 0.0) {
        let cause = format!(
            "`{name}` is {written}, but cannot be negative or zero; `connected = 0` switches a load or a bank off"
        );
        return Err(section.fault(name, cause));
    }
    let value = section.quantity(name, &quantity)?;
    if let (Some(value), Some((least, factor)), false) = (value, rating.slip, written.is_str())
        && 0.0 < value
        && value < least
    {
        let (place, likely) = (&section.path, with_prefix(value * factor, unit));
        warnings.push(format!(
                "`{place}.{name}` is {value} {unit}; did you mean \"{likely}\"? If not, write it with its unit"
            ));
    }
    Ok(value)
}

//! A nameplate as a table gives it.

use saf_network::site::nameplate::VOLTAGE;
use saf_network::site::{Key, Nameplate, Rating};

use crate::scenario::error::Result;
use crate::scenario::quantity::{Quantity, WATTS_PER_HORSEPOWER, with_prefix};
use crate::scenario::section::Section;

/// The key that gives `power` in horsepower.
pub const HORSEPOWER: &str = "hp";

pub fn read(
    section: &Section,
    ratings: impl IntoIterator<Item = &'static Rating>,
    warnings: &mut Vec<String>,
) -> Result<Nameplate> {
    let mut values = Vec::new();
    for rating in ratings {
        values.extend(read_one(rating, section, warnings)?.map(|value| (rating, value)));
    }
    Ok(Nameplate(values))
}

/// The voltage that a table gives itself, in V rms between the lines.
pub fn voltage(section: &Section) -> Result<Option<f64>> {
    let rated = Key {
        name: VOLTAGE.replaces[0],
        ..VOLTAGE.key
    };
    Ok(value(section, &VOLTAGE.key)?.or(value(section, &rated)?))
}

pub fn value(section: &Section, key: &Key) -> Result<Option<f64>> {
    if key.step == 0.0 {
        return section.quantity(key.name, &quantity(key));
    }
    match section
        .whole_number(key.name, key.range.0..=key.range.1)?
        .map(f64::from)
    {
        Some(value) if !key.admits(value) => Err(section.fault(
            key.name,
            format!("`{}` must be a multiple of {}", key.name, key.step),
        )),
        value => Ok(value),
    }
}

/// Forgets what the element values in `section` outdate, and takes the `newer` values.
pub fn update(nameplate: &mut Nameplate, section: &Section, newer: Nameplate) {
    nameplate.0.retain(|(it, _)| {
        newer.get(it.key.name).is_none() && !it.replaces.iter().any(|other| section.has(other))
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
    let is_horsepower = name == "power" && section.has(HORSEPOWER);
    let given = if is_horsepower { HORSEPOWER } else { name };
    let Some(written) = section.table.get(given) else {
        return Ok(None);
    };
    let mut replaced = rating.replaces.iter().chain(is_horsepower.then_some(&name));
    if let Some(other) = replaced.find(|other| section.has(other)) {
        let cause = format!("`{given}` already sets `{other}`; give only one of them");
        return Err(section.fault(other, cause));
    }
    if is_horsepower {
        let horsepower = section.number(HORSEPOWER, HORSEPOWER, 0.01..=1e6)?;
        return Ok(horsepower.map(|it| it * WATTS_PER_HORSEPOWER));
    }
    if ["W", "var"].contains(&unit)
        && rating.key.range.0 > 0.0
        && quantity.of_value(written).is_ok_and(|it| it <= 0.0)
    {
        let cause = format!(
            "`{name}` is {written}, but cannot be negative or zero; `connected = 0` switches a load or a bank off"
        );
        return Err(section.fault(name, cause));
    }
    let value = value(section, &rating.key)?;
    if let (Some(value), Some((least, factor)), false) = (value, rating.slip, written.is_str())
        && value != 0.0
        && value.abs() < least
    {
        let (place, likely) = (&section.path, with_prefix(value * factor, unit));
        warnings.push(format!(
                "`{place}.{name}` is {value} {unit}; did you mean \"{likely}\"? If not, write it with its unit"
            ));
    }
    Ok(value)
}

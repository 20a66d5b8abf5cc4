//! The filters on other buses, each as the parameters that it has.

use saf_network::network::MOST_UNITS;

use super::variables::{FILTER_BUS, FURTHER_FILTERS, UNITS, UNITS_TRIPPED};
use crate::fmi::{Kind, Refusal, Values, Variable};
use crate::models::parameters::{MAINS_FREQUENCY, NEUTRAL_CURRENT_LIMIT, SAMPLE_RATE};
use crate::models::{power_stage, settings};

/// Those in which a further filter can differ from the first. All filters tick together.
pub fn parameters() -> impl Iterator<Item = &'static Variable> {
    const GROUPS: &[&[Variable]] = &[
        &[FILTER_BUS, NEUTRAL_CURRENT_LIMIT],
        &settings::HARDWARE,
        &settings::RATINGS,
        &power_stage::PARAMETERS,
        &settings::CURRENT_LOOP,
        &settings::VOLTAGE_LOOP,
        &settings::TOPOLOGY,
        &settings::SENSORS,
        &settings::LOSSES,
    ];
    let all = GROUPS.iter().copied().flatten();
    all.filter(|it| ![SAMPLE_RATE.name, MAINS_FREQUENCY.name].contains(&it.name))
}

pub(super) fn read(first: &Values) -> Result<Vec<Values>, Refusal> {
    let entries = first.text(&FURTHER_FILTERS).split('|').map(str::trim);
    let mut filters: Vec<Values> = Vec::new();
    for (number, entry) in (2..).zip(entries.filter(|it| !it.is_empty())) {
        let fault = |cause: String| format!("further_filters: in filter {number}, {cause}");
        let own = parse_entry(entry, first).map_err(fault)?;
        let bus = own.get(&FILTER_BUS);
        if filters
            .iter()
            .chain([first])
            .any(|it| it.get(&FILTER_BUS) == bus)
        {
            return Err(fault(format!(
                "bus {bus} has a filter already; give it its own filter_bus, or use units"
            )));
        }
        filters.push(own);
        if first.get(&UNITS) as usize + filters.len() > MOST_UNITS {
            return Err(fault(format!(
                "there are too many: a site has at most {MOST_UNITS} filters and units together"
            )));
        }
    }
    Ok(filters)
}

fn parse_entry(entry: &str, first: &Values) -> Result<Values, String> {
    let mut own = first.clone();
    own.set(&UNITS_TRIPPED, 0.0);
    for word in entry
        .split([';', '\n', '\r'])
        .filter(|it| !it.trim().is_empty())
    {
        let (name, text) = word.split_once('=').unwrap_or((word, ""));
        let (name, text) = (name.trim(), text.trim());
        let variable = parameters().find(|it| it.name == name).ok_or_else(|| {
            format!("\"{name:.40}\" is no parameter that it can have for itself; write such as current_limit=100")
        })?;
        match (variable.kind, text.parse::<f64>()) {
            (Kind::String(_), _) => own.set_text(variable, text),
            (kind, Ok(value)) if kind == Kind::Real || value.fract() == 0.0 => {
                variable.check(value)?;
                own.set(variable, value);
            }
            _ => {
                return Err(format!(
                    "write {name}= and a number that it takes, with no unit"
                ));
            }
        }
    }
    Ok(own)
}

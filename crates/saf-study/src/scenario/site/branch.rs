//! The table that describes a cable or a transformer.

use saf_network::site::nameplate::{CABLE, TRANSFORMER};
use saf_network::site::{Branch, Busbar, Link, Nameplate, Nominal, Rating, VectorGroup, link};
use saf_signal::impedance::Impedance;

use super::buses::{self, Joint};
use super::nameplate::{self, quantity};
use crate::scenario::error::Result;
use crate::scenario::section::Section;

pub const TABLES: [&str; 2] = ["transformer", "cable"];

pub fn ratings(table: &str) -> &'static [Rating] {
    match table {
        "cable" => CABLE,
        _ => TRANSFORMER,
    }
}

pub fn allow_own_keys(section: &Section, table: &str) -> Result<()> {
    let mut valid = vec!["name", "from", "to", "sensed", "connected"];
    valid.extend(ratings(table).iter().map(|it| it.key.name));
    valid.extend((table == "transformer").then_some("vector_group"));
    section.allow_only(&valid)
}

pub fn read(
    joint: &Joint,
    buses: &[Busbar],
    frequency: f64,
    warnings: &mut Vec<String>,
) -> Result<Branch> {
    let Joint {
        section,
        table,
        number,
        ..
    } = joint;
    let nameplate = nameplate::read(section, ratings(table), warnings)?;
    let ends = joint
        .ends
        .each_ref()
        .map(|it| buses::place(buses, it).unwrap_or(0));
    let primary = Nominal {
        line_voltage: buses[ends[0]].voltage,
        frequency,
    };
    let link = match *table {
        "cable" => cable(section, &nameplate, ends, primary.omega())?,
        _ => {
            let secondary = nameplate.nominal(primary);
            let Impedance {
                resistance,
                inductance,
                ..
            } = leakage(section, &nameplate, secondary)?;
            Link {
                ratio: secondary.line_voltage / primary.line_voltage,
                group: Some(vector_group(section)?),
                ..Link::cable(ends, resistance, inductance)
            }
        }
    };
    let eddy_share = nameplate.share("eddy_percent").unwrap_or(0.0);
    let mut link = link.with_eddy_share(eddy_share, primary.omega());
    for (key, value) in link::KEYS.iter().zip(link.values()) {
        if key.is_switch() {
            let given = section.whole_number(key.name, 0.0..=1.0)?;
            link.set(key, given.map_or(value, f64::from));
        } else if let Err(cause) = quantity(key).check(value, None) {
            let cause = format!(
                "this {table}'s `{}` {cause}; check the units on its nameplate",
                key.name
            );
            return Err(section.fault("", cause));
        }
    }
    let name = section.label("name")?.filter(|name| !name.is_empty());
    Ok(Branch {
        name: name.unwrap_or_else(|| format!("{table} {number}")),
        table,
        number: *number,
        nameplate,
        link,
    })
}

pub fn leakage(section: &Section, nameplate: &Nameplate, secondary: Nominal) -> Result<Impedance> {
    let missing = "[transformer] needs a `rating` and an `impedance_percent`";
    nameplate
        .transformer(secondary)
        .ok_or_else(|| section.fault("", missing))
}

fn vector_group(section: &Section) -> Result<VectorGroup> {
    let Some(text) = section.text("vector_group")? else {
        return Ok(VectorGroup::STRAIGHT);
    };
    let fault = |remedy| {
        section.fault(
            "vector_group",
            format!("{text:?} is no vector group; {remedy}"),
        )
    };
    text.parse().map_err(fault)
}

fn cable(section: &Section, nameplate: &Nameplate, ends: [usize; 2], omega: f64) -> Result<Link> {
    let given = ["length", "resistance_per_km", "reactance_per_km"].map(|key| nameplate.get(key));
    let [Some(length), Some(resistance), Some(reactance)] = given else {
        let cause = "a cable needs its `length`, `resistance_per_km` and `reactance_per_km`";
        return Err(section.fault("", cause));
    };
    let kilometres = length / 1e3;
    Ok(Link {
        capacitance: kilometres * nameplate.get("capacitance_per_km").unwrap_or(0.0),
        ..Link::cable(
            ends,
            kilometres * resistance,
            kilometres * reactance / omega,
        )
    })
}

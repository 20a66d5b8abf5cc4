//! The table that describes one load or bank of a site.

use saf_measure::rounding::significant;
use saf_network::site::{Circuit, DiodeBridge, Element, Kind, Member, Nominal};
use serde::ser::{Serialize, SerializeMap, Serializer};
use toml::Value;

use super::nameplate::{self, quantity};
use crate::scenario::error::Result;
use crate::scenario::quantity::{Quantity, brief, with_prefix};
use crate::scenario::section::Section;

const PHASES: [&str; 9] = ["a", "b", "c", "L1", "L2", "L3", "1", "2", "3"];

fn key_names(kind: &Kind) -> Vec<&'static str> {
    let keys = kind.ratings.iter().map(|it| &it.key).chain(kind.keys);
    keys.map(|key| key.name).collect()
}

pub(super) fn read(
    section: &Section,
    kind: &'static Kind,
    number: usize,
    nominal: Nominal,
    warnings: &mut Vec<String>,
) -> Result<Member> {
    let (mut element, mut valid) = (Element::new(kind), key_names(kind));
    valid.push("name");
    valid.extend(phase(&element).map(|_| "phase"));
    section.allow_only(&valid)?;
    if let Circuit::Bridge(DiodeBridge {
        phase: Some(phase), ..
    }) = &mut element.circuit
    {
        *phase = read_phase(section)?;
    }
    let name = section.label("name")?.filter(|name| !name.is_empty());
    let nameplate = nameplate::read(section, kind.ratings, warnings)?;
    require_size(section, kind)?;
    // The nameplate builds on some element values, and its defaults give way to the others.
    take_values(&mut element, section)?;
    (kind.rate)(&mut element.circuit, &nameplate, nominal);
    take_values(&mut element, section)?;
    let member = Member {
        name: name.unwrap_or_else(|| format!("{} {number}", kind.name.replace('_', "-"))),
        table: kind.name,
        number,
        nameplate,
        element,
    };
    check(&member, section).map(|()| member)
}

/// Applies an event's values.
pub(super) fn change(
    member: &mut Member,
    section: &Section,
    nominal: Nominal,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let (kind, all) = (member.element.kind, key_names(member.element.kind));
    section.allow_only(&all)?;
    let is_fixed = |key: &&&str| match member.element.bank() {
        Some(_) => **key != "connected",
        None => key.ends_with("_percent") || ["precharged", "sensed", "neutral"].contains(key),
    };
    if let Some(key) = all.iter().filter(is_fixed).find(|key| section.has(key)) {
        let cause = format!(
            "`{key}` cannot change during a run; an event can set `connected`, and a load's `power` or element values"
        );
        return Err(section.fault(key, cause));
    }
    if section.has("power_factor") && !section.has("power") {
        return Err(section.fault("power_factor", "give `power` with `power_factor`"));
    }
    let newer = nameplate::read(section, kind.ratings, warnings)?;
    member.element.rerate(&newer, nominal);
    nameplate::update(&mut member.nameplate, section, newer);
    take_values(&mut member.element, section)?;
    check(member, section)
}

/// Other keys of the section are left to the caller.
pub fn take_values(element: &mut Element, section: &Section) -> Result<()> {
    for key in element.kind.keys {
        let value = match key.is_switch() {
            true => section.whole_number(key.name, 0.0..=1.0)?.map(f64::from),
            false => section.quantity(key.name, &quantity(key))?,
        };
        if let Some(value) = value {
            element.set(key, value);
        }
    }
    Ok(())
}

fn check(
    Member {
        nameplate, element, ..
    }: &Member,
    section: &Section,
) -> Result<()> {
    let cited = nameplate.0.first().map_or("", |(it, _)| it.key.name);
    for key in element.kind.keys {
        if let Err(cause) = quantity(key).check(element.get(key), None) {
            let cause = format!("at the mains' voltage, its `{}` {cause}", key.name);
            return Err(section.fault(cited, cause));
        }
    }
    match element.is_short_circuit() {
        true => Err(section.fault(
            "resistance",
            "this load is a short circuit; give it a `resistance` or an `inductance`",
        )),
        false => Ok(()),
    }
}

/// The value of a key of its table, if it has one, and what the key stands for.
pub(super) fn value(member: &Member, name: &str) -> Option<(Option<f64>, Quantity<'static>)> {
    let Kind { ratings, keys, .. } = member.element.kind;
    if let Some(rating) = ratings.iter().find(|it| it.key.name == name) {
        return Some((member.nameplate.get(name), quantity(&rating.key)));
    }
    let key = keys
        .iter()
        .find(|key| key.name == name && !key.is_switch())?;
    Some((Some(member.element.get(key)), quantity(key)))
}

/// Of a bridge on one phase.
pub fn phase(element: &Element) -> Option<&'static str> {
    Some(PHASES[element.bridge()?.phase?])
}

/// A few words each, such as "100 kW" and "3 % reactor".
pub fn captions(
    Member {
        nameplate, element, ..
    }: &Member,
) -> Vec<String> {
    let rated = nameplate.0.iter().map(|&(it, value)| match it.key.unit {
        "%" => format!("{} % {}", brief(value), it.key.name.replace("_percent", "")),
        "" => format!("{} {}", it.key.name.replace('_', " "), brief(value)),
        unit => with_prefix(significant(value, 4), unit),
    });
    let keys = element.kind.keys.iter();
    let given = keys.filter(|key| !key.is_switch() && element.get(key) > 0.0);
    let built = given.map(|key| {
        let place = key.name.split_once('_').map_or("", |(place, _)| place);
        let value = with_prefix(significant(element.get(key), 4), key.unit);
        format!(
            "{} {}",
            value.replace("Ohm", "Ω"),
            place.replace("dc", "DC")
        )
    });
    let mut captions: Vec<_> = match nameplate.0.is_empty() {
        true => built.collect(),
        false => rated.collect(),
    };
    captions.extend(phase(element).map(|phase| format!("phase {phase}")));
    captions
}

/// A member as the results list it.
pub struct Listed(pub Member);

impl Serialize for Listed {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let (mut map, element) = (serializer.serialize_map(None)?, &self.0.element);
        map.serialize_entry("name", &self.0.name)?;
        map.serialize_entry("table", self.0.table)?;
        if let Some(phase) = phase(element) {
            map.serialize_entry("phase", phase)?;
        }
        for key in element.kind.keys {
            match element.get(key) {
                value if key.is_switch() => map.serialize_entry(key.name, &(value != 0.0))?,
                value => map.serialize_entry(key.name, &value)?,
            }
        }
        map.end()
    }
}

fn read_phase(section: &Section) -> Result<usize> {
    let written = section.table.get("phase").map(|value| match value {
        Value::String(text) => text.trim().to_owned(),
        other => other.to_string(),
    });
    let is_written = |known: &&str| written.iter().any(|it| it.eq_ignore_ascii_case(known));
    let found = PHASES.iter().position(is_written).map(|place| place % 3);
    found.ok_or_else(|| section.fault("phase", "this load needs a `phase`: \"a\", \"b\" or \"c\""))
}

fn require_size(section: &Section, kind: &'static Kind) -> Result<()> {
    let [size, relative @ ..] = kind.ratings else {
        return Ok(());
    };
    let (size, needed) = (size.key.name, kind.needed_key());
    if section.has(size) || needed.is_some_and(|key| section.has(key.name)) {
        return Ok(());
    }
    let has_values = (kind.keys.iter()).any(|key| !key.is_switch() && section.has(key.name));
    let remedy = format!(
        "give `{size}`, or element values such as `{}`",
        kind.keys[0].name
    );
    match relative
        .iter()
        .map(|it| it.key.name)
        .find(|it| section.has(it))
    {
        Some(key) => Err(section.fault(key, format!("`{key}` needs `{size}`"))),
        None if has_values && needed.is_none() => Ok(()),
        None => Err(section.fault(size, format!("this table has no size: {remedy}"))),
    }
}

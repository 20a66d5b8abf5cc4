//! The table that describes one load or bank of a site.

use saf_measure::rounding::significant;
use saf_network::site::nameplate::COMMON;
use saf_network::site::{
    Busbar, Circuit, DiodeBridge, Element, Kind, Member, Nameplate, Nominal, Rating,
};
use serde::ser::{Serialize, SerializeMap, Serializer};
use toml::Value;

use super::nameplate::{self, HORSEPOWER, quantity};
use super::{buses, spectrum};
use crate::scenario::error::Result;
use crate::scenario::quantity::{Quantity, brief, with_prefix};
use crate::scenario::section::Section;

const PHASES: [&str; 9] = ["a", "b", "c", "L1", "L2", "L3", "1", "2", "3"];
/// The share by which a nameplate's voltage may differ from its bus's. Detuned banks go furthest.
const MOST_MISMATCH: f64 = 0.35;
const MOST_MISMATCH_OF_GENERATOR: f64 = 0.05;
/// Beside most percentages, an event cannot change these.
const FIXED: [&str; 10] = [
    "precharged",
    "sensed",
    "neutral",
    "voltage",
    "rating",
    "x_over_r",
    "pulses",
    "constant_power",
    "rated_dc_voltage",
    "steps",
];

fn ratings(kind: &Kind) -> impl Iterator<Item = &'static Rating> + use<> {
    kind.ratings.iter().chain(COMMON)
}

fn is_source(kind: &Kind) -> bool {
    matches!(kind.circuit, Circuit::Source(_))
}

fn key_names(kind: &Kind) -> Vec<&'static str> {
    let keys = ratings(kind).map(|it| &it.key).chain(kind.keys);
    let mut names = Vec::from_iter(keys.map(|key| key.name));
    names.extend(names.contains(&"power").then_some(HORSEPOWER));
    names.extend(is_source(kind).then_some(spectrum::KEY));
    names
}

pub(super) fn allow_own_keys(section: &Section, kind: &'static Kind) -> Result<()> {
    let mut valid = key_names(kind);
    valid.extend(["name", "bus"]);
    valid.extend(phase(&Element::new(kind)).map(|_| "phase"));
    valid.extend(is_source(kind).then_some("record"));
    section.allow_only(&valid)
}

pub(super) fn read(
    section: &Section,
    kind: &'static Kind,
    number: usize,
    (bus, busbar): (usize, &Busbar),
    frequency: f64,
    warnings: &mut Vec<String>,
) -> Result<Member> {
    let mut element = Element {
        bus,
        ..Element::new(kind)
    };
    if let Circuit::Bridge(DiodeBridge {
        phase: Some(phase), ..
    }) = &mut element.circuit
    {
        *phase = read_phase(section)?;
    }
    let name = section.label("name")?.filter(|name| !name.is_empty());
    let nameplate = nameplate::read(section, ratings(kind), warnings)?;
    require_size(section, kind)?;
    let nominal = rated_at(
        &nameplate,
        &element,
        Nominal {
            line_voltage: busbar.voltage,
            frequency,
        },
    );
    let share = if element.is_generator() {
        MOST_MISMATCH_OF_GENERATOR
    } else {
        MOST_MISMATCH
    };
    buses::check_voltage(busbar, nominal.line_voltage, share, section)?;
    // The nameplate builds on some element values, and its defaults give way to the others.
    take_values(&mut element, section)?;
    (kind.rate)(&mut element.circuit, &nameplate, nominal);
    take_values(&mut element, section)?;
    let mut member = Member {
        name: name.unwrap_or_else(|| format!("{} {number}", kind.name.replace('_', "-"))),
        number,
        nameplate,
        ..Member::new("", element)
    };
    complete(&mut member, section).map(|()| member)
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
        Some(_) => !["connected", "steps_on"].contains(key),
        None => key.ends_with("_percent") && **key != "load_percent" || FIXED.contains(key),
    };
    if let Some(key) = all.iter().filter(is_fixed).find(|key| section.has(key)) {
        let cause = format!(
            "`{key}` cannot change during a run; an event can set `connected`, a bank's `steps_on`, and a load's `power`, `load_percent`, `count` or element values"
        );
        return Err(section.fault(key, cause));
    }
    if section.has("power_factor") && !section.has("power") {
        return Err(section.fault("power_factor", "give `power` with `power_factor`"));
    }
    let newer = nameplate::read(section, ratings(kind), warnings)?;
    let is_rerated = newer.get("power").or(newer.get("load_percent")).is_some();
    member.element.scale(member.nameplate.multiple());
    nameplate::update(&mut member.nameplate, section, newer);
    if is_rerated {
        if member.nameplate.get("power").is_none() {
            let cause = "`load_percent` needs the load's `power`; give that too";
            return Err(section.fault("load_percent", cause));
        }
        let nominal = rated_at(&member.nameplate, &member.element, nominal);
        member.element.rerate(&member.nameplate, nominal);
    }
    member.element.breaker.connected |= section.has("steps_on");
    take_values(&mut member.element, section)?;
    complete(member, section)
}

/// The nameplate of a load on one phase gives that phase's voltage.
fn rated_at(nameplate: &Nameplate, element: &Element, of_bus: Nominal) -> Nominal {
    let mut nominal = nameplate.nominal(of_bus);
    if phase(element).is_some() && nameplate.get("voltage").is_some() {
        nominal.line_voltage *= 3_f64.sqrt();
    }
    nominal
}

/// From the values of one of its kind to those of all that are at work.
fn complete(member: &mut Member, section: &Section) -> Result<()> {
    let (steps, on) = (
        member.nameplate.get("steps"),
        member.nameplate.get("steps_on"),
    );
    if on > steps.or(Some(1.0)) {
        let cause = format!(
            "`steps_on` cannot exceed the bank's `steps`, which is {}",
            steps.unwrap_or(1.0)
        );
        return Err(section.fault("steps_on", cause));
    }
    member.element.breaker.connected &= on != Some(0.0);
    member.element.scale(member.nameplate.multiple().recip());
    take_spectrum(member, section)?;
    check(member, section)
}

/// If it is of a kind that has one.
pub fn take_spectrum(member: &mut Member, section: &Section) -> Result<()> {
    match is_source(member.element.kind) {
        true => spectrum::take(member, section),
        false => Ok(()),
    }
}

/// Other keys of the section are left to the caller.
pub fn take_values(element: &mut Element, section: &Section) -> Result<()> {
    for key in element.kind.keys {
        if let Some(value) = nameplate::value(section, key)? {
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
            let cause = format!("at its bus's voltage, its `{}` {cause}", key.name);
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
    let kind @ Kind { keys, .. } = member.element.kind;
    if let Some(rating) = ratings(kind).find(|it| it.key.name == name) {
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
pub fn rated(nameplate: &Nameplate) -> Vec<String> {
    let rated = nameplate
        .0
        .iter()
        .filter(|it| !it.0.key.is_switch() || it.1 != 0.0);
    let rated = rated.map(|&(it, value)| match it.key.unit {
        "%" => format!("{} % {}", brief(value), it.key.name.replace("_percent", "")),
        "" if it.key.name == "x_over_r" => format!("X/R {}", brief(value)),
        "1" => it.key.name.replace('_', " "),
        "" => format!("{} {}", it.key.name.replace('_', " "), brief(value)),
        _ if it.key.name.ends_with("_per_km") => format!(
            "{}/km {}",
            with_prefix(value, it.key.unit).replace("Ohm", "Ω"),
            it.key.name.replace("_per_km", "")
        ),
        unit => with_prefix(significant(value, 4), unit),
    });
    rated.collect()
}

/// Its nameplate, or else its elements' values.
pub fn captions(
    Member {
        nameplate, element, ..
    }: &Member,
) -> Vec<String> {
    let keys = element.kind.keys.iter();
    let given = keys.filter(|key| key.step == 0.0 && element.get(key) > 0.0);
    let built = given.map(|key| {
        let place = key.name.split_once('_').map_or("", |(place, _)| place);
        let value = with_prefix(significant(element.get(key), 4), key.unit);
        format!(
            "{} {}",
            value.replace("Ohm", "Ω"),
            place.replace("dc", "DC")
        )
    });
    let mut captions: Vec<_> = match element
        .kind
        .ratings
        .first()
        .and_then(|it| nameplate.get(it.key.name))
        .is_none()
    {
        true => built.collect(),
        false => rated(nameplate),
    };
    let pulses = element.bridge().map(|it| it.pulses).filter(|it| *it > 6.0);
    captions.extend(pulses.map(|it| format!("{it} pulses")));
    captions.extend(phase(element).map(|phase| format!("phase {phase}")));
    captions
}

/// A member as the results list it, with the name of its bus.
pub struct Listed(pub Member, pub String);

impl Serialize for Listed {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let (mut map, element) = (serializer.serialize_map(None)?, &self.0.element);
        map.serialize_entry("name", &self.0.name)?;
        map.serialize_entry("table", self.0.table)?;
        map.serialize_entry("bus", &self.1)?;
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
    let needed = kind.needed_key();
    let [size, relative @ ..] = kind.ratings else {
        return match needed.filter(|key| !section.has(key.name)) {
            Some(key) => {
                Err(section.fault("", format!("this table has no size: give `{}`", key.name)))
            }
            None => Ok(()),
        };
    };
    let size = size.key.name;
    if section.has(size) || section.has(HORSEPOWER) {
        let is_missing = |it: &&Rating| it.is_needed && !section.has(it.key.name);
        return match relative.iter().find(is_missing) {
            Some(it) => Err(section.fault(size, format!("`{size}` needs `{}`", it.key.name))),
            None => Ok(()),
        };
    }
    let is_unused =
        |it: &Rating| section.has(it.key.name) && (it.is_needed || it.key.name == "load_percent");
    if is_source(kind)
        || needed.is_some_and(|key| section.has(key.name)) && !relative.iter().any(is_unused)
    {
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

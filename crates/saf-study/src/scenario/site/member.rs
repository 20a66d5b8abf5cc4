//! One load or bank of a site, and the table that describes it.

use saf_network::site::element_text::{self, Key};
use saf_network::site::{Element, Kind};
use serde::ser::{Serialize, SerializeMap, Serializer};
use toml::Value;

use super::nameplate::{self, Nameplate, Nominal};
use crate::scenario::error::Result;
use crate::scenario::quantity::{Quantity, brief, with_prefix};
use crate::scenario::section::Section;

/// The lists of tables, each with the kind of its elements.
pub const LISTS: [(&str, Kind); 4] = [
    ("drive", Kind::Drive),
    ("single_phase", Kind::SinglePhase(0)),
    ("linear", Kind::Linear),
    ("bank", Kind::Bank),
];
const PHASES: [&str; 9] = ["a", "b", "c", "L1", "L2", "L3", "1", "2", "3"];

#[derive(Clone)]
pub struct Member {
    /// One of [`LISTS`], or `load`.
    pub table: &'static str,
    /// Its place in that list, from 1.
    pub number: usize,
    /// As given, or such as "drive 2".
    pub name: String,
    pub element: Element,
    nameplate: Nameplate,
}

impl Member {
    /// The rectifier of `[load]`.
    pub fn of_load() -> Self {
        Self {
            table: "load",
            number: 1,
            name: "load".into(),
            element: Element::new(Kind::Drive),
            nameplate: Nameplate::default(),
        }
    }

    pub(super) fn read(
        section: &Section,
        (table, mut kind): (&'static str, Kind),
        number: usize,
        nominal: Nominal,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let (by_nameplate, by_element) = (nameplate::keys(kind), element_text::keys(kind));
        let mut valid: Vec<_> = by_nameplate.iter().map(|key| key.name).collect();
        valid.extend(by_element.iter().map(|key| key.name).chain(["name"]));
        let has_phase = matches!(kind, Kind::SinglePhase(_));
        valid.extend(has_phase.then_some("phase"));
        section.allow_only(&valid)?;
        if has_phase {
            kind = Kind::SinglePhase(read_phase(section)?);
        }
        let name = section.label("name")?.filter(|name| !name.is_empty());
        let mut member = Self {
            table,
            number,
            name: name.unwrap_or_else(|| format!("{} {number}", table.replace('_', "-"))),
            element: Element::new(kind),
            nameplate: Nameplate::read(section, by_nameplate, warnings)?,
        };
        require_size(section, kind)?;
        // The nameplate builds on some element values, and its defaults give way to the others.
        member.take_element_values(section)?;
        member.nameplate.build(&mut member.element, nominal);
        member.take_element_values(section)?;
        member.check(section)?;
        Ok(member)
    }

    /// Applies an event's values.
    pub(super) fn change(
        &mut self,
        section: &Section,
        nominal: Nominal,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let kind = self.element.kind;
        let by_nameplate = nameplate::keys(kind).iter().map(|key| key.name);
        let by_element = element_text::keys(kind).iter().map(|key| key.name);
        let all: Vec<_> = by_nameplate.chain(by_element).collect();
        section.allow_only(&all)?;
        let is_fixed = |key: &&&str| match kind {
            Kind::Bank => **key != "connected",
            _ => key.ends_with("_percent") || ["precharged", "sensed", "neutral"].contains(key),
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
        let newer = Nameplate::read(section, nameplate::keys(kind), warnings)?;
        newer.set_power(&mut self.element, nominal);
        self.nameplate.update(section, newer);
        self.take_element_values(section)?;
        self.check(section)
    }

    /// Other keys of the section are left to the caller.
    pub fn take_element_values(&mut self, section: &Section) -> Result<()> {
        for key in element_text::keys(self.element.kind) {
            let value = match key.is_switch() {
                true => section.whole_number(key.name, 0.0..=1.0)?.map(f64::from),
                false => section.quantity(key.name, &quantity(key))?,
            };
            if let Some(value) = value {
                key.set(&mut self.element, value);
            }
        }
        Ok(())
    }

    fn check(&self, section: &Section) -> Result<()> {
        let cited = self.nameplate.0.first().map_or("", |(key, _)| key.name);
        for key in element_text::keys(self.element.kind) {
            if let Err(cause) = quantity(key).check(key.get(&self.element), None) {
                let cause = format!("at the mains' voltage, its `{}` {cause}", key.name);
                return Err(section.fault(cited, cause));
            }
        }
        match self.element.is_short_circuit() {
            true => Err(section.fault(
                "resistance",
                "this load is a short circuit; give it a `resistance` or an `inductance`",
            )),
            false => Ok(()),
        }
    }

    /// The value of a key of its table, if it has one, and what the key stands for.
    pub(super) fn value(&self, name: &str) -> Option<(Option<f64>, Quantity<'static>)> {
        let kind = self.element.kind;
        if let Some(key) = nameplate::keys(kind).iter().find(|key| key.name == name) {
            return Some((self.nameplate.get(name), key.quantity()));
        }
        let mut numbers = element_text::keys(kind).iter().filter(|it| !it.is_switch());
        let key = numbers.find(|key| key.name == name)?;
        Some((Some(key.get(&self.element)), quantity(key)))
    }

    /// A few words each, such as "100 kW" and "3 % reactor".
    pub fn captions(&self) -> Vec<String> {
        let short = |value| saf_measure::rounding::significant(value, 4);
        let rated = self.nameplate.0.iter().map(|&(key, value)| match key.unit {
            "%" => format!("{} % {}", brief(value), key.name.replace("_percent", "")),
            "" => format!("{} {}", key.name.replace('_', " "), brief(value)),
            unit => with_prefix(short(value), unit),
        });
        let keys = element_text::keys(self.element.kind).iter();
        let given = keys.filter(|key| !key.is_switch() && key.get(&self.element) > 0.0);
        let built = given.map(|key| {
            let place = key.name.split_once('_').map_or("", |(place, _)| place);
            let value = with_prefix(short(key.get(&self.element)), key.unit);
            format!(
                "{} {}",
                value.replace("Ohm", "Ω"),
                place.replace("dc", "DC")
            )
        });
        let mut captions: Vec<_> = match self.nameplate.0.is_empty() {
            true => built.collect(),
            false => rated.collect(),
        };
        if let Kind::SinglePhase(phase) = self.element.kind {
            captions.push(format!("phase {}", PHASES[phase]));
        }
        captions
    }
}

impl Serialize for Member {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("name", &self.name)?;
        map.serialize_entry("table", self.table)?;
        if let Kind::SinglePhase(phase) = self.element.kind {
            map.serialize_entry("phase", PHASES[phase])?;
        }
        for key in element_text::keys(self.element.kind) {
            match key.get(&self.element) {
                value if key.is_switch() => map.serialize_entry(key.name, &(value != 0.0))?,
                value => map.serialize_entry(key.name, &value)?,
            }
        }
        map.end()
    }
}

fn quantity(key: &Key) -> Quantity<'static> {
    Quantity::new(key.unit).within(key.range.0..=key.range.1)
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

/// The first nameplate key gives the size, and the others refer to it.
fn require_size(section: &Section, kind: Kind) -> Result<()> {
    let [size, relative @ ..] = nameplate::keys(kind) else {
        return Ok(());
    };
    if section.has(size.name) || section.has("capacitance") {
        return Ok(());
    }
    let (size, elements) = (size.name, element_text::keys(kind));
    let has_values = (elements.iter()).any(|key| !key.is_switch() && section.has(key.name));
    let remedy = format!(
        "give `{size}`, or element values such as `{}`",
        elements[0].name
    );
    match relative.iter().find(|key| section.has(key.name)) {
        Some(key) => Err(section.fault(key.name, format!("`{}` needs `{size}`", key.name))),
        None if has_values && kind != Kind::Bank => Ok(()),
        None => Err(section.fault(size, format!("this table has no size: {remedy}"))),
    }
}

//! A site's buses: their names, their order outwards from the supply, and their nominal voltages.

use saf_network::site::Busbar;
use saf_network::site::topology::MOST_BUSES;

use super::{mains, nameplate};
use crate::scenario::error::Result;
use crate::scenario::quantity::with_prefix;
use crate::scenario::scan;
use crate::scenario::section::{Section, nearest};

pub const MAINS: &str = "mains";
/// A transformer's secondary, unless it names one.
pub const MAIN: &str = "main";
/// A tap changer's range. Two voltages for one bus may differ by this share.
const MOST_MISMATCH: f64 = 0.05;

/// The table of a cable or a transformer, with the names of its ends.
pub struct Joint<'d> {
    pub section: Section<'d>,
    pub table: &'static str,
    pub number: usize,
    pub ends: [String; 2],
    /// A transformer's secondary voltage. Without one, both ends have the same.
    pub voltage: Option<f64>,
}

impl<'d> Joint<'d> {
    pub fn read(section: Section<'d>, table: &'static str, number: usize) -> Result<Self> {
        let end = |key, default: Option<&str>| {
            let name = name(&section, key)?.or(default.map(String::from));
            name.ok_or_else(|| {
                section.fault("", "a cable needs `from` and `to`, the names of two buses")
            })
        };
        let (ends, voltage) = match table {
            "cable" => ([end("from", None)?, end("to", None)?], None),
            _ => (
                [end("from", Some(MAINS))?, end("to", Some(MAIN))?],
                nameplate::voltage(&section)?,
            ),
        };
        if is_same(&ends[0], &ends[1]) {
            let cause = format!(
                "this {table} leads from {:?} to itself; give `to` another bus",
                ends[0]
            );
            return Err(section.fault("to", cause));
        }
        if table == "transformer" && voltage.is_none() && section.has("to") {
            let cause =
                "this transformer needs its secondary's `voltage`, as in voltage = \"400 V\"";
            return Err(section.fault("to", cause));
        }
        Ok(Self {
            section,
            table,
            number,
            ends,
            voltage,
        })
    }
}

/// A bus's name, which may be written as a number.
pub fn name(section: &Section, key: &str) -> Result<Option<String>> {
    let name = match section.table.get(key) {
        Some(toml::Value::Integer(number)) => Some(number.to_string()),
        _ => section.label(key)?,
    };
    match name.as_deref() {
        Some("") => Err(section.fault(key, format!("`{key}` is empty; give the name of a bus"))),
        _ => Ok(name),
    }
}

pub fn is_same(one: &str, other: &str) -> bool {
    one.to_lowercase() == other.to_lowercase()
}

pub fn place(buses: &[Busbar], name: &str) -> Option<usize> {
    buses.iter().position(|it| is_same(&it.name, name))
}

/// The bus that `key` names, if it is given.
pub fn find(buses: &[Busbar], section: &Section, key: &str) -> Result<Option<usize>> {
    let find = |name: String| {
        let cause = || format!("there is no bus {name:?}; {}", remedy(buses, &name));
        place(buses, &name).ok_or_else(|| section.fault(key, cause()))
    };
    name(section, key)?.map(find).transpose()
}

fn remedy(buses: &[Busbar], name: &str) -> String {
    let names = Vec::from_iter(buses.iter().map(|it| it.name.as_str()));
    format!(
        "did you mean {:?}? A new bus needs a [[cable]] or a [[transformer]] that leads to it",
        nearest(name, &names)
    )
}

/// The first is that of the mains, at `voltage`. A site that has no use for the mains starts at its
/// generator.
pub fn arrange(root: &Section, joints: &[Joint], voltage: f64) -> Result<Vec<Busbar>> {
    let (of_mains, generators) = (root.section("mains")?, root.list("generator", usize::MAX)?);
    let is_described = mains::has_voltage(&of_mains)
        || of_mains.has("short_circuit_power")
        || of_mains.has(scan::KEY);
    let is_named = joints
        .iter()
        .flat_map(|it| &it.ends)
        .any(|it| is_same(it, MAINS));
    let has_lone_transformer = joints.is_empty() && root.has("transformer");
    let first = match generators.first() {
        Some(it)
            if !is_named
                && !has_lone_transformer
                && (!is_described || mains::is_open(&of_mains)? == Some(true)) =>
        {
            name(it, "bus")?
        }
        _ => None,
    };
    let mut buses = outwards(first.unwrap_or(MAINS.into()), joints)?;
    let stepped = joints.iter().find(|it| it.voltage.is_some());
    if let Some(joint) = stepped.filter(|_| is_named && !mains::has_voltage(&of_mains)) {
        let cause = "a transformer's ratio needs the voltage of the mains too; give it in [mains], as in voltage = \"11 kV\"";
        return Err(joint.section.fault("voltage", cause));
    }
    hand_on(&mut buses, 0, voltage, joints);
    for Joint {
        section,
        ends,
        voltage,
        ..
    } in joints
    {
        if let Some((bus, voltage)) = place(&buses, &ends[1]).zip(*voltage) {
            rate(&mut buses, bus, voltage, joints, section)?;
        }
    }
    for generator in generators.iter().filter(|_| !joints.is_empty()) {
        if let Some((bus, voltage)) =
            find(&buses, generator, "bus")?.zip(nameplate::voltage(generator)?)
        {
            rate(&mut buses, bus, voltage, joints, generator)?;
        }
    }
    let is_unrated = |name: &str| place(&buses, name).is_some_and(|it| buses[it].voltage == 0.0);
    match joints.iter().find(|it| it.voltage.is_some() && is_unrated(&it.ends[0])) {
        Some(Joint { section, ends: [from, _], .. }) => Err(section.fault(
            "from",
            format!("nothing gives the bus {from:?} a voltage; `from` is the side that feeds, so swap it with `to`, or put a [[generator]] there"),
        )),
        None => Ok(buses),
    }
}

/// Breadth first, and with no voltages yet.
fn outwards(first: String, joints: &[Joint]) -> Result<Vec<Busbar>> {
    let bare = |name: &str| Busbar {
        name: name.into(),
        voltage: 0.0,
    };
    let (mut buses, mut done) = (vec![bare(&first)], 0);
    while done < buses.len() {
        for (joint, end) in joints.iter().flat_map(|it| [(it, 0), (it, 1)]) {
            let far = &joint.ends[1 - end];
            if is_same(&joint.ends[end], &buses[done].name) && place(&buses, far).is_none() {
                if buses.len() == MOST_BUSES {
                    let cause = format!(
                        "a site has at most {MOST_BUSES} buses; merge those that are close"
                    );
                    return Err(joint.section.fault("to", cause));
                }
                buses.push(bare(far));
            }
        }
        done += 1;
    }
    let is_stray = |joint: &&Joint| place(&buses, &joint.ends[0]).is_none();
    let is_reached = |name: &str| joints.iter().any(|it| is_same(&it.ends[1], name));
    match joints
        .iter()
        .filter(is_stray)
        .min_by_key(|it| is_reached(&it.ends[0]))
    {
        Some(Joint {
            section,
            ends: [from, _],
            ..
        }) => Err(section.fault(
            "from",
            format!("nothing feeds the bus {from:?}; {}", remedy(&buses, from)),
        )),
        None => Ok(buses),
    }
}

fn rate(
    buses: &mut [Busbar],
    bus: usize,
    voltage: f64,
    joints: &[Joint],
    section: &Section,
) -> Result<()> {
    hand_on(buses, bus, voltage, joints);
    check_voltage(&buses[bus], voltage, MOST_MISMATCH, section)
}

/// Refuses the `voltage` in `section` if it differs from the bus's by more than a share.
pub fn check_voltage(bus: &Busbar, voltage: f64, share: f64, section: &Section) -> Result<()> {
    let [own, of_bus] = [voltage, bus.voltage].map(|it| with_prefix(it, "V"));
    match (voltage / bus.voltage - 1.0).abs() > share + 1e-9 {
        true => Err(section.fault(
            "voltage",
            format!(
                "`voltage` is {own}, which does not match the {of_bus} of the bus {:?}; correct one of them, or put a [[transformer]] between the two",
                bus.name
            ),
        )),
        false => Ok(()),
    }
}

/// Gives a bus that has none its voltage, and so those that cables join to it.
fn hand_on(buses: &mut [Busbar], bus: usize, voltage: f64, joints: &[Joint]) {
    if buses[bus].voltage > 0.0 {
        return;
    }
    buses[bus].voltage = voltage;
    for joint in joints.iter().filter(|it| it.voltage.is_none()) {
        let ends = joint.ends.each_ref().map(|it| place(buses, it));
        if ends.contains(&Some(bus)) {
            ends.into_iter()
                .flatten()
                .for_each(|it| hand_on(buses, it, voltage, joints));
        }
    }
}

//! A site's layout, with the ratings that it was worked out from.

use saf_network::site::nameplate::TRANSFORMER;
use saf_network::site::topology::{Buses, MOST_LINKS};
use saf_network::site::{
    Busbar, Element, Layout, MOST_BANKS, MOST_ELEMENTS, Member, Nameplate, Nominal, kinds,
};
use saf_signal::impedance::Impedance;

use super::buses::{self, Joint};
use super::{branch, mains, member, nameplate, soundness, spectrum};
use crate::scenario::error::Result;
use crate::scenario::section::Section;

#[derive(Clone)]
pub struct Site {
    /// At the filter's bus.
    pub nominal: Nominal,
    pub utility: Nameplate,
    /// Of a lone transformer before a lone bus, which is part of the grid's impedance.
    pub transformer: Nameplate,
    pub layout: Layout,
    /// Of whatever names none.
    usual_bus: Option<usize>,
}

/// The tables whose entries a path names by number or by `name`.
pub fn lists() -> impl Iterator<Item = &'static str> {
    branch::TABLES
        .into_iter()
        .chain(kinds::names())
        .chain(["filter"])
}

impl Site {
    /// Whether the scenario has any of a site's tables.
    pub fn is_described(root: &Section) -> bool {
        lists().any(|list| root.has(list))
    }

    /// `nominal` is the filter's, which holds on a lone bus. `grid` is that of `[hardware]`.
    pub fn read(
        root: &Section,
        nominal: Nominal,
        mains_voltage: f64,
        grid: Impedance,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut site = Self {
            nominal,
            utility: Nameplate::default(),
            transformer: Nameplate::default(),
            layout: Layout {
                grid,
                ..Layout::default()
            },
            usual_bus: Some(0),
        };
        let mut joints = read_joints(root)?;
        let lone = is_lone_transformer(root, &joints)?.then(|| joints.remove(0));
        site.layout.buses = buses::arrange(root, &joints, mains_voltage)?;
        site.layout.are_mains_open = !buses::is_same(&site.layout.buses[0].name, buses::MAINS)
            || mains::is_open(&root.section("mains")?)? == Some(true);
        if let [Busbar { name, voltage }] = &mut site.layout.buses[..] {
            *voltage = nominal.line_voltage;
            *name = lone.as_ref().map_or(name.clone(), |_| buses::MAIN.into());
        }
        site.read_grid(root, lone.map(|it| it.section), warnings)?;
        site.read_branches(root, &joints, warnings)?;
        let hardware = root.section("hardware")?;
        site.layout.filter_bus = site.bus(&hardware)?;
        site.nominal = site.nominal_at(site.layout.filter_bus);
        let pcc = buses::find(&site.layout.buses, root, "pcc")?;
        site.layout.pcc = pcc.unwrap_or(site.layout.filter_bus);
        site.read_members(root, warnings)?;
        site.leave_supplies_unsensed(&joints);
        if hardware.whole_number("wires", 3.0..=4.0)? == Some(4) {
            site.require_neutral(site.layout.filter_bus, &hardware, "wires")?;
        }
        Ok(site)
    }

    fn read_grid(
        &mut self,
        root: &Section,
        transformer: Option<Section>,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let (section, nominal) = (root.section("mains")?, self.nominal_at(0));
        let (utility, nameplate) = mains::impedance(&section, nominal, warnings)?;
        let mut parts = Vec::from_iter(utility.map(|it| ("`short_circuit_power`", it)));
        if let Some(section) = transformer {
            self.transformer = nameplate::read(&section, TRANSFORMER, warnings)?;
            parts.push((
                "[transformer]",
                branch::leakage(&section, &self.transformer, nominal)?,
            ));
        }
        let grid = &mut self.layout.grid;
        if let Some((what, _)) = parts.last().filter(|_| !grid.is_zero()) {
            let key = match grid.inductance > 0.0 {
                true => "grid_inductance",
                false => "grid_resistance",
            };
            let cause = format!("{what} already sets `{key}`; give only one of them");
            return Err(root.section("hardware")?.fault(key, cause));
        }
        for (_, part) in parts {
            grid.resistance += part.resistance;
            grid.inductance += part.inductance;
        }
        self.utility = nameplate;
        self.layout.equivalent = mains::equivalent(&section)?;
        Ok(())
    }

    fn read_branches(
        &mut self,
        root: &Section,
        joints: &[Joint],
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let layout = &mut self.layout;
        for joint in joints {
            let new = branch::read(joint, &layout.buses, self.nominal.frequency, warnings)?;
            let mut others = layout.branches.iter().filter(|it| it.table == new.table);
            if others.any(|it| buses::is_same(&it.name, &new.name)) {
                return Err(joint
                    .section
                    .fault("name", format!("another [[{}]] has this name", new.table)));
            }
            layout.branches.push(new);
        }
        if let Some((it, cause)) = soundness::crossed_loop(layout) {
            return Err(root.fault(&format!("{}.{}.vector_group", it.table, it.number), cause));
        }
        let transformers = layout.links().filter(|it| it.group.is_some());
        let mut secondaries = transformers.map(|it| it.buses[1]);
        let first = secondaries.next().unwrap_or(0);
        self.usual_bus = secondaries.all(|it| it == first).then_some(first);
        Ok(())
    }

    fn read_members(&mut self, root: &Section, warnings: &mut Vec<String>) -> Result<()> {
        for kind in kinds::ALL {
            for (section, number) in root.list(kind.name, usize::MAX)?.iter().zip(1..) {
                member::allow_own_keys(section, kind)?;
                let bus = self.bus(section)?;
                let on = (bus, &self.layout.buses[bus]);
                let member =
                    member::read(section, kind, number, on, self.nominal.frequency, warnings)?;
                self.add(member, section)?;
            }
        }
        for (section, number) in root.list("single_phase", usize::MAX)?.iter().zip(0..) {
            let mut own = self
                .layout
                .members
                .iter()
                .filter(|it| it.table == "single_phase");
            let bus = own.nth(number).map_or(0, |it| it.element.bus);
            self.require_neutral(bus, section, "bus")?;
        }
        spectrum::fit_to_buses(&mut self.layout, warnings);
        Ok(())
    }

    /// A sensor on a branch that leads to a supply would see its filter's own current. That is one in
    /// a ring, or to a generator that runs or has no load beside it.
    fn leave_supplies_unsensed(&mut self, joints: &[Joint]) {
        for (place, _) in joints
            .iter()
            .enumerate()
            .filter(|it| !it.1.section.has("sensed"))
        {
            let [a, b] = self.layout.branches[place].link.buses;
            let others = self
                .layout
                .links()
                .filter(|it| it.end_at(a.min(b)).is_none());
            let beyond = Buses::from_iter([a.max(b)]).spread(others);
            let elements = self.layout.members.iter().map(|it| it.element);
            let (generators, loads): (Vec<_>, Vec<_>) = elements
                .filter(|it| beyond.has(it.bus))
                .partition(Element::is_generator);
            let is_supply = beyond.has(0)
                || generators
                    .iter()
                    .any(|it| it.breaker.connected || loads.is_empty());
            self.layout.branches[place].link.breaker.sensed = !is_supply;
        }
    }

    /// The one that the table's `bus` names.
    pub fn bus(&self, section: &Section) -> Result<usize> {
        let given = buses::find(&self.layout.buses, section, "bus")?;
        given.or(self.usual_bus).ok_or_else(|| {
            let (table, last) = (section.path.split('.').next(), self.layout.buses.last());
            let cause = format!(
                "the site has several transformers, so [{}] needs a `bus`, as in bus = {:?}",
                table.unwrap_or_default(),
                last.map_or("", |it| &it.name)
            );
            section.fault("", cause)
        })
    }

    pub fn require_neutral(&self, bus: usize, section: &Section, key: &str) -> Result<()> {
        soundness::require_neutral(&self.layout, bus, section, key)
    }

    /// `later` are the layouts that events make.
    pub fn check_supply<'l>(
        &'l self,
        root: &Section,
        later: impl Iterator<Item = &'l Layout> + Clone,
    ) -> Result<()> {
        soundness::check_supply(root, [&self.layout].into_iter().chain(later))
    }

    /// `section` is the member's table.
    pub fn add(&mut self, member: Member, section: &Section) -> Result<()> {
        let (bank, banks) = (member.element.bank(), self.layout.banks().count());
        if self.layout.members.len() == MOST_ELEMENTS || bank.is_some() && banks == MOST_BANKS {
            let cause = format!(
                "too many loads: a site has at most {MOST_ELEMENTS} loads and banks, and {MOST_BANKS} banks among them; merge those that are alike"
            );
            return Err(section.fault("", cause));
        }
        // The losses that a nameplate implies are no impedance to rely on.
        let has_own =
            |it: Impedance| it.inductance > 0.0 || section.has("resistance") && it.resistance > 0.0;
        let is_on_source = member.element.bus == 0
            && !self.layout.has_grid_impedance()
            && !self.layout.are_mains_open;
        if bank.is_some_and(|it| !has_own(it)) && is_on_source {
            let cause = "there is no impedance between this bank and the source; add a [transformer], or `short_circuit_power` in [mains]";
            return Err(section.fault("", cause));
        }
        let is_namesake = |other: &Member| {
            other.table == member.table && buses::is_same(&other.name, &member.name)
        };
        if self.layout.members.iter().any(is_namesake) {
            let cause = format!("another [[{}]] has this name", member.table);
            return Err(section.fault("name", cause));
        }
        self.layout.members.push(member);
        Ok(())
    }

    pub fn nominal_at(&self, bus: usize) -> Nominal {
        Nominal {
            line_voltage: self.layout.buses[bus].voltage,
            ..self.nominal
        }
    }

    /// Of the supply alone, at the filter's bus. It is zero on stiff mains.
    pub fn grid(&self) -> Impedance {
        (self.layout).short_circuit_impedance(self.layout.filter_bus, self.nominal.omega())
    }

    /// In A rms. `None` on stiff mains.
    pub fn short_circuit_current(&self, bus: usize) -> Option<f64> {
        let impedance = self
            .layout
            .short_circuit_impedance(bus, self.nominal.omega());
        (!impedance.is_zero()).then(|| self.nominal_at(bus).current_through(&impedance))
    }
}

fn read_joints<'d>(root: &Section<'d>) -> Result<Vec<Joint<'d>>> {
    let mut joints = Vec::new();
    for table in branch::TABLES {
        for (section, number) in root.list(table, usize::MAX)?.into_iter().zip(1..) {
            if joints.len() == MOST_LINKS {
                let cause = format!(
                    "a site has at most {MOST_LINKS} cables and transformers; merge those in series"
                );
                return Err(section.fault("", cause));
            }
            branch::allow_own_keys(&section, table)?;
            joints.push(Joint::read(section, table, number)?);
        }
    }
    Ok(joints)
}

/// Whether a transformer is given only by its impedance, and nothing speaks of its other side.
fn is_lone_transformer(root: &Section, joints: &[Joint]) -> Result<bool> {
    let [
        Joint {
            section,
            table: "transformer",
            ..
        },
    ] = joints
    else {
        return Ok(false);
    };
    let mut tables = vec![root.section("hardware")?, root.section("load")?];
    for list in lists() {
        tables.extend(root.list(list, usize::MAX)?);
    }
    let is_mains = |it: &Section, key| matches!(buses::name(it, key), Ok(Some(name)) if buses::is_same(&name, buses::MAINS));
    let is_named = is_mains(root, "pcc") || tables.iter().any(|it| is_mains(it, "bus"));
    let is_own =
        |key: &String| ["name", "rating", "impedance_percent", "x_over_r"].contains(&&**key);
    Ok(!is_named && section.table.keys().all(is_own))
}

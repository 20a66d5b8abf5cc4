//! A site's layout, with the ratings that it was worked out from.

use saf_network::site::{
    Layout, MOST_BANKS, MOST_ELEMENTS, Member, Nameplate, Nominal, TRANSFORMER, kinds,
};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;

use super::{member, nameplate};
use crate::scenario::error::Result;
use crate::scenario::quantity::{Quantity, brief, with_prefix};
use crate::scenario::section::{Section, nearest};

#[derive(Clone)]
pub struct Site {
    pub nominal: Nominal,
    transformer: Nameplate,
    pub layout: Layout,
}

impl Site {
    /// Whether the scenario has any of a site's tables.
    pub fn is_described(root: &Section) -> bool {
        root.has("transformer") || kinds::names().any(|list| root.has(list))
    }

    /// `grid` is that of `[hardware]`.
    pub fn read(
        root: &Section,
        nominal: Nominal,
        grid: Impedance,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut site = Self {
            nominal,
            transformer: Nameplate::default(),
            layout: Layout {
                grid,
                ..Layout::default()
            },
        };
        if root.has("transformer") {
            site.read_transformer(root, warnings)?;
        }
        for kind in kinds::ALL {
            for (section, number) in root.list(kind.name, usize::MAX)?.iter().zip(1..) {
                let member = member::read(section, kind, number, nominal, warnings)?;
                site.add(member, section)?;
            }
        }
        Ok(site)
    }

    fn read_transformer(&mut self, root: &Section, warnings: &mut Vec<String>) -> Result<()> {
        let section = root.section("transformer")?;
        section.allow_only(&Vec::from_iter(TRANSFORMER.iter().map(|it| it.key.name)))?;
        if !self.layout.grid.is_zero() {
            let key = match self.layout.grid.inductance > 0.0 {
                true => "grid_inductance",
                false => "grid_resistance",
            };
            let cause = format!(
                "[transformer] already sets `{key}`; give only one of them, and count cables and the upstream grid into it"
            );
            return Err(root.section("hardware")?.fault(key, cause));
        }
        self.transformer = nameplate::read(&section, TRANSFORMER, warnings)?;
        let missing = "[transformer] needs a `rating` and an `impedance_percent`";
        let grid = self.transformer.transformer(self.nominal);
        self.layout.grid = grid.ok_or_else(|| section.fault("", missing))?;
        Ok(())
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
        if bank.is_some_and(|it| !has_own(it)) && self.layout.grid.is_zero() {
            let cause = "there is no impedance between this bank and the source; add a [transformer], or `grid_inductance` in [hardware]";
            return Err(section.fault("", cause));
        }
        let is_namesake = |other: &Member| {
            other.table == member.table && other.name.to_lowercase() == member.name.to_lowercase()
        };
        if self.layout.members.iter().any(is_namesake) {
            let cause = format!("another [[{}]] has this name", member.table);
            return Err(section.fault("name", cause));
        }
        self.layout.members.push(member);
        Ok(())
    }

    /// Applies what an event says under `list`: `2.KEY`, `NAME.KEY`, or `KEY` for the only entry.
    pub fn change(
        &mut self,
        event: &Section,
        list: &str,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let (section, nominal) = (event.section(list)?, self.nominal);
        let mut entries: Vec<_> = (self.layout.members.iter_mut())
            .filter(|member| member.table == list)
            .collect();
        let is_addressed = section.table.values().all(toml::Value::is_table);
        match entries.as_mut_slice() {
            _ if section.table.is_empty() => return Ok(()),
            [] => return Err(section.fault("", format!("the scenario has no [[{list}]]"))),
            [only] if !is_addressed => return member::change(only, &section, nominal, warnings),
            _ if !is_addressed => {
                let cause = format!("say which one, as in {list}.1.connected = 0");
                return Err(section.fault("", cause));
            }
            _ => {}
        }
        for key in section.table.keys() {
            let Some(place) = find(entries.iter().map(|it| &**it), key) else {
                let names: Vec<_> = entries.iter().map(|member| member.name.as_str()).collect();
                let (count, nearest) = (names.len(), nearest(key, &names));
                let cause = format!(
                    "there is no {list} {key:?}; give a number from 1 to {count}, or a `name` such as {nearest:?}"
                );
                return Err(section.fault(key, cause));
            };
            member::change(entries[place], &section.section(key)?, nominal, warnings)?;
        }
        Ok(())
    }

    /// For a dotted path that ends in a key of the site's tables: the key's value, if it has one,
    /// and what it stands for.
    pub fn value(&self, path: &str) -> Option<(Option<f64>, Quantity<'static>)> {
        let parts: Vec<_> = path.split('.').collect();
        let (table, entry, name) = match *parts.as_slice() {
            ["transformer", name] => {
                let rating = TRANSFORMER.iter().find(|it| it.key.name == name)?;
                return Some((self.transformer.get(name), nameplate::quantity(&rating.key)));
            }
            [table, name] | ["event", _, table, name] => (table, "1", name),
            [table, entry, name] | ["event", _, table, entry, name] => (table, entry, name),
            _ => return None,
        };
        let mut entries = self
            .layout
            .members
            .iter()
            .filter(|member| member.table == table);
        member::value(entries.nth(find(entries.clone(), entry)?)?, name)
    }

    /// What flows through an impedance at the nominal voltage and frequency, in A rms.
    pub fn nominal_current(&self, impedance: &Impedance) -> f64 {
        let size = impedance.at(Complex::I * self.nominal.omega()).norm();
        self.nominal.line_voltage / 3_f64.sqrt() / size
    }

    /// At the bus, in A rms. `None` on stiff mains.
    pub fn short_circuit_current(&self) -> Option<f64> {
        (!self.layout.grid.is_zero()).then(|| self.nominal_current(&self.layout.grid))
    }

    /// Such as "630 kVA, 6 %".
    pub fn transformer_caption(&self) -> Option<String> {
        let rating = with_prefix(self.transformer.get("rating")?, "VA");
        let percent = brief(self.transformer.get("impedance_percent")?);
        Some(format!("{rating}, {percent} %"))
    }
}

/// The place of the entry with this number or name.
fn find<'m>(mut entries: impl Iterator<Item = &'m Member>, key: &str) -> Option<usize> {
    entries.position(|member| match key.parse::<usize>() {
        Ok(number) => member.number == number,
        Err(_) => member.name.to_lowercase() == key,
    })
}

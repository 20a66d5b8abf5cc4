//! What events change in a site, and what a dotted path into it stands for.

use saf_network::site::nameplate::{MAINS, TRANSFORMER};
use saf_network::site::{Nameplate, Rating, kinds};

use super::whole::Site;
use super::{branch, mains, member, nameplate, soundness, spectrum};
use crate::scenario::error::Result;
use crate::scenario::quantity::Quantity;
use crate::scenario::section::{Section, nearest};

/// An entry of a list: its place among the members or the branches, its number and its name.
type Entry<'s> = (usize, usize, &'s str);

impl Site {
    /// Applies what an event says of the loads, the branches and the mains' breaker.
    pub fn change(&mut self, event: &Section, warnings: &mut Vec<String>) -> Result<()> {
        for list in kinds::names() {
            for (place, section) in addressed(event, list, &self.entries(list))? {
                let nominal = self.nominal_at(self.layout.members[place].element.bus);
                member::change(&mut self.layout.members[place], &section, nominal, warnings)?;
            }
        }
        spectrum::fit_to_buses(&mut self.layout, warnings);
        for list in branch::TABLES {
            for (place, section) in addressed(event, list, &self.entries(list))? {
                if let Some(key) = section.table.keys().find(|it| *it != "connected") {
                    let cause = format!("an event can only switch a {list}, with `connected`");
                    return Err(section.fault(key, cause));
                }
                let is_closed = section.whole_number("connected", 0.0..=1.0)? == Some(1);
                self.layout.branches[place].link.breaker.connected = is_closed;
            }
        }
        if let Some((_, cause)) = soundness::crossed_loop(&self.layout) {
            return Err(event.fault("time", format!("after this event, {cause}")));
        }
        let of_mains = event.section("mains")?;
        if let Some(is_open) = mains::is_open(&of_mains)? {
            if !self.layout.is_network() {
                let cause = "nothing else could feed the site; add a [[generator]], or write `mains.scale = 0` for an outage";
                return Err(of_mains.fault("connected", cause));
            }
            self.layout.are_mains_open = is_open;
        }
        Ok(())
    }

    fn entries(&self, list: &str) -> Vec<Entry<'_>> {
        let members = self
            .layout
            .members
            .iter()
            .map(|it| (it.table, it.number, &*it.name));
        let branches = self
            .layout
            .branches
            .iter()
            .map(|it| (it.table, it.number, &*it.name));
        let all = members.enumerate().chain(branches.enumerate());
        let own = all.filter(|(_, it)| it.0 == list);
        own.map(|(place, (_, number, name))| (place, number, name))
            .collect()
    }

    /// For a dotted path that ends in a key of the site's tables: the key's value, if it has one,
    /// and what it stands for.
    pub fn value(&self, path: &str) -> Option<(Option<f64>, Quantity<'static>)> {
        let parts: Vec<_> = path.split('.').collect();
        let (table, entry, name) = match *parts.as_slice() {
            [table, name] | ["event", _, table, name] => (table, "1", name),
            [table, entry, name] | ["event", _, table, entry, name] => (table, entry, name),
            _ => return None,
        };
        let rated = |ratings: &[Rating], nameplate: &Nameplate| {
            let rating = ratings.iter().find(|it| it.key.name == name)?;
            Some((nameplate.get(name), nameplate::quantity(&rating.key)))
        };
        match (table, find(&self.entries(table), entry)) {
            ("mains", _) => rated(MAINS, &self.utility),
            ("transformer", None) => rated(TRANSFORMER, &self.transformer),
            ("transformer" | "cable", place) => rated(
                branch::ratings(table),
                &self.layout.branches[place?].nameplate,
            ),
            (_, place) => member::value(&self.layout.members[place?], name),
        }
    }
}

/// What an event says under `list`, as `2.KEY`, `NAME.KEY`, or `KEY` for the only entry.
fn addressed<'d>(
    event: &Section<'d>,
    list: &str,
    entries: &[Entry],
) -> Result<Vec<(usize, Section<'d>)>> {
    let section = event.section(list)?;
    let is_addressed = section.table.values().all(toml::Value::is_table);
    match entries {
        _ if section.table.is_empty() => return Ok(Vec::new()),
        [] => return Err(section.fault("", format!("the scenario has no [[{list}]]"))),
        [(only, ..)] if !is_addressed => return Ok(vec![(*only, section)]),
        _ if !is_addressed => {
            let cause = format!("say which one, as in {list}.1.connected = 0");
            return Err(section.fault("", cause));
        }
        _ => {}
    }
    let entry = |key: &String| {
        let Some(place) = find(entries, key) else {
            let names: Vec<_> = entries.iter().map(|it| it.2).collect();
            let (count, nearest) = (names.len(), nearest(key, &names));
            let cause = format!(
                "there is no {list} {key:?}; give a number from 1 to {count}, or a `name` such as {nearest:?}"
            );
            return Err(section.fault(key, cause));
        };
        Ok((place, section.section(key)?))
    };
    section.table.keys().map(entry).collect()
}

/// The place of the entry with this number or name.
fn find(entries: &[Entry], key: &str) -> Option<usize> {
    let found = entries
        .iter()
        .find(|(_, number, name)| match key.parse::<usize>() {
            Ok(wanted) => *number == wanted,
            Err(_) => name.to_lowercase() == key,
        });
    found.map(|it| it.0)
}

//! Timed changes of the mains and the site.

use fmi_host::importer::system::{Event, Setting, System, Value};
use saf_measure::Timebase;
use saf_model::models::parameters::BANK_REACTIVE_POWER;
use saf_network::site::Layout;

use super::error::Result;
use super::quantity::{Quantity, brief};
use super::section::{Section, leaves};
use super::site::{self, Site, mains, member};
use super::wiring::Wiring;
use super::{settings, site_settings};

const MAX_EVENTS: usize = 10_000;

/// Reads events in the order of time, since each builds on the site as the last one left it.
pub(super) struct Reader<'r, 'c> {
    pub system: &'r System<'c>,
    pub wiring: &'r Wiring<'c>,
    pub site: &'r mut Site,
    /// Gets each new layout, with the point from which it holds.
    pub layouts: &'r mut Vec<(u64, Layout)>,
    /// Its frequency is made to follow the events.
    pub timebase: &'r mut Timebase,
    pub warnings: &'r mut Vec<String>,
}

impl<'c> Reader<'_, 'c> {
    /// Each event, with a text such as "at 0.5 s, load.dc_resistance = 33".
    pub fn read(mut self, root: &Section) -> Result<(Vec<Event<'c>>, Vec<String>)> {
        let sections = root.list("event", MAX_EVENTS)?;
        let timed = (sections.iter()).map(|section| Ok((self.read_point(section)?, section)));
        let mut timed = timed.collect::<Result<Vec<_>>>()?;
        timed.sort_by_key(|(point, _)| *point);
        let read_one = |(point, section): (u64, &Section)| {
            let mut text = format!("at {} s", brief(self.timebase.time(point)));
            let changed = section.table.iter().filter(|(key, _)| *key != "time");
            text.extend(
                changed
                    .flat_map(|(key, value)| leaves(key, value))
                    .map(describe),
            );
            let changes = self.read_changes(section, point)?;
            Ok((Event { point, changes }, text))
        };
        timed.into_iter().map(read_one).collect()
    }

    fn read_point(&self, section: &Section) -> Result<u64> {
        let control = section.section("control")?;
        let is_tunable =
            |key: &String| ["units_tripped", BANK_REACTIVE_POWER.name].contains(&&**key);
        let retunes = !control.table.is_empty() && control.table.keys().all(is_tunable);
        let fixed = ["hardware", "filter"]
            .into_iter()
            .chain((!retunes).then_some("control"));
        let mut fixed = fixed.chain(self.site.transformer.get("rating").map(|_| "transformer"));
        if let Some(key) = fixed.find(|key| section.has(key)) {
            let cause = "the filter's and the grid's parameters are fixed during a run: an event can \
                         change the mains, loads, banks, control.bank_reactive_power and \
                         control.units_tripped, and `enable_time` in [control] starts the filter late";
            return Err(section.fault(key, cause));
        }
        let tables = ["time", "mains", "load", "control"];
        section.allow_only(&Vec::from_iter(tables.into_iter().chain(site::lists())))?;
        let time = section.quantity("time", &Quantity::time_in_run(self.timebase.duration))?;
        let time = time.ok_or_else(|| section.fault("time", "an event needs a `time`"))?;
        Ok(self.timebase.point_from(time))
    }

    fn read_changes(&mut self, section: &Section, point: u64) -> Result<Vec<(usize, Setting<'c>)>> {
        let fmu = |place: usize| self.system.components[place].fmu;
        let (mains_fmu, consumer) = (fmu(Wiring::MAINS), fmu(Wiring::CONSUMER));
        let of_mains = mains::settings(&section.section("mains")?, mains_fmu, &[], self.warnings)?;
        let number = |name| match Setting::find(&of_mains, name) {
            Some(Value::Real(number)) => Some(*number),
            _ => None,
        };
        let (frequency, slope) = (number("mains_frequency"), number("frequency_slope"));
        self.timebase.change_frequency(point, frequency, slope);

        let mut of_consumer = self.read_load(section)?;
        of_consumer.extend(settings::timing(&of_mains, consumer));
        of_consumer.extend(self.read_tripped_units(section)?);
        of_consumer.extend(self.read_bank_power(section)?);
        self.site.change(section, self.warnings)?;
        let is_changed = |table| section.section(table).is_ok_and(|it| !it.table.is_empty());
        let layout = &self.site.layout;
        let tables = layout.members.iter().map(|it| it.table);
        let mut tables = tables.chain(layout.branches.iter().map(|it| it.table));
        if tables.any(is_changed) || section.section("mains")?.has("connected") {
            self.layouts.push((point, layout.clone()));
            of_consumer.extend(site_settings::of_layout(layout, consumer));
        }
        let of_mains = of_mains.into_iter().map(|it| (Wiring::MAINS, it));
        let of_consumer = of_consumer.into_iter().map(|it| (Wiring::CONSUMER, it));
        let changes: Vec<_> = of_mains.chain(of_consumer).collect();
        match changes.is_empty() {
            true => Err(section.fault(
                "time",
                "this event changes nothing: add mains.KEY, load.KEY, or such as drive.1.power",
            )),
            false => Ok(changes),
        }
    }

    fn read_bank_power(&self, event: &Section) -> Result<Vec<Setting<'c>>> {
        let (control, key) = (event.section("control")?, BANK_REACTIVE_POWER.name);
        let site = self.system.components[Wiring::CONSUMER].fmu;
        match site.description.variable(key) {
            Some(variable) => settings::read_settings(&control, vec![variable], &["units_tripped"]),
            None if control.has(key) => {
                let cause = "an event can change `bank_reactive_power` only on a site: add the [[bank]] that it stands for";
                Err(control.fault(key, cause))
            }
            None => Ok(Vec::new()),
        }
    }

    fn read_tripped_units(&self, event: &Section) -> Result<Option<Setting<'c>>> {
        let (control, key) = (event.section("control")?, "units_tripped");
        let site = &self.system.components[Wiring::CONSUMER];
        let Some(units) = site.number("units") else {
            let cause = "only a site's units can be tripped: set `units` in [control] to 2 or more";
            return match control.has(key) {
                true => Err(control.fault(key, cause)),
                false => Ok(None),
            };
        };
        let tripped = control.whole_number(key, 0.0..=units)?;
        Ok(tripped.and_then(|count| settings::setting(site.fmu, key, Value::Integer(count))))
    }

    /// What `load.KEY` changes in an FMU's own parameters. A member of a site has none.
    fn read_load(&mut self, event: &Section) -> Result<Vec<Setting<'c>>> {
        let load = event.section("load")?;
        let Some(fmu) = self.wiring.load else {
            return match event.has("load") {
                true => Err(event.fault("load", "the scenario has no [load]")),
                false => Ok(Vec::new()),
            };
        };
        let member = self
            .site
            .layout
            .members
            .iter_mut()
            .find(|it| it.table == "load");
        let other_keys = member.as_ref().map(|_| "connected");
        let changes = settings::read_load_settings(&load, fmu, other_keys.as_slice())?;
        let mut variables = changes.iter().map(|change| change.variable);
        if let Some(fixed) = variables.find(|it| it.variability != "tunable") {
            let key = &fixed.name;
            return Err(load.fault(key, format!("`{key}` cannot change during a run")));
        }
        match member {
            Some(member) => {
                member::take_values(&mut member.element, &load)?;
                member::take_spectrum(member, &load).map(|()| Vec::new())
            }
            None => {
                let consumer = self.system.components[Wiring::CONSUMER].fmu;
                Ok(settings::for_fmu(consumer, &[&changes]))
            }
        }
    }
}

fn describe((path, value): (String, &toml::Value)) -> String {
    match value {
        toml::Value::String(words) => format!(", {path} = {words}"),
        toml::Value::Float(number) => format!(", {path} = {}", brief(*number)),
        other => format!(", {path} = {other}"),
    }
}

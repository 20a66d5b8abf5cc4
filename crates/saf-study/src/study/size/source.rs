//! A site as its record or its scenario gives it, and the changes that a study makes to it.

use std::sync::Arc;

use saf_measure::rounding::significant;
use saf_measure::standard::{HIGHEST_LOW_VOLTAGE, Standard};
use saf_network::site::Circuit;
use toml::{Table, Value};

use super::described::Reader;
use super::error::Error;
use super::recorded;
use super::request::LoadRequest;
use super::state::{Origin, State};
use crate::scenario::{self, Catalog, Document, Scenario, ScenarioError};
use crate::sizing::{Edit, Retrofit, Site, Work};

/// Of `[hardware]` and `[control]`, these describe the site and not the filter.
const OF_SITE: [(&str, &[&str]); 2] = [
    ("hardware", &["bus", "grid_inductance", "grid_resistance"]),
    ("control", &["mains_amplitude", "mains_frequency"]),
];
const MOST_PLACES: usize = 8;
/// What messages call the place of a change.
const PLACE: &str = "the remedy";

#[derive(Clone)]
pub struct Source {
    pub origin: Arc<Origin>,
    pub states: Vec<State>,
    /// `None` for a record.
    pub described: Option<Described>,
    /// The highest fundamental of the site as it is, in A rms. No remedy changes what its limits refer to.
    pub demand_current: Option<f64>,
}

/// The user's scenario without its filter and its expectations.
#[derive(Clone)]
pub struct Described {
    pub base: Document,
    /// Each with its name. A scenario without variants is one that has none.
    pub variants: Vec<(Option<String>, Document)>,
    /// In s.
    pub last_event: f64,
}

impl Source {
    pub fn read(request: &LoadRequest, catalog: &Catalog) -> Result<Self, Error> {
        if !request.is_scenario() {
            let (states, origin) = recorded::read(request)?;
            return Ok(Self {
                demand_current: origin.survey().map(|it| significant(it.demand_current, 5)),
                origin: origin.into(),
                states,
                described: None,
            });
        }
        if let Some(it) = request.overrides.iter().find(|it| is_of_filter(&it.path)) {
            return Err(Error::OverrideOfFilter(it.place.clone()));
        }
        let base = Document::read(&request.file)?;
        let (mut warnings, mut files, mut variants) = (Vec::new(), Vec::new(), Vec::new());
        let mut scans = Vec::new();
        for (document, number) in scenario::resolve(&base, &request.overrides, catalog)?
            .into_iter()
            .zip(1..)
        {
            let scenario = Scenario::new(&document, catalog)?;
            files.extend(document.record_files.clone());
            let scan = scenario.scan.clone();
            scans.extend(scan.filter(|new| !scans.iter().any(|it| Arc::ptr_eq(it, new))));
            for warning in scenario
                .warnings
                .iter()
                .cloned()
                .chain(left_out(&document, &scenario, request))
            {
                if !warnings.contains(&warning) {
                    warnings.push(warning);
                }
            }
            let name = base
                .get(&format!("variant.{number}.name"))
                .and_then(Value::as_str);
            variants.push((
                name.map(|it| it.replace(char::is_control, " ")),
                site_alone(document)?,
            ));
        }
        let mut described = Described {
            base: site_alone(base)?,
            variants,
            last_event: 0.0,
        };
        let Reader {
            states,
            has_other_tones,
        } = described.read(catalog)?;
        let origin = Origin::Scenario {
            warnings,
            files,
            has_other_tones,
            scans,
        };
        // A log's demand is the site's if that has no other load, and is judged at the log's voltage.
        let is_whole = |State {
                            site: Site { layout, .. },
                            ..
                        }: &State| {
            layout.pcc == layout.filter_bus
                && layout
                    .members
                    .iter()
                    .all(|it| it.table == "load" || it.element.bank().is_some())
        };
        let logged = described
            .variants
            .iter()
            .filter_map(|it| it.1.logged_demand)
            .reduce(f64::max);
        Ok(Self {
            origin: origin.into(),
            demand_current: logged.filter(|_| states.iter().all(is_whole)),
            states,
            described: Some(described),
        })
    }

    /// The work is that in the variant where it is most.
    pub fn with(&self, retrofit: Retrofit, catalog: &Catalog) -> Result<(Self, Work), Error> {
        let (mut changed, mut most) = (self.clone(), Work::default());
        for states in changed
            .states
            .chunk_by_mut(|a, b| self.described.is_some() && a.variant == b.variant)
        {
            let State { site, variant, .. } = &mut states[0];
            let work = retrofit.apply(site);
            if let Some(described) = &mut changed.described {
                let document = &mut described.variants[*variant].1;
                work.edits.iter().try_for_each(|it| edit(document, it))?;
                let (layout, trap) = (
                    &site.layout,
                    work.edits.iter().find(|it| it.table == "trap"),
                );
                if let Some(Edit { table, number, .. }) = trap.filter(|_| layout.bus_count() > 1) {
                    let bus = layout.buses[layout.filter_bus].name.as_str();
                    document.set(&format!("{table}.{number}.bus"), bus.into(), PLACE)?;
                }
            }
            most = if work.power > most.power { work } else { most };
        }
        Ok((changed.read_again(catalog)?, most))
    }

    /// The other low-voltage buses that have a distorting load, or are a transformer's secondary.
    pub fn places(&self) -> Vec<String> {
        let layout = &self.states[0].site.layout;
        let is_distorting = |circuit| {
            matches!(
                circuit,
                Circuit::Bridge(_) | Circuit::Thyristors(_) | Circuit::Source(_)
            )
        };
        let loaded = layout
            .members
            .iter()
            .filter(|it| is_distorting(it.element.circuit))
            .map(|it| it.element.bus);
        let secondaries = layout
            .links()
            .filter(|it| it.group.is_some())
            .map(|it| it.buses[1]);
        let sensible = Vec::from_iter(loaded.chain(secondaries));
        let buses = layout.buses.iter().enumerate().filter(|(place, it)| {
            *place != layout.filter_bus
                && sensible.contains(place)
                && it.voltage <= HIGHEST_LOW_VOLTAGE
        });
        buses
            .map(|it| it.1.name.clone())
            .take(MOST_PLACES)
            .collect()
    }

    /// With the filter on the bus of this name, and the same coupling point.
    pub fn with_filter_at(&self, bus: &str, catalog: &Catalog) -> Result<Self, Error> {
        let mut changed = self.clone();
        for State { site, variant, .. } in &self.states {
            if let Some(described) = &mut changed.described {
                let (document, pcc) = (
                    &mut described.variants[*variant].1,
                    &site.layout.buses[site.layout.pcc],
                );
                document.set("pcc", pcc.name.as_str().into(), PLACE)?;
                document.set("hardware.bus", bus.into(), PLACE)?;
                document.remove("control.mains_amplitude");
            }
        }
        changed.read_again(catalog)
    }

    pub fn is_changed_by(&self, retrofit: Retrofit) -> bool {
        self.states.iter().any(|it| retrofit.changes(&it.site))
    }

    fn read_again(mut self, catalog: &Catalog) -> Result<Self, Error> {
        if let Some(described) = &mut self.described {
            self.states = described.read(catalog)?.states;
        }
        Ok(self)
    }
}

impl Described {
    fn read(&mut self, catalog: &Catalog) -> Result<Reader, Error> {
        let mut reader = Reader::default();
        for (place, (name, document)) in self.variants.iter().enumerate() {
            let scenario = Scenario::new(document, catalog)?;
            reader.add_states(&scenario, name.as_deref(), place)?;
            for (statistic, spectrum) in &document.envelopes {
                let (mut document, known) = (document.clone(), reader.states.len());
                document.set("load.spectrum", spectrum.as_str().into(), "[record]")?;
                reader.add_states(&Scenario::new(&document, catalog)?, name.as_deref(), place)?;
                let added = reader.states.split_off(known);
                reader
                    .states
                    .extend(added.into_iter().map(|it| it.at(*statistic)));
            }
            let times = scenario
                .system
                .events
                .iter()
                .map(|it| scenario.timebase.time(it.point));
            self.last_event = times.fold(self.last_event, f64::max);
        }
        Ok(reader)
    }
}

fn edit(document: &mut Document, edit: &Edit) -> Result<(), Error> {
    let path = |key| match edit.table {
        "load" => format!("load.{key}"),
        table => format!("{table}.{}.{key}", edit.number),
    };
    document.remove(&path(edit.replaces));
    Ok(document.set(&path(edit.key), edit.value.into(), PLACE)?)
}

/// Warnings of what [`site_alone`] takes out, beside the filter itself.
fn left_out(document: &Document, scenario: &Scenario, request: &LoadRequest) -> Vec<String> {
    let filters = scenario.wiring.further_filters.iter().map(|it| {
        format!("the filter {:?} is left out: this sizes that of [hardware], as if it were the only one", it.name)
    });
    let disturbs = events(document)
        .any(|it| it.get("mains").is_some() && it.get("mains") != of_site(it).get("mains"));
    let mains = "events that disturb the mains are left out: the sizing is for steady states";
    let is_replaced = |it: &Standard| {
        !request.target.is_empty()
            && request
                .target
                .standards
                .iter()
                .all(|own| own.key() != it.key())
    };
    let standards = scenario.standards.binding().into_iter().filter(is_replaced).map(|it| {
        format!("the target takes the place of the scenario's [{}], which the design need not meet; make that a part of the target if it must", it.key())
    });
    let expectations = (!scenario.expectations.is_empty()).then(|| {
        "the scenario's [[expect]] tables are replaced, and the design is not held against them"
            .into()
    });
    filters
        .chain(disturbs.then(|| mains.into()))
        .chain(standards)
        .chain(expectations)
        .collect()
}

fn is_of_filter(path: &str) -> bool {
    let path = path.trim().to_lowercase();
    let (table, key) = path.split_once('.').unwrap_or_default();
    OF_SITE
        .iter()
        .any(|(section, own)| *section == table && !own.contains(&key))
}

fn events(document: &Document) -> impl Iterator<Item = &Table> {
    let list = document.get("event").and_then(Value::as_array);
    list.into_iter().flatten().filter_map(Value::as_table)
}

/// What an event does to the site's breakers and loads.
fn of_site(event: &Table) -> Table {
    let mut event = event.clone();
    if let Some(Value::Table(mains)) = event.get_mut("mains") {
        mains.retain(|key, _| key == "connected");
    }
    event.retain(|key, value| key != "control" && value.as_table().is_none_or(|it| !it.is_empty()));
    event
}

/// Without its filters, its expectations, and the events that disturb the mains.
pub fn site_alone(mut document: Document) -> Result<Document, ScenarioError> {
    let kept = Vec::from_iter(events(&document).map(of_site).filter(|it| it.len() > 1));
    match kept.is_empty() {
        true => document.remove("event"),
        false => document.set("event", kept.into(), "[[event]]")?,
    }
    for path in [
        "filter",
        "expect",
        "variant",
        "record",
        "run.wiring",
        "load.fed_from",
    ] {
        document.remove(path);
    }
    for (section, own) in OF_SITE {
        let keys = document
            .get(section)
            .and_then(Value::as_table)
            .cloned()
            .unwrap_or_default();
        for key in keys.keys().filter(|it| !own.contains(&it.as_str())) {
            document.remove(&format!("{section}.{key}"));
        }
    }
    Ok(document)
}

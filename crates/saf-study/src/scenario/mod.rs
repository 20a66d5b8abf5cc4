//! Scenario files, from their text to a system that is ready to run. `docs/scenarios.md` has the
//! format.

pub mod built_in;
mod catalog;
mod document;
mod error;
mod event;
mod expectation;
mod imperfections;
mod incomer;
pub mod limits_file;
mod load;
pub mod metering;
mod named_files;
pub mod own_limits;
mod probes;
pub mod quantity;
pub mod scan;
mod section;
pub mod settings;
pub mod site;
pub mod site_settings;
pub mod standards;
mod syntax;
pub mod wiring;

pub use catalog::Catalog;
pub use document::{Document, Override, toml_text, typed_value};
pub use error::ScenarioError;
pub use expectation::{Expectation, Limit};
pub use probes::Probes;
pub use quantity::brief;
pub use standards::Standards;

use std::sync::Arc;

use fmi_host::importer::ScalarVariable;
use fmi_host::importer::system::{Component, Setting, System, Value};
use saf_measure::Timebase;
use saf_model::models::settings::SENSORS;
use saf_network::site::Layout;
use saf_signal::spectrum_text::{self, Sequence, Tone};

use error::Result;
use quantity::Quantity;
use scan::Scan;
use section::Section;
use site::Site;
use site_settings::FurtherFilter;
use wiring::Wiring;

const VERSION: i32 = 1;
const MAX_STEPS: f64 = 1e11;
/// A site's lists and the standards stand between these two.
const FIRST_KEYS: &str = "version name description pcc run hardware control mains load record";
const LAST_KEYS: &str = "event expect variant";

#[derive(Clone)]
pub struct Scenario<'c> {
    pub name: String,
    pub description: String,
    pub system: System<'c>,
    pub wiring: Wiring<'c>,
    /// Before the first event, and after the last.
    pub site: Site,
    pub final_site: Site,
    /// Those that events make, each with its point.
    layouts: Vec<(u64, Layout)>,
    /// Each such as "at 0.5 s, load.dc_resistance = 33".
    pub event_texts: Vec<String>,
    pub probes: Probes<'c>,
    pub timebase: Timebase,
    pub expectations: Vec<Expectation>,
    pub standards: Standards,
    /// Of its grid, if a file gave that.
    pub scan: Option<Arc<Scan>>,
    pub warnings: Vec<String>,
    catalog: &'c Catalog,
}

impl<'c> Scenario<'c> {
    /// Gives a meaning to a document whose variants and record have been resolved.
    pub fn new(document: &Document, catalog: &'c Catalog) -> Result<Self> {
        let root = document.root();
        check_version(&root)?;
        if let Some(key) = ["variant", "record"].iter().find(|key| root.has(key)) {
            return Err(root.fault(
                key,
                format!("`{key}` cannot be given here, only at the top of a file"),
            ));
        }
        let run = root.section("run")?;
        run.allow_only(&["duration", "step", "wiring"])?;
        let mut warnings = document.warnings.clone();
        let (mut system, wiring, site) = wiring::read(&root, catalog, &mut warnings)?;
        let probes = Probes::new(&system, &wiring, &site.layout)?;
        let mut timebase = read_timebase(&run, &wiring.components(&system, "mains"))?;
        let (mut final_site, mut layouts) = (site.clone(), Vec::new());
        let reader = event::Reader {
            system: &system,
            wiring: &wiring,
            site: &mut final_site,
            layouts: &mut layouts,
            timebase: &mut timebase,
            warnings: &mut warnings,
        };
        let (events, event_texts) = reader.read(&root)?;
        system.events = events;
        site.check_supply(&root, layouts.iter().map(|it| &it.1))?;
        if timebase.lowest_frequency() < 1.0 {
            return Err(root.fault(
                "mains",
                "`frequency_slope` takes the mains below 1 Hz during the run",
            ));
        }
        let recovered = system
            .events
            .last()
            .map_or(Some(0), |last| timebase.periods_after(last.point, 10.0));
        let settled_from = recovered.unwrap_or(timebase.last).max(timebase.last / 2);
        let mut scenario = Self {
            name: root.label("name")?.unwrap_or_default(),
            description: root.label("description")?.unwrap_or_default(),
            expectations: expectation::read(&root, &timebase)?,
            standards: standards::read(&root, &final_site, &timebase, settled_from)?,
            scan: document.scan.clone(),
            warnings,
            system,
            wiring,
            site,
            final_site,
            layouts,
            event_texts,
            probes,
            timebase,
            catalog,
        };
        if let Some(scan) = &document.scan {
            let judged = scan.judge(
                scenario.site.nominal.frequency,
                scenario.draws_zero_sequence(),
            );
            (scenario.warnings)
                .extend(judged.map_err(|cause| root.fault("mains.impedance", cause))?);
        }
        Ok(scenario)
    }

    /// Whether a load, connected or not, may send a distorted current through the mains' neutral.
    pub fn draws_zero_sequence(&self) -> bool {
        let (layout, consumer) = (&self.site.layout, &self.system.components[Wiring::CONSUMER]);
        let has_zero = |tones: &[Tone]| tones.iter().any(|it| it.sequence == Sequence::Zero);
        let reached = layout.on_neutral_of_mains();
        let mut members = layout
            .members
            .iter()
            .filter(|it| reached.has(it.element.bus));
        let is_of_load = matches!(Setting::find(&consumer.settings, "spectrum"), Some(Value::Text(it)) if has_zero(&spectrum_text::parse(it).unwrap_or_default()));
        is_of_load && reached.has(layout.filter_bus)
            || members.any(|it| {
                it.element.bridge().is_some_and(|it| it.phase.is_some()) || has_zero(&it.spectrum)
            })
    }

    /// After the events at this point of the run.
    pub fn layout_at(&self, point: u64) -> &Layout {
        let last = self.layouts.iter().rfind(|(from, _)| *from <= point);
        last.map_or(&self.site.layout, |(_, layout)| layout)
    }

    /// The same run, as one whose filter is this further one. It serves to judge that, not to run it.
    pub fn seen_from(&self, filter: &FurtherFilter<'c>) -> Self {
        let mut view = self.clone();
        let settings = &mut view.system.components[Wiring::CONSUMER].settings;
        settings.splice(0..0, filter.settings.clone());
        let later = view.layouts.iter_mut().map(|it| &mut it.1);
        for layout in later.chain([&mut view.site.layout, &mut view.final_site.layout]) {
            layout.filter_bus = filter.bus;
        }
        view
    }

    /// Another scenario on the same FMUs.
    pub fn with(&self, document: &Document) -> Result<Self> {
        Self::new(document, self.catalog)
    }

    /// The components that take the keys of `[section]`. A later one has the last word.
    pub fn components(&self, section: &str) -> Vec<&Component<'c>> {
        self.wiring.components(&self.system, section)
    }

    /// The parameter that `key` stands for in `[section]`, and the component that takes it.
    pub fn parameter(
        &self,
        section: &str,
        key: &str,
    ) -> Option<(&Component<'c>, &'c ScalarVariable)> {
        // The sensors are hardware, but belong to the controller's FMU.
        let is_of_sensors = section == "hardware" && SENSORS.iter().any(|it| it.name == key);
        let section = if is_of_sensors { "control" } else { section };
        let mut candidates = self.components(section).into_iter().rev();
        candidates.find_map(|each| Some((each, each.fmu.description.variable(key)?)))
    }

    /// The value of `key` in `[section]`: as given, or the FMU's default.
    pub fn number(&self, section: &str, key: &str) -> Option<f64> {
        self.parameter(section, key)?.0.number(key)
    }

    /// The same system with its filter disconnected, if it is a site.
    pub fn without_filter(&self) -> Option<System<'c>> {
        let fmu = self.system.components[Wiring::CONSUMER].fmu;
        let off = settings::setting(fmu, "filter_connected", Value::Integer(0))?;
        let mut system = self.system.clone();
        system.components[Wiring::CONSUMER].settings.push(off);
        Some(system)
    }

    /// The name, in characters that any file system takes.
    pub fn file_stem(&self) -> String {
        let is_plain = |c: char| c.is_alphanumeric() || "-_+. ".contains(c);
        let plain = self.name.chars().map(|c| if is_plain(c) { c } else { '_' });
        match plain.take(60).collect::<String>().trim_matches(['.', ' ']) {
            "" => "scenario".to_owned(),
            stem => stem.to_owned(),
        }
    }
}

/// The document's variants, each with the overrides and with its records and its scan read.
pub fn resolve(
    document: &Document,
    overrides: &[Override],
    catalog: &Catalog,
) -> Result<Vec<Document>> {
    let mut variants = document.variants()?;
    let mut scans = Vec::new();
    let mut read = |document: &mut Document| {
        for Override { path, value, place } in overrides {
            document.set(path, value.clone(), place)?;
        }
        let at_incomer = document.read_records()?;
        document.read_scan(&mut scans).map(|()| at_incomer)
    };
    let mut base = None;
    for variant in &mut variants {
        let is_of_base =
            variant.get("record") == document.get("record") && document.get("variant").is_some();
        let Some(at_incomer) = read(variant)? else {
            continue;
        };
        // A record that the variants share was taken before their changes.
        let recorded = match &base {
            _ if !is_of_base => &Scenario::new(variant, catalog)?,
            Some(base) => base,
            None => {
                let mut unchanged = document.clone();
                unchanged.remove("variant");
                read(&mut unchanged)?;
                base.insert(Scenario::new(&unchanged, catalog)?)
            }
        };
        at_incomer.take_apart(&recorded.site, variant)?;
    }
    Ok(variants)
}

fn check_version(root: &Section) -> Result<()> {
    let keys = FIRST_KEYS.split(' ').chain(site::lists());
    let keys = Vec::from_iter(keys.chain(standards::TABLES).chain(LAST_KEYS.split(' ')));
    // A later version may have keys that this one does not know, so the version comes first.
    match root.whole_number("version", 0.0..=1e6)? {
        Some(VERSION) => root.allow_only(&keys),
        Some(other) => Err(root.fault(
            "version",
            format!("this saf reads scenarios of version {VERSION}, not {other}"),
        )),
        None => {
            root.allow_only(&keys)?;
            Err(root.fault(
                "version",
                format!("a scenario starts with the line `version = {VERSION}`"),
            ))
        }
    }
}

fn read_timebase(run: &Section, mains: &[&Component]) -> Result<Timebase> {
    let time = |key, longest, default| {
        let quantity = Quantity::new("s").within(1e-9..=longest).typically(default);
        (run.quantity(key, &quantity)).map(|time| time.unwrap_or(default))
    };
    let (duration, step) = (time("duration", 1e7, 1.0)?, time("step", 1.0, 1e-5)?);
    if !(1.0..=MAX_STEPS).contains(&(duration / step)) {
        return Err(run.fault(
            "duration",
            format!("`duration` must be from 1 to {MAX_STEPS:e} times `step`"),
        ));
    }
    let mains = |name| {
        mains
            .iter()
            .find_map(|source| source.number(name))
            .unwrap_or(0.0)
    };
    Ok(Timebase::new(
        duration,
        step,
        mains("mains_frequency"),
        mains("frequency_slope"),
    ))
}

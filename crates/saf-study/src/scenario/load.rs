//! `[load]`: a rectifier or a spectrum, as an FMU of its own or on a site's bus.

use fmi_host::importer::Fmu;
use fmi_host::importer::system::{Setting, Value};
use saf_network::site::{Element, Member, kinds};
use saf_signal::spectrum_text;

use super::catalog::Catalog;
use super::error::Result;
use super::section::Section;
use super::settings::{read_load_settings, setting};
use super::site::{Site, member};

const HARMONIC_LOAD: &str = "HarmonicLoad";
const RECTIFIER_LOAD: &str = "RectifierLoad";

pub(super) struct Load<'d, 'c> {
    pub section: Section<'d>,
    /// Its parameters are the keys.
    pub fmu: &'c Fmu,
    pub settings: Vec<Setting<'c>>,
    /// Whether a rectifier is to draw the current that it would on stiff mains.
    pub is_fed_from_mains: bool,
    /// Whether it is switched or not sensed, which its own FMU cannot be.
    pub needs_bus: bool,
    is_rectifier: bool,
    is_sensed: bool,
}

impl<'d, 'c> Load<'d, 'c> {
    /// A scenario with a site's tables has no default load.
    pub fn read(root: &Section<'d>, catalog: &'c Catalog) -> Result<Option<Self>> {
        if !root.has("load") && Site::is_described(root) {
            return Ok(None);
        }
        let section = root.section("load")?;
        let implied = match section.has("spectrum") {
            true => HARMONIC_LOAD,
            false => RECTIFIER_LOAD,
        };
        let model = section.choice("model", &[RECTIFIER_LOAD, HARMONIC_LOAD])?;
        let model = model.unwrap_or(implied);
        let (fmu, is_rectifier) = (catalog.get(model)?, model == RECTIFIER_LOAD);
        let mut other_keys = vec!["model", "fed_from", "sensed", "bus"];
        other_keys.extend(is_rectifier.then_some("connected"));
        let settings = read_load_settings(&section, fmu, &other_keys)?;
        let source = section.choice("fed_from", &["coupling-point", "mains"])?;
        let is_off = |key| Ok(section.whole_number(key, 0.0..=1.0)? == Some(0));
        let (is_sensed, is_connected) = (!is_off("sensed")?, !is_off("connected")?);
        let switches = |event: &Section| event.section("load").is_ok_and(|it| it.has("connected"));
        let is_switched = root.list("event", usize::MAX)?.iter().any(switches);
        Ok(Some(Self {
            section,
            fmu,
            settings,
            is_fed_from_mains: is_rectifier && source == Some("mains"),
            needs_bus: !is_sensed || !is_connected || is_switched,
            is_rectifier,
            is_sensed,
        }))
    }

    /// Adds it to the site. A spectrum on a lone bus is given as settings of the FMU `Site` instead.
    pub fn join(&self, site: &mut Site, site_fmu: &'c Fmu) -> Result<Vec<Setting<'c>>> {
        let default = self.fmu.description.variable("spectrum");
        let default = default.and_then(|it| it.start.clone()).unwrap_or_default();
        let bus = site.bus(&self.section)?;
        if self.is_rectifier || site.layout.bus_count() > 1 {
            let kind = match self.is_rectifier {
                true => &kinds::drive::KIND,
                false => &kinds::harmonic_load::KIND,
            };
            let mut member = Member::new(
                "load",
                Element {
                    bus,
                    ..Element::new(kind)
                },
            );
            (member.table, member.spectrum) =
                ("load", spectrum_text::parse(&default).unwrap_or_default());
            member::take_values(&mut member.element, &self.section)?;
            member::take_spectrum(&mut member, &self.section)?;
            return site.add(member, &self.section).map(|()| Vec::new());
        }
        let mut settings = self.settings.clone();
        settings.extend(setting(site_fmu, "spectrum", Value::Text(default)));
        if !self.is_sensed {
            settings.extend(setting(site_fmu, "spectrum_sensed", Value::Integer(0)));
        }
        Ok(settings)
    }
}

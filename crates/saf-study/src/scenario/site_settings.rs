//! A site's layout and its further filters, as parameters of the FMU `Site`.

use fmi_host::importer::Fmu;
use fmi_host::importer::system::{Component, Setting, Value};
use saf_model::models::site::further_filters;
use saf_network::network::MOST_UNITS;
use saf_network::site::{Layout, element_text, link_text};
use saf_signal::spectrum_text;

use super::error::Result;
use super::imperfections;
use super::section::Section;
use super::settings::{read_settings, setting, spelled};
use super::site::{Site, mains};

/// A filter on another bus than the first.
#[derive(Clone)]
pub struct FurtherFilter<'c> {
    pub name: String,
    pub bus: usize,
    /// Where it differs from the first.
    pub settings: Vec<Setting<'c>>,
}

/// Those that an event can change.
pub fn of_layout<'c>(layout: &Layout, fmu: &'c Fmu) -> Vec<Setting<'c>> {
    let mut values = vec![("elements", Value::Text(element_text::print(layout)))];
    if layout.is_network() {
        let spectra = layout.members.iter().filter(|it| !it.spectrum.is_empty());
        let spectra = Vec::from_iter(spectra.map(|it| spectrum_text::print(&it.spectrum)));
        values.extend([
            ("branches", Value::Text(link_text::print(layout.links()))),
            ("spectra", Value::Text(spectra.join(" | "))),
            (
                "mains_connected",
                Value::Integer((!layout.are_mains_open).into()),
            ),
        ]);
    }
    let settings = values.into_iter();
    settings
        .filter_map(|(name, value)| setting(fmu, name, value))
        .collect()
}

pub fn of_grid<'c>(layout: &Layout, fmu: &'c Fmu) -> Option<Setting<'c>> {
    let text = Some(layout.equivalent.to_string()).filter(|it| !it.is_empty())?;
    setting(fmu, "grid_equivalent", Value::Text(text))
}

pub fn of_filters<'c>(
    layout: &Layout,
    further: &[FurtherFilter],
    fmu: &'c Fmu,
) -> Vec<Setting<'c>> {
    let entry = |filter: &FurtherFilter| {
        let word = |it: &Setting| {
            let value = spelled(&it.value).replace([';', '|', '\n', '\r'], ",");
            format!("; {}={value}", it.variable.name)
        };
        format!(
            "filter_bus={}{}",
            filter.bus + 1,
            String::from_iter(filter.settings.iter().map(word))
        )
    };
    let text = Vec::from_iter(further.iter().map(entry)).join(" | ");
    let values = [
        (layout.filter_bus > 0)
            .then(|| ("filter_bus", Value::Integer(layout.filter_bus as i32 + 1))),
        (!text.is_empty()).then_some(("further_filters", Value::Text(text))),
    ];
    let values = values.into_iter().flatten();
    values
        .filter_map(|(name, value)| setting(fmu, name, value))
        .collect()
}

/// The tables `[[filter]]`. `first` is the filter of `[hardware]` and `[control]`.
pub fn read_filters<'c>(
    root: &Section,
    site: &Site,
    first: &Component<'c>,
) -> Result<Vec<FurtherFilter<'c>>> {
    let units = root
        .section("control")?
        .whole_number("units", 1.0..=MOST_UNITS as f64)?;
    let mut filters: Vec<FurtherFilter> = Vec::new();
    for (section, number) in root.list("filter", usize::MAX)?.iter().zip(2..) {
        if units.unwrap_or(1) + number - 1 > MOST_UNITS as i32 {
            let cause = format!("a site has at most {MOST_UNITS} filters and units together");
            return Err(section.fault("", cause));
        }
        if let Some(key) = ["sample_rate", "mains_frequency", "units"]
            .iter()
            .find(|it| section.has(it))
        {
            let cause = format!("a [[filter]] has no `{key}` of its own; give that in [control]");
            return Err(section.fault(key, cause));
        }
        let own =
            further_filters::parameters().filter_map(|it| first.fmu.description.variable(it.name));
        let mut settings =
            read_settings(section, own.collect(), &["name", "bus", imperfections::KEY])?;
        let bus = site.bus(section)?;
        if bus == site.layout.filter_bus || filters.iter().any(|it| it.bus == bus) {
            let cause = format!(
                "the bus {:?} has a filter already: the first is that of [hardware] and [control]. Give this one another `bus`, or set `units` in [control]",
                site.layout.buses[bus].name
            );
            return Err(section.fault("bus", cause));
        }
        if !section.has("mains_amplitude") {
            settings.extend(mains::amplitude(first.fmu, site.layout.buses[bus].voltage));
        }
        let mut whole = first.clone();
        whole.settings.splice(0..0, settings.clone());
        imperfections::add(section, &whole, &mut settings)?;
        if whole.number("wires") == Some(4.0) {
            site.require_neutral(bus, section, "wires")?;
        }
        let name = section.label("name")?.filter(|name| !name.is_empty());
        filters.push(FurtherFilter {
            name: name.unwrap_or_else(|| format!("filter {number}")),
            bus,
            settings,
        });
    }
    Ok(filters)
}

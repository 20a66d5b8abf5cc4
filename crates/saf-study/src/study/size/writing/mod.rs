//! Scenarios as text: one for each case of a study, and the one that the user is given.

mod filter_tables;
mod lines;
pub(super) mod site_tables;
mod variants;

use saf_measure::rounding::{round_up, significant};
use saf_signal::space_vector::SQRT_3;
use toml::{Table, Value};

use super::sized::SizedForLoad;
use super::source::Described;
use crate::scenario::{Document, standards, toml_text};
use crate::sizing::{Capacitor, Site, worst_thd};
use lines::number;

const LONGEST_STEP: f64 = 10e-6;
/// A step is at most this share of a cycle of the highest order.
const STEP_SHARE: f64 = 0.05;
/// In periods: for a site to settle without a filter and with one, and for a slow oscillation to show.
pub const UNFILTERED_PERIODS: f64 = 50.0;
pub const SETTLING_PERIODS: f64 = 75.0;
pub const PROVING_PERIODS: f64 = 300.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Length {
    Short,
    Long,
}

/// `highest` is the filter's highest order, and `start` the time of the last event.
fn run(site: &Site, highest: u32, start: f64, periods: f64) -> String {
    let highest = site
        .spectrum
        .iter()
        .map(|it| it.order)
        .fold(highest, u32::max);
    let step = LONGEST_STEP.min(STEP_SHARE / (f64::from(highest) * site.frequency));
    let duration = significant(start + round_up(periods / site.frequency, 2), 9);
    "\n[run]\n".to_owned()
        + &number("duration", duration, "s")
        + &number("step", significant(step, 1), "s")
}

/// One state of a site, with these lines for its filter.
fn of_site(site: &Site, run: String, hardware: String, control: String) -> String {
    let layout = &site.layout;
    let nominal = layout.is_network().then(|| {
        number(
            "mains_amplitude",
            site.mains_amplitude,
            "V peak, at its bus",
        )
    });
    format!(
        "version = 1\n{}{run}\n[hardware]\n{}{hardware}{}\n[control]\n{control}{}{}",
        site_tables::bus("pcc", layout, layout.judged_bus()),
        site_tables::bus("bus", layout, layout.filter_bus),
        site_tables::hardware(layout),
        nominal.unwrap_or_default(),
        site_tables::of(site),
    )
}

/// A DC link with which the default filter is admitted on a bus of this amplitude.
pub fn any_band(amplitude: f64) -> [(&'static str, f64); 2] {
    [("v_dc_min", 1.2), ("v_dc_max", 1.5)].map(|(key, it)| (key, it * SQRT_3 * amplitude))
}

/// Its filter is for the caller to disconnect.
pub(super) fn unfiltered(site: &Site) -> String {
    let band = any_band(site.mains_amplitude).map(|(key, it)| number(key, it, "V"));
    of_site(
        site,
        run(site, 1, 0.0, UNFILTERED_PERIODS),
        String::new(),
        band.concat(),
    )
}

fn with_filter(sized: &SizedForLoad, capacitor: &Capacitor, site: &Site, periods: f64) -> String {
    let run = run(
        site,
        sized.specification.compensation.orders.highest(),
        0.0,
        periods,
    );
    of_site(
        site,
        run,
        filter_tables::hardware(sized, capacitor),
        filter_tables::control(sized),
    ) + &filter_tables::expectations(sized, capacitor)
}

/// It expects that the filter holds in the case at this place.
pub(super) fn case(
    sized: &SizedForLoad,
    capacitor: &Capacitor,
    place: usize,
    length: Length,
) -> String {
    let periods = match length {
        Length::Short => SETTLING_PERIODS,
        Length::Long => PROVING_PERIODS,
    };
    with_filter(sized, capacitor, &sized.cases[place].site, periods)
        + "dropped_orders = { max = 0 }\n"
}

/// The user's own scenario with the filter, or the site that was fitted to a record.
pub fn scenario(sized: &SizedForLoad, capacitor: &Capacitor) -> String {
    // A scenario's limits make no allowance for a rare load, so a log's is that of its chosen interval.
    let is_plain = |place: &usize| sized.cases[*place].target.statistic.is_none();
    let shown = Some(sized.heaviest).filter(is_plain).unwrap_or(0);
    let (site, target) = (&sized.cases[shown].site, &sized.cases[shown].target);
    let thd = sized
        .thd_percent(|it| &sized.after[it])
        .filter(|_| sized.thd_percent(|it| &sized.before[it]).is_some());
    let Some(described) = &sized.source.described else {
        let thd = thd.map(|_| worst_thd(&sized.after[shown].pcc.current));
        return with_filter(sized, capacitor, site, SETTLING_PERIODS)
            + &filter_tables::expected_distortion(target, site, thd)
            + &toml_text(&limits(sized, 0));
    };
    let mut ends = sized
        .source
        .states
        .chunk_by(|a, b| a.variant == b.variant)
        .filter_map(<[_]>::last);
    let ends_loaded = ends.all(|it| it.site.has_load());
    let (mut base, changes) = factored(sized, described);
    let mut take = |key| {
        base.remove(key)
            .as_ref()
            .and_then(Value::as_table)
            .map(toml_text)
            .unwrap_or_default()
    };
    let [hardware, control] = ["hardware", "control"].map(&mut take);
    let (top, tables): (Table, Table) = base
        .into_iter()
        .partition(|(_, it)| !it.is_table() && !it.is_array());
    let named = described
        .variants
        .iter()
        .zip(changes)
        .filter_map(|((name, _), changes)| {
            Some(Value::Table(
                [("name".to_owned(), name.clone()?.into())]
                    .into_iter()
                    .chain(changes)
                    .collect(),
            ))
        });
    let highest = sized.specification.compensation.orders.highest();
    [
        toml_text(&top),
        run(site, highest, described.last_event, SETTLING_PERIODS),
        format!(
            "\n[hardware]\n{hardware}{}",
            filter_tables::hardware(sized, capacitor)
        ),
        format!("\n[control]\n{control}{}", filter_tables::control(sized)),
        toml_text(&tables),
        filter_tables::expectations(sized, capacitor),
        filter_tables::expected_distortion(target, site, thd.filter(|_| ends_loaded)),
        toml_text(&Table::from_iter([(
            "variant".to_owned(),
            Value::Array(named.collect()),
        )])),
    ]
    .concat()
}

fn limits(sized: &SizedForLoad, variant: usize) -> Table {
    match sized.specification.is_judged {
        true => filter_tables::standards(&sized.targets[variant]),
        false => Table::new(),
    }
}

/// With the study's limits in place of the scenario's own.
fn factored(sized: &SizedForLoad, described: &Described) -> (Table, Vec<Table>) {
    let site = |document: &Document| {
        let mut table = document.table().clone();
        table.retain(|key, _| !["name", "run"].contains(&key) && !standards::TABLES.contains(&key));
        table
    };
    let variants = described.variants.iter().enumerate();
    let variants = variants.map(|(place, it)| {
        site(&it.1)
            .into_iter()
            .chain(limits(sized, place))
            .collect()
    });
    variants::factor(site(&described.base), &Vec::from_iter(variants))
}

//! The standards that a scenario is held against.

use saf_measure::gbt14549::Allotment;
use saf_measure::ieee519::{Basis, LATEST_EDITION};
use saf_measure::standard::{Standard, Supply};
use saf_measure::{Timebase, subgroups};

use super::error::Result;
use super::own_limits;
use super::section::Section;
use super::site::Site;

pub const TABLES: [&str; 6] = [
    "ieee519",
    "en50160",
    "iec61000_2_4",
    "iec61000_3_6",
    "gbt14549",
    own_limits::KEY,
];

#[derive(Clone)]
pub struct Standards {
    /// How many windows, back to back, end with the run.
    pub windows: usize,
    pub ieee519: Basis,
    /// The further ones that are part of the verdict.
    pub chosen: Vec<Standard>,
    /// As it is given for the coupling point, in A rms.
    pub declared_demand: Option<f64>,
}

impl Standards {
    /// Whether any is part of the verdict.
    pub fn are_binding(&self) -> bool {
        self.ieee519.is_binding || !self.chosen.is_empty()
    }

    pub fn ieee519(&self) -> Standard {
        Standard::Ieee519 {
            edition: self.ieee519.edition,
            declared_ratio: self.ieee519.declared_ratio,
        }
    }

    pub fn binding(&self) -> Vec<Standard> {
        let ieee519 = self.ieee519.is_binding.then(|| self.ieee519());
        ieee519.into_iter().chain(self.chosen.clone()).collect()
    }

    pub fn supply(&self, demand_current: f64) -> Supply {
        let Basis {
            line_voltage,
            short_circuit_current,
            ..
        } = self.ieee519;
        Supply {
            line_voltage,
            short_circuit_current,
            demand_current,
        }
    }
}

/// `settled_from` is the point after which the windows may lie, unless they are counted.
pub(super) fn read(
    root: &Section,
    site: &Site,
    timebase: &Timebase,
    settled_from: u64,
) -> Result<Standards> {
    let section = root.section("ieee519")?;
    section.allow_only(&[
        "short_circuit_ratio",
        "demand_current",
        "edition",
        "windows",
    ])?;
    let edition = section
        .whole_number("edition", 0.0..=1e4)?
        .unwrap_or(LATEST_EDITION);
    if ![2014, 2022].contains(&edition) {
        return Err(section.fault("edition", "`edition` is 2014 or 2022"));
    }
    let fitting = |from| subgroups::windows_from(timebase, from);
    let counted = section.whole_number("windows", 1.0..=subgroups::MOST_WINDOWS as f64)?;
    let windows = counted.map_or(fitting(settled_from).max(1), |count| count as usize);
    let mut tables = TABLES.into_iter();
    if let Some(table) = tables.find(|table| root.has(table) && windows > fitting(0)) {
        let cause =
            "this check needs 10 mains periods (12 at 60 Hz) for each window: lengthen `duration`";
        return Err(root.section(table)?.fault("windows", cause));
    }
    let pcc = site.layout.judged_bus();
    let demand = |table| {
        root.section(table)?
            .number("demand_current", "A", 1e-6..=1e9)
    };
    let declared_demand = demand("ieee519")?.or(demand(own_limits::KEY)?);
    let [own, judged] = [site.layout.pcc, pcc].map(|it| site.nominal_at(it).line_voltage);
    Ok(Standards {
        windows: windows.min(fitting(0)),
        ieee519: Basis {
            is_binding: root.has("ieee519"),
            edition,
            declared_ratio: section.number("short_circuit_ratio", "", 1e-3..=1e9)?,
            short_circuit_current: site.short_circuit_current(pcc),
            demand_current: declared_demand.map(|it| it * (own / judged)),
            demand_over_present: 1.0,
            line_voltage: judged,
        },
        chosen: read_chosen(root)?,
        declared_demand,
    })
}

fn read_chosen(root: &Section) -> Result<Vec<Standard>> {
    let read = |table: &str| {
        let section = root.section(table)?;
        let bare = |standard| match section.table.keys().next() {
            Some(key) => Err(section.fault(key, format!("[{table}] takes no keys"))),
            None => Ok(standard),
        };
        match table {
            "en50160" => bare(Standard::En50160),
            "iec61000_3_6" => bare(Standard::Iec61000_3_6),
            "iec61000_2_4" => {
                section.allow_only(&["class"])?;
                let class = section.whole_number("class", 1.0..=3.0)?.unwrap_or(2) as usize;
                Ok(Standard::Iec61000_2_4 { class })
            }
            "gbt14549" => read_allotment(&section).map(Standard::GbT14549),
            _ => Ok(Standard::Own(own_limits::read(&section)?.into())),
        }
    };
    TABLES[1..]
        .iter()
        .filter(|it| root.has(it))
        .map(|it| read(it))
        .collect()
}

fn read_allotment(section: &Section) -> Result<Allotment> {
    let keys = ["short_circuit_power", "agreed_power", "supply_capacity"];
    section.allow_only(&keys)?;
    let [short_circuit_power, own, all] = keys.map(|key| section.number(key, "VA", 1e3..=1e12));
    let powers = match (own?, all?) {
        (None, None) => None,
        (Some(own), Some(all)) if own <= all => Some([own, all]),
        _ => {
            return Err(section.fault(
                "",
                "give `agreed_power` together with a `supply_capacity` that is no smaller",
            ));
        }
    };
    Ok(Allotment {
        short_circuit_power: short_circuit_power?,
        powers,
    })
}

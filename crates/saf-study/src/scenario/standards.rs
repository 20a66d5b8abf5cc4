//! The standards that a scenario is held against.

use saf_measure::ieee519::{Basis, LATEST_EDITION};
use saf_measure::voltage_limits::Standard;
use saf_measure::{Timebase, subgroups};

use super::error::Result;
use super::section::Section;
use super::site::Site;

#[derive(Clone)]
pub struct Standards {
    /// How many windows, back to back, end with the run.
    pub windows: usize,
    pub ieee519: Basis,
    /// The further voltage limits that are part of the verdict.
    pub chosen: Vec<Standard>,
}

impl Standards {
    /// Whether any is part of the verdict.
    pub fn are_binding(&self) -> bool {
        self.ieee519.is_binding || !self.chosen.is_empty()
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
    let mut tables = ["ieee519", "en50160", "iec61000_2_4"].into_iter();
    if let Some(table) = tables.find(|table| root.has(table) && windows > fitting(0)) {
        let cause =
            "this check needs 10 mains periods (12 at 60 Hz) for each window: lengthen `duration`";
        return Err(root.section(table)?.fault("windows", cause));
    }
    let pcc = site.layout.judged_bus();
    Ok(Standards {
        windows: windows.min(fitting(0)),
        ieee519: Basis {
            is_binding: root.has("ieee519"),
            edition,
            declared_ratio: section.number("short_circuit_ratio", "", 1e-3..=1e9)?,
            short_circuit_current: site.short_circuit_current(pcc),
            demand_current: section.number("demand_current", "A", 1e-6..=1e9)?,
            demand_over_present: 1.0,
            line_voltage: site.nominal_at(pcc).line_voltage,
        },
        chosen: read_chosen(root)?,
    })
}

fn read_chosen(root: &Section) -> Result<Vec<Standard>> {
    let (public, industrial) = (root.section("en50160")?, root.section("iec61000_2_4")?);
    if let Some(key) = public.table.keys().next() {
        return Err(public.fault(key, "[en50160] takes no keys"));
    }
    industrial.allow_only(&["class"])?;
    let class = industrial.whole_number("class", 1.0..=3.0)?.unwrap_or(2) as usize;
    let chosen = [
        root.has("en50160").then_some(Standard::En50160),
        (root.has("iec61000_2_4")).then_some(Standard::Iec61000_2_4 { class }),
    ];
    Ok(chosen.into_iter().flatten().collect())
}

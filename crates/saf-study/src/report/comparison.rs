//! A site without its filter beside the site with it, as rows of a table.

use super::number;
use crate::scenario::metering::{MEASURES, THD, VOLTAGE_DISTORTION};
use crate::study::bus_impedance::{Resonance, ResonanceKind};
use crate::study::simulation::{Figures, Results};

pub const HEADINGS: [&str; 3] = ["", "Without filter", "With filter"];
pub const COMPARED: [&str; 7] = [
    THD,
    "total_distortion_percent",
    "voltage_thd_percent",
    VOLTAGE_DISTORTION,
    "load_thd_percent",
    "displacement_power_factor",
    "neutral_current_rms",
];

/// Empty unless both runs reached their end.
pub fn rows(results: &Results) -> Vec<[String; 3]> {
    let (Some(without), Some(_)) = (&results.without_filter, &results.figures.steady) else {
        return Vec::new();
    };
    let pairs = cells(without).into_iter().zip(cells(&results.figures));
    let rows = pairs.map(|((label, without), (_, with))| [label, without, with]);
    rows.collect()
}

fn cells(figures: &Figures) -> Vec<(String, String)> {
    let mut cells = Vec::new();
    if let Some(steady) = &figures.steady {
        let measures = (COMPARED.iter()).flat_map(|key| MEASURES.iter().find(|it| it.key == *key));
        cells.extend(measures.map(|it| (it.label.to_owned(), number::range(it, steady))));
    }
    let verdict = |passed| if passed { "met" } else { "not met" }.to_owned();
    if let Some(ieee519) = &figures.ieee519 {
        let tdd = number::rounded(ieee519.tdd.mains_percent);
        cells.push(("TDD".into(), number::with_unit(&tdd, "%")));
        cells.push(("IEEE 519".into(), verdict(ieee519.passed)));
    }
    let chosen = figures.voltage_limits.iter();
    cells.extend(chosen.map(|it| (it.standard.clone(), verdict(it.passed))));
    let chosen = figures.current_limits.iter();
    cells.extend(chosen.map(|it| (format!("{}, current", it.standard), verdict(it.passed))));
    cells
}

/// Such as "parallel resonance at 350 Hz, order 7.0".
pub fn resonance(resonance: &Resonance) -> String {
    let kind = match resonance.kind {
        ResonanceKind::Parallel => "parallel",
        ResonanceKind::Series => "series",
    };
    let (hertz, order) = (resonance.frequency_hz, resonance.order);
    format!("{kind} resonance at {hertz:.0} Hz, order {order:.1}")
}

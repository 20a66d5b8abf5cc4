//! The result of a load-based sizing, as text and as JSON.

use std::path::Path;

use saf_records::WordedNotes;
use serde_json::{Value, json};

use super::cases::{self, Cell};
use super::limits::{reading_text, remedy_text, violation_name, violation_text};
use super::table::lines;
use super::{alternatives, design, site};
use crate::report::paragraphs::{columns, paragraphs, warning_lines};
use crate::sizing::target::Figure;
use crate::sizing::{Remedy, Violation, worst_thd};
use crate::study::size::{Change, Outcome, SizedForLoad, Study, Verified};

pub struct LoadReport<'a> {
    pub study: &'a Study,
    pub notes: &'a WordedNotes,
    /// How the user asks for a remedy's changes.
    pub flags: fn(&[Change]) -> String,
    /// The files that were written.
    pub scenario: Option<&'a Path>,
    pub report: Option<&'a Path>,
}

fn has_figures(sized: &SizedForLoad) -> bool {
    !sized.sizing.violations.iter().any(Violation::voids_figures)
}

fn table((headings, rows): (Vec<String>, Vec<Vec<Cell>>), left: &[usize]) -> Vec<String> {
    let is_empty = rows.is_empty();
    let text = |(text, passed): Cell| match passed {
        Some(false) if text.ends_with(char::is_numeric) => text + " !",
        _ => text,
    };
    let rows = rows
        .into_iter()
        .map(|it| Vec::from_iter(it.into_iter().map(text)));
    // A long heading takes two lines.
    let parts = headings.iter().map(|it| {
        it.rsplit_once(", ")
            .filter(|_| it.len() > 10)
            .unwrap_or(("", it))
    });
    let (upper, lower): (Vec<_>, Vec<_>) = parts.map(|(a, b)| (a.to_owned(), b.to_owned())).unzip();
    columns(
        left,
        [upper, lower].into_iter().chain(rows).filter(|_| !is_empty),
    )
}

impl LoadReport<'_> {
    pub fn text(&self) -> String {
        let (study, sized) = (self.study, &self.study.sized);
        let mut parts = vec![self.notes.choices.clone(), lines(site::rows(study))];
        if has_figures(sized) {
            parts.extend(
                (!matches!(sized.outcome, Outcome::NotNeeded)).then(|| lines(design::needs(study))),
            );
            parts.extend(
                sized
                    .capacitor()
                    .map(|it| lines(design::hardware(sized, it, study.request.module))),
            );
            parts.push(table(cases::matrix(&cases::of_design(sized)), &[0]));
        }
        parts.push(warning_lines(&self.notes.warnings));
        parts.push(match sized.outcome {
            Outcome::Served(_) => Vec::new(),
            Outcome::NotServed => self.ways_out(),
            Outcome::NotNeeded => {
                let tightest = sized.tightest(&sized.before);
                Vec::from_iter(
                    tightest
                        .map(|it| format!("The site needs no filter: {}.", reading_text(&it.1))),
                )
            }
        });
        if let Some(comparison) = &study.comparison {
            let changes =
                Some(&comparison.shown().changes).filter(|_| comparison.shown().design.is_some());
            let flags = changes
                .filter(|it| !it.is_empty())
                .map(|it| format!("Size that with: {}", (self.flags)(it)));
            parts.push(table(alternatives::table(comparison), &[0, 1]));
            parts.push(alternatives::harms(comparison));
            parts.push(
                alternatives::recommendation(comparison)
                    .into_iter()
                    .chain(flags)
                    .collect(),
            );
        }
        let report = self.report.map(|it| format!("Wrote {}.", it.display()));
        parts.push(
            report
                .into_iter()
                .chain(self.scenario.map(next_step))
                .collect(),
        );
        paragraphs(&parts)
    }

    fn ways_out(&self) -> Vec<String> {
        let Study {
            sized, remedies, ..
        } = self.study;
        let mut lines = vec!["The load cannot be served:".to_owned()];
        lines.extend(
            sized
                .sizing
                .violations
                .iter()
                .map(|it| format!("  {}", violation_text(sized, it))),
        );
        lines.push(match remedies[..] {
            [] => "None of the usual changes is enough.".into(),
            _ => "Any one of these is enough; add its flags to the end of the same command:".into(),
        });
        lines.extend(
            remedies
                .iter()
                .map(|(it, changes)| format!("  {}: {}", remedy_text(it), (self.flags)(changes))),
        );
        lines
    }

    pub fn json(&self) -> Value {
        let (study, sized) = (self.study, &self.study.sized);
        let violation = |it: &Violation| json!({ "limit": violation_name(it), "text": violation_text(sized, it) });
        let remedy = |(it, changes): &(Remedy, Vec<Change>)| json!({ "text": remedy_text(it), "flags": (self.flags)(changes) });
        let results = cases::of_design(sized)
            .into_iter()
            .filter(|_| has_figures(sized));
        let mut all = json!({
            "version": 1,
            "served": !matches!(sized.outcome, Outcome::NotServed),
            "scenario": self.scenario.map(|path| path.display().to_string()),
            "frequency_hz": sized.site().frequency,
            "mains_amplitude_v": sized.site().mains_amplitude,
            "harmonics": sized.harmonics(),
            "load_thd_percent": design::thd_percents(study)[0],
            "voltage_thd_percent": study.as_it_is.iter().map(|it| worst_thd(&it.pcc.voltage)).reduce(f64::max),
            "margins_percent": sized.specification.margins,
            "allowances_percent": study.request.allowances,
            "site": site::json(study),
            "cases": Vec::from_iter(results.map(|it| cases::json(&it))),
            "comparison": study.comparison.as_ref().map(|it| alternatives::json(it, self.flags)),
            "limits": Vec::from_iter(sized.sizing.violations.iter().map(violation)),
            "remedies": Vec::from_iter(study.remedies.iter().map(remedy)),
            "choices": self.notes.choices,
            "warnings": self.notes.warnings,
        });
        for (key, value) in figures(study).as_object().into_iter().flatten() {
            all[key] = if has_figures(sized) {
                value.clone()
            } else {
                Value::Null
            };
        }
        all
    }
}

/// Those that rest on the steady state with the filter.
fn figures(study: &Study) -> Value {
    let (sized, [_, load, after]) = (&study.sized, design::thd_percents(study));
    let (sizing, needed, capacitor) =
        (&sized.sizing, &sized.sizing.requirements, sized.capacitor());
    let simulated = capacitor.filter(|_| matches!(sized.verified, Verified::Simulated { .. })).map(|_| {
        json!({ "mains_thd_percent": sized.thd_percent(|it| &sized.after[it]), "rms_current_a": sized.nominal_rms_current() })
    });
    let at_tolerance = sizing.at_tolerance.as_ref().map(|it| {
        json!({ "peak_current_a": it.peak_current, "rms_current_a": it.rms_current, "least_v_dc_v": it.bridge_voltage })
    });
    let [harmonics, reactive, unbalance] = sized
        .most_loaded(true)
        .map_or([0.0; 3], |it| it.filter_parts());
    json!({
        "filtered_load_thd_percent": load,
        "mains_thd_percent": after,
        "filtered_voltage_thd_percent": sized.worst(|it| worst_thd(&sized.operation.states[it].levels.pcc.voltage)),
        "peak_current_a": needed.peak_current,
        "rms_current_a": needed.rms_current,
        "harmonic_current_a": harmonics,
        "reactive_current_a": reactive,
        "unbalance_current_a": unbalance,
        "neutral_peak_current_a": needed.neutral_peak,
        "neutral_rms_current_a": needed.neutral_rms,
        "least_v_dc_v": needed.bridge_voltage,
        "energy_j": needed.energy_swing(),
        "loss_w": sizing.loss(),
        "semiconductor_loss_w": needed.semiconductor_loss,
        "efficiency_percent": sized.efficiency_percent(),
        "loss_ratio": needed.loss_ratio,
        "capacitance_f": capacitor.map(|capacitor| capacitor.minimum),
        "chapter_capacitance_f": capacitor.map(|capacitor| capacitor.chapter),
        "at_tolerance": at_tolerance,
        "target": target(sized),
        "design": (!matches!(sized.outcome, Outcome::NotNeeded)).then(|| design(study)),
        "simulated": simulated,
    })
}

fn design(Study { sized, request, .. }: &Study) -> Value {
    let (sizing, lcl) = (&sized.sizing, sized.sizing.output.lcl);
    let compensation = &sized.operation.compensation;
    json!({
        "wires": sized.wires(),
        "rated_current_a": sizing.rated_current,
        "modules": request.module.map(|it| design::modules(sized, it)),
        "harmonic_shares": compensation.shares.to_string(),
        "bank_reactive_power_var": compensation.reactive.map(|it| it.bank_power),
        "inductance_h": sizing.output.inductance,
        "resistance_ohm": sizing.output.resistance,
        "ripple_capacitance_f": lcl.map(|it| it.capacitance),
        "damping_resistance_ohm": lcl.map(|it| it.damping_resistance),
        "coupling_inductance_h": lcl.map(|it| it.coupling_inductance),
        "resonance_hz": sizing.output.resonance(),
        "capacitance_f": sized.capacitor().map(|capacitor| capacitor.chosen),
        "capacitor_ripple_current_a": sizing.requirements.capacitor_current,
        "v_dc_min_v": sizing.v_dc_min,
        "v_dc_max_v": sizing.v_dc_max,
        "current_limit_a": sizing.current_limit,
        "neutral_current_limit_a": sizing.neutral_limit,
        "switch_current_a": sizing.switch_current(),
        "ripple_a": sizing.ripple,
        "bus_ripple_percent": sizing.bus_ripple_percent,
    })
}

fn target(sized: &SizedForLoad) -> Option<Value> {
    let (_, tightest) = sized
        .tightest(&sized.after)
        .filter(|_| sized.specification.is_least)?;
    let demand = |place: usize| sized.cases[place].target.demand(&sized.cases[place].site);
    Some(json!({
        "removed_percent": 100.0 * sized.removed_share(),
        "demand_current_a": sized.cases[sized.heaviest].target.demand_current,
        "tdd_percent": sized.worst(|it| Figure::Tdd.percent(&sized.after[it].pcc, demand(it))),
        "tightest": cases::reading_json(&tightest),
    }))
}

fn next_step(scenario: &Path) -> String {
    let path = scenario.display().to_string();
    let quote = if path.contains(' ') { "\"" } else { "" };
    format!("Wrote {path}. Run it with: saf simulate {quote}{path}{quote}")
}

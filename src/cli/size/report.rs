//! The result of a load-based sizing, as text and as JSON.

use std::path::Path;

use serde_json::{Value, json};

use super::load::Study;
use super::{quantity, row};
use crate::cli::analyze::{paragraphs, warnings};
use crate::sizing::{Capacitor, Limit, Remedy};

pub fn to_text(study: &Study, scenario: Option<&Path>) -> String {
    let mut parts = vec![
        study.notes.choices.clone(),
        needs(study),
        warnings(&study.notes),
    ];
    match &study.outcome {
        Ok(capacitor) => parts.insert(2, hardware(study, capacitor)),
        Err(remedies) => {
            let mut lines = vec!["The load cannot be served:".to_owned()];
            lines.extend(
                study
                    .sizing
                    .limits
                    .iter()
                    .map(|limit| format!("  {}", limit_text(study, limit))),
            );
            lines.push(match remedies[..] {
                [] => "No single change is enough.".into(),
                _ => "Any one of these is enough; add its flags to the end of the same command:"
                    .into(),
            });
            for (what, flags) in remedies.iter().map(|remedy| remedy_text(study, remedy)) {
                lines.push(format!("  {what}: {flags}"));
            }
            parts.push(lines);
        }
    }
    if let Some(path) = scenario.map(Path::display) {
        let quote = if path.to_string().contains(' ') {
            "\""
        } else {
            ""
        };
        parts.push(vec![format!(
            "Wrote {path}. Verify it with: saf simulate {quote}{path}{quote}"
        )]);
    }
    paragraphs(&parts)
}

fn needs(study: &Study) -> Vec<String> {
    let (site, demand) = (&study.site, &study.sizing.demand);
    let [before, after] = site.thd_percent(&study.request);
    let mains = if site.distortion.is_empty() {
        "ideal"
    } else {
        "with the record's distortion"
    };
    let mut lines = vec![
        "What the load needs".into(),
        row(
            "  Mains",
            quantity(site.mains_amplitude, "V"),
            format!("peak to neutral, {} Hz, {mains}", site.frequency),
        ),
        row(
            "  Filter current",
            quantity(demand.peak_current, "A"),
            format!("peak; {} rms", quantity(demand.rms_current, "A")),
        ),
        row(
            "  DC-link voltage",
            quantity(demand.bridge_voltage, "V"),
            format!(
                "at least; {} within the inscribed circle (eq:vmdis)",
                quantity(demand.circle_voltage, "V")
            ),
        ),
        row(
            "  Energy swing",
            quantity(study.energy_swing(), "J"),
            "from the link's lowest to its highest",
        ),
        row(
            "  Loss",
            quantity(demand.loss, "W"),
            format!("{:.1e} of what eq:condreal allows", demand.loss_ratio),
        ),
    ];
    if before < MEANINGLESS_THD {
        lines.push(row(
            "  THD, worst phase",
            format!("{before:.1} to {after:.2} %"),
            format!("removing orders {}", study.harmonics(&study.request.orders)),
        ));
    }
    lines
}

fn hardware(study: &Study, capacitor: &Capacitor) -> Vec<String> {
    let (sizing, request) = (&study.sizing, &study.request);
    let origin = |given: Option<f64>, margin: f64| match given {
        Some(_) => format!("as given; it keeps the {margin} % margin"),
        None => format!("with a {margin} % margin"),
    };
    let [lowest, highest] = capacitor.v_dc_range;
    vec![
        "The filter".into(),
        row(
            "  Inductance",
            quantity(sizing.inductance, "H"),
            format!(
                "for {} of ripple, peak to peak, at {} (eq:dimL)",
                quantity(study.ripple(), "A"),
                quantity(request.switching_frequency, "Hz")
            ),
        ),
        row(
            "  Resistance",
            quantity(sizing.resistance, "Ω"),
            if request.resistance.is_some() {
                "as given"
            } else {
                "assumed"
            },
        ),
        row(
            "  Current limit",
            quantity(sizing.current_limit, "A"),
            origin(request.current_limit, request.margins.current),
        ),
        row(
            "  Switch current",
            quantity(switch_current(study), "A"),
            "peak: the limit and half the ripple",
        ),
        row(
            "  DC-link band",
            format!("{} to {} V", sizing.v_dc_min, sizing.v_dc_max),
            origin(request.v_dc_min, request.margins.voltage),
        ),
        row(
            "  Least capacitance",
            quantity(capacitor.minimum, "F"),
            format!(
                "the chapter's rule gives {} (eq:dimC)",
                quantity(capacitor.chapter, "F")
            ),
        ),
        row(
            "  Capacitance",
            quantity(capacitor.chosen, "F"),
            format!(
                "with a margin of at least {} %; the link runs from {lowest:.0} to {highest:.0} V",
                request.margins.capacitance
            ),
        ),
    ]
}

fn switch_current(study: &Study) -> f64 {
    study.sizing.current_limit + study.ripple() / 2.0
}

/// Above this THD in %, the load has no fundamental to speak of.
pub const MEANINGLESS_THD: f64 = 1e4;

fn limit_text(study: &Study, limit: &Limit) -> String {
    let (margins, sizing) = (study.request.margins, &study.sizing);
    match *limit {
        Limit::Current { needed, available } => format!(
            "Current: it needs {} with the {} % margin, and the limit is {}.",
            quantity(needed, "A"),
            margins.current,
            quantity(available, "A")
        ),
        Limit::Voltage { needed, available } => format!(
            "Voltage: with {} and the {} % margin it needs a DC link of at least {}, and a band up to {} starts at {} at most.",
            quantity(sizing.inductance, "H"),
            margins.voltage,
            quantity(needed, "V"),
            quantity(sizing.v_dc_max, "V"),
            quantity(available, "V")
        ),
        Limit::Loss { ratio } => format!(
            "Loss: in {} it is {ratio:.2} times what the mains can supply through them (eq:condreal).",
            quantity(sizing.resistance, "Ω")
        ),
    }
}

/// What to do, and the flags that do it.
fn remedy_text(study: &Study, remedy: &Remedy) -> (String, String) {
    // A remedy that is not about them holds with the inductance and the band that failed.
    let (inductance, v_dc_max) = (study.sizing.inductance, study.sizing.v_dc_max);
    let same = format!("--inductance {inductance} --v-dc-max {v_dc_max}");
    match remedy {
        Remedy::FewerOrders(orders, thd) => (
            format!(
                "Fewer orders, up to {}, which leaves a THD of {thd:.1} %",
                orders.highest()
            ),
            format!("--harmonics {} {same}", study.harmonics(orders)),
        ),
        Remedy::NoReactive => (
            "No reactive compensation".into(),
            format!("--no-reactive {same}"),
        ),
        Remedy::HigherVoltage { v_dc_min, v_dc_max } => (
            format!("A higher DC link, {v_dc_min} to {v_dc_max} V"),
            format!("--v-dc-min {v_dc_min} --v-dc-max {v_dc_max} --inductance {inductance}"),
        ),
        Remedy::SmallerInductance { inductance, ripple } => (
            format!(
                "A smaller inductance, {}, with {} of ripple",
                quantity(*inductance, "H"),
                quantity(*ripple, "A")
            ),
            format!("--inductance {inductance} --v-dc-max {v_dc_max}"),
        ),
        Remedy::MoreRipple {
            ripple,
            inductance,
            band: [low, high],
        } => (
            format!(
                "More ripple, {ripple} A, which gives {} and a DC link of {low} to {high} V",
                quantity(*inductance, "H")
            ),
            format!("--ripple {ripple}"),
        ),
        Remedy::LargerSwitches { current_limit } => (
            format!("Switches for {current_limit} A"),
            format!("--current-limit {current_limit} {same}"),
        ),
        Remedy::SmallerResistance { resistance } => (
            format!("A smaller resistance, {}", quantity(*resistance, "Ω")),
            format!("--resistance {resistance} {same}"),
        ),
        Remedy::Parallel(times) => (
            format!("{} filters in parallel", times * study.filters),
            format!("--filters {} {same}", times * study.filters),
        ),
    }
}

pub fn to_json(study: &Study, scenario: Option<&Path>) -> Value {
    let (site, sizing, demand) = (&study.site, &study.sizing, &study.sizing.demand);
    let capacitor = study.outcome.as_ref().ok();
    let [before, after] = site
        .thd_percent(&study.request)
        .map(|thd| (thd < MEANINGLESS_THD).then_some(thd));
    let limit = |limit: &Limit| {
        let name = match limit {
            Limit::Current { .. } => "current",
            Limit::Voltage { .. } => "voltage",
            Limit::Loss { .. } => "loss",
        };
        json!({ "limit": name, "text": limit_text(study, limit) })
    };
    let remedy = |remedy: &Remedy| {
        let (text, flags) = remedy_text(study, remedy);
        json!({ "text": text, "flags": flags })
    };
    let remedies = study.outcome.as_ref().err().into_iter().flatten();
    json!({
        "version": 1,
        "served": capacitor.is_some(),
        "scenario": scenario.map(|path| path.display().to_string()),
        "frequency_hz": site.frequency,
        "mains_amplitude_v": site.mains_amplitude,
        "harmonics": study.harmonics(&study.request.orders),
        "load_thd_percent": before,
        "mains_thd_percent": after,
        "peak_current_a": demand.peak_current,
        "rms_current_a": demand.rms_current,
        "least_v_dc_v": demand.bridge_voltage,
        "energy_j": study.energy_swing(),
        "loss_w": demand.loss,
        "loss_ratio": demand.loss_ratio,
        "capacitance_f": capacitor.map(|capacitor| capacitor.minimum),
        "chapter_capacitance_f": capacitor.map(|capacitor| capacitor.chapter),
        "margins_percent": study.request.margins,
        "design": {
            "inductance_h": sizing.inductance,
            "resistance_ohm": sizing.resistance,
            "capacitance_f": capacitor.map(|capacitor| capacitor.chosen),
            "v_dc_min_v": sizing.v_dc_min,
            "v_dc_max_v": sizing.v_dc_max,
            "current_limit_a": sizing.current_limit,
            "switch_current_a": switch_current(study),
            "ripple_a": study.ripple(),
        },
        "limits": sizing.limits.iter().map(limit).collect::<Vec<_>>(),
        "remedies": remedies.map(remedy).collect::<Vec<_>>(),
        "choices": study.notes.choices,
        "warnings": study.notes.warnings,
    })
}

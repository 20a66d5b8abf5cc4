//! The result of a load-based sizing, as text and as JSON.

use std::path::Path;

use saf_records::WordedNotes;
use serde_json::{Value, json};

use super::limits::{figure_name, reading_text, remedy_text, violation_name, violation_text};
use super::{design, site};
use crate::report::paragraphs::{paragraphs, warning_lines};
use crate::sizing::target::Distortion;
use crate::sizing::{Remedy, Violation};
use crate::sizing::{SteadyState, worst_thd};
use crate::study::size::{Change, Outcome, SizedForLoad, Verified};

pub struct LoadReport<'a> {
    pub sized: &'a SizedForLoad,
    pub notes: &'a WordedNotes,
    /// How the user asks for a remedy's changes.
    pub flags: fn(&[Change]) -> String,
    /// The file that was written.
    pub scenario: Option<&'a Path>,
}

impl LoadReport<'_> {
    pub fn text(&self) -> String {
        let sized = self.sized;
        let warnings = warning_lines(&self.notes.warnings);
        let mut parts = vec![self.notes.choices.clone(), site::rows(sized)];
        match &sized.outcome {
            Outcome::Served(capacitor) => {
                let next_step = self.scenario.map(next_step).into_iter().collect();
                parts.extend([
                    design::needs(sized),
                    design::hardware(sized, capacitor),
                    warnings,
                    next_step,
                ]);
            }
            Outcome::NotServed(remedies) => {
                parts.extend([design::needs(sized), warnings, self.ways_out(remedies)])
            }
            Outcome::NotNeeded => {
                let reading = sized
                    .tightest()
                    .map(|it| format!("The site needs no filter: {}.", reading_text(&it)));
                parts.extend([warnings, reading.into_iter().collect()]);
            }
        }
        paragraphs(&parts)
    }

    fn ways_out(&self, remedies: &[Remedy]) -> Vec<String> {
        let mut lines = vec!["The load cannot be served:".to_owned()];
        for violation in &self.sized.sizing.violations {
            lines.push(format!("  {}", violation_text(self.sized, violation)));
        }
        lines.push(match remedies {
            [] => "No single change is enough.".into(),
            _ => "Any one of these is enough; add its flags to the end of the same command:".into(),
        });
        for remedy in remedies {
            let (what, flags) = (remedy_text(self.sized, remedy), self.flags_for(remedy));
            lines.push(format!("  {what}: {flags}"));
        }
        lines
    }

    fn flags_for(&self, remedy: &Remedy) -> String {
        (self.flags)(&self.sized.changes_for(remedy))
    }

    pub fn json(&self) -> Value {
        let sized = self.sized;
        let (site, sizing, needed) = (&sized.site, &sized.sizing, &sized.sizing.requirements);
        let capacitor = sized.capacitor();
        let [before, load, after] = sized.thd_percent();
        let violation = |it: &Violation| json!({ "limit": violation_name(it), "text": violation_text(sized, it) });
        let remedy =
            |remedy| json!({ "text": remedy_text(sized, remedy), "flags": self.flags_for(remedy) });
        let remedies = match &sized.outcome {
            Outcome::NotServed(remedies) => Some(remedies),
            _ => None,
        };
        let voltage_thd = |state: &SteadyState| worst_thd(&state.at_pcc()[2].spectrum());
        let is_needed = !matches!(sized.outcome, Outcome::NotNeeded);
        let simulated = match sized.verified {
            Verified::Passed {
                thd_percent,
                rms_current,
                ..
            } => {
                json!({ "mains_thd_percent": thd_percent, "rms_current_a": rms_current })
            }
            _ => Value::Null,
        };
        json!({
            "version": 1,
            "served": remedies.is_none(),
            "scenario": self.scenario.map(|path| path.display().to_string()),
            "frequency_hz": site.frequency,
            "mains_amplitude_v": site.mains_amplitude,
            "harmonics": sized.harmonics(),
            "load_thd_percent": before,
            "filtered_load_thd_percent": load,
            "mains_thd_percent": after,
            "voltage_thd_percent": voltage_thd(&sized.before),
            "filtered_voltage_thd_percent": voltage_thd(&sized.after),
            "peak_current_a": needed.peak_current,
            "rms_current_a": needed.rms_current,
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
            "margins_percent": sized.specification.margins,
            "site": site::json(sized),
            "target": target(sized),
            "design": is_needed.then(|| design(sized)),
            "simulated": simulated,
            "limits": sizing.violations.iter().map(violation).collect::<Vec<_>>(),
            "remedies": remedies.into_iter().flatten().map(remedy).collect::<Vec<_>>(),
            "choices": self.notes.choices,
            "warnings": self.notes.warnings,
        })
    }
}

fn design(sized: &SizedForLoad) -> Value {
    let (sizing, lcl) = (&sized.sizing, sized.sizing.output.lcl);
    json!({
        "wires": sized.wires(),
        "rated_current_a": sized.rated_current(),
        "modules": sized.modules(),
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
    let (target, tightest) = sized.specification.target.as_ref().zip(sized.tightest())?;
    let distortion = Distortion::of(&sized.after);
    Some(json!({
        "removed_percent": 100.0 * sized.after.share,
        "demand_current_a": target.demand_current(&distortion.load),
        "tdd_percent": target.tdd_percent(&distortion),
        "tightest": {
            "figure": figure_name(tightest.figure),
            "standard": tightest.standard.map(|it| it.name()),
            "percent": tightest.percent,
            "limit_percent": tightest.limit_percent,
        },
    }))
}

fn next_step(scenario: &Path) -> String {
    let path = scenario.display().to_string();
    let quote = if path.contains(' ') { "\"" } else { "" };
    format!("Wrote {path}. Run it with: saf simulate {quote}{path}{quote}")
}

//! A record's analysis, as text, as JSON and as a report.

use maud::{PreEscaped, html};
use saf_measure::rounding::significant;
use saf_measure::spectrum::{SEQUENCES, Spectrum};
use saf_records::{Analysis, WordedNotes};
use saf_signal::space_vector::Complex;
use serde_json::{Value, json};

use super::markup::{Page, row, table};
use super::paragraphs::{columns, paragraphs, warning_lines};
use super::plot::{self, BLUE, GREEN, Mark, ORANGE, Plot, Series};
use super::survey;
use crate::study::compliance::Compliance;

/// The table leaves out orders below this share of the largest.
const SMALLEST_SHOWN: f64 = 1e-3;
const PHASES: [&str; 4] = ["", "a", "b", "c"];
const SEQUENCE_NAMES: [&str; 3] = ["positive", "negative", "zero"];

pub fn text(analysis: &Analysis, verdicts: &[Compliance], notes: &WordedNotes) -> String {
    let phases = [PHASES.map(String::from)]
        .into_iter()
        .chain(by_phase(analysis));
    let mut parts = vec![notes.choices.clone()];
    parts.extend(
        analysis
            .survey
            .iter()
            .flat_map(|it| survey::paragraphs(it, verdicts)),
    );
    parts.extend([
        columns(&[0], phases),
        columns(&[0, 1], facts(analysis)),
        order_table(analysis),
        warning_lines(&notes.warnings),
    ]);
    paragraphs(&parts)
}

/// `name` is that of the record's file.
pub fn html(
    name: &str,
    analysis: &Analysis,
    verdicts: &[Compliance],
    notes: &WordedNotes,
) -> String {
    let chosen = analysis
        .survey
        .as_ref()
        .map(|it| &it.moments[it.chosen].stamp);
    let page = Page {
        class: "neutral",
        title: name,
        subtitle: if chosen.is_some() {
            "A harmonic log"
        } else {
            "The spectrum of a load"
        },
        made: "Analysed",
        footer: "Amplitudes are peak values unless marked rms.",
    };
    page.around(html! {
        @for warning in &notes.warnings { p.warning { (warning) } }
        @if let Some(survey) = &analysis.survey { (survey::html(survey, verdicts)) }
        h3 { "Spectrum" }
        @if let Some(stamp) = chosen { p.note { "Of the interval at " (stamp) "." } }
        (table("figures", &PHASES, by_phase(analysis).iter().map(|it| row(it, None))))
        (table("figures", &[], facts(analysis).iter().map(|it| row(it, None))))
        (PreEscaped(bars(&analysis.current)))
        h3 { "How the record was read" }
        (table("", &[], notes.choices.iter().map(|it| row(&[it], None))))
    })
}

fn bars(current: &Spectrum) -> String {
    let series = [0, 1, 2].map(|phase| {
        let points = (2..=current.highest_order())
            .map(|order| (order as f64, current.amplitudes(order)[phase]));
        let left = 0.28 * phase as f64 - 0.42;
        let mark = Mark::Bars(left, left + 0.28);
        Series::new(
            PHASES[1 + phase],
            [BLUE, ORANGE, GREEN][phase],
            mark,
            [(1.0, 0.0)].into_iter().chain(points),
        )
    });
    plot::svg(
        &[Plot::new(
            "Harmonic currents, A peak",
            "Order",
            series.into(),
        )],
        280,
    )
}

fn shown(value: Option<f64>) -> String {
    value.map_or("-".into(), |value| format!("{value:.2}"))
}

/// Each with its name and unit.
fn quantities(analysis: &Analysis) -> Vec<(&str, &str, &Spectrum)> {
    let mut quantities = vec![("Current", "A", &analysis.current)];
    quantities.extend(
        analysis
            .voltage
            .as_ref()
            .map(|voltage| ("Voltage", "V", voltage)),
    );
    quantities
}

fn by_phase(analysis: &Analysis) -> Vec<[String; 4]> {
    let row = |label: &str, [a, b, c]: [String; 3]| [label.to_owned(), a, b, c];
    let mut lines = Vec::new();
    for (name, unit, spectrum) in quantities(analysis) {
        let five_digits = |value: f64| significant(value, 5).to_string();
        lines.push(row(
            &format!("{name}, {unit} rms"),
            spectrum.rms_from(1).map(five_digits),
        ));
        lines.push(row(
            &format!("  fundamental, {unit} rms"),
            spectrum.fundamental_rms().map(five_digits),
        ));
        lines.push(row("  THD, %", spectrum.thd_percent().map(shown)));
    }
    lines
}

fn facts(analysis: &Analysis) -> Vec<[String; 2]> {
    let mut lines = Vec::new();
    let mut fact = |label: &str, value: String| lines.push([label.to_owned(), value]);
    fact(
        "Frequency",
        analysis
            .frequency
            .map_or("not stated".into(), |f| format!("{f:.3} Hz")),
    );
    fact(
        "Phase order",
        if analysis.reversed {
            "a-c-b (reversed)"
        } else {
            "a-b-c"
        }
        .into(),
    );
    for (name, _, spectrum) in quantities(analysis) {
        let unbalance = spectrum.unbalance_percent(analysis.reversed);
        fact(
            &format!("{name} unbalance"),
            format!("{} %", shown(unbalance)),
        );
    }
    let (sum, share) = (
        analysis.current.rms_of_sum(),
        analysis.current_sum_percent(),
    );
    fact(
        "Sum of the three currents",
        format!(
            "{sum:.3} A rms, {} % of phase a (zero sequence)",
            shown(share)
        ),
    );
    if let Some(power) = analysis.power() {
        let kilo = |value: f64| significant(value.round() / 1e3, 4) + 0.0;
        fact(
            "Power",
            format!("{} kW, {} kvar", kilo(power.active), kilo(power.reactive)),
        );
        fact(
            "Power factor",
            format!(
                "{:.4}, displacement {:.4}",
                power.factor,
                power.displacement_factor()
            ),
        );
    }
    lines
}

fn order_table(analysis: &Analysis) -> Vec<String> {
    let current = &analysis.current;
    let ordered = current.in_order(analysis.reversed);
    let orders = 1..=current.highest_order();
    let size = |order: usize| current.amplitudes(order).into_iter().fold(0.0, f64::max);
    let largest = orders.clone().map(size).fold(0.0, f64::max);
    let decimals = (4.0 - largest.log10().floor()).clamp(0.0, 8.0) as usize;

    let mut header = vec!["Order".to_owned()];
    for phase in ["a", "b", "c"] {
        header.extend([format!("{phase}, A peak"), "deg".into()]);
    }
    header.extend(SEQUENCE_NAMES.map(String::from));
    let amperes = |phasor: Complex| format!("{:.decimals$}", phasor.norm());
    let row = |order: usize| {
        let mut row = vec![order.to_string()];
        for phasor in current.orders[order] {
            let angle = (phasor.arg().to_degrees() * 10.0).round() / 10.0 + 0.0;
            row.extend([amperes(phasor), format!("{angle:.1}")]);
        }
        row.extend(SEQUENCES.map(|sequence| amperes(ordered.component(order, sequence))));
        row
    };
    let rows = orders
        .filter(|&order| size(order) >= SMALLEST_SHOWN * largest)
        .map(row);
    columns(&[], [header].into_iter().chain(rows))
}

pub fn json(analysis: &Analysis, verdicts: &[Compliance], notes: &WordedNotes) -> Value {
    let (current, reversed) = (&analysis.current, analysis.reversed);
    let power = analysis.power();
    let voltage = analysis.voltage.as_ref().map(|voltage| {
        json!({
            "rms_v": voltage.rms_from(1),
            "fundamental_rms_v": voltage.fundamental_rms(),
            "thd_percent": voltage.thd_percent(),
            "unbalance_percent": voltage.unbalance_percent(reversed),
            "harmonics": harmonics_json(voltage, reversed),
        })
    });
    let unused = analysis.notes.unused_columns();
    let unused = unused.map(|(number, name)| json!({ "number": number, "name": name }));
    json!({
        "version": 1,
        "frequency_hz": analysis.frequency,
        "reversed": reversed,
        "rms_a": current.rms_from(1),
        "fundamental_rms_a": current.fundamental_rms(),
        "dc_a": current.orders[0].map(|mean| mean.re),
        "thd_percent": current.thd_percent(),
        "unbalance_percent": current.unbalance_percent(reversed),
        "current_sum_rms_a": current.rms_of_sum(),
        "current_sum_percent": analysis.current_sum_percent(),
        "active_power_w": power.as_ref().map(|power| power.active),
        "reactive_power_var": power.as_ref().map(|power| power.reactive),
        "power_factor": power.as_ref().map(|power| power.factor),
        "displacement_power_factor": power.as_ref().map(|power| power.displacement_factor()),
        "harmonics": harmonics_json(current, reversed),
        "voltage": voltage,
        "log": analysis.survey.as_ref().map(|it| survey::json(it, verdicts)),
        "unused_columns": Vec::from_iter(unused),
        "choices": notes.choices,
        "warnings": notes.warnings,
    })
}

fn harmonics_json(spectrum: &Spectrum, reversed: bool) -> Vec<Value> {
    let ordered = spectrum.in_order(reversed);
    let degrees = |phasor: Complex| phasor.arg().to_degrees();
    let entry = |order: usize| {
        let mut entry = json!({
            "order": order,
            "amplitude": spectrum.amplitudes(order),
            "phase_deg": spectrum.orders[order].map(degrees),
        });
        for (name, sequence) in SEQUENCE_NAMES.into_iter().zip(SEQUENCES) {
            let phasor = ordered.component(order, sequence);
            entry[name] = json!({ "amplitude": phasor.norm(), "phase_deg": degrees(phasor) });
        }
        entry
    };
    (1..=spectrum.highest_order()).map(entry).collect()
}

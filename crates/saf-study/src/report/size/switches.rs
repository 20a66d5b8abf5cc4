//! The result of a switches-based sizing, as text and as JSON.

use saf_signal::space_vector::Complex;
use serde_json::{Value, json};

use super::table::{lines, quantity, row};
use crate::report::paragraphs::{columns, paragraphs};
use crate::study::size::SizedForSwitches;

/// The table leaves out orders below this share of the switch current.
const SMALLEST_SHOWN: f64 = 1e-3;

pub fn text(sized: &SizedForSwitches) -> String {
    let SizedForSwitches { problem, worst, .. } = sized;
    let given = vec![
        row(
            "Mains",
            quantity(problem.mains_amplitude, "V"),
            format!("peak to neutral, {} Hz", problem.mains_frequency),
        ),
        row("Inductance", quantity(problem.inductance, "H"), ""),
        row(
            "DC-link band",
            format!("{} to {} V", problem.v_dc_min, sized.v_dc_max),
            "",
        ),
        row(
            "Switch current",
            quantity(problem.switch_current, "A"),
            format!("peak, in dq orders 1 to {}", problem.orders),
        ),
    ];
    let found = vec![
        row(
            "Worst energy swing",
            quantity(worst.energy, "J"),
            format!(
                "at {} and {}",
                quantity(worst.peak_current, "A"),
                quantity(worst.peak_voltage, "V")
            ),
        ),
        row(
            "Least capacitance",
            quantity(sized.least_capacitance, "F"),
            "to give that up from the middle of the band",
        ),
        row(
            "Capacitance",
            quantity(sized.capacitance, "F"),
            format!("with a {} % margin", sized.capacitance_margin),
        ),
    ];
    let title = "The worst load, in phase a; the sign is the sequence, and 0 is direct current";
    let mut rows = vec![["Order", "A peak", "deg"].map(String::from)];
    let shown = worst
        .load()
        .into_iter()
        .filter(|(_, x)| x.norm() >= SMALLEST_SHOWN * problem.switch_current);
    rows.extend(shown.map(|(order, x)| {
        let (size, angle) = (x.norm(), x.arg().to_degrees());
        [
            format!("{order:+}"),
            format!("{size:.2}"),
            format!("{angle:.1}"),
        ]
    }));
    let load = [vec![title.into()], columns(&[], rows)].concat();
    paragraphs(&[lines(given), lines(found), load])
}

pub fn json(sized: &SizedForSwitches) -> Value {
    let SizedForSwitches { problem, worst, .. } = sized;
    let entry = |(order, phasor): (i32, Complex)| {
        let (amplitude, angle) = phasor.to_polar();
        json!({ "order": order, "amplitude": amplitude, "phase_deg": angle.to_degrees() })
    };
    json!({
        "version": 1,
        "energy_j": worst.energy,
        "capacitance_f": sized.least_capacitance,
        "frequency_hz": problem.mains_frequency,
        "mains_amplitude_v": problem.mains_amplitude,
        "dq_orders": problem.orders,
        "peak_current_a": worst.peak_current,
        "least_v_dc_v": worst.peak_voltage,
        "margins_percent": { "capacitance": sized.capacitance_margin },
        "design": {
            "inductance_h": problem.inductance,
            "capacitance_f": sized.capacitance,
            "v_dc_min_v": problem.v_dc_min,
            "v_dc_max_v": sized.v_dc_max,
            "switch_current_a": problem.switch_current,
        },
        "worst_load": worst.load().into_iter().map(entry).collect::<Vec<Value>>(),
    })
}

//! What a load needs and the filter for it, as tables.

use super::limits::reading_text;
use super::table::{quantity, row};
use crate::report::number::with_decimals;
use crate::sizing::Capacitor;
use crate::study::size::{SizedForLoad, Verified};

pub fn needs(sized: &SizedForLoad) -> Vec<String> {
    let needed = &sized.sizing.requirements;
    let peak_and_rms = |label, peak, rms| {
        row(
            label,
            quantity(peak, "A"),
            format!("peak; {} rms", quantity(rms, "A")),
        )
    };
    let mut lines = vec![
        "What the load needs, with the filter at work".into(),
        peak_and_rms("  Filter current", needed.peak_current, needed.rms_current),
    ];
    if sized.wires() == 4 {
        lines.push(peak_and_rms(
            "  In the neutral",
            needed.neutral_peak,
            needed.neutral_rms,
        ));
    }
    let circle = match sized.wires() {
        3 => format!(
            "; {} within the inscribed circle",
            quantity(needed.circle_voltage, "V")
        ),
        _ => String::new(),
    };
    lines.extend([
        row(
            "  DC-link voltage",
            quantity(needed.bridge_voltage, "V"),
            format!("at least{circle}"),
        ),
        row(
            "  Energy swing",
            quantity(needed.energy_swing(), "J"),
            "from the link's lowest to its highest",
        ),
    ]);
    if let [Some(before), load, after] = sized.thd_percent() {
        let [load, after] = [(load, 1), (after, 2)]
            .map(|(thd, places)| with_decimals(thd.unwrap_or(f64::NAN), places));
        let removed = match sized.after.share {
            1.0 => String::new(),
            share => format!("{:.0} % of ", 100.0 * share),
        };
        if sized.site.layout.connected().next().is_some() {
            lines.push(row(
                "  The load's own THD",
                format!("{before:.1} to {load} %"),
                "as the bus gets cleaner",
            ));
        }
        lines.push(row(
            "  THD, worst phase",
            format!("{before:.1} to {after} %"),
            format!("removing {removed}orders {}", sized.harmonics()),
        ));
    }
    lines.extend(sized.tightest().map(|reading| {
        row(
            "  Tightest limit",
            format!("{:.0} % used", 100.0 * reading.used()),
            reading_text(&reading),
        )
    }));
    lines
}

pub fn hardware(sized: &SizedForLoad, capacitor: &Capacitor) -> Vec<String> {
    let title = match sized.specification.is_ideal {
        true => "The filter, with ideal switches and sensors",
        false => "The filter, with typical switches and sensors",
    };
    let parts = [
        ratings(sized),
        output_filter(sized),
        link(sized, capacitor),
        performance(sized),
    ];
    [title.into()]
        .into_iter()
        .chain(parts.into_iter().flatten())
        .collect()
}

fn origin(given: Option<f64>, margin: f64) -> String {
    match given {
        Some(_) => format!("as given; it keeps the {margin} % margin"),
        None => format!("with a {margin} % margin"),
    }
}

fn ratings(sized: &SizedForLoad) -> Vec<String> {
    let (sizing, specification) = (&sized.sizing, &sized.specification);
    let margin = specification.margins.current;
    let mut lines = vec![row(
        "  Rating",
        quantity(sized.rated_current(), "A"),
        format!("rms, with a {margin} % margin; {} wires", sized.wires()),
    )];
    lines.extend((sized.modules().zip(sized.module)).map(|(count, each)| {
        row(
            "  Modules",
            format!("{count} × {}", quantity(each, "A")),
            "rms",
        )
    }));
    lines.extend([
        row(
            "  Current limit",
            quantity(sizing.current_limit, "A"),
            format!("peak, {}", origin(specification.current_limit, margin)),
        ),
        row(
            "  Switch current",
            quantity(sizing.switch_current(), "A"),
            "peak: the limit and half the ripple",
        ),
    ]);
    lines.extend(
        sizing
            .neutral_limit
            .map(|limit| row("  Neutral's limit", quantity(limit, "A"), "peak")),
    );
    lines
}

fn output_filter(sized: &SizedForLoad) -> Vec<String> {
    let (sizing, specification) = (&sized.sizing, &sized.specification);
    let output = &sizing.output;
    let mut lines = vec![
        row(
            "  Inductance",
            quantity(output.inductance, "H"),
            format!(
                "for {} of ripple, peak to peak, at {}",
                quantity(sizing.ripple, "A"),
                quantity(specification.switching_frequency, "Hz")
            ),
        ),
        row(
            "  Resistance",
            quantity(output.resistance, "Ω"),
            specification.resistance.map_or("assumed", |_| "as given"),
        ),
    ];
    if let Some((lcl, resonance)) = output.lcl.zip(output.resonance()) {
        lines.extend([
            row(
                "  Ripple capacitor",
                quantity(lcl.capacitance, "F"),
                format!(
                    "in series with {} for damping",
                    quantity(lcl.damping_resistance, "Ω")
                ),
            ),
            row(
                "  Coupling inductance",
                quantity(lcl.coupling_inductance, "H"),
                format!(
                    "the LCL filter resonates at {} on stiff mains",
                    quantity(resonance, "Hz")
                ),
            ),
        ]);
    }
    lines
}

fn link(sized: &SizedForLoad, capacitor: &Capacitor) -> Vec<String> {
    let (sizing, specification) = (&sized.sizing, &sized.specification);
    let [lowest, highest] = capacitor.v_dc_range;
    vec![
        row(
            "  DC-link band",
            format!("{} to {} V", sizing.v_dc_min, sizing.v_dc_max),
            origin(specification.v_dc_min, specification.margins.voltage),
        ),
        row(
            "  Least capacitance",
            quantity(capacitor.minimum, "F"),
            format!(
                "the chapter's rule gives {}",
                quantity(capacitor.chapter, "F")
            ),
        ),
        row(
            "  Capacitance",
            quantity(capacitor.chosen, "F"),
            format!(
                "with a margin of at least {} %; the link runs from {lowest:.0} to {highest:.0} V",
                specification.margins.capacitance
            ),
        ),
        row(
            "  Its ripple current",
            quantity(sizing.requirements.capacitor_current, "A"),
            "rms, with the PWM's pulses",
        ),
    ]
}

fn performance(sized: &SizedForLoad) -> Vec<String> {
    let sizing = &sized.sizing;
    let efficiency = (sized.efficiency_percent()).map(|it| format!("; an efficiency of {it:.1} %"));
    let mut lines = vec![
        row(
            "  Loss",
            quantity(sizing.loss(), "W"),
            format!(
                "{} of it in the switches{}",
                quantity(sizing.requirements.semiconductor_loss, "W"),
                efficiency.unwrap_or_default()
            ),
        ),
        row(
            "  Ripple on the bus",
            format!("{:.1} %", sizing.bus_ripple_percent),
            "of the voltage, from the PWM, even if the grid is three times weaker",
        ),
    ];
    if let Verified::Passed {
        thd_percent,
        rms_current,
        ..
    } = sized.verified
    {
        let thd = with_decimals(thd_percent, 2);
        lines.push(row(
            "  Simulated",
            "passed".into(),
            format!("averaged: {} rms, THD {thd} %", quantity(rms_current, "A")),
        ));
    }
    lines
}

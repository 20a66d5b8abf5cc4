//! What a load needs and the filter for it, as tables.

use super::limits::reading_text;
use super::table::{Row, heading, quantity, row};
use crate::report::number::with_decimals;
use crate::report::summary::counted;
use crate::sizing::{
    ASSUMED_CREST_FACTOR, Capacitor, Requirements, meaningful_thd, with_margin, worst_thd,
};
use crate::study::size::{SizedForLoad, Study, Verified, writing};

pub const LEAST_CAPACITANCE: &str = "  Least capacitance";

/// The rms current that is needed, and what it is for.
pub fn tasks(sized: &SizedForLoad) -> impl Iterator<Item = Row> {
    let needs = [
        ("  On nominal mains", Some(&sized.sizing.requirements), true),
        (
            "  At their tolerance",
            sized.sizing.at_tolerance.as_ref(),
            false,
        ),
    ];
    needs.into_iter().filter_map(|(label, needed, is_nominal)| {
        let [harmonics, reactive, unbalance] = sized.most_loaded(is_nominal)?.filter_parts();
        let parts = format!("rms; on average {harmonics:.1} A harmonic, {reactive:.1} A reactive, {unbalance:.1} A unbalanced");
        Some(row(label, quantity(needed?.rms_current, "A"), parts))
    })
}

pub fn needs(study: &Study) -> Vec<Row> {
    let sized = &study.sized;
    let needed = &sized.sizing.requirements;
    let peak_and_rms = |label, peak, rms| {
        row(
            label,
            quantity(peak, "A"),
            format!("peak; {} rms", quantity(rms, "A")),
        )
    };
    let mut lines = vec![
        heading("What the load needs, with the filter at work"),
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
            "; {} by the chapter's rule",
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
    lines.extend(tasks(sized));
    if let [Some(before), load, after] = thd_percents(study) {
        let [load, after] = [(load, 1), (after, 2)]
            .map(|(thd, places)| with_decimals(thd.unwrap_or(f64::NAN), places));
        let removed = match sized.specification.is_least {
            false => String::new(),
            true => format!("{:.0} % of ", 100.0 * sized.removed_share()),
        };
        if sized.site().layout.connected().next().is_some() {
            lines.push(row(
                "  The load's own THD",
                format!("{before:.1} to {load} %"),
                "as the bus gets cleaner",
            ));
        }
        let orders = format!("removing {removed}orders {}", sized.harmonics());
        lines.push(row(
            "  THD, worst phase",
            format!("{before:.1} to {after} %"),
            orders,
        ));
    }
    let tightest = sized
        .tightest(&sized.after)
        .filter(|_| sized.specification.is_judged);
    lines.extend(tightest.map(|(_, it)| {
        row(
            "  Tightest limit",
            format!("{:.0} % used", 100.0 * it.used()),
            reading_text(&it),
        )
    }));
    lines
}

/// By the harmonic balance, in the worst phase and case at full load: at the coupling point as it is, of the
/// load beside the filter, and at the coupling point then. `None` stands for a current with no fundamental.
pub fn thd_percents(
    Study {
        sized, as_it_is, ..
    }: &Study,
) -> [Option<f64>; 3] {
    let states = &sized.operation.states;
    [
        as_it_is
            .iter()
            .map(|it| worst_thd(&it.pcc.current))
            .reduce(f64::max)
            .and_then(meaningful_thd),
        meaningful_thd(sized.worst(|it| worst_thd(&states[it].load.spectrum()))),
        sized.thd_percent(|it| &states[it].levels),
    ]
}

/// Of this rms current each.
pub fn modules(sized: &SizedForLoad, module: f64) -> u32 {
    (sized.sizing.rated_current / module).ceil() as u32
}

pub fn hardware(sized: &SizedForLoad, capacitor: &Capacitor, module: Option<f64>) -> Vec<Row> {
    let mut ratings = ratings(sized);
    let modules = module.map(|it| {
        row(
            "  Modules",
            format!("{} × {}", modules(sized, it), quantity(it, "A")),
            "rms",
        )
    });
    ratings.splice(1..1, modules);
    let title = match sized.specification.is_ideal {
        true => "The filter, with ideal switches and sensors",
        false => "The filter, with typical switches and sensors",
    };
    let parts = [
        ratings,
        output_filter(sized),
        link(sized, capacitor),
        settings(sized),
        performance(sized),
    ];
    [heading(title)]
        .into_iter()
        .chain(parts.into_iter().flatten())
        .collect()
}

/// `at_tolerance` is what the edge of the mains' tolerance needs, if that is more than the margin gives.
fn origin(given: Option<f64>, margin: f64, at_tolerance: Option<String>) -> String {
    match (given, at_tolerance) {
        (Some(_), _) if margin == 0.0 => "as given".into(),
        (Some(_), _) => format!("as given; it keeps the {margin} % margin"),
        (None, Some(need)) => format!("since the mains' tolerance takes {need}"),
        (None, None) => format!("with a {margin} % margin"),
    }
}

fn at_tolerance(
    sized: &SizedForLoad,
    figure: fn(&Requirements) -> f64,
    margin: f64,
    unit: &str,
) -> Option<String> {
    let need = figure(sized.sizing.at_tolerance.as_ref()?);
    (need > with_margin(figure(&sized.sizing.requirements), margin)).then(|| quantity(need, unit))
}

fn ratings(sized: &SizedForLoad) -> Vec<Row> {
    let (sizing, specification) = (&sized.sizing, &sized.specification);
    let (margin, rating_margin) = (specification.margins.current, specification.rating_margin);
    let of_rating = origin(
        specification.rating,
        rating_margin,
        at_tolerance(sized, |it| it.rms_current, rating_margin, "A"),
    );
    let of_limit = match (specification.rating, specification.current_limit) {
        (Some(_), None) => format!("assumed as {ASSUMED_CREST_FACTOR} times the rating"),
        (_, given) => origin(
            given,
            margin,
            at_tolerance(sized, |it| it.peak_current, margin, "A"),
        ),
    };
    let mut lines = vec![row(
        "  Rating",
        quantity(sizing.rated_current, "A"),
        format!("rms, {of_rating}; {} wires", sized.wires()),
    )];
    lines.extend((specification.filters > 1).then(|| {
        row(
            "  Filters",
            specification.filters.to_string(),
            "in parallel, each with these values",
        )
    }));
    lines.extend([
        row(
            "  Current limit",
            quantity(sizing.current_limit, "A"),
            format!("peak, {of_limit}"),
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

fn output_filter(sized: &SizedForLoad) -> Vec<Row> {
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

fn link(sized: &SizedForLoad, capacitor: &Capacitor) -> Vec<Row> {
    let (sizing, specification) = (&sized.sizing, &sized.specification);
    let [lowest, highest] = capacitor.v_dc_range;
    vec![
        row(
            "  DC-link band",
            format!("{} to {} V", sizing.v_dc_min, sizing.v_dc_max),
            origin(
                specification.v_dc_min,
                specification.margins.voltage,
                at_tolerance(
                    sized,
                    |it| it.bridge_voltage,
                    specification.margins.voltage,
                    "V",
                ),
            ),
        ),
        row(
            LEAST_CAPACITANCE,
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

fn settings(sized: &SizedForLoad) -> Vec<Row> {
    let compensation = &sized.operation.compensation;
    let shares = (compensation.shares != Default::default()).then(|| {
        let removed = format!("{:.0} %", 100.0 * sized.removed_share());
        row(
            "  Share removed",
            removed,
            format!("{}, and all of the other orders", compensation.shares),
        )
    });
    let banks = compensation.reactive.filter(|it| it.bank_power > 0.0);
    let banks = banks.map(|it| {
        row(
            "  Banks counted",
            quantity(it.bank_power, "var"),
            "it supplies only what they leave with all steps on",
        )
    });
    shares.into_iter().chain(banks).collect()
}

fn performance(sized: &SizedForLoad) -> Vec<Row> {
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
    if let Verified::Simulated { .. } = sized.verified {
        let thd = with_decimals(
            sized.thd_percent(|it| &sized.after[it]).unwrap_or(f64::NAN),
            2,
        );
        let (current, cases) = (
            quantity(sized.nominal_rms_current(), "A"),
            counted(sized.cases.len(), "case"),
        );
        let periods = writing::PROVING_PERIODS;
        lines.push(row(
            "  Simulated",
            "passed".into(),
            format!("averaged, {cases} of {periods} periods: {current} rms, THD {thd} %"),
        ));
    }
    lines
}

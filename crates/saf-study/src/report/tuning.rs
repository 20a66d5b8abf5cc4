//! A controller's gains, margins, poles and admittance, as text, as JSON and as a picture.

use saf_control::Design;
use saf_control::admittance::{self, Growth, NegativeBand, Response};
use saf_control::analysis::{Margins, Pole};
use saf_measure::order_list;
use serde::Serialize;

use super::paragraphs::{columns, paragraphs};
use super::plot::{self, BLUE, GREY, Mark, Plot, RED, Series};
use crate::scenario::scan::Scan;
use crate::study::tune::{TOLERATED_GROWTH, Tuning};

/// The table lists this many poles; the JSON has all.
const POLES_SHOWN: usize = 8;

#[derive(Serialize)]
struct Json<'a> {
    version: u32,
    design: &'static str,
    sample_rate_hz: f64,
    inductance_h: f64,
    orders: &'a [i32],
    current_gain_ohm: f64,
    decay_rate: f64,
    q: Option<&'a [f64]>,
    voltage_gain: f64,
    voltage_integral_gain: f64,
    chapter_minimum_gain_ohm: f64,
    stable: bool,
    refusal: Option<String>,
    margins: Option<&'a Margins>,
    poles: &'a [Pole],
    learn_gains: bool,
    with_site: bool,
    scan: Option<&'a Scan>,
    damped_frequency_hz: Option<f64>,
    largest_growth: Option<Growth>,
    negative_conductance: Vec<NegativeBand>,
    warnings: Vec<String>,
}

pub fn json(tuning: &Tuning) -> impl Serialize {
    let (settings, analysis) = (&tuning.settings, &tuning.analysis);
    Json {
        version: 1,
        design: design_name(settings.design),
        sample_rate_hz: settings.ratings.sample_rate,
        inductance_h: settings.inductance,
        orders: settings.orders.signed(),
        current_gain_ohm: tuning.current_gains.gain,
        decay_rate: tuning.current_gains.decay_rate,
        q: tuning.q.as_deref(),
        voltage_gain: tuning.voltage_gains.proportional,
        voltage_integral_gain: tuning.voltage_gains.integral,
        chapter_minimum_gain_ohm: tuning.chapter_minimum_gain,
        stable: analysis.margins.is_some(),
        refusal: analysis.refusal.as_ref().map(ToString::to_string),
        margins: analysis.margins.as_ref(),
        poles: &analysis.poles,
        learn_gains: learns(tuning),
        with_site: !tuning.site.is_stiff(),
        scan: tuning.scan.as_deref(),
        damped_frequency_hz: analysis.damped_frequency,
        largest_growth: tuning.largest_growth(),
        negative_conductance: admittance::negative_bands(&analysis.responses),
        warnings: warnings(tuning).collect(),
    }
}

pub fn text(tuning: &Tuning) -> String {
    let analysis = &tuning.analysis;
    let margins = (analysis.margins.as_ref()).map(|it| margin_rows(it, tuning.settings.inductance));
    paragraphs(&[
        verdict(tuning),
        Vec::from_iter(
            tuning
                .scan
                .iter()
                .map(|it| format!("Grid: {}", it.summary())),
        ),
        Vec::from_iter(warnings(tuning).map(|it| format!("warning: {it}"))),
        gain_rows(tuning),
        margins.unwrap_or_default(),
        admittance_rows(tuning),
        pole_table(&analysis.poles),
    ])
}

/// The admittance, its real part, and the growth, over the frequency.
pub fn picture(tuning: &Tuning) -> String {
    let responses = &tuning.analysis.responses;
    let plot = |title: &str, value: fn(&Response) -> f64| {
        let sequence = |label, colour, sign: f64| {
            let own = responses.iter().filter(|it| it.frequency * sign > 0.0);
            Series::new(
                label,
                colour,
                Mark::Line,
                own.map(|it| (it.frequency.abs(), value(it))),
            )
        };
        let series = vec![
            sequence("negative sequence", GREY, -1.0),
            sequence("positive sequence", BLUE, 1.0),
        ];
        Plot::new(title, "Frequency, Hz", series)
    };
    let mut conductance = plot("Conductance, S", |it| it.admittance.re);
    let negative = responses.iter().filter(|it| it.frequency > 0.0);
    let negative = negative.map(|it| (it.frequency, it.admittance.re.min(0.0)));
    let ends = [responses.last().map_or(0.0, |it| it.frequency), 0.0].map(|it| (it, 0.0));
    (conductance.series).push(Series::new(
        "below zero",
        RED,
        Mark::Area,
        negative.chain(ends),
    ));
    let mut plots = vec![
        plot("The filter's admittance, S", |it| it.admittance.norm()),
        conductance,
    ];
    if tuning.analysis.margins.is_some() {
        plots.push(plot(
            "A load's current in the grid, against no filter",
            |it| it.growth,
        ));
    }
    plot::svg(&plots, 280)
}

fn learns(tuning: &Tuning) -> bool {
    tuning.settings.learn_gains && tuning.settings.design == Design::Discrete
}

fn warnings(tuning: &Tuning) -> impl Iterator<Item = String> {
    let names = Vec::from_iter(tuning.left_out.iter().map(|it| format!("\"{it}\"")));
    let left_out = (!names.is_empty()).then(|| format!(
        "these figures leave out {}, since a single-phase rectifier or a drive with no reactor has no linear model. Check the site with `saf simulate`",
        names.join(", ")
    ));
    (left_out.into_iter())
        .chain(growth_warning(tuning))
        .chain(tuning.warnings.clone())
}

fn growth_warning(tuning: &Tuning) -> Option<String> {
    let Growth {
        factor,
        frequency_hz,
    } = tuning
        .largest_growth()
        .filter(|it| it.factor > TOLERATED_GROWTH)?;
    let sequence = if frequency_hz < 0.0 {
        "negative"
    } else {
        "positive"
    };
    let (hertz, mains_frequency) = (frequency_hz.abs(), tuning.settings.ratings.mains_frequency);
    Some(format!(
        "the filter raises a load's current near {hertz:.0} Hz (order {:.1}, {sequence} sequence) {factor:.2} times. That is harmless if no load draws current there; if one does, and it is a whole order, add that to `harmonics`",
        hertz / mains_frequency
    ))
}

fn verdict(tuning: &Tuning) -> Vec<String> {
    let (settings, analysis) = (&tuning.settings, &tuning.analysis);
    if let Some(refusal) = &analysis.refusal {
        return vec![refusal.to_string()];
    }
    let (design, rate) = (design_name(settings.design), settings.ratings.sample_rate);
    if tuning.site.is_stiff() {
        return vec![format!("The {design} design is stable at {rate} Hz.")];
    }
    let word = if analysis.margins.is_some() {
        "stable"
    } else {
        "unstable"
    };
    let gains = match learns(tuning) {
        true => "the gains that it learns there",
        false => "its gains for stiff mains",
    };
    let mut lines = vec![
        format!("The {design} design is {word} at {rate} Hz on this site, with {gains}."),
        "This is the site's linear network, with each drive as its reactors; `saf simulate` has the rest.".into(),
    ];
    if analysis.margins.is_none() {
        let frequency = analysis
            .poles
            .first()
            .map_or(0.0, |it| it.frequency_hz.abs());
        let remedy = match learns(tuning) {
            true => "The filter may have to drop orders",
            false => "Let the discrete design learn its gains",
        };
        lines.push(format!("It oscillates near {frequency:.0} Hz. {remedy}."));
    }
    lines
}

fn admittance_rows(tuning: &Tuning) -> Vec<String> {
    let mut rows = vec!["At the frequencies that were not chosen:".into()];
    if let Some(Growth {
        factor,
        frequency_hz,
    }) = tuning.largest_growth()
    {
        rows.push(row(
            "Largest growth",
            format!("{factor:.2} times, at {frequency_hz:.0} Hz"),
        ));
    }
    let bands = admittance::negative_bands(&tuning.analysis.responses);
    let deepest =
        (bands.iter()).min_by(|a, b| a.least_conductance_s.total_cmp(&b.least_conductance_s));
    let words = deepest.map_or("nowhere".into(), |it| {
        format!(
            "in {} bands; least from {:.0} to {:.0} Hz, with {:.3} S",
            bands.len(),
            it.from_hz,
            it.to_hz,
            it.least_conductance_s
        )
    });
    rows.push(row("Negative conductance", words));
    if let Some(frequency) = tuning.analysis.damped_frequency {
        rows.push(row("The damper aims at", format!("{frequency:.0} Hz")));
    }
    rows
}

fn design_name(design: Design) -> &'static str {
    match design {
        Design::Discrete => "discrete",
        Design::Chapter => "chapter",
    }
}

fn row(name: &str, value: String) -> String {
    format!("{name:<29}{value}")
}

fn gain_rows(tuning: &Tuning) -> Vec<String> {
    let (current, voltage) = (&tuning.current_gains, &tuning.voltage_gains);
    let mut rows = vec![
        row("Orders", order_list(tuning.settings.orders.signed())),
        row("current_gain (K)", format!("{:.3} Ω", current.gain)),
        row("decay_rate", format!("{:.1} 1/s", current.decay_rate)),
    ];
    if let Some(q) = &tuning.q {
        let elements: Vec<_> = q.iter().map(|element| format!("{element:.0}")).collect();
        rows.push(row("Q", elements.join(", ")));
    }
    let minimum_gain = format!("{:.3} Ω", tuning.chapter_minimum_gain);
    rows.extend([
        row(
            "voltage_gain (K_P)",
            format!("{:.3e}", voltage.proportional),
        ),
        row(
            "voltage_integral_gain (K_I)",
            format!("{:.3e}", voltage.integral),
        ),
        row("The chapter's minimum gain", minimum_gain),
    ]);
    rows
}

fn margin_rows(margins: &Margins, nominal_inductance: f64) -> Vec<String> {
    let inductance = |limit: Option<f64>, otherwise: &str| {
        let show = |limit: f64| {
            let percent = 100.0 * limit / nominal_inductance;
            format!("{:.3} mH ({percent:.0} %)", 1e3 * limit)
        };
        limit.map_or(otherwise.to_owned(), show)
    };
    let least = inductance(margins.inductance_min_h, "under 1 % of nominal");
    let most = inductance(margins.inductance_max_h, "over 100 times nominal");
    let gain_margin =
        (margins.gain_margin_db).map_or("over 40 dB".into(), |db| format!("{db:.1} dB"));
    let settling_time = format!("{:.1} ms", 1e3 * margins.settling_time_s);
    vec![
        "Of the whole current loop, with K and every resonator:".into(),
        row("Phase margin", format!("{:.1}°", margins.phase_margin_deg)),
        row("Gain margin", gain_margin),
        row("Modulus margin", format!("{:.2}", margins.modulus_margin)),
        row("Settling time to 1 %", settling_time),
        row("Stable for a real L from", format!("{least} to {most}")),
    ]
}

fn pole_table(poles: &[Pole]) -> Vec<String> {
    let shown = poles.len().min(POLES_SHOWN);
    let title = format!("The {shown} slowest of {} closed-loop poles:", poles.len());
    let mut rows = vec![["|z|", "frequency, Hz", "decay, 1/s"].map(String::from)];
    rows.extend(poles[..shown].iter().map(|pole| {
        [
            (pole.magnitude, 6),
            (pole.frequency_hz, 1),
            (pole.decay_rate, 1),
        ]
        .map(|(value, decimals)| format!("{value:.decimals$}"))
    }));
    [vec![title], columns(&[], rows)].concat()
}

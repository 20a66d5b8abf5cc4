//! The plots of one run.

use saf_measure::{Extent, HIGHEST_ORDER};

use super::plot::{self, BLUE, GREEN, GREY, Mark, ORANGE, Plot, RED, Series};
use crate::scenario::Scenario;
use crate::scenario::metering::{Sample, Statistics};
use crate::scenario::scan::Scan;
use crate::scenario::site::Site;
use crate::study::bus_impedance::{self, Resonance};
use crate::study::trace::Trace;

/// Load, filter and mains current in phase a.
pub fn currents(trace: &Trace) -> String {
    let series = vec![
        close_up(trace, "load", GREY, |sample| sample.i_load[0]),
        close_up(trace, "filter", ORANGE, |sample| sample.i_filter[0]),
        close_up(trace, "mains", BLUE, |sample| sample.i_mains()[0]),
    ];
    plot::svg(
        &[Plot::new(
            "Currents in phase a, A",
            close_up_label(trace),
            series,
        )],
        320,
    )
}

/// Mains current and coupling-point voltage in all phases.
pub fn phases(trace: &Trace) -> String {
    let plot = |title, signal: fn(&Sample) -> [f64; 3]| {
        let phases = [("a", BLUE), ("b", ORANGE), ("c", GREEN)]
            .into_iter()
            .enumerate();
        let series = phases.map(|(phase, (label, colour))| {
            close_up(trace, label, colour, |sample| signal(sample)[phase])
        });
        Plot::new(title, close_up_label(trace), series.collect())
    };
    let voltage = plot("Voltage at the coupling point, V", |sample| sample.v_pcc);
    plot::svg(&[plot("Mains current, A", Sample::i_mains), voltage], 220)
}

fn close_up(
    trace: &Trace,
    label: &'static str,
    colour: plotters::style::RGBColor,
    signal: impl Fn(&Sample) -> f64,
) -> Series {
    let start = close_up_start(trace);
    let points = trace
        .close_up
        .iter()
        .map(|(time, sample)| (1e3 * (time - start), signal(sample)));
    Series::new(label, colour, Mark::Line, points)
}

fn close_up_start(trace: &Trace) -> f64 {
    trace.close_up.first().map_or(0.0, |(time, _)| *time)
}

fn close_up_label(trace: &Trace) -> String {
    format!("ms after {} s", close_up_start(trace))
}

/// Up to order 50, or to beyond the last resonance.
pub fn bus_impedance(site: &Site, resonances: &[Resonance]) -> String {
    let last = resonances.last().map_or(0.0, |it| 1.2 * it.order);
    let mut orders: Vec<_> = bus_impedance::scanned_orders()
        .take_while(|order| *order <= last.max(HIGHEST_ORDER as f64))
        .chain(resonances.iter().map(|it| it.order))
        .collect();
    orders.sort_by(f64::total_cmp);
    let curve = |label, colour, site: &Site| {
        let point = |&order: &f64| {
            (
                order * site.nominal.frequency,
                bus_impedance::at(site, order),
            )
        };
        Series::new(label, colour, Mark::Line, orders.iter().map(point))
    };
    let mut bare = site.clone();
    bare.layout.members.retain(|it| it.element.is_generator());
    let places = resonances.iter().map(|it| (it.frequency_hz, it.impedance));
    let names = resonances.iter().map(|it| format!("order {:.1}", it.order));
    let mut series = vec![curve("grid alone", GREY, &bare), curve("bus", BLUE, site)];
    let points = series.iter().flat_map(|series| &series.points);
    let lowest = points.fold(f64::INFINITY, |lowest, (_, ohms)| lowest.min(*ohms));
    if !resonances.is_empty() {
        series.push(Series::new("resonance", RED, Mark::Dots, places.clone()));
    }
    let plot = Plot {
        log_from: Some(
            lowest
                .max(1e-2 * bus_impedance::at(&bare, 1.0))
                .log10()
                .floor() as i32,
        ),
        notes: places.zip(names).collect(),
        ..Plot::new("Bus impedance, Ω", "frequency, Hz", series)
    };
    plot::svg(&[plot], 320)
}

/// The scan's rows, and the curve of its fit.
pub fn scan(scan: &Scan) -> String {
    let fits = [("Positive", &scan.positive)]
        .into_iter()
        .chain(scan.zero.iter().map(|it| ("Zero", it)));
    let plots = fits.map(|(sequence, fit)| {
        let rows = fit.points.iter().map(|(hertz, z)| (*hertz, z.norm()));
        let Extent(from, to) = rows.clone().fold(Extent::default(), |mut all, it| {
            all.include(it.0);
            all
        });
        let curve = (0..=1000).map(|it| from + (to - from) * f64::from(it) / 1e3);
        let series = vec![
            Series::new(
                "scan",
                GREY,
                Mark::Dots,
                rows.step_by(1 + fit.points.len() / 500),
            ),
            Series::new(
                "passive fit",
                BLUE,
                Mark::Line,
                curve.map(|it| (it, fit.fitted(it).norm())),
            ),
        ];
        let title = format!("{sequence} sequence, Ω; misfit {:.1} %", fit.misfit_percent);
        Plot::new(title, "frequency, Hz", series)
    });
    plot::svg(&Vec::from_iter(plots), 260)
}

/// Each of `orders` has its value before and after, which `legend` names, and its limit. The axis is
/// logarithmic from the power of ten `log_from`, if there is one.
pub fn spectrum(
    title: &str,
    legend: [&'static str; 2],
    orders: &[(f64, [f64; 3])],
    log_from: Option<i32>,
) -> String {
    let bars = |which: usize| orders.iter().map(move |(order, it)| (*order, it[which]));
    let steps = bars(2).flat_map(|(x, y)| [(x - 0.5, y), (x + 0.5, y)]);
    let series = vec![
        Series::new(legend[0], GREY, Mark::Bars(-0.42, 0.0), bars(0)),
        Series::new(legend[1], BLUE, Mark::Bars(0.0, 0.42), bars(1)),
        Series::new("limit", RED, Mark::Line, steps),
    ];
    let plot = Plot::new(title, "order", series);
    plot::svg(
        &[Plot { log_from, ..plot }],
        if log_from.is_some() { 340 } else { 260 },
    )
}

/// DC link, filter current and saturation over the whole run.
pub fn whole_run(trace: &Trace, scenario: &Scenario) -> String {
    let run = Extent(0.0, scenario.timebase.duration);
    let limit = |label, name| {
        Series::limit(
            label,
            run,
            scenario.number("control", name).unwrap_or(f64::NAN),
        )
    };
    let over_time = |value: fn(&Statistics) -> f64| {
        trace
            .slices
            .iter()
            .map(move |(time, slice)| (*time, value(slice)))
    };
    let line = |label, colour, value| Series::new(label, colour, Mark::Line, over_time(value));
    let band = over_time(|slice| slice.v_dc.1).chain(over_time(|slice| slice.v_dc.0).rev());
    let dc_link = vec![
        limit("", "v_dc_min"),
        Series::new("v_dc", BLUE, Mark::Area, band),
        limit("band", "v_dc_max"),
    ];
    let current = vec![
        line("peak of the phases", ORANGE, |slice| {
            slice.filter_current_peak
        }),
        limit("current_limit", "current_limit"),
    ];
    let saturation = vec![
        Series::limit("", run, 100.0),
        line("running", GREEN, Statistics::running_percent),
        line("saturated", ORANGE, Statistics::saturated_percent),
        line("peak modulation", BLUE, |slice| {
            100.0 * slice.modulation_index
        }),
    ];
    let plots = [
        ("DC link, V", dc_link),
        ("Filter current, A", current),
        ("Saturation, %", saturation),
    ];
    plot::svg(
        &plots.map(|(title, series)| Plot::new(title, "time, s", series)),
        220,
    )
}

//! From a log's rows to its survey, and to the spectrum of one interval.

use saf_measure::rounding::significant;
use saf_measure::spectrum::{HIGHEST_ORDER, Spectrum};
use saf_signal::space_vector::Complex;

use super::calendar::usual_step;
use super::columns::Chosen;
use super::levels::Column;
use super::phasors::{Angles, Reference};
use super::rows::Rows;
use super::series::Series;
use super::signal::Signal;
use crate::analysis::Analysis;
use crate::fault::{Fault, FileFault, MissingScale};
use crate::notes::Notes;
use crate::options::Options;
use crate::survey::{Interval, Survey};

pub fn analyze(
    chosen: &Chosen,
    rows: &Rows,
    has_times: bool,
    options: &Options,
    mut notes: Notes,
) -> Result<Analysis, Fault> {
    let current = Signal::current(&chosen.current, rows, options, &mut notes)?;
    let line_to_line =
        options.line_voltages || chosen.voltage.base.is_some_and(|it| it.label.line_to_line);
    let voltage = Signal::voltage(&chosen.voltage, rows, line_to_line, options, &mut notes);

    let (places, intervals) = intervals(rows, &current, &voltage, &mut notes)?;
    let step = usual_step(&rows.times).filter(|step| has_times && *step > 0.0);
    // A spreadsheet's date numbers are a little off the even minutes.
    let step = step.map(|step| significant(step, 4));
    let survey = Survey::of(&intervals, step, options.percentile);
    survey.describe(options.percentile, &mut notes);

    let (interval, row) = (&intervals[survey.chosen], places[survey.chosen]);
    let single = |series: Option<&'_ Series>, phase| {
        Column::new(series?, rows.of(series?)).at(row, 1, phase)
    };
    let cosines = [0, 1, 2].map(|phase| single(chosen.cosine, phase).filter(|it| it.abs() <= 1.0));
    let lags = cosines.map(|cosine| cosine.map_or(0.0, |it| f64::from(it.abs()).acos()));
    let angles = Angles {
        logged: current.logged.angles.as_ref(),
        row,
        lags,
    };
    let has_angle = single(chosen.current.angles, 0).is_some();
    let (current_spectrum, voltage_spectrum) =
        spectra(interval, &angles, &voltage, line_to_line, &mut notes);
    if !has_angle {
        match chosen.cosine.filter(|_| cosines[0].is_some()) {
            Some(series) => notes.choose(format!("Displacement: {}, taken as lagging", series.extent())),
            None => notes.warn("The log has no angle or cos φ of the fundamental, so it is taken to be in phase with the mains, and no reactive current is counted."),
        }
    }

    let frequency = single(chosen.frequency, 0).map(|it| significant(it.into(), 6));
    let frequency = options
        .frequency
        .or(frequency.filter(|it| (10.0..=1e3).contains(it)));
    let reversed = voltage_spectrum
        .as_ref()
        .unwrap_or(&current_spectrum)
        .is_reversed();
    Ok(Analysis {
        from_line_voltages: line_to_line,
        knows_displacement: has_angle || cosines[0].is_some(),
        unscaled: (current.given.is_some() && options.fundamental.is_none())
            .then_some(MissingScale::Fundamental),
        survey: Some(survey),
        ..Analysis::new(
            current_spectrum,
            voltage_spectrum,
            frequency,
            reversed,
            notes,
        )?
    })
}

/// The rows that have a current, in the order of time: their places, and their values.
fn intervals(
    rows: &Rows,
    current: &Signal,
    voltage: &Signal,
    notes: &mut Notes,
) -> Result<(Vec<usize>, Vec<Interval>), FileFault> {
    let interval = |row: usize| {
        let interval = Interval {
            stamp: rows.stamps[row].text.clone(),
            time: rows.times[row],
            current: current.levels(row)?,
            voltage: voltage.levels(row).unwrap_or_default(),
        };
        Some((row, interval))
    };
    let count = rows.times.len();
    let mut kept: Vec<_> = (0..count).filter_map(interval).collect();
    match count - kept.len() {
        _ if kept.is_empty() => return Err(FileFault::NoIntervals),
        0 => {}
        lacking => notes.warn(format!(
            "{lacking} of {count} rows lack the current or its harmonics, and are left out."
        )),
    }
    kept.sort_by(|(_, a), (_, b)| a.time.total_cmp(&b.time));
    let (places, intervals): (Vec<_>, _) = kept.into_iter().unzip();
    let orders = current.logged.orders.as_ref();
    if let Some(incomplete @ 1..) = orders.map(|it| it.count_incomplete(&places)) {
        notes.warn(format!("{incomplete} of {count} rows lack some of the current's orders, which count as 0 there."));
    }
    Ok((places, intervals))
}

/// The current and the voltage, with θ = 0 at the crest of the voltage in phase a.
fn spectra(
    interval: &Interval,
    angles: &Angles,
    voltage: &Signal,
    line_to_line: bool,
    notes: &mut Notes,
) -> (Spectrum, Option<Spectrum>) {
    let reference = angles.reference(&interval.current);
    let mut current = angles.spectrum(&interval.current, reference);
    current.orders.resize(HIGHEST_ORDER + 1, [Complex::ZERO; 3]);
    let has_harmonics = |angles: &Angles| {
        angles
            .logged
            .is_some_and(|it| it.series.highest_order() > 1)
    };
    if let Some(logged) = angles.logged {
        let against = match reference {
            Reference::OwnPhase => "each phase's own voltage",
            Reference::PhaseA => "the voltage of phase a",
        };
        notes.choose(format!(
            "Angles: {}, of a cosine, against {against}",
            logged.series.extent()
        ));
    }
    if !has_harmonics(angles) {
        notes.warn(
            "The log has no angles of the harmonics. Each is taken to have its crest with the fundamental's, in balanced phases. That gives the highest peak current; the DC link's voltage and energy may be higher or lower.",
        );
    }
    if interval
        .voltage
        .get(1)
        .is_none_or(|phases| phases.contains(&0.0))
    {
        return (current, None);
    }

    // The angles of line voltages are not those to neutral.
    let logged = voltage.logged.angles.as_ref().filter(|_| !line_to_line);
    let own = Angles {
        logged,
        row: angles.row,
        lags: [0.0; 3],
    };
    let own_reference = own.reference(&interval.voltage);
    let mut spectrum = own.spectrum(&interval.voltage, own_reference);
    if !(has_harmonics(&own) && has_harmonics(angles)) {
        if spectrum.highest_order() > 1 {
            notes.choose(
                "The voltage's harmonics count only in the percentiles, for want of angles",
            );
        }
        spectrum.orders.truncate(2);
    }
    let origin = -spectrum.orders[1][0].arg();
    spectrum.shift(origin);
    if angles.logged.is_some() {
        current.shift(origin);
    }
    (current, Some(spectrum))
}

//! From a log's rows to its survey, and to the spectrum of one interval.

use saf_measure::rounding::significant;
use saf_measure::spectrum::{HIGHEST_ORDER, Spectrum};
use saf_signal::space_vector::Complex;

use super::calendar::usual_step;
use super::chosen::Chosen;
use super::displacement::{Displacement, Lags};
use super::levels::Column;
use super::neutral::{Evidence, Neutral};
use super::phasors::{Angles, Reference};
use super::rows::Rows;
use super::series::Values;
use super::signal::Signal;
use super::soundness::{Sound, usual_beside, warn_of_outlier};
use crate::analysis::Analysis;
use crate::fault::{Fault, MissingScale};
use crate::notes::Notes;
use crate::options::{Options, Wiring};
use crate::survey::{Interval, Levels, Survey};

/// A log with only a THD gets these orders, each in proportion to one over its number.
const SIX_PULSE_ORDERS: [usize; 8] = [5, 7, 11, 13, 17, 19, 23, 25];

pub struct Log<'a> {
    pub chosen: &'a Chosen<'a>,
    pub rows: &'a Rows<'a>,
    pub current: Signal<'a>,
    pub has_times: bool,
    pub stated_wiring: Option<Wiring>,
}

impl Log<'_> {
    pub fn analyze(&self, options: &Options, mut notes: Notes) -> Result<Analysis, Fault> {
        let Self {
            chosen,
            rows,
            current,
            ..
        } = self;
        let line_to_line =
            options.line_voltages || chosen.voltage.base.is_some_and(|it| it.label.line_to_line);
        let voltage = Signal::voltage(&chosen.voltage, rows, line_to_line, options, &mut notes);
        let (survey, places) = self.survey(&voltage, options, &mut notes)?;
        let (interval, row) = (&survey.intervals[survey.chosen], places[survey.chosen]);

        let mut angles = Angles {
            logged: current.logged.angles.as_ref(),
            row,
            lags: [0.0; 3],
        };
        let lags = (!angles.is_logged(1))
            .then(|| self.lags(&survey, &places, &mut notes))
            .flatten();
        angles.lags = lags.unwrap_or_default();
        let sizes = with_assumed_orders(&interval.current);
        let reference = angles.reference(&sizes);
        describe(&angles, reference, &interval.current, &mut notes);
        let evidence = Evidence {
            wiring: options.wiring.or(self.stated_wiring),
            measured: current.neutral(&chosen.neutral, rows),
            has_line_voltages_alone: line_to_line,
        };
        let neutral = Neutral::of(
            &evidence,
            interval,
            (&angles.spectrum(&sizes, reference), &angles),
            &mut notes,
        );
        let (voltage, origin) =
            voltage_spectrum(interval, &angles, &voltage, line_to_line, &mut notes).unzip();
        let spectrum = |levels: &Levels| {
            let mut current = angles.spectrum(&with_assumed_orders(levels), reference);
            neutral.impose(&mut current);
            current.orders.resize(HIGHEST_ORDER + 1, [Complex::ZERO; 3]);
            current.shift(origin.filter(|_| angles.logged.is_some()).unwrap_or(0.0));
            current
        };
        let spectra = (
            spectrum(&interval.current),
            Vec::from_iter(
                survey
                    .envelopes()
                    .map(|(it, levels)| (it, spectrum(&levels))),
            ),
        );

        let frequency = chosen
            .frequency
            .and_then(|it| Column::new(it, rows).at(row, 1, 0));
        let frequency = frequency
            .map(|it| significant(it.into(), 6))
            .filter(|it| (10.0..=1e3).contains(it));
        let reversed = voltage.as_ref().unwrap_or(&spectra.0).is_reversed();
        Ok(Analysis {
            from_line_voltages: line_to_line,
            knows_displacement: angles.is_logged(1) || lags.is_some(),
            unscaled: (current.given.is_some() && options.fundamental.is_none())
                .then_some(MissingScale::Fundamental),
            survey: Some(survey),
            envelopes: spectra.1,
            ..Analysis::new(
                spectra.0,
                voltage,
                options.frequency.or(frequency),
                reversed,
                notes,
            )?
        })
    }

    /// With the place of each of its intervals among the rows.
    fn survey(
        &self,
        voltage: &Signal,
        options: &Options,
        notes: &mut Notes,
    ) -> Result<(Survey, Vec<usize>), Fault> {
        let mut times = self.rows.times(notes);
        let flags = Vec::from_iter(
            self.chosen
                .flags
                .iter()
                .map(|it| Column::new(it, self.rows)),
        );
        let sound = Sound::of(
            (&self.rows.stamps, &times),
            [&self.current, voltage],
            &flags,
            notes,
        )?;
        times.sort_by(f64::total_cmp);
        let step = usual_step(&times).filter(|step| self.has_times && *step > 0.0);
        // A spreadsheet's date numbers are a little off the even minutes.
        let step = step.map(|step| significant(step, 4));
        let survey = Survey::of(
            sound.intervals,
            sound.voltages,
            sound.left_out,
            step,
            options.percentile,
        );
        survey.describe(options.percentile, notes);

        let harmonics = Vec::from_iter(survey.moments.iter().map(|it| it.harmonic_current));
        warn_of_outlier("harmonics", &harmonics, survey.chosen, notes);
        let fundamentals = Vec::from_iter(
            survey
                .moments
                .iter()
                .map(|it| it.fundamental)
                .chain([survey.demand_current]),
        );
        if let Some(rest) = usual_beside(&fundamentals, fundamentals.len() - 1) {
            notes.warn(format!("The demand current is that of an outlier: nearly all rows stay within {} A rms. A higher one eases the limits.", significant(rest, 3)));
        }
        Ok((survey, sound.rows))
    }

    /// Those of the chosen interval, if the log tells them.
    fn lags(&self, survey: &Survey, places: &[usize], notes: &mut Notes) -> Option<[f64; 3]> {
        let displacement = Displacement::new(self.chosen, self.rows);
        let all = Vec::from_iter(
            places
                .iter()
                .zip(&survey.intervals)
                .map(|(row, it)| displacement.at(*row, it)),
        );
        displacement.describe(&all, survey.chosen, notes);
        let reactive = |(lags, interval): (&Option<Lags>, &Interval)| {
            let of = |k: usize| {
                lags.as_ref().map_or(0.0, |it| it.angles[k].sin().abs())
                    * f64::from(interval.current.orders[1][k])
            };
            (0..3).map(of).fold(0.0, f64::max)
        };
        let currents = Vec::from_iter(all.iter().zip(&survey.intervals).map(reactive));
        if currents[survey.chosen] > 0.5 * survey.moments[survey.chosen].harmonic_current {
            warn_of_outlier("reactive current", &currents, survey.chosen, notes);
        }
        Some(all[survey.chosen].as_ref()?.angles)
    }
}

fn with_assumed_orders(levels: &Levels) -> Values {
    let mut orders = levels.orders.clone();
    if !levels.has_orders() {
        let whole = SIX_PULSE_ORDERS
            .iter()
            .fold(0.0, |sum, it| (1.0 / *it as f32).hypot(sum));
        for order in SIX_PULSE_ORDERS {
            orders.resize(order, [0.0; 3]);
            orders.push(levels.unlisted.map(|it| it / (whole * order as f32)));
        }
    }
    orders
}

fn has_harmonics(angles: &Angles) -> bool {
    angles
        .logged
        .is_some_and(|it| it.series.highest_order() > 1)
}

fn describe(angles: &Angles, reference: Reference, current: &Levels, notes: &mut Notes) {
    if !current.has_orders() {
        notes.warn("The log has the current's THD, but not its orders. The assumed spectrum is that of an ideal six-pulse bridge, with orders 5 to 25 falling as 1/h. It gives a filter's rms current, but not its peak, its DC link or a neutral.");
    }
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
}

/// With θ = 0 at its crest in phase a, and the angle by which it was shifted for that.
fn voltage_spectrum(
    interval: &Interval,
    of_current: &Angles,
    voltage: &Signal,
    line_to_line: bool,
    notes: &mut Notes,
) -> Option<(Spectrum, f64)> {
    let sizes = &interval.voltage.as_ref()?.orders;
    // The angles of line voltages are not those to neutral.
    let logged = voltage.logged.angles.as_ref().filter(|_| !line_to_line);
    let own = Angles {
        logged,
        row: of_current.row,
        lags: [0.0; 3],
    };
    let mut spectrum = own.spectrum(sizes, own.reference(sizes));
    if !(has_harmonics(&own) && has_harmonics(of_current)) {
        if spectrum.highest_order() > 1 {
            notes.choose(
                "The voltage's harmonics count only in the percentiles, for want of angles",
            );
        }
        spectrum.orders.truncate(2);
    }
    let origin = -spectrum.orders[1][0].arg();
    spectrum.shift(origin);
    Some((spectrum, origin))
}

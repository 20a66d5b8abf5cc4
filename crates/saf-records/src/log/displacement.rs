//! By how much the fundamental current lags, from cos φ and from the powers, which check each other.

use super::chosen::Chosen;
use super::levels::Column;
use super::rows::Rows;
use crate::notes::Notes;
use crate::survey::Interval;

/// cos φ and the powers contradict each other if their angles differ by more, in radians.
const TOLERANCE: f64 = 0.15;

pub struct Displacement<'a> {
    cosine: Option<Column<'a>>,
    /// Active and reactive.
    powers: Option<[Column<'a>; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Cosine,
    Powers,
    /// With the sign of the reactive power.
    Both,
    CosineAgainstPowers,
    PowersAgainstCosine,
}

/// Of one interval.
pub struct Lags {
    /// Of each phase, in radians.
    pub angles: [f64; 3],
    /// The most doubtful of the phases'.
    source: Source,
}

impl<'a> Displacement<'a> {
    pub fn new(chosen: &Chosen<'a>, rows: &'a Rows) -> Self {
        let column = |series| Column::new(series, rows);
        Self {
            cosine: chosen.cosine.map(column),
            powers: chosen.powers.map(|it| it.map(column)),
        }
    }

    pub fn at(&self, row: usize, interval: &Interval) -> Option<Lags> {
        let phases = [0, 1, 2].map(|phase| self.of_phase(row, phase, interval));
        let first = phases.into_iter().flatten().next()?;
        let phases = phases.map(|it| it.unwrap_or(first));
        Some(Lags {
            angles: phases.map(|it| it.0),
            source: phases.map(|it| it.1).into_iter().max()?,
        })
    }

    fn of_phase(&self, row: usize, phase: usize, interval: &Interval) -> Option<(f64, Source)> {
        let value = |column: &Column| column.at(row, 1, phase).map(f64::from);
        let cosine = self
            .cosine
            .as_ref()
            .and_then(value)
            .map(f64::abs)
            .filter(|it| *it <= 1.0);
        let powers = self
            .powers
            .as_ref()
            .and_then(|[active, reactive]| value(active).zip(value(reactive)));
        let Some((active, reactive)) = powers.filter(|it| it.0 != 0.0) else {
            return Some((cosine?.acos(), Source::Cosine));
        };
        // A reversed probe turns both signs.
        let of_powers = (reactive / active).atan();
        let Some(cosine) = cosine else {
            return Some((of_powers, Source::Powers));
        };
        let (current, of_cosine) = (&interval.current, cosine.acos().copysign(of_powers));
        // Many meters count the distortion power D = THD · S as reactive.
        let thd = f64::from(current.total()[phase] / current.orders[1][phase]);
        let least = ((of_powers.tan().powi(2) - thd.powi(2)) / (1.0 + thd.powi(2)))
            .max(0.0)
            .sqrt()
            .atan();
        // The powers of all phases together say less of one.
        let is_total = self
            .powers
            .as_ref()
            .is_some_and(|it| it[0].series.phases == 0);
        let tolerance = TOLERANCE * (1.0 + f64::from(is_total));
        if (least - tolerance..=of_powers.abs() + tolerance).contains(&of_cosine.abs()) {
            return Some((of_cosine, Source::Both));
        }
        // P = V · I · cos φ decides, where the log has the voltage.
        let apparent = |it: &[f32; 3]| {
            (0..3)
                .filter(|k| is_total || *k == phase)
                .map(|k| f64::from(it[k] * current.orders[1][k]))
                .sum::<f64>()
        };
        let third = interval
            .voltage
            .as_ref()
            .map(|it| active.abs() / apparent(&it.orders[1]));
        Some(
            match third.is_some_and(|it| (it - cosine).abs() < 0.25 * (it - of_powers.cos()).abs())
            {
                true => (of_cosine, Source::CosineAgainstPowers),
                false => (of_powers, Source::PowersAgainstCosine),
            },
        )
    }

    /// `all` are those of the log's intervals, of which one is `chosen`.
    pub fn describe(&self, all: &[Option<Lags>], chosen: usize, notes: &mut Notes) {
        let cosine = self
            .cosine
            .as_ref()
            .map_or(String::new(), |it| it.series.extent());
        let powers = self
            .powers
            .as_ref()
            .map_or(String::new(), |[active, reactive]| {
                format!("{} and {}", active.series.first(), reactive.series.first())
            });
        match all[chosen].as_ref().map(|it| it.source) {
            None => notes.warn("No column was found for the fundamental's angle, its cos φ, or its kW and kvar. So it is taken to be in phase with the mains, and no reactive current is counted."),
            Some(Source::Cosine) => notes.choose(format!("Displacement: {cosine}, taken as lagging")),
            Some(Source::Both | Source::CosineAgainstPowers) => notes.choose(format!("Displacement: {cosine}, lagging where the powers in {powers} have the same sign")),
            Some(Source::Powers | Source::PowersAgainstCosine) => notes.choose(format!("Displacement: from the powers in {powers}, taken as the fundamental's")),
        }
        for (source, taken) in [
            (Source::PowersAgainstCosine, "The powers are taken."),
            (
                Source::CosineAgainstPowers,
                "The voltage, the current and the kW bear cos φ out, so that is taken.",
            ),
        ] {
            let is_it = |it: &Option<Lags>| it.as_ref().is_some_and(|it| it.source == source);
            let among = if is_it(&all[chosen]) {
                ", the spectrum's among them"
            } else {
                ""
            };
            if let count @ 1.. = all.iter().filter(|it| is_it(it)).count() {
                notes.warn(format!(
                    "cos φ contradicts the kW and kvar in {count} of {} rows{among}. {taken}",
                    all.len()
                ));
            }
        }
    }
}

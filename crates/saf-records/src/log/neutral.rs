//! What the three currents sum to, which their sizes alone leave open.

use saf_measure::rounding::significant;
use saf_measure::spectrum::Spectrum;
use saf_measure::standard::HIGHEST_LOW_VOLTAGE;
use saf_signal::space_vector::{Complex, SQRT_3};

use super::names::Role;
use super::phasors::Angles;
use super::signal::Signal;
use crate::notes::{Note, Notes};
use crate::options::Wiring;
use crate::spelling::OptionName;
use crate::survey::Interval;

/// As an instrument states its wiring, in lower case and without signs or spaces.
const WORDS: [(Wiring, &[&str]); 2] = [
    (
        Wiring::FourWire,
        &[
            "4wire",
            "fourwire",
            "5wire",
            "3p4w",
            "3ph4w",
            "4leiter",
            "vierleiter",
            "4hilos",
            "4fils",
            "4fios",
            "四线",
            "4線",
        ],
    ),
    (
        Wiring::ThreeWire,
        &[
            "3wire",
            "threewire",
            "3p3w",
            "3ph3w",
            "3leiter",
            "dreileiter",
            "3hilos",
            "3fils",
            "3fios",
            "三线",
            "3線",
        ],
    ),
];
/// Below this share of a phase's current, the neutral's channel is taken to have had no probe.
const LEAST_MEASURED: f64 = 0.005;
/// A sum below this share of a phase's current needs no note.
const NOTABLE: f64 = 0.03;
const ROUNDS: usize = 300;

/// For each order from 0, the size of the sum over that of the three sizes, where it is known.
pub struct Neutral(Vec<Option<f64>>);

/// What tells of the neutral.
pub struct Evidence<'a> {
    /// By the options, or else by the lines above the table.
    pub wiring: Option<Wiring>,
    pub measured: Signal<'a>,
    pub has_line_voltages_alone: bool,
}

pub fn stated<'a>(lines: impl Iterator<Item = &'a String>) -> Option<Wiring> {
    let plain = |line: &String| {
        line.to_lowercase()
            .replace(|it: char| !it.is_alphanumeric(), "")
    };
    lines.map(plain).find_map(|line| {
        WORDS
            .iter()
            .find(|it| it.1.iter().any(|word| line.contains(word)))
            .map(|it| it.0)
    })
}

impl Neutral {
    /// `current` is the interval's, with the `angles` that the log gives or that are assumed.
    pub fn of(
        evidence: &Evidence,
        interval: &Interval,
        (current, angles): (&Spectrum, &Angles),
        notes: &mut Notes,
    ) -> Self {
        let phase = current.rms_from(1).iter().sum::<f64>() / 3.0;
        let is_high = interval
            .voltage
            .as_ref()
            .is_some_and(|it| SQRT_3 * f64::from(it.orders[1][0]) > 1.2 * HIGHEST_LOW_VOLTAGE);
        let measured = evidence
            .measured
            .levels(angles.row)
            .map(|it| Vec::from_iter(it.orders.iter().map(|it| f64::from(it[0]))));
        let measured = measured.filter(|it| it.iter().sum::<f64>() > LEAST_MEASURED * phase);
        let assumed = significant(current.rms_of_sum(), 3);
        let unless = |sentence: String, wires| Note::Unless(sentence, OptionName::Wiring, wires);
        let sums = match (evidence.wiring, measured) {
            (Some(Wiring::ThreeWire), _) => {
                notes.choose("Neutral: none, on three wires");
                vec![Some(0.0); current.orders.len()]
            }
            (_, Some(measured)) => measured_sums(&evidence.measured, &measured, current, notes),
            (None, None) if evidence.has_line_voltages_alone || is_high => {
                let reason = if is_high {
                    "at this voltage"
                } else {
                    "since the log has only voltages between the lines"
                };
                let note = unless(
                    format!(
                        "No neutral is assumed, {reason}. With one, the currents could sum to {assumed} A rms"
                    ),
                    "4",
                );
                if assumed > NOTABLE * phase {
                    notes.warn(note)
                } else {
                    notes.choose(note)
                }
                vec![Some(0.0); current.orders.len()]
            }
            (wiring, None) => {
                if assumed > NOTABLE * phase && !angles.is_logged(3) {
                    let sentence = format!(
                        "The neutral was not measured. Its {assumed} A rms follow from the assumed angles, on four wires"
                    );
                    notes.warn(if wiring.is_none() {
                        unless(sentence, "3")
                    } else {
                        (sentence + ".").into()
                    });
                }
                Vec::new()
            }
        };
        let share = |(order, sum): (usize, Option<f64>)| {
            let sizes = current.amplitudes(order).iter().sum::<f64>() / 2_f64.sqrt();
            sum.filter(|_| sizes > 0.0 && !angles.is_logged(order))
                .map(|it| it / sizes)
        };
        Self(sums.into_iter().enumerate().map(share).collect())
    }

    /// Turns the phases of each order until they have the known sum.
    pub fn impose(&self, current: &mut Spectrum) {
        for (phasors, share) in current.orders.iter_mut().zip(&self.0) {
            if let Some(share) = share {
                turn(
                    phasors,
                    share.min(1.0) * phasors.iter().map(|it| it.norm()).sum::<f64>(),
                );
            }
        }
    }
}

/// In A rms, by order. Of an rms alone, the fundamental is what the harmonics leave.
fn measured_sums(
    signal: &Signal,
    measured: &[f64],
    current: &Spectrum,
    notes: &mut Notes,
) -> Vec<Option<f64>> {
    let [orders, base] =
        [&signal.logged.orders, &signal.logged.base].map(|it| it.as_ref().map(|it| it.series));
    let rms = measured.iter().fold(0.0, |sum, it| it.hypot(sum));
    notes.choose(format!(
        "Neutral: {}, with {} A rms",
        orders.or(base).map_or(String::new(), |it| it.extent()),
        significant(rms, 3)
    ));
    let all = 0..current.orders.len();
    if orders.is_some() || base.is_some_and(|it| it.label.role != Role::Rms) {
        let is_logged = |order| order == 1 || orders.is_some_and(|it| it.has_order(order));
        return all
            .map(|order| is_logged(order).then(|| measured[order]))
            .collect();
    }
    let mut sums = Vec::from_iter(
        all.map(|order| current.orders[order].iter().sum::<Complex>().norm() / 2_f64.sqrt()),
    );
    let harmonics = sums[2..].iter().fold(0.0, |sum, it| it.hypot(sum));
    let factor = (rms / harmonics.hypot(sums[1])).min(1.0);
    sums.iter_mut().for_each(|it| *it *= factor);
    sums[1] = (rms.powi(2) - (factor * harmonics).powi(2)).max(0.0).sqrt();
    sums.into_iter().map(Some).collect()
}

/// By alternating projections: on the phasors that have this sum, and on those that have their own sizes.
fn turn(phasors: &mut [Complex; 3], wanted: f64) {
    let (sizes, sum) = (phasors.map(|it| it.norm()), |it: &[Complex; 3]| {
        it.iter().sum::<Complex>()
    });
    let (present, whole) = (sum(phasors), sizes.iter().sum::<f64>());
    if (present.norm() - wanted).abs() <= 1e-6 * whole {
        return;
    }
    let aim = Complex::from_polar(
        wanted,
        if present.norm() > 1e-6 * whole {
            present.arg()
        } else {
            phasors[0].arg()
        },
    );
    // Three phasors in line would stay so. They open towards the positive sequence.
    if present.norm() > 0.99 * whole {
        *phasors = [
            phasors[0],
            phasors[1] * Complex::cis(-0.1),
            phasors[2] * Complex::cis(0.1),
        ];
    }
    for _ in 0..ROUNDS {
        let sized = [0, 1, 2].map(|k| Complex::from_polar(sizes[k], phasors[k].arg()));
        *phasors = sized.map(|it| it + (aim - sum(&sized)) / 3.0);
    }
}

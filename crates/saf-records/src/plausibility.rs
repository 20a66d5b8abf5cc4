//! Checks a reading against physics: how probes are wired, and what mains there are.

use saf_measure::rounding::significant;
use saf_measure::spectrum::{SEQUENCES, Spectrum};
use saf_signal::space_vector::dot;

use super::analysis::Analysis;
use super::notes::Note;
use super::options::Options;

/// Direct current above this share of the highest rms current gets a warning.
const NOTABLE_DIRECT_SHARE: f64 = 0.02;
/// The nominal voltages of common networks, V rms line to line.
const USUAL_LINE_VOLTAGES: [f64; 31] = [
    200.0, 208.0, 220.0, 240.0, 380.0, 400.0, 415.0, 440.0, 480.0, 500.0, 600.0, 690.0, 1e3, 3.3e3,
    4.16e3, 6e3, 6.6e3, 10e3, 11e3, 12.47e3, 13.8e3, 15e3, 20e3, 22e3, 33e3, 35e3, 60e3, 66e3,
    110e3, 220e3, 380e3,
];
const VOLTAGE_TOLERANCE: f64 = 0.06;
/// Voltage transformers give 100 to 120 V between the lines. V rms to neutral.
const SECONDARY_VOLTAGES: std::ops::Range<f64> = 52.0..75.0;

pub fn warnings(analysis: &Analysis, options: &Options) -> Vec<Note> {
    let reversed = "The phase order is reversed (a-c-b). Sequences count in the mains' own direction, and a replay swaps b and c.";
    let unbalance = (analysis.voltage.as_ref())
        .and_then(|voltage| voltage.unbalance_percent(analysis.reversed))
        .filter(|unbalance| *unbalance > 20.0);
    let found = [
        analysis.reversed.then(|| reversed.into()),
        current_probes(analysis),
        (unbalance.map(Note::UnbalancedVoltages)).or_else(|| voltage_level(analysis, options)),
        zero_sequence(&analysis.current),
        direct_current(&analysis.current),
    ];
    found.into_iter().flatten().collect()
}

fn current_probes(analysis: &Analysis) -> Option<Note> {
    let current = &analysis.current;
    let has_fundamental = current.amplitudes(1)[0] > 0.1 * current.rms_from(1)[0];
    if let Some(phase) = reversed_probe(current).filter(|_| has_fundamental) {
        return Some(Note::InvertedProbe { phase });
    }
    if current.in_order(analysis.reversed).is_reversed() && has_fundamental {
        return Some(Note::SwappedProbes);
    }
    let power = analysis.power()?;
    // A current on the wrong phase is 120° off, and one of the wrong sign 180°.
    if has_fundamental && (70.0..150.0).contains(&power.lag_deg.abs()) {
        let is_negative = power.factor < -0.05;
        return Some(Note::UnusualLag {
            degrees: power.lag_deg,
            is_negative,
        });
    }
    (power.factor < -0.05).then_some(Note::NegativePower)
}

/// A line voltage that is taken for a phase's is √3 times too high, and 30° early.
fn voltage_level(analysis: &Analysis, options: &Options) -> Option<Note> {
    let volts = analysis
        .voltage
        .as_ref()?
        .fundamental_rms()
        .iter()
        .sum::<f64>()
        / 3.0;
    let line = 3_f64.sqrt() * volts;
    let lag = analysis.power().map(|power| power.lag_deg);
    if volts < SECONDARY_VOLTAGES.end {
        let is_secondary = SECONDARY_VOLTAGES.contains(&volts);
        return (options.voltage_scale.is_empty()).then_some(Note::LowVoltages {
            volts,
            is_secondary,
        });
    }
    let as_read = distance_from_usual(line);
    if analysis.from_line_voltages {
        let leads = lag.is_some_and(|lag| (-45.0..-5.0).contains(&lag));
        let fits_phases =
            options.line_voltages && distance_from_usual(3.0 * volts) < VOLTAGE_TOLERANCE;
        return (fits_phases && (leads || as_read > VOLTAGE_TOLERANCE))
            .then_some(Note::LikePhaseVoltages(line));
    }
    let as_lines = distance_from_usual(volts);
    let is_early = lag.is_none_or(|lag| !(-90.0..25.0).contains(&lag));
    // Some voltages are usual both ways. 230 V is mostly a phase's, and 400 V mostly a line's.
    let handicap = match volts {
        ..360.0 => 0.03,
        ..440.0 => -0.02,
        _ => 0.0,
    };
    let fits_better = as_read > VOLTAGE_TOLERANCE || is_early && as_lines + handicap < as_read;
    (as_lines < VOLTAGE_TOLERANCE && fits_better).then_some(Note::LikeLineVoltages { volts, lag })
}

/// The share by which a line voltage is off the nearest usual one.
fn distance_from_usual(line: f64) -> f64 {
    let distances = USUAL_LINE_VOLTAGES.map(|usual| (line / usual - 1.0).abs());
    distances.into_iter().fold(f64::MAX, f64::min)
}

fn zero_sequence(current: &Spectrum) -> Option<Note> {
    let sum = current.rms_of_sum();
    (sum > 0.03 * current.rms_from(1).iter().sum::<f64>() / 3.0).then(|| {
        format!(
            "The three currents sum to {} A rms. A three-wire filter cannot remove this zero-sequence current.",
            significant(sum, 3)
        )
        .into()
    })
}

fn direct_current(current: &Spectrum) -> Option<Note> {
    let direct = current.orders[0].map(|mean| mean.re);
    let notable = NOTABLE_DIRECT_SHARE * current.rms_from(1).into_iter().fold(0.0, f64::max);
    let [a, b, c] = direct.map(|mean| match mean.abs() < 1e-3 * notable {
        true => 0.0,
        false => significant(mean, 3),
    });
    direct.iter().any(|mean| mean.abs() > notable).then(|| {
        format!(
            "The phases carry {a}, {b} and {c} A of direct current, from the load or from a probe's offset. The rms values, the power and a replay leave it out."
        )
        .into()
    })
}

/// The phase whose inversion would make the fundamentals a fairly balanced set, if they are none.
fn reversed_probe(current: &Spectrum) -> Option<usize> {
    let phasors = current.orders[1];
    (0..3).find(|&phase| {
        let mut mended = Spectrum::zero(1);
        mended.orders[1] = phasors;
        mended.orders[1][phase] *= -1.0;
        let [positive, negative, zero] =
            SEQUENCES.map(|sequence| mended.component(1, sequence).norm());
        let others = phasors[(phase + 1) % 3] + phasors[(phase + 2) % 3];
        dot(phasors[phase], others) > 0.0
            && positive.min(negative) + zero < 0.35 * positive.max(negative)
    })
}

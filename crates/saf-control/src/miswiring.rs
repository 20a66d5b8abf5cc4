//! What a miswired load sensor does to a period of its readings.
//!
//! Reversing all three sensors, or turning them by a phase, turns the current's space vector. Any
//! other fault mirrors some of it, which puts a part of each order into the opposite sequence.

use std::fmt;

use saf_signal::space_vector::{AXES, Complex};

/// The mirrored over the natural sequence is 1/2 with one sensor open, 1 with two, 2 with one or
/// two reversed, and infinite with two swapped. These lie between those, and above 0.
const MIRRORED_IF_OPEN: f64 = 0.35;
const MIRRORED_IF_REVERSED: f64 = 1.5;
const MIRRORED_IF_SWAPPED: f64 = 3.0;
/// Less than this share of the current beside it counts as none.
const NEGLIGIBLE: f64 = 0.02;
/// A load lags by −10° to 45°, so its current seems to lead by this much, in degrees, if reversed.
const LEAD_IF_REVERSED: (f64, f64) = (135.0, 190.0);
/// Between these the power flows to the mains, beyond what a sensor's phase error could show.
const LEAD_IF_EXPORTING: (f64, f64) = (100.0, 260.0);
/// Turned forward by 120°, a load with a power factor of 0.5 still seems to lead by this much.
const LEAST_LEAD_IF_TURNED: f64 = 60.0;
/// A bank's admittance at order 5 is at most this many times that at order 1, even if detuned by
/// 5.67 %, and at most the second share of it is a conductance.
const BANK_AT_FIFTH: (f64, f64) = (15.0, 0.2);

/// One period's phasors, in A and V, with the angles of a positive-sequence voltage at 0°.
pub struct Reading {
    /// The load's orders +1 and −1, and then −5 and +5: the natural sequence, and the mirrored one.
    pub fundamental: [Complex; 2],
    pub fifth: [Complex; 2],
    /// The amplitudes of orders +3 and −3.
    pub third: [f64; 2],
    /// The fundamental's zero sequence; 0 with three wires.
    pub zero: Complex,
    /// Orders +1 and −5.
    pub voltage: [Complex; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miswiring {
    Reversed,
    Turned,
    Swapped,
    PartlyReversed,
    Open,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Finding {
    pub looks: Miswiring,
    /// Whether no sound site could give the reading.
    pub is_certain: bool,
}

impl Reading {
    /// The fundamental's amplitude in its two sequences together.
    pub fn size(&self) -> f64 {
        self.fundamental[0].norm() + self.fundamental[1].norm()
    }

    pub fn finding(&self) -> Option<Finding> {
        let [natural, mirrored] = self.fundamental.map(Complex::norm);
        if mirrored > MIRRORED_IF_REVERSED * natural {
            // A generator can cancel a single-phase load's positive sequence, but not its fifth.
            return Some(Finding {
                looks: match mirrored > MIRRORED_IF_SWAPPED * natural {
                    true => Miswiring::Swapped,
                    false => Miswiring::PartlyReversed,
                },
                is_certain: self.has_mirrored_fifth(MIRRORED_IF_REVERSED, f64::min),
            });
        }
        let looks = (self.of_single_phases())
            .or_else(|| self.looks_open().then_some(Miswiring::Open))
            .or_else(|| self.of_angle())?;
        Some(Finding {
            looks,
            is_certain: false,
        })
    }

    /// Single-phase rectifiers have one too, but a larger third in both sequences. A drive on
    /// unbalanced mains has a small one, and a larger third in one sequence. `pick` takes the third
    /// that rules out the first, or both.
    fn has_mirrored_fifth(&self, ratio: f64, pick: fn(f64, f64) -> f64) -> bool {
        let third = pick(self.third[0], self.third[1]);
        let [natural, mirrored] = self.fifth.map(Complex::norm);
        mirrored
            > (ratio * natural)
                .max(third)
                .max(0.5 * NEGLIGIBLE * self.size())
    }

    /// With four wires each phase's reading is known. A load between two lines can give one of them
    /// no current or a negative power, but has no zero sequence.
    fn of_single_phases(&self) -> Option<Miswiring> {
        let [positive, negative] = self.fundamental;
        // Each against its own phase's voltage.
        let phases = AXES.map(|axis| positive + (negative.conj() * axis + self.zero) * axis);
        let floor = NEGLIGIBLE * self.size();
        let count = |test: &dyn Fn(&Complex) -> bool| phases.iter().filter(|it| test(it)).count();
        let exporting = count(&|it| it.norm() > floor && is_within(lead(*it), LEAD_IF_EXPORTING));
        match (count(&|it| it.norm() <= floor), exporting) {
            _ if self.zero.norm() <= floor => None,
            (0, 1 | 2) => Some(Miswiring::PartlyReversed),
            (1, _) => Some(Miswiring::Open),
            _ => None,
        }
    }

    fn looks_open(&self) -> bool {
        let [natural, mirrored] = self.fundamental;
        if self.fifth[0].norm() > NEGLIGIBLE * self.size() {
            return mirrored.norm() > MIRRORED_IF_OPEN * natural.norm()
                && self.has_mirrored_fifth(MIRRORED_IF_OPEN, f64::max);
        }
        // With no rectifier to go by, only the exact figures of a balanced load count.
        let is_of_open = |axis: &Complex| {
            (mirrored + 0.5 * natural.conj() * axis).norm() < NEGLIGIBLE * self.size()
        };
        AXES.iter().any(is_of_open)
    }

    fn of_angle(&self) -> Option<Miswiring> {
        let lead = lead(self.fundamental[0]);
        if is_within(lead, LEAD_IF_REVERSED) {
            return Some(Miswiring::Reversed);
        }
        let leads_like_bank = is_within(lead, (LEAST_LEAD_IF_TURNED, LEAD_IF_EXPORTING.0));
        (is_within(lead, LEAD_IF_EXPORTING) || (leads_like_bank && self.has_unexplained_fifth()))
            .then_some(Miswiring::Turned)
    }

    /// A rectifier's fifth lies against the voltage's crest, and is less than its active current.
    /// A bank's follows the voltage's fifth.
    fn has_unexplained_fifth(&self) -> bool {
        let (current, fifth) = (self.fundamental[0], self.fifth[0]);
        let (of_fundamental, of_fifth) = (current / self.voltage[0], fifth / self.voltage[1]);
        let is_of_bank = of_fifth.norm() < BANK_AT_FIFTH.0 * of_fundamental.norm()
            && of_fifth.re.abs() < BANK_AT_FIFTH.1 * of_fifth.norm();
        let is_of_rectifier = fifth.re < 0.5 * fifth.norm() && fifth.norm() < current.re;
        fifth.norm() > NEGLIGIBLE * self.size() && !is_of_bank && !is_of_rectifier
    }
}

/// From 0° to 360°.
fn lead(current: Complex) -> f64 {
    current.arg().to_degrees().rem_euclid(360.0)
}

fn is_within(value: f64, (low, high): (f64, f64)) -> bool {
    (low..high).contains(&value)
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (looks, sign, sound_site) = match self.looks {
            Miswiring::Reversed => (
                "reversed",
                "power flows to the mains",
                "the site exports power",
            ),
            Miswiring::Turned => (
                "turned by one phase",
                "the current is far out of phase with the voltage",
                "it sees a generator or a large capacitor bank",
            ),
            Miswiring::Swapped => (
                "swapped between two phases",
                "the current turns backwards",
                "a generator offsets an unbalanced load",
            ),
            Miswiring::PartlyReversed => (
                "reversed in one or two phases",
                "the phases' currents oppose each other",
                "a generator offsets the load in some phases",
            ),
            Miswiring::Open => (
                "open in one or two phases",
                "a phase's current is missing",
                "that phase has no load",
            ),
        };
        match self.is_certain {
            true => write!(
                f,
                "the gates are off because the load's current sensor looks {looks}: {sign}, and the fifth harmonic has the wrong sequence; check the order and the signs of i_load, and sensor_wiring"
            ),
            false => write!(
                f,
                "the load's current sensor looks {looks}: {sign}. If {sound_site}, set check_sensor to 0; otherwise check the order and the signs of i_load, and sensor_wiring"
            ),
        }
    }
}

//! The drive and the bank that a fit's unknowns stand for.

use saf_network::rectifier::Elements;
use saf_network::site::kinds::{bank, drive};
use saf_signal::impedance::Impedance;

use super::recording::Recording;
use crate::sizing::rectifier::{Rectifier, behind};
use crate::sizing::series::Term;

/// The capacitor's time constant with the DC load, in s.
const USUAL_STORAGE: f64 = 0.021;
const USUAL_BANK_SHARE: f64 = 0.2;
const USUAL_DETUNING_PERCENT: f64 = 7.0;

/// Of the unknowns, which are in this order:
/// - the logarithms of the drive's share of the power, of 1 + its reactor and 1 + its choke in %,
///   and of its capacitor over the usual one;
/// - with a bank, its reactive power over the recorded active power;
/// - with a detuned one, the logarithm of its detuning in %.
pub const BOUNDS: [(f64, f64); 6] = [
    (-4.0, 0.5),
    (0.0, 3.5),
    (0.0, 6.0),
    (-5.0, 3.0),
    (0.01, 3.0),
    (1.6, 2.8),
];
pub const STORAGE: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bank {
    None,
    Plain,
    Detuned,
}

/// What the user knows of the drive.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct KnownDrive {
    pub reactor_percent: Option<f64>,
    pub choke_percent: Option<f64>,
    /// The rating that those refer to, in W. `None` is the power that it draws.
    pub rating: Option<f64>,
}

/// For a drive with this share of the power, and this reactor and choke in %.
pub fn unknowns(share: f64, [reactor, choke]: [f64; 2], bank: Bank) -> Vec<f64> {
    let mut unknowns = vec![share.ln(), reactor.ln_1p(), choke.ln_1p(), 0.0];
    unknowns.extend((bank != Bank::None).then_some(USUAL_BANK_SHARE));
    unknowns.extend((bank == Bank::Detuned).then_some(USUAL_DETUNING_PERCENT.ln()));
    unknowns
}

pub fn drive(recording: &Recording, known: KnownDrive, unknowns: &[f64]) -> Elements {
    let power = recording.power(&recording.current).re * unknowns[0].exp();
    let square = recording.line_voltage().powi(2);
    let (base, rated_base) = (square / power, square / known.rating.unwrap_or(power));
    let inductance = |given: Option<f64>, unknown: f64| {
        let ohms = given.map_or(unknown.exp_m1() * base, |percent| percent * rated_base);
        ohms / 100.0 / recording.omega()
    };
    let usual = drive::PER_UNIT.scaled(base);
    Elements {
        line_inductance: inductance(known.reactor_percent, unknowns[1]),
        dc_inductance: inductance(known.choke_percent, unknowns[2]),
        dc_capacitance: USUAL_STORAGE * unknowns[STORAGE].exp() / usual.dc_resistance,
        ..usual
    }
}

pub fn bank(recording: &Recording, unknowns: &[f64]) -> Option<Impedance> {
    let power = recording.power(&recording.current).re * unknowns.get(4)?;
    let (detuning, losses) = match unknowns.get(5) {
        Some(logarithm) => (logarithm.exp() / 100.0, bank::LOSSES.1),
        None => (0.0, bank::LOSSES.0),
    };
    let reactance = recording.line_voltage().powi(2) / power / (1.0 - detuning);
    Some(Impedance {
        resistance: losses * reactance,
        inductance: detuning * reactance / recording.omega(),
        capacitance: (reactance * recording.omega()).recip(),
    })
}

/// How many times larger a drive's harmonics are on a clean bus than behind the `grid`, if it
/// draws all the recorded power.
pub fn growth(recording: &Recording, reactor_percent: f64, grid: Impedance) -> f64 {
    let usual = unknowns(1.0, [reactor_percent, 0.0], Bank::None);
    let alone = drive(recording, KnownDrive::default(), &usual);
    let clean = recording.voltage.only(|term| term == Term::FUNDAMENTAL);
    let [after, before] = [alone, behind(alone, grid)].map(|elements| {
        let current = Rectifier::new(elements).current(&clean, recording.frequency);
        current.only(Term::is_six_pulse).rms()
    });
    after / before
}

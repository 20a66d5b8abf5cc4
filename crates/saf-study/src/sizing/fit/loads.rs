//! A six-pulse drive, a linear load and perhaps a bank that draw a recorded current from the
//! recorded voltage.

use nalgebra::DVector;
use saf_network::rectifier::Elements;
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;

use super::least_squares::minimise;
use super::model::{self, BOUNDS, Bank, KnownDrive, STORAGE};
use super::recording::Recording;
use crate::sizing::rectifier::{Rectifier, behind};
use crate::sizing::series::{Series, Term};

/// With a smaller share of the fundamental in a drive's orders, there is none worth finding.
const LEAST_DISTORTION: f64 = 0.01;
/// Orders up to this always count, so that there are more figures than unknowns.
const LOWEST_TOP_ORDER: u32 = 19;
/// A linear load below this share of the fundamental is none.
const LEAST_LINEAR_SHARE: f64 = 0.02;
/// Weights in the errors: of a fundamental that no linear load draws, and of an unusual capacitor.
const FUNDAMENTAL_WEIGHT: f64 = 0.2;
const STORAGE_WEIGHT: f64 = 0.005;
/// No further attempt is made once the cost is below this.
const GOOD_ENOUGH: f64 = 0.03;
/// A bank must earn its unknowns by lowering the cost this many times.
const BANK_PENALTY: f64 = 2.0;
/// Per unit. In the cost of a fit behind the grid, a drive counts as smoothed by at least this.
const LEAST_SMOOTHING: f64 = 0.015;

/// Reactor and choke in %, from which a search starts.
const REACTOR: [f64; 2] = [3.0, 0.0];
const CHOKE: [f64; 2] = [0.5, 5.0];
const BARE: [f64; 2] = [0.5, 0.0];

/// Each with its start, its bank, and whether the drive is put behind the grid.
///
/// A drive with next to no line reactor commutates through the grid, in notches that fifty orders
/// of the voltage do not resolve. It is fed from the voltage ahead of its own drop instead.
const ATTEMPTS: [([f64; 2], Bank, bool); 8] = [
    (REACTOR, Bank::None, false),
    (CHOKE, Bank::None, false),
    (CHOKE, Bank::None, true),
    (BARE, Bank::None, true),
    (REACTOR, Bank::Plain, false),
    (REACTOR, Bank::Detuned, false),
    (CHOKE, Bank::Plain, false),
    (CHOKE, Bank::Detuned, true),
];

pub struct LoadFit {
    pub drive: Elements,
    pub linear: Option<Impedance>,
    pub bank: Option<Impedance>,
    /// What the drive draws in the record.
    pub drive_current: Series,
    /// In the drive's orders, as a share of the recorded current in them.
    pub misfit: f64,
}

struct Problem<'r> {
    recording: &'r Recording,
    known: KnownDrive,
    /// Zero unless the drive is put behind it.
    grid: Impedance,
    /// The recorded current in the orders that count.
    counted: &'r [(Term, Complex)],
    size: f64,
    /// From the last evaluation.
    rectifier: Rectifier,
    linear: Option<Impedance>,
}

impl LoadFit {
    /// The best fit, good or not. `None` for a load with no power or none of a drive's orders.
    /// A bank is only looked for if the `grid` is known, without which no site can hold one.
    pub fn of(recording: &Recording, known: KnownDrive, grid: Option<Impedance>) -> Option<Self> {
        let top = recording.highest_order().max(LOWEST_TOP_ORDER);
        let counts = |(term, _): &(Term, Complex)| term.is_six_pulse() && term.order <= top;
        let counted: Vec<_> = recording.current.terms().filter(counts).collect();
        let size = counted.iter().map(|it| it.1.norm_sqr()).sum::<f64>().sqrt();
        let fundamental = recording.current[Term::FUNDAMENTAL];
        if fundamental.re <= 0.1 * size || size < LEAST_DISTORTION * fundamental.norm() {
            return None;
        }
        // A drive's orders are about a third of its fundamental.
        let share = (3.0 * size / fundamental.re).min(1.0);
        let mut best: Option<(f64, Self)> = None;
        for (start, bank, is_behind) in ATTEMPTS {
            let is_possible = grid.is_some() || bank == Bank::None && !is_behind;
            let least = best.as_ref().map_or(f64::INFINITY, |it| it.0);
            if !is_possible || least < GOOD_ENOUGH {
                continue;
            }
            let start = model::unknowns(share, start, bank);
            let mut problem = Problem {
                recording,
                known,
                grid: grid.filter(|_| is_behind).unwrap_or_default(),
                counted: &counted,
                size,
                rectifier: Rectifier::new(model::drive(recording, known, &start)),
                linear: None,
            };
            let attempt = problem.solve(&start);
            if attempt.0 < least {
                best = Some(attempt);
            }
        }
        best.map(|(_, fit)| fit)
    }

    /// The reactor and the choke, in % at the power that the drive draws.
    pub fn percentages(&self, omega: f64) -> [f64; 2] {
        let inductances = [self.drive.line_inductance, self.drive.dc_inductance];
        inductances.map(|henries| 100.0 * omega * henries / self.drive.base_impedance())
    }

    /// What they all draw in the record.
    pub fn current(&self, recording: &Recording) -> Series {
        &self.drive_current + &(&recording.drawn_by(self.linear) + &recording.drawn_by(self.bank))
    }
}

impl Problem<'_> {
    /// The fit, with a cost by which it compares with those of other attempts.
    fn solve(&mut self, start: &[f64]) -> (f64, LoadFit) {
        let unknowns = minimise(start, &BOUNDS, |unknowns| self.evaluate(unknowns).0);
        let (errors, mut fit) = self.evaluate(&unknowns);
        let least = LEAST_LINEAR_SHARE * self.recording.current.rms();
        fit.linear = fit
            .linear
            .filter(|&it| self.recording.drawn_by(Some(it)).rms() > least);

        // Behind the grid, the same fault in the drive makes a smaller error in its current.
        let least = LEAST_SMOOTHING * fit.drive.base_impedance() / self.recording.omega();
        let flattery = 1.0 + self.grid.inductance / fit.drive.smoothing_inductance().max(least);
        let penalty = if fit.bank.is_some() {
            BANK_PENALTY
        } else {
            1.0
        };
        (errors.norm() * flattery * penalty, fit)
    }

    fn evaluate(&mut self, unknowns: &[f64]) -> (DVector<f64>, LoadFit) {
        let recording = self.recording;
        let (drive, bank) = (
            model::drive(recording, self.known, unknowns),
            model::bank(recording, unknowns),
        );
        self.rectifier.elements = behind(drive, self.grid);
        let others = &recording.current - &recording.drawn_by(bank);
        // Behind the grid, the drive's voltage depends a little on the linear load that it leaves.
        if !self.grid.is_zero() {
            self.draw(&others);
        }
        let mut fit = LoadFit {
            drive_current: self.draw(&others),
            drive,
            linear: self.linear,
            bank,
            misfit: 0.0,
        };
        let drawn = fit.current(recording);
        let missed = |&(term, recorded): &(Term, Complex)| (recorded - drawn[term]) / self.size;
        let mut errors: Vec<_> = self.counted.iter().map(missed).collect();
        fit.misfit = errors.iter().map(Complex::norm_sqr).sum::<f64>().sqrt();
        let fundamental = (Term::FUNDAMENTAL, recording.current[Term::FUNDAMENTAL]);
        errors.push(FUNDAMENTAL_WEIGHT * missed(&fundamental));
        errors.push((STORAGE_WEIGHT * unknowns[STORAGE]).into());
        let errors = errors.into_iter().flat_map(|it| [it.re, it.im]);
        (DVector::from_vec(errors.collect()), fit)
    }

    /// The drive's current, where `current` is its own and the linear load's. That load becomes
    /// the R and L in series which draw what the drive leaves of the fundamental.
    fn draw(&mut self, current: &Series) -> Series {
        let recording = self.recording;
        let own = current - &recording.drawn_by(self.linear);
        let feed =
            (recording.voltage).map(|term, bus| bus + self.grid.at(recording.s(term)) * own[term]);
        let drawn = self.rectifier.current(&feed, recording.frequency);

        let left = current[Term::FUNDAMENTAL] - drawn[Term::FUNDAMENTAL];
        let lagging = Complex::new(left.re.max(0.0), left.im.min(0.0));
        let ohms = recording.voltage[Term::FUNDAMENTAL] / lagging;
        self.linear = (lagging != Complex::ZERO).then(|| Impedance {
            resistance: ohms.re,
            inductance: ohms.im.abs() / recording.omega(),
            capacitance: 0.0,
        });
        drawn
    }
}

//! The switches-based method: the load that swings the DC link's energy most, among all that the
//! current limit and the bridge voltage allow.
//!
//! The unknowns are the Fourier coefficients of the filter current in the frame that turns with
//! the mains. As in the chapter, R is zero and both hexagons give way to their inscribed circles,
//! so each constraint is a second-order cone. From instant 0 to instant θ the link gains
//!
//! E = 3/2·V/ω·∫ i_d dθ − 3/4·L·|i(θ)|² + 3/4·L·|i(0)|².
//!
//! Only the last term spoils the cone program. It is replaced by its tangent, which never
//! overrates it, and the tangent is moved until E stops rising (the convex-concave procedure).

use std::f64::consts::{PI, TAU};

use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultSettings, DefaultSolver, IPSolver, SolverError, SolverStatus, SupportedConeT,
};
use saf_signal::space_vector::{Complex, SQRT_3, dot};

/// The solver checks the constraints at this many points in a cycle of the highest order.
const POINTS_PER_CYCLE: usize = 12;
const FEWEST_POINTS: usize = 96;
/// The result is then checked, and shrunk if need be, at this many points in a period.
const FINE_POINTS: usize = 8192;

#[derive(Clone, Copy, Debug)]
pub struct Problem {
    pub mains_amplitude: f64,
    pub mains_frequency: f64,
    pub inductance: f64,
    pub v_dc_min: f64,
    pub switch_current: f64,
    /// The highest order in the turning frame.
    pub orders: usize,
}

#[derive(Clone, Debug)]
pub struct WorstCase {
    /// From the link's lowest to its highest, J.
    pub energy: f64,
    /// The filter current in the turning frame, as the sum of X·e^(j·n·θ) over these (n, X).
    current: Vec<(i32, Complex)>,
    pub peak_current: f64,
    /// The link voltage that it needs.
    pub peak_voltage: f64,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "the lowest DC-link voltage, {v_dc_min} V, is not above the mains' line-to-line peak of \
         {line_peak:.0} V"
    )]
    LinkTooLow { v_dc_min: f64, line_peak: f64 },
    #[error(transparent)]
    Setup(#[from] SolverError),
    #[error("the solver stopped with {0}; check that the hardware values are in SI units")]
    Unsolved(SolverStatus),
    #[error("the solver found no load")]
    NoLoad,
}

impl WorstCase {
    /// The load that the filter's current cancels: signed orders with phase a's phasor.
    pub fn load(&self) -> Vec<(i32, Complex)> {
        let in_phase_a = |&(n, x): &(i32, Complex)| (n + 1, if n + 1 < 0 { -x.conj() } else { -x });
        let mut load: Vec<_> = self.current.iter().map(in_phase_a).collect();
        load.sort_by_key(|&(order, _)| (order.abs(), -order));
        load
    }
}

impl Problem {
    pub fn solve(&self) -> Result<WorstCase, Error> {
        let line_peak = SQRT_3 * self.mains_amplitude;
        if self.v_dc_min <= line_peak {
            let v_dc_min = self.v_dc_min;
            return Err(Error::LinkTooLow {
                v_dc_min,
                line_peak,
            });
        }
        // The mains' share of E is largest over half a period, and the inductors' share, which
        // moves the best instant a little, has a local best for each direction of i(0).
        let mut best: Option<WorstCase> = None;
        for direction in [Complex::I, -Complex::I] {
            let (mut start, mut span) = (direction * 0.5, PI);
            let mut reached = 0.0;
            for _ in 0..30 {
                let (case, [lowest, highest]) = self.evaluate(self.best_current(start, span)?);
                start = value(&case.current, lowest) / self.switch_current;
                span = (highest - lowest).rem_euclid(TAU);
                let gain = case.energy / reached - 1.0;
                reached = case.energy;
                best = best.filter(|best| best.energy > reached).or(Some(case));
                if gain < 2e-4 {
                    break;
                }
            }
        }
        best.ok_or(Error::NoLoad)
    }

    /// The unknowns: each is a real factor on one of these terms. A constant active current is
    /// none of them, as it would charge the link without end.
    fn terms(&self) -> Vec<(i32, Complex)> {
        let orders = self.orders as i32;
        let terms = (-orders..=orders).flat_map(|n| [(n, Complex::ONE), (n, Complex::I)]);
        terms.filter(|&term| term != (0, Complex::ONE)).collect()
    }

    fn reactance(&self) -> f64 {
        TAU * self.mains_frequency * self.inductance
    }

    /// The inductor's voltage for one term of the current: j·(n + 1)·ω·L times it.
    fn drop(&self, (n, x): (i32, Complex)) -> (i32, Complex) {
        (n, x * Complex::I * f64::from(n + 1) * self.reactance())
    }

    /// The current that maximises E over `span`, with the tangent at i(0) = `start`.
    ///
    /// Currents are per unit of the switch current, and E of 3/2·V·I/ω.
    fn best_current(&self, start: Complex, span: f64) -> Result<Vec<(i32, Complex)>, Error> {
        let terms = self.terms();
        let inductors = self.reactance() * self.switch_current / self.mains_amplitude;
        let linear: Vec<_> = (terms.iter())
            .map(|&term| -(active_charge(&[term], span) + inductors * dot(start, term.1)))
            .collect();
        let at_end: Vec<_> = terms.iter().map(|&term| value(&[term], span)).collect();
        let row_of = |a: &Complex| at_end.iter().map(|b| inductors * dot(*a, *b)).collect();
        let quadratic: Vec<Vec<f64>> = at_end.iter().map(row_of).collect();

        // Clarabel takes bounds − rows·x ∈ cones: here a radius, then a vector's two parts.
        let (mut rows, mut bounds) = (Vec::<Vec<f64>>::new(), Vec::new());
        let points = FEWEST_POINTS.max(POINTS_PER_CYCLE * self.orders);
        let radius = self.v_dc_min / SQRT_3;
        for point in 0..points {
            let angle = TAU * point as f64 / points as f64;
            let current = terms.iter().map(|&term| value(&[term], angle));
            let drop = terms
                .iter()
                .map(|&term| value(&[self.drop(term)], angle) * self.switch_current / radius);
            for (vector, centre) in [
                (current.collect::<Vec<_>>(), 0.0),
                (drop.collect(), self.mains_amplitude / radius),
            ] {
                rows.push(vec![0.0; terms.len()]);
                rows.push(vector.iter().map(|x| x.re).collect());
                rows.push(vector.iter().map(|x| x.im).collect());
                bounds.extend([1.0, centre, 0.0]);
            }
        }
        let cones = vec![SupportedConeT::SecondOrderConeT(3); 2 * points];
        let settings = DefaultSettings {
            verbose: false,
            tol_gap_rel: 1e-5,
            tol_feas: 1e-6,
            ..DefaultSettings::default()
        };
        let (quadratic, rows) = (
            CscMatrix::from(&quadratic).to_triu(),
            CscMatrix::from(&rows),
        );
        let mut solver = DefaultSolver::new(&quadratic, &linear, &rows, &bounds, &cones, settings)?;
        solver.solve();
        let status = solver.solution.status;
        if !matches!(status, SolverStatus::Solved | SolverStatus::AlmostSolved) {
            return Err(Error::Unsolved(status));
        }
        let mut current: Vec<(i32, Complex)> = Vec::new();
        for (&(n, unit), factor) in terms.iter().zip(&solver.solution.x) {
            let part = unit * factor * self.switch_current;
            match current.last_mut().filter(|last| last.0 == n) {
                Some(last) => last.1 += part,
                None => current.push((n, part)),
            }
        }
        Ok(current)
    }

    /// Shrinks a current until it keeps both limits between the solver's points too. Returns it
    /// with the angles of the link's lowest and highest energy.
    fn evaluate(&self, mut current: Vec<(i32, Complex)>) -> (WorstCase, [f64; 2]) {
        let angles = || (0..FINE_POINTS).map(|point| TAU * point as f64 / FINE_POINTS as f64);
        let drops: Vec<_> = current.iter().map(|&term| self.drop(term)).collect();
        let drops: Vec<_> = angles().map(|angle| value(&drops, angle)).collect();
        let voltage_at = |share: f64| {
            let sizes = drops
                .iter()
                .map(|drop| (self.mains_amplitude - drop * share).norm());
            SQRT_3 * sizes.fold(0.0, f64::max)
        };
        let peak = angles()
            .map(|angle| value(&current, angle).norm())
            .fold(0.0, f64::max);
        // The voltage is convex in the share, so it lies below the chord from no current to all.
        let (idle, full) = (voltage_at(0.0), voltage_at(1.0));
        let for_voltage = if full > self.v_dc_min {
            (self.v_dc_min - idle) / (full - idle)
        } else {
            1.0
        };
        let share = for_voltage.min(self.switch_current / peak);
        current.iter_mut().for_each(|term| term.1 *= share);

        let energy = |angle: f64| {
            let from_mains = 1.5 * self.mains_amplitude * active_charge(&current, angle)
                / (TAU * self.mains_frequency);
            (
                angle,
                from_mains - 0.75 * self.inductance * value(&current, angle).norm_sqr(),
            )
        };
        let mut energies: Vec<_> = angles().map(energy).collect();
        energies.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        let (lowest, highest) = (energies[0], energies[FINE_POINTS - 1]);
        let case = WorstCase {
            energy: highest.1 - lowest.1,
            peak_current: share * peak,
            peak_voltage: voltage_at(share),
            current,
        };
        (case, [lowest.0, highest.0])
    }
}

fn value(terms: &[(i32, Complex)], angle: f64) -> Complex {
    terms
        .iter()
        .map(|&(n, x)| x * Complex::cis(f64::from(n) * angle))
        .sum()
}

/// The integral of the real part over θ from 0 to `angle`.
fn active_charge(terms: &[(i32, Complex)], angle: f64) -> f64 {
    let integral = |&(n, x): &(i32, Complex)| match f64::from(n) {
        0.0 => x.re * angle,
        n => (x * (Complex::cis(n * angle) - 1.0)).im / n,
    };
    terms.iter().map(integral).sum()
}

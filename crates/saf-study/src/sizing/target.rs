//! The least compensation that meets limits on distortion.

use saf_measure::HIGHEST_ORDER;
use saf_measure::ieee519::Limits;
use saf_measure::spectrum::Spectrum;
use saf_measure::voltage_limits::Standard;
use saf_signal::space_vector::peak;

use super::compensation::Compensation;
use super::series::Series;
use super::site::Site;
use super::solver::Solver;
use super::steady_state::{SteadyState, worst_thd};

/// A sizing first aims to use this share of the tightest limit, within the tolerance.
pub const AIM: f64 = 0.98;
const TOLERANCE: f64 = 0.004;
/// The controller takes no less.
const LEAST_SHARE: f64 = 0.01;
const MOST_TRIALS: usize = 12;

/// All of these are to hold. Percentages are of the mains current, in its worst phase.
#[derive(Clone)]
pub struct Target {
    pub thd_percent: Option<f64>,
    pub tdd_percent: Option<f64>,
    /// With IEEE 519 come its limits on the current.
    pub standards: Vec<Standard>,
    /// A rms. `None` takes the load's fundamental.
    pub demand_current: Option<f64>,
    /// Of IEEE 519. With no short-circuit ratio, the grid's counts.
    pub edition: i32,
    pub declared_ratio: Option<f64>,
    /// The share of the tightest limit to use.
    pub aim: f64,
}

/// What a target is judged on, at the point of common coupling.
pub struct Distortion {
    pub load: Spectrum,
    pub mains: Spectrum,
    pub voltage: Spectrum,
}

/// One figure against its limit, both in %.
#[derive(Clone)]
pub struct Reading {
    pub standard: Option<Standard>,
    pub figure: Figure,
    pub percent: f64,
    pub limit_percent: f64,
}

#[derive(Clone, Copy)]
pub enum Figure {
    Thd,
    Tdd,
    Current { order: usize },
    VoltageThd,
    Voltage { order: usize },
}

/// A figure, its value, and its limit if it has one.
type Measured = (Figure, f64, Option<f64>);

impl Distortion {
    pub fn of(state: &SteadyState) -> Self {
        let [load, mains, voltage] = state.at_pcc().map(Series::spectrum);
        Self {
            load,
            mains,
            voltage,
        }
    }
}

impl Reading {
    /// Above 1 the limit is broken.
    pub fn used(&self) -> f64 {
        self.percent / self.limit_percent
    }
}

impl Target {
    pub fn demand_current(&self, load: &Spectrum) -> f64 {
        (self.demand_current).unwrap_or_else(|| load.fundamental_rms().iter().sum::<f64>() / 3.0)
    }

    pub fn tdd_percent(&self, distortion: &Distortion) -> f64 {
        100.0 * peak(distortion.mains.rms_from(2)) / self.demand_current(&distortion.load)
    }

    /// The figure that uses most of its limit. `None` if there is no limit.
    pub fn tightest(&self, site: &Site, distortion: &Distortion) -> Option<Reading> {
        let tdd = self.tdd_percent(distortion);
        let own = [
            (Figure::Thd, worst_thd(&distortion.mains), self.thd_percent),
            (Figure::Tdd, tdd, self.tdd_percent),
        ];
        let mut readings = Vec::from_iter(limited(None, own));
        for &standard in &self.standards {
            readings.extend(limited(
                Some(standard),
                voltages(standard, &distortion.voltage),
            ));
            if let Standard::Ieee519 { .. } = standard {
                readings.extend(limited(Some(standard), self.currents(site, distortion)));
            }
        }
        readings
            .into_iter()
            .max_by(|a, b| a.used().total_cmp(&b.used()))
    }

    /// Those of IEEE 519.
    fn currents(&self, site: &Site, distortion: &Distortion) -> Vec<Measured> {
        let demand = self.demand_current(&distortion.load);
        let ratio = (self.declared_ratio).or(site.short_circuit_current().map(|it| it / demand));
        let limits = Limits::new(site.pcc_voltage(), ratio);
        let of_order = |order| {
            let rms = peak(distortion.mains.amplitudes(order)) / 2_f64.sqrt();
            let limit = limits.of_order(self.edition, order);
            (Figure::Current { order }, 100.0 * rms / demand, Some(limit))
        };
        let total = (
            Figure::Tdd,
            self.tdd_percent(distortion),
            Some(limits.tdd()),
        );
        (2..=HIGHEST_ORDER).map(of_order).chain([total]).collect()
    }

    /// The steady state with the least share of the distortion removed that meets the target. That
    /// is 1 if none does, and 0 if the site needs no filter.
    pub fn with_least_share(&self, site: &Site, compensation: &Compensation) -> SteadyState {
        let mut solver = Solver::new(site);
        // Each with how far it lies above the aim.
        let mut trial = |share: f64| {
            let state = solver.solve(&Compensation {
                share: (1e3 * share).ceil() / 1e3,
                ..compensation.clone()
            });
            let tightest = self.tightest(site, &Distortion::of(&state));
            (tightest.map_or(0.0, |it| it.used()) - self.aim, state)
        };
        let mut enough = trial(1.0);
        let mut too_little = trial(0.0);
        if too_little.0 <= 1.0 - self.aim {
            return too_little.1;
        }
        if enough.0 >= 0.0 {
            return enough.1;
        }
        // What is left in the mains is nearly in proportion to 1 − share, so the secant is quick.
        for _ in 0..MOST_TRIALS {
            let along = enough.0 / (enough.0 - too_little.0);
            let share = enough.1.share + along * (too_little.1.share - enough.1.share);
            let next = trial(share.max(LEAST_SHARE));
            if next.0.abs() < TOLERANCE {
                return next.1;
            }
            // Halving the end that stays keeps it from stalling the search (the Illinois method).
            match next.0 < 0.0 {
                true => (enough, too_little.0) = (next, too_little.0 / 2.0),
                false => (enough.0, too_little) = (enough.0 / 2.0, next),
            }
        }
        enough.1
    }
}

fn voltages(standard: Standard, voltage: &Spectrum) -> Vec<Measured> {
    let of_order = |order| {
        let shares = [0, 1, 2].map(|k| voltage.amplitudes(order)[k] / voltage.amplitudes(1)[k]);
        (
            Figure::Voltage { order },
            100.0 * peak(shares),
            standard.limit(order),
        )
    };
    let (limit, highest) = standard.thd_limit();
    let orders = voltage.orders[..=highest].to_vec();
    let total = (
        Figure::VoltageThd,
        worst_thd(&Spectrum { orders }),
        Some(limit),
    );
    (2..=HIGHEST_ORDER).map(of_order).chain([total]).collect()
}

fn limited(
    standard: Option<Standard>,
    figures: impl IntoIterator<Item = Measured>,
) -> impl Iterator<Item = Reading> {
    figures
        .into_iter()
        .filter_map(move |(figure, percent, limit)| {
            Some(Reading {
                standard,
                figure,
                percent,
                limit_percent: limit?,
            })
        })
}

//! Watches the load's sensor for a [miswiring](super::miswiring), once in each mains period.

use std::f64::consts::TAU;

use saf_signal::period_window::{PeriodMean, SECTORS, SectorStep};
use saf_signal::space_vector::Complex;

use super::measurement::Measurement;
use super::miswiring::{Finding, Reading};
use super::settings::CurrentSettings;
use super::synchroniser::{MainsEstimate, Supply};

/// A finding must last for so many periods, which an inrush or a step of the load does not.
const CONFIRMING_PERIODS: usize = 5;
/// Below this share of the current limit, a load's reading is mostly the sensors' errors.
const LEAST_LOAD: f64 = 0.02;
/// With more negative sequence than this the mains have a fault, and loads draw anything.
const MOST_VOLTAGE_UNBALANCE: f64 = 0.1;

#[derive(Clone, Debug, Default)]
pub struct SensorCheck {
    /// In A.
    least_load: f64,
    has_neutral: bool,
    pub voltage: PeriodMean<Complex>,
    pub load: PeriodMean<Complex>,
    pub load_zero: PeriodMean<f64>,
    /// Of the open period.
    pub sector: usize,
    /// These count up in each period with a finding, or a certain one, and down in each without.
    pub doubtful_periods: usize,
    pub faulty_periods: usize,
    pub has_warned: bool,
    /// Until the fault's count is back at 0.
    pub has_stopped: bool,
    /// Until it has been logged, in the same tick.
    pub notice: Option<Finding>,
}

impl SensorCheck {
    /// `None` if it is switched off.
    pub fn design(settings: &CurrentSettings) -> Option<Self> {
        settings.check_sensor.then(|| Self {
            least_load: LEAST_LOAD * settings.ratings.current_limit,
            has_neutral: settings.neutral_limit.is_some(),
            ..Self::default()
        })
    }

    /// One faulty period keeps the filter from starting, but only a confirmed fault stops it.
    pub fn forbids_gates(&self, is_running: bool) -> bool {
        self.faulty_periods > 0 && (self.has_stopped || !is_running)
    }

    pub fn tick(&mut self, measured: &Measurement, mains: &MainsEstimate, advance: SectorStep) {
        self.voltage.add(measured.voltage, advance);
        self.load.add(measured.load_current(), advance);
        if self.has_neutral {
            (self.load_zero).add(measured.mains_zero - measured.filter_zero, advance);
        }
        if advance.ends_sector() {
            self.sector = (self.sector % SECTORS + 1) % SECTORS;
            if self.sector == 0 {
                self.close_period(mains);
            }
        }
    }

    /// A period without a load or without healthy mains is no evidence either way.
    fn close_period(&mut self, mains: &MainsEstimate) {
        let is_healthy = matches!(mains.supply, Supply::Locked | Supply::Unlocked)
            && mains.negative.mean().norm() < MOST_VOLTAGE_UNBALANCE * mains.amplitude();
        let reading = self.reading();
        if !(is_healthy && reading.size() > self.least_load) {
            return;
        }
        let finding = reading.finding();
        let is_certain = finding.is_some_and(|it| it.is_certain);
        let count = |periods: usize, is_found: bool| match is_found {
            true => periods.saturating_add(1).min(CONFIRMING_PERIODS),
            false => periods.saturating_sub(1),
        };
        self.doubtful_periods = count(self.doubtful_periods, finding.is_some());
        self.faulty_periods = count(self.faulty_periods, is_certain);
        let is_new = match is_certain {
            true => self.faulty_periods == CONFIRMING_PERIODS && !self.has_stopped,
            false => self.doubtful_periods == CONFIRMING_PERIODS && !self.has_warned,
        };
        if is_new {
            (self.notice, self.has_warned) = (finding, true);
        }
        self.has_stopped = self.faulty_periods > 0 && (self.has_stopped || (is_new && is_certain));
    }

    /// The Fourier sums over the sectors' means. Those droop by 4 % at order 5, which no limit minds.
    fn reading(&self) -> Reading {
        // The turn of order h's kernel from one sector to the one before it.
        let back = |order: i32| Complex::cis(TAU / SECTORS as f64).powi(order);
        let phasor = |sector: &dyn Fn(usize) -> Complex, order: i32| {
            let turn = back(order);
            let oldest_first = (0..SECTORS).rev().map(sector);
            oldest_first.fold(Complex::ZERO, |sum, it| sum * turn + it) / SECTORS as f64
        };
        let voltage = |age| self.voltage.aged(age);
        let fundamental_voltage = phasor(&voltage, 1);
        let to_voltage = fundamental_voltage.conj() / fundamental_voltage.norm();
        let aligned = |sector: &dyn Fn(usize) -> Complex, order| {
            phasor(sector, order) * to_voltage.powi(order)
        };
        let load = |order| aligned(&|age| self.load.aged(age), order);
        Reading {
            fundamental: [1, -1].map(load),
            fifth: [-5, 5].map(load),
            third: [3, -3].map(|order| load(order).norm()),
            zero: 2.0 * aligned(&|age| self.load_zero.aged(age).into(), 1),
            voltage: [1, -5].map(|order| aligned(&voltage, order)),
        }
    }
}

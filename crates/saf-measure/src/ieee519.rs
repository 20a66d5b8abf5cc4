//! The limits of IEEE 519.

use serde::Serialize;

use super::spectrum::HIGHEST_ORDER;
use super::subgroups::{Meter, Signal};
use super::voltage_limits::{NOMINAL_ROUNDING, VoltageAssessment, of_ieee_519};

/// The lowest I_sc/I_L that it holds for, its limits for the bands of orders, and its TDD, in % of I_L.
type Row = (f64, [f64; 5], f64);

/// Each table with the highest voltage that it holds for, in V.
const TABLES: [(f64, &[Row]); 3] = [
    (
        69e3,
        &[
            (0.0, [4.0, 2.0, 1.5, 0.6, 0.3], 5.0),
            (20.0, [7.0, 3.5, 2.5, 1.0, 0.5], 8.0),
            (50.0, [10.0, 4.5, 4.0, 1.5, 0.7], 12.0),
            (100.0, [12.0, 5.5, 5.0, 2.0, 1.0], 15.0),
            (1000.0, [15.0, 7.0, 6.0, 2.5, 1.4], 20.0),
        ],
    ),
    (
        161e3,
        &[
            (0.0, [2.0, 1.0, 0.75, 0.3, 0.15], 2.5),
            (20.0, [3.5, 1.75, 1.25, 0.5, 0.25], 4.0),
            (50.0, [5.0, 2.25, 2.0, 0.75, 0.35], 6.0),
            (100.0, [6.0, 2.75, 2.5, 1.0, 0.5], 7.5),
            (1000.0, [7.5, 3.5, 3.0, 1.25, 0.7], 10.0),
        ],
    ),
    (
        f64::INFINITY,
        &[
            (0.0, [1.0, 0.5, 0.38, 0.15, 0.1], 1.5),
            (25.0, [2.0, 1.0, 0.75, 0.3, 0.15], 2.5),
            (50.0, [3.0, 1.5, 1.15, 0.45, 0.22], 3.75),
        ],
    ),
];
/// In V. Above it, some limits rest on a single source.
pub const HIGHEST_CONFIRMED_VOLTAGE: f64 = 69e3 * NOMINAL_ROUNDING;
const BAND_STARTS: [usize; 4] = [11, 17, 23, 35];

pub const LATEST_EDITION: i32 = 2022;

/// A declared short-circuit ratio may be this many times the grid's, or so many times less.
const RATIO_TOLERANCE: f64 = 1.1;

/// What the scenario says of the site.
#[derive(Clone, Copy)]
pub struct Basis {
    /// Whether the check is part of the verdict.
    pub is_binding: bool,
    pub edition: i32,
    /// `None` takes the grid's, and on stiff mains the strictest row.
    pub declared_ratio: Option<f64>,
    /// A rms, from the grid's impedance.
    pub short_circuit_current: Option<f64>,
    /// A rms. `None` takes the highest fundamental in any case: the load's, times this.
    pub demand_current: Option<f64>,
    pub demand_over_present: f64,
    /// V rms, nominal.
    pub line_voltage: f64,
}

/// The current limits for one site.
#[derive(Clone, Copy, PartialEq)]
pub struct Limits(&'static Row);

impl Limits {
    /// With no short-circuit ratio, the strictest for the voltage.
    pub fn new(line_voltage: f64, ratio: Option<f64>) -> Self {
        let rows = Self::rows(line_voltage);
        Self(&rows[rows[1..].partition_point(|row| row.0 <= ratio.unwrap_or(0.0))])
    }

    /// Those from which the limits are wider.
    pub fn ratios(line_voltage: f64) -> impl Iterator<Item = f64> {
        Self::rows(line_voltage)[1..].iter().map(|row| row.0)
    }

    fn rows(line_voltage: f64) -> &'static [Row] {
        TABLES[TABLES.partition_point(|it| it.0 * NOMINAL_ROUNDING < line_voltage)].1
    }

    /// In % of the demand current.
    pub fn tdd(self) -> f64 {
        self.0.2
    }

    pub fn of_order(self, edition: i32, order: usize) -> f64 {
        let odd = self.0.1[BAND_STARTS.partition_point(|&start| start <= order)];
        match (edition, order) {
            (2014, _) if order.is_multiple_of(2) => 0.25 * odd,
            (_, 2 | 4 | 6) => 0.5 * odd,
            _ => odd,
        }
    }
}

/// The worst phase, in % of the demand current.
#[derive(Serialize)]
pub struct Reading {
    /// `None` for the TDD.
    pub order: Option<usize>,
    pub load_percent: f64,
    pub mains_percent: f64,
    pub limit_percent: f64,
    pub passed: bool,
}

#[derive(Serialize)]
pub struct Assessment {
    pub passed: bool,
    pub binding: bool,
    pub edition: i32,
    pub short_circuit_ratio: Option<f64>,
    pub declared_short_circuit_ratio: Option<f64>,
    pub grid_short_circuit_ratio: Option<f64>,
    pub line_voltage: f64,
    pub demand_current: f64,
    pub windows: usize,
    pub periods_per_window: f64,
    pub tdd: Reading,
    pub orders: Vec<Reading>,
    pub voltage: VoltageAssessment,
}

impl Assessment {
    pub fn new(meter: &Meter, basis: &Basis) -> Self {
        let fundamental = meter.rms(Signal::LoadCurrent, 1..=1).iter().sum::<f64>() / 3.0;
        let demand_current = basis
            .demand_current
            .unwrap_or(fundamental * basis.demand_over_present);
        let of_grid = basis.short_circuit_current.map(|it| it / demand_current);
        let of_grid = of_grid.filter(|it| it.is_finite());
        let ratio = basis.declared_ratio.or(of_grid);
        let limits = Limits::new(basis.line_voltage, ratio);
        let reading = |order: Option<usize>, limit_percent| {
            let orders = order.map_or(2..=HIGHEST_ORDER, |order| order..=order);
            let [load_percent, mains_percent] =
                [Signal::LoadCurrent, Signal::MainsCurrent].map(|signal| {
                    let phases = meter.rms(signal, orders.clone());
                    100.0 * phases.into_iter().fold(f64::NAN, f64::max) / demand_current
                });
            Reading {
                order,
                load_percent,
                mains_percent,
                limit_percent,
                passed: mains_percent <= limit_percent,
            }
        };
        let tdd = reading(None, limits.tdd());
        let orders: Vec<_> = (2..=HIGHEST_ORDER)
            .map(|order| reading(Some(order), limits.of_order(basis.edition, order)))
            .collect();
        let line_voltage = basis.line_voltage;
        let voltage = VoltageAssessment::new(meter, "IEEE 519".into(), &of_ieee_519(line_voltage));
        let mut assessment = Self {
            passed: false,
            binding: basis.is_binding,
            edition: basis.edition,
            short_circuit_ratio: ratio,
            declared_short_circuit_ratio: basis.declared_ratio,
            grid_short_circuit_ratio: of_grid,
            line_voltage,
            demand_current,
            windows: meter.window_count(),
            periods_per_window: meter.periods,
            tdd,
            orders,
            voltage,
        };
        assessment.passed = assessment.current_passed() && assessment.voltage.passed;
        assessment
    }

    pub fn current_passed(&self) -> bool {
        self.tdd.passed && self.orders.iter().all(|reading| reading.passed)
    }

    /// The declared short-circuit ratio and the grid's, if they are far apart or in different rows.
    pub fn contradiction(&self) -> Option<(f64, f64)> {
        let (declared, of_grid) = (
            self.declared_short_circuit_ratio?,
            self.grid_short_circuit_ratio?,
        );
        let is_near = (declared / of_grid).max(of_grid / declared) <= RATIO_TOLERANCE;
        let [own, other] = [declared, of_grid].map(|it| Limits::new(self.line_voltage, Some(it)));
        (!is_near || own != other).then_some((declared, of_grid))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Timebase;
    use std::f64::consts::TAU;

    const STRICTEST: Basis = Basis {
        is_binding: true,
        edition: 2022,
        declared_ratio: None,
        short_circuit_current: None,
        demand_current: None,
        demand_over_present: 1.0,
        line_voltage: 400.0,
    };

    #[test]
    fn limits_follow_the_row_the_band_and_the_edition() {
        let limits = |ratio, edition| {
            [2, 8, 10, 11, 17, 34, 35]
                .map(|order| Limits::new(400.0, ratio).of_order(edition, order))
        };
        assert_eq!(limits(None, 2022), [2.0, 4.0, 4.0, 2.0, 1.5, 0.6, 0.3]);
        assert_eq!(
            limits(Some(50.0), 2014),
            [2.5, 2.5, 2.5, 4.5, 4.0, 0.375, 0.7]
        );
    }

    #[test]
    fn each_class_of_voltage_ends_with_its_highest() {
        let at = |kilovolts: f64, ratio| Limits::new(1e3 * kilovolts, Some(ratio));
        let tdd = [69.0, 69.1, 161.0, 162.0].map(|it| at(it, 22.0).tdd());
        assert_eq!(tdd, [8.0, 4.0, 4.0, 1.5]);
        assert_eq!(at(110.0, 100.0).of_order(2022, 13), 2.75);
        assert_eq!(at(230.0, 2e3).of_order(2022, 19), 1.15);
    }

    #[test]
    fn a_subgroup_takes_in_the_next_bins_and_no_others() {
        let timebase = Timebase::new(0.5, 1e-5, 59.9, 0.0);
        let mut meter = Meter::new(&timebase, 2).unwrap();
        let currents = |&point: &u64| {
            let tone = |order: f64| (order * TAU * timebase.turns(point as f64)).cos();
            let load = 100.0 * tone(1.0) + 3.0 * tone(5.0);
            let near_fifth = 4.0 * tone(5.0 + 1.0 / 12.0) + 9.0 * tone(5.0 + 2.0 / 12.0);
            [[load; 3], [load + near_fifth; 3], [tone(1.0); 3]]
        };
        for block in Vec::from_iter(0..=timebase.last).chunks(256) {
            meter.add(&timebase, block[0], block, currents);
        }
        let assessment = Assessment::new(&meter, &STRICTEST);
        let fifth = &assessment.orders[3];
        assert!((assessment.demand_current - 100.0 / 2_f64.sqrt()).abs() < 1e-4);
        assert!(
            (fifth.load_percent - 3.0).abs() < 1e-4 && (fifth.mains_percent - 5.0).abs() < 1e-4
        );
        assert!((assessment.tdd.mains_percent - 5.0).abs() < 1e-4);
        assert!(!fifth.passed && !assessment.passed && assessment.orders[5].passed);
    }
}

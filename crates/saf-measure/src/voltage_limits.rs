//! The standards' limits on harmonic voltages. `docs/limits.md` says where each table came from.

use serde::Serialize;

use super::order_limits::OrderLimits;
use super::spectrum::percent;
use super::subgroups::{Meter, Signal};

/// The highest line voltage of each row, and its limits for one order and for THD.
const IEEE_519: [(f64, f64, f64); 4] = [
    (1e3, 5.0, 8.0),
    (69e3, 3.0, 5.0),
    (161e3, 1.5, 2.5),
    (f64::INFINITY, 1.0, 1.5),
];

/// A nominal voltage that comes from a rounded amplitude stays in its class.
pub(super) const NOMINAL_ROUNDING: f64 = 1.001;
pub(super) const HIGHEST_MEDIUM_VOLTAGE: f64 = 35e3 * NOMINAL_ROUNDING;

/// The worst phase, in % of its fundamental.
#[derive(Serialize)]
pub struct VoltageReading {
    /// `None` for the THD.
    pub order: Option<usize>,
    pub percent: f64,
    /// Infinite for a THD that has none.
    pub limit_percent: f64,
    pub passed: bool,
}

#[derive(Serialize)]
pub struct VoltageAssessment {
    pub standard: String,
    pub passed: bool,
    pub thd: VoltageReading,
    /// Those that have a limit.
    pub orders: Vec<VoltageReading>,
}

/// For this nominal voltage, in V rms between the lines.
pub fn of_ieee_519(line_voltage: f64) -> OrderLimits {
    let (each, total) = ieee_519(line_voltage);
    OrderLimits::new(Some(total), |_| Some(each))
}

pub fn of_en_50160() -> OrderLimits {
    OrderLimits {
        highest_in_total: 40,
        ..OrderLimits::new(Some(8.0), en_50160)
    }
}

/// Of class 1, 2 or 3.
pub fn of_iec_61000_2_4(class: usize) -> OrderLimits {
    let total = [5.0, 8.0, 10.0][class - 1];
    OrderLimits::new(Some(total), |order| Some(iec_61000_2_4(order)[class - 1]))
}

/// The planning levels for medium voltage, or for high voltage.
pub fn of_iec_61000_3_6(line_voltage: f64) -> OrderLimits {
    let level = usize::from(line_voltage > HIGHEST_MEDIUM_VOLTAGE);
    OrderLimits::new(Some([6.5, 3.0][level]), |it| Some(iec_61000_3_6(it)[level]))
}

fn ieee_519(line_voltage: f64) -> (f64, f64) {
    let row = IEEE_519[IEEE_519.partition_point(|row| NOMINAL_ROUNDING * row.0 < line_voltage)];
    (row.1, row.2)
}

fn en_50160(order: usize) -> Option<f64> {
    Some(match order {
        5 => 6.0,
        3 | 7 => 5.0,
        11 => 3.5,
        13 => 3.0,
        2 | 17 => 2.0,
        9 | 19 | 23 | 25 => 1.5,
        4 => 1.0,
        ..=24 => 0.5,
        _ => return None,
    })
}

/// For classes 1, 2 and 3.
fn iec_61000_2_4(order: usize) -> [f64; 3] {
    let h = order as f64;
    let alike = |first_two: f64, third: f64| [first_two, first_two, third];
    match order {
        2 => alike(2.0, 3.0),
        3 => [3.0, 5.0, 6.0],
        4 => alike(1.0, 1.5),
        5 => [3.0, 6.0, 8.0],
        6 | 8 => alike(0.5, 1.0),
        7 => [3.0, 5.0, 7.0],
        9 => alike(1.5, 2.5),
        11 => [3.0, 3.5, 5.0],
        13 => alike(3.0, 4.5),
        15 => [0.3, 0.4, 2.0],
        21 => [0.2, 0.3, 1.75],
        _ if order.is_multiple_of(2) => alike(0.25 * 10.0 / h + 0.25, 1.0),
        _ if order.is_multiple_of(3) => alike(0.2, 1.0),
        _ => alike(2.27 * 17.0 / h - 0.27, 4.5 * 17.0 / h - 0.5),
    }
}

/// For medium and for high voltage.
fn iec_61000_3_6(order: usize) -> [f64; 2] {
    let h = order as f64;
    match order {
        2 => [1.8, 1.4],
        3 | 7 => [4.0, 2.0],
        4 => [1.0, 0.8],
        5 => [5.0, 2.0],
        6 | 8 => [0.5, 0.4],
        9 => [1.2, 1.0],
        11 => [3.0, 1.5],
        13 => [2.5, 1.5],
        15 => [0.3, 0.3],
        _ if order.is_multiple_of(2) => [0.25 * 10.0 / h + 0.22, 0.19 * 10.0 / h + 0.16],
        _ if order.is_multiple_of(3) => [0.2, 0.2],
        _ => [1.9 * 17.0 / h - 0.2, 1.2 * 17.0 / h],
    }
}

impl VoltageAssessment {
    pub fn new(meter: &Meter, standard: String, limits: &OrderLimits) -> Self {
        let fundamental = meter.rms(Signal::Voltage, 1..=1);
        let reading = |order, orders, limit_percent| {
            let phases = meter
                .rms(Signal::Voltage, orders)
                .into_iter()
                .zip(fundamental);
            let shares = phases.filter_map(|(part, whole)| percent(part, whole));
            let percent = shares.fold(f64::NAN, f64::max);
            VoltageReading {
                order,
                percent,
                limit_percent,
                passed: percent <= limit_percent,
            }
        };
        let total = limits.total.unwrap_or(f64::INFINITY);
        let thd = reading(None, 2..=limits.highest_in_total, total);
        let orders = limits.of_orders();
        let orders = Vec::from_iter(orders.map(|(it, limit)| reading(Some(it), it..=it, limit)));
        Self {
            standard,
            passed: thd.passed && orders.iter().all(|reading| reading.passed),
            thd,
            orders,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_follow_the_voltage_the_order_and_the_class() {
        let rows = [400.0, 1e3, 1.1e3, 69e3, 110e3, 220e3].map(|volts| ieee_519(volts).1);
        assert_eq!(rows, [8.0, 8.0, 5.0, 5.0, 2.5, 1.5]);
        let public = [5, 15, 24, 25, 26].map(en_50160);
        assert_eq!(public, [Some(6.0), Some(0.5), Some(0.5), Some(1.5), None]);
        // The formulas begin where the listed orders end.
        for (order, expected) in [(17, [2.0, 2.0, 4.0]), (10, [0.5, 0.5, 1.0])] {
            let mut pairs = iec_61000_2_4(order).into_iter().zip(expected);
            assert!(pairs.all(|(found, expected)| (found - expected).abs() < 1e-12));
        }
    }
}

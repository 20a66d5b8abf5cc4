//! The standards' limits on harmonic voltages. `docs/sites.md` says where each table came from.

use serde::Serialize;

use super::spectrum::{HIGHEST_ORDER, percent};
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

#[derive(Clone, Copy)]
pub enum Standard {
    /// For this nominal voltage, in V rms.
    Ieee519 {
        line_voltage: f64,
    },
    En50160,
    /// Of class 1, 2 or 3.
    Iec61000_2_4 {
        class: usize,
    },
}

/// The worst phase, in % of its fundamental.
#[derive(Serialize)]
pub struct VoltageReading {
    /// `None` for the THD.
    pub order: Option<usize>,
    pub percent: f64,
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

impl Standard {
    /// In scenarios.
    pub fn key(self) -> &'static str {
        match self {
            Self::Ieee519 { .. } => "ieee519",
            Self::En50160 => "en50160",
            Self::Iec61000_2_4 { .. } => "iec61000_2_4",
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Ieee519 { .. } => "IEEE 519".into(),
            Self::En50160 => "EN 50160".into(),
            Self::Iec61000_2_4 { class } => format!("IEC 61000-2-4 class {class}"),
        }
    }

    /// The limit, and the highest order that counts.
    pub fn thd_limit(self) -> (f64, usize) {
        match self {
            Self::Ieee519 { line_voltage } => (ieee_519(line_voltage).1, HIGHEST_ORDER),
            Self::En50160 => (8.0, 40),
            Self::Iec61000_2_4 { class } => ([5.0, 8.0, 10.0][class - 1], HIGHEST_ORDER),
        }
    }

    pub fn limit(self, order: usize) -> Option<f64> {
        match self {
            Self::Ieee519 { line_voltage } => Some(ieee_519(line_voltage).0),
            Self::En50160 => en_50160(order),
            Self::Iec61000_2_4 { class } => Some(iec_61000_2_4(order)[class - 1]),
        }
    }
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

impl VoltageAssessment {
    pub fn new(meter: &Meter, standard: Standard) -> Self {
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
        let (thd_limit, highest) = standard.thd_limit();
        let thd = reading(None, 2..=highest, thd_limit);
        let orders: Vec<_> = (2..=HIGHEST_ORDER)
            .filter_map(|order| Some(reading(Some(order), order..=order, standard.limit(order)?)))
            .collect();
        Self {
            standard: standard.name(),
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

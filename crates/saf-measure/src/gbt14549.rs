//! The limits of GB/T 14549-93. `docs/limits.md` says where they came from.

use super::order_limits::OrderLimits;

/// A class of voltage.
struct Class {
    /// V rms, between the lines.
    voltage: f64,
    /// The short-circuit power that the currents hold for, in VA.
    base_power: f64,
    /// In %. An odd order may have 0.8 of it, and an even one 0.4.
    voltage_thd: f64,
    /// In A rms, for the orders 2 to 25 and all users together.
    currents: [f64; 24],
}

#[rustfmt::skip]
const AT_110_KV: [f64; 24] = [
    12.0, 9.6, 6.0, 9.6, 4.0, 6.8, 3.0, 3.2, 2.4, 4.3, 2.0, 3.7,
    1.7, 1.9, 1.5, 2.8, 1.3, 2.5, 1.2, 1.4, 1.1, 2.1, 1.0, 1.9,
];

#[rustfmt::skip]
const CLASSES: [Class; 7] = [
    Class { voltage: 380.0, base_power: 10e6, voltage_thd: 5.0, currents: [
        78.0, 62.0, 39.0, 62.0, 26.0, 44.0, 19.0, 21.0, 16.0, 28.0, 13.0, 24.0,
        11.0, 12.0, 9.7, 18.0, 8.6, 16.0, 7.8, 8.9, 7.1, 14.0, 6.5, 12.0,
    ] },
    Class { voltage: 6e3, base_power: 100e6, voltage_thd: 4.0, currents: [
        43.0, 34.0, 21.0, 34.0, 14.0, 24.0, 11.0, 11.0, 8.5, 16.0, 7.1, 13.0,
        6.1, 6.8, 5.3, 10.0, 4.7, 9.0, 4.3, 4.9, 3.9, 7.4, 3.6, 6.8,
    ] },
    Class { voltage: 10e3, base_power: 100e6, voltage_thd: 4.0, currents: [
        26.0, 20.0, 13.0, 20.0, 8.5, 15.0, 6.4, 6.8, 5.1, 9.3, 4.3, 7.9,
        3.7, 4.1, 3.2, 6.0, 2.8, 5.4, 2.6, 2.9, 2.3, 4.5, 2.1, 4.1,
    ] },
    Class { voltage: 35e3, base_power: 250e6, voltage_thd: 3.0, currents: [
        15.0, 12.0, 7.7, 12.0, 5.1, 8.8, 3.8, 4.1, 3.1, 5.6, 2.6, 4.7,
        2.2, 2.5, 1.9, 3.6, 1.7, 3.2, 1.5, 1.8, 1.4, 2.7, 1.3, 2.5,
    ] },
    Class { voltage: 66e3, base_power: 500e6, voltage_thd: 3.0, currents: [
        16.0, 13.0, 8.1, 13.0, 5.4, 9.3, 4.1, 4.3, 3.3, 5.9, 2.7, 5.0,
        2.3, 2.6, 2.0, 3.8, 1.8, 3.4, 1.6, 1.9, 1.5, 2.8, 1.4, 2.6,
    ] },
    Class { voltage: 110e3, base_power: 750e6, voltage_thd: 2.0, currents: AT_110_KV },
    Class { voltage: 220e3, base_power: 2000e6, voltage_thd: 2.0, currents: AT_110_KV },
];

/// A voltage within this factor of a class belongs to it, as 400 V does to 380 V.
const SAME_CLASS: f64 = 1.15;

/// What a site knows of its supply.
#[derive(Clone, Copy, PartialEq)]
pub struct Allotment {
    /// The least, in VA. `None` takes the grid's, and on stiff mains that of the table.
    pub short_circuit_power: Option<f64>,
    /// The user's agreed power and the supply's capacity, in VA. `None` gives the user all.
    pub powers: Option<[f64; 2]>,
}

fn distance(class: &Class, line_voltage: f64) -> f64 {
    (class.voltage / line_voltage).ln().abs()
}

fn nearest(line_voltage: f64) -> &'static Class {
    let nearer =
        |a: &&Class, b: &&Class| distance(a, line_voltage).total_cmp(&distance(b, line_voltage));
    CLASSES.iter().min_by(nearer).unwrap_or(&CLASSES[0])
}

/// Whether the standard lists this voltage.
pub fn has_class(line_voltage: f64) -> bool {
    distance(nearest(line_voltage), line_voltage) <= SAME_CLASS.ln()
}

pub fn voltages(line_voltage: f64) -> OrderLimits {
    let thd = nearest(line_voltage).voltage_thd;
    OrderLimits::new(Some(thd), |order| {
        Some(thd * (4 + 4 * (order % 2)) as f64 / 10.0)
    })
}

impl Allotment {
    /// `of_grid` is the grid's short-circuit power.
    pub fn currents(&self, line_voltage: f64, of_grid: Option<f64>) -> OrderLimits {
        let class = nearest(line_voltage);
        let power = self.short_circuit_power.or(of_grid);
        let mut factor = power.map_or(1.0, |it| it / class.base_power);
        if !has_class(line_voltage) {
            // The same share of the short-circuit current gives the same distortion.
            factor *= class.voltage / line_voltage;
        }
        let share = self.powers.map_or(1.0, |[own, all]| own / all);
        OrderLimits::new(None, |order| {
            // The users' currents add up to this power.
            let exponent: f64 = match order {
                3 => 1.1,
                5 => 1.2,
                7 => 1.4,
                11 => 1.8,
                13 => 1.9,
                _ => 2.0,
            };
            Some(class.currents.get(order - 2)? * factor * share.powf(exponent.recip()))
        })
    }
}

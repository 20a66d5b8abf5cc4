//! A user's own limits, as `[limits]` in a scenario gives them.

use std::ops::RangeInclusive;

use saf_measure::standard::OwnLimits;
use saf_measure::{HIGHEST_ORDER, OrderLimits};
use toml::{Table, Value};

use super::error::Result;
use super::section::Section;

pub const KEY: &str = "limits";
/// The tables of limits, each with its unit.
pub(super) const COLUMNS: [(&str, &str); 3] = [
    ("current", "A"),
    ("current_percent", "%"),
    ("voltage_percent", "%"),
];
pub(super) const RANGE: RangeInclusive<f64> = 1e-6..=1e6;
pub(super) const ORDERS: &str = "give an order from 2 to 50, a range such as 11-16, or total";

/// No limit on anything.
pub fn none() -> OwnLimits {
    OwnLimits {
        name: "Own limits".into(),
        current: OrderLimits::NONE,
        current_percent: OrderLimits::NONE,
        voltage_percent: OrderLimits::NONE,
    }
}

pub(super) fn columns(limits: &mut OwnLimits) -> [&mut OrderLimits; 3] {
    [
        &mut limits.current,
        &mut limits.current_percent,
        &mut limits.voltage_percent,
    ]
}

/// Sets the limit of the `orders`, and returns false if the word names none. A second limit on an order holds too.
pub(super) fn set(limits: &mut OrderLimits, orders: &str, limit: f64) -> bool {
    let orders = orders.trim().to_lowercase();
    let (first, last) = orders.split_once(['-', '–']).unwrap_or((&orders, &orders));
    let order = |word: &str| {
        word.trim()
            .parse::<f64>()
            .ok()
            .filter(|it| it.fract() == 0.0)
    };
    let own = match order(first).zip(order(last)) {
        Some((first, last)) if 2.0 <= first && first <= last && last <= HIGHEST_ORDER as f64 => {
            OrderLimits::new(None, |it| {
                (first..=last).contains(&(it as f64)).then_some(limit)
            })
        }
        _ if ["total", "thd", "tdd"].contains(&&*orders) => OrderLimits::new(Some(limit), |_| None),
        _ => return false,
    };
    *limits = limits.and(&own);
    true
}

pub(super) fn read(section: &Section) -> Result<OwnLimits> {
    section.allow_only(&[&COLUMNS.map(|it| it.0)[..], &["name", "demand_current"]].concat())?;
    let mut limits = none();
    for (own, (key, unit)) in columns(&mut limits).into_iter().zip(COLUMNS) {
        let column = section.section(key)?;
        for orders in column.table.keys() {
            let limit = column.number(orders, unit, RANGE)?.unwrap_or_default();
            if !set(own, orders, limit) {
                return Err(column.fault(orders, format!("{orders:?} names no order; {ORDERS}")));
            }
        }
    }
    if limits == none() {
        let cause = "[limits] has none; give such as current_percent = { 5 = 4, total = 5 }";
        return Err(section.fault("", cause));
    }
    limits.name = section
        .label("name")?
        .filter(|it| !it.is_empty())
        .unwrap_or(limits.name);
    Ok(limits)
}

/// As [`read`] takes it.
pub fn table(limits: &OwnLimits) -> Table {
    let mut table = Table::from_iter([("name".into(), limits.name.clone().into())]);
    for (own, (key, _)) in columns(&mut limits.clone()).into_iter().zip(COLUMNS) {
        let orders = own
            .of_orders()
            .map(|(order, it)| (order.to_string(), it.into()));
        let column =
            Table::from_iter(orders.chain(own.total.map(|it| ("total".into(), it.into()))));
        table.extend((!column.is_empty()).then_some((key.into(), Value::Table(column))));
    }
    table
}

//! Limits on each order of a voltage or a current, and on their total.

use super::spectrum::HIGHEST_ORDER;

/// A voltage's are in % of its fundamental, and a current's in A rms.
#[derive(Clone, PartialEq)]
pub struct OrderLimits {
    /// On the rms of the orders from 2 to `highest_in_total`.
    pub total: Option<f64>,
    pub highest_in_total: usize,
    /// By order, from 0.
    pub orders: [Option<f64>; HIGHEST_ORDER + 1],
}

impl OrderLimits {
    pub const NONE: Self = Self {
        total: None,
        highest_in_total: HIGHEST_ORDER,
        orders: [None; HIGHEST_ORDER + 1],
    };

    pub fn new(total: Option<f64>, of_order: impl Fn(usize) -> Option<f64>) -> Self {
        Self {
            total,
            orders: std::array::from_fn(|it| (it >= 2).then(|| of_order(it)).flatten()),
            ..Self::NONE
        }
    }

    /// Those that have a limit.
    pub fn of_orders(&self) -> impl Iterator<Item = (usize, f64)> {
        let orders = self.orders.iter().enumerate();
        orders.filter_map(|(order, limit)| Some((order, (*limit)?)))
    }

    pub fn times(&self, factor: f64) -> Self {
        let scaled = |limit: Option<f64>| limit.map(|it| it * factor);
        Self {
            total: scaled(self.total),
            orders: self.orders.map(scaled),
            ..*self
        }
    }

    /// Both hold.
    pub fn and(&self, other: &Self) -> Self {
        let lesser = |a: Option<f64>, b| a.into_iter().chain(b).reduce(f64::min);
        Self::new(lesser(self.total, other.total), |order| {
            lesser(self.orders[order], other.orders[order])
        })
    }
}

//! A log's rows: those that count, and those that do not.

use std::ops::RangeInclusive;

#[derive(Clone, Debug)]
pub struct Interval {
    pub stamp: String,
    /// In seconds.
    pub time: f64,
    pub current: Levels,
    pub voltage: Option<Levels>,
}

/// Rms values by phase, in A or V.
#[derive(Clone, Debug)]
pub struct Levels {
    /// By order from 0.
    pub orders: Vec<[f32; 3]>,
    /// What the THD shows, and no order lists.
    pub unlisted: [f32; 3],
}

#[derive(Clone, Debug)]
pub struct LeftOut {
    pub stamp: String,
    /// In a survey, the seconds after its first interval.
    pub time: f64,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Outage,
    Flagged,
    NoValues,
}

impl Levels {
    pub fn has_orders(&self) -> bool {
        self.orders.len() > 2
    }

    pub fn has_harmonics(&self) -> bool {
        self.has_orders() || self.unlisted != [0.0; 3]
    }

    /// The rms of these orders, and of what is unlisted.
    pub fn harmonics(&self, orders: RangeInclusive<usize>) -> [f32; 3] {
        let listed = self
            .orders
            .iter()
            .take(orders.end().saturating_add(1))
            .skip(*orders.start());
        [0, 1, 2].map(|phase| {
            listed
                .clone()
                .chain([&self.unlisted])
                .map(|it| it[phase].powi(2))
                .sum::<f32>()
                .sqrt()
        })
    }

    pub fn total(&self) -> [f32; 3] {
        self.harmonics(2..=usize::MAX)
    }

    /// In % of the fundamental.
    pub fn percent(&self, sizes: [f32; 3]) -> [f32; 3] {
        [0, 1, 2].map(|phase| 100.0 * sizes[phase] / self.orders[1][phase])
    }
}

impl Cause {
    pub const ALL: [Self; 3] = [Self::Outage, Self::Flagged, Self::NoValues];

    /// What such rows do.
    pub fn words(self) -> &'static str {
        match self {
            Self::Outage => "fall in an outage",
            Self::Flagged => "were flagged by the instrument",
            Self::NoValues => "lack the current or its harmonics",
        }
    }
}

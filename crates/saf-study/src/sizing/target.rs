//! The limits that a case is held against, at its point of common coupling.

use std::ops::RangeInclusive;

use saf_measure::spectrum::{NOTHING, Spectrum};
use saf_measure::standard::{Standard, Statistic, Supply};
use saf_measure::{HIGHEST_ORDER, OrderLimits};
use saf_signal::space_vector::{Phases, peak};

use super::site::Site;
use super::steady_state::Point;

/// All of these are to hold, in the worst phase.
#[derive(Clone, Default)]
pub struct Target {
    pub thd_percent: Option<f64>,
    pub tdd_percent: Option<f64>,
    pub voltage_thd_percent: Option<f64>,
    pub standards: Vec<Standard>,
    /// A rms, at the coupling point's voltage. `None` until the study has found it.
    pub demand_current: Option<f64>,
    /// That of a log which the case stands for. Then only the standards' rules for it hold.
    pub statistic: Option<Statistic>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Figure {
    Thd,
    Tdd,
    Current { order: usize },
    VoltageThd { highest: usize },
    Voltage { order: usize },
}

/// One figure against its limit, both in %. A current's order refers to the demand current.
#[derive(Clone)]
pub struct Reading {
    pub standard: Option<Standard>,
    pub figure: Figure,
    pub percent: f64,
    pub limit_percent: f64,
}

impl Figure {
    pub fn is_of_voltage(self) -> bool {
        matches!(self, Self::VoltageThd { .. } | Self::Voltage { .. })
    }

    pub fn orders(self) -> RangeInclusive<usize> {
        match self {
            Self::Thd | Self::Tdd => 2..=HIGHEST_ORDER,
            Self::VoltageThd { highest } => 2..=highest,
            Self::Current { order } | Self::Voltage { order } => order..=order,
        }
    }

    pub fn signal(self, point: &Point) -> &Spectrum {
        [&point.current, &point.voltage][usize::from(self.is_of_voltage())]
    }

    /// The amplitude that is 100 % in each phase. `demand` is in A rms.
    pub fn whole(self, point: &Point, demand: f64) -> Phases {
        match self {
            Self::Tdd | Self::Current { .. } => [2_f64.sqrt() * demand; 3],
            _ => self.signal(point).amplitudes(1).map(|it| it.max(NOTHING)),
        }
    }

    pub fn percent(self, point: &Point, demand: f64) -> f64 {
        let (signal, whole) = (self.signal(point), self.whole(point, demand));
        let square = |k: usize| {
            self.orders()
                .filter_map(|it| signal.orders.get(it))
                .map(|it| it[k].norm_sqr())
                .sum::<f64>()
        };
        100.0 * peak([0, 1, 2].map(|k| square(k).sqrt() / whole[k]))
    }
}

impl Reading {
    /// Above 1 the limit is broken.
    pub fn used(&self) -> f64 {
        self.percent / self.limit_percent
    }

    pub fn tightest(readings: impl IntoIterator<Item = Self>) -> Option<Self> {
        readings
            .into_iter()
            .max_by(|a, b| a.used().total_cmp(&b.used()))
    }
}

impl Target {
    pub fn is_empty(&self) -> bool {
        self.thd_percent
            .or(self.tdd_percent)
            .or(self.voltage_thd_percent)
            .is_none()
            && self.standards.is_empty()
    }

    /// For a current that is this statistic of a log. `None` if no standard judges that.
    pub fn for_statistic(&self, statistic: Statistic) -> Option<Self> {
        let judges = |it: &&Standard| it.limits_currents() && it.factor(statistic, false).is_some();
        let standards = Vec::from_iter(self.standards.iter().filter(judges).cloned());
        (!standards.is_empty()).then_some(Self {
            standards,
            demand_current: self.demand_current,
            statistic: Some(statistic),
            ..Self::default()
        })
    }

    /// In A rms, where the limits are judged.
    pub fn demand(&self, site: &Site) -> f64 {
        self.demand_current.unwrap_or(f64::NAN) / site.judged_over_pcc()
    }

    pub fn readings(&self, site: &Site, point: &Point) -> Vec<Reading> {
        let supply = Supply {
            line_voltage: site.pcc_voltage(),
            short_circuit_current: site.short_circuit_current(),
            demand_current: self.demand(site),
        };
        let mut readings = Vec::new();
        let mut add = |standard: Option<&Standard>, figure: Figure, limit: Option<f64>| {
            let factor = standard
                .zip(self.statistic)
                .map_or(Some(1.0), |(standard, it)| {
                    standard.factor(it, figure.is_of_voltage())
                });
            readings.extend(limit.zip(factor).map(|(limit, factor)| Reading {
                standard: standard.cloned(),
                figure,
                percent: figure.percent(point, supply.demand_current),
                limit_percent: factor * limit,
            }));
        };
        add(None, Figure::Thd, self.thd_percent);
        add(None, Figure::Tdd, self.tdd_percent);
        add(
            None,
            Figure::VoltageThd {
                highest: HIGHEST_ORDER,
            },
            self.voltage_thd_percent,
        );
        for standard in &self.standards {
            let currents = standard
                .currents(&supply)
                .times(100.0 / supply.demand_current);
            let voltages @ OrderLimits {
                highest_in_total: highest,
                ..
            } = &standard.voltages(supply.line_voltage);
            add(Some(standard), Figure::Tdd, currents.total);
            add(
                Some(standard),
                Figure::VoltageThd { highest: *highest },
                voltages.total,
            );
            for order in 2..=HIGHEST_ORDER {
                add(
                    Some(standard),
                    Figure::Current { order },
                    currents.orders[order],
                );
                add(
                    Some(standard),
                    Figure::Voltage { order },
                    voltages.orders[order],
                );
            }
        }
        readings
    }
}

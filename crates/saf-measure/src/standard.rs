//! The standards that a coupling point can be held against, and a user's own limits.

use std::sync::Arc;

use serde::Serialize;

use super::gbt14549::{self, Allotment};
use super::ieee519::{self, HIGHEST_CONFIRMED_VOLTAGE};
use super::order_limits::OrderLimits;
use super::spectrum::HIGHEST_ORDER;
use super::subgroups::{Meter, Signal};
use super::voltage_limits::{self, HIGHEST_MEDIUM_VOLTAGE};

/// In V rms between the lines.
pub const HIGHEST_LOW_VOLTAGE: f64 = 1000.0;

#[derive(Clone, PartialEq)]
pub enum Standard {
    /// With no short-circuit ratio, the grid's counts.
    Ieee519 {
        edition: i32,
        declared_ratio: Option<f64>,
    },
    En50160,
    /// Of class 1, 2 or 3.
    Iec61000_2_4 {
        class: usize,
    },
    Iec61000_3_6,
    GbT14549(Allotment),
    Own(Arc<OwnLimits>),
}

#[derive(Clone, PartialEq)]
pub struct OwnLimits {
    pub name: String,
    pub current: OrderLimits,
    /// In % of the demand current.
    pub current_percent: OrderLimits,
    pub voltage_percent: OrderLimits,
}

/// What limits on a current depend on. Currents are in A rms.
#[derive(Clone, Copy)]
pub struct Supply {
    /// Nominal, in V rms.
    pub line_voltage: f64,
    /// `None` on stiff mains.
    pub short_circuit_current: Option<f64>,
    pub demand_current: f64,
}

/// What is taken of a log's values, in its highest week or day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Statistic {
    /// Of the 10-minute values.
    WeeklyP95,
    WeeklyP99,
    WeeklyMax,
    /// Of the 3 s values.
    DailyP99,
}

impl Statistic {
    pub const ALL: [Self; 4] = [
        Self::WeeklyP95,
        Self::WeeklyP99,
        Self::WeeklyMax,
        Self::DailyP99,
    ];

    pub fn percent(self) -> f64 {
        match self {
            Self::WeeklyP95 => 95.0,
            Self::WeeklyP99 | Self::DailyP99 => 99.0,
            Self::WeeklyMax => 100.0,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::WeeklyP95 => "weekly 95th percentile",
            Self::WeeklyP99 => "weekly 99th percentile",
            Self::WeeklyMax => "highest 10-minute value",
            Self::DailyP99 => "daily 99th percentile of 3 s",
        }
    }
}

impl Standard {
    pub const IEEE_519: Self = Self::Ieee519 {
        edition: ieee519::LATEST_EDITION,
        declared_ratio: None,
    };

    /// Its table in a scenario.
    pub fn key(&self) -> &'static str {
        match self {
            Self::Ieee519 { .. } => "ieee519",
            Self::En50160 => "en50160",
            Self::Iec61000_2_4 { .. } => "iec61000_2_4",
            Self::Iec61000_3_6 => "iec61000_3_6",
            Self::GbT14549(_) => "gbt14549",
            Self::Own(_) => "limits",
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Ieee519 { .. } => "IEEE 519".into(),
            Self::En50160 => "EN 50160".into(),
            Self::Iec61000_2_4 { class } => format!("IEC 61000-2-4 class {class}"),
            Self::Iec61000_3_6 => "IEC 61000-3-6".into(),
            Self::GbT14549(_) => "GB/T 14549".into(),
            Self::Own(own) => own.name.clone(),
        }
    }

    pub fn voltages(&self, line_voltage: f64) -> OrderLimits {
        match self {
            Self::Ieee519 { .. } => voltage_limits::of_ieee_519(line_voltage),
            Self::En50160 => voltage_limits::of_en_50160(),
            Self::Iec61000_2_4 { class } => voltage_limits::of_iec_61000_2_4(*class),
            Self::Iec61000_3_6 => voltage_limits::of_iec_61000_3_6(line_voltage),
            Self::GbT14549(_) => gbt14549::voltages(line_voltage),
            Self::Own(own) => own.voltage_percent.clone(),
        }
    }

    pub fn currents(&self, supply: &Supply) -> OrderLimits {
        let (voltage, one_percent) = (supply.line_voltage, supply.demand_current / 100.0);
        match self {
            Self::Ieee519 {
                edition,
                declared_ratio,
            } => {
                let of_grid = supply
                    .short_circuit_current
                    .map(|it| it / supply.demand_current);
                let row = ieee519::Limits::new(voltage, declared_ratio.or(of_grid));
                OrderLimits::new(Some(row.tdd()), |it| Some(row.of_order(*edition, it)))
                    .times(one_percent)
            }
            Self::GbT14549(allotment) => {
                let of_grid = supply
                    .short_circuit_current
                    .map(|it| 3_f64.sqrt() * voltage * it);
                allotment.currents(voltage, of_grid)
            }
            Self::Own(own) => own.current.and(&own.current_percent.times(one_percent)),
            Self::En50160 | Self::Iec61000_2_4 { .. } | Self::Iec61000_3_6 => OrderLimits::NONE,
        }
    }

    /// How many times its limit a statistic of the voltage or the current may be. `None` if that is not judged.
    pub fn factor(&self, statistic: Statistic, is_voltage: bool) -> Option<f64> {
        match (self, statistic, is_voltage) {
            // Its compatibility levels make no allowance for a share of the time.
            (Self::Iec61000_2_4 { .. }, _, _) => (statistic == Statistic::WeeklyMax).then_some(1.0),
            (_, Statistic::WeeklyP95, _) => Some(1.0),
            (Self::Ieee519 { .. }, Statistic::WeeklyP99, false)
            | (Self::Ieee519 { .. }, Statistic::DailyP99, true) => Some(1.5),
            (Self::Ieee519 { .. }, Statistic::DailyP99, false) => Some(2.0),
            _ => None,
        }
    }

    pub fn limits_currents(&self) -> bool {
        matches!(
            self,
            Self::Ieee519 { .. } | Self::GbT14549(_) | Self::Own(_)
        )
    }

    /// What a reader must know before relying on these limits.
    pub fn caveat(&self, line_voltage: f64) -> Option<String> {
        let one_source = "rest on one source";
        let when = |is_due: bool, words| if is_due { words } else { "" };
        let (doubt, further) = match self {
            Self::Ieee519 { .. } if line_voltage > HIGHEST_CONFIRMED_VOLTAGE => ("above 69 kV rest on one source", String::new()),
            Self::Iec61000_2_4 { class: 1 | 3 } => ("are unconfirmed by any source", String::new()),
            Self::Iec61000_3_6 if line_voltage <= HIGHEST_MEDIUM_VOLTAGE => {
                let is_low = line_voltage <= HIGHEST_LOW_VOLTAGE;
                ("rest in part on one source", when(is_low, ". It has none for low voltage, so those for medium voltage are used").into())
            }
            Self::GbT14549(allotment) => (one_source, [
                when(!gbt14549::has_class(line_voltage), ". It does not list this voltage, so the nearest class is used"),
                when(allotment.powers.is_none(), ". The currents are those for all users of the coupling point together; `agreed_power` and `supply_capacity` in [gbt14549] give one user's share"),
            ].concat()),
            _ => return None,
        };
        Some(format!(
            "the limits of {} {doubt}; compare them with the standard before you rely on this verdict{further}",
            self.name()
        ))
    }
}

/// The worst phase, in A rms.
#[derive(Serialize)]
pub struct CurrentReading {
    /// `None` for the total.
    pub order: Option<usize>,
    pub current_rms: f64,
    pub limit_rms: f64,
}

/// Of a standard other than IEEE 519.
#[derive(Serialize)]
pub struct CurrentAssessment {
    pub standard: String,
    pub passed: bool,
    pub readings: Vec<CurrentReading>,
}

impl CurrentAssessment {
    /// `None` if the standard has no limit on the current.
    pub fn new(meter: &Meter, standard: &Standard, supply: &Supply) -> Option<Self> {
        let limits = standard.currents(supply);
        let reading = |(order, limit_rms): (Option<usize>, f64)| {
            let orders = order.map_or(2..=HIGHEST_ORDER, |it| it..=it);
            let phases = meter.rms(Signal::MainsCurrent, orders);
            CurrentReading {
                order,
                current_rms: phases.into_iter().fold(f64::NAN, f64::max),
                limit_rms,
            }
        };
        let orders = limits
            .of_orders()
            .map(|(order, limit)| (Some(order), limit));
        let readings = Vec::from_iter(
            limits
                .total
                .map(|it| (None, it))
                .into_iter()
                .chain(orders)
                .map(reading),
        );
        (!readings.is_empty()).then(|| Self {
            standard: standard.name(),
            passed: readings.iter().all(|it| it.current_rms <= it.limit_rms),
            readings,
        })
    }
}

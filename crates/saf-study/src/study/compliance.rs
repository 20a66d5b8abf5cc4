//! Whether a site met the standards while it was logged.

use saf_measure::ieee519::Limits;
use saf_measure::standard::{Standard, Statistic, Supply};
use saf_measure::{HIGHEST_ORDER, OrderLimits};
use saf_records::{Percentiles, Survey};
use serde::Serialize;

/// In V rms between the lines, where neither the log nor the user gives one.
const LOW_VOLTAGE: f64 = 400.0;
/// Logs are held in single precision, so a value that is written as its limit may be a little above it.
const ROUNDING: f64 = 1.0 + 1e-6;

/// What the user says of the coupling point. What is `None` comes from the log, or stays open.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct CouplingPoint {
    pub short_circuit_ratio: Option<f64>,
    /// In VA.
    pub short_circuit_power: Option<f64>,
    /// A rms.
    pub demand_current: Option<f64>,
    /// Nominal, in V rms.
    pub line_voltage: Option<f64>,
}

/// A log against one standard.
pub struct Compliance {
    pub standard: Standard,
    pub supply: Supply,
    pub is_voltage_assumed: bool,
    /// Those that the log has values for.
    pub rules: Vec<Rule>,
    /// Each says what was not judged, and why.
    pub gaps: Vec<String>,
    /// Where the ratio is unknown and the strictest limits are broken: the least at which the currents pass, if any.
    pub least_ratio: Option<f64>,
}

/// One statistic of the voltage or the current, against a multiple of the limits.
pub struct Rule {
    pub is_voltage: bool,
    pub statistic: Statistic,
    pub factor: f64,
    /// Why its result is only provisional, if it is.
    pub shortcoming: Option<String>,
    /// The total first, if it has a limit.
    pub readings: Vec<Reading>,
}

/// In % of the demand current, or of the voltage's fundamental. The limit includes its rule's factor.
#[derive(Clone, Copy, Serialize)]
pub struct Reading {
    /// `None` for the total.
    pub order: Option<usize>,
    pub percent: f64,
    pub limit_percent: f64,
    pub passed: bool,
}

impl Rule {
    pub fn passed(&self) -> bool {
        self.readings.iter().all(|it| it.passed)
    }

    pub fn signal(&self) -> &'static str {
        signal(self.is_voltage)
    }
}

impl Compliance {
    /// `has_amperes` is false for a log in percent alone, whose current cannot be judged.
    pub fn of(
        survey: &Survey,
        has_amperes: bool,
        standard: &Standard,
        point: &CouplingPoint,
    ) -> Self {
        let known_voltage = point.line_voltage.or(survey.line_voltage());
        let line_voltage = known_voltage.unwrap_or(LOW_VOLTAGE);
        let demand_current = point.demand_current.unwrap_or(survey.demand_current);
        let of_power = point
            .short_circuit_power
            .map(|it| it / (3_f64.sqrt() * line_voltage));
        let short_circuit_current = point
            .short_circuit_ratio
            .map(|it| it * demand_current)
            .or(of_power);
        let mut own = Self {
            standard: standard.clone(),
            supply: Supply {
                line_voltage,
                short_circuit_current,
                demand_current,
            },
            is_voltage_assumed: known_voltage.is_none(),
            rules: Vec::new(),
            gaps: Vec::new(),
            least_ratio: None,
        };
        match (standard.limits_currents(), has_amperes) {
            (false, _) => {}
            (true, false) => own.gaps.push("the current: the log has no amperes".into()),
            (true, true) => own.add_currents(survey),
        }
        let limits = standard.voltages(line_voltage);
        let total = survey.voltage_thd(limits.highest_in_total);
        let all = Vec::from_iter(total.iter().chain(survey.voltage.iter().skip(1)));
        own.add(survey, true, &all, (&limits, 1.0));
        own
    }

    fn add_currents(&mut self, survey: &Survey) {
        let (all, to_percent) = (
            Vec::from_iter(&survey.current),
            100.0 / self.supply.demand_current,
        );
        let limits = self.standard.currents(&self.supply);
        self.add(survey, false, &all, (&limits, to_percent));
        if self.standard.key() == Standard::IEEE_519.key()
            && self.ratio().is_none()
            && !self.rules.iter().all(Rule::passed)
        {
            let passes = |ratio: &f64| {
                let short_circuit_current = Some(ratio * ROUNDING * self.supply.demand_current);
                let limits = self.standard.currents(&Supply {
                    short_circuit_current,
                    ..self.supply
                });
                let mut readings = self.rules.iter().flat_map(|it| {
                    readings(&all, it.statistic, (&limits.times(it.factor), to_percent))
                });
                readings.all(|it| it.passed)
            };
            self.least_ratio = Limits::ratios(self.supply.line_voltage).find(passes);
        }
    }

    /// The percentiles and the limits, times the number that goes with those, are in %.
    fn add(
        &mut self,
        survey: &Survey,
        is_voltage: bool,
        all: &[&Percentiles],
        (limits, to_percent): (&OrderLimits, f64),
    ) {
        let name = signal(is_voltage);
        if all.is_empty() {
            return self
                .gaps
                .push(format!("the {name}: the log has none of its harmonics"));
        }
        for statistic in Statistic::ALL {
            let Some(factor) = self.standard.factor(statistic, is_voltage) else {
                continue;
            };
            let shortcoming = survey.shortcoming(statistic, is_voltage);
            match (
                readings(all, statistic, (&limits.times(factor), to_percent)),
                shortcoming,
            ) {
                (none, Some(cause)) if none.is_empty() => self
                    .gaps
                    .push(format!("the {name}'s {}: {cause}", statistic.name())),
                (none, None) if none.is_empty() => {}
                (readings, shortcoming) => {
                    let lacks_orders = all.len() == 1 && limits.of_orders().next().is_some();
                    let shortcoming =
                        shortcoming.or(lacks_orders.then(|| "the log has only the total".into()));
                    self.rules.push(Rule {
                        is_voltage,
                        statistic,
                        factor,
                        shortcoming,
                        readings,
                    });
                }
            }
        }
        let is_logged = |order: usize| {
            all.iter()
                .any(|it| it.order == Some(order) && it.highest > 0.0)
        };
        let lacking = Vec::from_iter(
            limits
                .of_orders()
                .map(|it| it.0)
                .filter(|it| !is_logged(*it)),
        );
        if !lacking.is_empty() {
            let has_even = (2..=HIGHEST_ORDER).step_by(2).any(is_logged);
            self.gaps.push(format!(
                "the {name}'s {}: the log has no values for them",
                listed(&lacking, has_even)
            ));
        }
    }

    /// Of the short-circuit current to the demand current.
    pub fn ratio(&self) -> Option<f64> {
        Some(self.supply.short_circuit_current? / self.supply.demand_current)
    }

    /// `None` if nothing was judged, or if it depends on the unknown ratio.
    pub fn passed(&self) -> Option<bool> {
        let is_broken = |it: &Rule| !it.passed() && (it.is_voltage || self.least_ratio.is_none());
        match self.rules.iter().any(is_broken) {
            true => Some(false),
            false => (!self.rules.is_empty() && self.least_ratio.is_none()).then_some(true),
        }
    }

    /// Whether a longer or finer log could turn the result: a failure stands if one broken rule has no shortcoming.
    pub fn is_provisional(&self) -> bool {
        let mut weekly = self
            .rules
            .iter()
            .filter(|it| it.statistic != Statistic::DailyP99);
        match self.passed() {
            Some(false) => self
                .rules
                .iter()
                .all(|it| it.passed() || it.shortcoming.is_some()),
            _ => weekly.any(|it| it.shortcoming.is_some()),
        }
    }
}

fn signal(is_voltage: bool) -> &'static str {
    if is_voltage { "voltage" } else { "current" }
}

/// Of the total and of the orders that have a limit and a value.
fn readings(
    all: &[&Percentiles],
    statistic: Statistic,
    (limits, to_percent): (&OrderLimits, f64),
) -> Vec<Reading> {
    let reading = |it: &&Percentiles| {
        let limit = it
            .order
            .map_or(limits.total, |order| limits.orders[order])?;
        let value = it
            .of(statistic)
            .filter(|_| it.order.is_none() || it.highest > 0.0)?;
        Some(Reading {
            order: it.order,
            percent: to_percent * value,
            limit_percent: to_percent * limit,
            passed: value <= ROUNDING * limit,
        })
    };
    all.iter().filter_map(reading).collect()
}

/// Such as "orders 2 to 4, 6", or "even orders, and odd orders 3, 27 to 49" for a log of odd ones.
fn listed(orders: &[usize], has_even: bool) -> String {
    let step = if has_even { 1 } else { 2 };
    let named = Vec::from_iter(orders.iter().filter(|it| has_even || *it % 2 == 1));
    let run = |run: &[&usize]| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run[0].to_string(),
    };
    let runs = Vec::from_iter(named.chunk_by(|a, b| *a + step == **b).map(run)).join(", ");
    match (has_even, runs.is_empty()) {
        (true, _) => format!("orders {runs}"),
        (false, true) => "even orders".into(),
        (false, false) => format!("even orders, and odd orders {runs}"),
    }
}

//! The site's filters, each with its own bridge, link and controller: equal units in parallel, and
//! after them those on other buses.

use std::sync::Arc;

use saf_network::components::Filter;
use saf_network::gate_driver::GateDriver;
use saf_network::network::{Stretch, Vector, each, line, vector_line};
use saf_signal::space_vector::{Complex, lesser};
use saf_signal::triangle_window::TriangleWindow;

use super::variables::{FILTER_CONNECTED, UNITS, UNITS_TRIPPED};
use crate::fmi::{Log, Refusal, Start, Values};
use crate::models::control_unit::{ControlUnit, Scope};
use crate::models::parameters::SHARE;
use crate::models::power_stage;

/// What drives one of the network's filters.
#[derive(Clone)]
pub struct Unit {
    pub driver: GateDriver,
    pub control: ControlUnit,
    /// The parameters of a filter on another bus.
    pub own_values: Option<Arc<Values>>,
}

impl Unit {
    fn new(values: &Values, start: Start, log: &mut dyn Log) -> Result<Self, Refusal> {
        let scope = match values.is_on(&FILTER_CONNECTED) {
            true => Scope::WholeFilter,
            false => Scope::Disconnected,
        };
        Ok(Self {
            driver: GateDriver::new(power_stage::pwm(values, log)?),
            control: ControlUnit::new(values, scope, start)?,
            own_values: None,
        })
    }

    pub fn all(
        values: &Values,
        further: Vec<Values>,
        start: Start,
        log: &mut dyn Log,
    ) -> Result<Vec<Self>, Refusal> {
        let (count, tripped) = (values.get(&UNITS), values.get(&UNITS_TRIPPED));
        if tripped > count {
            return Err(format!(
                "units_tripped is {tripped}, but there are only {count} units"
            ));
        }
        let mut units = vec![Self::new(values, start, log)?; count as usize];
        for (number, own) in (2..).zip(further) {
            let unit = Self::new(&own, start, log);
            let mut unit =
                unit.map_err(|cause| format!("further_filters: in filter {number}, {cause}"))?;
            unit.own_values = Some(own.into());
            units.push(unit);
        }
        if units.len() > 1 {
            for (number, unit) in (1..).zip(&mut units) {
                unit.control.unit_number = Some(number);
            }
        }
        Ok(units)
    }

    /// Feeds the sensors of the unit at `index` with one step of the solver.
    pub fn sense(&mut self, index: usize, stretch: &Stretch) {
        let ControlUnit {
            clock,
            sensors,
            current,
            ..
        } = &mut self.control;
        let (from, length) = (
            clock.phase(stretch.from),
            clock.periods(stretch.to - stretch.from),
        );
        let (own, mut sensed) = (stretch.filter_currents[index], stretch.sensed_current);
        let (mut voltage, units) = (
            stretch.voltage,
            stretch.filter_currents.len() - stretch.elsewhere.len(),
        );
        if index >= units {
            [voltage, sensed] = stretch.elsewhere[index - units];
        } else if units > 1 && !current.sharing.is_on_mains_side {
            let all = stretch.filter_currents[..units].iter().enumerate();
            for (_, other) in all.filter(|it| it.0 != index) {
                sensed = each(|k| sensed[k] - other[k]);
            }
        }
        let feed = |window: &mut TriangleWindow, [first, last]: [Complex; 2]| {
            window.add_line(from, length, first, last);
        };
        feed(&mut sensors.voltage, vector_line(voltage));
        feed(&mut sensors.mains_current, vector_line(sensed));
        feed(&mut sensors.filter_current, vector_line(own));
        if let Some(window) = &mut sensors.zero_currents {
            let zero = |[a, b, c]: Vector| (a + b + c) * (1.0 / 3.0);
            feed(window, line(zero(sensed), zero(own)));
        }
    }
}

/// Gives each filter its gates from `time` on, and returns the time of the next edge among them.
pub fn gate(units: &mut [Unit], filters: &mut [Filter], time: f64, values: &Values) -> f64 {
    let mut next_edge = f64::INFINITY;
    for (index, unit) in units.iter_mut().enumerate() {
        let (driver, filter) = (&mut unit.driver, &mut filters[index]);
        let (duty, values) = (driver.duty, unit.own_values.as_deref().unwrap_or(values));
        if driver.next_switching <= time {
            filter.drive(driver, time, duty);
        }
        let resistance = power_stage::series_resistance(values, duty.is_some());
        filter.set_gating(duty.is_some(), resistance);
        next_edge = lesser(next_edge, driver.next_switching);
    }
    next_edge
}

/// Holds the last `units_tripped` off, and divides `share` among the others. Behind a sensor on the
/// load's side that takes a link between the units, which tells each how many are running, and
/// what they carry.
pub fn coordinate(units: &mut [Unit], values: &Values) {
    let count = units.partition_point(|it| it.own_values.is_none());
    let units = &mut units[..count];
    let available = (units.len()).saturating_sub(values.get(&UNITS_TRIPPED) as usize);
    let running = units.iter().filter(|it| it.control.current.is_running());
    let own_current = |control: &ControlUnit| control.sensors.filter_current.mean();
    let together: Complex = running.clone().map(|it| own_current(&it.control)).sum();
    let running = running.count();
    // The first unit watches the coupling for all.
    if let [first, others @ ..] = units {
        for unit in others {
            (unit.control.coupling_watch).clone_from(&first.control.coupling_watch);
        }
    }
    for (index, unit) in units.iter_mut().enumerate() {
        let control = &mut unit.control;
        if index >= available {
            control.current.hold_off(control.clock.next_tick());
        }
        let among = match (
            control.current.sharing.is_on_mains_side,
            control.current.is_running(),
        ) {
            (true, _) => count,
            (false, true) => running,
            (false, false) => available.max(1),
        };
        let is_linked = count > 1 && !control.current.sharing.is_on_mains_side;
        let circulating = || own_current(control) - together / running.max(1) as f64;
        control.current.sharing.circulating = is_linked.then(circulating);
        control.current.sharing.share = values.get(&SHARE) / among as f64;
    }
}

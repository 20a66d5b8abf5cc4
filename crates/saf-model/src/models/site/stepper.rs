//! Moves a site's circuit on, from one PWM edge or tick to the next.

use saf_network::network::Network;
use saf_signal::space_vector::lesser;

use super::feed::Feed;
use super::meter::StepMeter;
use super::units::{self, Unit};
use crate::fmi::{Log, Values};
use crate::models::local_time::LocalTime;

pub struct Stepper<'site> {
    pub local_time: &'site LocalTime,
    pub feed: &'site mut Feed,
    pub network: &'site mut Network,
    pub units: &'site mut [Unit],
    pub meter: &'site mut StepMeter,
}

impl Stepper<'_> {
    /// The same units and sources, on another copy of the circuit.
    pub fn with_network<'own>(&'own mut self, network: &'own mut Network) -> Stepper<'own> {
        Stepper {
            local_time: self.local_time,
            feed: self.feed,
            network,
            units: self.units,
            meter: self.meter,
        }
    }

    /// The sensors see the continuous signals, so the controller does not depend on the
    /// communication step.
    #[inline(always)]
    pub fn advance(&mut self, from: f64, to: f64, values: &Values, log: &mut dyn Log) {
        let units = connected(self.units, self.network);
        let (feed, meter, mut time) = (&*self.feed, &mut *self.meter, from);
        meter.start_step();
        self.network.mesh.iter_mut().for_each(|it| it.start_meter());
        while time < to {
            // The units tick together.
            let tick = units.first().and_then(|it| it.control.clock.tick_by(to));
            let next_edge = units::gate(units, &mut self.network.filters, time, values);
            time = lesser(tick.unwrap_or(to), next_edge);
            self.network.advance(
                time,
                feed,
                #[inline(always)]
                |stretch| {
                    for (index, unit) in units.iter_mut().enumerate() {
                        unit.sense(index, stretch);
                    }
                    meter.add(stretch, feed.voltage_at_end());
                },
            );
            if tick == Some(time) {
                units::coordinate(units, values);
                for (unit, filter) in units.iter_mut().zip(&mut self.network.filters) {
                    let values = unit.own_values.as_deref().unwrap_or(values);
                    (unit.control).tick(time, filter.v_dc(), values, self.local_time, log);
                    filter.drive(&mut unit.driver, time, unit.control.duty());
                }
            }
        }
    }

    /// The same with the duties that are already decided. It leaves the controllers as they are.
    #[inline(always)]
    pub fn look_ahead(&mut self, from: f64, to: f64, values: &Values) {
        let units = connected(self.units, self.network);
        let mut tick = units.first().and_then(|it| it.control.clock.tick_by(to));
        let (feed, meter, mut time) = (&*self.feed, &mut *self.meter, from);
        meter.start_step();
        self.network.mesh.iter_mut().for_each(|it| it.start_meter());
        while time < to {
            let next_edge = units::gate(units, &mut self.network.filters, time, values);
            time = lesser(tick.unwrap_or(to), next_edge);
            (self.network).advance(time, feed, |it| meter.add(it, feed.voltage_at_end()));
            if tick.take_if(|tick| *tick == time).is_some() {
                for (unit, filter) in units.iter_mut().zip(&mut self.network.filters) {
                    filter.drive(&mut unit.driver, time, unit.control.current.next_duty());
                }
            }
        }
    }
}

#[inline(always)]
fn connected<'u>(units: &'u mut [Unit], network: &Network) -> &'u mut [Unit] {
    match network.has_filters() {
        true => units,
        false => &mut [],
    }
}

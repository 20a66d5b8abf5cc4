//! One step of `Site` with its Norton ports on.

use saf_network::gate_driver::GateDriver;
use saf_network::network::Network;
use saf_signal::ramp::Segment;
use saf_signal::simd;

use super::stepper::Stepper;
use crate::fmi::{Log, Values};
use crate::models::norton::{self, AccuracyWatch, NortonPorts};
use crate::models::parameters::GRID_INDUCTANCE;

#[derive(Clone)]
pub struct SitePorts {
    pub ports: NortonPorts<Network>,
    pub accuracy_watch: AccuracyWatch,
    /// The units' drivers, while the pass ahead moves them on.
    settled_drivers: Vec<GateDriver>,
}

impl SitePorts {
    /// `network` is still at rest. It gets an inductance if one of its bridges has none.
    pub fn new(step: f64, network: &mut Network, log: &mut dyn Log) -> Self {
        let bridges = network.main.rectifiers.iter().map(|it| it.circuit().values);
        let bare = bridges.filter(|it| it.line_inductance == 0.0);
        let load: f64 = bare.map(|it| it.dc_resistance.recip()).sum();
        if network.grid.inductance == 0.0 && load > 0.0 {
            network.grid.inductance =
                norton::stand_in_inductance(step, load.recip(), GRID_INDUCTANCE.name, log);
        }
        let conductance =
            norton::conductance(step, &network.with_all_closed(), |network, voltage| {
                network.advance(voltage.times[1], voltage, |_| {});
                network.mains_current
            });
        Self {
            ports: NortonPorts::new(step, conductance, network.clone()),
            accuracy_watch: AccuracyWatch::default(),
            settled_drivers: vec![GateDriver::new(None); network.filters.len()],
        }
    }

    pub fn step(&mut self, site: Stepper, from: f64, to: f64, values: &Values, log: &mut dyn Log) {
        let ports = self;
        simd::widest!(SitePorts::take_passes, (ports: &mut SitePorts, site: Stepper, from: f64, to: f64, values: &Values, log: &mut dyn Log));
    }

    #[inline(always)]
    fn take_passes(
        &mut self,
        mut site: Stepper,
        from: f64,
        to: f64,
        values: &Values,
        log: &mut dyn Log,
    ) {
        let ports = &mut self.ports;
        let (given, passes) = (ports.drawn(values), ports.take_sample(values, from, to));
        if let Some(voltage) = &passes.settling {
            let mut behind = site.with_network(&mut ports.settled);
            follow(&mut behind, voltage);
            behind.advance(voltage.times[0], from, values, log);
            let currents = [given, ports.settled.mains_current];
            (self.accuracy_watch).check(from, currents, GRID_INDUCTANCE.name, log);
        }
        site.network.take_state(&ports.settled);

        for (kept, unit) in self.settled_drivers.iter_mut().zip(&*site.units) {
            kept.take_state(&unit.driver);
        }
        follow(&mut site, &passes.ahead);
        site.look_ahead(from, to, values);
        for (kept, unit) in self.settled_drivers.iter().zip(site.units) {
            unit.driver.take_state(kept);
        }
        ports.expect(site.network.mains_current, &passes.ahead);
    }
}

fn follow(site: &mut Stepper, voltage: &Segment) {
    if voltage.times[0] == 0.0 {
        site.network.precharge(voltage.ends[0]);
    }
    site.feed.follow(voltage);
}

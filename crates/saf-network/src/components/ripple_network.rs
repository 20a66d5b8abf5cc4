//! An LCL filter's coupling inductors and capacitors: a shunt for the bus, and a voltage behind an
//! impedance for the bridge.

use saf_signal::ripple_filter::RippleFilter;
use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, Phases};

use super::converter::Converter;
use crate::network::norton::{
    ALL_PHASES, Admittance, Matrix, Vector, each, inverse, over_neutral, product, projection,
};
use crate::network::part::Part;
use crate::network::radau::{self, Gain, Stages};
use crate::wires::with_return;

/// The neutral's values follow from the phases'.
#[derive(Clone, Debug)]
pub struct RippleNetwork<const WIRES: usize> {
    pub values: RippleFilter,
    /// The projection on currents that sum to zero.
    paths: Matrix<WIRES>,
    pub coupling_currents: Phases,
    pub capacitor_voltages: Phases,
    prepared: Prepared,
    trial: Trial<WIRES>,
}

/// At one frequency.
#[derive(Clone, Debug, Default)]
struct Prepared {
    /// Of an inductor and a capacitor's branch in series.
    admittance: Gain,
    /// The share of the bus voltage that reaches the bridge, and of the bridge's current the bus.
    divider: Gain,
    capacitor: Gain,
    inductor: Stages,
    /// With the bridge.
    on_bus: Admittance,
}

#[derive(Clone, Debug)]
struct Trial<const WIRES: usize> {
    /// Behind that admittance, and what the bridge gets from a bus with no voltage.
    emf: Vector<WIRES>,
    feeder_emf: Vector<WIRES>,
    coupling_currents: Vector<WIRES>,
    capacitor_currents: Vector<WIRES>,
}

impl<const WIRES: usize> RippleNetwork<WIRES> {
    pub fn new(values: RippleFilter) -> Self {
        let none = [Pair::ZERO; WIRES];
        Self {
            values,
            paths: projection([true; WIRES], false),
            coupling_currents: [0.0; 3],
            capacitor_voltages: [0.0; 3],
            prepared: Prepared::default(),
            trial: Trial {
                emf: none,
                feeder_emf: none,
                coupling_currents: none,
                capacitor_currents: none,
            },
        }
    }

    pub fn admittance(&self) -> &Admittance {
        &self.prepared.on_bus
    }

    pub fn trial_capacitor_currents(&self) -> &Vector<WIRES> {
        &self.trial.capacitor_currents
    }

    pub fn prepare(&mut self, bridge: &mut Converter<WIRES>, s: Complex) {
        let (inductor, shunt) = (
            s * self.values.coupling_inductance,
            self.values.shunt().at(s),
        );
        let admittance = inverse(inductor + shunt);
        let divider = shunt * admittance;
        bridge.prepare_behind(s, inductor * divider);
        let behind = bridge.admittance().copied().unwrap_or_default();
        self.prepared = Prepared {
            admittance: Gain::new(admittance),
            divider: Gain::new(divider),
            capacitor: Gain::new(self.values.shunt().capacitor_at(s)),
            inductor: radau::stages(inductor),
            on_bus: Admittance::new(&self.paths, admittance, &ALL_PHASES)
                .beside(&behind.times(divider * divider)),
        };
    }

    #[inline(always)]
    pub fn free_currents(&mut self, bridge: &mut Converter<WIRES>) -> Vector {
        let (prepared, trial) = (&self.prepared, &mut self.trial);
        let currents: [f64; WIRES] = with_return(self.coupling_currents);
        let voltages: [f64; WIRES] = with_return(self.capacitor_voltages);
        trial.emf = each(|k| prepared.inductor * currents[k] - Pair::both(voltages[k]));
        trial.feeder_emf = each(|k| prepared.divider * trial.emf[k] + Pair::both(voltages[k]));
        let legs = bridge.free_currents_behind(Some(&trial.feeder_emf));
        let across = product(&self.paths, &trial.emf);
        each(|k| prepared.admittance * across[k] + prepared.divider * legs[k])
    }

    #[inline(always)]
    pub fn respond(&mut self, bridge: &mut Converter<WIRES>, voltage: &Vector) -> Vector {
        let (prepared, trial) = (&self.prepared, &mut self.trial);
        bridge.respond_behind(
            &each(|k| prepared.divider * voltage[k]),
            Some(&trial.feeder_emf),
        );
        let (wires, legs) = (over_neutral::<WIRES>(*voltage), bridge.trial_currents());
        let across = product(&self.paths, &each(|k| trial.emf[k] + wires[k]));
        trial.coupling_currents =
            each(|k| prepared.admittance * across[k] + prepared.divider * legs[k]);
        trial.capacitor_currents = each(|k| trial.coupling_currents[k] - legs[k]);
        each(|k| trial.coupling_currents[k])
    }

    #[inline(always)]
    pub fn commit(&mut self) {
        for k in 0..3 {
            let charging = self.prepared.capacitor * self.trial.capacitor_currents[k];
            self.coupling_currents[k] = radau::last(self.trial.coupling_currents[k]);
            self.capacitor_voltages[k] += radau::last(charging);
        }
    }

    pub fn precharge(&mut self, voltage: Phases) {
        let star_point = voltage.iter().sum::<f64>() / WIRES as f64;
        self.capacitor_voltages = voltage.map(|phase| phase - star_point);
    }
}

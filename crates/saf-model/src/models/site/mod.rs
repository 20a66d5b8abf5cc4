//! `Site`: a customer's buses with their loads, banks and filters, solved as one circuit.

mod circuit;
mod feed;
pub mod further_filters;
mod meter;
mod ports;
pub mod readings;
mod stepper;
mod units;
mod variables;

use saf_network::components::Filter;
use saf_network::network::Network;
use saf_signal::space_vector::sum;

use super::control_unit::{DIAGNOSTICS, DROPS};
use super::local_time::LocalTime;
use super::parameters::{GRID_INDUCTANCE, GRID_RESISTANCE, MAINS_FREQUENCY, NEUTRAL_CURRENT_LIMIT};
use super::ports::{I_FILTER, P_LOSS, SATURATION, STATE, V_DC, V_MAINS};
use super::{norton, power_stage, settings, source};
use crate::fmi::{Experiment, Info, Log, Model, Refusal, Start, Step, Values, Variable};
pub(super) use feed::Feed;
pub(super) use meter::StepMeter;
use ports::SitePorts;
use stepper::Stepper;
pub(super) use units::Unit;
use variables::*;

/// Steps in a period that leave order 50 four samples in each cycle.
const LEAST_STEPS_PER_PERIOD: f64 = 200.0;

#[derive(Clone)]
pub struct Site {
    local_time: LocalTime,
    pub(super) feed: Feed,
    pub(super) network: Network,
    /// One for each of the network's filters.
    pub(super) units: Vec<Unit>,
    bank_places: Vec<[usize; 2]>,
    pub(super) meter: StepMeter,
    pub(super) has_warned_of_step: bool,
    /// Whether a capacitor draws the derivative of v_mains, with no inductance before it.
    has_stiff_capacitor: bool,
    pub(super) has_warned_of_jump: bool,
    pub(super) norton: Option<Box<SitePorts>>,
}

impl Model for Site {
    const INFO: &'static Info = &Info {
        name: "Site",
        description: "One or more buses behind the grid's impedance, with their transformers, cables, drives, machines, capacitor banks and shunt active filters.",
        equations: "\
v_bus_1 = v_mains - R_grid i_mains - L_grid di_mains/dt, in each phase, with a solid neutral
v_pcc is the voltage of the filter's bus, and i_load + i_filter the current that feeds that bus
i_load is the sum of its elements, of its outgoing branches and of the spectrum, as HarmonicLoad gives it
A branch is an ideal transformer and then R and L; a motor or a generator is an EMF behind R and L
A bridge is that of RectifierLoad; a linear load or a bank is a star of R, L and C in series
The filter is that of ShuntActiveFilter, and measures its own and the sensed loads' currents",
        groups: &[
            &V_MAINS,
            &V_PCC,
            &I_MAINS,
            &I_LOAD,
            &I_FILTER,
            &[V_DC],
            &DIAGNOSTICS,
            &V_PCC_RIPPLE,
            &BANK_CURRENTS,
            &[GRID_INDUCTANCE, GRID_RESISTANCE, ELEMENTS],
            &[SPECTRUM, source::SCALE, SPECTRUM_SENSED, SPECTRUM_FREQUENCY],
            &[source::FREQUENCY_SLOPE, source::PHASE, FILTER_CONNECTED],
            &settings::HARDWARE,
            &settings::RATINGS,
            &power_stage::PARAMETERS,
            &settings::CURRENT_LOOP,
            &settings::VOLTAGE_LOOP,
            &[UNITS, UNITS_TRIPPED],
            &UNIT_CURRENTS,
            &[P_LOSS],
            &settings::TOPOLOGY,
            &[NEUTRAL_CURRENT_LIMIT],
            &settings::SENSORS,
            &settings::LOSSES,
            &DROPS,
            &norton::VARIABLES,
            &[BRANCHES, MAINS_CONNECTED, FILTER_BUS, FURTHER_FILTERS, SPECTRA],
            readings::BUS_VOLTAGES.as_flattened(),
            readings::BUS_CURRENTS.as_flattened(),
            readings::BRANCH_CURRENTS.as_flattened(),
            readings::OF_FILTERS.as_flattened(),
            &[GRID_EQUIVALENT],
        ],
        feedthrough: &[],
        experiment: Experiment {
            stop_time: 0.3,
            step_size: 1e-5,
        },
        model_exchange: false,
        event_indicators: 0,
        directional_derivatives: false,
    };
    const INITIAL_FEEDTHROUGH: &'static [(&'static [Variable], &'static [Variable])] =
        &[(&V_PCC, &V_MAINS)];
    const GAINS_FROM_SIMD: bool = true;
    const PROMPT_OUTPUTS: &'static [Variable] = &[
        STATE,
        SATURATION,
        norton::CURRENT[0],
        norton::CURRENT[1],
        norton::CURRENT[2],
    ];

    fn new(values: &Values, start: Start, log: &mut dyn Log) -> Result<Self, Refusal> {
        let (feed, further) = (
            Feed::new(values, start.time)?,
            further_filters::read(values)?,
        );
        let mut network = circuit::network(values, &further)?;
        if network.mesh.is_none() {
            network.mains_current = feed.current_at(0.0);
        }
        let units = Unit::all(values, further, start, log)?;
        let norton =
            norton::step(values, start)?.map(|it| SitePorts::new(it, &mut network, log).into());
        let Unit {
            driver, control, ..
        } = &units[0];
        // A step of this solver takes several times as long as one of the plant alone.
        let finest = (network.longest_step.min(driver.edge_spacing())).min(control.clock.period());
        Ok(Self {
            local_time: LocalTime::new(start.time, 0.1 * finest),
            feed,
            network,
            units,
            bank_places: circuit::bank_places(values)?,
            meter: StepMeter::at_rest(values.phases(&V_MAINS)),
            has_warned_of_step: false,
            has_stiff_capacitor: circuit::has_stiff_capacitor(values)?,
            has_warned_of_jump: false,
            norton,
        })
    }

    fn restart(&mut self, values: &Values, _: Start) -> Result<(), Refusal> {
        self.meter = StepMeter::at_rest(values.phases(&V_MAINS));
        Ok(())
    }

    fn retune(&mut self, time: f64, values: &Values) -> Result<(), Refusal> {
        let settled = self.norton.as_mut().map(|it| &mut it.ports.settled);
        for network in settled.into_iter().chain([&mut self.network]) {
            circuit::retune(network, self.meter.means().v_pcc, values)?;
        }
        for unit in self.units.iter_mut().filter(|it| it.own_values.is_none()) {
            unit.control.retune_bank(values);
        }
        self.feed.retune(time, values)
    }

    fn check_step(&self, size: f64, rounding: f64) -> Result<(), Refusal> {
        norton::check_step(self.norton.as_ref().map(|it| &it.ports), size, rounding)
    }

    #[inline(always)]
    fn step(&mut self, step: Step, values: &Values, log: &mut dyn Log) -> Result<(), Refusal> {
        let (from, to) = self.local_time.own_step(step)?;
        if to <= from {
            return Ok(());
        }
        self.watch_step(to - from, values, log);
        let expected = || match &self.norton {
            None => self.feed.samples.vector.0.expected(from),
            Some(norton) => norton.ports.expected(),
        };
        (self.units[0].control.coupling_watch).look(from, values, expected, log);
        let mut stepper = Stepper {
            local_time: &self.local_time,
            feed: &mut self.feed,
            network: &mut self.network,
            units: &mut self.units,
            meter: &mut self.meter,
        };
        match &mut self.norton {
            Some(ports) => ports.step(stepper, from, to, values, log),
            None => {
                if stepper.feed.start_step(values, from, to) {
                    stepper.network.precharge(values.phases(&V_MAINS));
                }
                stepper.advance(from, to, values, log);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn write_prompt_outputs(&self, values: &mut Values) {
        let state = &self.units[0].control.current.state;
        values.set(&STATE, f64::from(state.supervisor.mode as u8));
        values.set(&SATURATION, state.saturation.code().into());
        norton::write_current(self.norton.as_ref().map(|it| &it.ports), values);
    }

    fn write_outputs(&self, values: &mut Values) {
        let Network {
            filters,
            mesh,
            main,
            ..
        } = &self.network;
        let mains = self.network.mains_current;
        let of_units = filters[..values.get(&UNITS) as usize]
            .iter()
            .map(Filter::currents);
        let filter = of_units.clone().fold([0.0; 3], sum);
        let means = self.meter.means();
        let (voltage, fed) = mesh.as_ref().map_or((means.v_pcc, mains), |mesh| {
            let bus = mesh.filter_buses[0];
            (
                mesh.voltmeter(self.network.time)(bus),
                mesh.nodes[bus].readings.current,
            )
        });
        values.set_phases(&V_PCC, voltage);
        values.set_phases(&V_PCC_RIPPLE, means.ripple);
        values.set_phases(&I_MAINS, mains);
        values.set_phases(&I_LOAD, [0, 1, 2].map(|k| fed[k] - filter[k]));
        values.set_phases(&I_FILTER, filter);
        values.set(&V_DC, filters[0].v_dc());
        values.set(&P_LOSS, means.loss);
        self.units[0].control.write_diagnostics(values);
        norton::write_outputs(self.norton.as_ref().map(|it| &it.ports), values);
        let bus = |bus: usize| mesh.as_ref().map_or(main, |it| &it.nodes[bus].plain);
        let banks = self
            .bank_places
            .iter()
            .map(|&[at, place]| bus(at).branches[place].currents);
        let of_banks = BANK_CURRENTS.iter().zip(banks);
        for (output, currents) in of_banks.chain(UNIT_CURRENTS.iter().zip(of_units)) {
            let squares: f64 = currents.iter().map(|it| it * it).sum();
            values.set(output, (squares / 3.0).sqrt());
        }
    }

    fn write_locals(&self, values: &mut Values) {
        readings::write(&self.network, &self.units, values);
    }
}

impl Site {
    #[inline(always)]
    fn watch_step(&mut self, step: f64, values: &Values, log: &mut dyn Log) {
        let has_jumped = self.feed.last_step > 0.0 && step > 2.5 * self.feed.last_step;
        if has_jumped
            && self.has_stiff_capacitor
            && values.phase_slopes(&V_MAINS).is_none()
            && !std::mem::replace(&mut self.has_warned_of_jump, true)
        {
            log.warn(format_args!(
                "A long step after short ones follows v_mains poorly, which puts false peaks in the current of a capacitor with no inductance before it. Keep the step even, give the inputs' derivatives, or set grid_inductance."
            ));
        }
        let steps_per_second = LEAST_STEPS_PER_PERIOD * values.get(&MAINS_FREQUENCY);
        if 0.999 * steps_per_second * step > 1.0
            && !std::mem::replace(&mut self.has_warned_of_step, true)
        {
            log.warn(format_args!(
                "The step of {:.1} us is too long: v_mains is followed poorly, and the outputs do not resolve the high orders. The longest usable step is {:.1} us.",
                step * 1e6,
                1e6 / steps_per_second
            ));
        }
    }
}

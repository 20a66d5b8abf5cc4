//! One co-simulation step of `ShuntActiveFilter`: from the importer's samples to the plant and the
//! sensors, and back.

use saf_network::detailed_plant::DetailedPlant;
use saf_network::grid::Grid;
use saf_network::network::{Stages, line, vector_line};
use saf_network::plant::Plant;
use saf_network::wires::phases_of;
use saf_signal::clock::Clock;
use saf_signal::ramp::{PhaseRamp, Ramp};
use saf_signal::simd::Pair;
use saf_signal::space_vector::{
    Complex, Phases, from_phases, lesser, phases_with_zero, sum, zero_sequence,
};

use super::control_unit::ControlUnit;
use super::local_time::LocalTime;
use super::ports::{I_LOAD, V_MAINS};
use super::sampled_input::SampledPhases;
use super::sensors::Sensors;
use crate::fmi::{Log, Values};

/// Where the filter meets the mains and the load.
#[derive(Clone)]
pub struct Terminals {
    pub grid: Option<Grid>,
    pub mains: SampledPhases,
    pub load: SampledPhases,
    pub i_mains: Terms,
    pub v_pcc: Terms,
}

/// Three phases as terms that are added only if someone asks.
#[derive(Clone, Copy, Default)]
pub struct Terms {
    phases: Phases,
    vector: Complex,
    zero: f64,
}

impl Terms {
    pub fn of(phases: Phases) -> Self {
        Self {
            phases,
            ..Self::default()
        }
    }

    pub fn sum(&self) -> Phases {
        sum(self.phases, phases_with_zero(self.vector, self.zero))
    }
}

/// What the sensors of the voltage and of the mains' current see in a step.
pub trait Sensed {
    /// Feeds them between two times, and returns that current's mean zero sequence.
    fn feed(&self, from: f64, to: f64, clock: &Clock, sensors: &mut Sensors) -> f64;
}

/// The samples at a step's start.
struct Held {
    voltage: Complex,
    mains_current: Complex,
    mains_zero: f64,
}

/// What a step needs of a plant. The step is compiled for each, so that the plain one pays nothing
/// for the other's parts.
pub trait Stepped {
    type Source;

    /// Starts a step to `to`. `vector` is the source that the plant sees, and `zero` gives its zero
    /// sequence.
    fn start(&mut self, vector: Ramp, zero: impl FnOnce() -> Ramp, to: f64) -> Self::Source;
    /// Integrates between two times, and feeds the sensors of its own current.
    fn run(
        &mut self,
        times: [f64; 2],
        source: &Self::Source,
        mains_zero: f64,
        clock: &Clock,
        sensors: &mut Sensors,
    );
    fn finish(&mut self, _step: f64) {}
    fn set_duty(&mut self, time: f64, duty: Option<Phases>);
    /// Of the current from the mains: the space vector, and the zero sequence.
    fn sequences(&self) -> (Complex, f64);
    fn v_dc(&self) -> f64;
}

impl Terminals {
    pub fn new(grid: Option<Grid>, values: &Values) -> Self {
        Self {
            grid,
            mains: SampledPhases::default(),
            load: SampledPhases::default(),
            i_mains: Terms::of(values.phases(&I_LOAD)),
            v_pcc: Terms::of(values.phases(&V_MAINS)),
        }
    }

    /// Runs plant and controller from `from` to `to`.
    ///
    /// The load current is known only at communication points. Its sum with the filter current is
    /// taken there and held, so the controller cancels exactly what the importer sees. The inner
    /// loop gets the continuous filter current, so its stability does not depend on the step.
    #[inline(always)]
    pub fn step(
        &mut self,
        plant: &mut impl Stepped,
        control: &mut ControlUnit,
        (from, to): (f64, f64),
        values: &Values,
        local_time: &LocalTime,
        log: &mut dyn Log,
    ) {
        let share = sensed_share(control);
        let (mains, mut held) = self.sample(plant.sequences(), share, (from, to), values);
        let (mut seen, mut zero_load) = (mains, Ramp::default());
        if let Some(grid) = &mut self.grid {
            let load = self.load.vector.ramp(values, &I_LOAD, from, to);
            seen = grid.start_step(&mains, &load, self.i_mains.vector, to);
            zero_load = self.load.zero.ramp(values, &I_LOAD, from, to);
            held.voltage = (Pair::from(held.voltage) - grid.voltage_drop.into()).into();
        }
        let seen_zero = || {
            let mains = self.mains.zero.ramp(values, &V_MAINS, from, to);
            (self.grid.as_mut()).map_or(mains, |grid| grid.start_zero_step(&mains, &zero_load, to))
        };
        let source = plant.start(seen, seen_zero, to);
        run_loop(
            plant,
            control,
            (from, to),
            (&source, &held),
            values,
            local_time,
            log,
        );

        if let Some(grid) = &mut self.grid {
            let (vector, zero) = plant.sequences();
            grid.end_step(vector, zero_load.at(to).re + zero, to - from);
            self.v_pcc.vector -= grid.voltage_drop;
            self.v_pcc.zero = -grid.zero_drop;
        }
    }

    /// Up to this time, [`Self::quiet_step`] will do: on stiff mains, with no tick, and with no diode
    /// to watch.
    pub fn quiet_until(&self, plant: &Plant, control: &ControlUnit, now: f64) -> f64 {
        match self.grid.is_none() && !control.current.sharing.has_unseen_peers() {
            true => lesser(control.quiet_until(now), plant.planned_until(now)),
            false => f64::NEG_INFINITY,
        }
    }

    /// What is left of [`Self::step`] then.
    #[inline(always)]
    pub fn quiet_step(
        &mut self,
        plant: &mut Plant,
        ControlUnit { clock, sensors, .. }: &mut ControlUnit,
        (from, to): (f64, f64),
        values: &Values,
    ) {
        let (mains, held) = self.sample(plant.sequences(), 1.0, (from, to), values);
        held.feed(from, to, clock, sensors);
        plant.advance_as_planned(from, to, &mains, own_current_meter(clock, sensors));
    }

    /// Takes the inputs at a step's start, beside the filter's own current. The sensor sees `share`
    /// of the load.
    #[inline(always)]
    fn sample(
        &mut self,
        (vector, zero): (Complex, f64),
        share: f64,
        (from, to): (f64, f64),
        values: &Values,
    ) -> (Ramp, Held) {
        let mains = self.mains.vector.ramp(values, &V_MAINS, from, to);
        let load = values.phases(&I_LOAD);
        self.i_mains = Terms {
            phases: values.phases(&I_LOAD),
            vector,
            zero,
        };
        self.v_pcc = Terms {
            phases: values.phases(&V_MAINS),
            vector: (Pair::from(mains.slope) * (to - from)).into(),
            zero: 0.0,
        };
        let held = Held {
            voltage: mains.value,
            mains_current: (Pair::from(from_phases(load)) * share + vector.into()).into(),
            mains_zero: zero_sequence(load) * share + zero,
        };
        (mains, held)
    }
}

/// The share of the load that the sensor sees.
#[inline(always)]
pub fn sensed_share(control: &ControlUnit) -> f64 {
    let sharing = &control.current.sharing;
    if sharing.has_unseen_peers() {
        sharing.share
    } else {
        1.0
    }
}

/// Runs plant and controller over a step that has been started, and pauses at each tick.
#[inline(always)]
pub fn run_loop<P: Stepped>(
    plant: &mut P,
    control: &mut ControlUnit,
    (from, to): (f64, f64),
    (source, sensed): (&P::Source, &impl Sensed),
    values: &Values,
    local_time: &LocalTime,
    log: &mut dyn Log,
) {
    let mut time = from;
    while time < to {
        let ControlUnit { clock, sensors, .. } = control;
        let tick = clock.tick_by(to);
        let end = tick.unwrap_or(to);
        let mains_zero = sensed.feed(time, end, clock, sensors);
        plant.run([time, end], source, mains_zero, clock, sensors);
        if tick.is_some() {
            control.tick(end, plant.v_dc(), values, local_time, log);
            plant.set_duty(end, control.duty());
        }
        time = end;
    }
    plant.finish(to - from);
}

impl Sensed for Held {
    #[inline(always)]
    fn feed(&self, from: f64, to: f64, clock: &Clock, sensors: &mut Sensors) -> f64 {
        let (from, length) = (clock.phase(from), clock.periods(to - from));
        sensors.voltage.add_level(from, length, self.voltage);
        (sensors.mains_current).add_level(from, length, self.mains_current);
        self.mains_zero
    }
}

#[inline(always)]
fn own_current_meter(
    clock: &Clock,
    sensors: &mut Sensors,
) -> impl FnMut(f64, f64, Complex, Complex) {
    |from, length, first, last| {
        (sensors.filter_current).add_line(clock.phase(from), clock.periods(length), first, last);
    }
}

impl Stepped for Plant {
    type Source = Ramp;

    fn start(&mut self, vector: Ramp, _: impl FnOnce() -> Ramp, _: f64) -> Ramp {
        vector
    }

    #[inline(always)]
    fn run(
        &mut self,
        [from, to]: [f64; 2],
        source: &Ramp,
        _: f64,
        clock: &Clock,
        sensors: &mut Sensors,
    ) {
        self.advance(from, to, source, own_current_meter(clock, sensors));
    }

    #[inline(always)]
    fn set_duty(&mut self, time: f64, duty: Option<Phases>) {
        self.drive(time, duty);
    }

    fn sequences(&self) -> (Complex, f64) {
        (self.state.current, 0.0)
    }

    fn v_dc(&self) -> f64 {
        self.state.v_dc
    }
}

impl Stepped for DetailedPlant {
    type Source = PhaseRamp;

    fn start(&mut self, vector: Ramp, zero: impl FnOnce() -> Ramp, to: f64) -> PhaseRamp {
        let source = PhaseRamp::new(&vector, &zero());
        self.start_step(vector.origin, to, source.at(vector.origin));
        source
    }

    #[inline(always)]
    fn run(
        &mut self,
        [from, to]: [f64; 2],
        source: &PhaseRamp,
        mains_zero: f64,
        clock: &Clock,
        sensors: &mut Sensors,
    ) {
        self.advance(from, to, source, |stretch| {
            let (from, length) = (
                clock.phase(stretch.from),
                clock.periods(stretch.to - stretch.from),
            );
            let own @ [a, b, c] = stretch.mains_current;
            let [first, last] = vector_line(own);
            sensors.filter_current.add_line(from, length, first, last);
            if let Some(window) = &mut sensors.zero_currents {
                let [first, last] = line(Stages::both(mains_zero), (a + b + c) * (1.0 / 3.0));
                window.add_line(from, length, first, last);
            }
        });
    }

    fn finish(&mut self, step: f64) {
        self.end_step(step);
    }

    fn set_duty(&mut self, time: f64, duty: Option<Phases>) {
        self.drive(time, duty);
    }

    fn sequences(&self) -> (Complex, f64) {
        let currents = phases_of(self.terminal_currents(&self.state));
        (from_phases(currents), zero_sequence(currents))
    }

    fn v_dc(&self) -> f64 {
        self.state.v_dc
    }
}

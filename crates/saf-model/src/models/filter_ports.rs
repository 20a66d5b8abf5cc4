//! One co-simulation step of `ShuntActiveFilter` with its Norton ports on.

use saf_signal::clock::Clock;
use saf_signal::ramp::{Ramp, Segment};
use saf_signal::space_vector::{Phases, sum};

use super::control_unit::ControlUnit;
use super::local_time::LocalTime;
use super::norton::NortonPorts;
use super::ports::I_LOAD;
use super::power_stage::PowerStage;
use super::sensors::Sensors;
use super::terminals::{Sensed, Stepped, Terminals, Terms, run_loop, sensed_share};
use crate::fmi::{Log, Values};

#[derive(Clone)]
pub struct FilterPorts {
    pub ports: NortonPorts<PowerStage>,
    /// The current of the load and the filter at the last sample, as the sensor saw it.
    pub sensed_current: Phases,
}

/// Straight between the grid's points, so that the controller cancels exactly what the grid sees.
struct Lines {
    voltage: Ramp,
    mains_current: Ramp,
    mains_zero: Ramp,
}

impl FilterPorts {
    pub fn new(step: f64, plant: &PowerStage) -> Self {
        Self {
            ports: plant.norton_ports(step),
            sensed_current: [0.0; 3],
        }
    }

    /// The controller runs up to `from`. The plant goes on to `to`, with the duties decided by then.
    #[inline(always)]
    pub fn step(
        &mut self,
        (plant, terminals): (&mut PowerStage, &mut Terminals),
        control: &mut ControlUnit,
        (from, to): (f64, f64),
        values: &Values,
        local_time: &LocalTime,
        log: &mut dyn Log,
    ) {
        let (load, own) = (values.phases(&I_LOAD), self.ports.drawn(values));
        let share = sensed_share(control);
        let sensed = sum(load.map(|it| it * share), own);
        let current = [std::mem::replace(&mut self.sensed_current, sensed), sensed];
        let passes = self.ports.take_sample(values, from, to);
        if let Some(voltage) = &passes.settling {
            let lines = [*voltage, Segment::new(voltage.times, current)];
            match &mut self.ports.settled {
                PowerStage::Plain(it) => settle(it, control, lines, values, local_time, log),
                PowerStage::Detailed(it) => settle(it, control, lines, values, local_time, log),
            }
        }

        plant.take_state(&self.ports.settled);
        let tick = control.clock.tick_by(to).unwrap_or(to);
        plant.advance([from, tick], &passes.ahead);
        if tick < to {
            plant.drive(tick, control.current.next_duty());
            plant.advance([tick, to], &passes.ahead);
        }
        self.ports.expect(plant.currents(), &passes.ahead);
        terminals.i_mains = Terms::of(sum(load, own));
        terminals.v_pcc = Terms::of(passes.ahead.ends[1]);
    }
}

#[inline(always)]
fn settle(
    plant: &mut impl Stepped,
    control: &mut ControlUnit,
    [voltage, current]: [Segment; 2],
    values: &Values,
    local_time: &LocalTime,
    log: &mut dyn Log,
) {
    let lines = Lines {
        voltage: voltage.vector(),
        mains_current: current.vector(),
        mains_zero: current.zero(),
    };
    let [from, to] = voltage.times;
    let source = plant.start(lines.voltage, || voltage.zero(), to);
    run_loop(
        plant,
        control,
        (from, to),
        (&source, &lines),
        values,
        local_time,
        log,
    );
}

impl Sensed for Lines {
    #[inline(always)]
    fn feed(&self, from: f64, to: f64, clock: &Clock, sensors: &mut Sensors) -> f64 {
        let (phase, length) = (clock.phase(from), clock.periods(to - from));
        for (window, line) in [
            (&mut sensors.voltage, &self.voltage),
            (&mut sensors.mains_current, &self.mains_current),
        ] {
            window.add_line(phase, length, line.at(from), line.at(to));
        }
        self.mains_zero.at(0.5 * (from + to)).re
    }
}

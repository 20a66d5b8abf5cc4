//! The FMUs' parts, and the state that each FMU holds beside them.

use crate::fmi::stored::{Stored, Transfer};
use crate::models::control_unit::ControlUnit;
use crate::models::coupling_watch::CouplingWatch;
use crate::models::harmonic_load::HarmonicLoad;
use crate::models::lateness_watch::LatenessWatch;
use crate::models::mains::Mains;
use crate::models::norton::{AccuracyWatch, NortonPorts};
use crate::models::power_stage::PowerStage;
use crate::models::rectifier_load::RectifierLoad;
use crate::models::saf_controller::Controller;
use crate::models::saf_plant::SafPlant;
use crate::models::saf_voltage_controller::SafVoltageController;
use crate::models::shunt_active_filter::ShuntActiveFilter;
use crate::models::site::{Site, StepMeter, Unit};
use crate::models::terminals::Terms;

impl Stored for ShuntActiveFilter {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("time", &mut self.time);
        let at = &mut self.terminals;
        state.optional("v_mains_samples", &mut at.mains.vector.0.earlier);
        state.optional("v_mains_zero_samples", &mut at.mains.zero.0.earlier);
        state.optional("i_load_samples", &mut at.load.vector.0.earlier);
        for (name, terms) in [("i_mains", &mut at.i_mains), ("v_pcc", &mut at.v_pcc)] {
            let mut phases = terms.sum();
            state.numbers(name, &mut phases);
            *terms = Terms::of(phases);
        }
        state.part("plant", &mut self.plant);
        if let Some(grid) = &mut at.grid {
            state.part("grid", grid);
            state.optional("i_load_zero_samples", &mut at.load.zero.0.earlier);
        }
        if let Some(norton) = &mut self.norton {
            state.part("norton", &mut norton.ports);
            state.numbers("norton.sensed_current", &mut norton.sensed_current);
        }
        self.control.transfer(state);
    }
}

impl Stored for SafPlant {
    fn transfer(&mut self, state: &mut Transfer) {
        state.optional("v_mains_samples", &mut self.mains.vector.0.earlier);
        state.optional("v_mains_zero_samples", &mut self.mains.zero.0.earlier);
        state.part("plant", &mut self.plant);
        if let Some(ports) = &mut self.norton {
            state.part("norton", ports);
        }
        self.lateness_watch.transfer(state);
        state.part("coupling", &mut self.coupling_watch);
    }
}

impl Stored for PowerStage {
    fn transfer(&mut self, state: &mut Transfer) {
        match self {
            Self::Plain(plant) => plant.transfer(state),
            Self::Detailed(plant) => plant.transfer(state),
        }
    }
}

impl<const WITH_VOLTAGE_LOOP: bool> Stored for Controller<WITH_VOLTAGE_LOOP> {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("time", &mut self.time);
        self.control.transfer(state);
    }
}

impl Stored for SafVoltageController {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("ticks", &mut self.clock.count);
        state.numbers("sector_position", &mut self.sectors.position);
        state.part("voltage_loop", &mut self.state);
        state.numbers("stall.answered_at", &mut self.stall.answered_at);
        state.numbers("stall.unanswered", &mut self.stall.unanswered);
        state.numbers("stall.rested", &mut self.stall.rested);
    }
}

impl Stored for Mains {
    fn transfer(&mut self, state: &mut Transfer) {
        state.part("angle", &mut self.angle);
    }
}

impl Stored for HarmonicLoad {
    fn transfer(&mut self, state: &mut Transfer) {
        state.part("angle", &mut self.angle);
    }
}

impl Stored for RectifierLoad {
    fn transfer(&mut self, state: &mut Transfer) {
        state.optional("v_mains_samples", &mut self.extrapolator.0.earlier);
        state.optional("rectifier.v_mains", &mut self.mains);
        state.part("rectifier", &mut self.state);
        state.part("coupling", &mut self.coupling_watch);
        if let Some(ports) = &mut self.norton {
            state.part("norton", ports);
            state.part("norton.accuracy", &mut self.accuracy_watch);
        }
    }
}

impl Stored for Site {
    fn transfer(&mut self, state: &mut Transfer) {
        let feed = &mut self.feed;
        state.optional("v_mains_samples", &mut feed.samples.vector.0.earlier);
        state.optional("v_mains_zero_samples", &mut feed.samples.zero.0.earlier);
        state.optional("v_mains_reached", &mut feed.voltage_reached);
        state.numbers("last_step", &mut feed.last_step);
        state.part("angle", &mut feed.angle);
        let mut means = self.meter.means();
        state.numbers("v_pcc", &mut means.v_pcc);
        state.numbers("v_pcc_ripple", &mut means.ripple);
        state.numbers("p_loss", &mut means.loss);
        self.meter = StepMeter::showing(means);
        state.numbers("has_warned_of_long_step", &mut self.has_warned_of_step);
        state.numbers("has_warned_of_step_jump", &mut self.has_warned_of_jump);
        state.part("bus", &mut self.network);
        if let Some(norton) = &mut self.norton {
            state.part("norton", &mut norton.ports);
            state.part("norton.accuracy", &mut norton.accuracy_watch);
            // It may be a stand-in, which follows from elements that have changed since.
            let inductance = &mut norton.ports.settled.grid.inductance;
            state.numbers("norton.grid_inductance", inductance);
            self.network.grid.inductance = *inductance;
        }
        self.units[0].transfer(state);
        for (number, unit) in (1..).zip(&mut self.units).skip(1) {
            state.part(&format!("unit_{number}"), unit);
        }
    }
}

impl<Circuit: Stored> Stored for NortonPorts<Circuit> {
    fn transfer(&mut self, state: &mut Transfer) {
        // It follows from the parameters at the start, some of which are tunable.
        state.numbers("conductance", &mut self.conductance);
        state.numbers("current", &mut self.current);
        state.optional("last_sample", &mut self.last_sample);
        state.numbers("turn", &mut self.turn);
        state.part("settled", &mut self.settled);
    }
}

impl Stored for AccuracyWatch {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("squares", &mut self.squares);
        state.numbers("largest_squares", &mut self.largest_squares);
        state.numbers("windows", &mut self.windows);
        state.numbers("has_warned", &mut self.warned);
    }
}

impl Stored for Unit {
    fn transfer(&mut self, state: &mut Transfer) {
        state.part("gates", &mut self.driver);
        self.control.transfer(state);
    }
}

impl Stored for ControlUnit {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("ticks", &mut self.clock.count);
        state.numbers("has_warned_of_step", &mut self.step_watch.warned);
        self.lateness_watch.transfer(state);
        state.part("coupling", &mut self.coupling_watch);
        state.part("sensors.voltage", &mut self.sensors.voltage);
        state.part("sensors.i_mains", &mut self.sensors.mains_current);
        state.part("sensors.i_filter", &mut self.sensors.filter_current);
        if let Some(window) = &mut self.sensors.zero_currents {
            state.part("sensors.zero_currents", window);
        }
        if let Some(flaws) = &mut self.sensors.flaws {
            state.part("sensors.lag", &mut flaws.lag);
        }
        self.current.transfer(state);
        if let Some((_, voltage)) = &mut self.voltage {
            state.part("voltage_loop", voltage);
        }
    }
}

impl Stored for CouplingWatch {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("last_look", &mut self.last_look);
        state.numbers("next_look", &mut self.next_look);
        state.numbers("smoothed_voltage", &mut self.smoothed);
        state.numbers("swings", &mut self.count);
        state.optional("diverged_at", &mut self.diverged_at);
    }
}

impl Stored for LatenessWatch {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("has_warned_of_late_edge", &mut self.warned_of_edge);
        state.numbers("has_warned_of_late_tick", &mut self.warned_of_tick);
    }
}

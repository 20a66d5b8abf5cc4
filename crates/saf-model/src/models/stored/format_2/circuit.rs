//! The state of the circuits and the sources.

use saf_network::bridge::{Bridge, Leg};
use saf_network::components::{Branch, Converter, Filter, Stage};
use saf_network::detailed_plant::DetailedPlant;
use saf_network::gate_driver::GateDriver;
use saf_network::grid::Grid;
use saf_network::network::{Bus, Network};
use saf_network::plant::Plant;
use saf_network::rectifier;
use saf_network::source::Angle;

use crate::fmi::stored::{Stored, Transfer};

/// A driven leg's share is stored beside its word.
const LEGS: [(Leg, &str); 4] = [
    (Leg::Driven(0.0), "Driven"),
    (Leg::UpperDiode, "UpperDiode"),
    (Leg::LowerDiode, "LowerDiode"),
    (Leg::Open, "Open"),
];

impl Stored for Angle {
    fn transfer(&mut self, state: &mut Transfer) {
        // The timing in force, which lags the parameters while a change is pending.
        state.numbers("set_frequency", &mut self.timing.frequency);
        state.numbers("set_slope", &mut self.timing.slope);
        state.numbers("set_phase_deg", &mut self.timing.phase_deg);
        state.numbers("set_at", &mut self.since);
        state.numbers("turns_then", &mut self.turns_then);
        state.numbers("frequency_then", &mut self.frequency_then);
        state.numbers("whole_turns_then", &mut self.whole_turns_then);
        state.numbers("time", &mut self.now);
        state.numbers("unit_vector", &mut self.unit);
        state.numbers("steps_to_fix", &mut self.steps_to_fix);
    }
}

impl Stored for Plant {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("current", &mut self.state.current);
        state.numbers("v_dc", &mut self.state.v_dc);
        let mut legs = self.bridge.legs();
        legs.transfer(state);
        self.bridge = Bridge::with_legs(legs);
        self.driver.transfer(state);
    }
}

impl Stored for DetailedPlant {
    fn transfer(&mut self, state: &mut Transfer) {
        let own = &mut self.state;
        state.numbers("bridge_currents", &mut own.bridge_currents);
        state.numbers("coupling_currents", &mut own.coupling_currents);
        state.numbers("capacitor_voltages", &mut own.capacitor_voltages);
        state.numbers("v_dc", &mut own.v_dc);
        state.numbers("mean_loss", &mut self.mean_loss);
        state.part("network", &mut self.network);
        self.legs.transfer(state);
        self.driver.transfer(state);
    }
}

impl Stored for GateDriver {
    fn transfer(&mut self, state: &mut Transfer) {
        state.optional("duty", &mut self.duty);
        state.numbers("next_switching", &mut self.next_switching);
        if let Some(pwm) = &mut self.pwm {
            state.numbers("pwm.periods", &mut pwm.carrier.count);
            let mut legs = [0, 1, 2, 3].map(|leg| pwm.high >> leg & 1 == 1);
            let ([high @ .., neutral_is_high], [dead_until @ .., neutral_dead_until]) =
                (&mut legs, &mut pwm.dead_until);
            state.numbers("pwm.is_high", high);
            state.numbers("pwm.dead_until", dead_until);
            state.numbers("pwm.neutral_is_high", neutral_is_high);
            state.numbers("pwm.neutral_dead_until", neutral_dead_until);
            pwm.high = (0..4).map(|leg| u8::from(legs[leg]) << leg).sum();
        }
    }
}

impl Stored for Network {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("time", &mut self.time);
        state.numbers("mains_current", &mut self.mains_current);
        state.numbers("is_unsettled", &mut self.is_unsettled);
        state.numbers("smooth_step", &mut self.smooth_step);
        state.part("filter", &mut self.filters[0]);
        for (number, filter) in (1..).zip(&mut self.filters).skip(1) {
            state.part(&format!("filter_{number}"), filter);
        }
        self.main.transfer(state);
        if let Some(mesh) = &mut self.mesh {
            state.part("mesh", &mut **mesh);
        }
    }
}

impl Stored for Bus {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbered("rectifier", &mut self.rectifiers);
        state.numbered("branch", &mut self.branches);
    }
}

impl Stored for Filter {
    fn transfer(&mut self, state: &mut Transfer) {
        match self {
            Self::ThreeWire(stage) => stage.transfer(state),
            Self::FourWire(stage) => stage.transfer(state),
        }
    }
}

impl<const WIRES: usize> Stored for Stage<WIRES> {
    fn transfer(&mut self, state: &mut Transfer) {
        self.bridge.transfer(state);
        if let Some(network) = &mut self.network {
            state.numbers("coupling_currents", &mut network.coupling_currents);
            state.numbers("capacitor_voltages", &mut network.capacitor_voltages);
        }
    }
}

impl<const LEGS: usize> Stored for Converter<LEGS> {
    fn transfer(&mut self, state: &mut Transfer) {
        self.state.transfer(state);
        let (mut legs, mut freewheeling) = self.conduction();
        legs.transfer(state);
        state.numbers("is_connected", &mut self.breaker.connected);
        state.numbers("is_freewheeling", &mut freewheeling);
        self.conduct(legs, freewheeling);
    }
}

impl Stored for rectifier::State {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("line_currents", &mut self.line_currents);
        state.numbers("dc_current", &mut self.dc_current);
        state.numbers("dc_voltage", &mut self.dc_voltage);
    }
}

impl Stored for Branch {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("currents", &mut self.currents);
        state.numbers("capacitor_voltages", &mut self.capacitor_voltages);
        let mut poles = self.poles();
        state.numbers("closed_poles", &mut poles);
        self.set_poles(poles);
    }
}

impl<const COUNT: usize> Stored for [Leg; COUNT] {
    fn transfer(&mut self, state: &mut Transfer) {
        for (leg, name) in self.iter_mut().zip(["leg_a", "leg_b", "leg_c", "leg_n"]) {
            state.part(name, leg);
        }
    }
}

impl Stored for Leg {
    fn transfer(&mut self, state: &mut Transfer) {
        let mut share = match self {
            Self::Driven(share) => std::mem::take(share),
            _ => 0.0,
        };
        state.word("conduction", self, &LEGS);
        if let Self::Driven(driven) = self {
            state.numbers("share", &mut share);
            *driven = share;
        }
    }
}

impl Stored for Grid {
    fn transfer(&mut self, state: &mut Transfer) {
        state.optional("load_current", &mut self.load);
        state.optional("load_zero_current", &mut self.zero_load);
        state.numbers("voltage_drop", &mut self.voltage_drop);
        state.numbers("current_at_drop", &mut self.mains_current);
        state.numbers("time_since_drop", &mut self.elapsed);
        state.numbers("last_interval", &mut self.last_interval);
        state.optional("zero_current_at_drop", &mut self.zero_current);
        state.numbers("zero_drop", &mut self.zero_drop);
    }
}

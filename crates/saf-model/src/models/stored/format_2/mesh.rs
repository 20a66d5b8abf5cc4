//! The state of a site with several buses, and of the parts that only such a site has.

use saf_network::components::{
    CurrentSource, Incomer, Line, Mode, Path, Rotor, Shifted, ThyristorBridge,
};
use saf_network::network::{Frame, Mesh, Node, Phasor};

use crate::fmi::stored::{Stored, Transfer};

impl Stored for Mesh {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbered("bus", &mut self.nodes);
        state.numbered("line", &mut self.lines);
        state.part("mains", &mut self.mains);
        state.part("frame", &mut self.frame);
        state.numbers("metered_time", &mut self.metered_time);
    }
}

impl Stored for Frame {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("omega", &mut self.omega);
        state.numbers("period_start", &mut self.since);
        state.numbers("turns", &mut self.turns);
        state.part("source", &mut self.source);
        state.numbers("direction", &mut self.direction);
    }
}

impl Stored for Phasor {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("phasor", &mut self.value);
        state.numbers("phasor_sum", &mut self.sum);
    }
}

impl Stored for Node {
    fn transfer(&mut self, state: &mut Transfer) {
        self.plain.transfer(state);
        state.numbered("drive", &mut self.drives);
        state.numbered("machine", &mut self.rotors);
        state.numbered("thyristors", &mut self.thyristors);
        state.numbered("source", &mut self.sources);
        self.readings.fundamental.transfer(state);
        state.numbers("voltage_area", &mut self.readings.voltage_area);
        state.numbers("current", &mut self.readings.current);
    }
}

impl Stored for Line {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("currents", &mut self.currents);
        state.numbers("coil_currents", &mut self.coil_currents);
        state.numbers("end_voltages", &mut self.end_voltages);
        let mut poles = self.poles();
        state.numbers("closed_poles", &mut poles);
        self.set_poles(poles);
    }
}

impl Stored for Incomer {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("currents", &mut self.currents);
        state.numbered("mode", &mut self.modes);
        let mut poles = self.poles();
        state.numbers("closed_poles", &mut poles);
        self.set_poles(poles);
        state.retired("coil_currents");
        state.retired("end_voltages");
    }
}

impl Stored for Mode {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbered("path", &mut self.paths);
    }
}

impl Stored for Path {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("current", &mut self.current);
        state.numbers("capacitor_voltage", &mut self.capacitor_voltage);
    }
}

impl Stored for Shifted {
    fn transfer(&mut self, state: &mut Transfer) {
        self.bridge.transfer(state);
        state.numbers("v_dc_squares", &mut self.squares);
        state.numbers("v_dc_mean_square", &mut self.mean_square);
        self.hold_power();
    }
}

impl Stored for Rotor {
    fn transfer(&mut self, state: &mut Transfer) {
        self.stator.transfer(state);
        state.numbers("emf", &mut self.emf);
    }
}

impl Stored for ThyristorBridge {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("currents", &mut self.currents);
        state.numbers("dc_current", &mut self.dc_current);
        state.numbers("reference", &mut self.reference);
        let mut valves = self.valves();
        state.numbers("valves", &mut valves);
        self.conduct(valves);
    }
}

impl Stored for CurrentSource {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("voltage", &mut self.voltage);
        state.numbers("scale_and_angle", &mut self.reached);
        state.optional("conductance", &mut self.conductance);
    }
}
